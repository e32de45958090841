import gzip
import logging

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.node_lists import read_nodes, read_pairs, read_victims, read_victims_and_absent, split_set

NUMBERS = read_graph([(str(node), str(node + 1)) for node in range(9)])
PEOPLE = read_graph([("Ann Lee", "Ray, Bob"), ("José", "#go"), ("Ann", "Lee"), ("nan", "NA")])


def named(sets, graph):
    return [[graph.names[node] for node in members] for members in sets]


@pytest.mark.parametrize(
    "content",
    [
        "2 1\n3 4 5\n",
        "2,1,\r\n3,4,5\r\n,,\r\n",
        '"2"; "1"\n\n"3";"4";"5"',
        "# sets\n2\t1\n#7 8\n3\t4\t5\n",
        "2, 1\n3 4 5\n",
        "2.0,1.0,\n3.0,4.0,5.0\n",
        "victim1,victim2,victim3\n2,1\n3,4,5\n",
        "Sets to check\n\nu,v\n2,1\n3,4,5\n",
        ",0,1,2\n0,2,1,\n1,3,4,5\n",
        "set_id,node1,node2,node3,score\n7,2,1,,9\n8,3,4,5,9\n",
        "set,node\n1,2\n1,1\n2,3\n2,4\n2,5\n",
        "ring_id,account_id,alerts\n1,2,2\n1,1,1\n2,3,3\n2,4,5\n2,5,1\n2,5,1\n",
        'name,members\nfirst,"2 1"\nsecond,"3 4 5"\n',
        "[[2, 1], [3, 4, 5]]",
        "2 1\n3 4 5\n".encode("utf-16"),
        gzip.compress(b"2 1\n3 4 5\n", mtime=0),
    ],
)
def test_victim_files_keep_their_order_in_every_dialect(write, content):
    assert list(read_victims(write(content), NUMBERS)) == [[2, 1], [3, 4, 5]]


@pytest.mark.parametrize(
    "source",
    [
        [(1, 2), ("3", 4.0)],
        [{2, 1}, range(3, 5)],
        np.array([[1, 2], [3, 4]]),
        [np.array([1, 2]), np.array([3, 4])],
        pd.DataFrame({"a": [1, 3], "b": [2, 4], "c": [None, None]}),
        pd.Series([[1, 2], [3, 4]]),
        nx.Graph([(1, 2), (3, 4)]).edges,
    ],
    ids=lambda source: type(source).__name__,
)
def test_python_integers_find_nodes_read_as_text(source):
    assert list(read_victims(source, NUMBERS)) == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Ann Lee\tRay, Bob\n", ["Ann Lee", "Ray, Bob"]),
        ('Ann Lee,"Ray, Bob"\n', ["Ann Lee", "Ray, Bob"]),
        ("Ann Lee\n", ["Ann", "Lee"]),
        ("#go Jose\u0301\n", ["#go", "José"]),
        ("nan,NA\n", ["nan", "NA"]),
        ("José;Ann\n".encode("cp1252"), ["José", "Ann"]),
    ],
)
def test_the_graphs_names_settle_how_a_line_is_split(write, content, expected):
    assert named(read_victims(write(content), PEOPLE), PEOPLE) == [expected]


def test_a_utf8_list_is_read_beside_a_graph_in_a_code_page(write):
    assert named([read_nodes(write("José\n"), PEOPLE, encoding="cp1251")], PEOPLE) == [["José"]]


def test_lists_may_be_spreadsheets_or_parquet(tmp_path):
    frame = pd.DataFrame({"u": [1, 3], "v": [2, 4]})
    frame.to_excel(tmp_path / "v.xlsx")
    frame.to_parquet(tmp_path / "v.parquet")
    for name in ("v.xlsx", "v.parquet"):
        assert list(read_victims(tmp_path / name, NUMBERS)) == [[1, 2], [3, 4]]


@pytest.mark.parametrize("content", ["2\n1\n5\n", "account\n2\n1\n5\n1\n", "account,score\n2,3\n1,4\n5,4\n"])
def test_one_node_a_line_is_a_single_victim_set(write, content):
    assert list(read_victims(write(content), NUMBERS)) == [[2, 1, 5]]


