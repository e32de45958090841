"""Detectors as a user would write them. They live in a module so that other processes can import them."""

import os
import time

from scipy.sparse.csgraph import connected_components


def components(adjacency):
    return connected_components(adjacency)[1]


def degree_parity(adjacency):
    return adjacency.sum(axis=1).astype(int) % 2


def slow_parity(adjacency):
    time.sleep(0.003)
    return degree_parity(adjacency)


def chatty(adjacency):
    print("thinking")
    return components(adjacency)


def broken(adjacency):
    raise ZeroDivisionError("no luck")


def fatal(adjacency):
    os._exit(1)


SPREAD = 2


def spread(adjacency):
    return adjacency.sum(axis=1).astype(int) % SPREAD


def four_cliques(graph):
    import networkx as nx

    return nx.community.k_clique_communities(graph, 4)
