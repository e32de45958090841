import json
import operator
from decimal import Decimal

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gpucert
from gpucert.errors import GpucertError, InputError
from gpucert.read.graphs import read_graph

TABLE = """from,to,amount,when,kind
a,b,5,2024-01-30,card
b,c,10.5,2024-01-31 23:59:00,wire
c,d,-2,2024-02-01T00:30:00+01:00,Card
d,e,,,
e,f,9007199254740993,2024-02-05,o'clock
"""
OPERATORS = {"<": "lt", "<=": "le", "=": "eq", "==": "eq", "!=": "ne", ">=": "ge", ">": "gt"}


@pytest.mark.parametrize("source", ["text", "rows", "frame", "json", "graph"])
@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("amount > 5", "b-c e-f"),
        ("amount<=5", "a-b c-d"),
        ("amount != 5", "b-c c-d d-e e-f"),
        ("amount = 9007199254740993", "e-f"),
        (["amount < 9007199254740993", "amount >= 1e1"], "b-c"),
        ("amount = ''", "d-e"),
        ("when <= 2024-01-31", "a-b b-c"),
        ("when > '2024-01-31T23:45'", "b-c e-f"),
        ("kind = card", "a-b"),
        ('"kind" > card', "b-c e-f"),
        ("kind = o'clock", "e-f"),
        (["kind != ''", "kind < d"], "a-b c-d"),
    ],
)
def test_numbers_dates_and_text_are_compared_alike_in_every_source(write, edges, source, where, expected):
    frame = pd.read_csv(write(TABLE), dtype=str)
    sources = {
        "text": lambda: write(TABLE),
        "rows": lambda: write(TABLE + "# a comment takes the block row by row\n"),
        "frame": lambda: frame,
        "json": lambda: write(frame.to_json(orient="records")),
        "graph": lambda: nx.from_pandas_edgelist(frame, "from", "to", True),
    }
    graph = read_graph(sources[source](), where=where)
    assert edges(graph) == expected
    assert f"Dropped {5 - len(graph.edges)} row" in " ".join(graph.notes)


numbers = st.decimals(-100, 100, places=2) | st.integers(-(10**20), 10**20).map(Decimal)


@given(st.lists(numbers, min_size=1, max_size=6), st.sampled_from(sorted(OPERATORS)), st.data())
def test_each_row_is_judged_as_python_judges_its_number(tmp_path_factory, cells, sign, data):
    value, path = data.draw(numbers | st.sampled_from(cells)), tmp_path_factory.getbasetemp() / "where.csv"
    path.write_text("from,to,n\n" + "".join(f"hub,v{row},{cell}\n" for row, cell in enumerate(cells)))
    kept = {f"v{row}" for row, cell in enumerate(cells) if getattr(operator, OPERATORS[sign])(cell, value)}
    assert set(read_graph(path, where=f"n {sign} {value}", nodes=["hub"]).names) == {"hub", *kept}


def test_typed_columns_need_no_text(edges):
    frame = pd.DataFrame(
        {"from": [1, 2, 3], "to": [2, 3, None], "ok": [True, False, True], "sum": [0.1, 0.25, 3]}
    )
    frame["day"] = pd.to_datetime(["2024-01-01 10:00", "2024-01-02 10:00", None])
    for where in ("ok = true", "sum = 0.1", "day < 2024-01-02", "from < 2"):
        assert edges(read_graph(frame, where=[where, "to != ''"])) == "1-2"


def test_a_matrix_keeps_its_nodes_and_an_edge_list_loses_them(read):
    assert read(",a,b,c\na,0,2,-1\nb,2,0,0\nc,-1,0,0\n", where="weight > 0", weight="weight").node_count == 3
    assert read_graph([("a", "b", 2), ("a", "c", -1)], where="weight > 0").node_count == 2


def test_plain_rows_are_judged_in_bulk(read, monkeypatch):
    monkeypatch.setattr(
        "gpucert.read.formats.edge_list.EdgeListLoader._is_edge", lambda _, row: row.line > 1 and 1 / 0
    )
    rows = "".join(f"{n},{'' if n % 2 else n + 1},{n}\n" for n in range(20_000))
    assert len(read("from,to,n\n" + rows, where=["to != ''", "n < 100"]).edges) == 50


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("amount", "not a condition"),
        ("amount > 1 and amount < 5", "each condition on its own"),
        ("__import__('os').getpid() > 1", "no column"),
        ("amount > 1,5", "write a number as"),
        ("when > 31/01/2024", "a date as 2024-01-31"),
        ("kind > 3", "line 2: .*cannot be compared.*kind != 'card'"),
        ("kind = 2024-01-01", "line 2: .*Write dates as"),
        ("amount > 1e99", "no row meets"),
    ],
)
def test_what_cannot_be_judged_is_refused(read, where, message):
    with pytest.raises(InputError, match=message):
        read(TABLE, where=where)


def test_info_counts_the_dropped_rows_and_the_weight(cli, write):
    flags = ["--where", "amount > 0", "--where", "amount < 99", "--weight", "amount"]
    summary = json.loads(cli("info", write(TABLE), *flags, "--json").out)
    assert (summary["dropped_rows"], summary["total_weight"]) == (3, 15.5)
    assert "--where 'amount > 0' --where 'amount < 99'" in summary["flags"]


def test_the_certificate_records_the_conditions_and_verify_applies_them(cli, write, tmp_path):
    path, saved = write(TABLE), tmp_path / "run.json"
    flags = ["--set", "a,b", "--anywhere", "--method", "vote", "--where", "amount>0", "--out", saved]
    assert "from the rows where amount > 0" in cli("certify", path, *flags).out
    assert gpucert.load(saved).graph["where"] == ["amount > 0"]
    assert "from the rows where amount > 0" in cli("verify", saved, path).out
    for source in (path, write("a b\nb c\ne f\n", "filtered.txt")):
        assert gpucert.verify(saved, source)
    with pytest.raises(GpucertError, match=r"another graph.*amount > 0"):
        gpucert.verify(saved, read_graph(path))


def test_a_column_that_a_condition_tests_is_not_called_ignored(tmp_path):
    (path := tmp_path / "edges.csv").write_text("source,target,kind,memo\nann,bob,card,x\nbob,cy,cash,y\n")
    assert 'Ignored column "memo".' in read_graph(path, where="kind = card").notes
