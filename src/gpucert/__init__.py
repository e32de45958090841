"""Certified robustness for community detection."""
