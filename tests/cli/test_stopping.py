import subprocess
import sys

import pytest

PROGRAM = """
import sys, time
from signal import SIGINT, SIGTERM, raise_signal
from gpucert.cli import stopping

def twice(first, second):
    try:
        raise_signal(first)
    finally:
        raise_signal(second)
        print("cleaned up")

def insisting():
    stopping._SAME_REQUEST_SECONDS = 0
    twice(SIGINT, SIGINT)

def in_a_finaliser():
    class Doomed:
        def __del__(self):
            raise_signal(SIGTERM)
    Doomed()
    for _ in range(600):
        time.sleep(0.1)
    print("went on")

def in_an_import():
    try:
        raise_signal(SIGINT)
    except KeyboardInterrupt:
        raise ImportError("initialization failed") from None

code = stopping.Stopper().guard(lambda: eval(sys.argv[1]))
raise_signal(SIGTERM)
sys.exit(code)
"""
STOPPED = "stopped: interrupted before the end, so there is no result.\n"

pytestmark = pytest.mark.usefixtures("ctrl_c_heard")


def outcome(command):
    done = subprocess.run([sys.executable, "-uc", PROGRAM, command], capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("signals", ["SIGTERM, SIGTERM", "SIGINT, SIGINT", "SIGINT, SIGTERM"])
def test_a_second_signal_lets_the_clean_up_finish(signals):
    assert outcome(f"twice({signals})") == (130, "cleaned up\n", STOPPED)


def test_a_later_signal_ends_the_process_at_once():
    assert outcome("insisting()") == (130, "", "")


@pytest.mark.parametrize("place", ["in_a_finaliser", "in_an_import"])
def test_a_signal_that_a_library_swallows_still_stops_the_command(place):
    assert outcome(f"{place}()") == (130, "", STOPPED)


def test_a_signal_after_the_end_leaves_the_exit_code_alone():
    assert outcome("0") == (0, "", "")


def test_an_error_without_a_signal_is_not_called_an_interruption():
    code, _, printed = outcome("1 / 0")
    assert code == 1
    assert "ZeroDivisionError" in printed
