"""Applies --where and --weight to the values and attributes of a draft's edges."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpucert.core.names import counted, listed, quoted
from gpucert.errors import InputError
from gpucert.read.amounts import Notation, amount_of, decimal_of
from gpucert.read.draft import WEIGHT_NOTE, Draft
from gpucert.read.options import way
from gpucert.read.spelling import matching
from gpucert.read.vocabulary import names_weights
from gpucert.read.where import meeting


def weigh(draft: Draft) -> None:
    """Leave the weights in `draft.values`, or None there if none are wanted."""
    decision, wanted, is_table = draft.decision, draft.decision.weight, draft.dropped is not None
    keys = {str(key): key for key in dict.fromkeys(chain.from_iterable(draft.records))}
    if decision.where and not is_table and draft.edge_count:
        kept = meeting(decision, lambda name: _column(draft, keys, name), draft.describe)
        draft.keep(kept)
        draft.dropped = int((~kept).sum())
    if wanted is None:
        offered = ["weight"] if draft.values is not None and (draft.values != 1).any() else []
        for name in [name for name in keys if names_weights(name)][:20]:
            offered += [name] if any(amount_of(r.get(keys[name], 1), ".") != 1 for r in draft.records) else []
        draft.values = None
        draft.notes += dropped_note(offered[:1])
        return
    has_counts = matching(keys, "count") or (is_table and draft.values is not None)
    if not draft.edge_count or (wanted == "count" and not has_counts):
        values = np.ones(draft.edge_count)
    else:
        values = draft.values if draft.values is not None and not keys else _column(draft, keys, str(wanted))
    notation = Notation.of(replace(decision, decimal=decision.decimal or decimal_of(values)))
    if values.dtype.kind in "biuf":
        if decision.decimal and not (is_table or decision.where):
            raise InputError(f"{way(decimal=...)} is for weights in a column or an attribute of text.")
        draft.values = values.astype(float, copy=False)
    else:
        draft.values = np.array([notation.value_of(value) for value in values.tolist()])
    for bad in np.flatnonzero(~np.isfinite(draft.values) | (draft.values < 0))[:1]:
        raise notation.refusal(values[bad], draft.describe(bad), wanted if keys or is_table else "weight")
    if zeros := int((draft.values == 0).sum()):
        draft.keep(draft.values > 0, all_nodes=True)
        draft.notes.append(f"Left out {counted(zeros, 'edge')} of weight 0, but not their nodes.")


def _column(draft: Draft, keys: dict[str, Any], name: str) -> NDArray[Any]:
    """An attribute of the edges. Values that have no name, such as a matrix's, are called "weight"."""
    name = "weight" if name == "3" and set(keys) <= {"weight"} else name  # as in (u, v, 0.5)
    if matches := matching(keys, name):
        alike = [key for key in keys if key.casefold() == name.casefold()]
        if len(alike) > 1 and draft.decision.given.is_pinned:
            raise InputError(f"{draft.name}: the edges have both {listed(alike)}. Rename one of them.")
        return np.fromiter((record.get(keys[matches[0]]) for record in draft.records), object)
    if draft.values is not None and name == "weight":
        return draft.values
    known = list(keys) or ([] if draft.values is None else ["weight"])
    there = f"They have {listed(known, 20)}" if known else "They have no attributes"
    count = f"; {way(weight='count')} counts repeated edges" if name == draft.decision.weight else ""
    raise InputError(f"{draft.name}: the edges have no {quoted(name)}. {there}{count}.")


def record_of(extras: Sequence[Any]) -> Mapping[Any, Any]:
    """What follows an edge's ends in NetworkX's tuples: a weight, or a key and a dict of attributes."""
    return {} if not extras else extras[-1] if isinstance(extras[-1], Mapping) else {"weight": extras[-1]}


def dropped_note(offered: list[str]) -> list[str]:
    return [f"{WEIGHT_NOTE} To keep them, pass {way(weight=name)}." for name in offered]
