"""The files of Graphviz, UCINET, Cytoscape, Neo4j, MATLAB, NodeXL, Pajek's projects, Spark and Dask."""

import io
import json

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth, read_with_attribute
from gpucert.read.options import ReadOptions

APOC_NODES = [{"type": "node", "id": str(i), "properties": {"name": x}} for i, x in enumerate("abcd")]
APOC_LINKS = [
    {"type": "relationship", "id": "0", "start": {"id": "0"}, "end": {"id": str(end)}} for end in (1, 2)
]
VERTICES = "*Vertices 4\n1 a\n2 b\n3 c\n4 d\n"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g", '/* x */\nstrict digraph "my g" {\nrankdir=LR; node [shape=box]\nb -> a:p:n -> c [w=1]; d }'),
        ("g", '# 1 "x"\ngraph {\na -- {b c} // d -- a\nsubgraph cluster_0 { label="--"; "d" } }'),
        ("g", 'graph { 0 [label="a"]; 1 [label=<b>] 2 [label=c] 3 [label=d] 0--1,2 }'),
        ("g", "DL N=4\nLABELS:\na,b\nc,d\nDATA:\n0 1 1 0 1 0 0 0\n1 0 0 0\n0 0 0 0\n"),
        ("g", "dl n 4 labels embedded\ndata:\na b c d\na 0 1 1 0\nb 0 0 0 0\nc 0 0 0 0\nd 0 0 0 0\n"),
        ("g", "dl n=4 format=lowerhalf diagonal=absent\nlabels:\na b c d\ndata:\n1\n1 0\n0 0 0\n"),
        ("g", "dl n=4 format=edgelist1\nlabels:\na b c d\ndata:\n1 2\n1 3 2.5\n1 4 0\n"),
        ("g", 'dl n=4, format=nl1\nlabels embedded:\ndata:\na b "c"\nd\n'),
        ("g", "dl nr=1 nc=3\nrow labels:\na\ncolumn labels:\nb c d\ndata:\n1 1 0\n"),
        ("g.sif", "a\tbinds to\tb\tc\nd\n"),
        ("g.sif", "a pp b\na pd c\nd\n"),
        (
            "g",
            '"_id","name","_start","_end"\n"1","a",,\n"2","b",,\n"3","c",,\n"4","d",,\n,,"1","2"\n,,"1","3"',
        ),
        ("g", "\n".join(map(json.dumps, APOC_NODES + APOC_LINKS))),
        ("g", json.dumps({"nodes": APOC_NODES, "rels": APOC_LINKS})),
        ("g", f"*Partition p\n*Vertices 4\n1\n1\n2\n2\n*Network n\n{VERTICES}*Arcslist\n1 2 3\n"),
        ("g", ",b,c,d\na,1,1,0\n"),
        ("g", ",a,b\na,0,1\nb,0,0\nc,1,0\nd,0,0\n"),
        ("g", f"{VERTICES}*Bipartite 2\n1 2 3\n1 3 1\n"),
        ("g", "*Vertices\n1 a\n2 b\n3 c\n4 d\n*Edges\n1 2\n1 3\n"),
        (
            "g",
            '<gexf><graph mode="dynamic">'
            + "".join(f'<node id="{name}"/>' for name in "abcdb")
            + '<edge source="a" target="b"/><edge source="a" target="c"/></graph></gexf>',
        ),
    ],
    ids=lambda value: value[:30],
)
def test_each_gives_the_same_graph_with_its_isolated_node(read, edges, name, content):
    graph = read(content, name)
    assert (edges(graph), graph.names, graph.declares_nodes) == ("a-b a-c", list("abcd"), True)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g", "graph { a -- b", "cut short"),
        ("g", "graph {\na -- ; }", "line 2: DOT has a name here"),
        ("g", "graph { a } graph { b }", "the end of the file"),
        ("g", "graph " + "{" * 500, "nested more than 100"),
        ("g", "dl n=2\ndata:\n0 1 1\n", "should have 4 values"),
        ("g", "dl n=2 format=blockmatrix\ndata:\n", "a format of fullmatrix"),
        ("g", "dl n=2 format=el1\ndata:\n1 3\n", 'line 3: "3" is not a node number'),
        ("g", "dl n=900000 \ndata:\n0\n", "cut short"),
        ("g.sif", "a pp b\nb pp\n", "line 2"),
        ("g.txt", "a pp b c\nb pp c\nc pp a\n", "--format sif"),
        ("g", "id,pal1,pal2,pal3\n1,2,3,\n2,3,,\n3,,,\n", "--format adjlist --header"),
    ],
    ids=lambda value: value[:30],
)
def test_broken_files_are_refused(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(content, name)


def matlab(**variables):
    file = io.BytesIO()
    scipy.io.savemat(file, variables)
    return file.getvalue()


ONE, OTHER = np.array([[0, 1, 0], [1, 0, 0], [0, 0, 0]]), np.array([[0, 0, 0], [0, 0, 1], [0, 1, 0]])


@pytest.mark.parametrize(
    "content",
    [
        matlab(one=ONE, other=scipy.sparse.csc_array(OTHER.astype(float)), features=np.ones((3, 5))),
        "*Network one\n*Vertices 3\n*Edges\n1 2\n*Network other\n*Vertices 3\n*Edges\n2 3\n",
        "dl n=3 nm=2 format=el1\nmatrix labels:\none other\ndata:\n1 2\n!\n2 3\n",
        "dl n=3 nm=2 format=uh diagonal absent\nlevel labels:\none other\ndata:\n1 0 0\n0 0 1\n",
    ],
    ids=["matlab", "pajek", "dl-lists", "dl-matrices"],
)
def test_one_of_several_networks_is_asked_for(read, edges, content):
    with pytest.raises(InputError, match=r'"one", "other"\. Name one with --variable'):
        read(content)
    assert edges(read(content, variable="other")) == "2-3"


@pytest.mark.parametrize(
    "content",
    [
        matlab(Problem={"A": ONE}),
        matlab(A=ONE, name="x"),
    ],
    ids=["struct", "dense"],
)
def test_matlabs_only_matrix_needs_no_flag(read, edges, content):
    assert edges(read(content)) == "1-2"


@pytest.mark.parametrize(
    "content",
    [matlab(A=ONE, team=[5, 7, 5]), "*Vertices 3\n*Edges\n*Partition team\n*Vertices 3\n5\n7\n5\n"],
    ids=["matlab", "pajek"],
)
def test_a_vector_beside_the_network_is_an_attribute(write, content):
    assert list(read_with_attribute(write(content), "team", ReadOptions())[1]) == [[0, 2], [1]]


def test_a_nodexl_workbook_needs_no_flag_and_any_sheet_can_be_named(tmp_path, edges):
    sheets = {
        "Edges": [
            [None, None, "Looks", None],
            ["Vertex 1", "Vertex 2", "Color", "Width"],
            ["a", "b"],
            ["b", "c"],
        ],
        "Group Edges": [["Group 1", "Group 2", "Edges"], ["G1", "G2", 1]],
    }
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        for title, rows in sheets.items():
            pd.DataFrame(rows).to_excel(book, sheet_name=title, header=False, index=False)
    assert edges(read_graph(path)) == "a-b b-c"
    assert edges(read_graph(path, sheet="group edges")) == "G1-G2"
    with pytest.raises(InputError, match='no "Links", only: "Edges", "Group Edges"'):
        read_graph(path, sheet="Links")


FRAME = pd.DataFrame({"amount": [1, 2, 3], "payer": list("abc"), "payee": list("bcd")})


@pytest.mark.parametrize(
    "save",
    [
        lambda frame, path: frame.to_parquet(f"{path}.snappy.parquet"),
        lambda frame, path: frame.to_csv(f"{path}.csv.gz", index=False),
        lambda frame, path: frame.to_json(f"{path}.json", orient="records", lines=True),
    ],
    ids=["parquet", "csv", "json"],
)
def test_a_folder_of_parts_is_one_table(tmp_path, edges, save):
    (tmp_path / "_SUCCESS").touch()
    for number, rows in enumerate([slice(2), slice(0), slice(2, 3)]):
        save(FRAME[rows], tmp_path / f"part-0000{number}-c000")
    graph = read_graph(tmp_path, weight="amount")
    assert (edges(graph), graph.weights.tolist()) == ("a-b b-c c-d", [1, 2, 3])
    assert "only one of 3 parts" in read_graph(next(tmp_path.glob("part-00000*"))).notes[-1]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("id,name\nb,c\n", "line 1: this part does not have the header"),
        ("from,to\nb,c\nd\n", "line 3: an edge"),
    ],
)
def test_a_broken_part_is_named(write, tmp_path, second, message):
    write("from,to\na,b\n", "0.part")
    write(second, "1.part")
    with pytest.raises(InputError, match=rf"1\.part, {message}"):
        read_graph(tmp_path)


