"""Keeps compiled device kernels on disk, so that only a first run pays for compiling them.

numba-cuda's own cache does not serve. It never finds a kernel that is a closure, does not notice edits to
the functions that a kernel calls, and would run a damaged file.
"""

import functools
import hashlib
import logging
import os
import pickle
import sys
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from gpucert._version import __version__

log = logging.getLogger(__name__)

_PACKAGE = Path(__file__).parents[2]
_COMPILERS = "numba_cuda", "numba", "llvmlite", "numpy"
_LIBRARIES = "nvvm", "nvJitLink"  # NVIDIA's compiler and assembler, which are installed and upgraded apart
_SETTINGS_FILE = Path(".numba_config.yaml")  # Numba reads it from the working folder
_DIGEST_BYTES = hashlib.sha256().digest_size


def _digest(*parts: bytes) -> bytes:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).digest()


def sources_digest(package: Path) -> bytes:
    """Of the whole package, so that no list of what a kernel uses can fall out of date."""
    return _digest(*(path.read_bytes() for path in sorted(package.rglob("*.py")) if path.is_file()))


# Read at import: an upgrade during a long session must not file the old code under the new sources.
_SOURCES = sources_digest(_PACKAGE)


@functools.cache
def _library_stamp(name: str) -> tuple[int, int] | None:
    """The size and time of the library that this process uses. Its version would leave out patch releases."""
    from cuda.pathfinder import DynamicLibNotFoundError, load_nvidia_dynamic_lib

    try:
        status = Path(load_nvidia_dynamic_lib(name).abs_path).stat()
    except DynamicLibNotFoundError:  # the driver can stand in for the assembler
        return None
    return status.st_size, status.st_mtime_ns


def _numba_settings() -> list[str]:
    from_file = _SETTINGS_FILE.read_text() if _SETTINGS_FILE.is_file() else ""
    return [
        from_file,
        *sorted(f"{name}={os.environ[name]}" for name in os.environ if name.startswith("NUMBA_")),
    ]


class KernelCache:
    """Takes the place of a numba-cuda dispatcher's cache. Nothing that goes wrong in it fails a run.

    There is one file for each kernel, signature and kind of device. It begins with a digest of its content
    and of all else that went into the code. A file that is stale or damaged fails that, and is replaced.
    """

    def __init__(self, name: str, options: Mapping[str, Any]) -> None:
        self._name, self._options = name, options

    @property
    def cache_path(self) -> str:
        """The folder in which Numba would keep a CPU kernel of this module."""
        from numba.core.caching import FunctionCache

        return FunctionCache(_digest).cache_path

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            from numba.core.target_extension import target_override

            path, key = self._locate(signature, context)
            content = path.read_bytes()
            digest, code = content[:_DIGEST_BYTES], content[_DIGEST_BYTES:]
            if digest == _digest(key, code):
                with target_override("cuda"):
                    return pickle.loads(code)
        log.info(f"Compiling {self._name} for the GPU. Later runs will find it ready.")
        return None

    def save_overload(self, signature: Any, kernel: Any) -> None:
        try:
            from numba.core.serialize import dumps

            path, key = self._locate(signature, kernel.target_context)
            code = dumps(kernel)
            with tempfile.TemporaryDirectory(dir=path.parent) as folder:
                Path(folder, path.name).write_bytes(_digest(key, code) + code)
                Path(folder, path.name).replace(path)
        except Exception as error:
            log.info(
                f"The GPU's code cannot be saved ({error}), so the next run will compile again. "
                "NUMBA_CACHE_DIR names another folder."
            )

    def _locate(self, signature: Any, context: Any) -> tuple[Path, bytes]:
        """The file for this signature, and the key that it must have been saved with."""
        target = f"{self._name} {signature} {context.codegen().magic_tuple()}"  # toolkit and architecture
        versions = [__version__, sys.version, *(sys.modules[name].__version__ for name in _COMPILERS)]
        libraries, options = [_library_stamp(name) for name in _LIBRARIES], sorted(self._options.items())
        key = _SOURCES + repr((target, versions, libraries, options, _numba_settings())).encode()
        return Path(self.cache_path, f"{self._name}-{_digest(target.encode()).hex()[:16]}.kernel"), key
