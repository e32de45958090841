"""The solver against tables that were worked out independently, in exact rationals."""

import csv
import json
from fractions import Fraction

import pytest

import gpucert
from gpucert.bounds.exact import needed_probability


def rows(path):
    with path.open() as file:
        found = list(csv.DictReader(file))
    assert len(found) > 200
    return found


def test_every_bound_and_radius_matches(shared, cli):
    for row in rows(shared / "expected" / "radius.csv"):
        flags = [part for name in ("count", "samples", "alpha", "beta") for part in (f"--{name}", row[name])]
        answer = json.loads(cli("radius", *flags, "--correction", "paper", "--json").out)
        assert answer["p_lower"] == pytest.approx(float(row["p_lower"]), abs=1e-12), row  # it has 12 decimals
        assert answer["radius"] == (int(row["radius"]) if row["radius"] else None), row
        assert gpucert.certified_radius(float(row["p_lower"]), float(row["beta"])) == answer["radius"], row


def test_every_add_and_delete_budget_matches(shared):
    for row in rows(shared / "expected" / "add-delete.csv"):
        budget, expected = (int(row["added"]), int(row["deleted"])), row["certified"] == "true"
        p_lower, p_add, p_del = (Fraction(row[name]) for name in ("p_lower", "p_add", "p_del"))
        assert gpucert.is_certified(float(p_lower), *budget, float(p_add), float(p_del)) is expected, row
        assert (p_lower > needed_probability(p_add, p_del, *budget)) is expected, row
