"""What a passed check has shown, and what it has not."""

from rich.console import Console
from rich.text import Text

from gpucert.core.advice import advice
from gpucert.core.names import counted
from gpucert.core.results.traits import traits_of
from gpucert.core.results.verification import VerificationRecord
from gpucert.report import wording
from gpucert.report.caution import caution
from gpucert.report.guarantee import guarantee
from gpucert.report.provenance import settings_of
from gpucert.report.terminal import facts, print_caution
from gpucert.report.text import printable

_RECOUNTS = {
    "exactly": "All samples were redrawn, and every count is the same.",
    "statistically": "All samples were redrawn. This detector does not repeat bit for bit, so the counts "
    "were compared statistically: they differ by no more than chance allows.",
}
_NOT_REDRAWN = (
    "The samples were not redrawn. Taken on trust: that the counts and the plain verdicts came from these "
    "sets, this threat, this noise, this seed, this detector and this graph. A file in which any of those "
    "was swapped for another passes too"
)
_ALWAYS_TRUSTED = "No check can show that the seed and the settings were chosen before any counts were seen."


def checked(passed: VerificationRecord) -> str:
    sets = counted(passed.sets, "group" if passed.certificate.found_groups else "set")
    other = (
        f"But it was redone with {passed.other_detector}, which is not the detector that the certificate "
        "names. "
        "Taken on trust: that the two are the same function."
    )
    if not traits_of(passed.certificate.method).is_sampled:
        trusted = other if passed.other_detector else "No result was taken on trust."
        return (
            f"The graph is the certified one, and a full rerun gives the same results for {sets}. {trusted} "
            "No check can show that the settings were chosen before any results were seen, or confirm the "
            "date and the notes."
        )
    sentences = [
        f"The graph has the stated hash, and the bounds and radii of {sets} follow from their counts in "
        "exact arithmetic.",
        _RECOUNTS[passed.resampled]
        if passed.resampled
        else f"{_NOT_REDRAWN}; {advice(resample=True)} checks them all.",
    ]
    if passed.other_detector:
        sentences.append(other)
    if passed.weaker:
        sentences.append(
            f"For {counted(passed.weaker, 'set')}, the new counts alone prove less than is stated."
        )
    if passed.resampled == "statistically":
        sentences.append("The plain verdicts are taken on trust.")
    if any(row.strays for row in passed.certificate.results):
        sentences.append("The lists of stray members carry no guarantee, and were not checked.")
    return " ".join([*sentences, _ALWAYS_TRUSTED])


def statement(passed: VerificationRecord) -> str:
    return f"{checked(passed)} The claim: {guarantee(passed.certificate)}"


def print_verification(console: Console, passed: VerificationRecord) -> None:
    certificate = passed.certificate
    print_caution(console, caution(certificate))
    console.print(f"Verified. {printable(checked(passed))}\n")
    described = {
        "Confidence": wording.confidence_setting(certificate),
        "Results": wording.tally(certificate),
    }
    console.print(facts(settings_of(certificate) | described), "")
    console.print(Text(printable(guarantee(certificate))))
