"""A program or a script that was written against a release keeps working. Never edit those fixtures."""

import json
from pathlib import Path

import networkx as nx
import pytest

import gpucert
from gpucert.core.advice import flags
from tests.api.interface import interface

FIXTURES = sorted((Path(__file__).parents[1] / "fixtures" / "interfaces").glob("*.json"))
RELEASES = {path.stem: json.loads(path.read_text()) for path in FIXTURES}
GRAPH, SETS, THREAT = nx.barbell_graph(5, 0), [(0, 1), (0, 9)], {"attackers": [2, 3, 6, 7], "seed": 1}
CALLS = {
    "certify": (GRAPH, SETS),
    "attack": (GRAPH, SETS),
    "communities": (GRAPH,),
    "evaluate": (GRAPH, [range(5), range(5, 10)]),
}
# `attack` never took any value for these but None, which it still takes.
NO_LONGER_SHOWN = {"attack(checkpoint)", "attack(scheduler)"}
# The method now supplies these defaults. The tests below show that they are the same.
LEFT_TO_THE_METHOD = "reach", "samples", "alpha", "correction", "consensus_samples"


def keyword_defaults(release, function):
    return {
        key.removeprefix(f"{function}(").removesuffix(")"): entry["default"]
        for key, entry in RELEASES[release].items()
        if key.startswith(f"{function}(") and entry["position"] is None
    }


@pytest.mark.parametrize("release", RELEASES)
def test_every_name_attribute_parameter_and_flag_is_still_there(release):
    now = interface()
    assert RELEASES[release].keys() - now.keys() <= NO_LONGER_SHOWN
    for key in RELEASES[release].keys() - NO_LONGER_SHOWN:
        then = dict(RELEASES[release][key])
        if key.replace("-", "_").rstrip(")").endswith(LEFT_TO_THE_METHOD) and now[key].get("default") is None:
            then.pop("default", None)
        if then.get("repeats") is False:
            del then["repeats"]
        assert then.items() <= now[key].items(), key


def test_nothing_new_is_required_of_an_old_call():
    for key, entry in interface().items():
        owner = key.partition("(")[0] if "(" in key else key.rpartition(" ")[0]
        if entry.get("required") or ("position" in entry and "default" not in entry):
            assert all(key in release for release in RELEASES.values() if owner in release), key


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("name", CALLS)
def test_passing_every_released_default_is_the_same_as_passing_none(release, name):
    function = getattr(gpucert, name)
    spelt_out = function(*CALLS[name], **keyword_defaults(release, name) | THREAT)
    left_out = function(*CALLS[name], **THREAT)
    if name == "evaluate":
        assert (spelt_out.curves, spelt_out.correction) == (left_out.curves, left_out.correction)
    else:
        assert spelt_out == left_out


@pytest.mark.parametrize("release", RELEASES)
def test_passing_every_released_flag_at_its_default_is_the_same_as_passing_none(release, cli, tmp_path):
    nx.write_edgelist(GRAPH, path := tmp_path / "edges.txt", data=False)
    defaults = {
        key.removeprefix("$ certify --"): entry["default"]
        for key, entry in RELEASES[release].items()
        if key.startswith("$ certify --") and entry["takes"] != "bool" and entry["default"] is not None
    }
    call = "certify", path, "--set", "0,1", "--random-attackers", 3, "--seed", 1, "--json"
    spelt_out = cli(*call, *flags(**defaults).split())
    assert defaults
    assert spelt_out.code == 0
    assert spelt_out.out == cli(*call).out
