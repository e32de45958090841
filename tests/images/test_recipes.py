"""What can be checked about the images without building them."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def test_the_gpu_image_has_the_releases_of_the_extras():
    extras, recipe = ((ROOT / name).read_text() for name in ("pyproject.toml", "docker/Dockerfile"))
    rapids, compiler = (re.search(rf"{name}==([\d.]+)\.\*", extras)[1] for name in ("cudf-cu13", r"\[cu13\]"))
    assert f"RAPIDS_TAG={rapids}-cuda13-" in recipe
    assert f'"numba-cuda=={compiler}.*"' in recipe


@pytest.mark.parametrize("page", ["docs/containers.md"])
def test_the_documented_commands_join_the_group_that_may_read_conda(page):
    commands = (ROOT / page).read_text().replace("\\\n", " ").splitlines()
    on_a_gpu = [each for each in commands if re.search("docker run .*--gpus", each)]
    assert on_a_gpu
    assert all("--group-add conda" in each for each in on_a_gpu if "--user" in each)
