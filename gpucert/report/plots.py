"""Accuracy curves as figures. No pyplot is involved, so a caller's own Matplotlib state stays as it is."""

import io
import textwrap
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle
from math import inf
from typing import TYPE_CHECKING, Literal

from gpucert.core.results.accuracy import Accuracy
from gpucert.core.results.certificate import CertificateRecord
from gpucert.report import wording
from gpucert.report.colours import BLUE, GREEN, GREY, ORANGE, PINK, YELLOW
from gpucert.report.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# The x axis of each panel. Only separate add and delete noise needs the last two.
ANY_MIX, ONLY_ADDED, ONLY_DELETED = "Edges added or removed", "Edges added only", "Edges removed only"
ACCOUNTS = "Accounts hijacked, created or deleted"

_MARKERS = "os^Dv"
_MOST_MARKERS = 24
_LONGEST_TITLE = 60
_INCHES, _NARROW_INCHES = 5.2, 3.7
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
    least_inches: float = _INCHES

    def render(
        self, kind: Literal["svg", "png"], *, narrow: bool = False, transparent: bool = False
    ) -> bytes:
        """`narrow` stacks the panels and the legend, for a phone."""
        image = io.BytesIO()
        with own_style():
            undated = {"Date": None} if kind == "svg" else {}
            self._figure(narrow).savefig(
                image, format=kind, dpi=150, metadata=undated, transparent=transparent
            )
        return image.getvalue()

    def paint(self, axes: "Axes") -> None:
        """The first panel, in the style of the caller's axes."""
        _draw(axes, *next(iter(self.panels.items())), self.colours)
        axes.set_ylabel(self.y_label)
        axes.legend(title=self.legend, alignment="left")

    def _figure(self, narrow: bool = False) -> "Figure":
        from matplotlib.figure import Figure

        count, title = len(self.panels), _shortened(printable(self.title))
        size = (_NARROW_INCHES, 1 + 2.2 * count) if narrow else (max(self.least_inches, 3.2 * count), 3.3)
        figure = Figure(figsize=size, layout="constrained")
        panels = figure.subplots(*((count, 1) if narrow else (1, count)), sharey=True, squeeze=False).ravel()
        for axes, (x_label, curves) in zip(panels, self.panels.items(), strict=True):
            _draw(axes, x_label, curves, self.colours)
        panels[0].set_ylabel(self.y_label)
        if narrow:
            title, handles = textwrap.fill(title, 38), panels[0].lines
            columns = 2 if max(len(str(line.get_label())) for line in handles) > 9 else 3
            figure.legend(handles=handles, title=self.legend, loc="outside lower center", ncols=columns)
        else:
            panels[-1].legend(title=self.legend, loc="upper left", bbox_to_anchor=(1, 1), alignment="left")
        figure.suptitle(title, x=0.015, ha="left", size=10.5, weight="bold")
        return figure


def x_labels(run: wording.Described) -> list[str]:
    one_sided = [ONLY_ADDED, ONLY_DELETED] * wording.is_asymmetric(run)
    return [ACCOUNTS if run.unit == "accounts" else ANY_MIX, *one_sided]


def radius_plot(certificate: CertificateRecord) -> Plot:
    """Fragile verdicts, and those against the plain detector's, have curves of their own."""
    results = certificate.results
    kinds = [row.kind for row in results]
    curves = {
        "together": ("together", GREEN),
        "apart": ("apart", BLUE),
        "fragile": ("fragile", YELLOW),
        "against": ("against plain (!)", ORANGE),
    }
    curves = {kind: curve for kind, curve in curves.items() if kind in ("together", "apart", *set(kinds))}
    panels = {
        axis: {
            label: Accuracy.of(
                (inf if row.is_unbounded else getattr(row, budget)) if kind == wanted else None
                for row, kind in zip(results, kinds, strict=True)
            )
            for wanted, (label, _) in curves.items()
        }
        for axis, budget in zip(x_labels(certificate), ("radius", "max_added", "max_deleted"), strict=False)
    }
    colours = tuple(colour for _, colour in curves.values())
    return Plot(
        "Verdicts that provably survive an attack", "Share of all sets", "Verdict", panels, colours, 8
    )


def _draw(axes: "Axes", x_label: str, curves: Mapping[str, Accuracy], colours: tuple[str, ...]) -> None:
    from matplotlib.ticker import MaxNLocator

    widest = max(1, *(curve.sizes()[-1] for curve in curves.values()))
    for (label, curve), colour, marker in zip(curves.items(), cycle(colours), cycle(_MARKERS), strict=False):
        sizes = curve.sizes()
        if curve.unbounded and sizes[-1] < widest:  # it never falls to zero
            sizes.append(widest)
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
    axes.set(xlabel=x_label, xlim=(0, widest), ylim=(0, 1))
    axes.xaxis.set_major_locator(MaxNLocator(nbins=8, steps=[1, 2, 5, 10], integer=True))


def _shortened(title: str) -> str:
    return title if len(title) <= _LONGEST_TITLE else f"…{title[1 - _LONGEST_TITLE :]}"


@contextmanager
def own_style() -> Iterator[None]:
    import matplotlib.style

    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # A browser draws an SVG's text in its own fonts, whatever Matplotlib's lack.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
