"""Catches attacker lists that say yes or no of each node, instead of naming the attackers alone."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from gpucert.core.names import listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.lists.listing import Listing
from gpucert.read.numerals import whole_number
from gpucert.read.tables.vocabulary import names_quantity, words_of

_YES = {"1", "true", "t", "yes", "y", "x"}
_NO = {"0", "-1", "false", "f", "no", "n"}
_BENIGN = {"human", "genuine", "real", "benign", "honest", "legit", "legitimate", "normal"}
_VERDICT_HEADINGS = {"is", "flag", "label", "class", "status", "bot", "attacker"}
_GROUP_HEADINGS = {"cluster", "community", "group"}


def check_no_flag_column(listing: Listing, header: list[str], others: list[int]) -> None:
    for index in others:
        values = {_plain(row[index]) if index < len(row) else "" for row in listing.rows}
        if _is_flag(header[index], values):
            raise InputError(
                f"{listing.name}: column {quoted(header[index])} holds {listed(sorted(values))}, so it seems "
                "to tell attackers from other nodes. Keep only the attackers' rows, and drop that column."
            )


def check_no_mask(name: str, rows: Sequence[Sequence[Any]], node_count: int) -> None:
    # One entry more may be the header that pandas writes.
    if node_count <= 2 or sum(map(len, rows)) - node_count not in (0, 1):
        return
    if all(_plain(cell) in ("0", "1", "true", "false") for cell in chain.from_iterable(rows)):
        raise InputError(
            f"{name}: this looks like a mask, with a 0 or 1 for each node. List the attackers themselves: "
            "for nodes numbered from 0, numpy.flatnonzero(mask) gives them."
        )


def _is_flag(heading: str, values: set[str]) -> bool:
    words = set(words_of(heading))
    if len(values) < 2 or names_quantity(heading):
        return False
    if values & _BENIGN or (len(values - {""}) <= 2 and words & _VERDICT_HEADINGS):
        return True
    return values <= _YES | _NO | {""} and not words & _GROUP_HEADINGS


def _plain(cell: Any) -> str:
    text = name_of(cell)
    return whole_number(text) or text.lower()
