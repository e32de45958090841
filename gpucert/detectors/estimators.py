"""Estimators with `fit_predict`. Each call gets a new one, so no sample sees another (soundness rule 3)."""

import functools
import inspect
from collections.abc import Callable
from copy import deepcopy
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix

from gpucert.core.detector import Detector
from gpucert.detectors.adapter import Adapter
from gpucert.detectors.fingerprint import fitted_attributes
from gpucert.detectors.keywords import RESOLUTIONS, SEEDS, completed
from gpucert.errors import InputError

_PACKAGES = {"sknetwork": "scikit-network", "sklearn": "scikit-learn"}


def is_estimator(choice: Any) -> bool:
    """An estimator or its class. An object or a method that can be called on the matrix is a function."""
    if inspect.ismethod(choice):  # scikit-network's cannot
        return choice.__name__ == "fit_predict" and _library_of(type(choice.__self__)) == "sknetwork"
    kind = choice.func if isinstance(choice, functools.partial) else choice
    return hasattr(kind, "fit_predict") and (isinstance(kind, type) or not callable(choice))


def estimator_adapter(detector: Detector) -> Adapter:
    estimator = _instance(detector)
    kind, libraries = type(estimator), {_library_of(base) for base in type(estimator).__mro__}
    make: Callable[[], Any]
    if hasattr(estimator, "get_params"):
        bound = _parameters(estimator, detector.seed)
        keywords = completed(bound, bound, detector)
        subject, make = (kind, sorted(keywords.items())), lambda: kind(**deepcopy(keywords))
    else:
        if any(getattr(estimator, name) is not None for name in fitted_attributes(estimator)):
            raise InputError(
                f"{detector.name} has been fitted, and could remember the input's edges. Pass a new one."
            )
        bound = {name: getattr(estimator, name) for name in SEEDS + RESOLUTIONS if hasattr(estimator, name)}
        keywords, subject = completed(bound, bound, detector), deepcopy(estimator)
        for name, value in keywords.items():
            object.__setattr__(subject, name, value)
        make = functools.partial(deepcopy, subject)
    is_own = _library_of(kind) not in _PACKAGES
    graph = detector.graph if is_own else "scipy"

    def call(given: Any, _: bool) -> Any:
        as_matrix = "sknetwork" in libraries and graph == "scipy"  # it refuses SciPy's arrays
        return _without_noise(make().fit_predict(csr_matrix(given) if as_matrix else given))

    return Adapter(
        call=call,
        graph=graph,
        subject=subject,
        seed=detector.seed,
        packages=tuple(package for library, package in _PACKAGES.items() if library in libraries),
        keywords={name: value for name, value in keywords.items() if name in SEEDS + RESOLUTIONS},
        is_own=is_own,
    )


def _library_of(kind: type) -> str:
    return kind.__module__.partition(".")[0]


def _instance(detector: Detector) -> Any:
    choice = detector.function
    if inspect.ismethod(choice):
        return choice.__self__
    try:
        return choice() if callable(choice) else choice
    except Exception as error:
        raise InputError(f"cannot make the estimator {detector.name}: {error}") from error


def _parameters(estimator: Any, seed: int) -> dict[str, Any]:
    """The constructor's arguments, which hold nothing of an earlier fit."""
    if hasattr(estimator, "__sklearn_clone__"):
        clone = estimator.__sklearn_clone__()
        nested = {
            name: value for name, value in clone.get_params().items() if name.endswith("__random_state")
        }
        clone.set_params(**{name: seed for name, value in nested.items() if value is None})
        return clone.get_params(deep=False)
    parameters = dict(estimator.get_params())
    if "random_state" not in parameters and "random_state" in inspect.signature(type(estimator)).parameters:
        parameters["random_state"] = _seed_behind(getattr(estimator, "random_state", None))
    return parameters


def _seed_behind(state: Any) -> Any:
    """scikit-network keeps a generator in place of the seed, and makes one from entropy for None."""
    if not isinstance(state, np.random.RandomState):
        return state
    seed = int(_words(state)[0])  # an unused generator's first word
    return seed if np.array_equal(_words(state), _words(np.random.RandomState(seed))) else None


def _words(generator: np.random.RandomState) -> Any:
    return generator.get_state(legacy=False)["state"]["key"]


def _without_noise(labels: Any) -> Any:
    """By scikit-learn's convention, the label -1 marks nodes that belong nowhere."""
    if isinstance(labels, np.ndarray) and labels.ndim == 1 and labels.dtype.kind == "i":
        return np.where(labels == -1, labels.max() + 1 + np.arange(len(labels)), labels)
    return labels
