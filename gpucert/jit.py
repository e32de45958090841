"""How kernels are compiled.

The tuning and the cache use parts of Numba that are not public. Where a release of Numba has changed
those, kernels are compiled by plain `njit`: they compute the same, only more slowly.
"""

import functools
import logging
import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.extending import overload

F = TypeVar("F", bound=Callable[..., Any])

# Widens an argument to int64. Numba would compile a step anew for each literal and each narrower type.
wide = cast(Callable[[Any], int], np.int64)

_say_once = functools.cache(logging.getLogger(__name__).info)
_UNTUNED = "This release of Numba is newer than gpucert's tuning. Results are the same, but may come slower."


def _known(**options: Any) -> dict[str, Any]:
    """Those of these undocumented options that this release of Numba takes."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


def _without_unrolling() -> dict[str, Any]:
    """The option for Numba's own pipeline, but optimising for size, which Numba has no switch for.

    A step's loops run over a node's few neighbours. Unrolled, each would end in three mispredicted
    branches and not in one.
    """
    try:
        from numba.core import compiler, compiler_machinery, lowering, typed_passes

        class SmallCode(lowering.Lower):
            def setup_function(self, fndesc: Any) -> None:
                super().setup_function(fndesc)
                self.function.attributes.add("optsize")

        @compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
        class SmallLowering(typed_passes.NativeLowering):
            _name, lowering_class = "gpucert_small_lowering", SmallCode

        class NoUnrolling(compiler.Compiler):
            def define_pipelines(self) -> Any:
                (pipeline,) = super().define_pipelines()
                pipeline.passes = [
                    (SmallLowering if each is typed_passes.NativeLowering else each, description)
                    for each, description in pipeline.passes
                ]
                pipeline.finalize()
                return [pipeline]

    except Exception:
        _say_once(_UNTUNED)
        return {}

    @functools.cache
    def pipeline_that_works() -> Any:
        """Tried at the first compile, so that a run from the cache does not pay for it."""
        with suppress(Exception):
            if njit(pipeline_class=NoUnrolling)(lambda number: number + 1)(1) == 2:
                return NoUnrolling
        _say_once(_UNTUNED)
        return compiler.Compiler

    return {"pipeline_class": lambda *arguments, **named: pipeline_that_works()(*arguments, **named)}


# Without Numba's runtime an allocation is a compile error, and arrays are not reference-counted.
_COMMON: dict[str, Any] = {"error_model": "numpy", **_known(_nrt=False, no_cfunc_wrapper=True)}
_LONG_STEP = _COMMON | _known(no_cpython_wrapper=True)
_STEP = _LONG_STEP | _without_unrolling()


class _CheckedFiles:
    """Numba's cache files, with a checksum: damaged machine code would be run, and crash or miscount."""

    def __init__(self, files: Any) -> None:
        from numba.core.serialize import dumps

        self._files, self._dumps, self._index = files, dumps, Path(files._index_path)

    def load(self, key: Any) -> Any:
        try:
            if (entry := self._files.load(key)) is None:
                return None
            checksum, code = entry
            if zlib.crc32(code) == checksum:
                return pickle.loads(code)
        except OSError:
            return None
        except Exception:  # a file that is empty or cut short can fail to unpickle in any way
            pass
        _say_once(f"Compiled code in {self._index.parent} is damaged, so it is compiled again.")
        self.flush()
        return None

    def save(self, key: Any, compiled: Any) -> None:
        code = self._dumps(compiled)
        self._files.save(key, (zlib.crc32(code), code))

    def flush(self) -> None:
        with suppress(OSError):
            self._index.unlink()


def _spare_cache(function: Callable[..., Any]) -> Any:
    """What `cache=True` sets up. A cache only saves time, so nothing that goes wrong in it fails a run."""
    from numba.core.caching import FunctionCache

    class SpareCache(FunctionCache):
        def load_overload(self, *arguments: Any) -> Any:
            with suppress(Exception):
                return super().load_overload(*arguments)

        def save_overload(self, *arguments: Any) -> None:
            try:
                super().save_overload(*arguments)
            except Exception as error:
                files.flush()  # the index is written first, and could now name an older kernel's file
                _say_once(
                    f"Compiled code cannot be saved in {folder} ({getattr(error, 'strerror', error)}), so "
                    "the next run will compile again. NUMBA_CACHE_DIR names another folder."
                )

    cache = SpareCache(function)
    files, folder = _CheckedFiles(cache._cache_file), cache.cache_path
    cache._cache_file = cast(Any, files)
    return cache


@functools.cache
def _sources_checksum(folder: Path) -> str:
    sources = [*sorted(folder.glob("*.py")), Path(__file__)]
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in sources)):08x}"


def kernel(function: F) -> F:
    """An entry point that Python calls. It allocates nothing, so it also compiles for CUDA."""
    # Numba notices edits to a kernel's own file only, and would go on running stale steps from others.
    function.__qualname__ += "_" + _sources_checksum(Path(function.__code__.co_filename).parent)
    compiled = njit(nogil=True, **_COMMON)(function)
    with suppress(Exception):  # no folder is writable, or Numba has changed: every process compiles afresh
        compiled._cache = _spare_cache(function)
    return cast(F, compiled)


def step(function: F) -> F:
    """A function that only kernels call. Leaving out its Python wrapper shortens the first compile."""
    return cast(F, njit(**_STEP)(function))


def long_step(function: F) -> F:
    """A step whose loop is long and regular, and so runs faster as Numba would compile it anyway."""
    return cast(F, njit(**_LONG_STEP)(function))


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
