"""Takes the weights of edges from a draft, or says that they were dropped."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from gpucert.core.names import counted, listed, quoted
from gpucert.errors import InputError
from gpucert.read.amounts import Notation, amount_of
from gpucert.read.draft import WEIGHT_NOTE, Draft
from gpucert.read.options import ReadOptions
from gpucert.read.spelling import matching
from gpucert.read.vocabulary import names_weights


def weigh(draft: Draft, options: ReadOptions) -> None:
    """Leave the weights in `draft.values`, or None there if none are wanted."""
    wanted = options.weight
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
    draft.values = _checked(draft, draft.values, options.decimal)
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


def _checked(draft: Draft, values: Any, decimal: str | None) -> Any:
    notation = Notation.of(values, decimal)
    if values.dtype.kind not in "biuf":
        weights = np.array([notation.value_of(value) for value in values.tolist()])
    elif decimal is None or "decimal" in draft.facts:
        weights = values.astype(float, copy=False)
    else:
        raise InputError("--decimal is for weights in a column or an attribute of text. Leave it out.")
    if len(bad := np.flatnonzero(~np.isfinite(weights) | (weights < 0))):
        raise notation.refusal(values[bad[0]], draft.describe(bad[0]))
    return weights


def _varies(values: Iterable[Any]) -> bool:
    return any(amount_of(value, ".") != 1 for value in values)
