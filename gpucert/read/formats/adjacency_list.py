"""Rows that hold a node and then all its neighbours: NetworkX's lists, and with a relation between, SIF."""

from gpucert.core.names import counted
from gpucert.read.draft import Draft
from gpucert.read.formats.edge_list import comment_or_name
from gpucert.read.tables.bulk import Ends
from gpucert.read.tables.table import Kind, Table


def read_adjacency_list(table: Table) -> Draft:
    decision, exact = table.decision, table.decision.exact_names
    rows = list(table.uncommented())[bool(decision.header) :]
    neighbours = {cell for row in rows if row.kind is Kind.DATA for cell in row.cells[1:]}
    kept = [row for row in rows if exact or row.kind is Kind.DATA or row.cells[0] in neighbours]
    start, nodes, sources, targets = 2 if decision.format == "sif" else 1, [], list[str](), list[str]()
    for row in kept:
        node, others = row.cells[0], list(filter(None, row.cells[start:]))
        if row.kind is Kind.MARKED and not exact:
            decision.tolerate(comment_or_name(table, row))
        if table.spaced and start == 1 and node.endswith(":") and not exact:  # as in "1: 2, 3"
            node, others = node[:-1], list(filter(None, ",".join(others).split(",")))
        if not node or (start == 2 and not others and any(row.cells[1:])):
            raise table.error(row, "the row lacks its node, or a target for its relation.")
        nodes.append(node)
        sources += [node] * len(others)
        targets += others
    ends = Ends(table.name, decision)
    ends.add(sources + nodes, targets + nodes)  # a node without neighbours is numbered too
    draft = ends.draft()
    draft.ends, draft.declared, draft.verbatim = draft.ends[:, : len(sources)], True, False
    if skipped := len(rows) - len(kept):
        draft.notes.append(f"Skipped {counted(skipped, 'line')} starting with # or % as comments.")
    return draft.sided_if_asked()
