"""The fields of `Settings` as keywords, for type checkers and editors.

Do not edit: `python -m tests.api.write_keywords` writes this file.
"""

from __future__ import annotations

from typing import Any, Literal, SupportsFloat, SupportsIndex, TypedDict

from gpucert.core.arguments import DetectorLike, FilePath, Nodes, Sets
from gpucert.read.options import Wanted


class _Shared(TypedDict, total=False):
    accounts: bool
    """A threat: the attacker can hijack, create or delete any nodes outside the set, each with any number of
    edges. The radius then counts nodes instead of edges."""
    target_radius: SupportsIndex | None
    """The radius to prove. Under holdout it is 1 (the default), 2 or 3. Smoothing stops as soon as every set
    has reached it, or cannot."""
    detector: DetectorLike
    """The community-detection algorithm: "louvain", "warm-louvain", "leiden", "igraph-leiden", or your own.
    Yours can be a function, its name as "module:function", or an estimator with `fit_predict`. It takes a
    graph, and returns one label for each node, or a collection of sets of node indices."""
    detector_graph: Literal["scipy", "networkx", "igraph"] | str | None
    """The kind of graph that a function of your own is given. The default is a SciPy sparse matrix."""
    resolution: SupportsFloat
    """The detector's resolution. A higher one gives smaller communities."""
    detector_seed: SupportsIndex
    """The seed of the detector's own random choices. Another seed certifies another function."""
    backend: Literal["auto", "cpu", "cugraph", "cuda"] | str
    """Where the detector runs. "cuda" runs it on an NVIDIA GPU, with the same results as "cpu". "cugraph"
    runs cuGraph's own algorithm, whose results can differ. "auto" stays on the CPU unless there is a GPU and
    the run is long, and then times them."""
    jobs: SupportsIndex | None
    """The number of threads, or of local Dask workers. By default, all usable cores work."""
    batch_size: SupportsIndex | None
    """The most graphs to cluster in one step. It never changes a result."""


class GroupsKeywords(_Shared, total=False):
    checkpoint: FilePath | None
    """A file in which progress is saved. A run that finds it there resumes from it."""
    scheduler: Any
    """Spread the work over Dask: a client, a scheduler's address, "local" or "local-cuda"."""


class AttackKeywords(_Shared, total=False):
    attackers: Nodes | None
    """A threat: the attacker can add or remove any edge between two of these nodes. A file has one node a
    line. Give exactly one threat: `attackers`, `random_attackers`, `attacker_pairs`, `anywhere` or
    `accounts`."""
    attackers_column: Wanted
    """The column that holds the `attackers`, if they are a table: its heading, or its position from 1."""
    reach: Literal["among", "all"] | str | None
    """Which edges the attackers can change: those "among" them, or "all" that touch one. The default is
    "among", but "all" under ``method="margin"``."""
    random_attackers: SupportsIndex | None
    """A threat: pick this many `attackers` at random, as the paper's experiments do."""
    attacker_seed: SupportsIndex
    """The seed that picks the `random_attackers`."""
    attacker_pairs: Sets | None
    """A threat: the attacker can add or remove an edge between exactly these pairs of nodes."""
    attacker_pairs_columns: Wanted
    """The two columns that hold the `attacker_pairs`, if they are a table."""
    anywhere: bool
    """A threat: the attacker can add or remove any edge. It goes best with ``method="holdout"``."""
    method: Literal["smoothing", "holdout", "vote", "margin"] | str | None
    """How to prove the radius. "smoothing" is the paper's method: it clusters many noisy copies of the graph,
    and is wrong with probability at most `alpha`. The others have no chance of error. "holdout" suits an
    unknown attacker, "vote" can prove larger radii on dense graphs, and "margin" is for `attackers` who
    rewire their own edges. The default is "smoothing", but "vote" with `accounts`. A method refuses the
    settings that it cannot use."""
    parts: SupportsIndex | None
    """Under vote, the odd number of parts that the graph is split into, 5 by default. The radius is at most
    ``(parts - 1) / 2``."""
    beta: SupportsFloat | None
    """Under smoothing, the probability that the noise leaves an attackable pair of nodes as it is, between
    0.5 and 1. A lower value allows larger radii, but makes fewer verdicts clear. The default is 0.7. With
    `anywhere` or ``reach="all"``, the defaults of `p_add` and `p_del` apply instead."""
    p_add: SupportsFloat | None
    """Instead of `beta`: the probability that the noise adds an absent edge, 0 by default."""
    p_del: SupportsFloat | None
    """Instead of `beta`: the probability that the noise deletes an edge. The default is 0.6, but 0.9 with
    ``reach="all"``."""
    attackable_weight: SupportsFloat | None
    """With `weight`, under noise that adds edges: the one weight that every attackable edge is given. The
    default is the median weight of the other edges."""
    samples: SupportsIndex | None
    """Under smoothing, the number of noisy graphs to cluster, 10,000 by default. More allow larger radii."""
    alpha: SupportsFloat | None
    """Under smoothing, the probability that a result is wrong, 0.001 by default."""
    correction: Literal["outcome", "paper", "family"] | str | None
    """Under smoothing, what `alpha` covers. With "outcome", the default, it covers each set's result taken
    alone, and with "family" all results at once. "paper" is the paper's accounting, whose error can reach
    twice `alpha`."""
    seed: SupportsIndex | None
    """Under smoothing, the seed of the noise. By default a fresh one is drawn, and recorded in the result."""


class Keywords(GroupsKeywords, AttackKeywords):
    """Every setting."""
