import doctest
import pickle
import shlex

from hypothesis import given
from hypothesis import strategies as st

from gpucert.core import advice as module
from gpucert.core.advice import advice, flags, for_this_reader, setting, speaking_to_shell


def test_the_examples_run():
    outcome = doctest.testmod(module)
    assert (outcome.attempted, outcome.failed) == (2, 0)


def test_a_task_keeps_the_words_of_the_process_that_sent_it():
    with speaking_to_shell():
        sent = pickle.dumps(for_this_reader(setting))
    assert (pickle.loads(sent)("p_del"), setting("p_del")) == ("--p-del", "p_del")


@given(st.text())
def test_any_text_can_be_pasted_into_python_and_into_a_shell(text):
    assert eval(f"dict({advice(where=text)})") == {"where": text}
    assert shlex.split(flags(where=[text, "b"], add_directions=True)) == [
        *("--where", text, "--where", "b", "--add-directions")
    ]
