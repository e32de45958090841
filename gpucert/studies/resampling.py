"""Redraws a certificate's samples and compares the counts."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from gpucert.core.arrays import Bools, Int64
from gpucert.core.results.certificate import CertificateRecord
from gpucert.core.sets import NodeSets
from gpucert.methods.smoothing import Smoothing
from gpucert.runs.run import Run

_FALSE_ALARM = 1e-6  # the chance that a statistical comparison rejects an honest certificate


class Recount(NamedTuple):
    compared: Literal["exactly", "statistically"]
    counts: Int64
    problems: Iterator[str]


def recount(certificate: CertificateRecord, method: Smoothing, run: Run, victims: NodeSets) -> Recount:
    stated, samples = np.array([row.together_count for row in certificate.results]), certificate.samples or 0
    run.load(method.job(victims, run.seed))
    stops = []
    for counts, look in method.counts_by_look(run, len(victims), "Resampling"):
        if look == samples:
            break
        if method.stops(counts, look):
            stops.append(look)
    differs = (counts != stated).any()
    # A user's detector may be random. Only a second recount tells that from a false count.
    if certificate.backend == "cugraph" or (
        method.detector.function and (differs or stops) and (run.count(range(samples)) != counts).any()
    ):
        too_far = _too_far_apart(stated, counts, samples)
        return Recount("statistically", counts, _differences(stated, counts, too_far))
    if stops:
        return Recount("exactly", counts, iter([f"the run would have stopped after {stops[0]:,} samples."]))
    if differs:
        return Recount("exactly", counts, _differences(stated, counts, counts != stated))
    return Recount("exactly", counts, _plain_problems(certificate, method.plain_verdicts(run, victims)))


def _plain_problems(certificate: CertificateRecord, plain: Bools) -> Iterator[str]:
    for position, (row, is_together) in enumerate(zip(certificate.results, plain, strict=True), start=1):
        if is_together != (row.plain_verdict == "together"):
            yield f"victim set {position:,}: the plain detector's verdict is not {row.plain_verdict}."


def _too_far_apart(stated: Int64, counts: Int64, samples: int) -> Bools:
    """Fisher's exact test per set, with Bonferroni's correction. Shared noise only makes it more lenient."""
    from scipy.stats import hypergeom

    pairs, position = np.unique(np.sort([stated, counts], axis=0), axis=1, return_inverse=True)
    tails = hypergeom.cdf(pairs[0], 2 * samples, pairs.sum(axis=0), samples)
    return (2 * tails < _FALSE_ALARM / len(stated))[position.ravel()]


def _differences(stated: Int64, counts: Int64, wrong: Bools) -> Iterator[str]:
    for index in np.flatnonzero(wrong):
        yield f"victim set {index + 1:,} is together in {counts[index]:,} samples, not {stated[index]:,}."
