"""The quality of certified communities, beside plain Louvain's."""

import numpy as np
from sklearn.metrics import adjusted_mutual_info_score

import gpucert
from bench.common import LABELS, markdown, modularity, paper_job, real_graph, true_labels
from gpucert.backends import cpu

THREATS = {"100 random attackers": {"random_attackers": 100}, "anywhere": {"anywhere": True}}


def main() -> None:
    rows = []
    for name in LABELS:
        graph = real_graph(name)
        truth = true_labels(name, graph)
        for title, threat in THREATS.items():
            job = paper_job(graph, **threat)
            members = gpucert.communities(graph, backend="cpu", seed=1, **threat).to_frame()
            certified = members[members.verdict == "together"]
            shares = [
                f"{count / len(members):.0%}" for count in (len(certified), (certified.radius > 0).sum())
            ]
            partitions = {
                "plain": cpu.start(job).cluster(job.clean),
                "consensus": members.community.to_numpy(),
            }
            for kind, labels in partitions.items():
                scores = modularity(graph.edges, labels), adjusted_mutual_info_score(truth, labels)
                held = shares if kind == "consensus" else ["", ""]
                rows.append([name, title, kind, len(np.unique(labels)), *(f"{x:.3f}" for x in scores), *held])
    print(
        markdown(
            ["Graph", "Threat", "Partition", "Communities", "Modularity", "AMI", "Together", "Radius ≥ 1"],
            rows,
        )
    )


if __name__ == "__main__":
    main()
