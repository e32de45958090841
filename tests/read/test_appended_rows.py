"""Soundness rule 11: under the flags that `info` prints, no added row changes what another row means."""

import csv
import io
import json
import shlex
from html import escape

import pytest
import typer
from hypothesis import example, given, settings
from hypothesis import strategies as st

from gpucert.cli.app import app
from gpucert.cli.info import summarise
from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.node_lists import read_nodes, read_victims, split_set
from gpucert.read.options import ReadOptions

INFO = typer.main.get_command(app).commands["info"]
HOSTILE = [
    *[
        "x",
        "7",
        "2.0",
        "1e+00",
        "0",
        "-0",
        "source",
        "target",
        "id",
        "label",
        "Total",
        "NA",
        "!",
        "data:",
        "x:",
    ],
    *['"x', 'y"', '"', '""', '"a" b', "#x", "# x", "%x", "// x", "*Edges", "sep=;", "```", "---", "{}", "]"],
    *[
        "ann ",
        " 1",
        "ann\ufeff",
        "\ufeff1",
        "ann\xa0bob",
        "1\x0b3",
        "e\u0301",
        "é",
        "ann\x1a",
        "1,5",
        "a;b|c\td",
    ],
]
hostile = st.sampled_from(HOSTILE) | st.text("1a.#\"', ;\t\xa0\n", min_size=1, max_size=4)
PAIRS = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 0)]
NAMES = {
    "words": ["ann", "bob", "cy", "dee", "é"],
    "numbers": ["1", "2", "3", "4", "5"],
    "floats": ["1", "2.0", "3.0", "4", "5.0"],
}


def keywords(flags):
    """What the command line makes of `flags`."""
    given = INFO.make_context("info", ["-", *shlex.split(flags)]).params
    return {name: value for name, value in given.items() if name not in ("graph", "as_json") and value != ()}


def pinned(path, **options):
    return keywords(summarise(str(path), ReadOptions(**options))["flags"])


def weighed_edges(graph):
    weights = [1] * len(graph.edges) if graph.weights is None else graph.weights.tolist()
    ends = (frozenset(graph.names[node] for node in edge) for edge in graph.edges.tolist())
    return dict(zip(ends, weights, strict=True))


