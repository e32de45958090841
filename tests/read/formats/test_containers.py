"""Excel workbooks and Parquet files."""

import io
import zipfile

import openpyxl
import pandas as pd
import pytest

from gpucert.errors import InputError


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def test_a_sheet_reads_like_its_csv(read):
    rows = [
        [None, "Friends"],
        [],
        [None, "Weight", "Source", "Target"],
        [None, 1.5, 7.0, "007"],
        [None, 2, " NA", 7],
    ]
    assert read(workbook(Data=rows)).sha256 == read("7,007\nNA,7\n").sha256


def test_a_sheet_may_hold_a_matrix(read, edges):
    assert edges(read(workbook(M=[[None, "a", "b", "c"], ["a", None, 1], ["b", 1], ["c"]]))) == "a-b"


def test_the_sheet_of_edges_is_chosen_or_asked_for(read, edges):
    assert edges(read(workbook(Nodes=[["Id", "Label"], [1, "x"]], Edges=[["a", "b"]]))) == "a-b"
    with pytest.raises(InputError, match='"One", "Two"'):
        read(workbook(One=[["a", "b"]], Two=[["c", "d"]]))


@pytest.mark.parametrize(
    ("cell", "message"),
    [(None, "row 2"), ("#N/A", "row 2"), ("=A1", "row 2"), (1234567890123456789, "rounded")],
)
def test_a_cell_that_lost_its_node_is_refused(read, cell, message):
    with pytest.raises(InputError, match=message):
        read(workbook(S=[[1, 2], [2, cell]]))


def test_entities_in_a_workbook_are_not_expanded(read):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(S=[[1, 2]]))) as plain, zipfile.ZipFile(file, "w") as changed:
        for name in plain.namelist():
            declaration = b'<!DOCTYPE worksheet [<!ENTITY a "1">]><worksheet'
            changed.writestr(name, plain.read(name).replace(b"<worksheet", declaration))
    with pytest.raises(InputError, match="not a readable workbook"):
        read(file.getvalue())


def test_parquet_reads_like_its_csv(read):
    frame = pd.DataFrame({"w": [1.5, 2.0], "dst": [2**64 - 1, 7], "src": ["007", "NA"]}, index=[5, 9])
    graph = read(frame.to_parquet())
    assert graph.sha256 == read(f"007,{2**64 - 1}\nNA,7\n").sha256
    assert graph.objects is None


def test_broken_parquet_is_refused(read):
    with pytest.raises(InputError, match="row 2: a node is missing"):
        read(pd.DataFrame({"source": [1, 2], "target": pd.array([2, None])}).to_parquet())
    with pytest.raises(InputError, match="cut short"):
        read(pd.DataFrame({"source": [1], "target": [2]}).to_parquet()[:-20])
