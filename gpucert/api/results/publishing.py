"""Turns plain records, from a run or a file, into the public classes."""

from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

from gpucert.api.results.certificate import Certificate
from gpucert.api.results.groups import CertifiedGroups
from gpucert.core.arguments import FilePath
from gpucert.core.options import with_keywords_checked
from gpucert.errors import warn
from gpucert.report.caution import caution
from gpucert.store import certificates

T = TypeVar("T")


def cautioned(result: T) -> T:
    """Warn of verdicts that contradict the plain detector (soundness rule 10)."""
    run: Any = getattr(result, "certificate", result)
    if text := caution(run):
        warn(text)
    return result


def published(kind: type[T], record: Any) -> T:
    """A record as the public class that extends it."""
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    if "certificate" in values and not isinstance(values["certificate"], Certificate):
        values["certificate"] = published(Certificate, values["certificate"])
    return kind(**values)


@with_keywords_checked
def load(path: FilePath) -> Certificate:
    """Open a certificate that was saved as JSON.

    This checks only that the file is well formed. `verify` checks its claims.

    Parameters
    ----------
    path : path
        The file, from this release or any earlier one.

    Returns
    -------
    Certificate
        It is a `CertifiedGroups` if `groups` made it.

    Raises
    ------
    InputError
        If the file cannot be read, or is no certificate.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> gpucert.groups(nx.barbell_graph(6, 1)).save("groups.json")
    >>> gpucert.load("groups.json")
    <CertifiedGroups: 2 groups provably stay together>
    """
    record = certificates.read_certificate(Path(path))
    return published(CertifiedGroups if record.found_groups else Certificate, record)