def test_bipartite_keeps_the_two_sides_ids_apart(read, edges):
    pairs, matrix = [(1, 1), (1, 2), (0, 2)], np.array([[0, 0, 1], [0, 1, 1]])
    for graph in (
        read("user,film\n1,1\n1,2\n0,2\n", bipartite=True),
        read(",1,2\n0,0,1\n1,1,1\n", format="adjacency", bipartite=True),
        read("0 0 1\n0 1 1\n", format="adjacency", bipartite=True),
        read_graph(pairs, bipartite=True),
        read_graph(pd.DataFrame(pairs), bipartite=True),
        read_graph(matrix, format="adjacency", bipartite=True),
        read_graph(scipy.sparse.csr_array(matrix), bipartite=True),
    ):
        assert edges(graph) == "L:0-R:2 L:1-R:1 L:1-R:2"


def test_a_two_mode_matrix_with_names_needs_no_flag(read, edges):
    frame = pd.DataFrame([[0, 1], [1, 0], [1, 1]], index=list("abc"), columns=list("xy"))
    assert edges(read(frame.to_csv())) == edges(read_graph(frame)) == "a-y b-x c-x c-y"


def test_json_records_may_be_keyed_by_their_numbers(read, edges):
    assert edges(read('{"10": {"A": "x", "B": "y"}, "11": {"A": "y", "B": "z"}}', columns="A,B")) == "x-y y-z"


def test_in_infomaps_link_lists_a_row_without_a_weight_has_the_weight_1(read):
    graph = read("# source target weight\n1 2\n2 3\n3 4 0.5\n", weight=3)
    assert (graph.weights.tolist(), "weight 1 to 2 rows" in graph.notes[0]) == ([1, 1, 0.5], True)


@pytest.mark.parametrize(
    "content",
    [
        '# path flow name node_id\n1:1 0.2 "b" 2\n1:2:1 0.2 "a" 1\n2:1 0.2 "c" 3\n2:2 0.4 "d" 4\n',
        "*Vertices 4\n1\n1\n2\n2\n\n1 - sales\n2 - audit\n",
        "node,community,representative,verdict\na,0,a,representative\nb,0,a,together\nc,1,c,representative\nd,1,c,apart\n",
    ],
    ids=["infomap", "legend", "own"],
)
def test_partitions_as_tools_write_them(read, write, content):
    graph = read(f"{VERTICES}*Edges\n1 2\n", "g.net")
    assert list(read_ground_truth(write(content), graph)) == [[0, 1], [2, 3]]
