"""KONECT, METIS and Pajek, which number their nodes from 1."""

import pytest

from gpucert.errors import InputError


@pytest.mark.parametrize(
    ("name", "content", "expected", "nodes"),
    [
        ("out.x", "% sym unweighted\n1\t2\n2\t3\n", "1-2 2-3", 3),
        ("out.x", "% asym positive\n% 2 4 4\n1 2 5 1000\n2 3 1\n", "1-2 2-3", 4),
        ("out.x", "% bip unweighted\n1 1\n1 2\n", "L1-R1 L1-R2", 3),
        ("g.graph", "% c\n4 2\n2\n1 3\n2\n\n", "1-2 2-3", 4),
        ("g.graph", "4 2\n2\n1 3\n2\n", "1-2 2-3", 4),
        ("g.graph", "3 1\n\n3\n2\n", "2-3", 3),
        ("g.graph", "3 2 1\n2 9\n1 9 3 7\n2 7\n", "1-2 2-3", 3),
        ("g.graph", "3 2 011 2\n5 5 2 9\n5 5 1 9 3 7\n5 5 2 7\n", "1-2 2-3", 3),
        ("g.graph", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 1-4 2-3 3-4", 4),
        ("no-suffix", "3 2\n2\n1 3\n2\n", "1-2 2-3", 3),
        ("edges.graph", "1 2\n2 3\n3 4\n", "1-2 2-3 3-4", 4),
        ("g.net", '*Vertices 3\n1 "a b" 0.1 0.2\n2 c\n3 "d"\n*Arcs\n1 2 1\n*Edges\n2 3\n', "a b-c c-d", 3),
        ("g.net", "% c\n*Network x\n*vertices 4\n*edgeslist\n1 2 3\n4\n", "1-2 1-3", 4),
        ("g.net", '*Vertices 2\n1 "x"\n2 "x"\n*Edges\n1 2\n', "1-2", 2),
        ("g.net", "*Vertices 3\n*Matrix\n0 1 0\n0 0 0\n0 0 0\n", "1-2", 3),
        ("g.net", "*Vertices 3 1\n*Matrix\n0 1\n", "1-3", 3),
        ("g.paj", "*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", "1-2", 2),
        ("edges.net", "a b\n", "a-b", 2),
    ],
)
def test_edges_and_declared_nodes_are_read(read, edges, name, content, expected, nodes):
    graph = read(content, name)
    assert (edges(graph), graph.node_count) == (expected, nodes)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("out.x", "% sym unweighted\n% 3 3 3\n1 2\n", "3 edges are declared, but 1 follow"),
        ("out.x", "% sym unweighted\n1 2\n3\n", "line 3"),
        ("out.x", "% bip unweighted\n1 2\n3 x\n", "KONECT numbers its nodes"),
        ("g.graph", "1 2\n2 3\n", "--format edgelist"),
        ("g.graph", "5 4\n2\n1 3\n", "cut short"),
        ("g.graph", "3 2\n2\n1 3\n1\n", "line 3: node 2 lists 3, which does not list it back"),
        ("g.graph", "3 5\n2\n1 3\n2\n", "declares 5 edges, but lists 2"),
        ("g.graph", "3 2 1\n2 9\n1 9 3\n2 7\n", "line 3: a weight is missing"),
        ("g.net", "*Vertices 2\n*Edges\n1 3\n", 'line 3: "3" is not a node number'),
        ("g.net", "*Vertices 2\n*Edges\n1\n", "line 3: an edge needs two"),
        ("g.net", '*Vertices 2\n1 "a\n', "line 2: the quote"),
        ("g.net", "*Vertices 2\n*Matrix\n0 1\n", "cut short"),
        ("g.net", '*Vertices 3\n1 "a"\n2 "b"\n', "cut short"),
        ("g.net", "*Vertices 2\n*Edges\n1 2\n*Vertices 2\n", "line 4: a second network"),
        ("g.net", "*Vertices 999999999\n", "999,999,999 nodes are declared"),
    ],
)
def test_broken_files_are_refused_with_the_place(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(content, name)
