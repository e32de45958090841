"""The result of `gpucert.attack`."""

from pathlib import Path
from typing import TYPE_CHECKING

from gpucert.api.results.certificate import Certificate
from gpucert.core.arguments import FilePath
from gpucert.core.results.attack import AttackRecord
from gpucert.report import attacks, figures, saving

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class AttackReport(AttackRecord):
    """What `attack` found against each victim set.

    Attributes
    ----------
    attacks : tuple of Attack
        One for each set, in the order given.
    certificate : Certificate
        The certificate of the graph before any attack.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> report = gpucert.attack(club, [(32, 33)], attackers=[32], method="margin")
    >>> [attack.succeeded for attack in report.attacks]
    [True]
    >>> report.save("attacks.html")
    """

    certificate: Certificate

    def to_json(self) -> str:
        """Give the text that `save` writes to a .json file.

        Returns
        -------
        str
            A JSON object.
        """
        return saving.attacks_json(self)

    def save(self, path: FilePath) -> None:
        """Write the result to a file, which is replaced if it exists.

        Parameters
        ----------
        path : path
            Its ending chooses the format: .json, or .html for a page to read.
        """
        saving.save_attacks(self, Path(path))

    def plot(self, ax: "Axes | None" = None, *, index: int | None = None) -> "Axes":
        """Draw the edges that one attack adds and deletes.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, a new figure is made.
        index : int, optional
            Its position in `attacks`. The default is the first that succeeded.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return figures.plot_attack(self, ax, index)

    def __repr__(self) -> str:
        return f"<AttackReport: {attacks.headline(self)}>"

    def _repr_html_(self) -> str:
        return attacks.attack_view(self)
