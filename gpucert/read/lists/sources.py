"""Hands a list of nodes, as a file or a Python object, to the reader of its kind."""

import os
import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from gpucert.core.names import name_of, quoted
from gpucert.errors import InputError
from gpucert.read.files import open_files
from gpucert.read.formats.containers import read_parquet
from gpucert.read.formats.node_link import parse_json
from gpucert.read.frames import frame_of
from gpucert.read.guess.delimiter import split_text, stated_delimiter
from gpucert.read.lists.listing import Listing, Request
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.table_rows import listing_of_table
from gpucert.read.numerals import is_number
from gpucert.read.options import Decision, way
from gpucert.read.tables.sheets import open_sheet
from gpucert.read.tables.table import HEAD_ROWS
from gpucert.read.text import Text, is_utf8
from gpucert.read.values import is_collection, is_instance, is_missing, is_path, on_host
from gpucert.read.vocabulary import words_of

_JSON = re.compile(r'\s*+(?:\[\s*+(?:[\["{]|-?[0-9]+\s*+[,\]])|\{\s*+")')
_CLU = re.compile(r"(?i)(?:\s*+%.*+|\s*+\*partition.*+)*+\s*+\*vertices(?=\s)[ \t]*+([0-9]{0,18})")  # Pajek's
_TREE = re.compile(r'(?m)^([0-9]++):[0-9:]++ \S++ "(.*)"')  # Infomap's: a top module, and a node's name
_TITLES = {"victims": "sets rings", "attackers": "suspects bots", "nodes": "vertices"}


def read_listing(source: Any, lookup: Lookup, request: Request) -> Listing:
    plural = re.sub("ys$", "ies", f"{request.noun}s")
    if not is_path(source):
        return _of_object(source, lookup, f"the {plural}", request.noun)
    path, sheet = os.fsdecode(source), None
    if not os.path.exists(path) and os.path.isfile(path.rpartition("#")[0]):
        path, _, sheet = path.rpartition("#")
    file, *_ = files = open_files(path)
    if file.container == "parquet":
        return _of_object(read_parquet(files), lookup, path, f"{path}, row")
    if file.container == "xlsx":
        titled = set(f"{request.setting} {request.noun} {plural} {_TITLES.get(request.setting, '')}".split())
        table, notes = open_sheet(
            file,
            Decision(sheet=sheet),
            way(**{request.setting: f"{path}#SHEET"}),
            lambda title, _: titled & set(words_of(title)),
            lambda _, rows: any(cell in lookup for row in rows[:HEAD_ROWS] for cell in row.cells),
        )
        return listing_of_table(table, lookup, request, notes)
    if file.container:
        raise InputError(f"{file.name} holds arrays, as {file.container}. Give the {plural} as a table.")
    # One --encoding serves all files, and a list may well be UTF-8 beside a graph that is not.
    text = Text(files, None if is_utf8(file) else request.encoding)
    if file.suffix == ".json" or (_JSON.match(text.head) and not (lookup.starts("[") or lookup.starts("{"))):
        return _of_object(parse_json(text), lookup, file.name, f"{file.name}, item")
    if match := _CLU.match(text.head):
        lines = [line.strip() for _, line in text.lines() if line.strip()[:1] not in "%*"]
        size = int(match[1] or len(lines))
        labels = lines if any(map(is_number, lines[size:])) else lines[:size]  # a legend may follow them
        return Listing(text.name, [[label] for label in labels], lambda at: f"{text.name}, vertex {at + 1}")
    if request.labelled and "# path flow name" in text.head and (leaves := _TREE.findall(text.content)):
        rows: list[Sequence[Any]] = [(name, module) for module, name in leaves]
        return Listing(text.name, rows, lambda at: f"{text.name}, leaf {at + 1}", ["node", "community"])
    # Spaces around a cell are dropped, which must not turn one node into another.
    if padded := lookup.padded and lookup.padded.intersection(re.split('[\n\t,;|"]', text.content)):
        raise InputError(f"{text.name}: {quoted(min(padded))} has a space at one end. Give the list as JSON.")
    table = split_text(text, Decision())[0] if stated_delimiter(text) else request.split(text, lookup)
    return listing_of_table(table, lookup, request, text.notes)


def _of_object(source: Any, lookup: Lookup, name: str, noun: str) -> Listing:
    def place(index: int) -> str:
        return f"{noun} {index + 1}"

    source = on_host(source)
    if isinstance(source, list) and source and all(type(item) is dict for item in source):
        source = frame_of(source, name=name)
    if isinstance(source, dict) and isinstance(source.get("communities"), list):  # CDlib's JSON
        return replace(_of_object(source["communities"], lookup, name, noun), sets=True)
    if is_instance(source, "pandas", "DataFrame"):
        names = list(map(name_of, source.columns))
        cells = source.astype(object).to_numpy().tolist()
        rows = [["" if is_missing(cell) else cell for cell in row] for row in cells]
        return Listing(name, list(rows), place, None if all(map(is_number, names)) else names)
    if hasattr(source, "read") or not is_collection(source):
        raise InputError(f"{name} must be a file's path or a collection, not {type(source).__name__}.")
    if isinstance(source, Mapping) and not hasattr(source, "data"):  # NetworkX's node views are mappings
        keyed = ([key, *_members(held if is_collection(held) else [held])] for key, held in source.items())
        return Listing(name, list(keyed), place, keyed=True)
    items = source.tolist() if isinstance(source, np.ndarray) else on_host(list(source))
    # A tuple is one node where the graph says so, as in a grid.
    tuples_are_nodes = lookup.starts("(")
    kinds = set(map(type, items))
    if kinds <= {tuple, list} and not tuples_are_nodes and set(map(type, chain(*items))) <= {str, int}:
        return Listing(name, items, place)
    single = [
        not is_collection(item) or (tuples_are_nodes and isinstance(item, Hashable) and item in lookup)
        for item in items
    ]
    rows = [_members([item] if alone else item) for item, alone in zip(items, single, strict=True)]
    return Listing(name, list(rows), place, bare=any(single), sets=kinds <= {set, frozenset})


def _members(collection: Any) -> list[Any]:
    # A set's order differs from run to run, and the order of a victim set shows in the certificate.
    members = sorted(collection, key=name_of) if isinstance(collection, set | frozenset) else collection
    # pandas' NA cannot be compared with anything.
    return [None if type(member).__name__ == "NAType" else member for member in members]
