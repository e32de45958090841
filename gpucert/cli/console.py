"""Results go to stdout and everything else to stderr; neither interprets users' text."""

import json
import re
import sys

from rich.console import Console

from gpucert.report.text import printable

_BEYOND_ASCII = re.compile(r"[^\x00-~]")  # JSON itself escapes the control characters below the space


def stdout() -> Console:
    return Console(markup=False, emoji=False, highlight=False)


def tell(label: str, message: object, style: str) -> None:
    """Print a note, a warning or an error."""
    console = Console(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True)
    with console.capture() as line:
        console.print(f"{label}: ", style=style, end="")
        console.print("\n".join(printable(part) for part in str(message).split("\n")))
    sys.stderr.write(line.get())  # Rich's own writes would bypass a progress bar, and land on its line


def print_json(text: str) -> None:
    """On a terminal, the characters that a table spells out become JSON's escapes, which mean the same."""
    if sys.stdout.isatty():
        text = _BEYOND_ASCII.sub(lambda m: m[0] if printable(m[0]) == m[0] else json.dumps(m[0])[1:-1], text)
    sys.stdout.write(text if text.endswith("\n") else text + "\n")
