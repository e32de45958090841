"""The CSV that Neo4j's APOC exports: a row for each node, and then one for each relationship."""

from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.formats.declared import DeclaredGraph
from gpucert.read.tables.table import Kind, Table


def looks_like_apoc(table: Table) -> bool:
    return bool(table.head) and {"_id", "_start", "_end"} <= set(table.head[0].cells)


def read_apoc(table: Table) -> Draft:
    if not looks_like_apoc(table):
        raise InputError(f"{table.name} lacks the columns _id, _start and _end that APOC exports.")
    graph = DeclaredGraph(table.name, table.place, table.decision)
    rows = (row for row in table.rows() if row.kind is Kind.DATA)
    names, graph.directed = next(rows, table.head[0]).cells, True
    for row in rows:
        record = {name: cell for name, cell in zip(names, row.cells, strict=False) if cell}
        if "_start" in record or "_end" in record:
            graph.add_edge(record.pop("_start", None), record.pop("_end", None), row.line, record)
        else:
            graph.describe(graph.add_node(record.pop("_id", None), row.line), record)
    return graph.draft()
