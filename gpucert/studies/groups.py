"""The sets of nodes that provably stay together: those whose labels are equal in every view of holdout."""

from dataclasses import replace

import numpy as np

from gpucert.core.arrays import Int32, Int64
from gpucert.core.results import records
from gpucert.core.results.certificate import Result
from gpucert.core.results.groups import DRAWN_GROUPS, GroupsRecord
from gpucert.core.sets import NodeSets
from gpucert.methods.holdout import Holdout
from gpucert.runs.run import Run
from gpucert.studies.tightness import Knit, knit_of


def find_groups(method: Holdout) -> GroupsRecord:
    with method.start({"victim sets": "groups"}) as run:
        return groups_in(run, method)


def groups_in(run: Run, method: Holdout) -> GroupsRecord:
    """All views agree on a group, so the empty set is a witness, and its radius is the target."""
    graph, classes = method.graph, method.classes(run)
    knit = knit_of(graph, classes)
    ranked = np.flatnonzero(knit.size > 1)
    ranked = ranked[np.lexsort((-knit.size[ranked], -knit.tightness[ranked]))]
    groups = _members(classes, knit, ranked)
    plain = method.plain_verdicts(run, groups).tolist() if len(groups) else []
    claim, views = method.claim(0, True, True), method.sample_count()
    facts = {name: values[ranked].tolist() for name, values in knit._asdict().items() if values is not None}
    results = tuple(
        Result(
            nodes=method.shown(members),
            together_count=views,
            plain_verdict="together" if is_plainly_together else "apart",
            **claim,
            **dict(zip(facts, own, strict=True)),
        )
        for members, is_plainly_together, *own in zip(groups, plain, *facts.values(), strict=True)
    )
    drawn = replace(groups, starts=groups.starts[: DRAWN_GROUPS + 1])
    return GroupsRecord(
        format=method.format,
        found_groups=True,
        samples=views,
        small_graph=records.small_graph(graph),
        neighbourhood=records.neighbourhood(graph, method.nodes, drawn, results[:DRAWN_GROUPS]),
        results=results,
        _graph=graph,
        **method.described(run, len(results)),
    )


def _members(classes: Int32, knit: Knit, ranked: Int64) -> NodeSets:
    """The `ranked` classes, each with its nodes in order."""
    rank = np.full(len(knit.size), len(ranked))
    rank[ranked] = np.arange(len(ranked))
    nodes = np.flatnonzero(rank[classes] < len(ranked))
    nodes = nodes[np.argsort(rank[classes[nodes]], kind="stable")]
    return NodeSets(np.concatenate([[0], np.cumsum(knit.size[ranked])]), nodes.astype(np.int32))
