"""The scenes of a certificate and of an attack: the named sets, the threat, and the graph around them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence

from gpucert.core.excerpt import around
from gpucert.core.graph import Graph
from gpucert.core.names import counted
from gpucert.core.results.attack import Attack
from gpucert.core.results.certificate import CertificateRecord, Result, SmallGraph, ThreatRecord
from gpucert.report import wording
from gpucert.report.colours import BLUE, GREEN, GREY, ORANGE, PINK
from gpucert.report.drawing.scene import ALL_LABELLED, Dot, Look, Scene, Stroke, faintness, some

_MOST_NODES, _MOST_EDGES = 400, 5000  # beyond what gpucert saves, but a certificate can come from anyone
_ADDED, _DELETED = Stroke(GREEN, 3, length=None), Stroke(ORANGE, 3, is_dashed=True, length=2)


def drawable(certificate: CertificateRecord) -> SmallGraph | None:
    """The nodes and edges that the certificate keeps for a drawing."""
    graph = certificate.small_graph or certificate.neighbourhood
    fits = graph and 0 < len(graph["nodes"]) <= _MOST_NODES and len(graph["edges"]) <= _MOST_EDGES
    return graph if fits else None


def certificate_scene(certificate: CertificateRecord) -> Scene | None:
    if not (graph := drawable(certificate)):
        return None
    names, results = list(map(str, graph["nodes"])), certificate.results
    dots, legend = _dots(certificate, names, results)
    sets = [set(map(str, row.nodes)) for row in results] if wording.is_few(certificate) else []
    members = {str(node) for row in results for node in row.nodes}
    is_attackable, faint = _reach(certificate.threat)[1], faintness(len(graph["edges"]))
    near = faintness(sum(names[one] in members or names[other] in members for one, other in graph["edges"]))
    far, own = Stroke(GREY, opacity=faint), Stroke(GREY, opacity=near + 0.1)
    exposed = Stroke(ORANGE, opacity=min(2 * faint, 0.7), is_dashed=True)
    inner = Stroke(BLUE, 1.6, near + 0.3, length=1.5)
    links: dict[Stroke, list[tuple[int, int]]] = {far: [], own: [], exposed: [], inner: []}
    for one, other in graph["edges"]:
        ends = names[one], names[other]
        if any(each.issuperset(ends) for each in sets):
            stroke = inner
        else:
            stroke = exposed if is_attackable(*ends) else far if members.isdisjoint(ends) else own
        links[stroke].append((one, other))
    meanings = {"edge inside a set": inner, f"{'other ' * bool(links[inner])}edge open to attack": exposed}
    legend |= {meaning: stroke for meaning, stroke in meanings.items() if links[stroke]}
    size = f"{counted(len(names), 'node')} and {counted(len(graph['edges']), 'edge')}"
    caption = f"The whole graph: {size}."
    if not certificate.small_graph and certificate.neighbourhood:
        drawn = len(members.intersection(names))
        around_them = some(len(names) - drawn, certificate.neighbourhood["neighbours"], "neighbour")
        caption = (
            f"{some(drawn, len(members), 'member').capitalize()}, {around_them}, and the "
            f"{counted(len(graph['edges']), 'edge')} between them."
        )
    return Scene(dots, links, legend, caption)


def attack_scene(attack: Attack, certificate: CertificateRecord, graph: Graph) -> Scene:
    flipped = [[graph.number(node, "a flip") for node in flip.nodes] for flip in attack.flips]
    members = [graph.number(node, "the set") for node in attack.before.nodes]
    excerpt = around(graph, [members, [end for ends in flipped for end in ends]])
    names = [graph.names[node] for node in excerpt.nodes]
    ends = {str(node) for flip in attack.flips for node in flip.nodes}
    dots, legend = _dots(certificate, names, [attack.before], ends, set(map(str, attack.accounts)))
    position = {node: at for at, node in enumerate(excerpt.nodes)}
    flips: dict[Stroke, list[tuple[int, int]]] = defaultdict(list)
    for flip, pair in zip(attack.flips, flipped, strict=True):
        if all(end in position for end in pair):
            one, other = sorted(position[end] for end in pair)
            flips[_ADDED if flip.action == "add" else _DELETED].append((one, other))
    legend |= {text: kind for text, kind in (("added", _ADDED), ("deleted", _DELETED)) if kind in flips}
    kept = sorted(set(excerpt.edges).difference(flips.get(_DELETED, ())))
    drawn = f"{some(sum(map(len, flips.values())), len(flipped), 'flip')} and " * bool(flipped)
    caption = f"{drawn}{counted(len(kept), 'unchanged edge')} around the set.".capitalize()
    return Scene(dots, {Stroke(GREY, opacity=faintness(len(kept))): kept, **flips}, legend, caption)


def _dots(
    certificate: CertificateRecord,
    names: Sequence[str],
    results: Sequence[Result],
    flipped: Collection[str] = (),
    hijacked: Collection[str] = (),
) -> tuple[list[Dot], dict[str, Look | Stroke]]:
    members = {str(node) for row in results for node in row.nodes}
    singled_out = [row for row in results if len(results) <= wording.FEW_SETS and row.strays != row.nodes]
    strays = {str(node) for row in singled_out for node in row.strays}
    attackers = _reach(certificate.threat)[0].union(hijacked)
    attacker = "end of a listed pair" if certificate.threat["kind"] == "pairs" else wording.foe(certificate)
    dots, legend = [], dict[str, Look | Stroke]()
    for name in names:
        member = "stray member" if name in strays else "member" if name in members else None
        colour = PINK if name in strays else BLUE if member else None
        if name in attackers:
            look = Look(ORANGE, 7.5 if member else 6, "diamond" if name in strays else "square", 0.45, colour)
        else:
            look = Look(colour, 7, "diamond" if name in strays else "circle") if colour else Look(GREY)
        if meaning := " and ".join(filter(None, [member, attacker * (name in attackers)])):
            legend[meaning] = look
        is_labelled = bool(meaning) or name in flipped or len(names) <= ALL_LABELLED
        roles = " member" * bool(member) + " attacker" * (name in attackers) + " stray" * (name in strays)
        dots.append(Dot(name, look, is_labelled, roles))
    return dots, dict(sorted(legend.items(), key=lambda entry: "member" not in entry[0]))


def _reach(threat: ThreatRecord) -> tuple[set[str], Callable[[str, str], bool]]:
    """The nodes that the threat names, and whether an edge is singled out by it."""
    if threat["kind"] == "pairs":
        pairs = {frozenset(map(str, pair)) for pair in threat.get("attacker_pairs", ())}
        return set().union(*pairs), lambda *ends: frozenset(ends) in pairs
    attackers = set(map(str, threat.get("attackers", ())))
    needed = 2 if threat["kind"] == "among" else 1
    return attackers, lambda *ends: sum(end in attackers for end in ends) >= needed
