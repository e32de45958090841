"""Ids, times and amounts, in any order, never turn a table into another graph or list."""

import json
import re
import shlex
from functools import partial
from itertools import pairwise

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gpucert
from gpucert.errors import InputError
from gpucert.read.graphs import read_draft, read_graph
from gpucert.read.ground_truth import read_ground_truth
from gpucert.read.node_lists import read_nodes, read_pairs, read_victims
from gpucert.read.options import ReadOptions

# Each kind of column has headings that the reader knows, and some that it does not.
EXTRAS = [
    (["id", "PAYMENT_ID", "alert_key", "Beleg"], lambda row, _: str(row + 1)),
    (["row", "Vorgang"], lambda row, _: str(3 * row + 2)),
    (["txn", "Kennung"], lambda row, _: f"T{row:04}"),
    (["date", "Buchung"], lambda _, random: f"2024-03-{random.randint(1, 28):02}"),
    (["start_time", "Zeit"], lambda row, random: str(1_700_000_000 + 60 * row + random.randrange(60))),
    (["amount", "Betrag"], lambda _, random: f"{random.randint(1, 500)}.{random.randint(1, 99):02}"),
    (["amount_usd", "score", "count"], lambda _, random: str(random.randint(1, 30))),
]
NODES = 60
styles = st.sampled_from(["{}", "40{:03}", "acct{}"])
randoms = st.randoms(use_true_random=True)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("rule") / "table.csv"


def write_table(path, random, columns, header=True):
    """`columns` in their order, with up to three others anywhere among them."""
    columns, rows = list(columns.items()), len(next(iter(columns.values())))
    for headings, cell in random.sample(EXTRAS if header else EXTRAS[:-1], random.randint(1, 3)):
        extra = random.choice(headings), [cell(row, random) for row in range(rows)]
        columns.insert(random.randint(0, len(columns)), extra)
    lines = zip(*([heading] * header + cells for heading, cells in columns), strict=True)
    path.write_text("".join(",".join(line) + "\n" for line in lines))
    return [heading for heading, _ in columns]


def right_or_asked(read, expected, flag, **answer):
    """The result is right, or a question names the flag with which it is."""
    try:
        found = read()
    except InputError as question:
        message, found = str(question), read(**answer)
    else:
        message = flag
    assert flag in message
    assert found == expected


def graph_of(style):
    names = [style.format(node) for node in range(1, NODES + 1)]
    return names, read_graph(pairwise(names))


def random_pairs(random, names):
    return [random.sample(names[: random.randint(6, 12)], 2) for _ in range(random.randint(25, 50))]


END_HEADINGS = [("source", "target"), ("ACCOUNT_ID", "COUNTERPARTY"), ("Kunde", "Ziel"), ("who", "whom")]


@settings(max_examples=300)
@given(styles, st.sampled_from(END_HEADINGS), st.booleans(), randoms)
def test_edges(path, style, headings, header, random):
    pairs = random_pairs(random, graph_of(style)[0])
    order = write_table(
        path, random, dict(zip(headings, map(list, zip(*pairs, strict=True)), strict=True)), header
    )
    columns = [order.index(heading) + 1 for heading in headings]
    read = lambda **flags: read_graph(path, **flags).sha256  # noqa: E731
    right_or_asked(read, read_graph(pairs).sha256, "--columns", columns=columns)


@given(styles, st.sampled_from(END_HEADINGS), randoms)
def test_pairs_and_victim_sets_by_the_row(path, style, headings, random):
    names, graph = graph_of(style)
    pairs = random_pairs(random, names)
    write_table(path, random, dict(zip(headings, map(list, zip(*pairs, strict=True)), strict=True)))
    for reader in (lambda *a, **k: read_pairs(*a, **k).tolist(), lambda *a, **k: list(read_victims(*a, **k))):
        right_or_asked(partial(reader, path, graph), reader(pairs, graph), "-columns", columns=headings)


node_headings = st.sampled_from(["node", "account_id", "ACCT", "Konto"])
group_headings = st.sampled_from(["set", "ring_id", "community", "case", "Bande"])


