"""The result of `gpucert.evaluate`."""

from pathlib import Path
from typing import TYPE_CHECKING

from gpucert.core.arguments import FilePath
from gpucert.core.results.evaluation import EvaluationRecord
from gpucert.report import figures
from gpucert.report.evaluation import folder as evaluation_folder
from gpucert.report.evaluation import summary
from gpucert.report.evaluation.page import evaluation_view

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Evaluation(EvaluationRecord):
    """The curves of certified accuracy that `evaluate` measured, and every setting that they depend on.

    The settings here are the run's own. A sweep's curve has its values in its `point`.

    Attributes
    ----------
    curves : tuple of Curve
        One for each attack and each choice of the settings.
    sweeps : dict
        The values of each setting that was varied.
    name : str
        The name of the data set or of the graph's file, if it has one.
    communities : int
        The number of true communities.
    set_size : int
        The number of nodes in a victim set.
    victim_seed : int
        The seed that picked the victim sets.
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

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> graph, truth = nx.barbell_graph(6, 0), [range(6), range(6, 12)]
    >>> evaluation = gpucert.evaluate(graph, truth, attackers=[0, 1, 6, 7], samples=1000, seed=1)
    >>> [curve.attack for curve in evaluation.curves]
    ['splitting', 'merging']
    >>> evaluation.curve("splitting").accuracy(3)
    1.0
    """

    def to_frame(self) -> "pd.DataFrame":
        """Make a table of the curves, as in curves.csv.

        Returns
        -------
        pandas.DataFrame
            One row for each curve and each size of attack.
        """
        import pandas as pd

        return pd.DataFrame(evaluation_folder.curve_rows(self), columns=evaluation_folder.CURVE_COLUMNS)

    def save(self, folder: FilePath) -> None:
        """Write curves.csv, report.html, the figures, the attackers and the victim sets.

        Parameters
        ----------
        folder : path
            The folder for them, which is made if it does not exist.
        """
        evaluation_folder.save_evaluation(self, Path(folder))

    def plot(self, ax: "Axes | None" = None, *, figure: str | None = None) -> "Axes":
        """Draw certified accuracy against the size of the attack.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, a new figure is made.
        figure : str, optional
            A sweep's figure, such as "beta-splitting". The default shows both attacks at the run's settings.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return figures.plot_evaluation(self, ax, figure)

    def __repr__(self) -> str:
        return f"<Evaluation: {summary.headline(self)}>"

    def _repr_html_(self) -> str:
        return evaluation_view(self)
