"""`gpucert.evaluate`."""

from dataclasses import replace
from typing import Any

from gpucert.api.design import PAPER_ATTACKERS, Design, SweepChoice
from gpucert.api.graphs import Weight, warn_of_dropped_weights, weight_column
from gpucert.api.planning import method_for
from gpucert.api.results import Evaluation, cautioned, published
from gpucert.api.settings import SMOOTHING_DEFAULTS, Settings
from gpucert.api.subjects import read_subject
from gpucert.api.threats import threats_named
from gpucert.core.graph import Graph
from gpucert.core.options import keywords_of
from gpucert.core.results.traits import traits_of
from gpucert.errors import InputError
from gpucert.read.options import ReadOptions, Wanted
from gpucert.studies.evaluation.experiment import run_evaluation
from gpucert.studies.evaluation.sweeps import requested_sweeps


@keywords_of(Settings, **SMOOTHING_DEFAULTS | {"correction": "paper"})
def evaluate(
    graph: Any = None,
    communities: Any = None,
    *,
    communities_layout: str | None = None,
    communities_columns: Wanted = None,
    communities_attribute: str | None = None,
    dataset: str | None = None,
    sweep: SweepChoice = None,
    set_size: int = Design.set_size,
    merging_sets: int = Design.merging_sets,
    victim_seed: int = Design.victim_seed,
    weight: Weight = None,
    **settings: Any,
) -> Evaluation:
    """Measure certified accuracy against splitting and merging attacks, as Jia et al. do.

    Parameters
    ----------
    graph
        Anything that `certify` takes. Leave it out with `dataset`.
    communities
        The ground truth: a file, a mapping from node to label, or one collection of nodes per community.
        Leave it out with `communities_attribute` or `dataset`.
    dataset
        "email", "dblp" or "amazon": one of the paper's graphs, downloaded from SNAP once.
    sweep
        "set-size", "beta", "samples", "alpha" or "all", several of them, or a mapping such as
        ``{"beta": [0.7, 0.8]}``.
    weight, **settings
        Those of `certify`. The threat is 100 random attackers unless another is given, and the
        `correction` is "paper".

    Examples
    --------
    >>> import networkx as nx
    >>> club = nx.karate_club_graph()
    >>> evaluation = evaluate(club, communities_attribute="club", random_attackers=6, seed=1)
    >>> evaluation.curve("merging").accuracy(3) > 0.5
    True
    """
    design = Design(
        communities=communities,
        communities_layout=communities_layout,
        communities_columns=communities_columns,
        communities_attribute=communities_attribute,
        dataset=dataset,
        sweep=sweep,
        set_size=set_size,
        merging_sets=merging_sets,
        victim_seed=victim_seed,
    )
    evaluation = evaluate_source(
        graph, design, Settings(**settings), ReadOptions(weight=weight_column(weight))
    )
    warn_of_dropped_weights(evaluation.graph["notes"], weight)
    return cautioned(evaluation)


def evaluate_source(source: Any, design: Design, settings: Settings, reading: ReadOptions) -> Evaluation:
    asked = requested_sweeps(design.sweep)  # a misspelt one is refused before any download
    if settings.target_radius is not None and traits_of(settings.method_name).is_sampled:
        raise InputError("evaluate measures every radius, so it cannot stop at a --target-radius.")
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
            f"{graph.node_count} nodes. Pass a smaller --random-attackers K, or another threat."
        )
    return replace(settings, random_attackers=PAPER_ATTACKERS)
