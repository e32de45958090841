"""What a picture of a graph shows, before any node has a place. Sizes are in CSS pixels."""

from collections.abc import Mapping, Sequence
from math import pi, sqrt
from typing import Literal, NamedTuple

from gpucert.core.names import counted
from gpucert.report.text import printable

ALL_LABELLED = 40  # a picture with at most this many nodes has room to name them all

_LONGEST_LABEL = 28


class Look(NamedTuple):
    """A marker. Its `core` has that share of its area, in `core_colour` or else in the background's."""

    colour: str
    radius: float = 4
    shape: Literal["circle", "square", "diamond"] = "circle"
    core: float = 0
    core_colour: str | None = None

    @property
    def core_radius(self) -> float:
        return self.radius * sqrt(self.core)

    def path(self, radius: float) -> str:
        """SVG path data for its shape, with the area of a circle of this radius."""
        if self.shape == "circle":
            r = round(radius, 1)
            return f"M{-r} 0a{r} {r} 0 1 0 {2 * r} 0a{r} {r} 0 1 0 {-2 * r} 0"
        if self.shape == "square":
            r = round(radius * sqrt(pi) / 2, 1)
            return f"M{-r} {-r}H{r}V{r}H{-r}z"
        r = round(radius * sqrt(pi / 2), 1)
        return f"M0 {-r}L{r} 0 0 {r} {-r} 0z"


class Stroke(NamedTuple):
    """A kind of edge. The layout aims for its `length`, and ignores one that has none."""

    colour: str
    width: float = 1
    opacity: float = 1
    is_dashed: bool = False
    length: float | None = 1


class Dot(NamedTuple):
    name: str
    look: Look
    is_labelled: bool
    roles: str = ""  # its classes in a page
    remark: str = ""

    @property
    def label(self) -> str:
        """Both ends of a long name, since account numbers and addresses tend to share one."""
        name, half = printable(self.name), _LONGEST_LABEL // 2
        return name if len(name) <= _LONGEST_LABEL else f"{name[:half]}…{name[1 - half :]}"


class Scene(NamedTuple):
    """`links` are pairs of positions in `dots`, and later kinds are painted over earlier ones."""

    dots: Sequence[Dot]
    links: Mapping[Stroke, Sequence[tuple[int, int]]]
    legend: Mapping[str, Look | Stroke]
    caption: str
    holds_edges: bool = True  # of the input, so that sharing the picture shares them


def some(drawn: int, total: int, noun: str) -> str:
    """For a caption: "80 of 275 neighbours", or "12 neighbours" if all are drawn."""
    return f"{drawn:,} of " * (drawn < total) + counted(total, noun)


def faintness(edges: int) -> float:
    """The opacity at which this many background edges still leave the nodes in front."""
    return round(min(0.45, max(0.1, 5 / sqrt(edges + 1))), 2)
