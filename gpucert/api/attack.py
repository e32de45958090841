"""`gpucert.attack`."""

from __future__ import annotations

from typing import SupportsIndex, Unpack

from gpucert.api.graphs import Weight, graph_from
from gpucert.api.keywords import AttackKeywords
from gpucert.api.results import AttackReport, Certificate, cautioned, published
from gpucert.api.settings import ATTACK_TRIES, NOT_FOR_ATTACK, Settings
from gpucert.api.signatures import with_settings
from gpucert.api.victims import question_of
from gpucert.core.arguments import GraphLike, Sets
from gpucert.read.options import VictimColumns, Wanted
from gpucert.studies.attack import attack_sets


@with_settings(AttackKeywords, hidden=NOT_FOR_ATTACK)  # released callers may pass None for those
def attack(
    graph: GraphLike,
    victims: Sets | Certificate,
    *,
    budget: SupportsIndex | None = None,
    tries: SupportsIndex = ATTACK_TRIES,
    victims_columns: Wanted = None,
    victims_by: Wanted = None,
    weight: Weight = None,
    **settings: Unpack[AttackKeywords],
) -> AttackReport:
    """Search for edge changes that alter the detector's own verdict on each victim set.

    The search stays within the threat. It tries to split a set that is together, and to merge one that is
    apart, and then certifies the attacked graph afresh. A failed search proves nothing. Under
    ``method="margin"`` it attacks the certified verdict itself.

    Parameters
    ----------
    graph : graph, table or path
        A NetworkX or igraph graph, a matrix, a data frame, pairs of nodes, a file, or anything else that
        `read_graph` takes or returns.
    victims : iterable of sets, table, path or CertifiedGroups
        The sets to ask about, each of two or more nodes. A file has one set a line. The result of `groups`
        brings its own threat and method, unless you give others.
    budget : int, optional
        The most edges, or accounts, to change for each set. The default is the set's certified radius, and at
        least 1. Under ``method="margin"`` it is one more than the radius.
    tries : int, default 24
        The number of candidates to test for each change. Each costs one run of the detector.
    victims_columns : str or sequence, optional
        The columns that hold the members, if `victims` is a table: their headings, or positions from 1.
    victims_by : str or int, optional
        The column that says which set a row belongs to, if `victims` is such a table.
    weight : str, int or bool, optional
        The column or edge attribute that holds the weights. True means "weight", and "count" counts repeated
        edges. By default weights are dropped, with a warning that False turns off.
    jobs : int, optional
        The number of threads. By default, all usable cores work.
    **settings
        The threat, the method, the detector and where to run. Give exactly one threat: `attackers`,
        `random_attackers`, `attacker_pairs`, `anywhere` or `accounts`.

    Returns
    -------
    AttackReport
        Its `attacks` hold each set's changes, and its results before and after them.

    Raises
    ------
    InputError
        If the input or a setting is wrong.

    Warns
    -----
    GpucertWarning
        If a certified verdict contradicts the one that the detector itself gives.

    Examples
    --------
    Member 32 of the karate club is certified to stay with member 33, whichever 6 of its own edges it changes.
    The search finds that 7 changes are enough:

    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> found = gpucert.attack(club, [(32, 33)], attackers=[32], method="margin").attacks[0]
    >>> found.before.radius, len(found.flips), found.after.verdict
    (6, 7, 'apart')
    """
    chosen = Settings.of(settings)
    table = VictimColumns(victims_columns=victims_columns, victims_by=victims_by)
    method, sets, _ = question_of(graph_from(graph, weight), victims, chosen, table)
    return cautioned(published(AttackReport, attack_sets(method, sets, budget, tries)))
