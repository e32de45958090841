"""How kernels are compiled."""

import functools
import logging
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import compiler, compiler_machinery, lowering, typed_passes
from numba.core.caching import FunctionCache
from numba.extending import overload

F = TypeVar("F", bound=Callable[..., Any])

# Widens an argument to int64. Numba would compile a step anew for each literal and each narrower type.
wide = cast(Callable[[Any], int], np.int64)

# Without Numba's runtime an allocation is a compile error, and arrays are not reference-counted.
_COMMON: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class _SmallCode(lowering.Lower):
    def setup_function(self, fndesc: Any) -> None:
        super().setup_function(fndesc)
        self.function.attributes.add("optsize")


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _SmallLowering(typed_passes.NativeLowering):
    _name, lowering_class = "gpucert_small_lowering", _SmallCode


class _NoUnrolling(compiler.Compiler):
    """Numba's own pipeline, but optimising for size, which Numba has no option for.

    A step's loops run over a node's few neighbours. Unrolled, each would end in three mispredicted
    branches and not in one.
    """

    def define_pipelines(self) -> Any:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [
            (_SmallLowering if each is typed_passes.NativeLowering else each, description)
            for each, description in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]


_STEP = {**_COMMON, "no_cpython_wrapper": True, "pipeline_class": _NoUnrolling}


class _SpareCache(FunctionCache):
    """A cache only saves time, so a disk that is full or closed to us must not fail a run."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(OSError):
            return super().load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except OSError as error:
            with suppress(OSError):  # the index is written first, and could now name an older kernel's file
                Path(self._cache_file._index_path).unlink()
            _say_once(
                f"Compiled code cannot be saved in {self.cache_path} ({error.strerror}), so the next run "
                "will compile again. NUMBA_CACHE_DIR names another folder."
            )


_say_once = functools.cache(logging.getLogger(__name__).info)


@functools.cache
def _sources_checksum(folder: Path) -> str:
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in sorted(folder.glob('*.py')))):08x}"


def kernel(function: F) -> F:
    """An entry point that Python calls. It allocates nothing, so it also compiles for CUDA."""
    # Numba notices edits to a kernel's own file only, and would go on running stale steps from others.
    function.__qualname__ += "_" + _sources_checksum(Path(function.__code__.co_filename).parent)
    compiled = njit(nogil=True, **_COMMON)(function)
    with suppress(RuntimeError):  # no folder is writable for the cache, so every process compiles afresh
        compiled._cache = _SpareCache(function)  # what cache=True does, with Numba's own class
    return cast(F, compiled)


def step(function: F) -> F:
    """A function that only kernels call. Leaving out its Python wrapper shortens the first compile."""
    return cast(F, njit(**_STEP)(function))


def long_step(function: F) -> F:
    """A step whose loop is long and regular, and so runs faster as Numba would compile it anyway."""
    options: dict[str, Any] = _STEP | {"pipeline_class": compiler.Compiler}
    return cast(F, njit(**options)(function))


def inlined(function: F) -> F:
    """A step inside a hot loop, where passing its arrays in a call would cost more than its body."""
    return cast(F, njit(forceinline=True, **_STEP)(function))


def one_lane(function: F) -> F:
    """An inlined step for the CPU, whose place on a GPU is taken by its `warp_form`."""
    _implement(function, function, "cpu", _STEP)
    return function


def warp_form(function: F) -> Callable[[F], None]:
    """Registers what the device runs in place of a `one_lane` step."""
    return lambda form: _implement(function, form, "cuda", {})


def _implement(function: F, form: F, target: str, options: dict[str, Any]) -> None:
    options = {**options, "forceinline": True}
    overload(function, cast(Any, options), strict=False, target=target)(lambda *_: form)
