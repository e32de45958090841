"""Takes the weights of edges from a draft, or says that they were dropped."""

import math
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import Any

import numpy as np

from gpucert.core.names import counted, listed, quoted
from gpucert.errors import InputError
from gpucert.read.draft import WEIGHT_NOTE, Draft
from gpucert.read.spelling import matching
from gpucert.read.values import is_missing
from gpucert.read.vocabulary import names_weights

_AMOUNT = re.compile(
    r"[+-]?(?:[1-9][0-9]{0,2}(?:[,' \xa0][0-9]{3})++|[0-9]*+)(?:\.[0-9]*+)?(?:[eE][+-]?[0-9]++)?"
)
_SWAP_MARKS = str.maketrans(",.", ".,")
_TRUTH = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}


def weigh(draft: Draft, wanted: str | int | None) -> None:
    """Leave the weights in `draft.values`, or None there if none are `wanted`."""
    keys = {str(key): key for key in dict.fromkeys(chain.from_iterable(draft.records))}
    if wanted is None:
        offered = ["weight"] if draft.values is not None and (draft.values != 1).any() else []
        offered += [k for k in keys if names_weights(k) and _varies(r.get(keys[k], 1) for r in draft.records)]
        draft.values = None
        draft.notes += dropped_note(offered[:1])
        return
    wanted = "weight" if str(wanted) == "3" and list(keys) == ["weight"] else wanted  # as in (u, v, 0.5)
    if matches := matching(keys, str(wanted)):
        values = [record.get(keys[matches[0]]) for record in draft.records]
        draft.values = np.fromiter(values, object, len(values))
    elif not np.size(draft.sources) or (wanted == "count" and "weight" not in draft.facts):
        draft.values = np.ones(np.size(draft.sources))
    elif draft.values is None:
        there = f"They have {listed(list(keys), 20)}" if keys else "They have no attributes"
        raise InputError(
            f"{draft.facts.get('file', 'the graph')}: the edges have no {quoted(str(wanted))}. {there}; "
            "--weight count counts repeated edges."
        )
    draft.values = _checked(draft, draft.values)
    if zeros := int((draft.values == 0).sum()):
        kept = draft.values > 0
        draft.sources, draft.targets = np.asarray(draft.sources)[kept], np.asarray(draft.targets)[kept]
        draft.values = draft.values[kept]
        draft.notes.append(f"Left out {counted(zeros, 'edge')} of weight 0, but not their nodes.")


def record_of(extras: Sequence[Any]) -> Mapping[Any, Any]:
    """What follows an edge's ends in NetworkX's tuples: a weight, or a key and a dict of attributes."""
    return {} if not extras else extras[-1] if isinstance(extras[-1], Mapping) else {"weight": extras[-1]}


def dropped_note(offered: list[str]) -> list[str]:
    return [
        f"{WEIGHT_NOTE} To keep them, pass --weight {shlex.quote(name)} (in Python, weight={quoted(name)})."
        for name in offered
    ]


def decimal_mark(cells: Iterable[Any]) -> str:
    """What a column's values show their decimal mark to be, or "" if they leave 1,234 in doubt."""
    texts = [cell for cell in islice(cells, 1000) if isinstance(cell, str)]
    fits = [mark for mark in ".," if not any(math.isnan(amount_of(text, mark)) for text in texts)]
    return fits[0] if len(fits) == 1 else ""


def amount_of(value: Any, mark: str) -> float:
    """`value` as a number, or NaN."""
    if isinstance(value, str):
        text = value.strip("$€£¥ \xa0")
        text = text.translate(_SWAP_MARKS) if mark == "," else text
        if not _AMOUNT.fullmatch(text) or (not mark and "," in text):
            return _TRUTH.get(text.lower(), math.nan)
        value = re.sub("[,' \xa0]", "", text)
    with suppress(TypeError, ValueError, OverflowError):
        return math.nan if isinstance(value, complex) else float(value)
    return math.nan


def refusal(value: Any, place: str) -> InputError:
    shown = "missing" if is_missing(value) or value == "" else quoted(str(value))
    return InputError(
        f"{place}: the weight is {shown}. A weight is a finite number above 0, or 0 for no edge."
        + " The column must show whether its commas mark decimals or thousands." * ("," in shown)
    )


def _checked(draft: Draft, values: Any) -> Any:
    if values.dtype.kind in "biuf":
        weights = values.astype(float, copy=False)
    else:
        mark = decimal_mark(values)
        weights = np.array([amount_of(value, mark) for value in values.tolist()])
    if len(bad := np.flatnonzero(~np.isfinite(weights) | (weights < 0))):
        raise refusal(values[bad[0]], draft.describe(bad[0]))
    return weights


def _varies(values: Iterable[Any]) -> bool:
    return any(amount_of(value, ".") != 1 for value in values)
