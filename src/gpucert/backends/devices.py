"""Finds out whether a GPU back end can really run. Importing its libraries proves nothing."""

import importlib
import importlib.util
from typing import NamedTuple

_LIBRARIES = {"cugraph": ("cupy", "rmm", "cudf", "pylibcugraph"), "cuda": ("cupy", "numba_cuda")}
_OR_CPU = "Or use --backend cpu."


class Obstacle(NamedTuple):
    cause: str
    remedy: str


def obstacle(backend: str) -> Obstacle | None:
    """What keeps a GPU back end from running here, if anything."""
    install = f'Install the extra for your CUDA version: pip install ".[cu13]" or ".[cu12]". {_OR_CPU}'
    if missing := [name for name in _LIBRARIES[backend] if importlib.util.find_spec(name) is None]:
        return Obstacle(f"the GPU libraries are not installed (no {missing[0]})", install)
    try:
        cupy = importlib.import_module("cupy")
        if cupy.cuda.runtime.getDeviceCount() == 0:
            raise RuntimeError("cudaErrorNoDevice")
    except Exception as error:
        return Obstacle(f"no usable device ({error})", _OR_CPU)
    return None
