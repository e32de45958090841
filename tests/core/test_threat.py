from itertools import combinations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.core.shuffle import name_digests, shuffled
from tests.graphs import small_graphs, threats


def attackable(pair, threat):
    if "attacker_pairs" in threat:
        return sorted(pair) in map(sorted, threat["attacker_pairs"])
    owned = sum(node in threat.get("attackers", pair) for node in pair)
    return owned >= (1 if threat.get("reach") else 2)


def as_pairs(rows):
    return sorted(tuple(sorted(row)) for row in rows.tolist())


@given(st.data(), small_graphs())
def test_a_threat_numbers_exactly_its_pairs_and_splits_the_graph_along_them(data, graph):
    keywords = data.draw(threats(graph))
    threat = method_for(graph, Settings(**keywords)).threat
    everything = list(combinations(range(graph.node_count), 2))
    indices = np.arange(threat.pairs.size)
    assert as_pairs(threat.pairs.ends(indices)) == [pair for pair in everything if attackable(pair, keywords)]
    assert np.array_equal(threat.index_of(threat.pairs.ends(indices)[:, ::-1]), indices)

    fixed, clean, _ = threat.split(graph)
    assert as_pairs(fixed.edges) == [pair for pair in as_pairs(graph.edges) if not attackable(pair, keywords)]
    assert as_pairs(fixed.pairs.ends(clean)) == [
        pair for pair in as_pairs(graph.edges) if attackable(pair, keywords)
    ]


@given(st.integers(0, 2**64 - 1))
def test_each_seed_and_purpose_has_a_permutation_of_its_own(seed):
    order = shuffled(50, seed, "vertices")
    assert sorted(order) == list(range(50))
    assert not np.array_equal(order, shuffled(50, seed, "attackers"))
    assert not np.array_equal(order, shuffled(50, seed ^ 1, "vertices"))


@given(st.lists(st.text(st.characters(exclude_characters="\0"), min_size=1), min_size=1, unique=True))
def test_a_names_digest_is_its_own_whatever_stands_around_it(names):
    digests = name_digests(names).tolist()
    assert digests == [name_digests([name]).item() for name in names]
    assert len(set(digests)) == len(names)
    assert name_digests(["x"] * 9000 + names)[9000:].tolist() == digests
