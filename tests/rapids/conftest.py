"""Checks against the real RAPIDS wheels that need no GPU. `make test-rapids` installs and runs them."""

from importlib.util import find_spec

import pytest

from tests.standins.fixture import device, needs  # noqa: F401


@pytest.fixture(scope="session", autouse=True)
def _wheels():
    libraries = "cupy", "cudf", "rmm", "pylibcugraph", "numba_cuda", "dask_cuda"
    needs(all(map(find_spec, libraries)), "the cu13 extra: run make test-rapids")
