"""Gives each node of a scene a place at which neither it nor its label covers another."""

from collections.abc import Iterator, Sequence
from itertools import count
from math import ceil
from typing import NamedTuple

import numpy as np
from rich.cells import cell_len

from gpucert.core.arrays import Floats
from gpucert.report.drawing.scene import Dot, Scene, Stroke

FONT_SIZE = 11  # of labels, which are monospaced so that their width is known without the font

_LETTER, _LINE, _GAP = 0.61 * FONT_SIZE, 13, 3
_CELL = 3  # the side of the grid on which places are sought
_FULLEST = 0.5  # the share of a canvas that markers and labels may take
_PHONE, _TALLEST = 324, 720
_EVENLY_SPACED = 200  # the most nodes for which Kamada and Kawai's method is quick


class Drawing(NamedTuple):
    """`places` are shares of the width and of the height, from the top left.

    Markers and labels keep their size when the canvas is widened, so a wider one has no overlap either.
    """

    scene: Scene
    places: list[tuple[float, float]]
    width: int
    height: int

    def path(self, stroke: Stroke) -> str:
        """SVG path data for one kind of edge, on a square of side 1,000."""
        points = [f"{1000 * x:.0f} {1000 * y:.0f}" for x, y in self.places]
        return "".join(f"M{points[one]}L{points[other]}" for one, other in self.scene.links[stroke])


def for_a_page(scene: Scene) -> Drawing:
    """As narrow as a phone, unless the labels would make that too tall."""
    heights = range(min(300 + 5 * len(scene.dots), 560), _TALLEST, 40)

    def sizes() -> Iterator[tuple[int, int]]:
        yield from ((_PHONE, height) for height in heights)
        yield from ((int(_PHONE * 1.15**step), _TALLEST) for step in count())

    return _on_the_first_to_fit(scene, sizes())


def in_proportion(scene: Scene, width: float, height: float) -> Drawing:
    """On a canvas of this size, or on a larger one of the same shape."""
    return _on_the_first_to_fit(scene, ((int(width * 1.1**n), int(height * 1.1**n)) for n in count()))


def _on_the_first_to_fit(scene: Scene, sizes: Iterator[tuple[int, int]]) -> Drawing:
    wishes, boxes = _wishes(scene), [_box(dot) for dot in scene.dots]
    needed = sum(across * down for across, down, _ in boxes) * _CELL**2
    while True:
        width, height = next(sizes)
        if needed <= _FULLEST * width * height and (places := _places(wishes, boxes, width, height)):
            return Drawing(scene, places, width, height)


def _box(dot: Dot) -> tuple[int, int, float]:
    """The cells that a marker and the label above it take across and down, and its centre's from the top."""
    marker = 2 * dot.look.radius * (1.25 if dot.look.shape == "diamond" else 1) + _GAP
    text, line = (cell_len(dot.label) * _LETTER + 2 * _GAP, _LINE) if dot.is_labelled else (0, 0)
    return ceil(max(marker, text) / _CELL), ceil((marker + line) / _CELL), (line + marker / 2) / _CELL


def _places(
    wishes: Floats, boxes: Sequence[tuple[int, int, float]], width: int, height: int
) -> list[tuple[float, float]] | None:
    """The largest box first, each takes the free place nearest to its wish. None if one finds none."""
    columns, rows = width // _CELL, height // _CELL
    taken = np.zeros((rows + 1, columns + 1), np.int32)  # the zero row and column start the sums
    places = [(0.0, 0.0)] * len(boxes)
    for node in sorted(range(len(boxes)), key=lambda node: -boxes[node][0] * boxes[node][1]):
        across, down, centre = boxes[node]
        sums = taken.cumsum(axis=0).cumsum(axis=1)
        covered = (
            sums[down:, across:] - sums[:-down, across:] - sums[down:, :-across] + sums[:-down, :-across]
        )
        tops, lefts = np.nonzero(covered == 0)
        if not len(tops):
            return None
        xs, ys = (lefts + across / 2) / columns, (tops + centre) / rows
        best = np.argmin((xs - wishes[node, 0]) ** 2 + (ys - wishes[node, 1]) ** 2)
        taken[tops[best] + 1 :, lefts[best] + 1 :][:down, :across] = 1
        places[node] = float(xs[best]), float(ys[best])
    return places


def _wishes(scene: Scene) -> Floats:
    """Springs bring out the communities. Few nodes are then spaced evenly, to make room for labels."""
    import networkx as nx

    nodes = len(scene.dots)
    graph = nx.empty_graph(nodes)
    for stroke, pairs in scene.links.items():
        if stroke.length:
            graph.add_edges_from(pairs, length=stroke.length, weight=stroke.length**-2)
    # Weak springs to a hidden centre keep loose nodes from drifting off and squeezing the rest.
    tethered = graph.copy()
    tethered.add_edges_from(((nodes, node) for node in graph), weight=0.1)
    layout = nx.spring_layout(tethered, iterations=80, seed=0)
    if nodes <= _EVENLY_SPACED:
        lengths = dict(nx.all_pairs_dijkstra_path_length(graph, weight="length"))
        apart = max(1, *(max(row.values()) for row in lengths.values()))
        distances = {node: dict.fromkeys(graph, apart) | row for node, row in lengths.items()}
        layout = nx.kamada_kawai_layout(graph, distances, layout)
    points = np.array([layout[node] for node in graph], float)
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points).eigenvectors[:, ::-1]  # the longer axis lies flat
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    return 0.5 + 0.9 * points / np.maximum(np.ptp(points, axis=0), 1e-6)
