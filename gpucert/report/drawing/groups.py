"""The scene of the tightest groups. Colour is the group, and grey nodes are in none of them."""

from gpucert.core.names import counted
from gpucert.core.results.certificate import CertificateRecord
from gpucert.core.results.groups import DRAWN_GROUPS
from gpucert.report.colours import GREY, of_community
from gpucert.report.drawing.scene import ALL_LABELLED, Dot, Look, Scene, Stroke, faintness, some
from gpucert.report.drawing.sets import drawable

_COLOURED = 8  # of a graph that is drawn whole


def groups_scene(groups: CertificateRecord) -> Scene | None:
    if not (graph := drawable(groups)):
        return None
    names = list(map(str, graph["nodes"]))
    shown = groups.results[: _COLOURED if groups.small_graph else DRAWN_GROUPS]
    group_of = {str(node): at for at, row in enumerate(shown) for node in row.nodes}
    looks = [Look(of_community(at), 6 if at == 0 else 5) for at in range(len(shown))]
    few_members = sum(name in group_of for name in names) <= ALL_LABELLED
    dots = []
    for name in names:
        if (at := group_of.get(name)) is None:
            dots.append(Dot(name, Look(GREY, 3), len(names) <= ALL_LABELLED))
        else:
            dots.append(Dot(name, looks[at], at == 0 or few_members, " member", f"group {at + 1}"))
    faint = faintness(len(graph["edges"]))
    between = Stroke(GREY, opacity=faint, length=2.5)
    links: dict[Stroke, list[tuple[int, int]]] = {between: []}
    for one, other in graph["edges"]:
        at = group_of.get(names[one])
        is_inner = at is not None and at == group_of.get(names[other])
        inner = Stroke(dots[one].look.colour, 1.3, faint + 0.2)
        links.setdefault(inner if is_inner else between, []).append((one, other))
    legend: dict[str, Look | Stroke] = {f"group {at + 1}": look for at, look in enumerate(looks)}
    legend["other node"] = Look(GREY, 3)
    edges = counted(len(graph["edges"]), "edge")
    caption = f"The whole graph: {counted(len(names), 'node')} and {edges}."
    if not groups.small_graph and groups.neighbourhood:
        drawn = sum(name in group_of for name in names)
        which = "group" if len(shown) == 1 else f"{len(shown)} tightest groups"
        caption = (
            f"The {which}: {some(drawn, len(group_of), 'member')}, "
            f"{some(len(names) - drawn, groups.neighbourhood['neighbours'], 'neighbour')}, and the {edges} "
            "between them."
        )
    return Scene(dots, links, legend, caption)
