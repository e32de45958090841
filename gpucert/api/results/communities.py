"""The result of `gpucert.communities`."""

from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from gpucert.api.annotation import annotate
from gpucert.api.results.certificate import Certificate, described
from gpucert.core.arguments import FilePath
from gpucert.core.results.communities import CommunitiesRecord, Membership
from gpucert.report import exports, figures, membership, saving
from gpucert.report.communities_page import communities_view

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

T = TypeVar("T")


class CertifiedCommunities(CommunitiesRecord):
    """What `communities` proved about each node and each community.

    Attributes
    ----------
    members : tuple of Membership
        One for each node.
    community_table : tuple of Community
        One for each community, largest first.
    modularity : float
        The modularity of the partition.
    source : {"given", "consensus", "trusted"}
        Where the partition came from: from you, from the method's own clusterings or, under margin, from the
        graph without the attackers.
    certificate : Certificate
        The certificate of the sets behind `members`. Save this one to `verify` the result later.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> found = gpucert.communities(nx.barbell_graph(6, 1), anywhere=True, method="holdout")
    >>> found.to_frame().loc[4:6, ["node", "status", "radius"]]
       node   status  radius
    4     4     firm       1
    5     5     firm       1
    6     6  fragile       0
    """

    certificate: Certificate

    def to_frame(self) -> "pd.DataFrame":
        """Make a table of the nodes.

        Returns
        -------
        pandas.DataFrame
            One row for each node, with the fields of `Membership` as columns.
        """
        import pandas as pd

        frame = pd.DataFrame(saving.member_rows(self), columns=Membership.__slots__)
        types = {"radius": "Int64", "together_count": "Int64", "p_lower": float}
        return described(frame.astype(types), self.certificate)

    def to_json(self) -> str:
        """Give the text that `save` writes to a .json file.

        Returns
        -------
        str
            A JSON object.
        """
        return saving.communities_json(self)

    def save(self, path: FilePath) -> None:
        """Write the result to a file, which is replaced if it exists.

        Parameters
        ----------
        path : path
            Its ending chooses the format: .json, .csv, .html for a page to read, or .gexf or .graphml for
            the whole graph with its communities.
        """
        saving.save_communities(self, Path(path))

    def annotate(self, graph: T, *, prefix: str = "") -> T:
        """Give each node in your graph its community, verdict, radius and status as attributes.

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
        annotate(exports.of_communities(self), graph, prefix)
        return graph

    def plot(self, ax: "Axes | None" = None, *, kind: figures.Kind = None) -> "Axes":
        """Draw the graph coloured by community, or how many nodes reach each radius.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, a new figure is made.
        kind : {"graph", "radii"}, optional
            Which of the two to draw. The default is the graph.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return figures.plot_communities(self, ax, kind)

    def __repr__(self) -> str:
        return f"<CertifiedCommunities: {membership.headline(self)}>"

    def _repr_html_(self) -> str:
        return communities_view(self)
