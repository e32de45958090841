"""Certificates as JSON."""

from dataclasses import fields
from pathlib import Path
from typing import Any

import msgspec

from gpucert.core.results.certificate import FORMAT, OPTIONAL_KEYS, CertificateRecord, Result
from gpucert.core.results.shape import GROUP_FIELDS, WEIGHT_FIELDS, fields_in_use
from gpucert.core.results.traits import traits_of
from gpucert.errors import InputError
from gpucert.store.versioned import decode, text_of


class _Marked(msgspec.Struct):
    format: int
    results: msgspec.Raw


def header_of(certificate: CertificateRecord) -> dict[str, Any]:
    values = ((field.name, getattr(certificate, field.name)) for field in fields(CertificateRecord))
    return {key: value for key, value in values if key != "results" and (value or key not in OPTIONAL_KEYS)}


def encode(certificate: CertificateRecord, **remarks: str | None) -> str:
    """One line per top-level key and per result: compact, yet easy to read, grep and diff.

    Any `remarks` come first, for people; they follow from the rest, and are not read back.
    """
    header = {
        "format": certificate.format,
        **{key: text for key, text in remarks.items() if text},
        **header_of(certificate),
    }
    lines = [b' "%s": %s' % (key.encode(), msgspec.json.encode(value)) for key, value in header.items()]
    encoder, names = msgspec.json.Encoder(), fields_in_use(certificate)
    results = b",\n  ".join(encoder.encode(_fields_of(result, names)) for result in certificate.results)
    return (b'{\n%s,\n "results": [\n  %s\n ]\n}\n' % (b",\n".join(lines), results)).decode()


def _fields_of(result: Result, names: list[str]) -> dict[str, Any]:
    return {name: getattr(result, name) for name in names if name != "strays" or result.strays}


def is_certificate(path: Path) -> bool:
    """Whether a file has the shape of one, in any format version."""
    try:
        return path.suffix.lower() == ".json" and bool(msgspec.json.decode(text_of(path), type=_Marked))
    except (OSError, msgspec.DecodeError, UnicodeError, RecursionError):
        return False


def read_certificate(path: Path) -> CertificateRecord:
    certificate = decode(path, CertificateRecord, "certificate", FORMAT)
    if not (certificate.results or certificate.found_groups):
        raise InputError(f"{path} is a damaged certificate: it has no results.")
    traits = traits_of(certificate.method)
    sampled = (
        certificate.noise,
        certificate.seed,
        certificate.samples,
        certificate.alpha,
        certificate.correction,
    )
    if traits.is_sampled and None in sampled:
        raise InputError(f"{path} is a damaged certificate: it lacks a setting of its smoothing.")
    facts = [name for name in fields_in_use(certificate) if name in GROUP_FIELDS + WEIGHT_FIELDS]
    for position, result in enumerate(certificate.results, start=1):
        if (result.margin is None) == traits.gives_margins:
            raise InputError(
                f"{path} is a damaged certificate: result {position} is not one of {certificate.method}."
            )
        if any(getattr(result, name) is None for name in facts):
            raise InputError(f"{path} is a damaged certificate: group {position} lacks some of its figures.")
        if (result.radius is None) != (result.verdict == "abstain"):
            raise InputError(
                f"{path} is a damaged certificate: result {position} has no radius to its verdict."
            )
    return certificate
