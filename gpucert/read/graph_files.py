"""Reads a graph file in two steps: decide how, and then load it under that decision."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

from gpucert.core.names import counted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.files import Files, lone_part_note
from gpucert.read.formats import adjacency_list, adjacency_matrix, containers, konect, matlab, neo4j
from gpucert.read.formats.detect import detect_format
from gpucert.read.formats.edge_list import EdgeListLoader
from gpucert.read.frames import read_frame
from gpucert.read.guess.delimiter import split_text
from gpucert.read.guess.edge_list import EdgeListGuess
from gpucert.read.guess.matrix import decide_matrix, is_incidence, looks_like_matrix
from gpucert.read.options import CONTAINERS, DOCUMENTS, FORMATS, TABLES, Decision, refuse_unused, way
from gpucert.read.tables.sheets import open_sheet
from gpucert.read.tables.table import TITLE_ROWS, Table
from gpucert.read.text import Text
from gpucert.read.vocabulary import end_columns, words_of

_TABLE_READERS: dict[str, Callable[[Table], Draft]] = {
    "adjlist": adjacency_list.read_adjacency_list,
    "sif": adjacency_list.read_adjacency_list,
    "adjacency": adjacency_matrix.read_adjacency_matrix,
    "neo4j": neo4j.read_apoc,
}
# Each format of DOCUMENTS has a module with a function `read(text, decision)`. These have another name.
_MODULES = {"mtx": "matrix_market", "dl": "ucinet", "json": "node_link"}
# The formats that each flag applies to.
_FLAGS = {
    "columns": set(FORMATS) - {"adjlist", "sif", "konect", "npz", "mtx", "metis", "dl"},
    "header": {*TABLES, "xlsx", "parquet"},
    "skip": {*TABLES, "xlsx"},
    "delimiter": set(TABLES),
    "variable": {"mat", "pajek", "dl"},
    "bipartite": {*TABLES[:-1], *CONTAINERS, "mtx", "dl", "json"},
}
_OWN_ENDS = {"sif": "1,3", "neo4j": "_start,_end"}


def read_graph_file(files: Files, options: Decision) -> Draft:
    container, name = files[0].container, files.name
    if container != "xlsx":
        refuse_unused(options, name, container or "text", "sheet")
    if options.format not in ((None, container, *TABLES) if container else (None, *TABLES, *DOCUMENTS)):
        raise InputError(f"{name} is not a whole {options.format} file. Leave out {way(format=...)}.")
    draft = _read_container(files, options) if container else _read_text(files, options)
    if len(files) > 1 and (container or draft.decision.format) not in ("edgelist", "json", "parquet"):
        raise InputError(f"cannot read {name}: it is a folder, and not of an edge list's parts.")
    if not draft.nodes and options.nodes is None and not draft.dropped:
        raise InputError(f"{name} is empty: it holds no nodes and no edges.")
    if isinstance(draft.nodes, range):
        draft.named_by, draft.verbatim = f"row numbers from {draft.nodes.start}", True
        draft.nodes, draft.ordered = list(map(str, draft.nodes)), True
    draft.notes += lone_part_note(files)
    draft.name, draft.file_name = name, files.base_name
    return draft


def _for_format(options: Decision, name: str, format: str) -> Decision:
    options = replace(options, columns=None) if options.columns == _OWN_ENDS.get(format) else options
    refuse_unused(options, name, format, *(flag for flag, formats in _FLAGS.items() if format not in formats))
    return replace(options, format=format)


def _read_text(files: Files, options: Decision) -> Draft:
    text = Text(files, options.encoding)
    if options.given.is_pinned and text.overrules_encoding:
        raise InputError(f"{text.name} has the byte-order mark of {text.encoding}, not {options.encoding}.")
    options = replace(options, format=(format := options.format or detect_format(text)))
    if format in DOCUMENTS:
        module = import_module(f"gpucert.read.formats.{_MODULES.get(format, format)}")
        draft: Draft = module.read(text, _for_format(options, text.name, format))
        draft.decision = replace(draft.decision, format=format)
    else:
        table, notes = split_text(text, options)
        draft = _read_table(table, replace(options, delimiter=table.decision.delimiter), notes)
        if len(text.line_ends) > 1:  # some CSV writers leave a name bare that holds a carriage return
            draft.verbatim = False
            options.tolerate(f"{text.name}: a carriage return inside a line could forge a row. Remove it.")
    draft.notes[:0], draft.decision = text.notes, replace(draft.decision, encoding=text.encoding)
    return draft


def _read_table(table: Table, options: Decision, notes: list[str]) -> Draft:
    """`table` is cut as the guesses need it, and `options` say only what is decided so far."""
    layout, named = options.format, options.columns is not None
    if layout is None and options.columns in (None, _OWN_ENDS["neo4j"]) and neo4j.looks_like_apoc(table):
        layout = "neo4j"
    elif not named and layout in (None, "edgelist") and is_incidence(table):
        layout = "adjacency"
    layout = layout or ("adjacency" if not named and looks_like_matrix(table) else "edgelist")
    options = _for_format(options, table.name, layout)
    if layout == "adjacency":
        options = decide_matrix(table, options)
        if skipped := sum(row.line <= (options.skip or 0) for row in table.head):
            notes.append(f"Skipped {counted(skipped, 'line')} of title above the matrix.")
    load = _TABLE_READERS.get(layout)
    draft = load(table.under(options)) if load else _read_edges(table, options)
    draft.notes[:0] = notes
    return draft


def _read_edges(table: Table, options: Decision) -> Draft:
    if is_konect := options.format == "konect":
        sided = options.bipartite or konect.konect_preamble(table)[0][:1] == ["bip"]
        given = replace(options.given, columns="1,2")
        options = replace(options, columns="1,2", header=False, bipartite=sided, given=given)
    guess = EdgeListGuess(table, options)
    if not guess.header.body:
        return Draft(options, [], ([], []))
    draft = EdgeListLoader(table.under(guess.decision())).load()
    guess.review(draft)
    draft.sided_if_asked()
    if is_konect:
        konect.complete_konect(table, draft)
        draft.decision = replace(draft.decision, columns=None, header=None)
    return draft


def _read_container(files: Files, options: Decision) -> Draft:
    file, container = files[0], str(files[0].container)
    layout = options.format if options.format in TABLES else None
    options = replace(_for_format(options, files.name, container), format=layout)
    if container == "xlsx":
        table, notes = open_sheet(
            file,
            options.lenient(),
            way(sheet=...),
            lambda title, _: {"edges", "edge", "links", "edgelist"} & set(words_of(title)),
            lambda title, _: title.lower() == "edges",
            lambda _, rows: any(end_columns(row.cells) for row in rows[:TITLE_ROWS]),
            lambda _, rows: len(rows[0].cells) > 1,
        )
        return _read_table(table, replace(options, sheet=table.decision.sheet), notes)
    if container == "parquet":
        draft = read_frame(containers.read_parquet(files), files.name, options, as_text=True)
    else:
        draft = (containers.read_npz if container == "npz" else matlab.read_mat)(file, options)
    draft.decision = replace(draft.decision, format=draft.decision.format or container)
    return draft
