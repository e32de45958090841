"""What the public functions take, for type checkers. Protocols stand for classes of optional libraries."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from os import PathLike
from typing import Any, Protocol, TypeAlias


class Table(Protocol):
    """A data frame, an array or a sparse matrix."""

    @property
    def shape(self) -> Any: ...


class LazyTable(Protocol):
    """A LazyFrame of Polars."""

    def collect(self) -> Any: ...


class HasEdges(Protocol):
    """A `gpucert.Graph`, or a graph of NetworkX or cuGraph."""

    @property
    def edges(self) -> Any: ...


class IgraphGraph(Protocol):
    def vcount(self) -> Any: ...


class NetworKitGraph(Protocol):
    def numberOfNodes(self) -> Any: ...  # noqa: N802


class Estimator(Protocol):
    @property
    def fit_predict(self) -> Any: ...


FilePath: TypeAlias = str | PathLike[str]
Nodes: TypeAlias = FilePath | Iterable[Hashable] | Table | LazyTable
Sets: TypeAlias = FilePath | Iterable[Iterable[Hashable]] | Mapping[Any, Any] | Table | LazyTable
Partition: TypeAlias = FilePath | Iterable[Any] | Table | LazyTable
GraphLike: TypeAlias = FilePath | Iterable[Any] | Table | LazyTable | HasEdges | IgraphGraph | NetworKitGraph
DetectorLike: TypeAlias = str | Callable[..., Any] | Estimator
