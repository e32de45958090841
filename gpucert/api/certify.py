"""`gpucert.certify`."""

from typing import Any

from gpucert.api.graphs import Weight, graph_from
from gpucert.api.requirement import Requirement
from gpucert.api.results import Certificate, cautioned, published
from gpucert.api.settings import SMOOTHING_DEFAULTS, Settings
from gpucert.api.victims import question_of
from gpucert.core.options import keywords_of
from gpucert.read.options import VictimColumns, Wanted


@keywords_of(Settings, **SMOOTHING_DEFAULTS)
def certify(
    graph: Any,
    victims: Any,
    *,
    victims_columns: Wanted = None,
    victims_by: Wanted = None,
    weight: Weight = None,
    require: str | None = None,
    min_radius: int | None = None,
    **settings: Any,
) -> Certificate:
    """Prove how many edge changes each victim set's verdict survives.

    The certified detector gives a set its verdict on every graph that differs from this one in at most
    `radius` attackable pairs, or accounts. Under smoothing that holds with probability 1 - `alpha`, and
    under the other methods for certain.

    Parameters
    ----------
    graph
        A file, a NetworkX or igraph graph, a matrix, a frame or a list of edges; see `read_graph`.
    victims
        Sets of two or more nodes, a file with one set a line, or groups that `groups` found earlier.
    victims_columns, victims_by
        In a table of victims: the columns that hold members, and one that says which set a row is in.
    weight
        The column or attribute that holds the edges' weights; "count" counts repeated edges.
    require, min_radius
        Raise `RequirementError`, which holds the certificate, unless every set has this verdict and radius.
    **settings
        The flags of ``gpucert certify``. Exactly one threat is required: `attackers`,
        `random_attackers`, `attacker_pairs`, `anywhere` or `accounts`.

    Examples
    --------
    >>> import networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> certificate = certify(club, [(0, 1), (0, 33)], attackers=[9, 11, 12, 14, 15], seed=1)
    >>> [result.verdict for result in certificate.results]
    ['together', 'apart']
    """
    chosen = Settings(**settings)
    wanted = Requirement(require=require, min_radius=min_radius)
    table = VictimColumns(victims_columns=victims_columns, victims_by=victims_by)
    question = question_of(graph_from(graph, weight), victims, chosen, table, require=wanted.require)
    certificate = cautioned(published(Certificate, question.certify()))
    certificate.check(require=require, min_radius=min_radius)
    return certificate