def table(delimiter, top=(), row=lambda at, u, v: [u, v], quote=False):
    """Without `quote`, this is the careless exporter that joins names as they come."""

    def write(edges):
        rows = [*top, *(row(at, u, v) for at, (u, v) in enumerate(edges, 1))]
        if not quote:
            return "".join(delimiter.join(map(str, cells)) + "\n" for cells in rows)
        csv.writer(file := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(rows)
        return file.getvalue()

    return write


def nodes_of(edges):
    return {
        name: number for number, name in enumerate(dict.fromkeys(end for edge in edges for end in edge), 1)
    }


def declared(frame, node, edge, spell):
    def write(edges):
        number = nodes_of(edges)
        nodes = "".join(node.format(at, spell(name)) for name, at in number.items())
        return frame.format(nodes, "".join(edge.format(number[u], number[v]) for u, v in edges), len(number))

    return write


def in_codes(name):
    return "".join(letter if letter.isalnum() else f"&#{ord(letter)};" for letter in name)


def in_quotes(name):
    return name.replace('"', '\\"')


def matrix(edges):
    """New nodes add rows alone, so the columns are those of the first five."""
    names = list(nodes_of(edges))
    rows = [[u, *(int((u, v) in edges or (v, u) in edges) for v in names[:5])] for u in names]
    return table(",", [["", *names[:5]], *rows], quote=True)([])


def node_link(edges, by_position=False):
    number = nodes_of(edges)
    spell = (
        (lambda name: int(name) if name.isdigit() and name.isascii() else name) if not by_position else str
    )
    end = (lambda name: number[name] - 1) if by_position else spell
    links = [{"source": end(u), "target": end(v)} for u, v in edges]
    return json.dumps(
        {"nodes": [{"name" if by_position else "id": spell(n)} for n in number], "links": links}
    )


def counted_lines(top):
    return lambda edges: (
        top.format(n=len(nodes_of(edges)), m=len(edges)) + declared("{1}", "", "{} {}\n", str)(edges)
    )


def metis(edges):
    number = nodes_of(edges)
    pairs = {frozenset((number[u], number[v])) for u, v in edges if u != v}
    lines = (" ".join(str(min(pair - {node})) for pair in pairs if node in pair) for node in number.values())
    return f"{len(number)} {len(pairs)}\n" + "\n".join(lines) + "\n"


HEADER = [["source", "target"]]
WRITERS = {
    **{f"{ord(d)}-{q}.csv": table(d, HEADER, quote=q) for d in ",;\t| " for q in (False, True)},
    **{f"bare-{ord(d)}.txt": table(d) for d in ",\t "},
    "title.csv": table(",", [["Who paid whom"], [], *HEADER]),
    "commented.txt": table("\t", [["# a graph"], ["# FromNodeId", "ToNodeId"]]),
    "marked.tsv": table("\t", [["#node1", "node2", "score"]], lambda at, u, v: [u, v, at / 8]),
    "padded.csv": table(", ", HEADER),
    "memo.csv": table(",", [["memo", "from", "to"]], lambda at, u, v: [f"two\n{v}", u, v], quote=True),
    "r.txt": table(" ", [["from", "to"]], lambda at, u, v: [at, u, v]),
    "weighted.csv": table(";", [["from", "to", "sum"]], lambda at, u, v: [u, v, f"{at},5" if at < 7 else v]),
    "g.adjlist": table(" "),
    "colons.adjlist": table(" ", row=lambda at, u, v: [f"{u}:", v]),
    "g.sif": table("\t", row=lambda at, u, v: [u, "pays", v]),
    "matrix.csv": matrix,
    "apoc.csv": declared(
        "_id,name,_start,_end\n{}{}", '{},"{}",,\n', ",,{},{}\n", lambda n: n.replace('"', '""')
    ),
    "g.gml": declared(
        "graph [\n{}{}]", 'node [ id {} label "{}" ]\n', "edge [ source {} target {} ]\n", in_codes
    ),
    "g.graphml": declared(
        '<graphml><key id="k" attr.name="name"/><graph>{}{}</graph></graphml>',
        '<node id="{}"><data key="k">{}</data></node>',
        '<edge source="{}" target="{}"/>',
        escape,
    ),
    "g.gexf": declared(
        "<gexf><graph>{}{}</graph></gexf>",
        '<node id="{}" label="{}"/>',
        '<edge source="{}" target="{}"/>',
        escape,
    ),
    "g.dot": declared("graph {{\n{}{}}}", '{} [label="{}"]\n', "{} -- {}\n", in_quotes),
    "g.net": declared("*Vertices {2}\n{0}*Edges\n{1}", '{} "{}"\n', "{} {}\n", in_codes),
    "g.dl": lambda e: f"dl n={len(nodes_of(e))} format=el1\nlabels embedded\ndata:\n" + table(" ")(e),
    "g.json": node_link,
    "d3.json": lambda edges: node_link(edges, by_position=True),
    "g.jsonl": lambda edges: "\n".join(json.dumps({"from": u, "to": v}) for u, v in edges),
    "out.g": counted_lines("% sym unweighted\n"),
    "g.mtx": counted_lines("%%MatrixMarket matrix coordinate pattern general\n{n} {n} {m}\n"),
    "g.graph": metis,
}


@pytest.fixture(scope="module")
def bases(tmp_path_factory):
    """Each format's file before the attack: its path, its rows, its flags and its edges."""
    folder, found = tmp_path_factory.mktemp("appended"), {}

    def base(name, style):
        if (name, style) not in found:
            edges = [(NAMES[style][u], NAMES[style][v]) for u, v in PAIRS]
            (path := folder / name).write_text(WRITERS[name](edges))
            given = {"weighted.csv": {"weight": "sum"}, "r.txt": {"columns": "2,3"}}.get(name, {})
            flags, graph = pinned(path, **given), read_graph(path, **given)
            assert read_graph(path, **flags).sha256 == graph.sha256
            assert len(graph.edges) == len(PAIRS)
            found[name, style] = path, edges, flags, weighed_edges(graph)
        return found[name, style]

    return base


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=60)
@given(
    style=st.sampled_from(sorted(NAMES)),
    added=st.lists(
        st.tuples(hostile, hostile | st.integers(0, 4), st.integers(1, 8)), min_size=1, max_size=4
    ),
)
@example(style="words", added=[("m", '"x', 2), ("m", 'y"', 6)])
@example(style="floats", added=[("9", "x", 8)])
@example(style="numbers", added=[("source", "target", 3)])
def test_each_earlier_edge_stays_or_the_file_is_refused(bases, name, style, added):
    path, edges, flags, before = bases(name, style)
    rows, goes_anywhere = list(edges), name.endswith((".txt", ".tsv", ".sif", "False.csv", "True.csv"))
    for source, target, at in added:
        row = source, target if isinstance(target, str) else NAMES[style][target]
        rows.insert(at if goes_anywhere else len(rows), row)
    path.write_text(WRITERS[name](rows))
    try:
        after = weighed_edges(read_graph(path, **flags))
    except InputError:
        return
    assert all(after.get(edge, 0) >= weight for edge, weight in before.items())


