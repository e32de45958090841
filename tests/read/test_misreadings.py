"""Tables that read without complaint as something else get a question or a note, and their twins do not."""

import logging

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth
from gpucert.read.node_lists import read_nodes, read_pairs, read_victims

EDGES = list(nx.karate_club_graph().edges)
KARATE = read_graph(EDGES)
MASK = np.arange(34) % 5 == 0


@pytest.fixture
def notes(caplog):
    caplog.set_level(logging.INFO, "gpucert")
    return caplog


def table(header, row):
    rows = (row.format(i=i, n=3 * i + 1, k=i % 3, u=u, v=v) for i, (u, v) in enumerate(EDGES))
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    ("header", "row", "columns"),
    [
        ("batch,bank,payer,payee", "T{i},B{k},{u},{v}", "payer,payee"),
        ("call_id,secs,caller_number,called_number", "{i},{n},555{u},555{v}", "caller_number,called_number"),
        ("step,kind,p,who,q,r,s,whom", "{k},K{k},0.5,C{u},1.5,2.5,3.5,C{v}", "who,whom"),
        ("step,customer,merchant", "{n},C{u},M{v}", "customer,merchant"),
        ("start_ts,end_ts,who,whom", "170000{i:04},171000{i:04},{u},{v}", "who,whom"),
        ("valid_from,valid_to,sender,receiver", "170000{i:04},171000{i:04},{u},{v}", "sender,receiver"),
        ("Beleg,Konto,Gegenkonto", "{i},{u},10{v}", "Konto,Gegenkonto"),
    ],
)
def test_ends_behind_other_columns_get_the_question(read, header, row, columns):
    with pytest.raises(InputError, match=f"Pass --columns {columns}, or"):
        read(table(header, row))
    assert len(read(table(header, row), columns=columns).edges) == 78


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("txid,amount,payer,payee", "T{i},{n},{u},{v}"),
        ("start_time,end_time,who,whom", "{n},{n},{u},{v}"),
        ("from,to,who,whom", "2024-01-0{k},2024-02-0{k},{u},{v}"),
        ("", "{i}.5,{u},{v}"),
    ],
)
def test_the_only_reading_that_headings_and_values_allow_is_taken(read, header, row):
    assert read(table(header, row)).sha256 == KARATE.sha256


@pytest.mark.parametrize("content", ["who,paid\n1,1\n2,9.5\n3,2.5\n", "txid,amount\nT1,10\nT2,25\n"])
def test_an_end_that_holds_amounts_gets_the_question_without_a_rival(read, content):
    with pytest.raises(InputError, match=r"(?s)amounts or dates.*--columns (who|txid),"):
        read(content)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("Source IP,Source Port,Destination IP,Destination Port\na,5,b,80\nb,6,c,80\n", "a b c"),
        ("sender,receiver,src_ip,dst_ip\na,b,p,q\nb,c,q,r\n", "a b c"),
        (":START_ID,role,:END_ID\na,x,b\nb,y,c\n", "a b c"),
        ("step,type,amount,nameOrig,nameDest\n1,PAY,9.5,a,b\n1,PAY,3.5,c,d\n", "a b c d"),
        ("Von;Nach;Gewicht\na;b;1,5\nb;c;2\n", "a b c"),
        ("user,item,liked,kept,stars,votes\na,p,yes,no,1,2\nb,p,no,yes,2,1\n", "a b p"),
        ("section,cites\n1.1,1.2\n1.2,1.3\n", "1.1 1.2 1.3"),
    ],
)
def test_ordinary_headers_need_no_flag(read, content, names):
    assert list(read(content).names) == names.split()


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("0,1\n100,101\n101,102\n", "pandas writes, pass --header"),
        ("0,1,2\n100,101,1\n101,102,1\n", "pandas writes, pass --header"),
        ("Drug,Disease\nasp,flu\nibu,flu\n", "If it is a header"),
        ("'a','b'\n'b','c'\n", "single quotes"),
        ("userId,movieId\n1,1\n1,3\n2,1\n", "is one node"),
    ],
)
def test_a_doubtful_edge_list_is_noted(read, content, note):
    assert note in " ".join(read(content).notes)


