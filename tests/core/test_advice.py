import doctest
import shlex

from hypothesis import given
from hypothesis import strategies as st

from gpucert.core import advice as module
from gpucert.core.advice import advice, flags


def test_the_examples_run():
    outcome = doctest.testmod(module)
    assert (outcome.attempted, outcome.failed) == (2, 0)


@given(st.text())
def test_any_text_can_be_pasted_into_python_and_into_a_shell(text):
    assert eval(f"dict({advice(where=text)})") == {"where": text}
    assert shlex.split(flags(where=[text, "b"], add_directions=True)) == [
        *("--where", text, "--where", "b", "--add-directions")
    ]
