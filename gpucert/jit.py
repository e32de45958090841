"""How kernels are compiled."""

import functools
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit

F = TypeVar("F", bound=Callable[..., Any])

# Widens an argument to int64. Numba would compile a step anew for each literal and each narrower type.
wide = cast(Callable[[Any], int], np.int64)

# Without Numba's runtime an allocation is a compile error, and arrays are not reference-counted.
_COMMON: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_STEP = {**_COMMON, "no_cpython_wrapper": True}


@functools.cache
def _sources_checksum(folder: Path) -> str:
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in sorted(folder.glob('*.py')))):08x}"


def kernel(function: F) -> F:
    """An entry point that Python calls. It allocates nothing, so it also compiles for CUDA."""
    # Numba notices edits to a kernel's own file only, and would go on running stale steps from others.
    function.__qualname__ += "_" + _sources_checksum(Path(function.__code__.co_filename).parent)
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
