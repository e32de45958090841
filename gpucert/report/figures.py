"""Each result's `plot`: one picture on a caller's Matplotlib axes, or on new ones."""

import textwrap
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from gpucert.core.checks import whole_number
from gpucert.core.results.attack import AttackRecord
from gpucert.core.results.certificate import CertificateRecord
from gpucert.core.results.communities import CommunitiesRecord
from gpucert.core.results.evaluation import EvaluationRecord
from gpucert.errors import InputError
from gpucert.report import attacks, groups, membership, wording
from gpucert.report.answer import headline
from gpucert.report.caution import caution
from gpucert.report.certificate_page import require_showable
from gpucert.report.drawing.axes import paint
from gpucert.report.drawing.communities import overview
from gpucert.report.drawing.groups import groups_scene
from gpucert.report.drawing.scene import Scene
from gpucert.report.drawing.sets import attack_scene, certificate_scene
from gpucert.report.evaluation.sections import sections_of
from gpucert.report.guarantee import condition
from gpucert.report.plots import Plot, radius_plot
from gpucert.report.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Kind: TypeAlias = Literal["graph", "radii"] | None

_CAUTION = "Caution: certified and plain verdicts differ"


def plot_certificate(certificate: CertificateRecord, axes: "Axes | None", kind: Kind) -> "Axes":
    require_showable(certificate)
    wants_graph = _checked(kind) == "graph" or (kind is None and wording.is_few(certificate))
    scene = certificate_scene(certificate) if wants_graph else None
    if kind == "graph" and not scene:
        raise InputError('this certificate holds no edges to draw. Use kind="radii", or certify fewer sets.')
    return _show(certificate, scene or radius_plot(certificate), headline(certificate), axes)


def plot_groups(found: CertificateRecord, axes: "Axes | None", kind: Kind) -> "Axes":
    require_showable(found)
    if _checked(kind) == "radii":
        raise InputError("all groups have the same radius, so there is no curve to draw. Leave out kind.")
    if not (scene := groups_scene(found)):
        raise InputError("this certificate holds no groups or no edges, so there is nothing to draw.")
    return _show(found, scene, groups.headline(found), axes)


def plot_communities(found: CommunitiesRecord, axes: "Axes | None", kind: Kind) -> "Axes":
    picture = radius_plot(found.certificate) if _checked(kind) == "radii" else overview(found)
    return _show(found.certificate, picture, membership.headline(found), axes)


def plot_attack(report: AttackRecord, axes: "Axes | None", index: int | None) -> "Axes":
    if index is None:
        attack = max(report.attacks, key=lambda attack: attack.succeeded)
    else:
        attack = report.attacks[whole_number("index", index, 0, len(report.attacks) - 1)]
    scene = attack_scene(attack, report.certificate, report._graph)
    return _show(report.certificate, scene, attacks.title(attack), axes)


def plot_evaluation(evaluation: EvaluationRecord, axes: "Axes | None", figure: str | None) -> "Axes":
    plots = {name: plot for section in sections_of(evaluation) for name, plot in section.plots.items()}
    if figure is not None and figure not in plots:
        raise InputError(f"this evaluation has no figure {figure!r}. It has {', '.join(plots)}.")
    plot = plots[figure or next(iter(plots))]
    return _show(evaluation, plot, plot.title, axes)


def _checked(kind: Kind) -> Kind:
    if kind not in (None, "graph", "radii"):
        raise InputError(f'kind must be "graph" or "radii", not {kind!r}.')
    return kind


def _show(run: wording.Described, picture: Scene | Plot, title: str, axes: "Axes | None") -> "Axes":
    from matplotlib.axes import Axes

    if axes is None:
        from matplotlib import pyplot

        size = (8, 6) if isinstance(picture, Scene) else (7, 4.2)
        axes = pyplot.subplots(figsize=size, layout="constrained")[1]
    elif not isinstance(axes, Axes):
        raise InputError(f"ax must be one Matplotlib Axes, not a {type(axes).__name__}.")
    if isinstance(picture, Scene):
        paint(axes, picture)
        foot = picture.caption
    else:
        picture.paint(axes)
        foot = axes.get_xlabel()
    inches = axes.bbox.width / axes.figure.dpi

    def wrapped(*texts: str, size: float) -> str:
        width = max(int(inches * 125 / size), 20)
        return "\n".join(textwrap.fill(printable(text), width, max_lines=4) for text in texts if text)

    as_text: dict[str, Any] = {"parse_math": False, "usetex": False}
    axes.set_title(wrapped(_CAUTION * bool(caution(run)), title, size=10), size=10, pad=10, **as_text)
    axes.set_xlabel(wrapped(foot, condition(run), size=9), size=9, **as_text)
    return axes
