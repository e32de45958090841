"""Finds, names and adapts a user's detector."""

import functools
import importlib
import inspect
import os
import pkgutil
import sys
from importlib import metadata
from typing import Any

from gpucert.core.detector import Detector
from gpucert.detectors.adapter import Adapter
from gpucert.detectors.estimators import estimator_adapter, is_estimator
from gpucert.detectors.fingerprint import fingerprint
from gpucert.detectors.first_fingerprint import first_fingerprint
from gpucert.detectors.graphs import import_igraph
from gpucert.detectors.libraries import library_adapter, library_function
from gpucert.errors import InputError


def import_function(path: str) -> Any:
    """The function or estimator at MODULE:FUNCTION. The module may also lie in the working folder."""
    module, _, attributes = path.partition(":")
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    try:
        found = functools.reduce(getattr, attributes.split("."), _module(module.removesuffix(".py")))
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load the detector {path}: {type(error).__name__}: {error}") from error
    if not (callable(found) or is_estimator(found)):
        raise InputError(f"the detector {path} is a {type(found).__name__}, not a function.")
    return found


def _module(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name != name:
            raise
        return pkgutil.resolve_name(name)  # networkx.community is only an attribute of networkx


def name_of(function: Any) -> str:
    if isinstance(function, functools.partial):
        return name_of(function.func)
    named = function if hasattr(function, "__qualname__") else type(function)
    if named.__module__ == "igraph.community":  # where it keeps its graphs' methods, under private names
        return f"igraph:Graph.{named.__name__.lstrip('_')}"
    if inspect.ismethod(function) and is_estimator(function):
        return f"{name_of(function.__self__)}.fit_predict"
    return f"{named.__module__}:{named.__qualname__}"


def adapter_for(detector: Detector) -> Adapter:
    function = detector.function
    if is_estimator(function):
        return estimator_adapter(detector)
    if library_function(function):
        return library_adapter(detector)
    if detector.graph == "igraph":
        import_igraph()
    is_plain = detector.graph == "scipy"
    return Adapter(
        call=lambda graph, _: function(graph),
        graph=detector.graph,
        subject=function,
        seed=None if is_plain else detector.seed,
        packages=() if is_plain else (detector.graph,),
        is_own=True,
    )


def implementation(detector: Detector) -> str:
    """How files, and Dask workers, name this very function."""
    if detector.revision == 1:
        return f"user function {first_fingerprint(detector.function)}"
    adapter = adapter_for(detector)
    digest = fingerprint(adapter.subject, detector.sources)
    versions = [f"{package} {metadata.version(package)}" for package in adapter.packages]
    settings = [
        f"{name}={value.__name__ if isinstance(value, type) else value}"
        for name, value in sorted(adapter.keywords.items())
        if isinstance(value, type | int | float | str | None)
    ]
    return ", ".join([f"user function {digest}", f"revision {detector.revision}", *versions, *settings])
