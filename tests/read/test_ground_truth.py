import json

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth, read_with_attribute
from gpucert.read.options import ReadOptions

GRAPH = read_graph(nx.path_graph(6))
LABELS = {0: 1, 1: 0, 2: 1, 3: 0, 4: 0, 5: 1}
TRUTH = [[0, 2, 5], [1, 3, 4]]


def table(header, row):
    return header + "".join(row.format(node=node, label=label) + "\n" for node, label in LABELS.items())


@pytest.mark.parametrize(
    "content",
    [
        table("", "{node} {label}"),
        table("", "{node}\tGroup {label}"),
        table("", "{node} Group no. {label}"),
        table("", "g{label};{node}"),
        table("id,target\n", "{node},{label}"),
        table("Protagonist,House\n", "{node},{label}"),
        table("Departments\n\nNODE,LABEL\n", "{node},{label}.0"),
        table("community,node\n", "{label},{node}"),
        table(",0\n", "{node},{label}"),
        table(",node,club\n", "9,{node},{label}"),
        table("Id,Label,modularity_class\n", "{node},name {node},{label}"),
        table("# node label\n", "{node} {label}"),
        table("", "{label}"),
        "5\t0\t2\n4\t3\t1\t1\n",
        "5,0,2\n4,3,1\n",
        "circle0 0 2 5\ncircle1 1 3 4\n",
        'community,members\n0,"0 2 5"\n1,"1 3 4"\n',
        "cluster,size,members\n0,3,0 2 5\n1,3,1 3 4\n",
        json.dumps(LABELS),
        json.dumps(TRUTH),
        json.dumps({"communities": TRUTH, "algorithm": "louvain", "params": None}),
        table("% teams\n*Vertices 6\n", "{label}"),
        table("case_id,account_id\n", "{label},{node}"),
        table("nodeId,communityId,intermediateCommunityIds\n", "{node},{label},null"),
    ],
)
def test_files_of_either_layout_give_the_same_communities(write, content):
    assert list(read_ground_truth(write(content), GRAPH)) == TRUTH


@pytest.mark.parametrize(
    "source",
    [
        LABELS,
        list(LABELS.items()),
        pd.Series(LABELS),
        pd.Series(LABELS).astype("category").to_frame("club"),
        pd.DataFrame({"community": LABELS.values(), "node": LABELS.keys()}),
        [{4, 3, 1}, (5, 2, 0)],
        {"x": [0, 2, 5], "y": [1, 3, 4]},
    ],
    ids=lambda source: type(source).__name__,
)
def test_python_objects_give_the_same_communities(source):
    assert list(read_ground_truth(source, GRAPH)) == TRUTH


@given(st.lists(st.lists(st.integers(0, 5), min_size=1), min_size=1), st.randoms())
def test_the_order_of_lines_and_members_means_nothing(communities, random):
    shuffled = [
        random.sample(members, len(members)) for members in random.sample(communities, len(communities))
    ]
    one, other = (read_ground_truth(rows, GRAPH, layout="lines") for rows in (communities, shuffled))
    assert one.sha256() == other.sha256()
    assert len(one) == len(communities)


def test_other_libraries_clusterings_are_communities_even_of_two():
    igraph, cdlib = pytest.importorskip("igraph"), pytest.importorskip("cdlib")
    source = igraph.Graph(4, vertex_attrs={"name": ["5", "0", "3", "1"]})
    for found in (
        igraph.VertexClustering(source, [0, 0, 1, 1]),
        cdlib.NodeClustering([[0, 5], [1, 3]], None),
        [{0, 5}, {1, 3}],
    ):
        assert list(read_ground_truth(found, GRAPH)) == [[0, 5], [1, 3]]


def test_labels_stay_with_their_communities_and_messages_name_the_flag_in_use(write):
    assert read_ground_truth({3: "a", 0: "z"}, GRAPH).labels == ["z", "a"]
    with pytest.raises(InputError, match="--partition-layout labels"):
        read_ground_truth(write("0 1\n2 3\n4 5\n"), GRAPH, flag="partition")


