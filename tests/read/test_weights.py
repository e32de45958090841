import io
import json
import math
import re
from contextlib import suppress
from fractions import Fraction

import networkx as nx
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from hypothesis import example, given
from hypothesis import strategies as st

from gpucert.errors import InputError
from gpucert.read.draft import WEIGHT_NOTE
from gpucert.read.graphs import read_graph

TRIPLES = [(1, 2, 0.5), (2, 3, 4.0), (3, 4, 1.0), (2, 4, 1e-7)]
WEIGHTS = [0.5, 4.0, 1e-7, 1.0]
GRAPH = nx.Graph()
GRAPH.add_weighted_edges_from(TRIPLES)
FRAME = pd.DataFrame(TRIPLES, columns=["source", "target", "amount"])
MATRIX = nx.to_scipy_sparse_array(GRAPH)


def lines(top, row):
    return top + "".join(row.format(*triple) + "\n" for triple in TRIPLES)


def saved(save, *arguments):
    file = io.BytesIO()
    save(file, *arguments)
    return file.getvalue()


FILES = {
    "csv": FRAME.to_csv(),
    "decimal commas": FRAME.to_csv(sep=";", decimal=",", index=False),
    "no header": lines("", "{} {} {}"),
    "networkx": "\n".join(nx.generate_edgelist(GRAPH)),
    "konect": lines("% sym posweighted\n", "{} {} {} 1000"),
    "pajek": lines("*Vertices 4\n*Edges\n", "{} {} {}"),
    "dl": lines("dl n=4 format=edgelist1\ndata:\n", "{} {} {}"),
    "dot": lines("graph {\n", '{} -- {} [weight="{}"]') + "}",
    "apoc": lines("_id,_start,_end,amount\n", ",{},{},{}"),
    "metis": "4 4 1\n2 .5\n1 .5 3 4 4 1e-7\n2 4 4 1\n2 1e-7 3 1\n",
    "gml": "\n".join(nx.generate_gml(GRAPH)),
    "graphml": "\n".join(nx.generate_graphml(GRAPH)),
    "gexf": "\n".join(nx.generate_gexf(GRAPH)),
    "node-link": json.dumps(nx.node_link_data(GRAPH, edges="links")),
    "records": FRAME.to_json(orient="records"),
    "matrix": nx.to_pandas_adjacency(GRAPH).to_csv(),
    "mtx": saved(scipy.io.mmwrite, MATRIX),
    "npz": saved(scipy.sparse.save_npz, MATRIX),
    "mat": saved(scipy.io.savemat, {"A": MATRIX}),
    "xlsx": saved(FRAME.to_excel),
    "parquet": FRAME.to_parquet(),
}
OBJECTS = [
    TRIPLES,
    GRAPH,
    GRAPH.edges(data=True),
    nx.to_dict_of_dicts(nx.DiGraph([(u, v, {"weight": w}) for u, v, w in TRIPLES])),
    {(u, v): w for u, v, w in TRIPLES},
    FRAME,
    FRAME.to_numpy(),
    FRAME.to_dict("list"),
    MATRIX,
    scipy.sparse.triu(MATRIX),
    MATRIX.toarray(),
]


def check_the_note_names_the_flag_that_keeps_them(read):
    plain = read()
    (note,) = [note for note in plain.notes if note.startswith(WEIGHT_NOTE)]
    weighted = read(weight=re.search(r"--weight (\w+)", note)[1])
    assert (plain.weights, weighted.weights.tolist()) == (None, WEIGHTS)
    assert weighted.edges.tolist() == plain.edges.tolist()
    assert weighted.sha256 != plain.sha256
    assert not [note for note in weighted.notes if note.startswith(WEIGHT_NOTE)]


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_its_weights_when_asked(read, name):
    check_the_note_names_the_flag_that_keeps_them(lambda **options: read(FILES[name], **options))


@pytest.mark.parametrize("source", OBJECTS, ids=lambda source: type(source).__name__)
def test_every_object_gives_its_weights_when_asked(source):
    check_the_note_names_the_flag_that_keeps_them(lambda **options: read_graph(source, **options))


def test_igraph_gives_its_weights():
    source = pytest.importorskip("igraph").Graph.from_networkx(GRAPH)
    check_the_note_names_the_flag_that_keeps_them(lambda **options: read_graph(source, **options))


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(0, 2), st.floats(1e-300, 1e300)), min_size=1))
def test_repeats_add_up_to_the_exact_sum_rounded_once_so_their_order_cannot_show(triples):
    exact = {}
    for u, v, weight in triples:
        exact[min(u, v), max(u, v)] = exact.get((min(u, v), max(u, v)), 0) + Fraction(weight)
    expected = [float(total) for (u, v), total in sorted(exact.items()) if u != v]
    assert read_graph(triples, weight="weight").weights.tolist() == expected


def test_count_counts_repeats_unless_a_column_is_so_named(read):
    assert read("a b\nb a\nb c\n", weight="count").weights.tolist() == [2, 1]
    assert read("from,to,count\na,b,5\nb,a,2\n", weight="count").weights.tolist() == [7]


@pytest.mark.parametrize("back", [2, 3])
def test_the_two_directions_of_a_matrix_add_up_when_asked(back):
    matrix = scipy.sparse.csr_array([[0, 2], [back, 0]])
    assert read_graph(matrix, weight="weight", add_directions=True).weights.tolist() == [2 + back]


