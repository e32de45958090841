"""Which settings an evaluation visits: the run's own, and one setting varied at a time."""

import logging
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from gpucert.core.advice import advice, setting
from gpucert.core.checks import LARGEST_SET, MOST_SAMPLES, checked_alpha, number_in, one_of, whole_number
from gpucert.core.results.evaluation import Point, Sweeps
from gpucert.errors import InputError

log = logging.getLogger(__name__)


_CHECKS: dict[str, Callable[[Any], float]] = {
    "set_size": lambda value: whole_number("a swept set size", value, 2, LARGEST_SET),
    "beta": lambda value: number_in("a swept beta", value, 0.5, 1),
    "samples": lambda value: whole_number("a swept number of samples", value, 1, MOST_SAMPLES),
    "alpha": checked_alpha,
}


def requested_sweeps(choice: object) -> Sweeps:
    """The names that the user gave, "all" included, each with its own values or with none."""
    asked: Sweeps = {}
    for spelt, values in _entries(choice):
        name = one_of("sweep", str(spelt).replace("_", "-"), ("set-size", "beta", "samples", "alpha", "all"))
        name = name.replace("-", "_")
        if values and name == "all":
            raise InputError(
                f"the sweep all takes no values. Add another, such as {advice(sweep='beta=0.7,0.8')}."
            )
        asked[name] = tuple(sorted({*asked.get(name, ()), *(_CHECKS[name](value) for value in values)}))
    return asked


def resolved_sweeps(asked: Sweeps, base: Point) -> Sweeps:
    """Every sweep with its values. The usual values always take in the run's own."""
    usual: dict[str, set[Any]] = {"set_size": {2, 3, 4, 5, base.set_size}}
    if base.samples and base.alpha:
        usual |= {
            "beta": {0.6, 0.7, 0.8, 0.9, base.beta},
            "samples": {base.samples // 100, base.samples // 10, base.samples} - {0},
            "alpha": {0.1, 0.01, 0.001, 0.0001, base.alpha},
        }
    elif unusable := sorted(asked.keys() - {"set_size", "all"}):
        raise InputError(
            f"the {unusable[0]} sweep is for {advice(method='smoothing')}. The others can sweep set-size."
        )
    if "beta" in usual and base.beta is None:
        if "beta" in asked:
            raise InputError(
                f"the beta sweep needs symmetric noise, and this run has separate {setting('p_add')} and "
                f"{setting('p_del')}. Pass {setting('beta')}, or leave that sweep out."
            )
        if "all" in asked:
            log.info("Left out the beta sweep, as this run has separate add and delete noise.")
        del usual["beta"]
    return {
        name: asked.get(name) or tuple(sorted(values))
        for name, values in usual.items()
        if name in asked or "all" in asked
    }


def points_of(sweeps: Sweeps, base: Point) -> list[Point]:
    """The distinct points, starting with `base`."""
    varied = (base.varied(**{name: value}) for name, values in sweeps.items() for value in values)
    return list(dict.fromkeys([base, *varied]))


def _entries(choice: object) -> list[tuple[str, list[Any]]]:
    if isinstance(choice, Mapping):
        return [(name, _as_list(values)) for name, values in choice.items()]
    parts = (str(entry).partition("=") for entry in _as_list(choice))
    return [(name, list(map(_number, values.split(","))) if equals else []) for name, equals, values in parts]


def _as_list(values: Any) -> list[Any]:
    if values is None:
        return []
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def _number(text: str) -> float | str:
    """Text that is no number stays as it is, for the check to name."""
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text