def test_the_column_of_sets_alone_settles_a_table(write):
    assert list(read_victims(write("case,Konto\n1,4\n1,5\n2,6\n2,3\n"), NUMBERS, by="case")) == [
        [4, 5],
        [6, 3],
    ]
    with pytest.raises(InputError, match="both the sets and their members"):
        read_victims(write("1\n2\n"), NUMBERS, by=1)


def test_a_lists_sheet_goes_by_its_title_or_is_named_after_the_file(tmp_path):
    path = tmp_path / "case.xlsx"
    with pd.ExcelWriter(path) as book:
        for title, nodes in {"Suspects": [1, 3], "Cleared": [2, 4]}.items():
            pd.DataFrame({"account": nodes}).to_excel(book, sheet_name=title, index=False)
    assert read_nodes(path, NUMBERS).tolist() == [1, 3]
    with pytest.raises(InputError, match=r"--victims '.*case\.xlsx#SHEET'"):
        read_victims(path, NUMBERS)
    assert list(read_victims(f"{path}#Cleared", NUMBERS)) == [[2, 4]]


def test_plain_numbers_find_their_nodes_among_other_names(write):
    graph = read_graph([("5", "007"), ("70", "-1"), (str(10**20), "a"), ("7", "0")])
    assert named(read_victims(write("70 7\n0 5\n"), graph), graph) == [["70", "7"], ["0", "5"]]
    with pytest.raises(InputError, match='line 4: node "71" is not'):
        read_victims(write("# sets\nu v\n70 7\n0 71\n"), graph)


def test_tuples_are_nodes_where_the_graph_has_them():
    grid = read_graph(nx.grid_2d_graph(2, 2))
    assert list(read_victims([[(0, 0), (1, 1)]], grid)) == [[0, 3]]
    assert read_nodes([(0, 1), (1, 0)], grid).tolist() == [1, 2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n\n3 77\n", 'line 3: node "77" is not in the graph'),
        ("77 78\n1 2\n", 'line 1: node "77"'),
        ("foo bar\n1 2\n", 'line 1: node "foo"'),
        ("1 2\n3\n", "line 2: a victim set needs at least two"),
        ("1 2\n3 4 3\n5\n", 'line 2: node "3" is in the set twice'),
        ("1\t2\n\t%x\n", 'line 2: node "%x"'),
        ("# none\n", "at least one victim set"),
    ],
)
def test_a_bad_victim_file_is_refused_with_its_line(write, content, message):
    with pytest.raises(InputError, match=message):
        read_victims(write(content), NUMBERS)


@pytest.mark.parametrize(
    ("read", "source"), [(read_nodes, [1, 77]), (read_pairs, [(1, 77)]), (read_victims, [(1, 77)])]
)
def test_a_node_that_an_edge_list_may_have_lost_points_to_the_list_of_nodes(read, source):
    with pytest.raises(InputError, match="without edges, declare it with --nodes"):
        read(source, NUMBERS)
    with pytest.raises(InputError, match=r"is not in the graph( \(closest: .*\))?\.$"):
        read(source, read_graph(nx.path_graph(9)))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (["Ann", "Lee"], r'\[\("a", "b"\)\], not \["a", "b"\]'),
        ([("Ann", "Le")], r'victim set 1: node "Le" is not in the graph \(closest: "Lee"\)'),
        ([("Ann", float("nan"))], "a node is missing"),
        ([("Ann", pd.NA)], "a node is missing"),
        ([()], "at least two nodes"),
        ([], "at least one"),
        ({"Ann": "Lee"}, "not a mapping"),
        (7, "a file's path or a collection"),
    ],
)
def test_bad_python_victims_are_refused(source, message):
    with pytest.raises(InputError, match=message):
        read_victims(source, PEOPLE)


@pytest.mark.parametrize(
    "content",
    [
        "3\n1\n3\n",
        "id\r\n3\r\n1\r\n",
        "1, 3\n",
        "3,\n1,\n",
        "rank,node,score\n2,3,5\n4,1,6\n",
        ",node\n0,3\n1,1\n",
        ",0\n0,3\n1,1\n",
        '"x"\n"1" 3\n"2" 1\n',
        "node,degree\n3,2\n1,2\n",
        "alert_id,account_id,rule\n0,3,cycle\n1,1,cycle\n",
        "[3, 1]",
    ],
)
def test_attacker_files_give_sorted_distinct_nodes(write, content):
    nodes = read_nodes(write(content), NUMBERS)
    assert (nodes.tolist(), nodes.dtype) == ([1, 3], np.int32)


