"""Lets nodes outside a clustered group join its communities, without affecting anyone."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array

from gpucert.core.arrays import Bools, Int32
from gpucert.detectors.communities import Communities, Cover


def membership_of(found: Communities) -> csr_array:
    """One row per node and one column per community.

    Labels become columns in the order of their first members, as their own numbers mean nothing.
    """
    if isinstance(found, Cover):
        return found.membership
    count = len(found)
    first = np.full(int(found.max()) + 1, count)
    first[found[::-1]] = np.arange(count)[::-1]
    return csr_array((np.ones(count, np.int32), first[found], np.arange(count + 1)), shape=(count, count))


def links_of(nodes: Int32, count: int, edges: Iterable[Int32]) -> csr_array:
    """The adjacency matrix of `edges`, which come in slices, with the rows of `nodes` alone filled."""
    wanted = np.zeros(count, bool)
    wanted[nodes] = True
    links = [np.zeros((0, 2), np.int32)]
    for ends in edges:
        links += [ends[wanted[ends[:, 0]]], ends[wanted[ends[:, 1]], ::-1]]
    rows, columns = np.concatenate(links).T
    return csr_array((np.ones(len(rows), np.int64), (rows, columns)), shape=(count, count))


def best_columns(scores: csr_array) -> tuple[Int32, Int32]:
    """The rows that have entries, and the first column of each one's largest."""
    scores.sort_indices()
    sizes = np.diff(scores.indptr)
    rows = np.flatnonzero(sizes).astype(np.int32)
    largest = np.repeat(np.maximum.reduceat(scores.data, scores.indptr[rows]), sizes[rows])
    entries = np.flatnonzero(scores.data == largest)
    return rows, scores.indices[entries[np.searchsorted(entries, scores.indptr[rows])]]


def joined(found: Communities, inside: Bools, links: csr_array) -> Cover:
    """The group's communities, each with the outsiders that have most of their neighbours in it.

    Row v of `links` marks v's neighbours. A tie goes to the larger community, and then to the first, so
    it depends on the group alone. An outsider with no neighbour in the group is in no community.
    """
    own = csr_array(membership_of(found).multiply(inside[:, None]), dtype=np.int64)
    own.eliminate_zeros()
    held = links @ own
    held.data = held.data * (len(inside) + 1) + own.sum(axis=0)[held.indices]
    rows, columns = best_columns(held)
    outside = ~inside[rows]
    joining = csr_array(
        (np.ones(outside.sum(), np.int64), (rows[outside], columns[outside])), shape=own.shape
    )
    return Cover(own + joining)
