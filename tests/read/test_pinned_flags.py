"""Soundness rule 11, for rows that a correct exporter writes and that once changed their neighbours."""

import csv
import io
import json

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest

from gpucert.errors import InputError
from gpucert.read.files import open_files
from gpucert.read.graphs import pinning, read_draft, read_graph
from gpucert.read.node_lists import read_nodes
from gpucert.read.options import ReadOptions


def pinned(path, **options):
    draft = read_draft(path, ReadOptions(**options))
    return pinning(open_files(path), draft, draft.graph())[0].stated()


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize(
    ("delimiter", "source", "start"),
    [
        *((delimiter, "// m", "x") for delimiter in ",\t"),
        (",", "# m", "x"),
        (",", "%%", '"x'),
        (" ", "#", "x"),
        (" ", "m", '"x'),
        (" ", "m", 'x" y'),
    ],
)
def test_a_quoted_name_cannot_smuggle_in_rows(write, delimiter, source, start, exact):
    rows = [["source", "target"], ["ann", "bob"], ["bob", "cy"]]
    flags = pinned(write("".join(delimiter.join(row) + "\n" for row in rows))) | {"exact_names": exact}
    rows.append([source, f"{start}\nann{delimiter}cy\n# "])
    csv.writer(file := io.StringIO(), delimiter=delimiter).writerows(rows)
    with pytest.raises(InputError, match="line 4: a quote opens here"):
        read_graph(write(file.getvalue()), **flags)


def test_a_bare_carriage_return_in_a_name_cannot_start_a_row(write, edges):
    flags = pinned(write(top := "source,target\nann,bob\nbob,cy\n"))
    for end in ("\r", "\r\n", "\r\r\n"):
        assert edges(read_graph(write(top.replace("\n", end)), **flags)) == "ann-bob bob-cy"
    with pytest.raises(InputError, match="carriage return"):
        read_graph(write(top + "\rann,cy\n"), **flags)


def test_a_comment_after_numbers_cannot_hide_an_open_quote(write):
    flags = pinned(write(top := "source,target,memo\n1,2,x\n2,3,y\n")) | {"exact_names": False}
    with pytest.raises(InputError, match="line 4: a quote opens here"):
        read_graph(write(top + '9,8 # ,"\n1,3,z\n# "\n'), **flags)


@pytest.mark.parametrize("added", ["", "9,#\n", "# a comment\n"])
def test_an_edge_that_is_spelt_like_a_header_of_numbers_stays(write, edges, added):
    flags = pinned(write(top := "0,1\n0,1\n1,2\n"), header=True)
    assert edges(read_graph(write(top + added), **flags)).startswith("0-1 1-2")


def test_a_header_of_numbers_is_still_skipped_among_words_and_atop_each_part(read, edges, tmp_path):
    assert edges(read("0,1\nann,bob\nbob,cy\n0,1\ncy,dee\ndee,eve\n", header=True)).startswith("ann-bob")
    (folder := tmp_path / "parts").mkdir()
    for part in (1, 2):
        (folder / f"part-{part}.csv").write_text(f"0,1\n{part + 4},{part + 5}\n")
    assert edges(read_graph(folder, header=True)) == "5-6 6-7"


def test_a_long_row_cannot_turn_the_heading_of_the_weights_into_a_position(write):
    flags = pinned(write(top := "source target 5\nann bob 7\nbob cy 8\n"), weight="5")
    assert read_graph(write(top + "m n 1 1 1\n"), **flags).weights.tolist() == [7, 8, 1]


@pytest.mark.parametrize("operator", ["=", "!="])
def test_no_weight_decides_whether_another_rows_cell_equals_a_number(read, operator):
    with pytest.raises(InputError, match="--decimal comma"):
        read("from;to;sum;fee\na;b;1;1,5\nb;c;1;2\n", weight="sum", where=f"fee {operator} 1.5")


def records(*rows):
    return "\n".join(map(json.dumps, rows))


