"""The sets that miss a requirement, and how to say so."""

from gpucert.bounds.geometry import PRIMES
from gpucert.core.advice import advice, setting
from gpucert.core.names import counted
from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.core.results.traits import traits_of
from gpucert.report.answer import of_absent
from gpucert.report.evidence import named

_LISTED = 20


def misses(
    certificate: CertificateRecord, result: Result, verdict: str | None, least_radius: int | None
) -> bool:
    if verdict not in (None, result.verdict):
        return True
    # Noise can link a member that has left, and a user's detector can put it anywhere.
    if verdict == "together" and of_absent(certificate, result):
        return True
    if least_radius is None or result.is_unbounded:
        return False
    return result.radius is None or result.radius < least_radius


def shortfall(
    certificate: CertificateRecord, missed: dict[int, Result], verdict: str | None, least_radius: int | None
) -> str:
    """`missed` has each set under its position in the certificate."""
    wanted = " ".join(
        filter(None, [verdict, None if least_radius is None else f"at a radius of at least {least_radius:,}"])
    )
    verb = "is" if len(missed) == 1 else "are"
    lines = [f"{len(missed):,} of {counted(len(certificate.results), 'set')} {verb} not certified {wanted}:"]
    for position, row in list(missed.items())[:_LISTED]:
        found = "nothing is proved" if row.radius is None else f"{row.verdict} at radius {row.radius:,}"
        lines.append(
            f"  set {position + 1:,} ({named(row.nodes)}): {found}. {of_absent(certificate, row)}".rstrip()
        )
    if len(missed) > _LISTED:
        lines.append(f"  and {len(missed) - _LISTED:,} more. The certificate has every set's result.")
    most = certificate.target_radius or 0
    if traits_of(certificate.method).can_be_fragile and (least_radius or 0) > most:
        way = f"Raise {setting('target_radius')}" if most < max(PRIMES) else f"Use {advice(method='vote')}"
        lines.append(f"This run could prove at most radius {most}. {way}.")
    return "\n".join(lines)


def of_fragile(certificate: CertificateRecord) -> str | None:
    """For a certificate that meets its requirement."""
    if fragile := [row for row in certificate.results if row.fragile]:
        return (
            f"the requirement is met, but {counted(len(fragile), 'result')} "
            f"{'is' if len(fragile) == 1 else 'are'} fragile, and so no finding, such as that on "
            f"{named(fragile[0].nodes)}."
        )
    return None
