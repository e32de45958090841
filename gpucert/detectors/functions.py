"""Finds and names a user's detector."""

import functools
import importlib
import os
import sys
from collections.abc import Callable
from typing import Any

from gpucert.core.detector import Detector
from gpucert.detectors.fingerprint import fingerprint
from gpucert.detectors.first_fingerprint import first_fingerprint
from gpucert.errors import InputError


def import_function(path: str) -> Callable[[Any], Any]:
    """The callable at MODULE:FUNCTION. The module may also lie in the working folder."""
    module, _, attributes = path.partition(":")
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    try:
        found: Any = importlib.import_module(module.removesuffix(".py"))
        found = functools.reduce(getattr, attributes.split("."), found)
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load the detector {path}: {type(error).__name__}: {error}") from error
    if not callable(found):
        raise InputError(f"the detector {path} is a {type(found).__name__}, not a function.")
    return found


def name_of(function: Callable[..., Any]) -> str:
    if isinstance(function, functools.partial):
        return name_of(function.func)
    named = function if hasattr(function, "__qualname__") else type(function)
    return f"{named.__module__}:{named.__qualname__}"


def implementation(detector: Detector) -> str:
    """How files, and Dask workers, name this very function."""
    assert detector.function is not None
    if detector.revision == 1:
        return f"user function {first_fingerprint(detector.function)}"
    return f"user function {fingerprint(detector.function, detector.sources)}, revision {detector.revision}"
