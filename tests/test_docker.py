"""Replays the Dockerfiles' copy, install and entry commands in a folder that stands for the image.

The base image's packages are those of this environment, so nothing is downloaded.
"""

import json
import os
import re
import shlex
import shutil
import site
import subprocess
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FILES = ["Dockerfile", "Dockerfile.cpu"]

pytestmark = pytest.mark.skipif(not shutil.which("bash"), reason="the images' commands need bash")

# Activation may print, and may use the arguments of the script that sources it.
CONDA = """
echo "conda.sh was given $# arguments"
conda() { echo "activated $2"; export PATH="/opt/conda/bin:$PATH"; }
"""


def instructions(text):
    lines = [line for line in text.replace("\\\n", " ").splitlines() if line and not line.startswith("#")]
    return [tuple(line.split(maxsplit=1)) for line in lines]


def last(name, wanted):
    return dict(instructions((ROOT / "docker" / name).read_text()))[wanted]


class Image:
    def __init__(self, name, root):
        self.root, self.prefix = root, root / "opt/conda"
        self._lay_base()
        self.environment = {"PATH": f"{self.prefix / 'bin'}:{os.defpath}", "HOME": str(root / "nobody")}
        self.environment |= {"PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0"}  # pip's way to say "off"
        self.settings = {}
        for word, rest in instructions(self.inside((ROOT / "docker" / name).read_text())):
            self.settings[word] = rest
            if word == "COPY":
                self._copy(*rest.split()[-2:])
            elif word == "ENV":
                self.environment |= dict(each.split("=") for each in shlex.split(rest))
            elif word == "WORKDIR":
                Path(rest).mkdir(exist_ok=True)
            elif word == "RUN" and not rest.startswith("useradd"):  # that would change this machine
                subprocess.run(["bash", "-ec", rest], env=self.environment, cwd=root, check=True)

    def inside(self, text):
        return re.sub(r"(?<![\w.])/(?=tmp/|opt/|data\b)", f"{self.root}/", text)

    def _lay_base(self):
        venv.create(self.prefix, symlinks=True)
        (packages,) = self.prefix.glob("lib/python*/site-packages")
        (packages / "base.pth").write_text("\n".join(site.getsitepackages()))
        (self.prefix / "etc/profile.d").mkdir(parents=True)
        (self.prefix / "etc/profile.d/conda.sh").write_text(self.inside(CONDA))

    def _copy(self, source, target):
        allowed = re.findall("^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
        assert source in [".", *allowed]
        copies = {each: Path(target, each) for each in allowed} if source == "." else {source: Path(target)}
        for each, copy in copies.items():
            copy.parent.mkdir(parents=True, exist_ok=True)
            if (ROOT / each).is_dir():
                shutil.copytree(ROOT / each, copy, ignore=shutil.ignore_patterns("__pycache__"))
            else:
                text = (ROOT / each).read_text()
                copy.write_text(self.inside(text) if each.endswith(".sh") else text)

    def run(self, *arguments):
        command = json.loads(self.settings["ENTRYPOINT"]) + (
            list(arguments) or json.loads(self.settings["CMD"])
        )
        folder = self.settings["WORKDIR"]
        return subprocess.run(command, env=self.environment, cwd=folder, capture_output=True, text=True)


@pytest.fixture(scope="module", params=FILES)
def image(request, tmp_path_factory):
    pytest.importorskip("distributed")
    return Image(request.param, tmp_path_factory.mktemp("image"))


@pytest.mark.parametrize("name", FILES)
def test_the_user_is_not_root(name):
    assert last(name, "USER") not in ("root", "0")


def test_the_base_is_the_rapids_release_of_the_extras():
    release = re.search(r"cudf-cu13==([\d.]+)\.\*", (ROOT / "pyproject.toml").read_text())[1]
    assert last("Dockerfile", "ARG").startswith(f"RAPIDS_TAG={release}-cuda13-")


def test_the_documented_command_joins_the_group_that_may_read_conda():
    commands = (ROOT / "docs/containers.md").read_text().replace("\\\n", " ").splitlines()
    as_user = [each for each in commands if re.match("docker run .*--gpus.*--user", each)]
    assert as_user
    assert all("--group-add conda" in each for each in as_user)


def test_a_user_who_cannot_read_conda_is_told_the_flag(tmp_path):
    script = (ROOT / "docker/entrypoint.sh").read_text().replace("/opt/conda/", f"{tmp_path}/closed/")
    failed = subprocess.run(["bash", "-c", script], capture_output=True, text=True)
    assert (failed.returncode, failed.stdout) == (2, "")
    assert "--group-add conda" in failed.stderr


def test_the_whole_package_is_installed_and_its_source_removed(image):
    assert list(image.prefix.glob("lib/python*/site-packages/gpucert/backends/gpu/sampler.cu"))
    assert not (image.root / "tmp/gpucert").exists()


def test_without_arguments_it_prints_the_help(image):
    assert "doctor" in image.run().stdout


def test_stdout_is_json_alone(image):
    assert json.loads(image.run("doctor", "--json").stdout)["backends"]["cpu"]["usable"]


def test_exit_codes_and_arguments_with_spaces_pass_through(image):
    failed = image.run("info", "no such file.txt")
    assert (failed.returncode, failed.stdout) == (2, "")
    assert "no such file.txt" in failed.stderr


def test_kernels_are_cached_in_the_writable_folder(image):
    program = "from gpucert.sampling import cpu; print(cpu._mark_kept.stats.cache_path)"
    printed = subprocess.check_output(["python", "-c", program], env=image.environment, text=True)
    assert printed.startswith(str(image.root / "tmp/cache/numba"))
