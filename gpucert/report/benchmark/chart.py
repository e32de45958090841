"""A benchmark's measured rates beside its projected times."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from gpucert.core.figures import duration, rate
from gpucert.core.results.benchmark import Row
from gpucert.report.colours import BLUE, GREEN, ORANGE
from gpucert.report.plots import own_style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLOURS = {"cpu": BLUE, "cuda": GREEN, "cugraph": ORANGE}


@dataclass(frozen=True)
class Chart:
    """Dots on logarithmic axes, as the figures lie orders of magnitude apart. Projected ones are hollow."""

    rows: tuple[Row, ...]

    def render(self, kind: Literal["svg"], *, narrow: bool = False, transparent: bool = False) -> bytes:
        """`narrow` stacks the two panels, for a phone."""
        from matplotlib.figure import Figure

        image, height = io.BytesIO(), 0.7 + 0.17 * self._places()[-1]
        with own_style():
            figure = Figure(figsize=(3.7, 2 * height) if narrow else (9, height), layout="constrained")
            rates, times = figure.subplots(*((2, 1) if narrow else (1, 2)), sharey=True)
            rates.set_title("Graphs a second, measured", loc="left", size=10, weight="bold")
            self._draw(rates, [row.clusterings_per_second or 0 for row in self.rows], rate, hollow=False)
            times.set_title("A certificate, projected", loc="left", size=10, weight="bold")
            self._draw(times, [row.projected_seconds or 0 for row in self.rows], duration, hollow=True)
            figure.savefig(image, format=kind, metadata={"Date": None}, transparent=transparent)
        return image.getvalue()

    def _jobs(self) -> list[str]:
        return list(dict.fromkeys(row.job for row in self.rows))

    def _places(self) -> list[float]:
        """How far down each row is drawn, with a gap before each job."""
        return [at + 1.2 * self._jobs().index(row.job) + 1 for at, row in enumerate(self.rows)]

    def _draw(self, axes: "Axes", figures: list[float], spell: Callable[[float], str], hollow: bool) -> None:
        places, left = self._places(), min(figures) / 2
        for row, place, figure in zip(self.rows, places, figures, strict=True):
            colour = _COLOURS[row.backend]
            axes.plot([left, figure], [place, place], ":" if hollow else "-", color=colour, linewidth=1)
            axes.plot(figure, place, "o", color=colour, markerfacecolor="white" if hollow else colour)
            label = f"{row.backend} {'~' if hollow else ''}{spell(figure)}"
            label += " (miscounted)" if row.is_faulty else ""
            axes.annotate(label, (figure, place), (7, 0), textcoords="offset points", va="center", size=8.5)
        spread = max(figures) / left
        axes.set(xscale="log", xlim=(left, left * spread**1.7), ylim=(places[-1] + 1, 0))
        axes.set_xlabel(
            f"{'less' if hollow else 'more'} is faster; logarithmic scale", size=8, color="#777777"
        )
        axes.tick_params(which="both", bottom=False, left=False, labelbottom=False)
        axes.grid(False, axis="y")
        of_job = [
            [at for row, at in zip(self.rows, places, strict=True) if row.job == job] for job in self._jobs()
        ]
        axes.set_yticks([sum(each) / len(each) for each in of_job], self._jobs())
