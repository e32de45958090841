"""A search for flips that change margin's own verdict on one set. It needs no clustering."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

import networkx as nx
import numpy as np

from gpucert.core.arrays import Int32
from gpucert.methods.margin_tests import SUSPECT, Judgement, Trial, judge

Pair: TypeAlias = tuple[int, int]

_MEMBERS_TRIED = 4  # of each test, the weakest first


@dataclass
class MarginSearch:
    members: Sequence[int]
    neighbours: Mapping[int, Sequence[int]]
    trusted: Int32

    def __post_init__(self) -> None:
        self._labels: list[int] = self.trusted.tolist()

    def run(self, budget: int, tries: int) -> tuple[Pair, ...]:
        """Depth first, dropping any state whose own certificate rules out the flips that are left."""
        if all(self._labels[member] != SUSPECT for member in self.members):
            return ()
        start = self._judged(())[0].together
        stack: list[tuple[Pair, ...]] = [()]
        seen: set[frozenset[Pair]] = set()
        while stack and len(seen) < 4 * tries * budget:
            flips = stack.pop()
            promising = []
            for pair in dict.fromkeys(self._candidates(*self._judged(flips))):
                more = (*flips, pair)
                if pair in flips or frozenset(more) in seen:
                    continue
                seen.add(frozenset(more))
                judgement = self._judged(more)[0]
                if judgement.together != start:
                    return more
                if judgement.flips <= budget - len(more):
                    both = sum(each.flips for each in judgement if each.passed == start)
                    promising.append((judgement.flips, both, more))
            stack += [more for *_, more in sorted(promising, reverse=True)]
        return ()

    def _judged(self, flips: Sequence[Pair]) -> tuple[Judgement, dict[int, set[int]]]:
        linked = {member: set(self.neighbours[member]) for member in self.members}
        for pair in flips:
            for one, other in pair, pair[::-1]:
                if one in linked:
                    linked[one] ^= {other}
        return judge(self.members, linked, self._labels), linked

    def _candidates(self, judgement: Judgement, linked: dict[int, set[int]]) -> Iterator[Pair]:
        for trial in judgement:
            if trial.passed == judgement.together:
                for one, other in self._moves(trial, linked):
                    if one != other and SUSPECT in (self._labels[one], self._labels[other]):
                        yield min(one, other), max(one, other)

    def _moves(self, trial: Trial, linked: dict[int, set[int]]) -> Iterator[Pair]:
        """Flips that weaken a passed test, or strengthen a failed one."""
        weakest = sorted(trial.tested, key=lambda member: trial.counts[member].lead)
        for member in weakest[:_MEMBERS_TRIED]:
            own, rival = linked[member], trial.counts[member].rival
            support = (
                [other for other in weakest if other != member]
                if trial.test == "ring"
                else self._nodes_of(trial.home)
            )
            for nodes, present in (support, trial.passed), (self._nodes_of(rival), not trial.passed):
                for inside in True, False:
                    fitting = (
                        each for each in nodes if (each in own) == present and (each in linked) == inside
                    )
                    yield from ((member, other) for other in islice(fitting, _MEMBERS_TRIED if inside else 1))
            if trial.passed and rival is None:  # any other community will do as a rival
                others = np.flatnonzero((self.trusted != SUSPECT) & (self.trusted != trial.home))
                yield from islice(((member, int(each)) for each in others if each not in linked), 1)
        if trial.test == "ring" and (
            trial.connectivity == 0 or (trial.passed and trial.connectivity == trial.flips)
        ):
            yield from self._across_the_cut(linked)

    def _nodes_of(self, community: int | None) -> list[int]:
        return [] if community is None else np.flatnonzero(self.trusted == community).tolist()

    def _across_the_cut(self, linked: dict[int, set[int]]) -> Iterator[Pair]:
        """Links that would join the set's pieces; or the fewest that the attacker can cut to split it."""
        inner = nx.Graph({member: own & linked.keys() for member, own in linked.items()})
        if not nx.is_connected(inner):
            pieces = [min(piece, key=self._labels.__getitem__) for piece in nx.connected_components(inner)]
            pieces.sort(key=self._labels.__getitem__)
            yield from ((pieces[0], other) for other in pieces[1:2])
            return
        for one, other, attributes in inner.edges(data=True):
            is_attackable = SUSPECT in (self._labels[one], self._labels[other])
            attributes["weight"] = 1 if is_attackable else len(linked) ** 2
        yield from islice(nx.edge_boundary(inner, nx.stoer_wagner(inner)[1][0]), _MEMBERS_TRIED)
