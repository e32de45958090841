"""Certificates as JSON."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import msgspec

from gpucert.certificate import FORMAT, Certificate
from gpucert.errors import InputError
from gpucert.io.versioned import decode


def _header(certificate: Certificate) -> dict[str, Any]:
    header = msgspec.to_builtins(replace(certificate, results=()))
    del header["results"]
    return header


def about_run(certificate: Certificate) -> dict[str, Any]:
    """What was certified, for the files that show results in another shape (soundness rule 9)."""
    settings = {
        key: value for key, value in _header(certificate).items() if key not in ("format", "small_graph")
    }
    return {"guarantee": certificate.guarantee, **settings}


def encode(certificate: Certificate) -> str:
    """One line per top-level key and per result: compact, yet easy to read, grep and diff."""
    header = _header(certificate)
    lines = [b' "%s": %s' % (key.encode(), msgspec.json.encode(value)) for key, value in header.items()]
    results = b",\n  ".join(map(msgspec.json.Encoder().encode, certificate.results))
    return (b'{\n%s,\n "results": [\n  %s\n ]\n}\n' % (b",\n".join(lines), results)).decode()


def load(path: str | PathLike[str]) -> Certificate:
    """Open a certificate that was saved as JSON. This checks its shape; `verify` checks its claims."""
    certificate = decode(Path(path), Certificate, "certificate", FORMAT)
    if not certificate.results:
        raise InputError(f"{path} is a damaged certificate: it has no results.")
    for position, result in enumerate(certificate.results, start=1):
        if (result.radius is None) != (result.verdict == "abstain"):
            raise InputError(
                f"{path} is a damaged certificate: result {position} has no radius to its verdict."
            )
    return certificate
