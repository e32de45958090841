"""The results that users hold: the plain records, with methods that save and show them."""

from dataclasses import astuple, fields
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from gpucert.api.annotation import annotate
from gpucert.api.requirement import Requirement
from gpucert.core.options import with_keywords_checked
from gpucert.core.results.attack import AttackRecord
from gpucert.core.results.certificate import CertificateRecord
from gpucert.core.results.communities import CommunitiesRecord, Membership
from gpucert.core.results.evaluation import EvaluationRecord
from gpucert.core.results.groups import GroupsRecord
from gpucert.core.results.shape import fields_in_use
from gpucert.core.results.verification import VerificationRecord
from gpucert.errors import RequirementError, warn
from gpucert.report import attacks, exports, figures, groups, membership, saving
from gpucert.report.answer import headline
from gpucert.report.caution import caution
from gpucert.report.certificate_page import certificate_view
from gpucert.report.communities_page import communities_view
from gpucert.report.evaluation import folder as evaluation_folder
from gpucert.report.evaluation import summary
from gpucert.report.evaluation.page import evaluation_view
from gpucert.report.groups_page import groups_view
from gpucert.report.guarantee import guarantee
from gpucert.report.shortfall import misses, shortfall
from gpucert.report.verification import statement
from gpucert.store import certificates

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

T = TypeVar("T")


class Certificate(CertificateRecord):
    """The results, one per victim set in the order given, and everything that they depend on."""

    @property
    def headline(self) -> str:
        """The finding, in one line."""
        return headline(self)

    @property
    def guarantee(self) -> str:
        """What the results promise, in words."""
        return guarantee(self)

    @property
    def caution(self) -> str | None:
        """Which verdicts contradict the plain detector, why, and what to use instead; None if none does."""
        return caution(self)

    def check(self, *, require: str | None = None, min_radius: int | None = None) -> None:
        """Raise `RequirementError` unless every set has the verdict `require`, at `min_radius` or more."""
        wanted = astuple(Requirement(require=require, min_radius=min_radius))
        if missed := {at: row for at, row in enumerate(self.results) if misses(row, *wanted)}:
            raise RequirementError(shortfall(self, missed, *wanted), self, list(missed.values()))

    def to_frame(self) -> "pd.DataFrame":
        """One row per victim set, with the fields of `Result` as columns."""
        import pandas as pd

        frame = pd.DataFrame(
            {name: [getattr(row, name) for row in self.results] for name in fields_in_use(self)}
        )
        return _described(frame.astype(dict.fromkeys(["radius", "max_added", "max_deleted"], "Int64")), self)

    def to_json(self) -> str:
        return saving.certificate_json(self)

    def save(self, path: str | PathLike[str]) -> None:
        """Write a .json, .csv or .html file. Only JSON can be loaded or verified again."""
        saving.save_certificate(self, Path(path))

    def plot(self, ax: "Axes | None" = None, *, kind: figures.Kind = None) -> "Axes":
        """Draw the "graph" around a few sets, or the "radii" of many, on `ax` or on new axes."""
        return figures.plot_certificate(self, ax, kind)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.headline}>"

    def _repr_html_(self) -> str:
        return certificate_view(self)


class CertifiedGroups(GroupsRecord, Certificate):
    """A certificate whose sets are the groups that provably stay together, tightest first."""

    @property
    def headline(self) -> str:
        """The finding, in one line."""
        return groups.headline(self)

    def to_frame(self) -> "pd.DataFrame":
        """One row per group: its number, from 1, and the fields of `Result`."""
        frame = super().to_frame()
        frame.insert(0, "group", range(1, len(frame) + 1))
        return frame

    def save(self, path: str | PathLike[str]) -> None:
        """Write a .json, .csv or .html file, or the whole graph as .gexf or .graphml."""
        saving.save_groups(self, Path(path))

    def annotate(self, graph: T, *, prefix: str = "") -> T:
        """Set group, group_size, tightness and radius on the members in your NetworkX or igraph graph.

        `prefix` goes before each attribute's name. Attributes of your own are never overwritten.
        """
        annotate(exports.of_groups(self), graph, prefix)
        return graph

    def plot(self, ax: "Axes | None" = None, *, kind: figures.Kind = None) -> "Axes":
        """Draw the "graph" around the tightest groups, on `ax` or on new axes."""
        return figures.plot_groups(self, ax, kind)

    def _repr_html_(self) -> str:
        return groups_view(self)


