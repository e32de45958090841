"""What `gpucert bench` found."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Status: TypeAlias = Literal["timed", "not run", "failed"]
# How a back end's counts compare with the CPU's. cuGraph is another detector, whose counts may differ.
Agreement: TypeAlias = Literal["reference", "equal", "different", "another detector"]


@dataclass(frozen=True)
class Row:
    """One job on one back end. It has figures if its `status` is "timed", and otherwise a `cause`."""

    job: str
    method: str
    detector: str
    backend: str
    status: Status
    clusterings: int  # in a whole certificate
    cause: str | None = None
    setup_seconds: float | None = None
    clusterings_per_second: float | None = None
    ratio_to_cpu: float | None = None
    projected_seconds: float | None = None  # the one figure that is not measured
    counts: Agreement | None = None
    share_equal: float | None = None  # of the compared counts

    @property
    def is_faulty(self) -> bool:
        """A GPU that is merely absent is no fault."""
        return self.status == "failed" or self.counts == "different"


@dataclass(frozen=True)
class TimedGraph:
    name: str
    nodes: int
    edges: int


@dataclass(frozen=True)
class Hardware:
    processor: str
    cores: int
    memory_bytes: int
    system: str
    gpus: tuple[str, ...]
    cuda: str | None  # the newest version that the driver runs


@dataclass(frozen=True)
class Benchmark:
    graph: TimedGraph
    attackers: int
    victim_sets: int
    rows: tuple[Row, ...]
    hardware: Hardware
    versions: dict[str, str]
