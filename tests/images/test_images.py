"""Builds both images, and uses them as docs/containers.md says. `make test-images` runs these."""

import json
import os
import shutil
import tempfile
from pathlib import Path

import networkx as nx
import pytest

from tests.images.builders import ROOT, builder

RECIPES = {"gpu": "Dockerfile", "cpu": "Dockerfile.cpu"}
STRANGER = 4321  # a user whom neither image knows
CERTIFY = "certify", "the club.txt", "--set", "0,1", "--set", "0,33", "--random-attackers", "6", "--seed", "1"

pytestmark = pytest.mark.skipif(not os.environ.get("GPUCERT_IMAGES"), reason="`make test-images` runs it")


class Image:
    """Its containers share one data folder, and one cache for each user."""

    def __init__(self, kind, built, folder):
        self.kind, self.built, self._folder = kind, built, folder
        self.data = self._open_folder("data")
        nx.write_edgelist(nx.karate_club_graph(), self.data / "the club.txt", data=False)

    def _open_folder(self, name):
        (self._folder / name).mkdir(exist_ok=True)
        (self._folder / name).chmod(0o777)
        return self._folder / name

    def run(self, *arguments, user=None, **options):
        volumes = {"/data": self.data, "/tmp/cache": self._open_folder(f"cache-{user}")}
        options.setdefault("group", "conda" if user and self.kind == "gpu" else None)
        return self.built.run(arguments, volumes, user, **options)

    def json(self, *arguments, user=None):
        done = self.run(*arguments, "--json", user=user)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)


@pytest.fixture(
    scope="module", params=[pytest.param(kind, marks=pytest.mark.xdist_group(kind)) for kind in RECIPES]
)
def image(request):
    built = builder()(ROOT / "docker" / RECIPES[request.param])
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o755)
    yield Image(request.param, built, folder)
    built.remove()
    shutil.rmtree(folder, ignore_errors=True)  # only root can remove what the containers' users wrote


def test_without_arguments_it_prints_the_help(image):
    assert "doctor" in image.run().stdout


def test_its_user_is_not_root_and_the_source_is_gone(image):
    user, *left = image.run("-c", "id -u; ls -d /tmp/gpucert", program="sh").stdout.split()
    assert int(user) > 0
    assert not left


@pytest.mark.parametrize("user", [None, STRANGER])
def test_doctor_prints_json_alone(image, user):
    report = image.json("doctor", user=user)
    assert report["backends"]["cpu"]["usable"]
    if image.kind == "gpu":
        assert report["versions"]["numba-cuda"].startswith("0.30.")


def test_exit_codes_pass_through(image):
    failed = image.run("info", "no such file.txt")
    assert (failed.returncode, failed.stdout) == (2, "")
    assert "no such file.txt" in failed.stderr


def test_any_user_can_write_to_the_images_own_cache(image):
    done = image.built.run(["-c", 'mkdir "$NUMBA_CACHE_DIR"'], {}, STRANGER, program="sh")
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("user", [None, STRANGER])
def test_it_certifies_and_keeps_its_compiled_kernels(image, user):
    certificate = image.json(*CERTIFY, "--samples", "500", "--out", f"{user}.html", user=user)
    assert [each["verdict"] for each in certificate["results"]] == ["together", "apart"]
    assert user in (None, (image.data / f"{user}.html").stat().st_uid)
    assert list((image.data.parent / f"cache-{user}/numba").rglob("*.nbc"))


def test_another_user_runs_the_benchmark(image):
    report = image.json("bench", "the club.txt", user=STRANGER)
    assert (report["graph"]["nodes"], report["graph"]["edges"]) == (34, 78)
    on_the_cpu = [row for row in report["rows"] if row["backend"] == "cpu"]
    assert on_the_cpu
    assert all(row["clusterings_per_second"] > 0 for row in on_the_cpu)


def test_a_user_outside_the_group_conda_is_told_the_flag(image):
    done = image.run("--version", user=STRANGER, group=None)
    assert done.returncode == (2 if image.kind == "gpu" else 0)
    assert ("--group-add conda" in done.stderr) == (image.kind == "gpu")
