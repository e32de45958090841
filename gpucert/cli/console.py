"""Results go to stdout and everything else to stderr; neither interprets users' text."""

import sys

from rich.console import Console

from gpucert.report.text import printable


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
    sys.stdout.write(text if text.endswith("\n") else text + "\n")
