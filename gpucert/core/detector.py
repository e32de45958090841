"""The function being certified: which algorithm, with which settings."""

import re
from dataclasses import dataclass, replace
from typing import Any

BUILT_IN = ("louvain", "warm-louvain", "leiden", "igraph-leiden")
GRAPH_KINDS = ("scipy", "networkx", "igraph")

# A change that alters any label makes a different function, and so needs a new revision. Certificates and
# checkpoints name it in their `implementation`, and go on running under the one that they name.
REVISION = 2

Sources = tuple[tuple[str, str], ...]  # the modules behind a user's function, each with a hash of its file


@dataclass(frozen=True)
class Detector:
    """A built-in algorithm by name, or a user's `function` or estimator under the name MODULE:FUNCTION."""

    name: str
    resolution: float = 1.0
    seed: int = 0
    function: Any = None
    revision: int = REVISION
    graph: str = "scipy"  # the form in which `function` gets its graph
    sources: Sources = ()

    @property
    def is_igraph(self) -> bool:
        """Whether igraph computes it on the CPU. In revision 1, that was the meaning of `leiden`."""
        return self.name == "igraph-leiden" or (self.name, self.revision) == ("leiden", 1)

    def as_recorded(self, implementation: str) -> "Detector":
        """This detector in the revision that a saved file names, or in the nearest that exists."""
        return replace(self, revision=min(max(revision_in(implementation), 1), REVISION))


def revision_in(implementation: str) -> int:
    """The revision that a saved file names. One that names none has the first."""
    named = re.search(r"revision ([0-9]{1,9})", implementation)
    return int(named[1]) if named else 1


def kernel_implementation(detector: Detector) -> str:
    """How files name our own kernels."""
    return f"gpucert, revision {detector.revision}"
