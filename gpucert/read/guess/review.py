"""Once an edge list is loaded: holds the guesses against all rows, and says what they left out."""

import re
import unicodedata

import numpy as np

from gpucert.core.names import counted, listed, name_of
from gpucert.read.amounts import amount_of
from gpucert.read.draft import Draft
from gpucert.read.guess.ends import ARROWS, Reading, settle_ends
from gpucert.read.guess.header import header_or_edge, may_be_pandas_header
from gpucert.read.numerals import is_count, is_number
from gpucert.read.options import way
from gpucert.read.tables.columns import Column, Columns
from gpucert.read.tables.table import Kind, Row, Table
from gpucert.read.vocabulary import TOTAL, Topic, names_weights, stem_of
from gpucert.read.weights import dropped_note

_SNAP_SIZE = re.compile(r"Nodes: [0-9]{1,18} Edges: ([0-9]{1,18})")


def review_columns(table: Columns, reading: Reading, draft: Draft) -> None:
    (source, target), rows, options = reading.ends, draft.edge_count, draft.decision
    seen = np.zeros((2, len(draft.nodes)), bool)
    if table.headed or table.width > 2:  # otherwise there is no choice, and nothing is left out
        seen[0][draft.ends[0]] = seen[1][draft.ends[1]] = True
    sizes = seen.sum(axis=1).tolist()
    source.counts, target.counts = ((size, rows) for size in sizes)
    if reading.rivals and not draft.dropped:
        settle_ends(table, reading.ends, reading.rivals)
    used = {column.index for column in (source, target, reading.weight) if column}
    others = [c for c in table if c.index not in used and c.values - {"{}"} - ARROWS]
    tested = {column.index for _, column in table.tested(options.where)}
    if idle := [column for column in others if column.index not in tested]:
        shown = ", ".join(map(str, idle[:5])) + (f" and {len(idle) - 5:,} more" if idle[5:] else "")
        draft.notes.append(f"Ignored column{'s' if idle[1:] else ''} {shown}.")
        if reading.rivals and not (table.headed or idle[0].numeric) and idle[0].likeness(target) > 0.5:
            draft.notes.append(f"If each row lists a node and its neighbours, pass {way(format='adjlist')}.")
    if options.weight is None:
        draft.notes += _weight_notes(table, others, min(sizes) > 2 and 2 * rows >= sizes[0] * sizes[1])
    elif reading.weight and options.given.weight == "count":
        draft.notes.append('Added up the column "count", and not the rows.')
    both = "".join(name_of(draft.nodes[node]) for node in np.flatnonzero(seen.all(axis=0))[:1])
    if not options.bipartite and is_count(both) and _name_two_kinds(source, target):
        draft.notes.append(
            f"An id that is in both {source} and {target}, such as {both}, is one node. "
            f"If the columns number different things, pass {way(bipartite=True)}."
        )


def _weight_notes(table: Columns, others: list[Column], every_pair: bool) -> list[str]:
    """A table with a row for `every_pair` of nodes has its ties in a column of zeros and ones."""
    amounts = [c for c in others if any(amount_of(c.cells[0], mark) >= 0 for mark in ".,")]
    offered = [c for c in amounts if every_pair and len(c.values) < 3]
    offered += [c for c in amounts if names_weights(c.heading) or (not c.heading and c.index == 2)]
    if not (offered := offered + [c for c in amounts if every_pair and not c.counts_rows]):
        return dropped_note(["weight" for c in others if c.holds_attributes and "'weight'" in c.cells[0]])
    notes = dropped_note([offered[0].spelling])
    if zeros := sum(amount_of(cell, ".") == 0 for cell in offered[0].cells):
        rows = ("the first " if table.cut else "") + counted(len(table.rows), "row")
        effect = ", so the graph is complete or nearly so" if every_pair else ""
        notes[0] += f" Kept {counted(zeros, 'edge')} of weight 0 among {rows}{effect}; that leaves them out."
    return notes


def _name_two_kinds(one: Column, other: Column) -> bool:
    """Whether two headings speak of different things, as "userId" and "movieId" do."""
    left, right = (set(stem_of(column.heading)) - {"id", "from", "to"} for column in (one, other))
    return bool(left and right) and left.isdisjoint(right) and Topic.PARTNER not in (one.topic, other.topic)


def doubts_about_first_row(table: Table, body: list[Row], reading: Reading, draft: Draft) -> list[str]:
    """A first row that was read as an edge might state the graph's size, or be an unfamiliar header."""
    row, (sources, targets) = body[0], draft.ends
    if row.kind is not Kind.DATA or len(sources) < 2 or draft.dropped:
        return []
    cells = [row.cells[end.index] for end in reading.ends]
    # pandas heads unnamed columns 0 and 1, which among numbers reads as an edge apart from all others.
    numbered = may_be_pandas_header(body) and not (table.spaced and "2" in body[1].cells[:2])
    counts = all(map(is_count, cells)) and int(cells[1]) == len(sources) - 1 > 2
    if not (numbered or counts or (len(sources) > 2 and not any(map(is_number, cells)))):
        return []
    degrees = np.bincount(draft.ends[:, 1:].ravel(), minlength=len(draft.nodes))
    if counts:
        others = [draft.nodes[node] for node in np.flatnonzero(degrees).tolist()]
        if not all(map(is_count, others)) or max(map(int, others)) > int(cells[0]):
            return []
        doubt = f"{cells[0]} and {cells[1]} could be the numbers of nodes and edges"
        if int(cells[1]) > int(cells[0]) and cells[1] not in others:
            raise header_or_edge(table, row, doubt)
        return [f"Read line {row.line} as an edge, though {doubt}. If so, pass {way(header=True)}."]
    if degrees[sources[0]] or degrees[targets[0]]:
        return []
    below = [cell for end in reading.ends for cell in end.cells[1:]]
    if len(sources) > 6 and _initials(cells).isdisjoint(_initials(below)):
        raise header_or_edge(table, row, f"{listed(cells)} are unlike all other names, and could be headings")
    if (degrees[draft.ends[:, 1:1000]] == 1).all(axis=0).mean() > 0.5 and not numbered:
        return []
    what = "the header that pandas writes" if numbered else "a header"
    remedy = f"If it is {what}, pass {way(header=True)}"
    return [f"Read line {row.line} ({listed(cells)}) as an edge, though neither name occurs again. {remedy}."]


def _initials(names: list[str]) -> set[str]:
    """How names begin: with a capital, a small letter, a letter of a script without case, or a digit."""
    return {unicodedata.category(name[0]) for name in names}


def review_end(table: Table, draft: Draft) -> None:
    """A spreadsheet may end in totals. SNAP's files state their size, which shows if they are cut short."""
    for source, target in draft.ends.T[-1:]:
        is_total = TOTAL.fullmatch(draft.nodes[source]) and is_number(draft.nodes[target])
        if is_total and (draft.ends == source).sum() == 1:
            raise table.error(max(table.uncommented()), "this looks like a row of totals. Remove it.")
    found = draft.edge_count + (draft.dropped or 0)
    for row in table.preamble:
        if (size := _SNAP_SIZE.search(" ".join(row.cells))) and found < int(size[1]):
            doubt = f"Line {row.line} states {int(size[1]):,} edges, but there are {found:,}."
            draft.notes.append(f"{doubt} Is the file whole?")
