"""Checks that a certificate's fields are ones that a run could have written."""

import re
from collections.abc import Iterator
from dataclasses import astuple, is_dataclass
from typing import Any

from gpucert.backends.engine import OFFERS
from gpucert.core.detector import BUILT_IN, REVISION, Detector, revision_in
from gpucert.core.results import records
from gpucert.core.results.certificate import CertificateRecord
from gpucert.core.results.traits import traits_of
from gpucert.methods.holdout import Holdout
from gpucert.methods.method import Method


def field_problems(certificate: CertificateRecord, method: Method) -> Iterator[str]:
    """`method` was made from the certificate's own settings, which has checked their ranges."""
    yield from _detector_problems(certificate)
    yield from _setting_problems(certificate, method)
    if certificate.found_groups and not (isinstance(method, Holdout) and method.threat.is_everywhere):
        yield "it lists groups, which only holdout finds, against any edges or any accounts."
    if certificate.found_groups and certificate.absent:
        yield "it lists groups, which have no absent members."
    if not set(certificate.absent) <= {str(node) for row in certificate.results for node in row.nodes}:
        yield "it gives a node as absent that is in none of its sets."
    is_sampled = traits_of(method.name).is_sampled
    for position, row in enumerate(certificate.results, start=1):
        if is_sampled and (
            None in (row.together_count, row.p_lower) or row.margin or row.fragile or row.size
        ):
            yield f"victim set {position:,} does not have the fields of a smoothing result."
        if row.strays and (row.verdict == "together" or not {*as_text(row.strays)} <= {*as_text(row.nodes)}):
            yield f"victim set {position:,} has strays that it cannot have."


def as_text(value: Any) -> Any:
    """A node is the same by its name as by its number."""
    if is_dataclass(value) and not isinstance(value, type):
        value = astuple(value)
    return [*map(as_text, value)] if isinstance(value, list | tuple) else str(value)


def _detector_problems(certificate: CertificateRecord) -> Iterator[str]:
    name, implementation = certificate.detector["name"], certificate.detector["implementation"]
    kind, backend = name if name in BUILT_IN else None, certificate.backend
    revision = revision_in(implementation)
    if kind is None and not re.fullmatch(r"[^:]+:.+", name):
        yield f"there is no detector {name!r}."
    elif kind not in OFFERS.get(backend, ()):
        yield f"no back end {backend!r} runs the detector {name}."
    elif not implementation.startswith(_maker(kind, backend, revision)):
        yield f"{implementation!r} is no implementation of {name} on {backend}."
    elif not 1 <= revision <= REVISION:
        yield f"this gpucert knows the detector's revisions up to {REVISION}, and not {revision}."
    elif revision == 1 and certificate.format > 1:
        yield f"the detector's first revision never wrote format {certificate.format}."
    if "gpucert" not in certificate.versions:
        yield "it does not say which version of gpucert made it."


def _maker(kind: str | None, backend: str, revision: int) -> str:
    if kind is None:
        return "user function "
    if backend == "cugraph":
        return "cuGraph "
    return "igraph " if Detector(kind, revision=revision).is_igraph else "gpucert, revision "


def _setting_problems(certificate: CertificateRecord, method: Method) -> Iterator[str]:
    sets = len(certificate.results)
    expected = {
        "format": method.format,
        "unit": method.unit,
        "target_radius": None,
        "looks": None,
        **method.record(certificate.seed or 0, sets),
    }
    for key, value in expected.items():
        if getattr(certificate, key) != value:
            yield f"it gives {key} as {getattr(certificate, key)}, but its other settings make that {value}."
    if certificate.samples not in method.stated_samples(sets):
        yield f"no run with its settings ends after {certificate.samples} samples."
    stated, actual = dict(certificate.threat), dict(records.threat_record(method.threat, method.graph.names))
    for key in "kind", "pairs":
        if stated[key] != actual[key]:
            yield f"it gives {key} as {stated[key]}, but its other settings make that {actual[key]}."
    for key in "attackers", "attacker_pairs":
        if as_text(stated.get(key)) != as_text(actual.get(key)):
            yield f"its list of {key} is not the sorted list that a threat of its kind has."
    if certificate.graph.get("weighted", False) != (method.graph.weights is not None):
        yield "it says wrongly whether the graph has weights."
