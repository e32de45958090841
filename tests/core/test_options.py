import inspect

import pytest

import gpucert

ENTRY_POINTS = [name for name in gpucert.__all__ if inspect.isfunction(getattr(gpucert, name))]


@pytest.mark.parametrize("name", ENTRY_POINTS)
def test_a_misspelt_keyword_names_the_closest(name):
    function = getattr(gpucert, name)
    meant = list(inspect.signature(function).parameters)[-1]
    with pytest.raises(TypeError, match=rf"^{name}\(\) got an .* '{meant}x'. Did you mean '{meant}'\?"):
        function(**{f"{meant}x": 1})


def test_a_keyword_like_no_other_gets_the_list():
    with pytest.raises(TypeError, match=r"It takes graph, victims, .*attackers"):
        gpucert.certify([(0, 1)], [(0, 1)], zzz=1)
