"""Why margin gave a verdict, and which members stray, in plain words."""

from collections.abc import Sequence

from gpucert.core.names import counted
from gpucert.core.results.certificate import MarginEvidence, Node, Result

_NAMED = 6


def named(nodes: Sequence[Node]) -> str:
    more = f" and {len(nodes) - _NAMED:,} more" if len(nodes) > _NAMED else ""
    return ", ".join(map(str, nodes[:_NAMED])) + more


def explanation(result: Result) -> str:
    """Empty if there is nothing to add to the verdict."""
    sentences = [_test(result, result.margin)] if result.margin else []
    if result.strays and len(result.strays) >= len(result.nodes) - 1 and not result.margin:
        sentences.append("No group of its members stays together.")
    elif result.strays:
        verb = "does not belong" if len(result.strays) == 1 else "do not belong"
        if not result.margin:
            verb = f"stray{'s' * (len(result.strays) == 1)} from the others"
        sentences.append(f"Of its members, {named(result.strays)} {verb}.")
    return " ".join(sentences)


def _test(result: Result, evidence: MarginEvidence) -> str:
    home = (
        f"a trusted community of {counted(evidence.home_size, 'node')}"
        if evidence.home_size
        else "a trusted community"
    )
    if evidence.test == "trusted":
        held = f"{home} holds" if result.verdict == "together" else "no one trusted community holds"
        return f"It has no suspect, and {held} it all, which no attack can change."
    lead = next((member.lead for member in evidence.members if member.node == evidence.weakest), None)
    weakest = f"The weakest member is {evidence.weakest}, with a lead of {lead}."
    if result.verdict == "together" and evidence.test == "home":
        return f"It passes the home test: each suspect links more to {home} than to any other. {weakest}"
    if result.verdict == "together":
        return (
            "It passes the ring test: each member has more links inside the set than into any trusted "
            "community, "
            f"and it takes {counted(evidence.connectivity or 0, 'cut')} to split it. {weakest}"
        )
    nearest = f"the home test, with {home}" if evidence.test == "home" else "the ring test"
    pieces = " Its members are not all connected." * (evidence.connectivity == 0)
    never = " No attack can make it pass either." * evidence.unbounded
    return f"It fails both tests, and comes nearest to {nearest}.{pieces}{never}"