@pytest.mark.parametrize(
    "name", [name for name in WRITERS if name.endswith(("True.csv", "ml", ".json", ".jsonl"))]
)
@pytest.mark.parametrize("twin", ["ann ", " ann", "ann\ufeff", "\ufeffann", "ann\xa0", "e\u0301"])
def test_under_exact_names_a_lookalike_is_a_node_of_its_own(bases, name, twin):
    path, edges, flags, before = bases(name, "words")
    path.write_text(WRITERS[name]([*edges, (twin, "dee")]))
    assert flags["exact_names"]
    assert weighed_edges(read_graph(path, **flags)).keys() == {*before, frozenset((twin, "dee"))}


@pytest.mark.parametrize(
    ("before", "added", "message"),
    [
        ("from,to\n1,2.0\n2,3\n", "9,x\n", '"2.0" could be node 2'),
        ("from,to\n1,2\n#cats,2\n", "9,x\n", "line 3: this is a comment, or an edge"),
        ("from\tto\na\tb\n", 'm\t"x\nb\tc\nm\ty"\n', "line 3: a quote opens here, and takes in lines"),
        ("1 2\n", "#7 #8\n", "this is a comment, or an edge"),
    ],
)
def test_a_row_that_would_change_the_reading_of_others_is_refused(write, before, added, message):
    flags = pinned(write(before)) | {"exact_names": False}
    with pytest.raises(InputError, match=message):
        read_graph(write(before + added), **flags)
    assert read_graph(write(before + added)).node_count > 1


def test_flags_that_cannot_repeat_a_reading_say_so(write):
    summary = summarise(str(write("#go, #java\n#java, #c\n")), ReadOptions())
    assert (summary["nodes"], "--exact-names" in summary["flags"]) == (3, False)
    assert "These flags refuse the file" in summary["notes"][-1]


def test_a_new_node_cannot_turn_the_heading_of_a_list_into_a_member(write):
    path, edges = write("account\nann\nbob\n"), [("ann", "bob"), ("bob", "cy")]
    assert list(read_victims(path, read_graph(edges))) == [[0, 1]]
    attacked = read_graph([*edges, ("cy", "account")])
    for reader in (read_victims, read_nodes):
        with pytest.raises(InputError, match=r"line 1: .*also a node.*-columns? account"):
            reader(path, attacked)
    assert list(read_victims(path, attacked, columns="account")) == [[1, 2]]


def test_a_new_node_cannot_revive_a_line_that_is_commented_out(write):
    graph = read_graph([("ann", "bob"), ("cy", "#cy")])
    with pytest.raises(InputError, match=r"line 3: .*commented out"):
        read_nodes(write("ann\nbob\n#cy\n"), graph)


def test_a_list_names_a_lookalike_or_is_refused_but_never_names_its_twin(write):
    graph = read_graph([("ann", "ann "), ("é", "e\u0301")], exact_names=True)
    named = lambda path: [graph.names[node] for node in read_nodes(path, graph)]  # noqa: E731
    assert named(write("e\u0301\n")) == ["e\u0301"]
    assert named(write('["ann "]', "list.json")) == ["ann "]
    assert split_set('"ann ", ann ', graph) == ["ann ", "ann"]
    with pytest.raises(InputError, match="a space at one end"):
        named(write("ann \n"))


@pytest.mark.parametrize(("node", "listed"), [("7", "7.0"), ("é", "e\u0301")])
def test_under_exact_names_a_list_finds_no_node_that_a_new_name_could_displace(write, node, listed):
    path, suspects = write(f"from,to\n{node},8\n"), write(f"{listed}\n", "suspects.txt")
    assert len(read_nodes(suspects, read_graph(path))) == 1
    with pytest.raises(InputError, match="is not in the graph"):
        read_nodes(suspects, read_graph(path, exact_names=True))