def random_groups(random, names):
    nodes = random.sample(names, 2 * random.randint(3, 15))
    return nodes, [str(1 + index // 2 % 4) for index in range(len(nodes))]


@settings(max_examples=200)
@given(styles, node_headings, group_headings, st.booleans(), randoms)
def test_victim_sets_and_communities_by_the_member(path, style, node, group, swapped, random):
    names, graph = graph_of(style)
    nodes, labels = random_groups(random, names)
    write_table(path, random, dict([(node, nodes), (group, labels)][:: -1 if swapped else 1]))
    sets = [
        [graph.numbers[n] for n, own in zip(nodes, labels, strict=True) if own == x]
        for x in sorted({*labels})
    ]
    victims = lambda **flags: list(read_victims(path, graph, **flags))  # noqa: E731
    right_or_asked(victims, sets, "--victims-columns", columns=node, by=group)
    truth = lambda **flags: list(read_ground_truth(path, graph, **flags))  # noqa: E731
    right_or_asked(truth, sorted(map(sorted, sets)), "--communities-columns", columns=(node, group))


@settings(max_examples=200)
@given(styles, node_headings, randoms)
def test_attackers_and_extra_nodes(path, style, heading, random):
    names, graph = graph_of(style)
    nodes = random.sample(names, random.randint(2, 30))
    write_table(path, random, {heading: nodes})
    attackers = lambda **flags: read_nodes(path, graph, **flags).tolist()  # noqa: E731
    right_or_asked(attackers, read_nodes(nodes, graph).tolist(), "--attackers-column", column=heading)
    smaller = read_graph(pairwise(names[:41]))
    added = lambda **flags: read_graph(smaller, nodes=path, **flags).names  # noqa: E731
    right_or_asked(added, read_graph(smaller, nodes=nodes).names, "--nodes-column", nodes_column=heading)


def test_a_question_about_a_frame_gives_the_keywords_that_answer_it(in_python):
    frame = pd.DataFrame({"Beleg": range(9), "Bob's": [1, 2, 3] * 3, "Ziel": [2, 3, 1] * 3})
    with pytest.raises(InputError, match=r"""read_graph\(\.\.\., columns="Bob's,Ziel"\)"""):
        read_graph(frame)
    graph, rings = read_graph(frame, columns="Bob's,Ziel"), pd.DataFrame({"case": [1, 1], "account": [2, 3]})
    with pytest.raises(InputError, match='victims_columns="account", victims_by="case"'):
        gpucert.certify(graph, rings, anywhere=True)
    found = gpucert.certify(
        graph, rings, victims_columns="account", victims_by="case", anywhere=True, samples=5
    )
    assert found.results[0].nodes == (2, 3)


def test_a_column_that_repeats_only_beyond_the_head_is_not_taken_for_row_numbers(read):
    rows = "".join(f"{row % 1500},{9000 + row % 700},{row % 90}\n" for row in range(3000))
    assert read("Kunde,Film,Alter\n" + rows).node_count == 2200
    rows = "".join(f"{row},{9000 + row % 700},{row % 90}\n" for row in range(3000))
    with pytest.raises(InputError, match="--columns Konto,Ziel"):
        read("Beleg,Konto,Ziel\n" + rows)


@pytest.mark.parametrize(
    "content",
    [
        "Title\n\na b\nb c\n",
        "Report\nby,Eve\nsource,target\na,b\n",
        "# time source target\n1 a b\n2 b c\n",
        '"V1" "V2"\n"1" "a" "b"\n"2" "b" "c"\n',
        "sep=;\nsum, net;Node 1;Node 2\n1;a;b\n",
        "José\tb\n".encode("cp1252"),
        "My matrix,,,\n\n,a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\n",
        "% sym unweighted\n1 2\n",
        '[{"payer": "a", "payee": "b", "n": 1}]',
        "graph [ node [ id 1 ] ]",
    ],
)
def test_the_decision_repeats_the_reading_and_is_its_own_decision(cli, write, content):
    draft = read_draft(path := write(content), ReadOptions())
    flags = json.loads(cli("info", path, "--json").out)["flags"]
    shown = " ".join(cli("info", path, *shlex.split(flags), "--json").out.split())
    assert draft.graph().sha256 in shown
    assert f'"flags": "{flags}"' in shown


@pytest.mark.parametrize(
    ("command", "content"),
    [
        ("certify --anywhere --victims", "case,account\n1,4\n1,5\n2,6\n2,3\n"),
        ("attack --anywhere --victims", "case,account\n1,4\n1,5\n2,6\n2,3\n"),
        ("certify --set 1,2 --attackers", "customer,account\n1,4\n2,5\n"),
        ("certify --set 1,2 --attacker-pairs", "id,Kunde,Ziel\n1,4,5\n2,3,6\n"),
        ("communities --anywhere --partition", "".join(f"{n},{'ab'[n > 3]},T{n}0\n" for n in range(1, 7))),
        (
            "evaluate --anywhere --out OUT --communities",
            "".join(f"{n},{'ab'[n > 3]},T{n}0\n" for n in range(1, 7)),
        ),
        ("certify --anywhere --set 1,2 --nodes", "customer,account\n1,4\n2,5\n"),
    ],
)
def test_the_command_line_takes_the_flags_that_a_question_suggests(cli, write, tmp_path, command, content):
    graph = write("1 2\n2 3\n3 1\n4 5\n5 6\n6 4\n3 4\n", "graph.txt")
    arguments = [
        *command.replace("OUT", str(tmp_path / "out")).split(),
        write(content),
        graph,
        "--samples",
        5,
    ]
    asked = cli(*arguments)
    flags = re.search(r"^Pass (--.*?)(,? (or|if) |[.,]$)", asked.err, re.MULTILINE)[1]
    assert (asked.code, cli(*arguments, *shlex.split(flags)).code) == (2, 0)
