"""What every method must be able to say about itself."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from gpucert.core.advice import advice
from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.report.columns import Column, radius_columns
from gpucert.report.wording import Described, where


class Cause(NamedTuple):
    """Why a verdict probably contradicts the plain detector's, and what to use instead."""

    reason: str
    remedy: str


@dataclass(frozen=True)
class Words(ABC):
    run: Described

    @property
    @abstractmethod
    def heading(self) -> str:
        """What heads a column of certified verdicts."""

    @property
    @abstractmethod
    def credit(self) -> str:
        """Whose method it is; empty if it is gpucert's own."""

    @property
    @abstractmethod
    def artefact(self) -> str:
        """What a verdict may say more about than about the data."""

    @property
    @abstractmethod
    def undecided(self) -> dict[str, str]:
        """The kinds of result that are no finding, each with its meaning."""

    @abstractmethod
    def settings(self) -> dict[str, str]:
        """The method's own lines in a list of the run's settings."""

    @abstractmethod
    def promise(self, family: str) -> str:
        """`family` names the sets over which the family correction has split alpha."""

    @abstractmethod
    def weights(self) -> str:
        """What the promise means on a graph with weights."""

    @abstractmethod
    def terms(self) -> dict[str, str]:
        """The method's own entries in a page's glossary."""

    @abstractmethod
    def columns(self) -> list[Column]:
        """The evidence that a table shows after the radius."""

    @abstractmethod
    def cause(self, verdict: str, of_suspects: bool) -> Cause:
        """`of_suspects` says that most such sets hold an attacker."""

    @abstractmethod
    def explanation(self, result: Result) -> str:
        """Why a set has its verdict; empty if there is nothing to add."""

    def after_the_verdict(self) -> list[Column]:
        """The columns that follow the verdict in a certificate's table."""
        assert isinstance(self.run, CertificateRecord)
        return [*radius_columns(self.run), *self.columns()]

    @property
    def detector(self) -> str:
        return self.run.detector["name"]

    @property
    def attack(self) -> str:
        """What an attacker does, in a promise."""
        if self.run.unit == "accounts":
            return "hijacks, creates or deletes up to its radius in accounts, each with any number of edges"
        return f"adds or removes up to its radius in edges {where(self.run)}"

    def any_weights(self, cost: str) -> str:
        """`cost` is what a new weight on an edge counts as."""
        if self.run.unit == "accounts":
            return "The attacker may give those edges any weights."
        return f"An added edge may have any weight, and a new weight on an edge counts as {cost}."


def try_holdout() -> str:
    return f"{advice(method='holdout')} keeps most of the graph in every clustering."


def try_holdout_or_margin() -> str:
    return f"{try_holdout()} If you can name the suspects, use {advice(method='margin')}."


def try_margin() -> str:
    return f"To ask where suspects belong, use {advice(method='margin')}."


def effect_of_thinning(verdict: str) -> str:
    return "breaks up sparse communities" if verdict == "apart" else "blurs the borders between communities"
