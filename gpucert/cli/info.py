"""`gpucert info`: what was understood of a graph file."""

import json
import math
import textwrap
from typing import Any

from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import GraphArgument, JsonFlag, with_flags
from gpucert.read.options import ReadOptions
from gpucert.report.text import printable

_SAMPLE_EDGES = 5
_SHOWN = (
    "encoding",
    "delimiter",
    "sheet",
    "variable",
    "skip",
    "header",
    "columns",
    "weight",
    "where",
    "decimal",
)
_HEADINGS = {"names": "named by", "isolated_nodes": "isolated", "sample_edges": "some edges"}


@with_flags()
def info(graph: GraphArgument, reading: ReadOptions, as_json: JsonFlag = False) -> None:
    """Show how a graph file is read: its format, its size, and what was dropped or guessed."""
    summary = summarise(graph, reading)
    if as_json:
        print_json(json.dumps(summary, indent=2))
        return
    console = stdout()
    rows = [
        (_HEADINGS.get(k, k.replace("_", " ")), lines) for k, v in summary.items() if (lines := _lines(k, v))
    ]
    width = max(len(heading) for heading, _ in rows) + 2
    for heading, lines in rows:
        parts = list(map(printable, lines))
        if heading == "notes":  # all else stays on one line, so that it can be copied
            parts = [
                part
                for note in parts
                for part in textwrap.wrap(note, max(40, console.width - width), break_on_hyphens=False)
            ]
        console.print(heading.ljust(width), style="bold", end="", soft_wrap=True)
        console.print(f"\n{' ' * width}".join(parts), soft_wrap=True)


def summarise(source: str, options: ReadOptions) -> dict[str, Any]:
    import numpy as np

    from gpucert.read.files import open_files
    from gpucert.read.graphs import pinning, read_draft

    files = open_files(source)
    draft = read_draft(files, options)
    graph = draft.graph()
    decision, doubts = pinning(files, draft, graph)
    isolated = np.ones(graph.node_count, bool)
    isolated[graph.edges] = False
    # From first to last, since a misread header or footer sorts to one end.
    spread = np.linspace(0, len(graph.edges) - 1, min(_SAMPLE_EDGES, len(graph.edges))).astype(int)
    container = files[0].container
    summary = {
        "file": files.name,
        "format": container or decision.format,
        "compression": ", ".join(files[0].compression) or None,
        "layout": decision.format if container == "xlsx" else None,
        **{name: getattr(decision, name) for name in _SHOWN},
        "skip": decision.skip or None,
        "columns": None if draft.named_by else decision.columns,
        "names": draft.named_by,
        "flags": decision.flags(),
        "nodes": graph.node_count,
        "edges": len(graph.edges),
        "isolated_nodes": int(isolated.sum()),
        "dropped_rows": draft.dropped or 0 if decision.where else None,
        "total_weight": None if graph.weights is None else _total(graph.weights.tolist()),
        "attributes": list({**draft.attributes, **draft.defaults}),
        "sample_edges": [[graph.names[u], graph.names[v]] for u, v in graph.edges[spread].tolist()],
        "sha256": graph.sha256,
        "notes": [*graph.notes, *doubts],
    }
    return {key: value for key, value in summary.items() if value is not None or key == "compression"}


def _total(weights: list[float]) -> float | str:
    try:
        return math.fsum(weights)
    except OverflowError:
        return "over 1.8e308"  # JSON has no infinity


def _lines(key: str, value: Any) -> list[str]:
    if value is None or value == []:
        return []
    if key in ("notes", "where"):
        return list(value)
    if key == "sample_edges":
        return [f'"{source}" - "{target}"' for source, target in value]
    if isinstance(value, list | tuple):
        return [", ".join(map(str, value))]
    if isinstance(value, bool):
        return ["yes" if value else "no"]
    return [value if isinstance(value, str) else f"{value:,.15g}"]
