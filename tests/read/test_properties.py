"""Random graphs survive every text format, and random damage raises nothing but InputError."""

import csv
import io
import json
from contextlib import suppress

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gpucert.core.graph import Graph
from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth
from gpucert.read.node_lists import read_nodes, read_pairs, read_victims, split_set

AWKWARD = [
    *["NA", "null", "nan", "007", "7", "0", "-1", "1.5", "1e5", str(2**64), "a#1", "#tag", "%", "=1+1"],
    *[
        "a b",
        "a,b",
        "a;b",
        "a|b",
        'say "hi"',
        "it's",
        "<script>",
        "&amp;",
        "[red]",
        "{x}",
        "José",
        "王",
        "🙂",
    ],
]
names = st.sampled_from(AWKWARD) | st.text("abXY019 ,;|#%\"'<&é_-", min_size=1, max_size=6).map(
    str.strip
).filter(bool)


@st.composite
def graphs(draw, nodes=names):
    pool = draw(st.lists(nodes, min_size=2, max_size=9, unique=True))
    pairs = st.permutations(pool).map(lambda order: tuple(order[:2]))
    return nx.Graph(draw(st.lists(pairs, min_size=1, max_size=14)))


def sha256(graph):
    position = {node: index for index, node in enumerate(graph)}
    return Graph.build(
        list(graph), *zip(*((position[u], position[v]) for u, v in graph.edges), strict=True)
    ).sha256


def delimited(rows, delimiter=",", quoting=csv.QUOTE_ALL):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, quoting=quoting).writerows(rows)
    return file.getvalue()


def pajek(graph):
    number = {node: index for index, node in enumerate(graph, 1)}
    escaped = {node: node.replace("&", "&#38;").replace('"', "&#34;") for node in graph}
    vertices = "".join(f'{number[node]} "{escaped[node]}"\n' for node in graph)
    return f"*Vertices {len(graph)}\n{vertices}*Edges\n" + "".join(
        f"{number[u]} {number[v]}\n" for u, v in graph.edges
    )


def metis(graph):
    lines = (" ".join(map(str, graph[node])) for node in sorted(graph))
    return f"{len(graph)} {graph.number_of_edges()}\n" + "\n".join(lines) + "\n"


def lines_of(graph):
    return "".join(f"{u} {v}\n" for u, v in graph.edges)


NAMED = {
    "comma.csv": lambda g: delimited([("source", "target"), *g.edges]),
    "semicolon.csv": lambda g: delimited([("w", "To", "From"), *((1, *edge) for edge in g.edges)], ";"),
    "tab.tsv": lambda g: delimited([("source", "target"), *g.edges], "\t"),
    "pipe.txt": lambda g: delimited([("source", "target"), *g.edges], "|"),
    "space.txt": lambda g: delimited([("source", "target"), *g.edges], " "),
    "matrix.csv": lambda g: delimited([["", *g], *([u, *(int(v in g[u]) for v in g)] for u in g)]),
    "g.adjlist": lambda g: delimited([u, *g[u]] for u in g),
    "g.gml": lambda g: "\n".join(nx.generate_gml(g)),
    "g.graphml": lambda g: "\n".join(nx.generate_graphml(g)),
    "g.gexf": lambda g: "\n".join(nx.generate_gexf(g)),
    "g.json": lambda g: json.dumps(nx.node_link_data(g, edges="edges")),
    "g.net": pajek,
}
NUMBERED = {
    "out.g": lambda g: f"% sym unweighted\n% {len(g.edges)} {len(g)} {len(g)}\n{lines_of(g)}",
    "g.mtx": lambda g: (
        f"%%MatrixMarket matrix coordinate pattern general\n{len(g)} {len(g)} {len(g.edges)}\n{lines_of(g)}"
    ),
    "g.graph": metis,
}


@pytest.fixture(scope="module")
def save(tmp_path_factory):
    folder = tmp_path_factory.mktemp("properties")

    def write(name, content):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / name

    return write


@pytest.mark.parametrize("name", NAMED)
@settings(max_examples=40)
@given(graph=graphs())
def test_awkward_names_survive_every_format(save, name, graph):
    assert read_graph(save(name, NAMED[name](graph))).sha256 == sha256(graph)


@pytest.mark.parametrize("name", NUMBERED)
@settings(max_examples=40)
@given(graph=graphs(st.integers(0, 99)), isolated=st.booleans())
def test_numbered_graphs_survive_every_format(save, name, graph, isolated):
    graph.add_nodes_from([-1] * isolated)
    graph = nx.convert_node_labels_to_integers(graph, 1)
    assert read_graph(save(name, NUMBERED[name](graph))).sha256 == sha256(graph)


