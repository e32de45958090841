"""Whole samples beside an earlier revision's, and what weights cost.

    python -m bench.revisions [FOLDER]

Revision 1 runs on today's kernels, and so shares their tuning. FOLDER, which holds the `gpucert` package
of an earlier release, adds a comparison with that release's own code.
"""

import os
import subprocess
import sys
import warnings
from collections import defaultdict
from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from bench.common import FILES, data_file, hardware, markdown, modularity, paper_job, real_graph
from bench.speed import seconds_per_sample
from gpucert import GpucertWarning
from gpucert.backends import cpu
from gpucert.sampling.cpu import Sampler

DETECTORS = ("louvain", "warm-louvain")
ROUNDS = 15  # each has its own detector seed, which moves a sample's time by a tenth

# Through the public interface, which every release has. The difference of two runs leaves the samples alone.
_TIMER = """
import sys, time, warnings, gpucert
warnings.simplefilter("ignore")
graph = gpucert.read_graph(sys.argv[1])
def seconds(detector, seed, samples):
    started = time.process_time()
    gpucert.certify(graph, [graph.names[:2]], random_attackers=100, detector=detector, samples=samples,
                    detector_seed=int(seed), seed=1, jobs=1, backend="cpu")
    return time.process_time() - started
for detector, seed, samples in map(str.split, sys.stdin):
    print((seconds(detector, seed, 1 + int(samples)) - seconds(detector, seed, 1)) / int(samples), flush=True)
"""


def against_release(name: str, detector: str, samples: int, folder: str) -> float:
    """Today's time per sample, as a share of the release's. The two processes take turns."""
    with ExitStack() as stack:
        timers = [
            stack.enter_context(
                subprocess.Popen(
                    [sys.executable, "-c", _TIMER, data_file(name).resolve()],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    text=True,
                    cwd=each,  # which Python searches first
                )
            )
            for each in (os.getcwd(), folder)
        ]
        took = np.zeros((1 + ROUNDS, 2))
        for turn, which in np.ndindex(took.shape):
            count = samples if turn else 1  # the first turn only compiles
            print(detector, turn, count, file=timers[which].stdin, flush=True)
            took[turn, which] = float(timers[which].stdout.readline())
    return np.median(took[1:, 0] / took[1:, 1])


def measure(name: str, detector: str, release: str | None) -> list[str]:
    graph = real_graph(name)
    amounts = np.random.default_rng(0).lognormal(0, 2, len(graph.edges))
    job, large = paper_job(graph, detector=detector), len(graph.edges) > 500_000
    weighted = paper_job(replace(graph, weights=amounts), detector=detector)
    seconds, scores = defaultdict(list), defaultdict(list)
    for seed in range(6 if large else 40 if len(graph.edges) > 100_000 else 100):
        noisy = Sampler(job).draw(seed)
        edges = np.concatenate([job.fixed.edges, job.fixed.pairs.ends(noisy)])
        for kind, own, revision in ((1, job, 1), (2, job, 2), ("weighted", weighted, 2)):
            engine = cpu.start(replace(own, detector=replace(own.detector, seed=seed, revision=revision)))
            seconds[kind].append(seconds_per_sample(engine, 0.2 if large else 0.01))
            if own is job:
                scores[kind].append(modularity(edges, engine.cluster(noisy)))
    took = {kind: np.median(all_of) for kind, all_of in seconds.items()}
    row = [f"{np.mean(scores[2]) / np.mean(scores[1]):.4f}", f"{took[2] / took[1]:.2f}"]
    if release:
        samples = round((2 if large else 0.3) / took[1])
        row.append(f"{against_release(name, detector, samples, release):.2f}")
    return [name, detector, *row, f"{took['weighted'] / took[2]:.2f}"]


def main(release: str | None = None) -> None:
    warnings.simplefilter("ignore", GpucertWarning)
    header = ["Graph", "Detector", "Modularity / revision 1", "Time / revision 1"]
    header += ["Time / release"] * bool(release) + ["Time with weights / without"]
    rows = [measure(name, detector, release) for name in FILES for detector in DETECTORS]
    print(f"{hardware()}\n")
    print(markdown(header, rows))


if __name__ == "__main__":
    main(*sys.argv[1:])
