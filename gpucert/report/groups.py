"""Groups in words and columns, for every kind of output."""

from collections.abc import Callable
from operator import attrgetter

from gpucert.core.advice import advice, command
from gpucert.core.names import counted
from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.report import wording
from gpucert.report.answer import in_a_sentence
from gpucert.report.columns import Column, count_column

TIGHTNESS = (
    "Tightness ranks the groups, and proves nothing. It is high when each member has many links inside the "
    "group, most pairs are linked, and few links lead out."
)


def headline(groups: CertificateRecord) -> str:
    """Groups that the plain detector splits come first (soundness rule 10)."""
    count, against = len(groups.results), wording.overruled(groups)
    if not count:
        return "No group of nodes provably stays together"
    doubt = f", though the plain detector splits {against:,}" if against else ""
    return f"{counted(count, 'group')} provably {'stays' if count == 1 else 'stay'} together{doubt}"


def summary(groups: CertificateRecord) -> str:
    """What was found and what it withstands, or else what to try."""
    if not groups.results:
        return _what_to_try(groups)
    first, members = groups.results[0], sum(len(row.nodes) for row in groups.results)
    which = "It" if len(groups.results) == 1 else "The tightest"
    return (
        f"{which} has {counted(len(first.nodes), 'member')}: {in_a_sentence(first.nodes)}. "
        f"In all, {members:,} of the {counted(groups.graph['nodes'], 'node')} are in a group. Each group "
        f"holds even if {wording.changes(groups, first.radius)}."
    )


def _what_to_try(groups: CertificateRecord) -> str:
    sentences = [
        f"Every two nodes part in at least one of the {groups.samples} views of the graph. That is usual for "
        "a graph without communities, or with few edges a node."
    ]
    if (groups.target_radius or 1) > 1:
        sentences.append(f"{advice(target_radius=1)} asks for less.")
    if groups.graph.get("weighted"):
        sentences.append(
            f"Try it without weights, or with {advice(weight='count')}: amounts can hide a ring."
        )
    if groups.detector["resolution"] > 0.7:
        sentences.append(f"If the graph is little more than one ring, try {advice(resolution=0.7)}.")
    sentences.append(f"If you can name suspects, test them with {command('certify', method='margin')}.")
    return " ".join(sentences)


def columns(groups: CertificateRecord) -> list[Column]:
    found = [
        count_column("size", "Size", "Its members", "size"),
        count_column("inner", "Inner edges", "Edges between two members", "inner_edges"),
        count_column("outer", "Outer edges", "Edges from a member to any other node", "outer_edges"),
        _amount("tightness", "Tightness", TIGHTNESS, "{:,.2f}".format),
    ]
    if groups.graph.get("weighted"):
        found += [
            _amount("inner_weight", "Inner weight", "The inner edges' total weight", _weight),
            _amount("outer_weight", "Outer weight", "The outer edges' total weight", _weight),
        ]
    if wording.overruled(groups):
        meaning = "The detector's own verdict, with no guarantee"
        found.append(Column("plain", "Plain", meaning, _plain_text))
    return found


def _amount(field: str, heading: str, meaning: str, spelt: Callable[[float], str]) -> Column:
    return Column(field, heading, meaning, lambda row: spelt(getattr(row, field)), attrgetter(field))


def _weight(total: float) -> str:
    return f"{total:,.0f}" if 1000 <= total < 1e15 else f"{total:.4g}"


def _plain_text(row: Result) -> str:
    return f"{row.plain_verdict} (!)" if row.contradicts_plain else row.plain_verdict
