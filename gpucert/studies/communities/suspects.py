"""The communities that suspects join or form under margin."""

from collections import Counter, defaultdict

import networkx as nx
import numpy as np

from gpucert.core.arrays import Int32
from gpucert.methods.margin_tests import SUSPECT, Neighbours, judge


def homes_and_rings(neighbours: Neighbours, trusted: Int32) -> Int32:
    """Each node's community. `neighbours` has those of every suspect.

    Suspects that pass the ring test form a community. Any other joins its home, or else is alone.
    """
    labels, own, unused = trusted.copy(), trusted.tolist(), int(trusted.max()) + 1
    for position, suspect in enumerate(neighbours):
        trial = judge([suspect], neighbours, own).home
        labels[suspect] = trial.home if trial.passed and trial.home is not None else unused + position
    for position, ring in enumerate(_largest_rings(neighbours, own), start=len(neighbours)):
        labels[list(ring)] = unused + position
    return labels


def _largest_rings(neighbours: Neighbours, trusted: list[int]) -> list[set[int]]:
    """A suspect without a lead has none in any smaller set either, so it can be dropped for good."""
    links = nx.Graph(
        {one: [n for n in others if trusted[n] == SUSPECT] for one, others in neighbours.items()}
    )
    rival_links = {
        suspect: max(Counter(trusted[n] for n in others if trusted[n] != SUSPECT).values(), default=0)
        for suspect, others in neighbours.items()
    }
    doubted = list(links)
    while doubted:
        if (suspect := doubted.pop()) in links and links.degree[suspect] <= rival_links[suspect]:
            doubted.extend(links[suspect])
            links.remove_node(suspect)
    return sorted(nx.connected_components(links), key=min)


def rings_among(labels: Int32, neighbours: Neighbours, trusted: Int32) -> list[list[int]]:
    """The communities that hold suspects alone, and that pass the ring test."""
    suspects, sizes, own = defaultdict(list), np.bincount(labels), trusted.tolist()
    for suspect in neighbours:
        suspects[labels[suspect]].append(suspect)
    whole = (members for label, members in suspects.items() if len(members) == sizes[label] > 1)
    return [members for members in whole if judge(members, neighbours, own).ring.passed]