class CertifiedCommunities(CommunitiesRecord):
    """One `Membership` per node, and the certificate of the sets behind them, and `community_table`."""

    certificate: Certificate

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(saving.member_rows(self), columns=Membership.__slots__)
        types = {"radius": "Int64", "together_count": "Int64", "p_lower": float}
        return _described(frame.astype(types), self.certificate)

    def to_json(self) -> str:
        return saving.communities_json(self)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the members as .csv or .json, a page as .html, or the whole graph as .gexf or .graphml."""
        saving.save_communities(self, Path(path))

    def annotate(self, graph: T, *, prefix: str = "") -> T:
        """Set community, verdict, radius and more on the nodes of your NetworkX or igraph graph; return it.

        `prefix` goes before each attribute's name. Attributes of your own are never overwritten.
        """
        annotate(exports.of_communities(self), graph, prefix)
        return graph

    def plot(self, ax: "Axes | None" = None, *, kind: figures.Kind = None) -> "Axes":
        """Draw the "graph", coloured by community, or the nodes' "radii", on `ax` or on new axes."""
        return figures.plot_communities(self, ax, kind)

    def __repr__(self) -> str:
        return f"<CertifiedCommunities: {membership.headline(self)}>"

    def _repr_html_(self) -> str:
        return communities_view(self)


class AttackReport(AttackRecord):
    """One `Attack` per victim set, and the certificate of the input."""

    certificate: Certificate

    def to_json(self) -> str:
        return saving.attacks_json(self)

    def save(self, path: str | PathLike[str]) -> None:
        """Write a .json or .html file."""
        saving.save_attacks(self, Path(path))

    def plot(self, ax: "Axes | None" = None, *, index: int | None = None) -> "Axes":
        """Draw the flips of ``attacks[index]``, or of the first that succeeded, on `ax` or on new axes."""
        return figures.plot_attack(self, ax, index)

    def __repr__(self) -> str:
        return f"<AttackReport: {attacks.headline(self)}>"

    def _repr_html_(self) -> str:
        return attacks.attack_view(self)


class Evaluation(EvaluationRecord):
    """The curves, and everything that they depend on. The settings are those that no sweep has varied."""

    def to_frame(self) -> "pd.DataFrame":
        """The table of curves.csv: one row per curve and perturbation size."""
        import pandas as pd

        return pd.DataFrame(evaluation_folder.curve_rows(self), columns=evaluation_folder.CURVE_COLUMNS)

    def save(self, folder: str | PathLike[str]) -> None:
        """Write curves.csv, report.html, the figures, the attackers and the victim sets."""
        evaluation_folder.save_evaluation(self, Path(folder))

    def plot(self, ax: "Axes | None" = None, *, figure: str | None = None) -> "Axes":
        """Draw both attacks' curves, or a sweep's `figure` such as "beta-splitting", on `ax` or new axes."""
        return figures.plot_evaluation(self, ax, figure)

    def __repr__(self) -> str:
        return f"<Evaluation: {summary.headline(self)}>"

    def _repr_html_(self) -> str:
        return evaluation_view(self)


class Verification(VerificationRecord):
    """A passed check. As text, it says what was checked and what was taken on trust."""

    certificate: Certificate

    def __str__(self) -> str:
        return statement(self)


def _described(frame: "pd.DataFrame", certificate: Certificate) -> "pd.DataFrame":
    frame.attrs |= {"caution": certificate.caution, "guarantee": certificate.guarantee}
    return frame


def cautioned(result: T) -> T:
    """Warn of verdicts that contradict the plain detector (soundness rule 10)."""
    run: Any = getattr(result, "certificate", result)
    if text := caution(run):
        warn(text)
    return result


def published(kind: type[T], record: Any) -> T:
    """A record as the public class that extends it."""
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    if "certificate" in values and not isinstance(values["certificate"], Certificate):
        values["certificate"] = published(Certificate, values["certificate"])
    return kind(**values)


@with_keywords_checked
def load(path: str | PathLike[str]) -> Certificate:
    """Open a certificate that was saved as JSON. This checks its shape; `verify` checks its claims."""
    record = certificates.read_certificate(Path(path))
    return published(CertifiedGroups if record.found_groups else Certificate, record)
