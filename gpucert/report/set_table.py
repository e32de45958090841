"""Packs a certificate's results for a page's table, which draws only the rows on show."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from itertools import count
from operator import attrgetter
from typing import Any, NamedTuple

from gpucert.core.results.certificate import CertificateRecord, Node, Result
from gpucert.report import wording
from gpucert.report.columns import Column, number
from gpucert.report.evidence import standings
from gpucert.report.methods import words_of
from gpucert.report.text import printable

_outcome_of = attrgetter(*(name for name in Result.__slots__ if name != "nodes"))


class SetTable(NamedTuple):
    columns: list[Column]
    data: dict[str, Any]


def set_table(
    certificate: CertificateRecord,
    strength: Callable[[Result], float] = wording.strength,
    communities: Mapping[Node, str] | None = None,
) -> SetTable:
    """Each name and outcome is stored once. A set is its outcome's index, then its names'.

    Where each set is a node and its representative, `communities` names each representative's.
    """
    columns = [
        Column(
            "plain", "Plain", "The detector's own verdict, with no guarantee", attrgetter("plain_verdict")
        ),
        Column("verdict", words_of(certificate).heading, "The certified verdict", wording.verdict_text),
        *words_of(certificate).after_the_verdict(),
    ]
    if communities:
        columns.insert(0, Column("community", "Community", "Its name", lambda row: communities[row.nodes[1]]))
    return _packed(certificate, columns, strength, communities)


def groups_table(groups: CertificateRecord, columns: list[Column]) -> SetTable:
    return _packed(groups, columns, lambda row: -(row.tightness or 0), None)


def _packed(
    certificate: CertificateRecord,
    columns: list[Column],
    strength: Callable[[Result], float],
    communities: Mapping[Node, str] | None,
) -> SetTable:
    is_explained_above = wording.is_few(certificate) and not communities
    names, numbers = _numbering(), _numbering()
    outcomes: list[dict[str, Any]] = []
    sets = []
    for row in certificate.results:
        outcome = numbers[_outcome_of(row), len(row.nodes), communities and row.nodes[1]]
        if outcome == len(outcomes):
            outcomes.append(_outcome(certificate, row, columns, is_explained_above) | {"rank": strength(row)})
        sets.append([outcome, *[names[node] for node in row.nodes]])
    return SetTable(columns, {"names": list(map(printable, names)), "outcomes": outcomes, "sets": sets})


def _outcome(
    certificate: CertificateRecord, row: Result, columns: list[Column], is_explained: bool
) -> dict[str, Any]:
    """A cell is its text, or its text and the number that it sorts by."""
    texts = [printable(column.text(row)) for column in columns]
    cells = [[text, each.rank(row)] if each.rank else text for text, each in zip(texts, columns, strict=True)]
    outcome: dict[str, Any] = {"kind": row.kind, "cells": cells}
    if wording.is_asymmetric(certificate):
        outcome["mixes"] = row.frontier
    if not is_explained and (why := words_of(certificate).explanation(row)):
        outcome["why"] = printable(why)
        if table := standings(row):
            more = [[f"and {number(table.more)} more"]] * (table.more > 0)
            outcome["members"] = [table.headings, *([*map(printable, each)] for each in table.rows), *more]
    return outcome


def _numbering() -> dict[Any, int]:
    """Gives each new key the next number."""
    numbers: dict[Hashable, int] = defaultdict(count().__next__)
    return numbers
