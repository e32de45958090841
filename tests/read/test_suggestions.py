"""A flag that a message suggests gives the right graph. Where that is in doubt, none is suggested."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from tests.read.test_appended_rows import keywords

_VALUE = r"""(?:'[^']*'|"[^"]*"|(?!if |or |with |to )[\w][\w,]*\w|\w\b)"""
_FLAGS = re.compile(rf"(?:--(?:no-header|header|bipartite|exact-names|add-directions|[a-z-]+ {_VALUE}) ?)+")
OTHERS = {
    "Beleg": lambda row, _: row + 1,
    "hash": lambda _, random: f"0x{random.getrandbits(64):016x}",
    "Buchung": lambda _, random: f"2024-03-{random.randint(1, 28):02}",
    "Zeit": lambda row, _: 1_700_000_000 + 61 * row,
    "Betrag": lambda _, random: f"{random.randint(1, 500)}.{random.randint(1, 99):02}",
    "Dauer": lambda _, random: random.randint(1, 900),
    "Kauf": lambda _, random: random.choice(["EUR", "USD", "GBP"]),
    "Verkauf": lambda _, random: random.choice(["EUR", "USD", "GBP"]),
}


def suggestions(error):
    return [keywords(flags) for flags in _FLAGS.findall(str(error))]


@settings(max_examples=300)
@given(
    st.sampled_from([("{}", "{}"), ("K{:04}", "K{:04}"), ("40{:04}", "555{:07}"), ("user{}", "shop{}")]),
    st.lists(st.sampled_from(sorted(OTHERS)), min_size=1, max_size=4, unique=True),
    st.booleans(),
    st.randoms(use_true_random=True),
)
def test_suggested_columns_are_the_ends(tmp_path_factory, styles, others, header, random):
    pairs = [random.sample(range(1, 30), 2) for _ in range(random.randint(40, 90))]
    pairs = [(styles[0].format(u), styles[1].format(v)) for u, v in pairs]
    columns = [["Kunde", *(u for u, _ in pairs)], ["Ziel", *(v for _, v in pairs)]]
    for heading in others:
        cells = [str(OTHERS[heading](row, random)) for row in range(len(pairs))]
        columns.insert(random.randint(0, len(columns)), [heading, *cells])
    path = tmp_path_factory.getbasetemp() / "suggested.csv"
    path.write_text("\n".join(map(",".join, list(zip(*columns, strict=True))[not header :])))
    try:
        read_graph(path)
    except InputError as error:
        assert "Kunde" in str(error) or not header  # noqa: PT017
        for flags in suggestions(error):
            assert read_graph(path, **flags).sha256 == read_graph(pairs).sha256


@pytest.mark.parametrize(
    ("content", "given", "expected"),
    [
        ("from,to,stars\n1,2,4\n2,3,-1\n", {"weight": "stars"}, ["1-2"]),
        ("1 2 4\n2 3 -1\n3 4 1\n4 1 -2\n", {"weight": "weight"}, ["1-2 3-4"]),
        ("from,to,sum\n1,2,4\n2,3,\n", {"weight": "sum"}, ["1-2"]),
        ("from,to\n1,2\n3,\n", {}, ["1-2"]),
        ("1,2\n3,\n2,4\n", {}, ["1-2 2-4"]),
        ('[{"from": 1, "to": 2}, {"from": 3, "to": null}]', {}, ["1-2"]),
        ("graph { 1 -- 2 [w=3]; 2 -- 3 [w=-3] }", {"weight": "w"}, ["1-2"]),
        ("from;to;sum\n1;2;0,5\n2;3;2.500\n", {"weight": "sum"}, ["1-2 2-3"]),
        ("source target\nsource a\na target\n", {}, ["a-source a-target", "a-source a-target source-target"]),
        ("4 5\n1 2\n2 3\n3 4\n1 3\n1 4\n", {}, ["1-2 1-3 1-4 2-3 3-4", "1-2 1-3 1-4 2-3 3-4 4-5"]),
        ("from,to,w\n-,-,kg\na,b,1\n", {}, ["a-b", "a-b"]),
        (" id_1 id_2\n0 0 7\n1 1 9\n2 1 8\n", {}, ["0-7 1-8 1-9", "1-2"]),
        ("a b\n#c d\nb e\n", {}, ["#c-d a-b b-e"]),
        ("a pp b c\nb pp c\nc pp a\n", {}, ["a-b a-c b-c"]),
        ("1: 2\n2: 3\n", {}, ["2-1: 3-2:", "1-2 2-3"]),
        ("0 1 5\n2 0 0\n1 3 0\n", {}, ["0-1 0-2 1-2", "0-1 0-2 1-3"]),
        ("1 2 3 4\n2 3\n3 4\n", {}, ["1-2 2-3 3-4", "1-2 1-3 1-4 2-3 3-4"]),
        ("0 2 0 0\n3 0 0 0\n0 0 0 0\n0 0 0 0\n", {"weight": "weight", "format": "adjacency"}, ["0-1"]),
    ],
)
def test_each_suggestion_gives_the_graph_of_its_case(read, edges, content, given, expected):
    with pytest.raises(InputError) as refusal:
        read(content, **given)
    stated = [
        {k: v for k, v in flags.items() if v not in (None, False) or k == "header"}
        for flags in suggestions(refusal.value)
    ]
    assert [edges(read(content, **given | flags)) for flags in stated] == expected


def test_two_columns_of_shared_categories_are_not_suggested(read):
    kinds = ["target", "ligase", "-"]
    rows = (
        f"{100 + n};G{n % 7}X;{kinds[n % 3]};drug {'abcdefg'[n * n % 7]};{kinds[n // 2 % 3]}"
        for n in range(40)
    )
    with pytest.raises(InputError, match=r"(?s)2  Gene Symbol.*4  Chemical Name") as refusal:
        read("\n".join(["#Record ID;Gene Symbol;Interaction Type;Chemical Name;Related Type", *rows]))
    assert not suggestions(refusal.value)


def test_values_that_two_columns_share_only_within_a_row_are_no_sign_of_nodes(read):
    tokens = [("QRT", "Quartz"), ("ZED", "ZED"), ("ABC", "ABC")]
    rows = (f"2025-02-1{n % 9},0xa{n % 17}f,0xa{n * n % 19}f,{','.join(tokens[n % 3])}" for n in range(45))
    assert all(name.startswith("0x") for name in read("\n".join(["Zeit,Von,An,Kurz,Lang", *rows])).names)


def test_an_edge_index_is_not_read_as_two_edges(read):
    with pytest.raises(InputError, match="each edge seems to be a column"):
        read("1 2 3 4 5 6\n2 3 1 5 6 4\n")


def test_an_id_and_the_name_that_goes_with_it_are_not_suggested_as_ends(read):
    rows = (f"{100 + n};{7000 + n % 6};GEN{n % 6};kind;drug {'abcdefg'[n * n % 7]}" for n in range(30))
    with pytest.raises(InputError, match="which two columns") as refusal:
        read("\n".join(["Record ID;Gene ID;Gene Symbol;Type;Chemical Name", *rows]))
    assert not suggestions(refusal.value)
