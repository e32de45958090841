from collections import deque

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth

pytestmark = pytest.mark.usefixtures("in_python")

PAIRS = [(0, 1), (1, 2), (2, 3), (1, 3), (3, 4)]
GRAPH = nx.Graph(PAIRS)
FRAME = pd.DataFrame(PAIRS, columns=["source", "target"])


@pytest.mark.parametrize(
    "source",
    [
        PAIRS,
        set(PAIRS),
        deque(PAIRS),
        dict.fromkeys(PAIRS).keys(),
        pd.Series(PAIRS),
        pd.MultiIndex.from_tuples(PAIRS),
        GRAPH.adj,
        nx.MultiGraph(PAIRS).edges,
        nx.MultiGraph(PAIRS).edges(keys=True, data=True),
        [(u, v, 0.5) for u, v in PAIRS],
        GRAPH,
        GRAPH.edges,
        GRAPH.edges(data=True),
        nx.MultiDiGraph(PAIRS * 2),
        nx.to_dict_of_lists(GRAPH),
        nx.to_scipy_sparse_array(GRAPH),
        scipy.sparse.triu(nx.to_scipy_sparse_array(GRAPH)).tolil(),
        nx.to_numpy_array(GRAPH),
        nx.to_numpy_array(GRAPH, dtype=bool),
        nx.to_numpy_array(GRAPH).tolist(),
        nx.to_pandas_adjacency(GRAPH),
        nx.to_pandas_adjacency(GRAPH).iloc[::-1],
        np.array(PAIRS),
        np.array(PAIRS, np.uint8),
        np.array([(u, v, 0.5) for u, v in PAIRS]),
        [tuple(row) for row in np.array(PAIRS)],
        FRAME,
        FRAME.astype("Int64"),
        FRAME.astype("category"),
        FRAME.astype({"source": "uint64", "target": "float32"}),
        FRAME.assign(weight=1)[["weight", "target", "source"]],
        FRAME.assign(weight=1).set_index(["source", "target"]),
        pd.DataFrame(PAIRS),
        FRAME.to_dict("list"),
        FRAME.to_dict("records"),
        FRAME.to_dict(),
        {"p": FRAME.source, "q": FRAME.target},
        list(FRAME.itertuples()),
    ],
    ids=lambda source: type(source).__name__,
)
def test_every_kind_of_object_gives_one_graph_of_plain_integers(source):
    graph = read_graph(source)
    assert graph.edges.tolist() == sorted(map(list, PAIRS))
    assert [(type(node), node) for node in graph.nodes] == [(int, node) for node in range(5)]


def test_a_graph_is_returned_as_it_is():
    graph = read_graph(iter(PAIRS))
    assert read_graph(graph) is graph


def test_igraph_uses_names_if_they_are_distinct():
    igraph = pytest.importorskip("igraph")
    source = igraph.Graph(3, [(0, 1)], directed=True)
    assert read_graph(source).nodes == [0, 1, 2]
    source.vs["name"] = ["c", "b", "a"]
    assert read_graph(source).edges.tolist() == [[1, 2]]
    source.vs["name"] = ["a", "a", "b"]
    assert "named by index" in read_graph(source).notes[-1]


def test_networkit_keeps_its_numbers_and_weights():
    source = pytest.importorskip("networkit").Graph(4, weighted=True)
    source.addEdge(3, 2, 0.5)
    source.removeNode(1)
    graph = read_graph(source, weight="weight")
    assert (graph.nodes, graph.edges.tolist(), graph.weights.tolist()) == ([0, 2, 3], [[1, 2]], [0.5])


def test_a_dask_frame_is_not_computed_unasked():
    with pytest.raises(InputError, match=r"Dask.*compute"):
        read_graph(pytest.importorskip("dask.dataframe").from_pandas(FRAME, npartitions=2))


def test_polars_frames_are_read_like_pandas():
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame({"w": [1, 2], "src": ["a", "b"], "dst": ["b", "c"]})
    assert read_graph(frame).names == read_graph(frame.lazy()).names == ["a", "b", "c"]


def test_a_frame_on_a_device_is_copied_to_the_host_not_iterated():
    class DeviceFrame:
        def to_pandas(self):
            return FRAME

    assert read_graph(DeviceFrame()).sha256 == read_graph(PAIRS).sha256


def test_the_callers_own_nodes_are_kept():
    assert read_graph(nx.grid_2d_graph(1, 2)).nodes == [(0, 0), (0, 1)]
    assert read_graph([(7, "a"), ("7", 2**70)]).nodes == [7, 2**70, "a"]
    assert read_graph(pd.DataFrame({"u": [2**63 + 1], "v": [-1]})).nodes == [2**63 + 1, -1]


def test_what_was_dropped_is_noted():
    notes = read_graph(nx.DiGraph([(0, 1, {"weight": 2}), (1, 0), (1, 1)])).notes
    assert [note.split()[-1] for note in notes] == ["edges.", 'weight="weight".', "self-loop.", "edge."]
    assert "direction" in notes[0]
    assert "weights" in notes[1]
    assert read_graph(nx.to_scipy_sparse_array(GRAPH)).notes == ()


