"""Chooses the columns of a table of nodes: the one that lists them, their labels, or a set's members."""

from collections import Counter

from gpucert.read.lists.lookup import Lookup
from gpucert.read.options import way
from gpucert.read.tables.columns import Column, Columns, naming, narrowed
from gpucert.read.vocabulary import Topic, end_columns, stem_of

# In Gephi's tables of nodes, "Label" is the node's name.
_VAGUE_GROUPS = (("label",), ("type",), ("value",))
SOME = 0.3
"""The share of known nodes that marks a column as one of nodes, though it may be there to add others."""


def node_column(table: Columns, lookup: Lookup, setting: str, once: bool = False) -> Column:
    """The column that lists nodes. `once` says that a node has one row, and `setting` names it."""
    filled = [column for column in table if column.cells] or table[:1]
    named = [column for column in filled if column.topic is Topic.NODE and not column.measured]
    # Words that are nodes speak for themselves. Numbers need a heading, even if they are not all nodes yet.
    words = [column for column in filled if not column.numeric and lookup.knows(column)]
    allowed = words or [c for c in filled if _could_be_nodes(c, lookup, once)] or named or filled[:1]
    if sure := next((c for c in named if lookup.share(c) > SOME), None):  # other ids then name the rows
        rows = [c for c in allowed if not lookup.share(c) or (c.counts_rows and c.index > sure.index)]
        allowed = [c for c in allowed if c.topic is not Topic.ID or c not in rows] or allowed
    unknown = any(c.heading and c.topic is None and (c.unique or not once) for c in allowed)
    left = narrowed(
        {tuple(column.cells): column for column in reversed(allowed)}.values(),
        lambda c: c.topic is Topic.NODE or (c.topic is Topic.ID and not (c.counts_rows and unknown)),
        lambda c: c.topic not in (Topic.GROUP, Topic.RECORD) and c.heading.lower() != "target",
        lambda c: c.heading,
        lambda c: c.unique or not once,
        lambda c: c.heading.lower() == "id" and not c.numeric,
    )
    best = max(left, key=lambda c: (c.topic is Topic.NODE, not c.counts_rows, lookup.share(c), -c.index))
    outranked = named * (best.numeric and best.topic not in (Topic.NODE, Topic.ID))
    if best.topic is Topic.ID and not lookup.share(best):
        outranked = [c for c in allowed if lookup.share(c) > SOME and (c.unique or not once)]
    if len(left) > 1 or outranked:
        rivals = outranked or narrowed(left, lambda c: not c.counts_rows, lookup.share)
        readings = [[column] for column in rivals if setting.endswith("_column")]
        raise table.question("which column holds the nodes?", naming(setting, *readings))
    return best


def _could_be_nodes(column: Column, lookup: Lookup, once: bool) -> bool:
    share, headed = lookup.share(column), column.topic in (Topic.NODE, Topic.ID)
    likely = share > 0.5 or (share and (headed or (once and column.unique)))
    return not column.quantity and bool(likely or (headed and column.numeric == lookup.numeric))


def label_columns(table: Columns, node: Column) -> list[Column]:
    """The columns that could say which group a row's node is in."""
    others = [column for column in table if column is not node and column.heading]
    left = narrowed(
        others,
        lambda column: column.cells != node.cells and not column.measured,
        lambda column: not (column.unique and (len(column.cells) > 4 or column.topic is Topic.RECORD)),
        _is_headed_as_groups,
        lambda column: stem_of(column.heading) not in _VAGUE_GROUPS,
        lambda column: stem_of(column.heading) in (("community",), ("community", "id"), ("set",)),
    )
    # What is left only because all else was ruled out must not be a quantity itself.
    return others if len(left) == 1 and left[0].quantity else left


def _is_headed_as_groups(column: Column) -> bool:
    return column.topic is Topic.GROUP or column.heading.lower() == "target"


def member_columns(table: Columns, lookup: Lookup) -> list[Column]:
    """The columns of a table that evidently has a whole set in each row, or none."""
    allowed = [column for column in table if column.heading and not column.quantity]
    if packed := [column for column in allowed if _holds_sets(column, lookup)]:
        return packed[:1]
    words = [column for column in allowed if not column.numeric and lookup.knows(column)]
    stems = Counter(stem_of(column.heading) for column in allowed if lookup.share(column))
    pair = end_columns([column.heading * (column in allowed) for column in table], possible=True) or ()
    stem = stem_of(table[pair[0]].heading) if pair else max(stems, key=stems.__getitem__, default=None)
    family = [column for column in allowed if column.index in pair or stem_of(column.heading) == stem]
    if len(family) > 1 and any(map(lookup.share, family)):
        by_role = len({stem_of(column.heading) for column in family}) > 1
        return family if by_role or all(column.index >= family[0].index for column in words) else []
    if any(column.topic is Topic.GROUP and not column.unique for column in allowed):
        return []
    named = [column for column in allowed if column.names_nodes and lookup.knows(column)]
    return next((columns for columns in (words, named) if len(columns) > 1), [])


