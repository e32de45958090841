"""The folder that an evaluation is saved in."""

import json
import logging
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import astuple, fields
from pathlib import Path
from typing import Any

from gpucert.core.names import listed
from gpucert.core.results.evaluation import EvaluationRecord, Point
from gpucert.errors import InputError
from gpucert.report.evaluation.page import evaluation_page
from gpucert.report.evaluation.sections import sections_of
from gpucert.report.text import csv_text
from gpucert.store.atomic import check_writable, write_all

log = logging.getLogger(__name__)

CURVE_COLUMNS = (
    "attack",
    *(field.name for field in fields(Point)),
    "sets",
    "perturbation_size",
    "certified_accuracy",
    "only_added",
    "only_deleted",
)
_FILES = "curves.csv", "report.html", "settings.json", "attackers.json", "attacker-pairs.json"
_SUBFOLDERS = "figures", "victims"


@contextmanager
def claiming(folder: Path, inputs: Iterable[Path]) -> Iterator[None]:
    """Fail before a long run if the folder could not be filled, or if that could replace one of `inputs`."""
    reserved = {(folder / name).resolve() for name in (*_FILES, *_SUBFOLDERS)}
    for source in inputs:
        if {source.resolve(), source.resolve().parent} & reserved:
            raise InputError(
                f"saving in {folder} could overwrite {source}, which this run reads. Name another folder."
            )
    is_new = not os.path.lexists(folder)
    _make(folder)  # now, as the checkpoint may go in it
    try:
        for name in _FILES:
            check_writable(folder / name)
        for subfolder in filter(os.path.lexists, (folder / name for name in _SUBFOLDERS)):
            _make(subfolder)
        yield
    finally:
        if is_new:
            with suppress(OSError):
                folder.rmdir()  # which succeeds only if the run left nothing there


def save_evaluation(evaluation: EvaluationRecord, folder: Path) -> None:
    for path in (folder, *(folder / name for name in _SUBFOLDERS)):
        _make(path)
    earlier = {*(folder / name for name in _FILES), *folder.glob("figures/*"), *folder.glob("victims/*")}
    files = {folder / name: content for name, content in _contents(evaluation)}
    write_all(files.items())
    earlier -= files.keys()
    if others := sorted(path.relative_to(folder).as_posix() for path in earlier if path.exists()):
        log.info(f"{folder} also holds files that are not from this run: {listed(others, 3)}.")


def _contents(evaluation: EvaluationRecord) -> Iterator[tuple[str, str | bytes]]:
    """Each file's name and content."""
    yield "curves.csv", csv_text(CURVE_COLUMNS, curve_rows(evaluation))
    yield "settings.json", _settings(evaluation)
    if attackers := evaluation.threat.get("attackers"):
        yield "attackers.json", _one_a_line(attackers)
    if pairs := evaluation.threat.get("attacker_pairs"):
        yield "attacker-pairs.json", _one_a_line(pairs)
    for (attack, size), sets in evaluation.victim_sets().items():
        yield f"victims/{attack}-{size}.json", _one_a_line(sets)
    for section in sections_of(evaluation):
        for name, plot in section.plots.items():
            yield f"figures/{name}.png", plot.render("png")
            yield f"figures/{name}.svg", plot.render("svg")
    yield "report.html", evaluation_page(evaluation)


def curve_rows(evaluation: EvaluationRecord) -> Iterator[list[Any]]:
    for curve in evaluation.curves:
        start = [curve.attack, *astuple(curve.point), curve.accuracy.sets]
        accuracies = curve.accuracy, curve.only_added, curve.only_deleted
        for size in sorted({size for accuracy in accuracies for size in accuracy.sizes()}):
            yield [*start, size, *(accuracy(size) for accuracy in accuracies)]


def _make(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError(f"cannot make the folder {folder}: a file has that name.") from None
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}.") from error


def _settings(evaluation: EvaluationRecord) -> str:
    names = [field.name for field in fields(evaluation) if field.name != "curves" and field.name[0] != "_"]
    lines = (f' "{name}": {json.dumps(getattr(evaluation, name))}' for name in names)
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _one_a_line(items: Iterable[Any]) -> str:
    """JSON, since there any name at all reads back as itself, and no spreadsheet runs one."""
    return "[\n" + ",\n".join(map(json.JSONEncoder(ensure_ascii=False).encode, items)) + "\n]\n"
