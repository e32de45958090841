"""RAPIDS' graphs and containers, over stand-ins that behave as the libraries' sources say."""

import sys
from types import SimpleNamespace

import networkx as nx
import pandas as pd
import pytest

from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth
from gpucert.read.node_lists import read_victims

GRID = nx.grid_2d_graph(4, 5)


class OnDevice:
    """A cuDF Series or frame."""

    def __init__(self, value):
        self.value = value

    def __iter__(self):
        raise TypeError("Series object is not iterable.")

    def to_pandas(self):
        return self.value


class CudaGraph:
    def __iter__(self):
        return iter(GRID)


class Sparse:
    def __iter__(self):
        raise AssertionError("the rows of a sparse matrix are no edges")

    def get(self):
        return nx.to_scipy_sparse_array(GRID)


class CuGraph:
    def __init__(self, columns, names, directed=False, nodes=(1, 2, 3, 9)):
        self.source_columns, self.destination_columns, self.weight_column = names
        self.view_edge_list = lambda: OnDevice(pd.DataFrame(columns))
        self.nodes = lambda: OnDevice(pd.DataFrame(nodes) if isinstance(nodes, dict) else pd.Series(nodes))
        self.is_directed, self.is_weighted = lambda: directed, lambda: True


@pytest.fixture(autouse=True)
def _libraries(monkeypatch):
    monkeypatch.setitem(sys.modules, "cugraph", SimpleNamespace(Graph=CuGraph))
    monkeypatch.setitem(
        sys.modules, "nx_cugraph", SimpleNamespace(CudaGraph=CudaGraph, to_networkx=lambda _: GRID)
    )
    monkeypatch.setitem(sys.modules, "cupyx.scipy.sparse", SimpleNamespace(spmatrix=Sparse))


def test_an_nx_cugraph_graph_is_converted_and_not_iterated():
    assert read_graph(CudaGraph()).sha256 == read_graph(GRID).sha256


def test_a_cupy_sparse_matrix_is_an_adjacency_matrix():
    assert repr(read_graph(Sparse())) == "<Graph: 20 nodes, 31 edges>"


@pytest.mark.parametrize(
    "source",
    [
        CuGraph({"w": [5, 7], "to": [2, 3], "by": [1, 2]}, ("by", "to", "w")),
        CuGraph({"by": [1, 2], "to": [2, 3], "weight": [5, 7]}, (["by"], ["to"], "w")),
        CuGraph({"src": [1, 2, 2, 3], "dst": [2, 1, 3, 2], "weight": [5, 5, 7, 7]}, (None, None, None)),
        CuGraph({"src": [1, 2, 3], "dst": [2, 1, 2], "w": [2, 3, 7]}, ("src", "dst", "w"), directed=True),
    ],
    ids=["own names", "names in lists", "both directions listed", "directed"],
)
def test_a_cugraph_graph_gives_its_nodes_and_weights(edges, source):
    graph = read_graph(source, weight="weight")
    assert (edges(graph), graph.nodes, graph.weights.tolist()) == ("1-2 2-3", [1, 2, 3, 9], [5, 7])


def test_a_cugraph_graph_with_nodes_of_several_columns_is_refused():
    with pytest.raises(InputError, match="several columns"):
        read_graph(CuGraph({}, (["a", "b"], ["c", "d"], None), nodes={"0": [1], "1": [2]}))


def test_series_inside_a_list_or_a_dict_are_copied_to_the_host():
    one, other = OnDevice(pd.Series([1, 2])), OnDevice(pd.Series([3, 4]))
    graph = read_graph({"source": one, "target": other})
    assert graph.edges.tolist() == [[0, 2], [1, 3]]
    for sets in ([one, other], iter([one, other])):
        assert list(read_victims(sets, graph)) == [[0, 1], [2, 3]]
    assert list(read_ground_truth({"x": one, "y": other}, graph)) == [[0, 1], [2, 3]]
