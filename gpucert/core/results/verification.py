"""The result of checking a certificate."""

from dataclasses import dataclass, field
from typing import Literal

from gpucert.core.results.certificate import CertificateRecord


@dataclass(frozen=True)
class VerificationRecord:
    """A passed check. `gpucert.Verification` describes the fields."""

    sets: int
    resampled: Literal["exactly", "statistically"] | None
    weaker: int
    certificate: CertificateRecord = field(repr=False, compare=False)
    other_detector: str | None = None
