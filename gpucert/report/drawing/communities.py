"""The scenes of certified communities. Colour is the community, and hollow is fragile."""

from collections.abc import Sequence
from math import pi, sqrt

import numpy as np

from gpucert.core.excerpt import around
from gpucert.core.names import counted
from gpucert.core.results.communities import CommunitiesRecord, Community, Status
from gpucert.core.results.records import is_small
from gpucert.report import wording
from gpucert.report.colours import GREY, of_community
from gpucert.report.drawing.scene import ALL_LABELLED, Dot, Look, Scene, Stroke, faintness, some
from gpucert.report.membership import MOST_LISTED, shortlist, weakest

_LOOKS: dict[Status, tuple[str, Look]] = {
    "firm": ("firm", Look(GREY, 4.5)),
    "fragile": ("fragile", Look(GREY, 6.5, core=0.4)),
    "against plain": ("against the plain detector (!)", Look(GREY, 6.5, "diamond", 0.4)),
    "representative": ("representative", Look(GREY, 7, "square")),
}
_WEAKEST_LABELLED, _WEAKEST_DRAWN = 30, 8
_DISCS_AREA, _LARGEST_DISC, _LINKS_PER_DISC = 26_000, 56, 3
_EDGES_AT_ONCE = 2**22  # bounds the temporary arrays


def overview(found: CommunitiesRecord) -> Scene:
    """Every node of a small graph; or else a disc for each of the largest and tightest communities."""
    graph = found._graph
    if not is_small(graph):
        return _discs(found)
    caption = f"The whole graph: {counted(graph.node_count, 'node')} and {counted(len(graph.edges), 'edge')}."
    edges = [(one, other) for one, other in graph.edges.tolist()]
    return _nodes(found, range(graph.node_count), edges, weakest(found, _WEAKEST_LABELLED), caption)


def close_up(found: CommunitiesRecord) -> Scene | None:
    """The most fragile nodes among their neighbours, where the overview cannot show single nodes."""
    centres = [] if is_small(found._graph) else weakest(found, _WEAKEST_DRAWN)
    if not centres:
        return None
    excerpt = around(found._graph, [centres])
    neighbours = some(len(excerpt.nodes) - len(centres), excerpt.neighbours, "neighbour")
    caption = (
        f"The {counted(len(centres), 'weakest node')}, {neighbours}, and the "
        f"{counted(len(excerpt.edges), 'edge')} between them."
    )
    return _nodes(found, excerpt.nodes, excerpt.edges, centres, caption)


def _nodes(
    found: CommunitiesRecord,
    nodes: Sequence[int],
    edges: Sequence[tuple[int, int]],
    labelled: Sequence[int],
    caption: str,
) -> Scene:
    members = [found.members[node] for node in nodes]
    statuses = [member.status for member in members]
    leaders = {member.representative for member in members if member.verdict != "representative"}
    dots = []
    for node, member, status in zip(nodes, members, statuses, strict=True):
        look = _LOOKS[status][1]._replace(colour=of_community(member.community))
        is_labelled = node in labelled or member.node in leaders or len(nodes) <= ALL_LABELLED
        remark = f"community {member.community if member.label is None else member.label}, {status}"
        dots.append(Dot(str(member.node), look, is_labelled, f" {status.replace(' ', '-')}", remark))
    faint = faintness(len(edges))
    between = Stroke(GREY, opacity=faint, length=2.5)
    links: dict[Stroke, list[tuple[int, int]]] = {between: []}
    for one, other in edges:
        inside = Stroke(dots[one].look.colour, opacity=faint + 0.1)
        is_inside = members[one].community == members[other].community
        links.setdefault(inside if is_inside else between, []).append((one, other))
    legend = dict(entry for status, entry in _LOOKS.items() if status in statuses)
    rest = "; the smaller ones share grey" * any(dot.look.colour == GREY for dot in dots)
    return Scene(dots, links, legend, f"{caption} Colours are communities{rest}.")


def _discs(found: CommunitiesRecord) -> Scene:
    communities, drawn = found.community_table, shortlist(found, MOST_LISTED)
    nodes = sum(each.size for each in drawn)
    scale = min(sqrt(_DISCS_AREA / pi / nodes), _LARGEST_DISC / sqrt(drawn[0].size))
    dots = []
    for each in drawn:
        radius = max(scale * sqrt(each.size), 5)
        loose = (each.fragile + each.against_plain) / (each.size - 1)
        name = str(each.representative) if each.label is None else each.label
        look = Look(of_community(each.community), radius, core=min(loose, (1 - 1.5 / radius) ** 2))
        dots.append(Dot(name, look, True, " community", f"{each.size:,} nodes, {loose:.0%} not firm"))
    hollow = "fragile, or against the plain detector" if wording.overruled(found.certificate) else "fragile"
    legend: dict[str, Look | Stroke] = {
        "a community; its area is its size": Look(GREY, 7),
        f"hollow: the share that is {hollow}": Look(GREY, 7, core=0.4),
        "its strongest ties to others": Stroke(GREY, 3, 0.5),
    }
    which = (
        f"The {len(drawn):,} largest or tightest of {len(communities):,}"
        if len(drawn) < len(communities)
        else "All"
    )
    names = "labels" if drawn[0].label is not None else "representatives"
    caption = (
        f"{which} communities, with {nodes:,} of the {len(found.members):,} nodes, named by their {names}."
    )
    return Scene(dots, _strongest_ties(found, drawn), legend, caption, holds_edges=False)


def _strongest_ties(
    found: CommunitiesRecord, discs: Sequence[Community]
) -> dict[Stroke, list[tuple[int, int]]]:
    edges, drawn, side = found._graph.edges, len(discs), len(discs) + 1
    disc_of = np.full(len(found.community_table), drawn)
    disc_of[[each.community for each in discs]] = np.arange(drawn)
    community = disc_of[[member.community for member in found.members]]
    counts = np.zeros(side * side, np.int64)
    for first in range(0, len(edges), _EDGES_AT_ONCE):
        one, other = community[edges[first : first + _EDGES_AT_ONCE]].T
        counts += np.bincount(one * side + other, minlength=len(counts))
    ties = counts.reshape(side, side)[:drawn, :drawn]
    ties = (ties + ties.T) * (1 - np.eye(drawn))
    pairs = {
        (min(one, other), max(one, other))
        for one in range(drawn)
        for other in np.argsort(-ties[one], kind="stable")[:_LINKS_PER_DISC].tolist()
        if ties[one, other]
    }
    links: dict[Stroke, list[tuple[int, int]]] = {}
    for pair in sorted(pairs):
        width = max(round(6 * sqrt(ties[pair] / ties.max())), 1)
        links.setdefault(Stroke(GREY, width, 0.35), []).append(pair)
    return links
