"""Which modules are the user's own, and what their files hold."""

import hashlib
import importlib.util
import sys
import sysconfig
from pathlib import Path

_PACKAGE_FOLDERS = {"site-packages", "dist-packages"}


def is_library(module: str, file: str | None) -> bool:
    """Whether a module came with Python or was installed, and so is not something that the user edits."""
    package = module.partition(".")[0]
    if module == "__main__":
        return False
    if package == "gpucert":
        return True
    if file is None:
        return package in sys.stdlib_module_names or _is_installed(loaded_file(package))
    return _is_installed(file) or Path(file).is_relative_to(sysconfig.get_path("stdlib"))


def _is_installed(file: str | None) -> bool:
    return file is not None and not _PACKAGE_FOLDERS.isdisjoint(Path(file).parts)


def loaded_file(module: str) -> str | None:
    return getattr(sys.modules.get(module), "__file__", None)


def importable_file(module: str) -> str | None:
    """The file that an import would run, without running any library's."""
    try:
        package = importlib.util.find_spec(module.partition(".")[0])
        if package is None or (package.has_location and is_library(package.name, package.origin)):
            return None
        found = importlib.util.find_spec(module)
    except (ImportError, ValueError):
        return None
    return found.origin if found and found.has_location else None


def source_digest(file: str | None) -> str:
    """Empty where there is no file, as in a notebook. A checkout's line endings do not count."""
    try:
        return hashlib.sha256(Path(file).read_bytes().replace(b"\r\n", b"\n")).hexdigest() if file else ""
    except OSError:
        return ""
