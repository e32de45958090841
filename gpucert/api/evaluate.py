"""`gpucert.evaluate`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Literal, SupportsIndex, Unpack, cast

from gpucert.api.design import PAPER_ATTACKERS, Design, SweepChoice
from gpucert.api.graphs import Weight, warn_of_dropped_weights, weight_column
from gpucert.api.keywords import Keywords
from gpucert.api.planning import method_for
from gpucert.api.results import Evaluation, cautioned, published
from gpucert.api.settings import Settings
from gpucert.api.signatures import with_settings
from gpucert.api.subjects import read_subject
from gpucert.api.threats import threats_named
from gpucert.core.advice import setting
from gpucert.core.arguments import GraphLike, Partition
from gpucert.core.graph import Graph
from gpucert.core.results.traits import traits_of
from gpucert.errors import InputError
from gpucert.read.options import ReadOptions, Wanted
from gpucert.studies.evaluation.experiment import run_evaluation
from gpucert.studies.evaluation.sweeps import requested_sweeps


@with_settings(Keywords)
def evaluate(
    graph: GraphLike | None = None,
    communities: Partition | None = None,
    *,
    communities_layout: Literal["labels", "lines"] | str | None = None,
    communities_columns: Wanted = None,
    communities_attribute: str | None = None,
    dataset: Literal["email", "dblp", "amazon"] | str | None = None,
    sweep: SweepChoice = None,
    set_size: SupportsIndex = Design.set_size,
    merging_sets: SupportsIndex = Design.merging_sets,
    victim_seed: SupportsIndex = Design.victim_seed,
    weight: Weight = None,
    **settings: Unpack[Keywords],
) -> Evaluation:
    """Measure certified accuracy against splitting and merging attacks, as the paper does.

    Victim sets are drawn from the true communities. Certified accuracy at a size is the share of them that
    have the right verdict, with at least that radius. The threat is 100 random attackers, unless you give
    another.

    Parameters
    ----------
    graph : graph, table or path, optional
        Anything that `read_graph` takes or returns. Leave it out with `dataset`.
    communities : mapping, iterable of sets, table or path, optional
        The true communities: a mapping from node to label, one collection of nodes for each, or a file.
    communities_layout : {"labels", "lines"}, optional
        Whether that file has a node and its label a line, or one community a line. By default it is guessed.
    communities_columns : str or sequence, optional
        The columns of nodes and of labels, if `communities` is a table: their headings, or positions from 1.
    communities_attribute : str, optional
        Instead of `communities`: the node attribute that holds the labels.
    dataset : {"email", "dblp", "amazon"}, optional
        Instead of `graph` and `communities`: one of the paper's graphs, which is downloaded from SNAP once.
    sweep : str, iterable of str or mapping, optional
        The settings to vary, one at a time: "set-size", "beta", "samples", "alpha" or "all". A mapping also
        chooses the values, as in ``{"beta": [0.7, 0.8]}``.
    set_size : int, default 2
        The number of nodes in a victim set.
    merging_sets : int, default 1000
        The number of victim sets for the merging attack.
    victim_seed : int, default 0
        The seed that picks the victim sets.
    weight : str, int or bool, optional
        The column or edge attribute that holds the weights. True means "weight", and "count" counts repeated
        edges. By default weights are dropped, with a warning that False turns off.
    attackers : iterable, table or path, optional
        A threat: the attacker can add or remove any edge between two of these nodes. A file has one node a
        line. Give at most one threat.
    target_radius : {1, 2, 3}, optional
        Under holdout, the radius to prove, 1 by default.
    correction : {"paper", "outcome", "family"}, optional
        Under smoothing, what `alpha` covers, as in `certify`. Here the default is "paper".
    **settings
        The threat, the method, the detector and where to run, as in `certify`.

    Returns
    -------
    Evaluation
        Its `curves` hold the certified accuracy against each attack, for each choice of the settings.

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
    The share of pairs from different halves of the karate club that provably stay apart under 3 changes:

    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph()
    >>> evaluation = gpucert.evaluate(
    ...     club, communities_attribute="club", random_attackers=6, weight=False, seed=1
    ... )
    >>> round(evaluation.curve("merging").accuracy(3), 1)
    0.9
    """
    design = Design(
        communities=communities,
        communities_layout=communities_layout,
        communities_columns=communities_columns,
        communities_attribute=communities_attribute,
        dataset=dataset,
        sweep=sweep,
        set_size=cast(int, set_size),
        merging_sets=cast(int, merging_sets),
        victim_seed=cast(int, victim_seed),
    )
    evaluation = evaluate_source(
        graph, design, Settings.of(settings), ReadOptions(weight=weight_column(weight))
    )
    warn_of_dropped_weights(evaluation.graph["notes"], weight)
    return cautioned(evaluation)


def evaluate_source(source: Any, design: Design, settings: Settings, reading: ReadOptions) -> Evaluation:
    asked = requested_sweeps(design.sweep)  # a misspelt one is refused before any download
    if settings.target_radius is not None and traits_of(settings.method_name).is_sampled:
        raise InputError(
            f"evaluate measures every radius, so it cannot stop at a {setting('target_radius')}."
        )
    name, graph, truth = read_subject(source, design, reading)
    method = method_for(graph, _as_in_the_paper(settings, graph), encoding=reading.encoding)
    choices = {key: getattr(design, key) for key in ("set_size", "merging_sets", "victim_seed")}
    return published(Evaluation, run_evaluation(method, name, truth, asked, **choices))


def _as_in_the_paper(settings: Settings, graph: Graph) -> Settings:
    if traits_of(settings.method_name).is_sampled:
        settings = replace(settings, correction=settings.correction or "paper")
    if threats_named(settings):
        return settings
    if graph.node_count < PAPER_ATTACKERS:
        raise InputError(
            f"the default threat is {PAPER_ATTACKERS} random attackers, and the graph has only "
            f"{graph.node_count} nodes. Pass a smaller {setting('random_attackers')}, or another threat."
        )
    return replace(settings, random_attackers=PAPER_ATTACKERS)
