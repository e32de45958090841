"""Hands a graph file to the reader of its format."""

from collections.abc import Callable
from dataclasses import replace

from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.files import File, FilePath, lone_part_note, open_files
from gpucert.read.formats.adjacency_list import read_adjacency_list, split_adjacency_list
from gpucert.read.formats.adjacency_matrix import read_adjacency_matrix
from gpucert.read.formats.containers import read_mat, read_npz, read_parquet
from gpucert.read.formats.detect import detect_format
from gpucert.read.formats.dot import read_dot
from gpucert.read.formats.edge_list import read_edge_list
from gpucert.read.formats.gexf import read_gexf
from gpucert.read.formats.gml import read_gml
from gpucert.read.formats.graphml import read_graphml
from gpucert.read.formats.konect import read_konect
from gpucert.read.formats.matrix_market import read_matrix_market
from gpucert.read.formats.matrix_shape import is_incidence, looks_like_matrix
from gpucert.read.formats.metis import read_metis
from gpucert.read.formats.neo4j import looks_like_apoc, read_apoc
from gpucert.read.formats.node_link import read_node_link
from gpucert.read.formats.pajek import read_pajek
from gpucert.read.formats.ucinet import read_dl
from gpucert.read.frames import read_frame
from gpucert.read.options import CONTAINERS, TABLES, ReadOptions, refuse_unused
from gpucert.read.tables.delimited import DelimitedTable
from gpucert.read.tables.delimiter import sniff_table, stated_delimiter
from gpucert.read.tables.sheets import SheetTable
from gpucert.read.tables.table import TITLE_ROWS, Table
from gpucert.read.text import Text
from gpucert.read.vocabulary import end_columns, words_of

_TABLE_READERS: dict[str, Callable[[Table, ReadOptions], Draft]] = {
    "edgelist": read_edge_list,
    "adjacency": read_adjacency_matrix,
    "adjlist": read_adjacency_list,
    "sif": read_adjacency_list,
    "konect": read_konect,
    "neo4j": read_apoc,
}
_PLAIN_READERS = {
    "metis": read_metis,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "dot": read_dot,
}
_OTHER_READERS = {"mtx": read_matrix_market, "pajek": read_pajek, "dl": read_dl, "json": read_node_link}
# The formats that each flag applies to.
_FLAGS = {
    "columns": ("edgelist", "xlsx", "parquet", "json"),
    "header": (*TABLES, "xlsx", "parquet"),
    "skip": (*TABLES, "xlsx"),
    "delimiter": TABLES,
    "variable": ("mat", "pajek", "dl"),
    "bipartite": (*TABLES[:-1], *CONTAINERS, "mtx", "dl", "json"),
}
_OWN_ENDS = {"sif": "1,3", "neo4j": "_start,_end"}


def read_graph_file(path: FilePath, options: ReadOptions) -> Draft:
    files = open_files(path)
    file, name = files[0], str(path) if len(files) > 1 else files[0].name
    if file.container != "xlsx":
        refuse_unused(options, name, file.container or "text", "sheet")
    if not file.container and options.format in CONTAINERS:
        raise InputError(f"{name} is not a whole {options.format} file. Try it without --format.")
    draft = _read_container(files, name, options) if file.container else _read_text(files, options)
    if len(files) > 1 and draft.facts["format"] not in ("edgelist", "parquet", "json"):
        raise InputError(
            f"cannot read {name}: it is a folder, and not of an edge list's parts. Name a file in it."
        )
    if not draft.nodes and options.nodes is None:
        raise InputError(f"{name} is empty: it holds no nodes and no edges.")
    if isinstance(draft.nodes, range):
        draft.facts["names"] = f"row numbers from {draft.nodes.start}"
        draft.nodes, draft.ordered = list(map(str, draft.nodes)), True
    draft.notes += lone_part_note(files)
    draft.facts = {
        "file": name,
        "format": None,
        "compression": ", ".join(file.compression) or None,
    } | draft.facts
    return draft


def _check_flags(name: str, format: str, options: ReadOptions) -> None:
    unused = [flag for flag, formats in _FLAGS.items() if format not in formats]
    if format in _OWN_ENDS and options.columns == _OWN_ENDS[format]:
        unused.remove("columns")
    refuse_unused(options, name, format, *unused)


def _read_text(files: list[File], options: ReadOptions) -> Draft:
    text = Text(files, options.encoding)
    format = options.format or detect_format(text)
    if format is None or format in TABLES:
        draft = _read_table(_split(text, format, options), replace(options, format=format))
    else:
        _check_flags(text.name, format, options)
        draft = (
            _PLAIN_READERS[format](text)
            if format in _PLAIN_READERS
            else _OTHER_READERS[format](text, options)
        )
    draft.notes[:0] = text.notes
    draft.facts = {"format": format, "encoding": text.encoding} | draft.facts
    return draft


def _split(text: Text, format: str | None, options: ReadOptions) -> Table:
    if delimiter := stated_delimiter(text, options.delimiter):
        return DelimitedTable(text, delimiter, options.skip)
    if format == "sif":
        return DelimitedTable(text, "\t" if "\t" in text.head else " ", options.skip)
    return (split_adjacency_list if format == "adjlist" else sniff_table)(text, options.skip)


def _read_table(table: Table, options: ReadOptions) -> Draft:
    layout, named = options.format, options.columns is not None
    if layout is None and options.columns in (None, _OWN_ENDS["neo4j"]) and looks_like_apoc(table):
        layout = "neo4j"
    elif not named and layout in (None, "edgelist") and is_incidence(table):
        layout = "adjacency"
    layout = layout or ("adjacency" if not named and looks_like_matrix(table) else "edgelist")
    _check_flags(table.name, layout, options)
    draft = _TABLE_READERS[layout](table, options)
    draft.notes[:0] = table.notes
    draft.facts = {"format": layout} | table.facts | draft.facts
    return draft


def _read_container(files: list[File], name: str, options: ReadOptions) -> Draft:
    file, container = files[0], str(files[0].container)
    if options.format not in (None, container, *TABLES):
        raise InputError(f"{name} is {container}, not {options.format}. Try it without --format.")
    _check_flags(name, container, options)
    options = replace(options, format=options.format if options.format in TABLES else None)
    if container == "xlsx":
        sheet = SheetTable(
            file,
            options.sheet,
            "--sheet {}",
            lambda title, _: {"edges", "edge", "links", "edgelist"} & set(words_of(title)),
            lambda title, _: title.lower() == "edges",
            lambda _, rows: any(end_columns(row.cells) for row in rows[:TITLE_ROWS]),
            lambda _, rows: len(rows[0].cells) > 1,
            skip=options.skip,
        )
        draft = _read_table(sheet, options)
        draft.facts["layout"] = draft.facts["format"]
    elif container == "parquet":
        draft = read_frame(read_parquet(files), name, options, as_text=True)
    else:
        draft = (read_npz if container == "npz" else read_mat)(file, options)
    draft.facts["format"] = container
    return draft
