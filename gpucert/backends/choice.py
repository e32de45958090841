"""Picks the back end for a run."""

import importlib

from gpucert.backends.devices import obstacle
from gpucert.backends.engine import OFFERS, Backend
from gpucert.core.detector import Detector
from gpucert.errors import GpucertError, InputError


def choose(requested: str, detector: Detector) -> Backend:
    """The back end for a request on this machine. It never falls back from one that was asked for."""
    kind = None if detector.function else detector.name
    name, reason = requested, ""
    if requested == "auto":
        if kind not in OFFERS["cugraph"]:
            name, reason = "cpu", f"cuGraph does not offer {detector.name}"
        elif found := obstacle("cugraph", detector.name):
            name, reason = "cpu", found.cause
        else:
            name, reason = "cugraph", "a GPU works here"
    elif kind not in OFFERS[requested]:
        offered = "; ".join(
            f"{backend} runs {', '.join(each or 'MODULE:FUNCTION' for each in kinds)}"
            for backend, kinds in OFFERS.items()
        )
        raise InputError(f"the {requested} back end cannot run {detector.name}. {offered}.")
    elif requested != "cpu" and (found := obstacle(requested, detector.name)):
        raise GpucertError(f"the {requested} back end cannot run here: {found.cause}. {found.remedy}")
    return Backend(name, importlib.import_module(f"gpucert.backends.{name}").implementation(detector), reason)
