"""Settles the names that a file gives its nodes, and points out those that look like slips."""

import re
import unicodedata
from collections.abc import Sequence

from gpucert.core.names import LONGEST_COMPOSED, counted, listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.numerals import is_count, is_number, whole_number

_ROUNDED_BY_SPREADSHEET = re.compile(r"[1-9][.,][0-9]{1,5}E\+[1-9][0-9]")
_INVISIBLE = re.compile("[\x00-\x1f\xad\u200b-\u200f\u2060]")


def file_name(spelling: str, place: str) -> str:
    """The name of a node that a file spells so."""
    if len(spelling) > limits.NAME_CHARACTERS:
        raise InputError(
            f"{place}: the name {quoted(spelling)} is longer than {limits.NAME_CHARACTERS:,} characters, "
            "the limit for a name."
        )
    return name_of(spelling.strip())


def settle_names(spellings: Sequence[str], place: str) -> tuple[list[str], list[str]]:
    """The name that each spelling stands for, which two may share, and notes on them."""
    names = [file_name(spelling, place) for spelling in spellings]
    words = [name for name in names if not is_count(name)]
    if rounded := next(filter(_ROUNDED_BY_SPREADSHEET.fullmatch, words), None):
        raise InputError(
            f"{place}: {quoted(rounded)} is a long id that a spreadsheet has rounded, so different nodes "
            "may now share it. Export the ids again, as text."
        )
    if words and all(map(whole_number, words)):
        whole = {word: str(whole_number(word)) for word in words}
        if floats := [word for word in words if whole[word] != word]:
            if large := next((word for word in floats if abs(int(whole[word])) > 2**53), None):
                raise InputError(
                    f"{place}: {quoted(large)} is an id that was stored as a float, which is too short for "
                    "it. Export the ids again, as integers or text."
                )
            note = (
                f"Read whole numbers written as floats as integers: {floats[0]} is node {whole[floats[0]]}."
            )
            return [whole.get(name, name) for name in names], [note]
    return names, _strays(words, len(names)) + _lookalikes([w for w in words if len(w) <= LONGEST_COMPOSED])


def _strays(words: list[str], name_count: int) -> list[str]:
    notes = []
    text = [word for word in words if not is_number(word)]
    if text and len(text) <= 5 and len(text) < name_count / 2:
        notes.append(f"All nodes are numbers except {listed(text)}. Check that those are meant as nodes.")
    if broken := [word for word in text if "\n" in word]:
        notes.append(
            f"The name that starts {quoted(broken[0].splitlines()[0])} spans lines. Check its quotes."
        )
    if wrapped := [word for word in text if len(word) > 2 and word[0] == word[-1] == "'"]:
        notes.append(
            f"Kept the single quotes in {counted(len(wrapped), 'name')}, such as {quoted(wrapped[0])}. "
            "Only double quotes are taken off."
        )
    return notes


def _lookalikes(words: list[str]) -> list[str]:
    first: dict[str, str] = {}
    pairs = []
    for word in words:
        key = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFKC", word)).casefold().split()).rstrip(".")
        if first.setdefault(key, word) != word:
            pairs.append((first[key], word))
    if not pairs:
        return []
    one, other = map(quoted, pairs[0])
    return [f"Kept {counted(len(pairs), 'pair')} of near-identical names apart, such as {one} and {other}."]
