"""KONECT's edge lists, whose first comment says what kind of graph follows."""

from dataclasses import replace

import numpy as np

from gpucert.core.names import quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import DIRECTION_NOTE, Draft
from gpucert.read.formats.edge_list import read_edge_list
from gpucert.read.numerals import is_count
from gpucert.read.options import ReadOptions
from gpucert.read.tables.table import Table


def read_konect(table: Table, options: ReadOptions) -> Draft:
    kind, sizes, *_ = [" ".join(row.cells).lstrip("%").split() for row in table.preamble] + [[], []]
    bipartite = kind[:1] == ["bip"] or options.bipartite
    draft = read_edge_list(table, replace(options, columns="1,2", header=False, bipartite=bipartite))
    if odd := next((name for name in draft.nodes if not is_count(name[2 * bipartite :])), None):
        raise InputError(
            f"{table.name}: KONECT numbers its nodes, unlike {quoted(odd)}. Pass --format edgelist."
        )
    draft.facts = {key: value for key, value in draft.facts.items() if key in ("weight", "decimal")}
    draft.notes += [DIRECTION_NOTE] * (kind[:1] == ["asym"])
    if bipartite:
        draft.nodes = [name.replace(":", "", 1) for name in draft.nodes]
        draft.notes.append(
            "The graph is bipartite: its left nodes are named L1, L2, ... and its right R1, R2, ..."
        )
    if kind[1:2] == ["dynamic"]:
        draft.notes.append("The file records additions and removals; every pair that it mentions is an edge.")
    if len(sizes) == 3 and all(map(is_count, sizes)):
        (edges, *counts), place = map(int, sizes), table.place(table.preamble[1].line)
        if (found := np.size(draft.sources)) < edges:
            raise InputError(
                f"{place}: {edges:,} edges are declared, but {found:,} follow. "
                "If the file was shortened on purpose, remove this line."
            )
        limits.check_node_count(place, max(counts), edges)
        if "0" not in draft.nodes:
            sides = zip("LR" if bipartite else ("", ""), counts, strict=True)
            declared = (f"{side}{number}" for side, count in sides for number in range(1, count + 1))
            draft.nodes, draft.ordered, draft.declared = (
                list(dict.fromkeys([*draft.nodes, *declared])),
                False,
                True,
            )
    return draft
