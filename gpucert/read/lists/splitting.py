"""Chooses the delimiter of a list of nodes, with the graph's names as evidence."""

from gpucert.read.guess.delimiter import trial_splits
from gpucert.read.lists.lookup import Lookup
from gpucert.read.numerals import is_measurement, is_number
from gpucert.read.tables.columns import Columns
from gpucert.read.tables.delimited import WHOLE_LINE, DelimitedTable
from gpucert.read.tables.table import Row, Table
from gpucert.read.text import Text
from gpucert.read.vocabulary import Topic, is_heading, topic_of


def split_into_nodes(text: Text, lookup: Lookup) -> Table:
    """`text` split at the delimiter under which most rows name the graph's nodes."""

    def merit(rows: list[Row]) -> tuple[bool, int, int]:
        found = [[cell in lookup for cell in row.filled] for row in rows]
        headed = len(rows) > 1 and len(rows[0].cells) > 1 and all(map(is_heading, rows[0].cells))
        is_regular = len({len(row.cells) for row in rows}) == 1
        return headed and is_regular, sum(map(all, found)), sum(map(any, found))

    splits = list(trial_splits(text, WHOLE_LINE))
    # Among equals, a delimiter that does occur gives the better message about an unknown node.
    return max(splits, key=lambda split: (merit(split[1]), any(len(row.cells) > 1 for row in split[1])))[0]


def split_into_lines(text: Text, lookup: Lookup) -> Table:
    """As `split_into_nodes`, but lines that are nodes stay whole, even if their parts are nodes too."""
    *_, (table, rows) = trial_splits(text, WHOLE_LINE)
    return table if all(row.cells[0] in lookup for row in rows) else split_into_nodes(text, lookup)


def split_new_nodes(text: Text, lookup: Lookup) -> Table:
    """Each line is one name, unless the file is evidently a table. The graph cannot vouch for new names."""
    *splits, (whole, lines) = trial_splits(text, WHOLE_LINE)
    names = [line.cells[0] for line in lines if line.cells[0] in lookup]
    for table, rows in splits:
        splits_most = sum(len(row.cells) > 1 for row in rows) > len(rows) / 2
        if splits_most and not any(table.delimiter in n for n in names) and _is_table(table, rows, lookup):
            return table
    return whole


def _is_table(table: DelimitedTable, rows: list[Row], lookup: Lookup) -> bool:
    if table.spaced:
        return sum(row.cells[0] in lookup for row in rows) >= max(2, len(rows) / 2)
    columns = Columns(table.name, None, (row.cells for row in rows))
    topics = {topic_of(cell) for row in rows[:5] if row.cells[1:] for cell in row.cells}
    if table.delimiter == "\t" or topics & {Topic.NODE, Topic.ID} or not any(c.cells for c in columns[1:]):
        return True
    figures = (c.cells[1:] and all(is_number(v) or is_measurement(v) for v in c.cells[1:]) for c in columns)
    is_prose = f"{table.delimiter} " in table.text.head  # as in "Lee, 1999"
    return max(map(lookup.share, columns)) >= 0.5 or (any(figures) and not is_prose)
