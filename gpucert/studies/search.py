"""A greedy search for flips that change the plain detector's verdict on one victim set.

Its moves follow DICE (Waniek et al., 2018): disconnect a victim from its own community, and connect
it to the one that it should end up in. They are only suggestions; the detector judges each of them.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array

from gpucert.backends.engine import Engine
from gpucert.core.arrays import Bools, Floats, Int32, Int64
from gpucert.core.sets import NodeSets
from gpucert.detectors.communities import labels_of, together
from gpucert.methods.method import Method
from gpucert.studies.steering import Costs

_HANDLES = 48  # nodes tried at each end of an added edge


class _Position(NamedTuple):
    """The plain detector's view after some flips.

    `distance` is the edge weight that the victims must still gain or lose, by modularity. It is
    least for `mover`, who is headed for community `target`.
    """

    flips: tuple[int, ...]
    won: bool
    distance: float
    mover: int
    target: int
    labels: Int32


@dataclass
class Search:
    method: Method
    engine: Engine
    victims: list[int]
    split: bool

    def __post_init__(self) -> None:
        self.detector_runs = 0
        self._fixed, self._clean, _ = self.method.split
        self._random = np.random.default_rng([self.method.detector.seed, *self.victims])

    def run(self, budget: int, tries: int) -> tuple[int, ...]:
        """Pair indices that change the verdict, none of which can be spared; empty if none were found."""
        position = self._look(())
        while len(position.flips) < budget:
            outcomes = []
            for flip in self._candidates(position, tries):
                outcomes.append(self._look((*position.flips, flip)))
                if outcomes[-1].won:
                    return self._pruned(outcomes[-1].flips)
            if not outcomes:
                break
            position = min(outcomes, key=lambda outcome: outcome.distance)
        return ()

    def _pruned(self, flips: tuple[int, ...]) -> tuple[int, ...]:
        for spared in flips if len(flips) > 1 else ():
            if self._look(fewer := tuple(flip for flip in flips if flip != spared)).won:
                return self._pruned(fewer)
        return flips

    def _state(self, flips: tuple[int, ...]) -> Int64:
        return np.setxor1d(self._clean, np.array(flips, np.int64), assume_unique=True)

    def _edges(self, state: Int64) -> Int32:
        return np.concatenate([self._fixed.edges, self._fixed.pairs.ends(state)])

    def _look(self, flips: tuple[int, ...]) -> _Position:
        self.detector_runs += 1
        state = self._state(flips)
        found = self.engine.cluster(state)
        won = bool(together(NodeSets.of([self.victims]), found)[0]) != self.split
        labels = labels_of(found)  # for steering only
        costs = Costs(self._edges(state), labels, self.victims, self.method.detector.resolution)
        move = costs.to_split() if self.split else costs.to_merge()
        return _Position(flips, won, move.distance, self.victims[move.mover], move.target, labels)

    def _candidates(self, position: _Position, tries: int) -> list[int]:
        """Deletions near the mover, additions from there to the target, and random pairs, in turns."""
        state, pairs, labels = self._state(position.flips), self._fixed.pairs, position.labels
        edges = self._edges(state)
        adjacency = coo_array((np.ones(len(edges)), edges.T), shape=(len(labels),) * 2).tocsr()
        home, there = labels == labels[position.mover], labels == position.target
        near = self._closeness(adjacency, [position.mover]) + home
        far = self._closeness(adjacency, [] if self.split else self.victims) + there

        ends = pairs.ends(state)
        holds_back = home[ends].all(axis=1)
        deletions = state[np.argsort(-near[ends].sum(axis=1) * holds_back)[: holds_back.sum()]]

        if self.method.threat.kind == "pairs":
            links = np.concatenate([self.method.threat.members, self.method.threat.members[:, ::-1]])
        else:
            links = (
                np.array(np.meshgrid(self._handles(near, home), self._handles(far, there))).reshape(2, -1).T
            )
        links = links[home[links[:, 0]] & there[links[:, 1]]]
        additions = self.method.threat.index_of(links[np.argsort(-2 * near[links[:, 0]] - far[links[:, 1]])])
        additions = additions[(additions >= 0) & ~np.isin(additions, state)]

        explorations = self._random.choice(
            pairs.size, min(pairs.size, tries + len(position.flips)), replace=False
        )
        kinds = [kind.tolist() for kind in (deletions[: 2 * tries], additions[: 2 * tries], explorations)]
        in_turns = [kind[rank] for rank in range(max(map(len, kinds))) for kind in kinds if rank < len(kind)]
        return [flip for flip in dict.fromkeys(in_turns) if flip not in position.flips][:tries]

    def _closeness(self, adjacency: csr_array, nodes: list[int]) -> Floats:
        """4 for these nodes, 2 for their neighbours and 0 for all others, plus a random tie-break."""
        chosen = np.zeros(adjacency.shape[0])
        chosen[nodes] = 1
        beside = (adjacency @ chosen + chosen @ adjacency) > 0
        return np.maximum(4 * chosen, 2 * beside) + self._random.random(len(chosen))

    def _handles(self, closeness: Floats, inside: Bools) -> Int64:
        """The closest attackable nodes of a community, and the closest of the attackers' own in it."""
        owned = np.zeros(len(closeness), bool)
        owned[self._fixed.pairs.heads] = True
        attackable = self._fixed.pairs.reach(len(closeness))
        pools = (np.flatnonzero(inside & usable) for usable in (attackable, owned))
        return np.unique(np.concatenate([pool[np.argsort(-closeness[pool])[:_HANDLES]] for pool in pools]))
