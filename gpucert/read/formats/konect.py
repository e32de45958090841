"""KONECT's edge lists, whose first comment says what kind of graph follows."""

from array import array

from gpucert.core.names import listed
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft, dropped
from gpucert.read.numerals import is_count
from gpucert.read.tables.delimited import BLANKS, DelimitedTable
from gpucert.read.tables.table import Kind
from gpucert.read.text import Text


def read_konect(text: Text) -> Draft:
    # Network Repository's copies keep the comments, but may part the cells with commas.
    table = DelimitedTable(Text(text.name, text.content.replace(",", " ")), BLANKS)
    comments = [" ".join(row.cells).lstrip("%").split() for row in table.preamble]
    kind = comments[0] if comments else []
    bipartite = kind[:1] == ["bip"]
    # Both sides of a bipartite graph count from 1, so the same number means two nodes.
    left, right = ("L", "R") if bipartite else ("", "")
    position: dict[str, int] = {}
    ends, weights = array("i"), False
    for line, cells, row_kind in table.rows():
        if row_kind is not Kind.DATA:
            continue
        if len(cells) < 2 or not (is_count(cells[0]) and is_count(cells[1])):
            raise InputError(
                f"{text.place(line)}: a KONECT edge starts with two node numbers, not {listed(cells)}. "
                "For other names, pass --format edgelist."
            )
        ends.append(position.setdefault(left + cells[0], len(position)))
        ends.append(position.setdefault(right + cells[1], len(position)))
        weights |= len(cells) > 2
    notes = dropped(direction=kind[:1] == ["asym"], weights=weights)
    if bipartite:
        notes.append("The graph is bipartite: its left nodes are named L1, L2, ... and its right R1, R2, ...")
    if kind[1:2] == ["dynamic"]:
        notes.append("The file records additions and removals; every pair that it mentions is an edge.")
    if len(comments) > 1 and len(comments[1]) == 3 and all(map(is_count, comments[1])):
        edges, *sides = map(int, comments[1])
        place = text.place(table.preamble[1].line)
        if len(ends) // 2 < edges:
            raise InputError(
                f"{place}: {edges:,} edges are declared, but {len(ends) // 2:,} follow. "
                "If the file was shortened on purpose, remove this line."
            )
        limits.check_node_count(place, max(sides), edges)
        if "0" not in position:
            for prefix, count in zip((left, right), sides, strict=True):
                for number in range(1, count + 1):
                    position.setdefault(f"{prefix}{number}", len(position))
    return Draft(list(position), ends[0::2], ends[1::2], notes)
