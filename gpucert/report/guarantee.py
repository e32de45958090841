"""What a run promises: its own detector, its unit, and what it leaves out (soundness rule 9)."""

from gpucert.core.advice import setting
from gpucert.core.detector import Detector
from gpucert.core.names import counted
from gpucert.core.results.certificate import CertificateRecord
from gpucert.core.results.scope import node_set_is_free
from gpucert.core.results.traits import traits_of
from gpucert.report.methods import words_of
from gpucert.report.wording import Described


def guarantee(run: Described, family: str = "all sets") -> str:
    """`family` names the sets over which the family correction has split alpha."""
    words = words_of(run)
    weights = words.weights() if run.graph.get("weighted") else ""
    sentences = words.promise(family), weights, _nodes(run), _groups(run), _exclusions(run), condition(run)
    return " ".join(filter(None, sentences))


def condition(run: Described) -> str:
    """What the user alone can see to (soundness rule 7)."""
    is_given = isinstance(run, CertificateRecord) and run.given_partition
    if not (is_given and traits_of(run.method).is_sampled):
        return ""
    return (
        "The partition must not come from the samples that certify it: if gpucert found it, use another "
        f"{setting('seed')}."
    )


def glossary(run: Described) -> dict[str, str]:
    """The terms that a page of this method uses."""
    detector = run.detector["name"]
    terms = {
        "Radius": f"Up to this many changed {run.unit} provably cannot change the certified verdict.",
        "Plain": f"The verdict of one run of {detector} on the data as it is. It has no guarantee.",
    }
    return terms | words_of(run).terms()


def _groups(run: Described) -> str:
    if not (isinstance(run, CertificateRecord) and run.found_groups):
        return ""
    spared = " that the attack leaves alone" if run.unit == "accounts" else ""
    return (
        f"Any two or more members of a group{spared} stay together too. Different groups are "
        "not certified apart. Nor is the list certified: on a changed graph, a group that is still together "
        "may be listed in pieces, or not at all."
    )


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
    if traits_of(run.method).is_sampled or run.detector["implementation"].startswith("gpucert"):
        return unproved
    return f"{unproved} The detector must always repeat its answer, as it did on these graphs."
