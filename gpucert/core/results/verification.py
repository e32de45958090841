"""The result of checking a certificate."""

from dataclasses import dataclass, field
from typing import Literal

from gpucert.core.results.certificate import CertificateRecord


@dataclass(frozen=True)
class VerificationRecord:
    """A passed check.

    `resampled` says how the counts were compared, if the clusterings were redone at all. `weaker` is the
    number of sets for which the new counts prove less than the certificate states; chance alone causes some.
    `other_detector` is the one that redid them, if its name or implementation is not the certificate's.
    """

    sets: int
    resampled: Literal["exactly", "statistically"] | None
    weaker: int
    certificate: CertificateRecord = field(repr=False, compare=False)
    other_detector: str | None = None
