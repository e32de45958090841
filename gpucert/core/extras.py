"""How the user installs an optional part."""

import shlex
import sys
from importlib import metadata
from pathlib import Path


def install_command(extra: str) -> str:
    """A command that works in any folder.

    It names this very interpreter. Its pip finds gpucert installed, and fetches only what the extra adds.
    """
    try:
        project = metadata.distribution("gpucert").name
    except metadata.PackageNotFoundError:  # it runs straight from a clone
        project = str(Path(__file__).parents[2])
    python = sys.executable if sys.platform == "win32" else shlex.quote(sys.executable)
    return f'`{python} -m pip install "{project}[{extra}]"`'
