"""Redraws a certificate's samples and compares the counts."""

import logging
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

import numpy as np

from gpucert.core.arrays import Bools, Int64
from gpucert.core.results.certificate import CertificateRecord
from gpucert.core.sets import NodeSets
from gpucert.methods.smoothing import Smoothing
from gpucert.runs.run import Run

log = logging.getLogger(__name__)

_FALSE_ALARM = 1e-6  # the chance that a statistical comparison rejects an honest certificate


def recount(
    certificate: CertificateRecord, method: Smoothing, victims: NodeSets
) -> tuple[Literal["exactly", "statistically"], Int64, Iterator[str]]:
    """How the counts were compared, the new counts, and what was found wrong."""
    on_cugraph = certificate.backend == "cugraph"
    stated, samples = np.array([row.together_count for row in certificate.results]), certificate.samples or 0
    with method.start({}) as run:
        note_other_implementation(certificate, run)
        run.load(method.job(victims, run.seed))
        counts, stopped_earlier = np.zeros(len(victims), np.int64), None
        for start, stop in pairwise([0, *(look for look in method.looks(len(victims)) if look <= samples)]):
            counts = counts + run.count(range(start, stop), "Resampling")
            if stop < samples and stopped_earlier is None and method.stops(counts, stop):
                stopped_earlier = stop
        plain = method.plain_verdicts(run, victims)
        # A user's detector may be random. Only a second recount tells that from a false count.
        if on_cugraph or (
            method.detector.function
            and (counts != stated).any()
            and (run.count(range(samples)) != counts).any()
        ):
            return (
                "statistically",
                counts,
                _differences(stated, counts, _too_far_apart(stated, counts, samples)),
            )
    if stopped_earlier:
        return "exactly", counts, iter([f"the run would have stopped after {stopped_earlier:,} samples."])
    if (counts == stated).all():
        return (
            "exactly",
            counts,
            (
                f"victim set {position:,}: the plain detector's verdict is not {row.plain_verdict}."
                for position, (row, is_together) in enumerate(
                    zip(certificate.results, plain, strict=True), start=1
                )
                if is_together != (row.plain_verdict == "together")
            ),
        )
    return "exactly", counts, _differences(stated, counts, counts != stated)


def note_other_implementation(certificate: CertificateRecord, run: Run) -> None:
    if run.backend.implementation != certificate.detector["implementation"]:
        log.info(
            f"The certificate's detector was {certificate.detector['implementation']}, and this one is "
            f"{run.backend.implementation}. If they behave differently, the counts will differ."
        )


def _too_far_apart(stated: Int64, counts: Int64, samples: int) -> Bools:
    """Fisher's exact test per set, with Bonferroni's correction. Shared noise only makes it more lenient."""
    from scipy.stats import hypergeom

    pairs, position = np.unique(np.sort([stated, counts], axis=0), axis=1, return_inverse=True)
    tails = hypergeom.cdf(pairs[0], 2 * samples, pairs.sum(axis=0), samples)
    return (2 * tails < _FALSE_ALARM / len(stated))[position.ravel()]


def _differences(stated: Int64, counts: Int64, wrong: Bools) -> Iterator[str]:
    for index in np.flatnonzero(wrong):
        yield f"victim set {index + 1:,} is together in {counts[index]:,} samples, not {stated[index]:,}."
