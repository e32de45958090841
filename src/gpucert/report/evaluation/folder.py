"""The folder that an evaluation is saved in."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import astuple, fields
from pathlib import Path
from typing import Any

from gpucert.errors import InputError
from gpucert.io.atomic import check_writable, replacing, write_text
from gpucert.report.evaluation.page import evaluation_page
from gpucert.report.evaluation.sections import sections_of
from gpucert.report.text import csv_text
from gpucert.studies.evaluation.result import Evaluation
from gpucert.studies.evaluation.sweeps import Point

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


def prepare_folder(folder: Path, inputs: Iterable[Any] = ()) -> None:
    """Make the folder, and fail now if it could not be filled or if that could replace one of `inputs`."""
    reserved = {(folder / name).resolve() for name in (*_FILES, *_SUBFOLDERS)}
    for source in inputs:
        if (
            isinstance(source, str | Path)
            and {Path(source).resolve(), Path(source).resolve().parent} & reserved
        ):
            raise InputError(f"--out {folder} could overwrite {source}, which this run reads. Name another.")
    _make(folder)
    for name in _FILES:
        check_writable(folder / name)
    for name in _SUBFOLDERS:
        if (folder / name).exists():
            _make(folder / name)


def save_evaluation(evaluation: Evaluation, folder: Path) -> None:
    prepare_folder(folder)
    write_text(folder / "curves.csv", csv_text(CURVE_COLUMNS, curve_rows(evaluation)))
    write_text(folder / "settings.json", _settings(evaluation))
    if attackers := evaluation.threat.get("attackers"):
        write_text(folder / "attackers.json", _one_a_line(attackers))
    if pairs := evaluation.threat.get("attacker_pairs"):
        write_text(folder / "attacker-pairs.json", _one_a_line(pairs))
    for name in _SUBFOLDERS:
        _make(folder / name)
    for (attack, size), sets in evaluation.victim_sets().items():
        write_text(folder / "victims" / f"{attack}-{size}.json", _one_a_line(sets))
    for section in sections_of(evaluation):
        for name, plot in section.plots.items():
            for kind in ("png", "svg"):
                with replacing(folder / "figures" / f"{name}.{kind}") as file:
                    file.write(plot.render(kind))
    write_text(folder / "report.html", evaluation_page(evaluation))


def curve_rows(evaluation: Evaluation) -> Iterator[list[Any]]:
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


def _settings(evaluation: Evaluation) -> str:
    names = [field.name for field in fields(evaluation) if field.name != "curves" and field.name[0] != "_"]
    lines = (f' "{name}": {json.dumps(getattr(evaluation, name))}' for name in names)
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _one_a_line(items: Iterable[Any]) -> str:
    """JSON, since there any name at all reads back as itself, and no spreadsheet runs one."""
    return "[\n" + ",\n".join(map(json.JSONEncoder(ensure_ascii=False).encode, items)) + "\n]\n"
