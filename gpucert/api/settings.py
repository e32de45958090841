"""The settings of a run. Each field is a keyword of `gpucert.certify` and the flag of the same name.

After a change here, run `python -m tests.api.write_keywords`, which copies the fields for type checkers.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from math import inf
from pathlib import Path
from typing import Any, cast, get_args

from gpucert.core.advice import setting
from gpucert.core.arguments import DetectorLike, FilePath, Nodes, Sets
from gpucert.core.checks import MOST_SAMPLES, checked_alpha, goes_with, number_in, one_of, whole_number
from gpucert.core.detector import GRAPH_KINDS
from gpucert.core.options import option
from gpucert.core.results.certificate import MethodName
from gpucert.errors import InputError
from gpucert.read.options import Wanted

CORRECTIONS = ("outcome", "paper", "family")
METHODS = get_args(MethodName)
SAMPLES, ALPHA, CORRECTION, PARTS = 10_000, 0.001, "outcome", 5
BACKENDS = ("auto", "cpu", "cugraph", "cuda")
ATTACK_TRIES = 24

_THREAT, _NOISE, _DETECTOR, _RUNNING = "Threat (choose one)", "Smoothing", "Detector", "Running"
_METHOD = "Method"


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A default that depends on the method is None, so that a method can refuse what is of no use to it.

    The public functions' docstrings take these entries, and `--help` takes the shorter text of each field.

    Parameters
    ----------
    attackers : iterable, table or path, optional
        A threat: the attacker can add or remove any edge between two of these nodes. A file has one node a
        line. Give exactly one threat: `attackers`, `random_attackers`, `attacker_pairs`, `anywhere` or
        `accounts`.
    attackers_column : str or int, optional
        The column that holds the `attackers`, if they are a table: its heading, or its position from 1.
    reach : {"among", "all"}, optional
        Which edges the attackers can change: those "among" them, or "all" that touch one. The default is
        "among", but "all" under ``method="margin"``.
    random_attackers : int, optional
        A threat: pick this many `attackers` at random, as the paper's experiments do.
    attacker_seed : int, default 0
        The seed that picks the `random_attackers`.
    attacker_pairs : iterable of pairs, table or path, optional
        A threat: the attacker can add or remove an edge between exactly these pairs of nodes.
    attacker_pairs_columns : str or sequence, optional
        The two columns that hold the `attacker_pairs`, if they are a table.
    anywhere : bool, default False
        A threat: the attacker can add or remove any edge. It goes best with ``method="holdout"``.
    accounts : bool, default False
        A threat: the attacker can hijack, create or delete any nodes outside the set, each with any number
        of edges. The radius then counts nodes instead of edges.
    method : {"smoothing", "holdout", "vote", "margin"}, optional
        How to prove the radius. "smoothing" is the paper's method: it clusters many noisy copies of the
        graph, and is wrong with probability at most `alpha`. The others have no chance of error. "holdout"
        suits an unknown attacker, "vote" can prove larger radii on dense graphs, and "margin" is for
        `attackers` who rewire their own edges. The default is "smoothing", but "vote" with `accounts`.
        A method refuses the settings that it cannot use.
    target_radius : int, optional
        The radius to prove. Under holdout it is 1 (the default), 2 or 3. Smoothing stops as soon as every set
        has reached it, or cannot.
    parts : int, optional
        Under vote, the odd number of parts that the graph is split into, 5 by default. The radius is at most
        ``(parts - 1) / 2``.
    beta : float, optional
        Under smoothing, the probability that the noise leaves an attackable pair of nodes as it is, between
        0.5 and 1. A lower value allows larger radii, but makes fewer verdicts clear. The default is 0.7.
        With `anywhere` or ``reach="all"``, the defaults of `p_add` and `p_del` apply instead.
    p_add : float, optional
        Instead of `beta`: the probability that the noise adds an absent edge, 0 by default.
    p_del : float, optional
        Instead of `beta`: the probability that the noise deletes an edge. The default is 0.6, but 0.9 with
        ``reach="all"``.
    attackable_weight : float, optional
        With `weight`, under noise that adds edges: the one weight that every attackable edge is given. The
        default is the median weight of the other edges.
    samples : int, optional
        Under smoothing, the number of noisy graphs to cluster, 10,000 by default. More allow larger radii.
    alpha : float, optional
        Under smoothing, the probability that a result is wrong, 0.001 by default.
    correction : {"outcome", "paper", "family"}, optional
        Under smoothing, what `alpha` covers. With "outcome", the default, it covers each set's result taken
        alone, and with "family" all results at once. "paper" is the paper's accounting, whose error can reach
        twice `alpha`.
    seed : int, optional
        Under smoothing, the seed of the noise. By default a fresh one is drawn, and recorded in the result.
    detector : str, callable or estimator, default "louvain"
        The community-detection algorithm: "louvain", "warm-louvain", "leiden", "igraph-leiden", or your own.
        Yours can be a function, its name as "module:function", or an estimator with `fit_predict`. It takes
        a graph, and returns one label for each node, or a collection of sets of node indices.
    detector_graph : {"scipy", "networkx", "igraph"}, optional
        The kind of graph that a function of your own is given. The default is a SciPy sparse matrix.
    resolution : float, default 1.0
        The detector's resolution. A higher one gives smaller communities.
    detector_seed : int, default 0
        The seed of the detector's own random choices. Another seed certifies another function.
    backend : {"auto", "cpu", "cugraph", "cuda"}, default "auto"
        Where the detector runs. "cuda" runs it on an NVIDIA GPU, with the same results as "cpu". "cugraph"
        runs cuGraph's own algorithm, whose results can differ. "auto" stays on the CPU unless there is a GPU
        and the run is long, and then times them.
    jobs : int, optional
        The number of threads, or of local Dask workers. By default, all usable cores work.
    batch_size : int, optional
        The most graphs to cluster in one step. It never changes a result.
    checkpoint : path, optional
        A file in which progress is saved. A run that finds it there resumes from it.
    scheduler : str or distributed.Client, optional
        Spread the work over Dask: a client, a scheduler's address, "local" or "local-cuda".
    """

    attackers: Nodes | None = option(
        None, "The attacker's nodes, one a line.", panel=_THREAT, kind=Path | None, metavar="FILE"
    )
    attackers_column: Wanted = option(
        None, "The column of --attackers that holds them.", panel=_THREAT, kind=str | None, metavar="COLUMN"
    )
    reach: str | None = option(
        None,
        "Which edges the attackers can change: those among them (if left out), or all that touch one.",
        panel=_THREAT,
        metavar="among|all",
    )
    random_attackers: int | None = option(None, "Pick K attackers at random.", panel=_THREAT, metavar="K")
    attacker_seed: int = option(0, "Seed that picks the random attackers.", panel=_THREAT, metavar="N")
    attacker_pairs: Sets | None = option(
        None,
        "The pairs whose edge can be added or removed, one a line.",
        panel=_THREAT,
        kind=Path | None,
        metavar="FILE",
    )
    attacker_pairs_columns: Wanted = option(
        None, "The two columns of --attacker-pairs.", panel=_THREAT, kind=str | None, metavar="A,B"
    )
    anywhere: bool = option(False, "Any edge can be added or removed.", panel=_THREAT)
    accounts: bool = option(
        False, "Any accounts can be hijacked, created or deleted, with any number of edges.", panel=_THREAT
    )

    method: str | None = option(
        None,
        "smoothing (if left out) samples noise. The others are exact: holdout for an unknown attacker, vote "
        "(if left out with --accounts) for larger radii, and margin for suspects who rewire their own edges.",
        panel=_METHOD,
        metavar="|".join(METHODS),
    )
    target_radius: int | None = option(
        None,
        "The radius to prove. For groups and holdout it is 1 (if left out), 2 or 3. Smoothing stops as "
        "soon as every set has reached it, or cannot.",
        panel=_METHOD,
        metavar="R",
    )
    parts: int | None = option(
        None,
        f"Parts to split the graph into for vote: an odd number, {PARTS} if left out.",
        panel=_METHOD,
        metavar="T",
    )

    beta: float | None = option(
        None,
        "Chance that noise leaves an attackable pair alone; 0.7 unless the threat is --anywhere or "
        "--reach all.",
        panel=_NOISE,
        metavar="P",
    )
    p_add: float | None = option(
        None,
        "Instead of --beta: chance that an absent edge appears; 0 if left out.",
        panel=_NOISE,
        metavar="P",
    )
    p_del: float | None = option(
        None,
        "Instead of --beta: chance that an edge vanishes; 0.6 if left out, 0.9 with --reach all.",
        panel=_NOISE,
        metavar="P",
    )
    attackable_weight: float | None = option(
        None,
        "With --weight and noise that adds edges: the weight of every attackable edge; the median of the "
        "other edges if left out.",
        panel=_NOISE,
        metavar="W",
    )
    samples: int | None = option(
        None, f"Noisy graphs to cluster; {SAMPLES:,} if left out.", panel=_NOISE, metavar="N"
    )
    alpha: float | None = option(
        None, f"Chance that a certificate is wrong; {ALPHA} if left out.", panel=_NOISE, metavar="A"
    )
    correction: str | None = option(
        None,
        "What alpha covers: each result alone (if left out), the paper's accounting, or all results at once.",
        panel=_NOISE,
        metavar="|".join(CORRECTIONS),
    )
    seed: int | None = option(None, "Seed of the noise; fresh if left out.", panel=_NOISE, metavar="N")

    detector: DetectorLike = option(
        "louvain",
        "louvain, warm-louvain, leiden, igraph-leiden or MODULE:FUNCTION.",
        panel=_DETECTOR,
        kind=str,
        metavar="NAME",
    )
    detector_graph: str | None = option(
        None,
        "What a function of your own is given; scipy if left out.",
        panel=_DETECTOR,
        metavar="|".join(GRAPH_KINDS),
    )
    resolution: float = option(1.0, "Higher gives smaller communities.", panel=_DETECTOR, metavar="R")
    detector_seed: int = option(0, "Seed of the detector's own random choices.", panel=_DETECTOR, metavar="N")

    backend: str = option("auto", "Where the detector runs.", panel=_RUNNING, metavar="|".join(BACKENDS))
    jobs: int | None = option(
        None, "Threads, or local Dask workers; all usable cores if left out.", panel=_RUNNING, metavar="N"
    )
    batch_size: int | None = option(
        None,
        "The most graphs to cluster in one step. It never changes a result.",
        panel=_RUNNING,
        metavar="N",
    )
    checkpoint: FilePath | None = option(
        None, "Save progress here, and resume from it.", panel=_RUNNING, kind=Path | None, metavar="FILE"
    )
    scheduler: Any = option(
        None,
        "Spread the work over Dask: a scheduler's address, local or local-cuda.",
        panel=_RUNNING,
        kind=str | None,
        metavar="ADDRESS",
    )

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "Settings":
        """From a caller's keywords, whose numbers may be of any kind."""
        return cls(**keywords)

    def __post_init__(self) -> None:
        goes_with(self, "attackers", "attackers_column")
        goes_with(self, "attacker_pairs", "attacker_pairs_columns")
        one_of("backend", self.backend, BACKENDS)
        for name, choices in ("reach", ("among", "all")), ("correction", CORRECTIONS), ("method", METHODS):
            if getattr(self, name) is not None:
                one_of(name, getattr(self, name), choices)
        for name in "anywhere", "accounts":
            if not isinstance(getattr(self, name), bool):
                raise InputError(f"{setting(name)} must be True or False, not {getattr(self, name)!r}.")
        checked: dict[str, float] = {
            "attacker_seed": whole_number("attacker_seed", self.attacker_seed, 0, 2**64 - 1)
        }
        if self.alpha is not None:
            checked["alpha"] = checked_alpha(self.alpha)
        if self.attackable_weight is not None:
            checked["attackable_weight"] = number_in("attackable_weight", self.attackable_weight, 0, inf)
        optional = [
            ("samples", 1, MOST_SAMPLES),
            ("target_radius", 0, 10**6),
            ("parts", 1, 9999),
            ("seed", 0, 2**64 - 1),
            ("jobs", 1, 4096),
            ("batch_size", 1, None),
            ("random_attackers", 1, None),
        ]
        for name, low, high in optional:
            if getattr(self, name) is not None:
                checked[name] = whole_number(name, getattr(self, name), low, high)
        for name, value in checked.items():
            object.__setattr__(self, name, value)  # NumPy's scalars would not survive JSON
        if self.parts is not None and self.parts % 2 == 0:
            raise InputError(f"{setting('parts')} must be odd, so that no vote is tied, not {self.parts}.")

    @property
    def method_name(self) -> MethodName:
        return cast(MethodName, self.method or ("vote" if self.accounts else "smoothing"))


NOT_FOR_ATTACK = frozenset({"checkpoint", "scheduler"})
NOT_FOR_GROUPS = frozenset(
    field.name
    for field in fields(Settings)
    if field.metadata["flag"].panel not in (_DETECTOR, _RUNNING)
    and field.name not in ("accounts", "target_radius")
)
