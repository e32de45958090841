import subprocess
import sys
from pathlib import Path

import pytest

from tests.graphs import ATTACKERS, KARATE, VICTIMS, write_lines
from tests.standins.fixture import device  # noqa: F401
from tests.standins.race import race  # noqa: F401


@pytest.fixture
def certify_flags(tmp_path):
    """The arguments that certify the karate club from files."""
    return [
        "certify",
        write_lines(tmp_path / "graph.txt", KARATE),
        *("--victims", write_lines(tmp_path / "victims.txt", VICTIMS)),
        *("--attackers", write_lines(tmp_path / "attackers.txt", ATTACKERS)),
        *("--backend", "cpu"),
    ]


@pytest.fixture
def spawn():
    """Starts the command line in a real process, after some Python. Whatever is left is killed."""
    started = []

    def start(*arguments, before="pass"):
        program = f"import gpucert.cli\nif __name__ == '__main__':\n {before}\n gpucert.cli.main()"
        started.append(
            subprocess.Popen(
                [sys.executable, "-c", program, *map(str, arguments)],
                cwd=Path(__file__).parents[2],
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
            )
        )
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()
