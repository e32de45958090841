"""Certificates as JSON."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec

from gpucert.core.results.certificate import FORMAT, CertificateRecord
from gpucert.errors import InputError
from gpucert.store.versioned import decode


def header_of(certificate: CertificateRecord) -> dict[str, Any]:
    header = msgspec.to_builtins(replace(certificate, results=()))
    del header["results"]
    return header


def encode(certificate: CertificateRecord) -> str:
    """One line per top-level key and per result: compact, yet easy to read, grep and diff."""
    header = header_of(certificate)
    lines = [b' "%s": %s' % (key.encode(), msgspec.json.encode(value)) for key, value in header.items()]
    results = b",\n  ".join(map(msgspec.json.Encoder().encode, certificate.results))
    return (b'{\n%s,\n "results": [\n  %s\n ]\n}\n' % (b",\n".join(lines), results)).decode()


def read_certificate(path: Path) -> CertificateRecord:
    certificate = decode(path, CertificateRecord, "certificate", FORMAT)
    if not certificate.results:
        raise InputError(f"{path} is a damaged certificate: it has no results.")
    for position, result in enumerate(certificate.results, start=1):
        if (result.radius is None) != (result.verdict == "abstain"):
            raise InputError(
                f"{path} is a damaged certificate: result {position} has no radius to its verdict."
            )
    return certificate
