"""The words with which people name the columns of a table."""

import re
from collections.abc import Sequence


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _pairs(text: str) -> list[tuple[str, str]]:
    return [(pair.partition("/")[0], pair.partition("/")[2]) for pair in text.split()]


# These name the ends of an edge wherever they stand.
_ENDS = _pairs(
    "source/target src/dst src/dest src/tgt src/trg src/target source/destination source/dest from/to"
)
# These might as well name dates or coordinates, or be nodes themselves.
_POSSIBLE_ENDS = _pairs(
    "origin/destination origin/dest orig/dest sender/receiver sender/recipient head/tail parent/child "
    "ego/alter follower/followee follower/followed citing/cited subject/object caller/callee start/end "
    "left/right first/second 1/2 0/1 a/b u/v i/j x/y"
)
_NODE = _words(
    "node nodes nodeid vertex vertices id ids name names user userid username person member members account "
    "actor author coauthor character gene protein interactor symbol airport station page paper victim "
    "victims attacker attackers bot bots"
)
_ADDRESS = _words("ip address addr host mac")
_GROUP = _words(
    "community communities comm cluster label labels class group set department dept category club "
    "partition module membership block team target value type faction party conference circle truth"
)
_QUANTITY = _words(
    "weight weights count score rank degree size cost time timestamp date year rating amount price duration"
)
_MEASURE = _QUANTITY | _words("index row")
_PARTNER = _words("friend neighbor neighbour contact partner")
_OTHER = _words("edge pair relation interaction item product movie v x col column var unnamed of the")
_ROLES = frozenset(word for pair in _ENDS + _POSSIBLE_ENDS for word in pair)
_KNOWN = _NODE | _GROUP | _MEASURE | _PARTNER | _OTHER | _ROLES
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+")
_GLUED = re.compile(
    r"(source|target|from|to|src|dst)(id|ip|node|nodeid|name)|(node|id|gene|protein|user)([ab])"
)
_HEADING = re.compile(r"[\w .:()-]+")
_WIDEST = 200


def words_of(heading: str) -> list[str]:
    """The words of "FromNodeId", "from_node_id" or "FROM NODE ID"."""
    words: list[str] = []
    for word in map(str.lower, _WORD.findall(heading[:100])):
        glued = _GLUED.fullmatch(word)
        words += [part for part in glued.groups() if part] if glued else [word]
    return words


def end_columns(headings: Sequence[str], *, possible: bool = False) -> tuple[int, int] | None:
    """The two columns whose names differ just as "source" and "target" do.

    With `possible`, also those that differ as "node1" and "node2" or "u" and "v" do.
    """
    column_of: dict[tuple[str, ...], int] = {}
    for index, heading in enumerate(headings[:_WIDEST]):
        column_of.setdefault(tuple(words_of(heading)), index)
    found = []
    for words, index in column_of.items():
        for rank, (one, other) in enumerate(_ENDS + _POSSIBLE_ENDS * possible):
            if one not in words:
                continue
            at = words.index(one)
            partner = column_of.get((*words[:at], other, *words[at + 1 :]))
            if partner is None:
                continue
            stem, certain = words[:at] + words[at + 1 :], rank < len(_ENDS)
            about_nodes = not _NODE.isdisjoint(stem) if stem else certain or _names_role(one)
            # Further right, addresses may only describe an edge between users.
            leading_address = min(index, partner) < 2 and not _ADDRESS.isdisjoint(stem)
            if about_nodes or leading_address or (possible and {index, partner} == {0, 1}):
                found.append((not certain, bool(stem), min(index, partner), (index, partner)))
    return min(found)[-1] if found else None


def _names_role(word: str) -> bool:
    return word not in ("start", "left", "first", "x", "a", "0", "1")


def is_heading(cell: str) -> bool:
    """Whether `cell` is made of words that name columns, such as "Node ID" or "victim_2"."""
    words = [word for word in words_of(cell) if not word.isdigit()]
    return bool(words) and _KNOWN.issuperset(words) and _HEADING.fullmatch(cell) is not None


def names_nodes(heading: str) -> bool:
    words = set(words_of(heading))
    return not _NODE.isdisjoint(words) and not names_groups(heading)


def names_groups(heading: str) -> bool:
    return not _GROUP.isdisjoint(words_of(heading))


def names_measure(heading: str) -> bool:
    return not _MEASURE.isdisjoint(words_of(heading))


def names_quantity(heading: str) -> bool:
    """The last word tells: "user_rank" is a quantity, and "rating_user" is not."""
    return not _QUANTITY.isdisjoint(words_of(heading)[-1:])


def names_partners(heading: str) -> bool:
    """Whether `heading` names nodes by their part in a pair, as "friend" and "target" do."""
    return any(word in _PARTNER or (word in _ROLES and len(word) > 1) for word in words_of(heading))


def names_two_kinds(one: str, other: str) -> bool:
    """Whether two headings speak of different things, as "userId" and "movieId" do."""
    if names_partners(one) or names_partners(other):
        return False
    left, right = ({w for w in words_of(h) if len(w) > 1 and w.isalpha()} - {"id"} for h in (one, other))
    return bool(left and right) and left.isdisjoint(right)


def names_weights(heading: str) -> bool:
    return words_of(heading) in (["weight"], ["weights"], ["value"])
