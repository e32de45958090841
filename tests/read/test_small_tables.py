"""A few rows, under no header or a foreign one, give the right result or a question whose flag gives it."""

from itertools import pairwise

import pytest

from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth
from gpucert.read.node_lists import read_nodes, read_pairs, read_victims

PAIRS = [(1, 2), (3, 1), (2, 4), (5, 3), (4, 6), (6, 7), (2, 5), (7, 1)]
WORDS = ["", "ann", "bob", "cy", "dee", "eli", "fay", "gus", "hal"]
ACCOUNTS = read_graph(pairwise(range(40001, 40021)))


def table(row, header=None):
    """`u` and `v` are an edge's ends and `a` and `b` their names; `i` counts rows, and `j` never repeats."""
    lines = [
        row.format(
            u=u, v=v, a=WORDS[u], b=WORDS[v], i=i, j=i * 5 % 9, k=i % 2 + 1, money=["EUR", "USD"][i % 2]
        )
        for i, (u, v) in enumerate(PAIRS, 1)
    ]
    return "\n".join([header, *lines] if header else lines)


@pytest.mark.parametrize(
    ("row", "header", "columns"),
    [
        ("{u},170000{i}000,{v}", None, "1,3"),
        ("{u},TX-{j}0417,1{v}", None, "1,3"),
        ("K00{u},{j}20,K01{v}", None, "1,3"),
        ("4000{u},{money},4001{v}", None, "1,3"),
        ("{i},{a},{b}son", None, "2,3"),
        ("90010{i},{u},1{v}", None, "2,3"),
        ("{j}60,K00{u},K01{v}", "Summe,ordenante,beneficiario", "ordenante,beneficiario"),
    ],
)
def test_an_id_a_time_or_an_amount_among_the_first_two_columns_gets_the_question(read, row, header, columns):
    with pytest.raises(InputError, match=f"Pass --columns {columns}, or"):
        read(table(row, header))
    assert len(read(table(row, header), columns=columns).edges) == len(PAIRS)


@pytest.mark.parametrize(
    ("row", "header"),
    [
        ("{u},55010{v},{k}", "Kunde,Laden,Note"),
        ("100{u},M00{j},201{v}", None),
        ("{a},M00{j},{money}", None),
        ("C00{u},{j}shop,200{v}", "Kunde,Laden,Jahr"),
    ],
)
def test_ratings_years_and_kinds_after_two_sorts_of_nodes_need_no_flag(read, row, header):
    assert read(table(row, header)).sha256 == read(table(row, header), columns="1,2").sha256


def test_marks_out_of_5_are_not_taken_for_the_users_that_share_their_numbers(read):
    rows = "".join(f"{1 + row % 6},{101 + row % 7},{1 + row * 3 % 5}\n" for row in range(20))
    assert read("Kunde,Film,Note\n" + rows).node_count == 13


def test_row_numbers_before_two_numbered_headings_get_the_flag_for_either_reading(read):
    with pytest.raises(InputError, match=r"(?s)--format adjlist --header if .*--columns Konto1,Konto2 if"):
        read(table("{i},{u},{v}", "Nr,Konto1,Konto2"))


def test_a_hierarchy_is_not_taken_for_numbered_rows(read):
    rows = "".join(f"{40000 + node},{40000 + node // 2},{node % 3}50\n" for node in range(2, 10))
    assert read("de,vers,montant\n" + rows).node_count == 9


@pytest.mark.parametrize(
    ("row", "header"),
    [("{money},{a},{b}", "Währung,ordenante,beneficiario"), ("{money},K00{u},K00{v}", "Art,Konto1,Konto2")],
)
def test_positions_do_not_turn_a_foreign_header_into_an_edge(read, row, header):
    assert read(table(row, header), columns="2,3").node_count == 7


def test_the_only_edge_of_the_first_node_in_a_sorted_table_is_no_header(read):
    rows = "".join(f"bob,{name},met {name}\n" for name in WORDS[3:])
    assert len(read("abe,zed,met zed\n" + rows).edges) == 7


