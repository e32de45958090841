"""Accuracy curves as figures. No pyplot is involved, so a caller's own Matplotlib state stays as it is."""

import io
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle
from typing import TYPE_CHECKING, Literal

from gpucert.core.results.accuracy import Accuracy
from gpucert.report.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# The x axis of each panel. Only separate add and delete noise needs the last two.
ANY_MIX, ONLY_ADDED, ONLY_DELETED = "Edges added or removed", "Edges added only", "Edges removed only"
ACCOUNTS = "Accounts hijacked, created or deleted"

# After Okabe and Ito's palette for colour-blind readers.
BLUE, ORANGE, GREEN, PINK, YELLOW, GREY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#444444"

_MARKERS = "os^Dv"
_MOST_MARKERS = 24
_LONGEST_TITLE = 60
_STYLE = {
    "text.parse_math": False,  # a title holds the user's file name
    "svg.fonttype": "none",
    "svg.hashsalt": "gpucert",  # equal figures give equal files
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#777777",
    "axes.grid": True,
    "grid.color": "#e8e8e8",
    "legend.frameon": False,
}


@dataclass(frozen=True)
class Plot:
    """`panels` maps each x axis's label to its curves, by their labels. `legend` says what those are."""

    title: str
    y_label: str
    legend: str
    panels: Mapping[str, Mapping[str, Accuracy]]
    colours: tuple[str, ...] = (BLUE, ORANGE, GREEN, PINK, YELLOW, GREY)
    least_inches: float = 5.2

    def render(self, kind: Literal["svg", "png"]) -> bytes:
        image = io.BytesIO()
        with _own_style():
            undated = {"Date": None} if kind == "svg" else {}
            self._figure().savefig(image, format=kind, dpi=150, metadata=undated)
        return image.getvalue()

    def _figure(self) -> "Figure":
        from matplotlib.figure import Figure

        figure = Figure(figsize=(max(self.least_inches, 3.2 * len(self.panels)), 3.3), layout="constrained")
        row = figure.subplots(ncols=len(self.panels), sharey=True, squeeze=False)[0]
        for axes, (x_label, curves) in zip(row, self.panels.items(), strict=True):
            _draw(axes, x_label, curves, self.colours)
        row[0].set_ylabel(self.y_label)
        row[-1].legend(title=self.legend, loc="upper left", bbox_to_anchor=(1, 1), alignment="left")
        figure.suptitle(_shortened(printable(self.title)), x=0.015, ha="left", size=10.5, weight="bold")
        return figure


def _draw(axes: "Axes", x_label: str, curves: Mapping[str, Accuracy], colours: tuple[str, ...]) -> None:
    from matplotlib.ticker import MaxNLocator

    widest = max(curve.sizes()[-1] for curve in curves.values())
    for (label, curve), colour, marker in zip(curves.items(), cycle(colours), cycle(_MARKERS), strict=False):
        sizes = curve.sizes()
        axes.plot(
            sizes,
            [curve(size) for size in sizes],
            label=label,
            color=colour,
            linewidth=1.4,
            marker=marker,
            markersize=3.5,
            markevery=min(widest // _MOST_MARKERS + 1, len(sizes)),
            clip_on=False,
            zorder=3,
        )
    axes.set(xlabel=x_label, xlim=(0, max(widest, 1)), ylim=(0, 1))
    axes.xaxis.set_major_locator(MaxNLocator(nbins=8, steps=[1, 2, 5, 10], integer=True))


def _shortened(title: str) -> str:
    return title if len(title) <= _LONGEST_TITLE else f"…{title[1 - _LONGEST_TITLE :]}"


@contextmanager
def _own_style() -> Iterator[None]:
    import matplotlib.style

    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # A browser draws an SVG's text in its own fonts, whatever Matplotlib's lack.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
