"""Hands a graph file to the reader of its format."""

from collections.abc import Callable, Sequence

import numpy as np

from gpucert.core.names import name_of
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.files import File, FilePath, read_file
from gpucert.read.formats.adjacency_list import read_adjacency_list, split_adjacency_list
from gpucert.read.formats.adjacency_matrix import read_adjacency_matrix
from gpucert.read.formats.detect import detect_format
from gpucert.read.formats.edge_list import read_edge_list
from gpucert.read.formats.gexf import read_gexf
from gpucert.read.formats.gml import read_gml
from gpucert.read.formats.graphml import read_graphml
from gpucert.read.formats.konect import read_konect
from gpucert.read.formats.matrix_market import read_matrix_market
from gpucert.read.formats.matrix_shape import looks_like_matrix
from gpucert.read.formats.metis import read_metis
from gpucert.read.formats.node_link import read_node_link
from gpucert.read.formats.npz import read_npz
from gpucert.read.formats.pajek import read_pajek
from gpucert.read.formats.parquet import read_parquet
from gpucert.read.frames import read_frame
from gpucert.read.options import ReadOptions
from gpucert.read.spelling import file_name
from gpucert.read.tables.delimiter import sniff_table
from gpucert.read.tables.sheets import SheetTable
from gpucert.read.tables.table import Table
from gpucert.read.text import Text, decode

_TEXT_READERS: dict[str, Callable[[Text], Draft]] = {
    "konect": read_konect,
    "mtx": read_matrix_market,
    "metis": read_metis,
    "pajek": read_pajek,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "json": read_node_link,
}
_TABLE_LAYOUTS = ("edgelist", "adjacency", "adjlist")


def read_graph_file(path: FilePath, options: ReadOptions, wanted: Sequence[str]) -> Draft:
    """`wanted` holds the columns that `options` asks for."""
    file = read_file(path)
    if file.container:
        draft = _read_container(file, options, wanted)
    elif options.format in ("xlsx", "parquet", "npz"):
        raise InputError(f"{file.name} is not a whole {options.format} file. Try it without --format.")
    else:
        draft = _read_text(file, options, wanted)
    if not draft.nodes and options.nodes is None:
        raise InputError(f"{file.name} is empty: it holds no nodes and no edges.")
    compression = ", ".join(file.compression) or None
    draft.facts = {
        "file": file.name,
        "format": draft.facts["format"],
        "compression": compression,
    } | draft.facts
    return draft


def _read_text(file: File, options: ReadOptions, wanted: Sequence[str]) -> Draft:
    text = decode(file, options.encoding)
    format = options.format or detect_format(text, file.suffix)
    if format not in _TEXT_READERS:
        table = split_adjacency_list(text) if format == "adjlist" else sniff_table(text)
        return _read_table(table, format, options.header, wanted)
    _refuse_table_options(file, format, options)
    draft = _TEXT_READERS[format](text)
    draft.notes[:0] = text.notes
    draft.facts = {"format": format, "encoding": text.encoding} | draft.facts
    return draft


def _read_table(table: Table, layout: str | None, header: bool | None, wanted: Sequence[str]) -> Draft:
    if layout is None:
        layout = "adjacency" if not wanted and looks_like_matrix(table) else "edgelist"
    if layout == "edgelist":
        draft = read_edge_list(table, wanted, header)
    elif wanted:
        raise InputError(f"--columns is for edge lists, and {table.name} is read as {layout}.")
    else:
        draft = (read_adjacency_matrix if layout == "adjacency" else read_adjacency_list)(table, header)
    draft.notes[:0] = table.notes
    draft.facts = {"format": layout} | table.facts | draft.facts
    return draft


def _read_container(file: File, options: ReadOptions, wanted: Sequence[str]) -> Draft:
    layout = options.format if options.format in _TABLE_LAYOUTS else None
    if options.format not in (None, layout, file.container):
        raise InputError(f"{file.name} is {file.container}, not {options.format}. Try it without --format.")
    if file.container == "xlsx":
        draft = _read_table(SheetTable(file), layout, options.header, wanted)
        draft.facts["layout"] = draft.facts["format"]
    elif file.container == "parquet":
        draft = read_frame(read_parquet(file), file.name, layout, wanted)
        _name_as_text(draft, file.name)
    else:
        _refuse_table_options(file, "npz", options)
        draft = read_npz(file)
    draft.facts["format"] = file.container
    return draft


def _name_as_text(draft: Draft, place: str) -> None:
    texts = (
        node.decode("utf-8", "replace") if isinstance(node, bytes) else name_of(node) for node in draft.nodes
    )
    position: dict[str, int] = {}
    merged = np.array([position.setdefault(file_name(text, place), len(position)) for text in texts], np.intp)
    if "" in position:
        raise InputError(f"{place}: an edge has an empty name at one end.")
    draft.nodes = list(position)
    draft.sources, draft.targets = (merged[np.asarray(e, np.intp)] for e in (draft.sources, draft.targets))


def _refuse_table_options(file: File, format: str, options: ReadOptions) -> None:
    if options.columns is not None or options.header:
        raise InputError(
            f"--columns and --header are for tables, and {file.name} is read as {format}. "
            "Leave them out, or pass --format edgelist."
        )
