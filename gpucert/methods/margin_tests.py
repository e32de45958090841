"""The home and ring tests of `margin`, and how many flips it takes to change their outcome.

A flip changes each member's lead by at most one, and the set's edge connectivity likewise. So a passed
test stands until its least lead, or its connectivity, is used up. A failed one needs every lead raised
to one: under home each flip serves one member, and under ring only a new inner edge serves two.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from math import inf
from typing import Literal, NamedTuple

from gpucert.methods.connectivity import components, edge_connectivity

SUSPECT = -1  # in place of a trusted community

Neighbours = Mapping[int, Collection[int]]


class Count(NamedTuple):
    """A member's links for a test, and those into the strongest `rival` community."""

    links: int
    rival_links: int
    rival: int | None

    @property
    def lead(self) -> int:
        return self.links - self.rival_links


class Trial(NamedTuple):
    """One test of one set.

    It takes at least `flips` to change whether it has `passed`; infinitely many if nothing can.
    `counts` has every member, and `tested` names those whose lead matters.
    """

    test: Literal["home", "ring"]
    passed: bool
    flips: float
    counts: dict[int, Count]
    tested: Sequence[int]
    strays: Sequence[int]
    home: int | None = None
    connectivity: int | None = None


class Judgement(NamedTuple):
    home: Trial
    ring: Trial

    @property
    def together(self) -> bool:
        return self.home.passed or self.ring.passed

    @property
    def flips(self) -> float:
        """A lower bound on the flips that change the verdict: both tests must fail, or either must pass."""
        return (
            max(each.flips for each in self if each.passed)
            if self.together
            else min(each.flips for each in self)
        )

    @property
    def telling(self) -> Trial:
        """The test that explains the verdict best."""
        if self.together:
            return max((each for each in self if each.passed), key=lambda each: each.flips)
        return min(self, key=lambda each: (len(each.strays), each.flips))


def judge(members: Sequence[int], neighbours: Neighbours, trusted: Sequence[int]) -> Judgement:
    """Test a set with a suspect in it. `trusted` holds each node's trusted community, or `SUSPECT`."""
    return Judgement(_home(members, neighbours, trusted), _ring(members, neighbours, trusted))


def _home(members: Sequence[int], neighbours: Neighbours, trusted: Sequence[int]) -> Trial:
    suspects = [member for member in members if trusted[member] == SUSPECT]
    links = {member: _by_community(neighbours[member], trusted) for member in members}
    homes = Counter(trusted[member] for member in members if trusted[member] != SUSPECT)

    # What the suspects lack in all, for a home that none of them links to; and what each other home saves.
    unlinked, saved = 0, Counter[int]()
    for suspect in suspects:
        strongest = links[suspect].most_common(2)
        unlinked += (lacking := 1 + _against(strongest, None, 0).rival_links)
        for community, count in links[suspect].items():
            saved[community] += lacking - max(1 - _against(strongest, community, count).lead, 0)
    home = max(homes or saved, key=lambda each: (homes[each], saved[each], -each), default=None)

    counts = {
        member: _against(own.most_common(2), home, own[home] if home is not None else 0)
        for member, own in links.items()
    }
    strays = [
        member
        for member in members
        if (counts[member].lead < 1 if trusted[member] == SUSPECT else trusted[member] != home)
    ]
    if not strays:
        flips: float = min(counts[suspect].lead for suspect in suspects)
    else:
        flips = inf if len(homes) > 1 else unlinked - (0 if home is None else saved[home])
    return Trial("home", not strays, flips, counts, suspects, strays, home)


def _ring(members: Sequence[int], neighbours: Neighbours, trusted: Sequence[int]) -> Trial:
    inside = set(members)
    inner = {member: inside.intersection(neighbours[member]) for member in members}
    counts = {}
    for member in members:
        outer = _by_community([other for other in neighbours[member] if other not in inside], trusted)
        counts[member] = _against(outer.most_common(1), None, len(inner[member]))
    pieces = components(inner)
    strays = [member for member in members if counts[member].lead < 1]
    if not strays and len(pieces) == 1:
        connectivity = edge_connectivity(inner)
        flips = min(connectivity, *(count.lead for count in counts.values()))
        return Trial("ring", True, flips, counts, members, [], connectivity=connectivity)

    suspects = {member for member in members if trusted[member] == SUSPECT}
    # The inner edges that a member could still gain. A trusted member can gain nothing else.
    room = {
        member: len(inside) - 1 - len(inner[member])
        if member in suspects
        else len(suspects) - len(suspects & inner[member])
        for member in members
    }
    short = {member: max(1 - count.lead, 0) for member, count in counts.items()}
    serving_two = sum(min(short[member], room[member]) for member in members) // 2
    needed: float = max(sum(short.values()) - serving_two, *short.values(), len(pieces) - 1)
    if any(short[member] > room[member] for member in inside - suspects):
        needed = inf
    core = max(pieces, key=len)
    strays = strays or [member for member in members if member not in core]
    return Trial("ring", False, needed, counts, members, strays, connectivity=0 if len(pieces) > 1 else None)


def _by_community(nodes: Collection[int], trusted: Sequence[int]) -> Counter[int]:
    links = Counter(map(trusted.__getitem__, nodes))
    del links[SUSPECT]
    return links


def _against(strongest: Sequence[tuple[int, int]], own: int | None, links: int) -> Count:
    rival, rival_links = next((each for each in strongest if each[0] != own), (None, 0))
    return Count(links, rival_links, rival)
