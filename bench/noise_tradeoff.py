"""What each level of delete noise certifies when the attacker is unknown, or can reach everyone."""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import gpucert
from bench.common import labelled_pairs, markdown, real_graph, true_labels

PAIRS = 1000
P_DELS = (0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9)
WITH_ADDITIONS = ((0.001, 0.75), (0.01, 0.6))
CASES = {
    "Email, --anywhere": ("Email", {"anywhere": True}),
    "LastFM, --anywhere": ("LastFM", {"anywhere": True}),
    "Email, 100 attackers, --reach all": ("Email", {"random_attackers": 100, "reach": "all"}),
}
RADII = range(4)


def together_radii(name: str, threat: dict[str, object], p_add: float, p_del: float) -> np.ndarray:
    """The radius of each same-community pair, or -1 where it is not certified together."""
    graph = real_graph(name)
    pairs = labelled_pairs(true_labels(name, graph), PAIRS, same=True)
    results = gpucert.certify(graph, pairs, p_add=p_add, p_del=p_del, backend="cpu", seed=1, **threat).results
    return np.array([row.radius if row.verdict == "together" else -1 for row in results])


def main(figure_path: Path) -> None:
    figure = Figure(figsize=(10.5, 3.4), layout="constrained")
    rows = []
    for axes, (title, (name, threat)) in zip(figure.subplots(1, 3, sharey=True), CASES.items(), strict=True):
        noises = [(0, p_del) for p_del in P_DELS] + [*WITH_ADDITIONS] * (title == "Email, --anywhere")
        radii = [together_radii(name, threat, *noise) for noise in noises]
        shares = np.array([[np.mean(found >= radius) for radius in RADII] for found in radii])
        for noise, found, share in zip(noises, radii, shares, strict=True):
            rows.append([title, *noise, *(f"{part:.3f}" for part in share), f"{found.clip(0).mean():.2f}"])
        for radius in RADII:
            axes.plot(
                P_DELS, shares[: len(P_DELS), radius], marker="os^D"[radius], label=f"radius ≥ {radius}"
            )
        axes.set(title=title, xlabel="p_del (p_add 0)", ylim=(-0.02, 0.8))
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("same-community pairs\ncertified together")
    figure.axes[1].legend(frameon=False)
    figure.savefig(figure_path, dpi=90)
    print(
        markdown(["Case", "p_add", "p_del", *(f"Radius ≥ {radius}" for radius in RADII), "Mean radius"], rows)
    )


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "noise-tradeoff.png"))
