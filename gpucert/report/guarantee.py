"""What a run promises: its own detector, its unit, and what it leaves out (soundness rule 9)."""

from gpucert.core.detector import Detector
from gpucert.core.names import counted
from gpucert.core.results.certificate import CertificateRecord
from gpucert.core.results.scope import node_set_is_free
from gpucert.report.wording import Described, confidence, where

GIVEN_PARTITION = (
    "The partition must not come from the samples that certify it: if gpucert found it, use another --seed."
)


def guarantee(run: Described, family: str = "all sets") -> str:
    """`family` names the sets over which the family correction has split alpha."""
    sentences = _promise(run, family), _weights(run), _nodes(run), _exclusions(run), condition(run)
    return " ".join(filter(None, sentences))


def condition(run: Described) -> str:
    """What the user alone can see to (soundness rule 7)."""
    is_given = isinstance(run, CertificateRecord) and run.given_partition
    return GIVEN_PARTITION if is_given and run.method == "smoothing" else ""


def glossary(run: Described) -> dict[str, str]:
    """The terms that a page of this method uses."""
    detector = run.detector["name"]
    changes = "accounts" if run.unit == "accounts" else "edges"
    terms = {
        "Radius": f"Up to this many changed {changes} provably cannot change the certified verdict.",
        "Plain": f"The verdict of one run of {detector} on the data as it is. It has no guarantee.",
    }
    if run.method == "margin":
        return terms | {
            "Margin": "The certified verdict: together if the set passes the home test or the ring test.",
            "Trusted community": f"One that {detector} finds on the graph without the suspects.",
            "Lead": "A member's links into its home, or inside the set, less those into the strongest rival "
            "community. Every tested member needs a lead of at least 1.",
        }
    if run.method == "vote":
        return terms | {
            "Vote": f"The certified verdict: the majority over {counted(run.samples or 0, 'run')} of "
            f"{detector}, each on its own share of the {changes} that are open to attack."
        }
    return terms | {
        "Smoothed": f"The certified verdict: the one that {detector} most likely gives once the attackable "
        "pairs are flipped at random.",
        "At least": "All samples agree, so only their number limits that radius.",
    }


def _promise(run: Described, family: str) -> str:
    detector = run.detector["name"]
    edges = f"adds or removes up to its radius in edges {where(run)}"
    if run.method == "margin":
        return (
            f"With no chance of error, the margin tests on {detector}'s trusted communities keep a set's "
            "verdict "
            f"when an attacker {edges}."
        )
    if run.method == "vote":
        accounts = "hijacks, creates or deletes up to its radius in accounts, each with any number of edges"
        return (
            f"With no chance of error, the majority of {counted(run.samples or 0, 'vote')} by {detector} "
            "keeps "
            f"a set's verdict when an attacker {accounts if run.unit == 'accounts' else edges}."
        )
    scope = f"for {family} at once" if run.correction == "family" else "for each set"
    return (
        f"With {confidence(run.alpha or 0, run.correction)} confidence {scope}, the smoothed {detector} "
        f"detector keeps a set's verdict when an attacker {edges}."
    )


def _weights(run: Described) -> str:
    if not run.graph.get("weighted"):
        return ""
    if run.method == "margin":
        return "Weights shape the trusted communities only, so those of the suspects' edges do not matter."
    if run.unit == "accounts":
        return "The attacker may give those edges any weights."
    if run.noise and "attackable_weight" in run.noise:
        return (
            f"Every attackable edge is given the weight {run.noise['attackable_weight']:g}, whatever its own."
        )
    cost = "one change" if run.method == "vote" else "one removal and one addition"
    return f"An added edge may have any weight, and a new weight on an edge counts as {cost}."


def _nodes(run: Described) -> str:
    kind = run.threat["kind"]
    detector = Detector(run.detector["name"]).as_recorded(run.detector["implementation"])
    if not node_set_is_free(run.method, kind, run.noise["p_add"] if run.noise else 0, detector):
        return (
            f"It holds on this fixed set of {counted(run.graph['nodes'], 'node')}: none may be added, or "
            "dropped with its last edge."
        )
    if kind == "touching":
        return "That covers their edges to new accounts, but not those accounts' other edges."
    return "That covers edges to new accounts." if kind == "anywhere" else ""


def _exclusions(run: Described) -> str:
    left_out = {
        "accounts": "the set's own accounts and the edges between them, and ",
        "anywhere": "",
    }.get(run.threat["kind"], "changes to any other pair, and ")
    unproved = f"Not covered: {left_out}the plain detector's verdict."
    if run.method == "smoothing" or run.detector["implementation"].startswith("gpucert"):
        return unproved
    return f"{unproved} The detector must always repeat its answer, as it did on these graphs."
