"""The columns that a method's results have, for every kind of table."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.report import wording


class Column(NamedTuple):
    heading: str
    text: Callable[[Result], str]
    is_numeric: bool = True


def number(value: int | None) -> str:
    return "-" if value is None else f"{value:,}"


def after_the_verdict(certificate: CertificateRecord) -> list[Column]:
    columns = [Column("Radius", partial(wording.radius_text, certificate))]
    if wording.is_asymmetric(certificate):
        columns.append(Column("Only added", lambda row: number(row.max_added)))
        columns.append(Column("Only deleted", lambda row: number(row.max_deleted)))
    if certificate.method == "margin":
        columns.append(Column("Test", lambda row: row.margin.test if row.margin else "-", is_numeric=False))
    else:
        columns.append(Column("Together", lambda row: number(row.together_count)))
    if certificate.method == "smoothing":
        columns.append(Column("p_lower", lambda row: wording.bound(row.p_lower)))
    return columns
