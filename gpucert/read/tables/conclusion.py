"""Once an edge list is loaded: holds the choice of columns against all rows, and says what it left out."""

import numpy as np

from gpucert.core.names import counted, name_of
from gpucert.read.amounts import amount_of
from gpucert.read.draft import Draft
from gpucert.read.numerals import is_count
from gpucert.read.options import ReadOptions
from gpucert.read.tables.columns import Column, Columns
from gpucert.read.tables.ends import ARROWS, Reading, holds_attributes
from gpucert.read.tables.rivals import likeliest
from gpucert.read.vocabulary import Topic, names_weights, stem_of
from gpucert.read.weights import dropped_note


def conclude(table: Columns, reading: Reading, draft: Draft, options: ReadOptions) -> None:
    (source, target), rows = reading.ends, np.size(draft.sources)
    seen = np.zeros((2, len(draft.nodes)), bool)
    if table.headed or table.width > 2:  # otherwise there is no choice, and nothing is left out
        seen[0][np.asarray(draft.sources, np.int32)] = seen[1][np.asarray(draft.targets, np.int32)] = True
    sizes = seen.sum(axis=1).tolist()
    source.counts, target.counts = ((size, rows) for size in sizes)
    if reading.rivals:
        likeliest(table, reading.ends, reading.rivals)
    used = {column.index for column in (source, target, reading.weight) if column}
    if others := [c for c in table if c.index not in used and c.values - {"{}"} - ARROWS]:
        shown = ", ".join(map(str, others[:5])) + f" and {len(others) - 5:,} more" * (len(others) > 5)
        draft.notes.append(f"Ignored column{'s' * (len(others) > 1)} {shown}.")
        if reading.rivals and not (table.headed or others[0].numeric) and others[0].likeness(target) > 0.5:
            draft.notes.append("If each row lists a node and all its neighbours, pass --format adjlist.")
    if options.weight is None:
        draft.notes += _weight_notes(table, others, min(sizes) > 2 and 2 * rows >= sizes[0] * sizes[1])
    elif reading.weight:
        draft.facts["weight"] = options.weight
        draft.notes += ['Added up the column "count", and not the rows.'] * (options.weight == "count")
    both = "".join(name_of(draft.nodes[node]) for node in np.flatnonzero(seen.all(axis=0))[:1])
    if options.bipartite:
        draft.part_sides()
    elif is_count(both) and _name_two_kinds(source, target):
        draft.notes.append(
            f"An id that is in both {source} and {target}, such as {both}, is one node. "
            "If the columns number different things, pass --bipartite."
        )
    draft.facts["columns"] = [c.spelling if c.spelling == c.heading else c.index + 1 for c in reading.ends]


def _weight_notes(table: Columns, others: list[Column], every_pair: bool) -> list[str]:
    """A table with a row for `every_pair` of nodes has its ties in a column of zeros and ones."""
    amounts = [c for c in others if any(amount_of(c.cells[0], mark) >= 0 for mark in ".,")]
    offered = [c for c in amounts if every_pair and len(c.values) < 3]
    offered += [c for c in amounts if names_weights(c.heading) or (not c.heading and c.index == 2)]
    if not (offered := offered + amounts * every_pair):
        return dropped_note(["weight" for c in others if holds_attributes(c) and "'weight'" in c.cells[0]])
    notes = dropped_note([offered[0].spelling])
    if zeros := sum(amount_of(cell, ".") == 0 for cell in offered[0].cells):
        notes[0] += (
            f" Kept {counted(zeros, 'edge')} of weight 0 among {'the first ' * table.cut}"
            f"{counted(len(table.rows), 'row')}{', so the graph is complete or nearly so' * every_pair}"
            "; that flag leaves them out."
        )
    return notes


def _name_two_kinds(one: Column, other: Column) -> bool:
    """Whether two headings speak of different things, as "userId" and "movieId" do."""
    left, right = (set(stem_of(column.heading)) - {"id", "from", "to"} for column in (one, other))
    return bool(left and right) and left.isdisjoint(right) and Topic.PARTNER not in (one.topic, other.topic)
