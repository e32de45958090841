"""The words with which people head columns. They are evidence, and `columns.py` weighs it with the values."""

import re
from collections.abc import Sequence
from enum import Enum


class Topic(Enum):
    """What a heading is about, with the words that say so."""

    NODE = (
        "node nodes vertex vertices user username person member members account acct customer client "
        "merchant wallet actor author coauthor character gene protein interactor symbol airport station page "
        "paper victim victims attacker attackers bot bots suspect suspects"
    )
    PARTNER = (
        "friend neighbor neighbour contact partner counterparty source target src dst from to origin orig "
        "dest destination sender receiver recipient payer payee head tail parent child ego alter follower "
        "followee followed citing cited subject object caller callee calling called left right first second"
    )
    GROUP = (
        "community communities comm cluster label labels class group set ring department dept category club "
        "partition module membership block team value type faction party conference circle truth"
    )
    QUANTITY = (
        "weight weights count score rank degree size cost time timestamp datetime date year rating amount "
        "amt price duration balance quantity qty seconds nonce"
    )
    RECORD = "edge pair row index unnamed transaction txn tx trans payment transfer order alert event record"
    ID = "id ids name names key no nr number code ref uuid"
    OTHER = "relation interaction item product movie col column var of the start end a b i j u v x y"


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
TOTAL = re.compile(r"(grand )?totals?:?", re.IGNORECASE)
_TOPICS = {word: topic for topic in Topic for word in topic.value.split()}
_ADDRESS = {"ip", "address", "addr", "host", "mac"}
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+")
_GLUED = re.compile(
    r"(source|target|from|to|src|dst|node|user|account|community|tx|row)(id|ip|node|nodeid|name)|(node|id|gene|protein|user)([ab])"
)
_HEADING = re.compile(r"[\w .:()-]+")


def words_of(heading: str) -> list[str]:
    """The words of "FromNodeId", "from_node_id" or "FROM NODE ID"."""
    words: list[str] = []
    for word in map(str.lower, _WORD.findall(heading[:100])):
        glued = _GLUED.fullmatch(word)
        words += [part for part in glued.groups() if part] if glued else [word]
    return words


def stem_of(heading: str) -> tuple[str, ...]:
    """What "node1" and "node_b" have in common."""
    return tuple(word for word in words_of(heading) if len(word) > 1 and word.isalpha())


def topic_of(heading: str) -> Topic | None:
    """The last word but for "id" tells: "user_rank" is a quantity, and "rating_user_id" is a node."""
    topics = [_TOPICS.get(word) for word in stem_of(heading) if word not in ("from", "to")]  # as times have
    telling = [topic for topic in topics if topic is not Topic.ID]
    if telling[-1:] == [None]:  # as in "amount_usd" and "sender_iban"
        return next((topic for topic in (Topic.QUANTITY, Topic.PARTNER) if topic in telling), None)
    return (telling or topics or [None])[-1]


def end_columns(
    headings: Sequence[str], *, possible: bool = False, leading: bool = True
) -> tuple[int, int] | None:
    """The two columns whose names differ just as "source" and "target" do.

    With `possible`, also those that differ as "node1" and "node2" or "u" and "v" do, and with `leading`
    the first two whatever they are about.
    """
    column_of: dict[tuple[str, ...], int] = {}
    for index, heading in enumerate(headings[:200]):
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
            topics = {_TOPICS.get(word) for word in stem}
            is_role = one not in ("start", "left", "first", "x", "a", "0", "1")
            about_nodes = bool(topics & {Topic.NODE, Topic.ID}) if stem else is_role
            # Further right, addresses may only describe an edge between users.
            leading_address = min(index, partner) < 2 and not _ADDRESS.isdisjoint(stem)
            if about_nodes or leading_address or (possible and leading and {index, partner} == {0, 1}):
                vague = None in topics and Topic.NODE not in topics and min(index, partner) > 0
                found.append((not certain, bool(stem), vague, min(index, partner), (index, partner)))
    return min(found)[-1] if found else None


def is_heading(cell: str) -> bool:
    """Whether `cell` is made of words that name columns, such as "Node ID" or "victim_2"."""
    words = [word for word in words_of(cell) if not word.isdigit()]
    return bool(words) and all(word in _TOPICS for word in words) and _HEADING.fullmatch(cell) is not None


def names_weights(heading: str) -> bool:
    return not {"weight", "weights", "value", "amount", "amt", "count"}.isdisjoint(words_of(heading))
