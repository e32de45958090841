"""The columns that a method's results have, for every kind of table."""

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


def after_the_verdict(certificate: CertificateRecord) -> list[Column]:
    changes = "Changed accounts" if certificate.unit == "accounts" else "Edge changes, in any mix,"
    meaning, radius = f"{changes} that cannot change the verdict", partial(wording.radius_text, certificate)
    columns = [Column("radius", "Radius", meaning, radius, attrgetter("radius"))]
    if wording.is_asymmetric(certificate):
        columns.append(_count("added", "Only added", "The same if edges are only added", "max_added"))
        columns.append(_count("deleted", "Only deleted", "The same if edges are only deleted", "max_deleted"))
    if certificate.method == "margin":
        meaning = "The test that the set passed, or came nearest to passing"
        columns.append(Column("test", "Test", meaning, lambda row: row.margin.test if row.margin else "-"))
    else:
        draws = "votes" if certificate.method == "vote" else "samples"
        meaning = f"The {draws}, of {number(certificate.samples)}, in which the set was in one community"
        columns.append(_count("together", "Together", meaning, "together_count"))
    if certificate.method == "smoothing":
        meaning, lower = "A lower bound on the probability of the majority verdict", attrgetter("p_lower")
        columns.append(Column("lower", "p_lower", meaning, lambda row: wording.bound(row.p_lower), lower))
    return columns


def _count(key: str, heading: str, meaning: str, field: str) -> Column:
    return Column(key, heading, meaning, lambda row: number(getattr(row, field)), attrgetter(field))
