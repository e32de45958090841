"""Tests on a real GPU: `pytest -m gpu`."""

import functools

import pytest

from gpucert.backends.devices import obstacle


@pytest.fixture(scope="session")
def require():
    """Skips where a back end has no GPU or no libraries, and fails where it has both and does not work."""
    found_for = functools.cache(obstacle)

    def check(backend):
        if found := found_for(backend):
            (pytest.fail if found.kind == "not working" else pytest.skip)(f"{backend}: {found.cause}")

    return check
