"""Small files that declare, nest or multiply too much are refused before that work is done."""

import gzip
import io
import json
import struct
import zlib

import numpy as np
import pytest
import scipy.io

from gpucert.errors import InputError

THOUSAND = range(1000)


def element(kind, data):
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)


def array(kind, shape, name=b"", body=b""):
    return element(
        14,
        element(6, struct.pack("<II", kind, 0))
        + element(5, struct.pack("<ii", *shape))
        + element(1, name)
        + body,
    )


def mat(variable):
    packed = zlib.compress(variable)
    return b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM" + struct.pack("<II", 15, len(packed)) + packed


def problem(shape, body):
    return mat(
        array(
            2, shape, b"Problem", element(5, struct.pack("<i", 8)) + element(1, b"A".ljust(8, b"\0")) + body
        )
    )


CASES = {
    "dot: defaults times edges": (
        "graph{edge["
        + ",".join(f"k{n}=1" for n in THOUSAND)
        + "]{"
        + " ".join(f"a{n}" for n in THOUSAND)
        + "}--b}",
        "expands to over",
    ),
    "dot: groups times groups": (
        "graph{{" + " ".join(f"a{n}" for n in THOUSAND) + "}--{" + " ".join(f"b{n}" for n in THOUSAND) + "}}",
        "expands to over",
    ),
    "dot: an open quote": ('graph{a--b;"' + '\\"' * 200_000, "longer than|cut short"),
    "dl: a padded count": (
        gzip.compress(b"DL N=40000000 format=el1\ndata:\n1 2\n" + b" " * 20_000_000),
        "declared",
    ),
    "dl: a long keyword": ("DL N=3 " + "diag" * 200_000 + "\ndata:\n0 1 1 0\n", "should have 9"),
    "mtx: a padded count": ("%%MatrixMarket\n9000000 9000000 1\n1 2" + " " * 5_000_000, "declared"),
    "mtx: no rows": ("%%MatrixMarket matrix array real general\n0 2\n1\n", "is empty"),
    "graphml: defaults times edges": (
        "<graphml>"
        + "".join(f'<key id="{n}" for="edge"><default>1</default></key>' for n in THOUSAND)
        + "<graph>"
        + '<edge source="a" target="b"/>' * 1000
        + "</graph></graphml>",
        "expands to over",
    ),
    "json: a key for each record": (
        json.dumps([{"from": 1, "to": 2, f"k{n}": 0} for n in THOUSAND]),
        "expands",
    ),
    "mat: siblings that nest": (problem((1, 1), array(1, (1, 1)) * 50_000), "nested more than 100"),
    "mat: a vast struct": (problem((20_000, 20_000), b""), "declares more values"),
    "mat: text of no shape": (
        problem(
            (1, 1), element(14, element(6, struct.pack("<II", 4, 0)) + element(5, b"") + element(1, b"") * 2)
        ),
        "lacks its class or its shape",
    ),
    "mat: an array for values": (mat(array(6, (2, 2), b"A", array(6, (0, 0)))), "lacks its values"),
    "mat: an unknown type": (mat(array(6, (2, 2), b"A", element(99, bytes(32)))), "no type of element"),
}


@pytest.mark.parametrize("name", CASES)
def test_it_is_refused(read, name):
    content, message = CASES[name]
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("compress", [False, True])
def test_a_cell_array_of_labels_passes_the_checks_and_can_name_the_nodes(read, edges, compress):
    variables = {"A": np.array([[0, 1], [1, 0]]), "labels": np.array(["ann", "bob"], object)}
    scipy.io.savemat(file := io.BytesIO(), variables, do_compression=compress)
    assert "pass --columns labels" in read(file.getvalue()).notes[0]
    assert edges(read(file.getvalue(), columns="labels")) == "ann-bob"