@given(graphs(names.filter(lambda name: name[0] not in "#%")), st.sampled_from(",;\t| "))
def test_names_survive_with_only_the_quotes_that_csv_needs(save, graph, delimiter):
    text = delimited([("source", "target"), *graph.edges], delimiter, csv.QUOTE_MINIMAL)
    assert read_graph(save("minimal.csv", text)).sha256 == sha256(graph)


@given(graphs(st.from_regex(r"[0-9]{1,3}|[0-9]{17,20}", fullmatch=True)), st.sampled_from(",;\t| "))
def test_numbers_survive_with_no_header_and_no_quotes(save, graph, delimiter):
    text = delimited(graph.edges, delimiter, csv.QUOTE_NONE)
    assert read_graph(save("numbers.txt", text), header=False).sha256 == sha256(graph)


@given(graphs(), st.sampled_from(",;\t| "))
def test_victim_sets_survive_with_awkward_names(save, source, delimiter):
    graph = read_graph(source)
    sets = read_victims(save("victims.txt", delimited(source.edges, delimiter)), graph)
    assert [tuple(graph.names[node] for node in members) for members in sets] == list(source.edges)


SAMPLE = nx.Graph([(1, 2), (2, 3), (3, 1), (3, 4)])
SEEDS = {name: write(nx.relabel_nodes(SAMPLE, str)) for name, write in NAMED.items()}
SEEDS |= {name: write(SAMPLE) for name, write in NUMBERED.items()}
SEEDS |= {
    "plain.txt": lines_of(SAMPLE),
    "g.dot": 'digraph g { edge [weight=2]; a -> {b "c d"} [x=y]; e:p }',
    "g.dl": "dl n=3 format=edgelist1\nlabels embedded\ndata:\na b 2\nb c\n",
    "m.dl": "dl nr=2 nc=3\nrow labels:\na b\ndata:\n0 1 1\n1 0 0\n",
    "apoc.csv": "_id,name,_start,_end\n1,a,,\n2,b,,\n,,1,2\n",
    "wide.csv": "id,set,node1,node2,amount\n1,1,1,2,0.5\n2,1,3,4,1.5\n",
    "square.csv": "0,1,1\n1,0,0\n1,0,0\n",
    "labels.csv": "id,club\n1,a\n2,b\n",
}
SPLINTERS = [
    *'\n\r\t ,;|"#%[]{}<>&*-:.019a\0²',
    *["", "\n\n", "9" * 30, "1e999", "null", "[]", "{}", "\ufeff", "*Matrix\n", "source", "node", "sep=,\n"],
]


@st.composite
def damaged(draw):
    name = draw(st.sampled_from(sorted(SEEDS)))
    data = SEEDS[name].encode()
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        stop = start + draw(st.sampled_from([0, 1, 2, 5, 20, 1000]))
        data = (
            data[:start]
            + draw(st.sampled_from(SPLINTERS).map(str.encode) | st.binary(max_size=2))
            + data[stop:]
        )
    return name, data


noise = st.lists(st.sampled_from(SPLINTERS), max_size=25).map(lambda parts: ("noise.txt", "".join(parts)))
options = st.fixed_dictionaries(
    {},
    optional={
        "format": st.sampled_from(
            ["edgelist", "adjacency", "adjlist", "konect", "mtx", "metis", "pajek", "gml", "dot", "dl", "sif"]
        ),
        "header": st.booleans(),
        "weight": st.sampled_from(["weight", "count", "3"]),
        "bipartite": st.booleans(),
        "skip": st.integers(0, 3),
        "columns": st.sampled_from(["2,1", "1,3", "source,target"]),
    },
)


@settings(max_examples=600)
@given(damaged() | noise, st.just({}) | options)
def test_a_damaged_graph_file_gives_a_sound_graph_or_an_input_error(save, file, options):
    with suppress(InputError):
        graph = read_graph(save(*file), **options)
        assert len(set(graph.names)) == graph.node_count > 0
        assert all(graph.names)
        assert all(0 <= u < v < graph.node_count for u, v in graph.edges.tolist())


@settings(max_examples=250)
@given(damaged() | noise)
def test_a_damaged_list_gives_the_graphs_nodes_or_an_input_error(save, file):
    path, graph = save(*file), read_graph([*SAMPLE.edges, (0, "a"), (9, "a")])
    for read in (read_victims, read_ground_truth):
        with suppress(InputError):
            assert set(read(path, graph).nodes.tolist()) <= set(range(graph.node_count))
    for read in (read_nodes, read_pairs):
        with suppress(InputError):
            assert set(read(path, graph).ravel().tolist()) <= set(range(graph.node_count))
    with suppress(InputError):
        assert set(read_graph(graph, nodes=path).names) >= set(graph.names)
    with suppress(InputError):
        assert all(split_set(path.read_text(errors="replace"), graph))
