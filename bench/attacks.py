"""Attacks within the certified radius, against the plain and the smoothed detector, on Email."""

import gpucert
from bench.common import labelled_pairs, markdown, real_graph, true_labels

SETS = 100
THREATS = {
    "among 100 attackers": {"random_attackers": 100},
    "touching 100 attackers": {"random_attackers": 100, "reach": "all"},
    "anywhere": {"anywhere": True},
}


def main() -> None:
    graph = real_graph("Email")
    labels = true_labels("Email", graph)
    rows, cases = [], []
    for title, threat in THREATS.items():
        settings = {"backend": "cpu", "seed": 1, **threat}
        for goal, verdict in (("split", "together"), ("merge", "apart")):
            pairs = labelled_pairs(labels, 10 * SETS, same=goal == "split")
            results = gpucert.certify(graph, pairs, **settings).results
            # Both detectors must start out right, and there must be a radius to attack within.
            targets = [
                row.nodes for row in results if row.plain_verdict == row.verdict == verdict and row.radius
            ]
            attacks = gpucert.attack(graph, targets[:SETS], **settings).attacks
            won = [attack for attack in attacks if attack.succeeded]
            after = [attack.after.verdict for attack in won]
            beaten = len(after) - after.count(verdict) - after.count("abstain")
            rows.append([title, goal, len(attacks), len(won), beaten, after.count("abstain")])
            cases += [(title, attack) for attack in sorted(won, key=lambda attack: -attack.budget)[:2]]
    print(markdown(["Threat", "Goal", "Sets", "Beat plain", "Beat smoothed", "Smoothed abstained"], rows))
    for title, attack in cases:
        print(
            f"{title}: {attack.goal} {attack.before.nodes}, radius {attack.budget}, {len(attack.flips)} flips"
        )


if __name__ == "__main__":
    main()