@pytest.mark.parametrize(
    ("format", "top"),
    [("adjacency", ""), ("pajek", "*Vertices 4\n*Matrix\n"), ("dl", "dl n=4 format=fullmatrix\ndata:\n")],
)
def test_one_entry_of_a_matrix_cannot_double_the_others(read, format, top):
    def with_entry(entry, **options):
        return read(f"{top}0 2 0 0\n2 0 2 0\n0 2 0 1\n{entry} 0 1 0\n", format=format, **options)

    assert with_entry(0, weight="weight").weights.tolist() == [2, 2, 1]
    with pytest.raises(InputError, match=r"not symmetric.*--add-directions"):
        with_entry(1, weight="weight")
    assert with_entry(1, weight="weight", add_directions=True).weights.tolist() == [4, 1, 4, 2]
    assert len(with_entry(1).edges) == 4


@pytest.mark.parametrize("columns", [None, "payee,amount"])
def test_the_weights_are_never_an_end_too(read, columns):
    with pytest.raises(InputError, match="both the weights and an end"):
        read("payee,amount\nann,5\nbob,7\n", weight="amount", columns=columns)


def test_a_table_of_all_pairs_is_noted_and_weight_0_is_no_edge(read, edges):
    content = "ego,alter,tie\n" + "".join(
        f"{u},{v},{int(v == u + 1 < 3)}\n" for u in range(4) for v in range(4)
    )
    assert re.search("--weight tie.*14 edges of weight 0.*complete", " ".join(read(content).notes))
    graph = read(content, weight="tie")
    assert (edges(graph), graph.node_count) == ("0-1 1-2", 4)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234.50", "2,000"], [1234.5, 2000]),
        (["1.234,50 €", "2.000,00 €"], [1234.5, 2000]),
        (["0,125", "1,25"], [0.125, 1.25]),
        (["$5", "1.125"], [5, 1.125]),
        (["TRUE", "FALSE"], [1]),
    ],
)
def test_a_column_shows_how_its_numbers_are_written(read, cells, expected):
    assert read(f"from;to;sum\na;b;{cells[0]}\nb;c;{cells[1]}\n", weight="sum").weights.tolist() == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.234,50 €", "2.000 €"], [1234.5, 2000]),
        (["0,125", "1,125"], [0.125, 1.125]),
        (["7", "1,125"], [7, 1.125]),
    ],
)
def test_a_number_that_the_decimal_mark_decides_needs_the_flag(read, cells, expected):
    content = f"from;to;sum\na;b;{cells[0]}\nb;c;{cells[1]}\n"
    with pytest.raises(InputError, match=f"line 3: .* --decimal comma if it is {expected[1]}"):
        read(content, weight="sum")
    assert read(content, weight="sum", decimal="comma").weights.tolist() == expected


AMOUNTS = st.from_regex(r"[0-9]{1,3}([.,][0-9]{1,3}){0,2}(e1)?", fullmatch=True)


@pytest.mark.parametrize("as_file", [False, True])
@given(
    fixed=AMOUNTS.filter(lambda cell: cell.strip("0.,e1")), others=st.lists(AMOUNTS, min_size=2, max_size=4)
)
@example(fixed="2.500", others=["10", "0,5"])
@example(fixed="1,234", others=["0.5", "0,5"])
def test_no_other_cell_changes_what_a_weight_means(tmp_path_factory, as_file, fixed, others):
    meanings, path = set(), tmp_path_factory.mktemp("amounts") / "edges.csv"
    for other in others:
        path.write_text(f"source;target;weight\na;b;{fixed}\nb;c;{other}\n")
        with suppress(InputError):
            source = path if as_file else [("a", "b", fixed), ("b", "c", other)]
            meanings.add(read_graph(source, weight="weight").weights[0])
    assert len(meanings) <= 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"decimal": "comma"}, "goes with --weight"),
        ({"add_directions": True}, "goes with --weight"),
        ({"weight": "weight", "decimal": ";"}, "one of point, comma"),
        ({"weight": "weight", "decimal": "comma"}, "column or an attribute of text"),
    ],
)
def test_a_flag_for_weights_that_can_do_nothing_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        read_graph(MATRIX, **options)


@pytest.mark.parametrize("cell", ["-1", "", "nan", "inf", "1e999", "many", "1,234"])
def test_a_bad_weight_is_refused_with_its_line(read, cell):
    with pytest.raises(InputError, match="line 5002: the weight is"):
        read("from;to;sum\n" + "a;b;1\n" * 5000 + f"b;c;{cell}\n", weight="sum")


@pytest.mark.parametrize(
    ("source", "weight", "message"),
    [
        ([(1, 2, 1), (2, 3)], "weight", 'from "2" to "3": the weight is missing'),
        ([(1, 2, math.inf)], "weight", 'the weight is "inf"'),
        ([(1, 2, 1e308), (2, 1, 1e308)], "weight", "add up to over"),
        (FRAME.assign(amount=[1, -2, 1, 1]), "amount", "row 2"),
        (FRAME.assign(amount=pd.array([1, None, 1, 1])), "amount", "row 2.*missing"),
        (-MATRIX, "weight", 'the weight is "-0.5"'),
        (GRAPH, "amount", 'no "amount". They have "weight"'),
        (read_graph(GRAPH), "weight", "read without weights"),
    ],
)
def test_bad_weights_in_python_are_refused(source, weight, message):
    with pytest.raises(InputError, match=message):
        read_graph(source, weight=weight)


def test_extra_nodes_leave_the_weights_alone():
    assert read_graph(read_graph(GRAPH, weight="weight"), nodes=[0]).weights.tolist() == WEIGHTS
