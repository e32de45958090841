"""Community functions of NetworkX, CDlib, igraph and leidenalg, passed as they are."""

import functools
import inspect
import math
import sys
from collections import deque
from collections.abc import Callable
from copy import deepcopy
from typing import Any

from gpucert.core.advice import FILE, advice, command
from gpucert.core.detector import Detector
from gpucert.detectors.adapter import Adapter
from gpucert.detectors.graphs import WEIGHT
from gpucert.detectors.keywords import completed
from gpucert.errors import InputError

_GRAPH_OF = {"networkx": "networkx", "cdlib": "networkx", "igraph": "igraph", "leidenalg": "igraph"}
_WEIGHTS = "weight", "weights", "edge_weights", "weightName"
_STARTS = "partition", "initial_membership", "initial", "init_split", "cliques", "clusterings"


def _last(levels: Any) -> Any:
    return deque(levels, maxlen=1)[0]


# These yield a partition for each level.
_LEVEL: dict[str, Callable[[Any], Any]] = {
    "girvan_newman": next,
    "louvain_partitions": _last,
    "leiden_partitions": _last,
}


def library_function(choice: Any) -> Any:
    """The library's function behind a partial or a method; None if it is the user's own."""
    while isinstance(choice, functools.partial):
        choice = choice.func
    function = choice.__func__ if inspect.ismethod(choice) else choice
    module = getattr(function, "__module__", None) or ""
    # A user's wrapper may have copied the library's names, but it is not what the library holds under them.
    is_theirs = getattr(sys.modules.get(module), getattr(function, "__name__", ""), None) is function
    return function if is_theirs and module.partition(".")[0] in _GRAPH_OF else None


def library_adapter(detector: Detector) -> Adapter:
    function, bound = library_function(detector.function), _bound(detector)
    library = function.__module__.partition(".")[0]
    if library == "leidenalg":
        function, bound, parameters = _of_leidenalg(function, bound)
    else:
        parameters = set(inspect.signature(function).parameters)
        if library == "igraph" and "args" in parameters:  # these hand everything on to a method in C
            parameters.add("weights")
    keywords = completed(bound, parameters, detector)
    try:
        inspect.signature(function).bind(None, **keywords)
    except TypeError as error:
        raise InputError(
            f"{detector.name} cannot be called on a graph alone: {error}. Bind its settings by name with "
            "functools.partial; for the command line, do that in a module of your own."
        ) from None
    weight = next((name for name in _WEIGHTS if name in parameters), None)
    if weight and keywords.get(weight) is not None:
        if not isinstance(keywords[weight], str):
            raise InputError(
                f"the {weight} bound to {detector.name} cannot fit a noisy graph's edges. Leave them out, "
                f"and read the graph's own with {advice(weight=...)}."
            )
        keywords[weight] = WEIGHT  # whatever the user's own graph calls it
    level = _LEVEL.get(function.__name__) if library == "networkx" else None

    is_modularity = getattr(keywords.get("partition_type"), "__name__", "").startswith(
        ("RBConf", "Modularity")
    )

    def call(graph: Any, is_weighted: bool) -> Any:
        weights = {weight: WEIGHT} if weight and is_weighted else {}
        if weights and is_modularity:
            _rescale(graph)
        answer = function(graph, **weights | deepcopy(keywords))
        return level(answer) if level else answer

    return Adapter(
        call=call,
        graph=_GRAPH_OF[library],
        subject=(function.__module__, function.__name__, sorted(keywords.items())),
        seed=detector.seed,
        packages=tuple(dict.fromkeys([library, _GRAPH_OF[library]])),
        keywords=keywords,
        takes_weights=weight is not None,
    )


def _rescale(graph: Any) -> None:
    """leidenalg ignores gains below a fixed size, though modularity does not depend on the weights' scale."""
    exponent = math.frexp(max(graph.es[WEIGHT], default=1.0))[1]
    if not -30 < exponent < 400:  # a power of two rounds nothing
        graph.es[WEIGHT] = [math.ldexp(weight, -exponent) for weight in graph.es[WEIGHT]]


def _bound(detector: Detector) -> dict[str, Any]:
    choice: Any = detector.function
    keywords: dict[str, Any] = {}
    while isinstance(choice, functools.partial):
        if choice.args:
            raise InputError(
                f"bind the settings of {detector.name} by name: its first argument is the graph."
            )
        choice, keywords = choice.func, choice.keywords | keywords
    for name in _STARTS:
        if keywords.get(name) is not None:
            raise InputError(
                f"{detector.name} must not be given {name}: whatever was found on the input shows the very "
                f"edges that an attacker may change. {command('communities', partition=FILE)} certifies a "
                "partition of yours."
            )
    return keywords


def _of_leidenalg(function: Any, bound: dict[str, Any]) -> tuple[Any, dict[str, Any], set[str]]:
    """A partition's class alone optimises nothing, so it stands for `find_partition` with that class."""
    leidenalg = sys.modules["leidenalg"]
    if isinstance(function, type):
        function, bound = leidenalg.find_partition, {"partition_type": function, **bound}
    bound = {
        "partition_type": leidenalg.RBConfigurationVertexPartition,
        **bound,
    }  # modularity, with a resolution
    return function, bound, {"seed", *inspect.signature(bound["partition_type"]).parameters}