def test_pandas_header_in_a_workbook_is_noted_and_can_be_skipped(tmp_path):
    pd.DataFrame(np.array(EDGES) + 100).to_excel(tmp_path / "e.xlsx", index=False)
    assert "pandas" in " ".join(read_graph(tmp_path / "e.xlsx").notes)
    assert read_graph(tmp_path / "e.xlsx", header=True).node_count == 34


@pytest.mark.parametrize("content", ["0,1\n1,2\n", "0 1\n2 3\n", "user_id,friend_id\n1,2\n2,3\n"])
def test_plain_edge_lists_raise_no_doubt(read, content):
    assert not [note for note in read(content).notes if "pandas" in note or "one node" in note]


@pytest.mark.parametrize(
    "content", ["id,label\n1,bot\n2,human\n", "node,is_bot\n1,0\n2,1\n", "node,fake\n1,TRUE\n2,\n"]
)
def test_a_flag_column_among_attackers_is_refused(write, content):
    with pytest.raises(InputError, match="Keep only the attackers' rows"):
        read_nodes(write(content), KARATE)


def test_masks_are_refused(write):
    series = pd.Series(MASK.astype(int))
    files = [write(series.to_csv(index=False, header=header), f"{header}.csv") for header in (True, False)]
    for source in (MASK, series, MASK.astype(float), *files, write(series.to_csv())):
        with pytest.raises(InputError, match="looks like a mask"):
            read_nodes(source, KARATE)


@pytest.mark.parametrize("content", ["node,cluster\n5,1\n9,\n12,0\n", "id,label\n5,bot\n9,bot\n12,bot\n"])
def test_other_columns_among_attackers_are_noted(write, notes, content):
    assert read_nodes(write(content), KARATE).tolist() == [5, 9, 12]
    assert "every row is an attacker" in notes.text


def test_a_missing_label_does_not_make_the_labels_pass_for_nodes(write):
    series = pd.Series({4: 0, 5: None, 6: 1, 7: 0}, name="community").rename_axis("node")
    for source in (series, series.reset_index(), write(series.to_csv())):
        assert list(read_ground_truth(source, KARATE)) == [[4, 7], [6]]


@pytest.mark.parametrize(
    ("reader", "content"),
    [(read_victims, "0,1\n5,6\n7,8\n"), (read_pairs, "0,1\n5,6\n"), (read_nodes, "0\n5\n9\n12\n")],
)
def test_pandas_header_above_a_list_of_numbers_is_noted(write, notes, reader, content):
    reader(write(content), KARATE)
    assert "header that pandas writes" in notes.text


def test_pandas_header_above_a_list_of_names_is_skipped(write):
    assert read_nodes(write("0\nb\n"), read_graph([("a", "b")])).tolist() == [1]


def test_plain_lists_that_start_at_0_raise_no_doubt(write, notes):
    for victims in ([(0, 1), (0, 33)], write("0,1\n0,33\n", "victims.csv")):
        assert list(read_victims(victims, KARATE)) == [[0, 1], [0, 33]]
    for attackers in ([0, 1], write("0\n1\n")):
        assert read_nodes(attackers, KARATE).tolist() == [0, 1]
    assert not notes.text


@pytest.mark.parametrize("content", ["0 0 0.9\n1 1 0.8\n", "0 A 0.9\n1 B 0.8\n"])
def test_a_score_after_the_label_needs_a_header(write, content):
    with pytest.raises(InputError, match=r"line 1: .*looks like a score"):
        read_ground_truth(write(content), KARATE, layout="labels")
    assert list(read_ground_truth(write("node community score\n" + content), KARATE)) == [[0], [1]]


@pytest.mark.parametrize(("label", "note"), [("NA", "no label,"), ("-1", "no label,"), ("A;B", "one label")])
def test_odd_labels_are_noted(write, notes, label, note):
    assert len(read_ground_truth(write(f"node,community\n4,0\n5,{label}\n6,1\n"), KARATE)) == 3
    assert note in notes.text


@pytest.mark.parametrize("reader", [read_victims, read_pairs])
def test_a_repeating_column_beside_one_of_nodes_gets_the_question(write, reader):
    rows = "1,5\n1,6\n2,7\n2,8\n"
    with pytest.raises(InputError, match="-columns case,account if"):
        reader(write("case,account\n" + rows), KARATE)
    for header in ("node1,node2\n", "friend,user\n"):
        assert len(reader(write(header + rows), KARATE)) == 4
