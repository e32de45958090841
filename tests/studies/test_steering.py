import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gpucert
from gpucert.studies.steering import Costs

nodes = st.integers(0, 9)


def table_of_costs(edges, labels, victims, resolution):
    """Every victim against every community, from modularity's definition."""
    adjacency = np.zeros((len(labels),) * 2)
    adjacency[tuple(edges.T)] = 1
    adjacency += adjacency.T
    degrees = adjacency.sum(axis=1)
    excess = adjacency - resolution * np.outer(degrees, degrees) / max(degrees.sum(), 1)
    np.fill_diagonal(excess, 0)
    gains = excess[victims] @ np.eye(labels.max() + 2)[labels]
    return gains[np.arange(len(victims)), labels[victims], None] - gains


@given(
    st.sets(st.tuples(nodes, nodes).filter(lambda edge: edge[0] < edge[1])),
    st.lists(st.integers(0, 4), min_size=10, max_size=10),
    st.lists(nodes, min_size=2, unique=True),
    st.sampled_from([0.3, 1, 4]),
)
def test_the_moves_are_the_cheapest_in_the_whole_table(edges, labels, victims, resolution):
    case = np.array(list(edges), np.int32).reshape(-1, 2), np.array(labels, np.int32), victims, resolution
    table, own = table_of_costs(*case), case[1][victims]

    split = Costs(*case).to_split()
    assert split.target not in own
    assert split.distance == pytest.approx(table[split.mover, split.target], abs=1e-9)
    assert split.distance == pytest.approx(np.delete(table, own, axis=1).min(), abs=1e-9)

    merge, totals = Costs(*case).to_merge(), np.maximum(table, 0).sum(axis=0)
    assert merge.target in own
    assert merge.distance == pytest.approx(totals[merge.target], abs=1e-8)
    assert merge.distance == pytest.approx(totals[own].min(), abs=1e-8)
    if (outside := own != merge.target).any():
        assert outside[merge.mover]
        assert table[merge.mover, merge.target] == pytest.approx(table[outside, merge.target].max(), abs=1e-9)


def test_an_attack_on_a_huge_set_holds_no_table_of_its_members():
    def attack(count):
        pairs = [(node, node + 1) for node in range(0, count, 2)]
        gpucert.attack(
            pairs,
            [range(count)],
            attackers=[0, 2, 4],
            samples=20,
            tries=2,
            budget=1,
            seed=1,
            alpha=0.4,
            backend="cpu",
        )

    attack(10)  # compiles
    tracemalloc.start()
    try:
        attack(10_000)
        assert tracemalloc.get_traced_memory()[1] < 2000 * 10_000  # the table took 80,000 bytes a member
    finally:
        tracemalloc.stop()
