import csv

import pytest

from gpucert.report.text import csv_text


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        ("=1+1", "'=1+1"),
        (" @x", "' @x"),
        ("\tx", "'\tx"),
        ("a;=2+2", "a;'=2+2"),
        ('"=a b" c', '\'"=a b" c'),
        ("-7", "-7"),
        ("a-b;c=d", "a-b;c=d"),
    ],
)
def test_no_cell_can_start_a_formula(cell, written):
    assert list(csv.reader(csv_text(["name"], [[cell]]).splitlines()))[1] == [written]
