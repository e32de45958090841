"""Which victim is cheapest to move, and where to, by modularity. It steers the search for an attack.

A victim's cost of joining a community is a straight line in that community's volume, except for
its own and the few that it links to. So nothing here holds victims times communities.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array

from gpucert.core.arrays import Floats, Int32, Int64


class Move(NamedTuple):
    """`distance` is the number of edges that the victims must still gain or lose. `mover` is a position."""

    distance: float
    mover: int
    target: int


class Costs:
    """What each victim would lose, in edges, by leaving its community for another or for a new one."""

    def __init__(self, edges: Int32, labels: Int32, victims: list[int], resolution: float) -> None:
        self._own = labels[victims]
        self._volumes = np.bincount(labels[edges.ravel()], minlength=labels.max() + 2)
        position = np.full(len(labels), -1, np.int32)
        position[victims] = np.arange(len(victims))
        ends = position[edges]
        rows, beside = ends[ends >= 0], labels[edges[:, ::-1][ends >= 0]]
        degrees, at_home = np.bincount(rows, minlength=len(victims)), beside == self._own[rows]
        self._slopes = resolution * degrees / max(edges.size, 1)
        inside = np.bincount(rows[at_home], minlength=len(victims))
        self._gains = inside - self._slopes * (self._volumes[self._own] - degrees)
        away = rows[~at_home], beside[~at_home]
        self._links = coo_array((np.ones(len(away[0])), away), shape=(len(victims), len(self._volumes)))
        self._links.sum_duplicates()

    def _unlinked(self, victims: Int32 | Int64, communities: Int32 | Int64 | int) -> Floats:
        return self._gains[victims] + self._slopes[victims] * self._volumes[communities]

    def to_split(self) -> Move:
        """The cheapest move of one victim to a community that holds none."""
        links, everyone = self._links, np.arange(len(self._own))
        free = np.ones(len(self._volumes), bool)
        free[self._own] = False
        emptiest = np.where(free, self._volumes, np.inf).argmin()
        usable = free[links.col]
        movers = np.append(links.row[usable], everyone)
        targets = np.append(links.col[usable], np.full(len(everyone), emptiest))
        costs = self._unlinked(movers, targets) - np.append(links.data[usable], np.zeros(len(everyone)))
        best = np.lexsort((targets, movers, costs))[0]
        return Move(float(costs[best]), int(movers[best]), int(targets[best]))

    def to_merge(self) -> Move:
        """The victims' community that all can join most cheaply, and the victim that it costs most."""
        links, everyone, size = self._links, np.arange(len(self._own)), len(self._volumes)
        # The volume from which each line is above zero. A victim without edges loses nothing anywhere.
        starts = -self._gains / np.where(self._slopes > 0, self._slopes, 1)
        order = np.argsort(starts)
        paying = np.searchsorted(starts[order], self._volumes)
        gains, slopes = (np.append(0, np.cumsum(each[order]))[paying] for each in (self._gains, self._slopes))
        totals = gains + slopes * self._volumes
        totals -= np.bincount(self._own, np.maximum(self._unlinked(everyone, self._own), 0), size)
        totals -= np.bincount(links.col, np.clip(self._unlinked(links.row, links.col), 0, links.data), size)
        target = int(self._own[totals[self._own].round(9).argmin()])

        costs = self._unlinked(everyone, target)
        costs[links.row[links.col == target]] -= links.data[links.col == target]
        costs[self._own == target] = -np.inf
        return Move(float(np.maximum(costs, 0).sum()), int(costs.argmax()), target)
