"""Rows of nodes that refer to a graph: victims, attackers, communities and extra nodes."""