def test_half_a_character_in_json_is_no_crash(read, edges):
    row = {"from": "a", "to": "b", "memo": "cut \ud83d"}
    assert edges(read(records(row, row), "g.jsonl", where="memo != ''")) == "a-b"
    with pytest.raises(InputError, match="half of a character"):
        read(records(row, row | {"\ud83d": 1}), "g.jsonl")


def test_a_key_in_another_case_does_not_capture_a_condition(write, edges):
    rows = [{"from": "a", "to": "b", "Sum": 5}, {"from": "b", "to": "c", "Sum": 6}]
    flags = pinned(write(records(*rows), "g.jsonl"), where="sum > 0")
    path = write(records(*rows, {"from": "m", "to": "n", "sum": 1}), "g.jsonl")
    assert edges(read_graph(path, **flags)) == "a-b b-c"


def test_the_order_of_one_records_keys_does_not_choose_the_weights(write):
    rows = [{"from": "a", "to": "b", "sum": 5, "fee": 1}, {"from": "b", "to": "c", "sum": 6, "fee": 1}]
    flags = pinned(write(records(*rows), "g.jsonl"), weight=3)
    path = write(records({"from": "m", "to": "n", "fee": 1, "sum": 7}, *rows), "g.jsonl")
    assert read_graph(path, **flags).weights.tolist() == [5, 6, 7]


@pytest.mark.parametrize("other", [1, 0.5, "1"])
@pytest.mark.parametrize(
    ("value", "flags"),
    [
        (10**11, {"where": "x = '100000000000'"}),
        (True, {"where": "x = 'true'"}),
        (1.234, {"where": "x < 2", "decimal": "comma"}),
    ],
)
def test_the_type_of_one_value_does_not_respell_the_others(read, edges, value, flags, other):
    links = [{"source": "a", "target": "b", "x": value}, {"source": "c", "target": "d", "x": other}]
    assert edges(read(json.dumps({"nodes": list("abcd"), "links": links}), **flags)).startswith("a-b")


def test_a_cell_in_a_sheets_empty_margin_does_not_shift_the_columns(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "g.xlsx"
    for row in (["T1", "ann", "bob"], ["T2", "bob", "cy"]):
        book.active.append([None, *row])
    book.save(path)
    flags = pinned(path, columns="2,3")
    assert read_graph(path, **flags).names == ["ann", "bob", "cy"]
    book.active.append(["memo", "T3", "m", "n"])
    book.save(path)
    with pytest.raises(InputError, match="Name the columns by heading"):
        read_graph(path, **flags)


def test_a_matrix_in_parquet_is_pinned_as_one(tmp_path):
    frame = pd.DataFrame([[0, 2, 3], [2, 0, 0], [3, 0, 0]], index=list("abc"), columns=list("abc"))
    frame.to_parquet(path := tmp_path / "g.parquet")
    flags = pinned(path)
    frame.loc["m"] = 0, 0, 4
    frame.to_parquet(path)
    assert read_graph(path, **flags).names == list("abcm")


def test_binary_ids_in_parquet_are_not_merged(tmp_path):
    table = pa.table({"source": [b"a\xff", b"a\xfe"], "target": [b"b", b"c"]})
    pyarrow.parquet.write_table(table, path := tmp_path / "g.parquet")
    with pytest.raises(InputError, match="not UTF-8"):
        read_graph(path)


def test_a_two_mode_matrix_that_grows_square_keeps_its_modes(write):
    text = "dl nr={} nc=3\nrow labels:\n{}\ncol labels:\nx y z\ndata:\n0 1 0\n0 0 1\n{}"
    flags = pinned(write(text.format(2, "a b", "")))
    path = write(text.format(3, "a b m", "1 0 0\n"))
    assert read_graph(path).node_count == 6
    with pytest.raises(InputError, match="--bipartite"):
        read_graph(path, **flags)


def test_a_node_cannot_be_named_like_an_item_of_a_json_list(write):
    graph = read_graph([("m", "n"), ("(x", "['m']")])
    assert [graph.names[node] for node in read_nodes(write('[["m"], ["n"]]', "l.json"), graph)] == ["m", "n"]
