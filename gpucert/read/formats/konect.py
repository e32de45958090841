"""KONECT's edge lists, whose first comment says what kind of graph follows."""

from gpucert.core.names import quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import DIRECTION_NOTE, Draft
from gpucert.read.numerals import is_count
from gpucert.read.options import way
from gpucert.read.tables.table import Table


def konect_preamble(table: Table) -> tuple[list[str], list[str]]:
    """The words that tell the kind of graph, and its sizes."""
    kind, sizes, *_ = [" ".join(row.cells).lstrip("%").split() for row in table.preamble] + [[], []]
    return kind, sizes


def complete_konect(table: Table, draft: Draft) -> None:
    """Add what the preamble says to the edges below it."""
    (kind, sizes), bipartite = konect_preamble(table), draft.decision.bipartite
    if odd := next((name for name in draft.nodes if not is_count(name[2 * bipartite :])), None):
        remedy = f"Pass {way(format='edgelist')}."
        raise InputError(f"{table.name}: KONECT numbers its nodes, unlike {quoted(odd)}. {remedy}")
    draft.notes += [DIRECTION_NOTE] * (kind[:1] == ["asym"])
    if bipartite:
        draft.nodes = [name.replace(":", "", 1) for name in draft.nodes]
        draft.notes.append("The graph is bipartite: its two sides are named L1, L2, ... and R1, R2, ...")
    if kind[1:2] == ["dynamic"]:
        draft.notes.append("The file records additions and removals; every pair that it mentions is an edge.")
    if len(sizes) == 3 and all(map(is_count, sizes)):
        (edges, *counts), place = map(int, sizes), table.place(table.preamble[1].line)
        if (found := draft.edge_count + (draft.dropped or 0)) < edges:
            raise InputError(
                f"{place}: {edges:,} edges are declared, but {found:,} follow. "
                "If the file was shortened on purpose, remove this line."
            )
        limits.check_node_count(place, max(counts), edges)
        if "0" not in draft.nodes:
            sides = zip("LR" if bipartite else ("", ""), counts, strict=True)
            declared = (f"{side}{number}" for side, count in sides for number in range(1, count + 1))
            draft.nodes = list(dict.fromkeys([*draft.nodes, *declared]))
            draft.ordered, draft.declared = False, True
