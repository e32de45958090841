"""`gpucert.certify`."""

from __future__ import annotations

from typing import Literal, SupportsIndex, Unpack

from gpucert.api.graphs import Weight, graph_from
from gpucert.api.keywords import Keywords
from gpucert.api.requirement import Requirement
from gpucert.api.results import Certificate, cautioned, published
from gpucert.api.settings import Settings
from gpucert.api.signatures import with_settings
from gpucert.api.victims import question_of
from gpucert.core.arguments import GraphLike, Sets
from gpucert.read.options import VictimColumns, Wanted


@with_settings(Keywords)
def certify(
    graph: GraphLike,
    victims: Sets | Certificate,
    *,
    victims_columns: Wanted = None,
    victims_by: Wanted = None,
    weight: Weight = None,
    require: Literal["together", "apart"] | str | None = None,
    min_radius: SupportsIndex | None = None,
    **settings: Unpack[Keywords],
) -> Certificate:
    """Prove how many edge changes each victim set's verdict survives.

    A set's verdict is "together" if one community holds all of it, and otherwise "apart". The certified
    detector, which is your `detector` as wrapped by the `method`, gives that verdict on every graph that
    differs from this one by at most `radius` changes within the threat. Under smoothing that holds with
    probability 1 - `alpha`, and under the other methods for certain.

    Parameters
    ----------
    graph : graph, table or path
        A NetworkX or igraph graph, a matrix, a data frame, pairs of nodes, a file, or anything else that
        `read_graph` takes or returns.
    victims : iterable of sets, table, path or CertifiedGroups
        The sets to ask about, each of two or more nodes. A file has one set a line. The result of `groups`
        brings its own threat and method, unless you give others.
    victims_columns : str or sequence, optional
        The columns that hold the members, if `victims` is a table: their headings, or positions from 1.
    victims_by : str or int, optional
        The column that says which set a row belongs to, if `victims` is such a table.
    weight : str, int or bool, optional
        The column or edge attribute that holds the weights. True means "weight", and "count" counts repeated
        edges. By default weights are dropped, with a warning that False turns off.
    require : {"together", "apart"}, optional
        The verdict that every set must have.
    min_radius : int, optional
        The radius that every set must reach.
    **settings
        The threat, the method, the detector and where to run. Give exactly one threat: `attackers`,
        `random_attackers`, `attacker_pairs`, `anywhere` or `accounts`.

    Returns
    -------
    Certificate
        Its `results` hold each set's `verdict` and `radius`, in the order given.

    Raises
    ------
    InputError
        If the input or a setting is wrong.
    RequirementError
        If a set misses `require` or `min_radius`. The error holds the certificate.

    Warns
    -----
    GpucertWarning
        If a certified verdict contradicts the one that the detector itself gives.

    Examples
    --------
    In Zachary's karate club, six members can change the friendships among themselves. No 11 changes can part
    members 0 and 1, and no 14 can join 0 and 33:

    >>> import gpucert, networkx as nx
    >>> club, bots = nx.karate_club_graph().edges, [2, 8, 9, 13, 19, 30]
    >>> certificate = gpucert.certify(club, [(0, 1), (0, 33)], attackers=bots, seed=1)
    >>> [(result.verdict, result.radius) for result in certificate.results]
    [('together', 11), ('apart', 14)]

    If the attacker is unknown, use holdout:

    >>> gpucert.certify(club, [(32, 33)], anywhere=True, method="holdout").results[0].radius
    1
    """
    chosen = Settings.of(settings)
    wanted = Requirement.of(require, min_radius)
    table = VictimColumns(victims_columns=victims_columns, victims_by=victims_by)
    question = question_of(graph_from(graph, weight), victims, chosen, table, require=wanted.require)
    certificate = cautioned(published(Certificate, question.certify()))
    certificate.check(require=require, min_radius=min_radius)
    return certificate
