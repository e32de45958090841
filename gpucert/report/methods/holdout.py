"""Holdout, in words."""

from gpucert.core.advice import advice
from gpucert.core.results.certificate import Result
from gpucert.report.columns import Column, together_column
from gpucert.report.evidence import of_strays
from gpucert.report.methods.words import Cause, Words, try_margin
from gpucert.report.wording import FRAGILE


class HoldoutWords(Words):
    heading = "Holdout"
    artefact = "the views that holdout clusters"
    credit = (
        "The decision rule is the double masking of Xiang, Mahloujifar and Mittal, “PatchCleanser”, "
        "USENIX Security 2022."
    )

    @property
    def undecided(self) -> dict[str, str]:
        return {"fragile": FRAGILE}

    def settings(self) -> dict[str, str]:
        return {"Method": f"holdout over {self.run.samples} views, up to radius {self.run.target_radius}"}

    def promise(self, family: str) -> str:
        return (
            f"With no chance of error, holdout over {self.run.samples} views by {self.detector} keeps a "
            f"set's verdict when an attacker {self.attack}."
        )

    def weights(self) -> str:
        return self.any_weights("one change")

    def terms(self) -> dict[str, str]:
        return {
            "View": f"A copy of the graph that lacks some of the {self.run.unit} that are open to attack. "
            "Every covered attack is missing from some of the views.",
            "Holdout": f"The certified verdict, from one run of {self.detector} on each view. It has radius "
            f"{self.run.target_radius} when all views agree.",
            "Fragile": FRAGILE,
        }

    def columns(self) -> list[Column]:
        return [together_column("views", self.run.samples)]

    def cause(self, verdict: str, of_suspects: bool) -> Cause:
        reason = "the plain verdict is a close call, which none of the views repeats"
        second_opinion = f"If you can name the suspects, {advice(method='margin')} gives a second opinion."
        return Cause(reason, try_margin() if of_suspects else second_opinion)

    def explanation(self, result: Result) -> str:
        return of_strays(result, "views")
