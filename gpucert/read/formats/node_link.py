"""JSON with lists of nodes and links, as NetworkX, D3, Cytoscape, vis.js and Graphology write it."""

import json
import re
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from gpucert.core.names import name_of
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft
from gpucert.read.formats.declared import DeclaredGraph
from gpucert.read.frames import frame_of, read_frame
from gpucert.read.numerals import is_count
from gpucert.read.options import Decision, refuse_unused
from gpucert.read.text import Text
from gpucert.read.vocabulary import end_columns
from gpucert.read.weights import record_of

_ID_KEYS = ("id", "key", "name", "label")
_WRAPPERS = ("metadata", "attributes", "data", "properties")
_NOT_BLANK = re.compile(r"\S")
_end_keys = lru_cache(partial(end_columns, possible=True))  # links tend to have the same keys


def parse_json(text: Text) -> Any:
    """The file's value, or the list of them if it has one a line."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(pairs)) < len(pairs):
            raise InputError(f"{text.name}: a JSON object has the same key twice, so a value would be lost.")
        return members

    decoder = json.JSONDecoder(object_pairs_hook=without_repeats, strict=False)
    values, offset = [], 0
    try:
        while start := _NOT_BLANK.search(text.content, offset):
            value, offset = decoder.raw_decode(text.content, start.start())
            values.append(value)
        return values[0] if len(values) == 1 else values
    except InputError:
        raise
    except json.JSONDecodeError as error:
        cause = f"the JSON is broken or cut short ({error.msg}: column {error.colno})."
        raise text.error(error.lineno, cause) from None
    except RecursionError:
        raise limits.too_deep(text.name) from None
    except ValueError:
        raise InputError(f"{text.name} holds a number with thousands of digits.") from None


def read(text: Text, options: Decision) -> Draft:
    document = _unwrapped(parse_json(text))
    lists = [document[key] for key in ("links", "edges", "rels") if document.get(key) is not None]
    nodes = document.get("nodes", [])
    if isinstance(nodes, dict):  # the JSON Graph Format keys the nodes by id
        nodes = [{**(node if isinstance(node, dict) else {}), "id": key} for key, node in nodes.items()]
    if not lists or not all(isinstance(part, list) for part in (nodes, *lists)) or sum(map(bool, lists)) > 1:
        needs = '"nodes", and one list of "links" or "edges"'
        raise InputError(f"{text.name} is not node-link JSON: it needs {needs}.")
    nodes = [_flattened(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    links = [_flattened(link) if isinstance(link, dict) else link for link in max(lists, key=len)]
    if len(links) > 2 and all(isinstance(link, list) and len(link) == len(links) for link in links):
        raise InputError(f"{text.name} could be a matrix. Save a matrix as CSV, or edges as pairs.")
    if not nodes and links and all(isinstance(link, dict) for link in links):  # a table, a record a row
        cells = [{key: _identifier(_end(value, "id")) for key, value in link.items()} for link in links]
        frame = frame_of(cells, name=text.name)
        return read_frame(frame, text.name, replace(options, format="edgelist"), as_text=True)
    refuse_unused(options, text.name, "node-link JSON", "bipartite")

    def place(at: int) -> str:
        """Links count up from 1 and nodes down from -1, so that one number tells the place."""
        return f"{text.name}, {'link' if at > 0 else 'node'} {abs(at)}"

    graph = DeclaredGraph(text.name, place, options)
    key = next((key for key in _ID_KEYS if any(key in node for node in nodes)), "id")
    ends = [_ends(link, key) for link in links]
    by_position = _links_are_positions(nodes, key, ends, graph)
    for index, node in enumerate(nodes):
        graph.add_node(str(index) if by_position else _identifier(node.get(key)), -index - 1)
        graph.describe(index, node)
        if by_position and key in ("id", "key") and key in node:
            graph.attributes["name"].setdefault(index, node[key])
    for number, (link, (source, target)) in enumerate(zip(links, ends, strict=True), 1):
        record = record_of(link[2:]) if isinstance(link, list) else link
        graph.add_edge(_identifier(source), _identifier(target), number, record)
    graph.directed = document.get("directed") is True
    return graph.draft()


def _unwrapped(document: Any) -> dict[str, Any]:
    """The object that holds the nodes and links."""
    if isinstance(document, list):
        kinds = [item.get("type") if isinstance(item, dict) else None for item in document]
        if not all(kind in ("node", "relationship") for kind in kinds):
            return {"links": document}
        # Neo4j's APOC writes nodes and relationships in one list.
        nodes = [item for item in document if item["type"] == "node"]
        return {"nodes": nodes, "links": [i for i in document if i["type"] != "node"], "directed": True}
    if not isinstance(document, dict):
        return {}
    are_records = (isinstance(v, dict) and document.keys().isdisjoint(v) for v in document.values())
    if document and all(map(str.isdigit, document)) and all(are_records):
        return {"links": list(document.values())}  # records keyed by their numbers
    for wrapper in ("elements", "graph"):
        if not {"links", "edges"} & document.keys() and isinstance(document.get(wrapper), dict):
            return {"directed": document.get("directed"), **document[wrapper]}
    return document


def _flattened(item: dict[str, Any]) -> dict[str, Any]:
    inner = [item[key] for key in _WRAPPERS if isinstance(item.get(key), dict)]
    return {key: value for part in (*inner, item) for key, value in part.items()} if inner else item


def _ends(link: Any, key: str) -> list[Any]:
    """A link's two ends, or None for each."""
    if isinstance(link, list):
        weighted = len(link) == 3 and isinstance(link[2], int | float | dict)
        return link[:2] if len(link) == 2 or weighted else [None, None]
    keys = tuple(link) if isinstance(link, dict) else ()
    if "start" in keys and "end" in keys and isinstance(link["start"], dict):
        keys = ("start", "end")
    return [_end(link[keys[index]], key) for index in _end_keys(keys) or ()] or [None, None]


def _end(value: Any, key: str) -> Any:
    """Once D3 has laid a graph out, its links hold the nodes themselves."""
    return value.get(key) if isinstance(value, dict) else value


def _links_are_positions(nodes: list[Any], key: str, ends: list[list[Any]], graph: DeclaredGraph) -> bool:
    """Older D3 files point at nodes by their position in the list."""
    integers, ids = {type(end) is int for pair in ends for end in pair}, [node.get(key) for node in nodes]
    numbered = [is_count(_identifier(v) or "") if key in ("id", "key") else type(v) is int for v in ids]
    if not nodes or numbered[0] or True not in integers:
        return bool(nodes) and not ends and key not in ("id", "key") and not any(numbered)
    if is_mixed := any(numbered) or False in integers:
        doubt = "the integers in links could be ids, or positions in the list of nodes"
        graph.decision.tolerate(f"{graph.name}: {doubt}. Write every id as text.")
    return not is_mixed


def _identifier(value: Any) -> str | None:
    if isinstance(value, list) and not any(isinstance(part, list | dict) for part in value):
        return name_of(tuple(value))  # how NetworkX writes a tuple
    return name_of(value, True) if isinstance(value, str | int | float) and value == value else None
