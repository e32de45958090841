"""The columns of results, for every kind of table."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.report import wording


class Column(NamedTuple):
    """`rank` is what a column of numbers sorts by; one of words has none."""

    key: str
    heading: str
    meaning: str
    text: Callable[[Result], str]
    rank: Callable[[Result], float | None] | None = None


def number(value: int | None) -> str:
    return "-" if value is None else f"{value:,}"


def count_column(key: str, heading: str, meaning: str, field: str) -> Column:
    return Column(key, heading, meaning, lambda row: number(getattr(row, field)), attrgetter(field))


def radius_columns(certificate: CertificateRecord) -> list[Column]:
    changes = "Changed accounts" if certificate.unit == "accounts" else "Edge changes, in any mix,"
    meaning, radius = f"{changes} that cannot change the verdict", partial(wording.radius_text, certificate)
    columns = [Column("radius", "Radius", meaning, radius, attrgetter("radius"))]
    if wording.is_asymmetric(certificate):
        columns += [
            count_column("added", "Only added", "The same if edges are only added", "max_added"),
            count_column("deleted", "Only deleted", "The same if edges are only deleted", "max_deleted"),
        ]
    return columns


def together_column(draws: str, count: int | None) -> Column:
    meaning = f"The {draws}, of {number(count)}, in which the set was in one community"
    return count_column("together", "Together", meaning, "together_count")