def pair_columns(table: Columns, lookup: Lookup, setting: str) -> list[Column]:
    """Under headings that say nothing, the only two columns of nodes must also share some."""
    if len(ends := member_columns(table, lookup)) == 2:
        return ends
    likely = _likely_members(table, lookup)
    others = [c for c in table if c not in likely and not c.quantity and lookup.knows(c)]
    plain = len(likely) == 2 and not any(c.topic or c.counts_rows for c in likely)
    if plain and likely[0].overlap(likely[1]) and all(c.topic for c in others):
        return likely
    ways = f"{naming(setting, likely)} if both hold nodes" if len(likely) == 2 else naming(setting)
    raise table.question("which columns hold the pairs?", ways)


def check_all_members(table: Columns, lookup: Lookup) -> None:
    """Without a header every cell is a member, so a whole column of other things needs the flag."""
    members = [column for column in table if lookup.knows(column)]
    others = [c for c in table if len(c.cells) == len(table.rows) > 2 and lookup.share(c) < SOME]
    if len(members) > 1 and others:
        members = narrowed(members, lambda column: not column.counts_rows, to=2)
        doubt = f"most of column {others[0]} is not in the graph."
        raise table.question(doubt, f"{naming('victims_columns', members)} if only those are members")


def _holds_sets(column: Column, lookup: Lookup) -> bool:
    """Whether cells such as "ann bob cy" list several nodes each."""
    several = (cell not in lookup and len(lookup.parts(cell)) > 1 for cell in column.cells[:20])
    return column.topic is Topic.NODE and column.heading.lower().endswith("s") and any(several)


def choose_victims(table: Columns, lookup: Lookup) -> tuple[list[Column], Column | None]:
    """The columns of members, and the one that gathers rows into sets, if any does."""
    if members := member_columns(table, lookup):
        return members, None
    likely = _likely_members(table, lookup)
    unknown = any(column.topic is None and column.unique for column in likely)
    named = narrowed(
        likely,
        lambda c: not c.numeric,
        lambda c: c.topic is Topic.NODE,
        lambda c: c.topic is Topic.ID and not (c.counts_rows and unknown),
    )
    node = _likeliest(named) if named else node_column(table, lookup, "victims_columns")
    if all(column.quantity for column in table if column is not node and column.heading):
        return [node], None
    keys = label_columns(table, node)
    keyed = len(keys) == 1 and _is_headed_as_groups(keys[0])
    plain = keyed and (table.width == 2 or stem_of(keys[0].heading) not in _VAGUE_GROUPS)
    if plain and len(named) < 2 and (node.topic in (Topic.NODE, Topic.ID) or not node.numeric):
        return [node], keys[0]
    raise table.question("which nodes make up a victim set?", *_victim_flags(table, lookup, node))


def _likeliest(columns: list[Column]) -> Column:
    """The column of members, for a suggestion. Sets' names repeat, and rows' numbers count up."""
    return narrowed(
        columns,
        lambda c: c.topic not in (Topic.GROUP, Topic.RECORD),
        lambda c: len(c.values) > len(c.cells) / 2,
        lambda c: not c.counts_rows,
    )[-1]


def suggested(table: Columns, lookup: Lookup, setting: str) -> str:
    """`setting` with its columns of nodes, or alone if they are in doubt."""
    count = {"attackers_column": 1, "attacker_pairs_columns": 2}.get(setting)  # a set may have any number
    known = [column for column in table if lookup.knows(column) and not column.quantity]
    if count is None and known:
        return ", or ".join(_victim_flags(table, lookup, _likeliest(known)))
    left = narrowed(known, lambda c: not c.numeric, lambda c: not c.counts_rows, to=count or 1)
    return naming(setting, left) if len(left) == count else way(**{setting: ...})


def _likely_members(table: Columns, lookup: Lookup) -> list[Column]:
    known = [c for c in table if c.heading and not c.quantity and lookup.knows(c)]
    known = narrowed(known, lambda c: c.topic not in (Topic.RECORD, Topic.GROUP), to=2)
    return narrowed(known, lambda c: not c.counts_rows, to=2)


def _victim_flags(table: Columns, lookup: Lookup, node: Column) -> list[str]:
    members, ways = _likely_members(table, lookup), {}
    for key in [key for key in label_columns(table, node) if not key.unique][:3]:
        settings = way(victims_columns=node.spelling, victims_by=key.spelling)
        ways[settings] = f"rows with the same {key} form a set"
    ways |= {naming("victims_columns", members): "each row is a set"} if len(members) > 1 else {}
    ways[naming("victims_columns", [node])] = "all rows form one set"
    return [f"{settings} if {case}" for settings, case in ways.items()]
