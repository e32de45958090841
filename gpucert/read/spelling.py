"""Settles the names that a file gives its nodes, and points out those that look like slips."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from itertools import filterfalse, islice

from gpucert.core.names import LONGEST_COMPOSED, counted, listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.numerals import is_number, whole_number
from gpucert.read.options import Decision, way

_ROUNDED_BY_SPREADSHEET = re.compile(r"[1-9][.,][0-9]{1,5}E\+[1-9][0-9]")
_INVISIBLE = re.compile("[\x01-\x1f\xad\u200b-\u200f\u2060\ufeff]")
_NUMERAL = re.compile(r"\0(-?[0-9][0-9.eE+]*+)(?=\0)")


def file_name(spelling: str, place: str, exact: bool) -> str:
    """The name of a node that a file spells so."""
    if len(spelling) > limits.NAME_CHARACTERS:
        raise InputError(
            f"{place}: the name {quoted(spelling)} is longer than {limits.NAME_CHARACTERS:,} characters, "
            "the limit for a name."
        )
    return spelling if exact else name_of(spelling.strip())


def matching(names: Collection[str], wanted: str) -> list[str]:
    """The `names` that a user means by `wanted`: those spelt just so, or else those in another case."""
    exact = [name for name in names if name == wanted]
    return exact or [name for name in names if name.casefold() == wanted.casefold()]


def settle_names(spellings: list[str], place: str, decision: Decision) -> tuple[list[str], list[str]]:
    """The name that each spelling stands for, which two may share, and notes on them.

    There can be millions, so a look at their joined text rules out what it can.
    """
    file_name(max(spellings, key=len, default=""), place, exact := decision.exact_names)
    names = spellings if exact else list(map(str.strip, spellings))
    names = names if exact or all(map(str.isascii, names)) else list(map(name_of, names))
    words = list(filterfalse(str.isdigit, names))
    joined = "\0".join(words)
    if "E+" in joined and (rounded := next(filter(_ROUNDED_BY_SPREADSHEET.fullmatch, words), None)):
        raise InputError(
            f"{place}: {quoted(rounded)} is a long id that a spreadsheet has rounded, so different nodes "
            "may now share it. Export the ids again, as text."
        )
    numerals = [] if exact else _NUMERAL.findall(f"\0{joined}\0")
    if floats := {word: whole for word in numerals if (whole := whole_number(word)) and whole != word}:
        example, integer = next(iter(floats.items()))
        if other := next(filterfalse(whole_number, words), None):
            doubt = f"{quoted(example)} could be node {integer}, or a name like {quoted(other)}"
            remedy = f"Write whole numbers without a point, or pass {way(exact_names=True)} if the two differ"
            decision.tolerate(f"{place}: {doubt}. {remedy}.")
        elif large := next((word for word in floats if abs(int(floats[word])) > 2**53), None):
            raise InputError(
                f"{place}: {quoted(large)} is an id that was stored as a float, which is too short for it. "
                "Export the ids again, as integers or text."
            )
        else:
            note = f"Read whole numbers written as floats as integers: {example} is node {integer}."
            return [floats.get(name, name) for name in names], [note]
    notes = []
    if 0 < len(text := list(islice(filterfalse(is_number, words), 6))) < min(6, len(names) / 2):
        notes.append(f"All nodes are numbers except {listed(text)}. Check that those are meant as nodes.")
    if "\n" in joined:
        start = next(word for word in words if "\n" in word).splitlines()[0]
        notes.append(f"The name that starts {quoted(start)} spans lines. Check its quotes.")
    if "'" in joined and (
        wrapped := [word for word in words if len(word) > 2 and word[0] == word[-1] == "'"]
    ):
        notes.append(
            f"Kept the single quotes in {counted(len(wrapped), 'name')}, such as {quoted(wrapped[0])}. "
            "Only double quotes are taken off."
        )
    return names, notes + lookalike_note(names if exact and " " in joined else words, "names")


def lookalike_note(words: Sequence[str], noun: str) -> list[str]:
    if max(map(len, words), default=0) > LONGEST_COMPOSED:
        words = [word for word in words if len(word) <= LONGEST_COMPOSED]
    joined = "\0".join(words)
    plain = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFKC", joined)).casefold().split())
    if plain == joined and "." not in plain:
        return []
    keys = [key.strip(" .") for key in plain.split("\0")]
    if len(keys) != len(words) or len(set(keys)) == len(keys):
        return []
    first: dict[str, str] = {}
    pairs = [
        (first[k], word) for k, word in zip(keys, words, strict=True) if first.setdefault(k, word) != word
    ]
    if not pairs:
        return []
    one, other = map(quoted, pairs[0])
    return [f"Kept {counted(len(pairs), 'pair')} of near-identical {noun} apart, such as {one} and {other}."]
