"""Margin, in words."""

from gpucert.core.advice import advice
from gpucert.core.names import counted
from gpucert.core.results.certificate import MarginEvidence, Result
from gpucert.report.columns import Column
from gpucert.report.evidence import named
from gpucert.report.methods.words import Cause, Words


class MarginWords(Words):
    heading = "Margin"
    artefact = "margin's own tests"
    credit = ""

    @property
    def undecided(self) -> dict[str, str]:
        return {}

    def settings(self) -> dict[str, str]:
        return {"Method": "margin"}

    def promise(self, family: str) -> str:
        return (
            f"With no chance of error, the margin tests on {self.detector}'s trusted communities keep a "
            f"set's verdict when an attacker {self.attack}."
        )

    def weights(self) -> str:
        return "Weights shape the trusted communities only, so those of the suspects' edges do not matter."

    def terms(self) -> dict[str, str]:
        return {
            "Margin": "The certified verdict: together if the set passes the home test or the ring test.",
            "Trusted community": f"One that {self.detector} finds on the graph without the suspects.",
            "Lead": "A member's links into its home, or inside the set, less those into the strongest rival "
            "community. Every tested member needs a lead of at least 1.",
        }

    def columns(self) -> list[Column]:
        meaning = "The test that the set passed, or came nearest to passing"
        return [Column("test", "Test", meaning, lambda row: row.margin.test if row.margin else "-")]

    def cause(self, verdict: str, of_suspects: bool) -> Cause:
        if not of_suspects:
            return Cause(
                "the detector draws other borders once the suspects are left out",
                f"{advice(method='vote')} keeps the suspects in, and so gives a second opinion.",
            )
        reason = (
            "margin ignores edges to suspects outside the set, so a part of a ring can fail where the whole "
            "ring would pass; and it fails a member whose edges tie"
            if verdict == "apart"
            else "margin counts a suspect's links into communities that were found without any suspect"
        )
        return Cause(
            reason, f"Look at each member's lead; {advice(method='vote')} follows the detector itself."
        )

    def explanation(self, result: Result) -> str:
        sentences = [_test(result, result.margin)] if result.margin else []
        if len(result.strays) == 1:
            sentences.append(f"Member {named(result.strays)} does not belong.")
        elif result.strays:
            sentences.append(f"Members {named(result.strays)} do not belong.")
        return " ".join(sentences)


def _test(result: Result, evidence: MarginEvidence) -> str:
    home = (
        f"a trusted community of {counted(evidence.home_size, 'node')}"
        if evidence.home_size
        else "a trusted community"
    )
    if evidence.test == "trusted":
        held = f"{home} holds" if result.verdict == "together" else "no one trusted community holds"
        return f"The set has no suspect, and {held} it all, whatever edges the suspects have."
    lead = next((member.lead for member in evidence.members if member.node == evidence.weakest), None)
    weakest = f"The weakest member is {evidence.weakest}, with a lead of {lead}."
    if result.verdict == "together" and evidence.test == "home":
        return f"The set passes the home test: each suspect links more to {home} than to any other. {weakest}"
    if result.verdict == "together":
        return (
            "The set passes the ring test: each member has more links inside it than into any trusted "
            f"community, and it takes {counted(evidence.connectivity or 0, 'cut')} to split it. {weakest}"
        )
    nearest = f"the home test, with {home}" if evidence.test == "home" else "the ring test"
    pieces = " Its members are not all connected." * (evidence.connectivity == 0)
    never = " No change to the suspects' edges can make it pass either." * evidence.unbounded
    return (
        "The set is not a ring of its own (the ring test), and its members do not all belong to one trusted "
        f"community (the home test). It comes nearest to passing {nearest}.{pieces}{never}"
    )
