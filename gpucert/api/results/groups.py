"""The result of `gpucert.groups`."""

from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from gpucert.api.annotation import annotate
from gpucert.api.results.certificate import Certificate
from gpucert.core.arguments import FilePath
from gpucert.core.results.groups import GroupsRecord
from gpucert.report import exports, figures, groups, saving
from gpucert.report.groups_page import groups_view

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

T = TypeVar("T")


class CertifiedGroups(GroupsRecord, Certificate):
    """A `Certificate` whose sets are the groups that `groups` found.

    It has all the attributes of a `Certificate`. Pass it to `certify` as the victims, to check the same
    groups on a later graph.

    Attributes
    ----------
    results : tuple of Result
        One for each group, tightest first.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> found = gpucert.groups(nx.barbell_graph(6, 1))
    >>> found.to_frame()[["group", "size", "inner_edges", "outer_edges", "radius"]]
       group  size  inner_edges  outer_edges  radius
    0      1     6           15            1       1
    1      2     6           15            1       1
    >>> found.annotate(nx.barbell_graph(6, 1)).nodes[12]["group"]
    2
    """

    @property
    def headline(self) -> str:
        """The finding, in one line."""
        return groups.headline(self)

    def to_frame(self) -> "pd.DataFrame":
        """Make a table of the groups.

        Returns
        -------
        pandas.DataFrame
            One row for each group: its number, from 1, and the fields of `Result`.
        """
        frame = super().to_frame()
        frame.insert(0, "group", range(1, len(frame) + 1))
        return frame

    def save(self, path: FilePath) -> None:
        """Write the result to a file, which is replaced if it exists.

        Parameters
        ----------
        path : path
            Its ending chooses the format: .json, .csv, .html for a page to read, or .gexf or .graphml for
            the whole graph with its groups. Only JSON can be loaded and verified.
        """
        saving.save_groups(self, Path(path))

    def annotate(self, graph: T, *, prefix: str = "") -> T:
        """Give each member in your graph the attributes group, group_size, tightness and radius.

        Parameters
        ----------
        graph : networkx.Graph or igraph.Graph
            The graph that was certified. It is changed in place.
        prefix : str, default ""
            Text to put before each attribute's name. Attributes of your own are never overwritten.

        Returns
        -------
        networkx.Graph or igraph.Graph
            The same graph.
        """
        annotate(exports.of_groups(self), graph, prefix)
        return graph

    def plot(self, ax: "Axes | None" = None, *, kind: figures.Kind = None) -> "Axes":
        """Draw the graph around the tightest groups.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, a new figure is made.
        kind : {"graph"}, optional
            There is only this kind, since all groups have the same radius.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return figures.plot_groups(self, ax, kind)

    def _repr_html_(self) -> str:
        return groups_view(self)
