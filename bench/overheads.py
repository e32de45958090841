"""What `--anywhere` and weights cost, over a sample without weights under the paper's threat.

The jobs take turns, one round per detector seed. Each figure is the median of the rounds' ratios.
"""

import sys
import warnings
from collections import defaultdict
from dataclasses import replace

import numpy as np

from bench.common import FILES, engine_for, hardware, markdown, paper_job, real_graph, seconds_per_sample
from gpucert import GpucertWarning

DETECTORS = ("louvain", "leiden", "warm-louvain")
ANYWHERE, EQUAL, SIGMA = "`--anywhere`", "Equal weights", 1


def measure(name: str) -> dict[str, float]:
    """The costs of `ANYWHERE` and `EQUAL` under louvain, and that of log-normal weights under each detector.

    Equal weights run the weighted kernel on the same clustering problem, so they show that kernel's own cost.
    """
    graph = real_graph(name)
    weighted = replace(graph, weights=np.random.default_rng(0).lognormal(0, SIGMA, len(graph.edges)))
    plain = {detector: paper_job(graph, detector=detector) for detector in DETECTORS}
    others = {ANYWHERE: paper_job(graph, anywhere=True)}
    others[EQUAL] = paper_job(replace(graph, weights=np.ones(len(graph.edges))))
    others |= {detector: paper_job(weighted, detector=detector) for detector in DETECTORS}
    large, ratios = len(graph.edges) > 500_000, defaultdict(list)
    for seed in range(5 if large else 15):
        for detector, job in plain.items():
            base = engine_for(job, seed)
            for kind in (kind for kind in others if others[kind].detector.name == detector):
                pair = base, engine_for(others[kind], seed)
                narrow, other = (seconds_per_sample(each, 0.1 if large else 0.02) for each in pair)
                ratios[kind].append(other / narrow)
    return {kind: float(np.median(ratios[kind])) for kind in others}


def table(costs: dict[str, dict[str, float]]) -> str:
    rows = ([name, *(f"{ratio:.2f}x" for ratio in ratios.values())] for name, ratios in costs.items())
    return markdown(["Graph", ANYWHERE, EQUAL, *(f"Weights, `{detector}`" for detector in DETECTORS)], rows)


def main(names: list[str]) -> None:
    warnings.simplefilter("ignore", GpucertWarning)
    print(f"{hardware()}\n")
    print(table({name: measure(name) for name in names or FILES}))


if __name__ == "__main__":
    main(sys.argv[1:])