def test_a_stored_zero_is_no_edge_and_the_matrix_is_left_alone():
    matrix = scipy.sparse.coo_array(([1, 0, 2, -2], ([0, 1, 0, 0], [1, 2, 2, 2])), shape=(3, 3))
    assert read_graph(matrix).edges.tolist() == [[0, 1]]
    assert matrix.nnz == 4


def test_a_two_by_two_array_is_refused_only_where_both_readings_are_likely():
    assert read_graph(np.array([[0, 1], [1, 2]])).edges.tolist() == [[0, 1], [1, 2]]
    assert read_graph(np.array([[0, 1], [1, 0]])).edges.tolist() == [[0, 1]]
    doubtful = np.array([[0, 2], [2, 0]])
    with pytest.raises(InputError, match=r'format="adjacency".* or .*format="edgelist"'):
        read_graph(doubtful)
    assert read_graph(doubtful, format="adjacency").nodes == [0, 1]
    assert read_graph(doubtful, format="edgelist").nodes == [0, 2]


def test_columns_of_a_frame_go_by_label_then_by_position():
    frame = pd.DataFrame([("x", "a", "b")])
    assert read_graph(frame, columns=(1, 2)).names == ["a", "b"]
    assert read_graph(frame.add_prefix("c"), columns=(1, 3)).names == ["b", "x"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (7, "not a graph"),
        (None, "not a graph"),
        (nx.grid_2d_graph(4, 5).nodes, "a NodeView is not a graph"),
        (GRAPH.degree, "not a graph"),
        (type("Mesh", (), {"__iter__": lambda _: iter(PAIRS)})(), "a Mesh is not a graph"),
        ([], "empty"),
        (nx.Graph(), "empty"),
        (["ab", "cd"], "edge 1: expected a pair"),
        ([("a", "b"), ("a", "b", "c")], "edge 2: expected a pair"),
        ([("a", None)], "edge 1: a node is missing"),
        ([("a", ["b"])], "a list cannot be a node"),
        ([(2.0**60, 1.0)], "too long for a float"),
        (nx.Graph([(7, "7")]), 'both named "7"'),
        (pd.DataFrame({"source": ["a", "b"], "target": ["b", None]}), "row 2: a node is missing"),
        (pd.DataFrame({"source": ["a", "b"], "target": ["b", ""]}), "row 2: a node is missing"),
        (pd.DataFrame({"a": [1]}), "two columns"),
        ({"source": [1, 2], "target": [2]}, "differ in length"),
        ({"p": [1, 2, 3], "q": [2, 3, 4]}, r'read_graph\(..., format="edgelist"\) for columns'),
        (list(FRAME.itertuples(name=None)), 'columns="2,3"'),
        (np.array(PAIRS).T, "transpose"),
        (np.zeros((4, 5)), "neither a square matrix"),
        (np.full((4, 4), np.nan), "NaN"),
        (np.arange(4), "two dimensions"),
        (scipy.sparse.coo_array((2, 3)), "square"),
        (scipy.sparse.coo_array(([1], ([279360686], [0])), shape=(279360687,) * 2), "as an edge list"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_objects_are_refused(source, message):
    with pytest.raises(InputError, match=message):
        read_graph(source)


def test_generators_and_zips_hold_edges():
    for source in ((pair for pair in PAIRS), zip(FRAME.source, FRAME.target, strict=True), map(list, PAIRS)):
        assert read_graph(source).sha256 == read_graph(PAIRS).sha256


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.MultiDiGraph])
def test_an_edge_view_gives_its_weights_and_never_its_keys(kind):
    graph = kind([("a", "b", {"weight": 5}), ("b", "c", {"weight": 2})])
    assert read_graph(graph.edges, weight="weight").weights.tolist() == [5, 2]
    if graph.is_multigraph():
        with pytest.raises(InputError, match='no "weight"'):
            read_graph(graph.edges("b", keys=True), weight="weight")


def test_a_crosstab_is_two_mode_when_asked():
    table = pd.crosstab(pd.Series([1, 1, 2, 3, 3], name="user"), pd.Series([1, 2, 2, 3, 4], name="device"))
    assert repr(read_graph(table, bipartite=True)) == "<Graph: 7 nodes, 5 edges>"
    with pytest.raises(InputError, match=r"3 by 4.*bipartite=True"):
        read_graph(table)


def test_a_matrix_that_is_symmetric_up_to_rounding_counts_each_weight_once():
    matrix = np.full((4, 4), 0.1)
    matrix[1, 0] = np.nextafter(0.1, 1)
    assert read_graph(matrix, weight="weight").weights.tolist() == [0.1] * 6


def test_labels_for_the_rows_of_a_matrix_are_explained():
    labels = pd.Series(list("00111"), index=[f"cell-{row}" for row in range(5)])
    with pytest.raises(InputError, match=r'"cell-0" is not in the graph.*dict\(enumerate\(labels\)\)'):
        read_ground_truth(labels, read_graph(nx.to_scipy_sparse_array(GRAPH)))
