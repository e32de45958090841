from fractions import Fraction

import numpy as np
import pytest
from numba import njit
from scipy.stats import binom, chisquare

from gpucert.core.noise import Noise
from gpucert.sampling.cpu import Sampler
from gpucert.sampling.philox import philox
from gpucert.sampling.stream import Stream
from tests.graphs import KARATE, graph_of, job_of

SAMPLES = 20_000
NOISES = [(0.3, 0.3), (0.05, 0.6), (0.02, 0.6), (0.003, 0.1), (0, 0.8)]  # by pair, by gaps, and neither


@njit
def words(seed, position, sample, stream):
    return philox(seed, position, sample, stream)


@pytest.mark.parametrize(
    ("counter", "key", "expected"),
    [  # the known answers published with Random123
        ([0] * 4, [0] * 2, [0x6627E8D5, 0xE169C58D, 0xBC57AC4C, 0x9B00DBD8]),
        ([0xFFFFFFFF] * 4, [0xFFFFFFFF] * 2, [0x408F276D, 0x41C83B0E, 0xA20BC7C6, 0x6D5451FD]),
        (
            [0x243F6A88, 0x85A308D3, 0x13198A2E, 0x03707344],
            [0xA4093822, 0x299F31D0],
            [0xD16CFE09, 0x94FDCCEB, 0x5001E420, 0x24126EA1],
        ),
    ],
)
def test_philox_gives_the_known_answers(counter, key, expected):
    found = words(np.uint64(key[1] << 32 | key[0]), np.uint64(counter[1] << 32 | counter[0]), *counter[2:])
    assert found == (expected[1] << 32 | expected[0], expected[3] << 32 | expected[2])


@pytest.fixture(scope="module", params=NOISES, ids=str)
def flips(request):
    """Which of the karate club's 561 pairs flipped in each sample, and the rate that each should have."""
    p_add, p_del = request.param
    job = job_of(KARATE, anywhere=True, p_add=p_add, p_del=p_del)
    sampler, clean = Sampler(job), np.isin(np.arange(561), job.clean)
    states = np.zeros((SAMPLES, 561), bool)
    for sample, state in enumerate(states):
        noisy = sampler.draw(sample)
        assert (np.diff(noisy) > 0).all()
        state[noisy] = True
    return states ^ clean, np.where(clean, p_del, p_add)


def standardised(flipped, rates):
    noisy = rates > 0
    return (flipped[:, noisy] - rates[noisy]) / np.sqrt(rates[noisy] * (1 - rates[noisy]))


def test_every_pair_flips_at_its_own_rate(flips):
    flipped, rates = flips
    low, high = binom.interval(1 - 1e-7, SAMPLES, rates)
    assert ((low <= flipped.sum(axis=0)) & (flipped.sum(axis=0) <= high)).all()
    assert abs(standardised(*flips).mean()) < 4.5 / np.sqrt(standardised(*flips).size)


def test_pairs_flip_independently_of_each_other(flips):
    scores = standardised(*flips)
    correlations = (scores.T @ scores / np.sqrt(SAMPLES))[np.triu_indices(scores.shape[1], 1)]
    assert correlations.std() == pytest.approx(1, abs=0.05)  # as it is for independent pairs
    assert scores.sum(axis=1).var() == pytest.approx(scores.shape[1], rel=0.05)  # 5 standard errors
    for lag in (1, 2, 256):
        products = scores[:, lag:] * scores[:, :-lag]
        assert abs(products.sum()) <= 4.5 * np.sqrt(products.size)


def test_samples_are_independent_of_each_other(flips):
    scores = standardised(*flips)
    products = scores[1:] * scores[:-1]
    assert abs(products.sum()) < 4.5 * np.sqrt(products.size)


def test_a_sample_depends_on_the_seed_and_its_index_alone():
    """Soundness rule 4."""
    first, second = (Sampler(job_of(KARATE, anywhere=True, p_add=0.01, p_del=0.3, seed=5)) for _ in range(2))
    forward = [first.draw(sample).tolist() for sample in range(20)]
    assert [second.draw(sample).tolist() for sample in reversed(range(20))] == forward[::-1]
    other = Sampler(job_of(KARATE, anywhere=True, p_add=0.01, p_del=0.3, seed=5 + 2**40))
    assert other.draw(0).tolist() != forward[0]


def test_the_mask_of_symmetric_noise_does_not_depend_on_the_graph():
    jobs = [job_of(graph_of(34, edges), anywhere=True, beta=0.7) for edges in (KARATE, KARATE[::2])]
    one, other = (np.setxor1d(Sampler(job).draw(3), job.clean) for job in jobs)
    assert len(one) > 100
    assert np.array_equal(one, other)


def test_additions_among_half_a_trillion_pairs_are_uniform_at_their_rate():
    job = job_of(graph_of(1_000_000, [(0, 1)]), anywhere=True, p_add=1e-8, p_del=0.5)
    added = np.concatenate([Sampler(job).draw(sample) for sample in range(10)])
    expected = 10 * 1e-8 * job.fixed.pairs.size
    assert abs(len(added) - expected) < 4.5 * np.sqrt(expected)
    for bins in (added * 100 // job.fixed.pairs.size, added % 256, np.diff(added) % 256):
        assert chisquare(np.bincount(bins)).pvalue > 1e-5


def test_a_sample_that_outgrows_its_buffer_is_the_same_sample():
    roomy, cramped = (Sampler(job_of(KARATE, anywhere=True, p_add=0.02, p_del=0.5)) for _ in range(2))
    cramped._room = 1
    assert np.array_equal(cramped.draw(0), roomy.draw(0))


def test_the_gap_tables_multiply_out_to_the_geometric_distribution():
    noise = Noise(0.001, 0.5)
    low, high = (
        [1, *(Fraction(int(a) << 64 | int(b), 2**128) for a, b in rows[1:]), 0]
        for rows in Stream.of(noise, 0, 10**6).gap_table
    )
    p_add = noise.realised[0]
    for gap in (0, 1, 255, 256, 1000):
        upper, lower = divmod(gap, 256)
        found = (low[lower] - low[lower + 1]) * (high[upper] - high[upper + 1])
        assert abs(found - p_add * (1 - p_add) ** gap) < Fraction(1, 2**126)
