"""Chooses the delimiter of a list of nodes, with the graph's names as evidence."""

from gpucert.read.guess.delimiter import trial_splits
from gpucert.read.lists.lookup import Lookup
from gpucert.read.numerals import is_measurement, is_number
from gpucert.read.tables.columns import Column, Columns
from gpucert.read.tables.delimited import WHOLE_LINE
from gpucert.read.tables.table import Row, Table, filled
from gpucert.read.text import Text
from gpucert.read.vocabulary import Topic, is_heading, topic_of


def split_into_nodes(text: Text, lookup: Lookup) -> Table:
    """`text` split at the delimiter under which most rows name the graph's nodes."""

    def merit(rows: list[Row]) -> tuple[bool, int, int]:
        found = [[cell in lookup for cell in filled(row.cells)] for row in rows]
        headed = len(rows) > 1 and len(rows[0].cells) > 1 and all(map(is_heading, rows[0].cells))
        return (
            headed and len({len(row.cells) for row in rows}) == 1,
            sum(map(all, found)),
            sum(map(any, found)),
        )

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
        if sum(len(row.cells) > 1 for row in rows) <= len(rows) / 2 or any(
            table.delimiter in n for n in names
        ):
            continue
        if table.spaced and sum(row.cells[0] in lookup for row in rows) >= max(2, len(rows) / 2):
            return table
        columns = Columns(text.name, None, (row.cells for row in rows))
        if not table.spaced and (
            table.delimiter == "\t"
            or any(
                {Topic.NODE, Topic.ID} & set(map(topic_of, row.cells)) for row in rows[:5] if row.cells[1:]
            )
            or any(
                lookup.share(c) >= 0.5 or (_holds_figures(c) and f"{table.delimiter} " not in text.head)
                for c in columns
            )
            or not any(column.cells for column in columns[1:])
        ):
            return table
    return whole


def _holds_figures(column: Column) -> bool:
    return len(column.cells) > 1 and all(is_number(cell) or is_measurement(cell) for cell in column.cells[1:])
