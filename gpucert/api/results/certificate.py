"""A certificate, and the error that carries one."""

from collections.abc import Sequence
from dataclasses import astuple
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex

from gpucert.api.requirement import Requirement
from gpucert.core.arguments import FilePath
from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.core.results.shape import fields_in_use
from gpucert.errors import GpucertError, warn
from gpucert.report import figures, saving
from gpucert.report.answer import headline
from gpucert.report.caution import caution
from gpucert.report.certificate_page import certificate_view
from gpucert.report.guarantee import guarantee
from gpucert.report.shortfall import misses, of_fragile, shortfall

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Certificate(CertificateRecord):
    """What `certify` proved about each victim set, and every setting that the proof depends on.

    Attributes
    ----------
    results : tuple of Result
        One for each set, in the order given.
    method : {"smoothing", "holdout", "vote", "margin"}
        How the radii were proved.
    unit : {"edges", "accounts"}
        What a radius counts.
    graph : dict
        The numbers of "nodes" and "edges", the graph's "sha256" hash, and "notes" on how it was read.
    threat : dict
        Its "kind", the number of attackable "pairs", and any "attackers" or "attacker_pairs".
    noise : dict or None
        Under smoothing, "p_add" and "p_del", and "beta" if those two are equal.
    detector : dict
        Its "name", "resolution", "seed" and "implementation".
    backend : str
        Where the detector ran.
    versions : dict
        The versions of gpucert and of the libraries that it used.
    seed : int or None
        Under smoothing, the seed of the noise.
    samples : int or None
        The number of noisy graphs, views or votes. Margin has none.
    alpha : float or None
        Under smoothing, the probability of error.
    correction : {"outcome", "paper", "family"} or None
        Under smoothing, what `alpha` covers.
    target_radius : int or None
        The radius that the run set out to prove, if it had one.
    graph_file : str or None
        The name of the graph's file, without its folder.
    date : str or None
        The day of the run, as in "2020-04-20".
    looks : tuple of int or None
        Under smoothing with a `target_radius`, the numbers of samples at which the run could have stopped.
    found_groups : bool
        Whether the sets are the groups that `groups` found.
    given_partition : bool
        Whether the sets come from a partition that you gave to `communities`.
    absent : tuple of str
        The members of sets that were no longer in the graph. They count as nodes without edges.
    small_graph, neighbourhood : dict or None
        The "nodes" and "edges" that drawings show: all of a small graph, or the part around a few sets.
    format : int
        The version of the JSON format that it is saved in.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> certificate = gpucert.certify(club, [(32, 33), (0, 33)], anywhere=True, method="holdout")
    >>> certificate
    <Certificate: 2 sets: 1 together, 1 apart>
    >>> certificate.to_frame()[["nodes", "verdict", "radius"]]
          nodes   verdict  radius
    0  (32, 33)  together       1
    1   (0, 33)     apart       1
    >>> certificate.check(min_radius=1)
    >>> certificate.save("run.html")
    """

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

    def check(
        self,
        *,
        require: Literal["together", "apart"] | str | None = None,
        min_radius: SupportsIndex | None = None,
    ) -> None:
        """Raise an error unless every set has a certain verdict and radius.

        Parameters
        ----------
        require : {"together", "apart"}, optional
            The verdict that every set must have.
        min_radius : int, optional
            The radius that every set must reach.

        Raises
        ------
        RequirementError
            If a set misses either.
        """
        wanted = astuple(Requirement.of(require, min_radius))
        if missed := {at: row for at, row in enumerate(self.results) if misses(self, row, *wanted)}:
            raise RequirementError(shortfall(self, missed, *wanted), self, list(missed.values()))
        if wanted != (None, None) and (doubt := of_fragile(self)):
            warn(doubt)

    def to_frame(self) -> "pd.DataFrame":
        """Make a table of the results.

        Returns
        -------
        pandas.DataFrame
            One row for each victim set, with the fields of `Result` as columns.
        """
        import pandas as pd

        frame = pd.DataFrame(
            {name: [getattr(row, name) for row in self.results] for name in fields_in_use(self)}
        )
        return described(frame.astype(dict.fromkeys(["radius", "max_added", "max_deleted"], "Int64")), self)

    def to_json(self) -> str:
        """Give the text that `save` writes to a .json file.

        Returns
        -------
        str
            A JSON object.
        """
        return saving.certificate_json(self)

    def save(self, path: FilePath) -> None:
        """Write the result to a file, which is replaced if it exists.

        Parameters
        ----------
        path : path
            Its ending chooses the format: .json, .csv, or .html for a page to read. Only JSON can be
            loaded and verified.
        """
        saving.save_certificate(self, Path(path))

    def plot(self, ax: "Axes | None" = None, *, kind: figures.Kind = None) -> "Axes":
        """Draw the graph around the sets, or how many sets reach each radius.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, a new figure is made.
        kind : {"graph", "radii"}, optional
            Which of the two to draw. The default is the graph for up to six sets.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return figures.plot_certificate(self, ax, kind)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.headline}>"

    def _repr_html_(self) -> str:
        return certificate_view(self)


class RequirementError(GpucertError):
    """A run finished, but a set lacks the verdict or the radius that was required.

    The command line exits with 3.

    Attributes
    ----------
    certificate : Certificate
        The whole result of the run.
    missed : tuple of Result
        The results of the sets that miss the requirement.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> try:
    ...     gpucert.certify(club, [(32, 33), (0, 33)], anywhere=True, method="holdout", require="together")
    ... except gpucert.RequirementError as error:
    ...     print([result.nodes for result in error.missed])
    [(0, 33)]
    """

    _exit_code, _label = 3, "missed"

    def __init__(self, message: str, certificate: Certificate, missed: Sequence[Result]) -> None:
        super().__init__(message)
        self.certificate: Certificate = certificate
        self.missed: tuple[Result, ...] = tuple(missed)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.certificate, self.missed)


def described(frame: "pd.DataFrame", certificate: Certificate) -> "pd.DataFrame":
    frame.attrs |= {"caution": certificate.caution, "guarantee": certificate.guarantee}
    return frame