def test_a_pajek_partition_goes_by_the_numbers_in_the_network(read, write):
    graph = read('*Vertices 3\n1 "z"\n2 "a"\n3 "m"\n*Edges\n1 2\n')
    assert list(read_ground_truth(write("*Vertices 3\n1\n2\n2\n", "p.clu"), graph)) == [[0, 1], [2]]


def test_communities_may_overlap(write):
    expected = [[0, 1], [1, 2]]
    assert list(read_ground_truth(write("0 a\n1 a\n1 b\n2 b\n"), GRAPH)) == expected
    assert list(read_ground_truth({0: ["a"], 1: ["a", "b"], 2: "b"}, GRAPH)) == expected


def test_nodes_without_a_label_are_in_no_community_but_na_is_a_label(write):
    assert list(read_ground_truth(write("node,region\n0,NA\n1,\n2,NA\n"), GRAPH)) == [[0, 2]]
    assert list(read_ground_truth({0: "a", 1: None, 2: float("nan")}, GRAPH)) == [[0]]


def test_pairs_of_nodes_need_the_layout(write):
    path = write("0 1\n2 3\n4 5\n")
    with pytest.raises(InputError, match="--communities-layout labels or --communities-layout lines"):
        read_ground_truth(path, GRAPH)
    assert list(read_ground_truth(path, GRAPH, layout="lines")) == [[0, 1], [2, 3], [4, 5]]
    assert list(read_ground_truth(path, GRAPH, layout="labels")) == [[0], [2], [4]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table("", "{node} {label}") + "77 1\n", 'line 7: node "77" is not in the graph.*--nodes'),
        (table("", "{node} {label}").replace("3 0", "3"), "--communities-layout"),
        (table("", "{node} {label} 1"), "--communities-layout"),
        (table("", "{node},g{label}").replace("3,g0", "3"), "line 4: this row has no label"),
        (
            table("id,age,height\n", "{node},{label},1"),
            "(?s)which holds their labels.*--communities-columns with",
        ),
        ("0 1 2\n3 4 77\n", 'line 2: node "77"'),
        ("1\n0\n", "one value a line"),
        ("", "no communities"),
    ],
)
def test_broken_or_ambiguous_ground_truth_is_refused(write, content, message):
    with pytest.raises(InputError, match=message):
        read_ground_truth(write(content), GRAPH)


def test_a_bare_list_of_labels_and_a_wrong_layout_are_explained():
    with pytest.raises(InputError, match="dict"):
        read_ground_truth(list(LABELS.values()), GRAPH)
    with pytest.raises(InputError, match="labels or lines"):
        read_ground_truth(LABELS, GRAPH, layout="rows")


def labelled_graph():
    graph = nx.Graph()
    graph.add_nodes_from((node, {"club": LABELS[node]}) for node in reversed(LABELS))
    nx.add_path(graph, range(6))
    return graph


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))


@pytest.mark.parametrize("save", [nx.write_gml, nx.write_graphml, nx.write_gexf, write_json])
def test_an_attribute_in_a_file_gives_the_communities(tmp_path, save):
    save(labelled_graph(), tmp_path / "graph")
    graph, communities = read_with_attribute(tmp_path / "graph", "club", ReadOptions())
    assert (graph.sha256, list(communities)) == (GRAPH.sha256, TRUTH)


def test_an_attribute_of_a_networkx_or_igraph_graph_gives_the_communities():
    assert list(read_with_attribute(labelled_graph(), "club", ReadOptions())[1]) == TRUTH
    source = pytest.importorskip("igraph").Graph.from_networkx(labelled_graph())
    assert list(read_with_attribute(source, "club", ReadOptions())[1]) == TRUTH


def test_an_attributes_default_labels_the_other_nodes(write):
    key = '<key id="k" for="node" attr.name="club"><default>x</default></key>'
    nodes = '<node id="a"/><node id="b"><data key="k">y</data></node><node id="c"/>'
    path = write(f"<graphml>{key}<graph>{nodes}</graph></graphml>")
    assert list(read_with_attribute(path, "club", ReadOptions())[1]) == [[0, 2], [1]]


def test_an_unknown_attribute_lists_those_there_are():
    with pytest.raises(InputError, match=r'no node attribute "team"\. Its nodes have "club"'):
        read_with_attribute(labelled_graph(), "team", ReadOptions())
