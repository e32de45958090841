"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

F = TypeVar("F", bound=Callable[..., Any])

# Without Numba's runtime an allocation is a compile error, and arrays are not reference-counted.
_COMMON: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_STEP = {**_COMMON, "no_cpython_wrapper": True}


def kernel(function: F) -> F:
    """An entry point that Python calls. It allocates nothing, so it also compiles for CUDA."""
    try:
        return cast(F, njit(nogil=True, cache=True, **_COMMON)(function))
    except RuntimeError:  # no folder is writable for the cache, so every process compiles afresh
        return cast(F, njit(nogil=True, **_COMMON)(function))


def step(function: F) -> F:
    """A function that only kernels call. Leaving out its Python wrapper shortens the first compile."""
    return cast(F, njit(**_STEP)(function))


def inlined(function: F) -> F:
    """A step inside a hot loop, where passing its arrays in a call would cost more than its body."""
    return cast(F, njit(forceinline=True, **_STEP)(function))