@pytest.mark.parametrize(
    "source",
    [[3, "1", 3], {1, 3}, np.array([3, 1]), pd.Series([3, 1]), nx.Graph([(3, 1)]), nx.Graph([(3, 1)]).nodes],
)
def test_attackers_from_python(source):
    assert read_nodes(source, NUMBERS).tolist() == [1, 3]


def test_an_attackers_line_is_one_name_where_the_graph_has_it(write):
    assert named([read_nodes(write("Ann Lee\nRay, Bob\n"), PEOPLE)], PEOPLE) == [["Ann Lee", "Ray, Bob"]]
    assert named([read_nodes(write("Ann Lee\n"), PEOPLE)], PEOPLE) == [["Ann Lee"]]


@pytest.mark.parametrize(
    ("content", "message"),
    [("1 2\n3 4\n", "line 1: expected one node"), ("nobody\n1\n", '"nobody" is not'), ("", "no attackers")],
)
def test_a_bad_attacker_file_is_refused(write, content, message):
    with pytest.raises(InputError, match=message):
        read_nodes(write(content), NUMBERS)


def test_a_skipped_header_is_reported(write, caplog):
    with caplog.at_level(logging.INFO, "gpucert"):
        read_nodes(write("bot\n1\n"), NUMBERS)
    assert 'took "bot" for a header' in caplog.text


def test_pairs_are_ordered_and_distinct(write):
    pairs = read_pairs(write("weight,source,target\n5,4,3\n5,1,2\n5,3,4\n"), NUMBERS)
    assert (pairs.tolist(), pairs.dtype) == ([[1, 2], [3, 4]], np.int32)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([(1, 2), (3, 3)], 'pair 2: node "3" is paired with itself'),
        ([(1, 2, 3)], "two nodes"),
        ([], "at least one"),
    ],
)
def test_bad_pairs_are_refused(source, message):
    with pytest.raises(InputError, match=message):
        read_pairs(source, NUMBERS)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Ann, Lee", ["Ann", "Lee"]),
        ('"Ray, Bob",Ann Lee', ["Ray, Bob", "Ann Lee"]),
        ("#go,NA", ["#go", "NA"]),
        ("Ann Lee", ["Ann Lee"]),
        ("Ann NA", ["Ann", "NA"]),
        ("Ann,nobody", ["Ann", "nobody"]),
        ("", []),
    ],
)
def test_the_set_flag_follows_csv_quoting(text, names):
    assert split_set(text, PEOPLE) == names


def test_the_set_flag_explains_a_name_with_a_comma():
    with pytest.raises(InputError, match="needs double quotes"):
        split_set("Ray, Bob,Ann", PEOPLE)


@pytest.mark.parametrize(
    "content",
    ["a\nNew, York\n", 'id\n"New, York"\n', 'Id,Label\na,x\n"New, York",y\n', "a\t1\nNew, York\t2\n"],
)
def test_extra_nodes_join_the_graph(read, write, content):
    graph = read("a b\n", nodes=write(content, "nodes.txt"))
    assert (graph.names, graph.edges.tolist()) == (["New, York", "a", "b"], [[1, 2]])


def test_extra_nodes_come_from_a_table_of_labels_or_from_python(read, write):
    assert read("1 2\n", nodes=write("1 0\n2 0\n3 1\n", "labels.txt")).nodes == ["1", "2", "3"]
    assert read("1 2\n", nodes=range(3)).nodes == ["0", "1", "2"]
    assert read_graph(read_graph([(1, 2)]), nodes=[0, "1"]).nodes == [0, 1, 2]
    with pytest.raises(InputError, match="several nodes"):
        read("1 2\n", nodes=write("7 8 9\n", "nodes.txt"))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("ann,bob,gone\ncy,left\n", ([[0, 1], [2]], [["gone"], ["left"]])),
        ("ann\ngone\nbob\n", ([[0, 1]], [["gone"]])),
    ],
)
def test_members_that_the_graph_lacks_can_be_handed_back(write, content, expected):
    assert read_victims_and_absent(write(content), read_graph([("ann", "bob"), ("bob", "cy")])) == expected
