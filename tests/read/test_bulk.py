"""Loading in blocks and in bulk gives what going row by row does."""

import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gpucert.errors import InputError
from gpucert.read import files
from gpucert.read.graphs import read_graph
from gpucert.read.tables import bulk

PLAIN = ["1", "2", "30", "ann", "bob"]
ODD = [
    *'#%"é-,;|\t\xa0\x0c',
    "",
    " ",
    "007",
    "2.5",
    "a b",
    '"a"',
    '"a\nb"',
    '"a" b',
    ' "a"',
    '"a""b"',
    "# x",
    "{}",
    "---",
    "// ",
]
cells = st.sampled_from(PLAIN * 12 + ODD)
rows = st.lists(cells, min_size=3, max_size=3) | st.lists(st.sampled_from("123"), min_size=3, max_size=3)


def outcome(path, **options):
    try:
        graph = read_graph(path, **options)
    except InputError as error:
        return str(error)
    return graph.sha256, graph.notes


@settings(max_examples=400)
@given(
    st.lists(rows | rows | st.lists(cells, max_size=4), min_size=1, max_size=8),
    st.sampled_from([",", "\t", " ", "|"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.integers(8, 60),
    st.sampled_from([{}, {"weight": 3}, {"columns": "1,3"}]),
)
def test_neither_blocks_nor_bulk_change_the_graph_or_the_error(
    tmp_path_factory, rows, delimiter, end, size, flags
):
    path = tmp_path_factory.getbasetemp() / "bulk.txt"
    top = [["source", "target", "w"], *[["1", "2", "3"]] * 9]
    path.write_bytes(end.join(map(delimiter.join, top + rows)).encode())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bulk.TextBlock, "integers", lambda *_: None)
        patch.setattr(bulk.TextBlock, "columns", lambda *_: None)
        expected = outcome(path, delimiter=delimiter, **flags)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(files, "CHUNK_BYTES", size)
        patch.setattr(bulk, "_NAMES_AT_ONCE", 2)
        assert outcome(path, delimiter=delimiter, **flags) == expected


@pytest.mark.parametrize("row", ["{},{}", "n{},n{}", '"n {}","n {}"', "n{}  \tn{}", "é{} ; é{};0,5"])
def test_regular_rows_beyond_the_head_are_not_split_one_by_one(read, monkeypatch, row):
    taken = []
    monkeypatch.setattr(
        "gpucert.read.formats.edge_list.EdgeListLoader._is_edge", lambda _, row: not taken.append(row)
    )
    graph = read("\n".join(row.format(node, node + 1) for node in range(20_000)))
    assert (graph.node_count, len(graph.edges), len(taken)) == (20_001, 20_000, 0)


def test_a_code_page_that_shows_only_beyond_the_head_is_still_noticed(read):
    start = b"ann,bob\n" * 20_000
    graph = read(start + "José,ann\n".encode("cp1252"))
    assert (graph.names[0], "cp1252" in graph.notes[0]) == ("José", True)
    for first, second in (("cp1252", "utf-8"), ("utf-8", "cp1252")):
        with pytest.raises(InputError, match=r"line 20002: .*--encoding"):
            read("José,ann\n".encode(first) + start + "José,ann\n".encode(second))


def test_reading_text_does_not_import_pandas(write):
    path = write("from,to,sum\n1,2,3\na,b,0.5\n# comment\n")
    code = f"import gpucert, sys; gpucert.read_graph({str(path)!r}, weight=3); print('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
