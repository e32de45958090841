"""`gpucert info`: what was understood of a graph file."""

import json
from typing import Any

from rich.table import Table

from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import GraphArgument, JsonFlag, with_flags
from gpucert.read.options import ReadOptions
from gpucert.report.text import printable

_SAMPLE_EDGES = 5
_HEADINGS = {"names": "named by", "isolated_nodes": "isolated", "sample_edges": "some edges"}


@with_flags()
def info(graph: GraphArgument, reading: ReadOptions, as_json: JsonFlag = False) -> None:
    """Show how a graph file is read: its format, its size, and what was dropped or guessed."""
    summary = _summarise(graph, reading)
    if as_json:
        print_json(json.dumps(summary, indent=2))
        return
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for key, value in summary.items():
        if lines := _lines(key, value):
            table.add_row(_HEADINGS.get(key, key), "\n".join(map(printable, lines)))
    stdout().print(table)


def _summarise(source: str, options: ReadOptions) -> dict[str, Any]:
    import numpy as np

    from gpucert.read.graphs import decision, read_draft

    draft = read_draft(source, options)
    graph = draft.graph()
    isolated = np.ones(graph.node_count, bool)
    isolated[graph.edges] = False
    # From first to last, since a misread header or footer sorts to one end.
    spread = np.linspace(0, len(graph.edges) - 1, min(_SAMPLE_EDGES, len(graph.edges))).astype(int)
    facts = {key: value for key, value in draft.facts.items() if value is not None or key == "compression"}
    return facts | {
        "flags": decision(draft, options).flags(),
        "nodes": graph.node_count,
        "edges": len(graph.edges),
        "isolated_nodes": int(isolated.sum()),
        "attributes": list({**draft.attributes, **draft.defaults}),
        "sample_edges": [[graph.names[u], graph.names[v]] for u, v in graph.edges[spread].tolist()],
        "sha256": graph.sha256,
        "notes": list(graph.notes),
    }


def _lines(key: str, value: Any) -> list[str]:
    if value is None or value == []:
        return []
    if key == "notes":
        return list(value)
    if key == "sample_edges":
        return [f'"{source}" - "{target}"' for source, target in value]
    if isinstance(value, list):
        return [", ".join(map(str, value))]
    if isinstance(value, bool):
        return ["yes" if value else "no"]
    return [f"{value:,}" if isinstance(value, int) else value]
