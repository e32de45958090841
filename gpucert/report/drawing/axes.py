"""Paints a scene on Matplotlib axes, in their own text and background colours."""

from math import pi, sqrt
from typing import TYPE_CHECKING, Any

from gpucert.report.drawing.layout import FONT_SIZE, in_proportion
from gpucert.report.drawing.scene import Look, Scene, Stroke

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = 0.75  # in a CSS pixel
_LEGEND_ROW, _LEGEND_LETTER = 20, 7  # in pixels
# Each marker, and its size for the area of a circle of radius 1.
_MARKERS = {"circle": ("o", 2), "square": ("s", sqrt(pi)), "diamond": ("D", sqrt(pi))}


def paint(axes: "Axes", scene: Scene) -> None:
    from matplotlib.collections import LineCollection
    from matplotlib.lines import Line2D
    from matplotlib.patheffects import withStroke

    width, height = (
        max(side / axes.figure.dpi * 72 / _POINTS, 1) for side in (axes.bbox.width, axes.bbox.height)
    )
    columns = max(int(width // (50 + _LEGEND_LETTER * max(map(len, scene.legend), default=0))), 1)
    foot = min(_LEGEND_ROW * -(-len(scene.legend) // columns) + 10, height / 2)
    drawing = in_proportion(scene, width, height - foot)
    scale, paper = _POINTS * width / drawing.width, axes.get_facecolor()
    for stroke, pairs in scene.links.items():
        lines = [(drawing.places[one], drawing.places[other]) for one, other in pairs]
        axes.add_collection(LineCollection(lines, zorder=1, **_line(stroke)))
    for dot, (x, y) in zip(scene.dots, drawing.places, strict=True):
        axes.plot(x, y, zorder=2, clip_on=False, **_marker(dot.look, scale, paper))
        if dot.is_labelled:
            axes.annotate(
                dot.label,
                (x, y),
                (0, scale * (dot.look.radius + 4)),
                textcoords="offset points",
                ha="center",
                size=scale * FONT_SIZE,
                family="monospace",
                parse_math=False,
                usetex=False,
                path_effects=[withStroke(linewidth=2, foreground=paper)],
            )
    keys = [
        Line2D(
            [], [], label=meaning, **(_marker(key, _POINTS, paper) if isinstance(key, Look) else _line(key))
        )
        for meaning, key in scene.legend.items()
    ]
    axes.legend(handles=keys, loc="lower left", ncols=columns, frameon=False, fontsize=8.5, borderaxespad=0)
    axes.set(xlim=(0, 1), ylim=(height / (height - foot), 0), xticks=[], yticks=[], frame_on=False)


def _line(stroke: Stroke) -> dict[str, Any]:
    dashes = (0, (3, 2)) if stroke.is_dashed else "-"
    width = _POINTS * stroke.width
    return {"color": stroke.colour, "linewidth": width, "alpha": stroke.opacity, "linestyle": dashes}


def _marker(look: Look, scale: float, paper: Any) -> dict[str, Any]:
    """A core is the marker's face, and the rest its edge, which is centred on the marker's outline."""
    marker, size = _MARKERS[look.shape]
    outer, inner = scale * size * look.radius, scale * size * look.core_radius
    return {
        "linestyle": "none",
        "marker": marker,
        "markersize": (outer + inner) / 2 if look.core else outer,
        "markeredgewidth": (outer - inner) / 2 if look.core else 0,
        "markeredgecolor": look.colour,
        "markerfacecolor": (look.core_colour or paper) if look.core else look.colour,
    }