@pytest.mark.parametrize("header", ["Auftraggeber,Empfänger", "付款人,收款人"])
def test_a_first_row_that_is_written_unlike_all_others_gets_the_question(read, header):
    with pytest.raises(InputError, match=r"line 1: .*--header .*--no-header"):
        read(table("{a},{b}", header))
    assert [read(table("{a},{b}", header), header=flag).node_count for flag in (True, False)] == [7, 9]


@pytest.mark.parametrize(
    ("row", "header", "column"),
    [
        ("400{j}1", "Konto", "Konto"),
        ("90010{i},4000{j}", None, "2"),
        ("9{i},4000{j}", "ref,compte", "compte"),
    ],
)
def test_neither_a_heading_nor_a_column_of_references_is_added_as_nodes(write, row, header, column):
    path = write(table(row, header))
    with pytest.raises(InputError, match=f"Pass --nodes-column {column}"):
        read_graph(ACCOUNTS, nodes=path)
    assert all(name.startswith("400") for name in read_graph(ACCOUNTS, nodes=path, nodes_column=column).names)


def test_references_that_are_no_nodes_yield_to_a_column_of_accounts(write):
    path = write(table("90010{i},4000{j}", "ref,account_id"))
    assert read_nodes(path, ACCOUNTS).tolist() == list(range(8))


def test_the_only_two_columns_of_nodes_are_pairs_if_they_share_some(write):
    path = write(table("4000{u},{i}.50,4000{v}", "de,montant,vers"))
    assert read_pairs(path, ACCOUNTS).tolist() == sorted(sorted((u - 1, v - 1)) for u, v in PAIRS)


@pytest.mark.parametrize(
    ("row", "header", "columns"),
    [("0{i}.03.2024,4000{u},4000{v}", None, "2,3"), ("4000{u},4000{v}", "de,vers", "de,vers")],
)
def test_a_refused_table_of_victims_gets_its_exact_flag(write, row, header, columns):
    path = write(table(row, header))
    with pytest.raises(InputError, match=f"--victims-columns {columns}"):
        read_victims(path, ACCOUNTS)
    assert list(read_victims(path, ACCOUNTS, columns=columns)) == [[u - 1, v - 1] for u, v in PAIRS]


@pytest.mark.parametrize(
    ("reader", "row", "header", "flags"),
    [
        (read_nodes, "{i}.50,4000{j}", None, "--attackers-column 2"),
        (read_pairs, "4000{u},{i}.50,4000{v}", None, "--attacker-pairs-columns 1,3"),
        (read_victims, "4000{k},4001{j}", "Fall,Konto", "--victims-columns Konto --victims-by Fall"),
        (
            read_victims,
            "4001{j},4000{k},{i}.50",
            "Konto,Fall,Betrag",
            "--victims-columns Konto --victims-by Fall",
        ),
    ],
)
def test_a_suggested_flag_names_the_columns_of_nodes(write, reader, row, header, flags):
    with pytest.raises(InputError, match=flags):
        reader(write(table(row, header)), ACCOUNTS)


def test_row_numbers_under_id_do_not_pass_for_victims_beside_a_foreign_heading(write):
    with pytest.raises(InputError, match="which nodes make up a victim set"):
        read_victims(write(table("1{j},{k},{i}", "账户,community,id")), read_graph(pairwise(range(20))))


@pytest.mark.parametrize(("row", "columns"), [("4000{i},{k},{j}30", "1,2"), ("TX{j},g{k},4000{i}", "3,2")])
def test_amounts_and_references_are_not_taken_for_communities(write, row, columns):
    with pytest.raises(InputError, match=f"Pass --communities-columns {columns}"):
        read_ground_truth(path := write(table(row)), ACCOUNTS)
    assert list(read_ground_truth(path, ACCOUNTS, columns=columns)) == [[0, 2, 4, 6], [1, 3, 5, 7]]
