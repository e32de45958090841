"""Certificates as JSON."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec

from gpucert.core.results.certificate import FORMAT, OPTIONAL_FIELDS, OPTIONAL_KEYS, CertificateRecord, Result
from gpucert.core.results.traits import traits_of
from gpucert.errors import InputError
from gpucert.store.versioned import decode


def header_of(certificate: CertificateRecord) -> dict[str, Any]:
    header = msgspec.to_builtins(replace(certificate, results=()))
    del header["results"]
    return {key: value for key, value in header.items() if value or key not in OPTIONAL_KEYS}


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
    encoder = msgspec.json.Encoder()
    results = b",\n  ".join(encoder.encode(_fields_in_use(result)) for result in certificate.results)
    return (b'{\n%s,\n "results": [\n  %s\n ]\n}\n' % (b",\n".join(lines), results)).decode()


def _fields_in_use(result: Result) -> dict[str, Any]:
    values = ((name, getattr(result, name)) for name in Result.__slots__)
    return {name: value for name, value in values if value or name not in OPTIONAL_FIELDS}


def read_certificate(path: Path) -> CertificateRecord:
    certificate = decode(path, CertificateRecord, "certificate", FORMAT)
    if not certificate.results:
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
    for position, result in enumerate(certificate.results, start=1):
        if (result.margin is None) == traits.gives_margins:
            raise InputError(
                f"{path} is a damaged certificate: result {position} is not one of {certificate.method}."
            )
        if (result.radius is None) != (result.verdict == "abstain"):
            raise InputError(
                f"{path} is a damaged certificate: result {position} has no radius to its verdict."
            )
    return certificate
