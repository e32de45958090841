"""GML files. NetworkX's reader refuses repeated edges, repeated labels and any letter beyond ASCII."""

import html
import re
from typing import NamedTuple

from gpucert.core.names import quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft
from gpucert.read.formats.declared import DeclaredGraph
from gpucert.read.numerals import whole_number
from gpucert.read.options import Decision
from gpucert.read.text import Text

_TOKEN = re.compile(r'#.*|"[^"]*+"|[\[\]"]|[^\s\[\]"]++')
_KEY = re.compile(r"[^\W\d][\w.:-]*")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,30});")
_LIST_MARKER = "_networkx_list_start"


class _Block(NamedTuple):
    key: str
    offset: int
    values: dict[str, list[str]]


def read(text: Text, decision: Decision) -> Draft:
    graph = DeclaredGraph(text.name, text.place_of, decision, len(text.content))
    blocks: list[_Block] = []
    key = None
    for match in _TOKEN.finditer(text.content):
        token, offset = match[0], match.start()
        if token[0] == "#":
            continue
        if token == '"':
            raise InputError(f"{text.place_of(offset)}: a quote opens here and never closes.")
        if key is None:
            if token == "]" and blocks:
                _close(blocks.pop(), blocks, graph)
            elif _KEY.fullmatch(token):
                key = token
            else:
                raise InputError(f"{text.place_of(offset)}: expected a GML key here, not {quoted(token)}.")
            continue
        if token == "]":
            raise InputError(f"{text.place_of(offset)}: the key {quoted(key)} has no value.")
        if token == "[":
            if len(blocks) == limits.NESTING:
                raise limits.too_deep(text.place_of(offset))
            if not blocks and key.lower() == "graph":
                graph.start(offset)
            blocks.append(_Block(key.lower(), offset, {}))
        elif blocks:
            blocks[-1].values.setdefault(key, []).append(_value(token))
        key = None
    if blocks:
        raise graph.error(blocks[-1].offset, "this [ never closes, so the file is cut short.")
    if key is not None or not graph.started:
        raise InputError(f'{text.name} is not GML: it should be one block "graph [ ... ]".')
    return graph.draft()


def _value(token: str) -> str:
    if token[0] != '"':
        return token if token.isdigit() else whole_number(token) or token
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])


def _close(block: _Block, around: list[_Block], graph: DeclaredGraph) -> None:
    path, values = [*(outer.key for outer in around), block.key], block.values

    def single(key: str) -> str | None:
        if len(values.get(key, ())) > 1:
            raise InputError(f"{graph.place(block.offset)}: this {block.key} has more than one {key}.")
        return values[key][0] if key in values else None

    if path == ["graph"]:
        graph.directed = single("directed") == "1"
    elif path == ["graph", "edge"]:
        record = {key: found[0] for key, found in values.items() if key not in ("source", "target")}
        graph.add_edge(single("source"), single("target"), block.offset, record)
    elif path == ["graph", "node"]:
        node = graph.add_node(single("id"), block.offset)
        for key, found in values.items():
            graph.attributes[key][node] = [v for v in found if v != _LIST_MARKER] if found[1:] else found[0]
    elif block.key in ("node", "edge") and {"id", "source"} & set(values):
        raise InputError(f"{graph.place(block.offset)}: this {block.key} is not directly inside the graph.")
