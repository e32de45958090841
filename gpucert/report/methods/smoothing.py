"""Smoothing, in words."""

from operator import attrgetter

from gpucert.core.advice import advice
from gpucert.core.names import counted
from gpucert.core.noise import Noise
from gpucert.core.results.certificate import CertificateRecord, NoiseRecord, Result
from gpucert.report.columns import Column, together_column
from gpucert.report.evidence import of_strays
from gpucert.report.methods.words import Cause, Words, effect_of_thinning, try_holdout_or_margin, try_margin
from gpucert.report.wording import bound, confidence


class SmoothingWords(Words):
    heading = "Smoothed"
    artefact = "the noise"
    credit = (
        "The method is that of Jia, Wang, Cao and Gong, “Certified Robustness of Community Detection "
        "against Adversarial Structural Perturbation via Randomized Smoothing”, WWW 2020."
    )

    @property
    def undecided(self) -> dict[str, str]:
        return {"abstain": "The samples were too evenly divided. Nothing is proved about such a set."}

    @property
    def _noise(self) -> NoiseRecord:
        assert self.run.noise is not None
        return self.run.noise

    def settings(self) -> dict[str, str]:
        run, noise = self.run, Noise(self._noise["p_add"], self._noise["p_del"])
        lines = {"Noise": f"{noise}, {counted(run.samples or 0, 'sample')}, seed {run.seed}"}
        if isinstance(run, CertificateRecord) and run.looks:
            counts = "; ".join(f"{look:,}" for look in run.looks)
            lines["Target"] = (
                f"radius {run.target_radius}, checked after {counts} samples; the checks share alpha"
            )
        return lines

    def promise(self, family: str) -> str:
        run = self.run
        scope = f"for {family} at once" if run.correction == "family" else "for each set"
        return (
            f"With {confidence(run.alpha or 0, run.correction)} confidence {scope}, the smoothed "
            f"{self.detector} detector keeps a set's verdict when an attacker {self.attack}."
        )

    def weights(self) -> str:
        if (weight := self._noise.get("attackable_weight")) is not None:
            return f"Every attackable edge is given the weight {weight:g}, whatever its own."
        return self.any_weights("one removal and one addition")

    def terms(self) -> dict[str, str]:
        return {
            "Smoothed": f"The certified verdict: the one that {self.detector} most likely gives once the "
            "attackable pairs are flipped at random.",
            "At least": "All samples agree, so only their number limits that radius.",
        }

    def columns(self) -> list[Column]:
        meaning = "A lower bound on the probability of the majority verdict"
        lower = Column("lower", "p_lower", meaning, lambda row: bound(row.p_lower), attrgetter("p_lower"))
        return [together_column("samples", self.run.samples), lower]

    def cause(self, verdict: str, of_suspects: bool) -> Cause:
        noise, kind = self._noise, self.run.threat["kind"]
        if "attackable_weight" in noise and not of_suspects:
            return Cause(
                f"every attackable edge is given the weight {noise['attackable_weight']:g}, and noise on top",
                f"{advice(p_add=0)} and {advice(method='holdout')} keep each edge's own weight.",
            )
        erased, invented = (f"{100 * share:g}%" for share in (noise["p_del"], noise["p_add"]))
        suspects = "members are themselves attackers, and the noise"
        if of_suspects and verdict == "apart":
            edges = "their edges" if kind == "touching" else "their edges to each other"
            also = f" and invents {invented} of the possible ones" if noise["p_add"] else ""
            return Cause(f"{suspects} erases {erased} of {edges}{also}", try_margin())
        if of_suspects and noise["p_add"]:
            return Cause(f"{suspects} links {invented} of the attackable pairs at random", try_margin())
        if kind == "anywhere":
            return Cause(
                f"the noise erases {erased} of all edges, which {effect_of_thinning(verdict)}",
                try_holdout_or_margin(),
            )
        reason = (
            "the plain verdict is a close call, or rests on attackable edges, of which the noise erases "
            + erased
        )
        if kind == "pairs":
            return Cause(reason, f"{advice(method='vote')} adds no edges, and so gives a second opinion.")
        second_opinion = f"{advice(method='margin')} adds no noise, and so gives a second opinion."
        return Cause(reason, try_margin() if of_suspects else second_opinion)

    def explanation(self, result: Result) -> str:
        return of_strays(result, "noisy samples")
