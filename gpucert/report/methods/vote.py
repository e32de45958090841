"""Vote, in words."""

from gpucert.core.advice import setting
from gpucert.core.names import counted
from gpucert.core.results.certificate import Result
from gpucert.report.columns import Column, together_column
from gpucert.report.evidence import of_strays
from gpucert.report.methods.words import (
    Cause,
    Words,
    effect_of_thinning,
    try_holdout,
    try_holdout_or_margin,
    try_margin,
)


class VoteWords(Words):
    heading = "Vote"
    artefact = "the split into parts"
    credit = "The method follows Levine and Feizi (ICLR 2021), and AGNNCert by Li and Wang (2025)."

    @property
    def undecided(self) -> dict[str, str]:
        return {}

    @property
    def _parts(self) -> int:
        return self.run.samples or 0

    def settings(self) -> dict[str, str]:
        return {"Method": f"vote over {counted(self._parts, 'part')}"}

    def promise(self, family: str) -> str:
        return (
            f"With no chance of error, the majority of {counted(self._parts, 'vote')} by {self.detector} "
            f"keeps a set's verdict when an attacker {self.attack}."
        )

    def weights(self) -> str:
        return self.any_weights("one change")

    def terms(self) -> dict[str, str]:
        return {
            "Vote": f"The certified verdict: the majority over {counted(self._parts, 'run')} of "
            f"{self.detector}, each on its own share of the {self.run.unit} that are open to attack."
        }

    def columns(self) -> list[Column]:
        return [together_column("votes", self.run.samples)]

    def cause(self, verdict: str, of_suspects: bool) -> Cause:
        by_account = self.run.unit == "accounts"
        kept = f"1 in {self._parts ** (2 if by_account else 1):,}"
        edges = "the edges" if by_account else "the attackable edges"
        remedy = try_holdout_or_margin()
        if of_suspects:
            edges, remedy = "the suspects' own edges", f"{try_margin()} {try_holdout()}"
        elif self._parts > 3:
            remedy = f"Use fewer {setting('parts')}, or another method: {remedy}"
        return Cause(
            f"each vote clusters about {kept} of {edges}, which {effect_of_thinning(verdict)}", remedy
        )

    def explanation(self, result: Result) -> str:
        return of_strays(result, "votes")
