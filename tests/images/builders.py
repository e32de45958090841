"""Builds and runs an image: with Docker on the real base, or with buildah on a look-alike of it."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from contextlib import contextmanager
from pathlib import Path

import pytest
from filelock import FileLock

ROOT = Path(__file__).parents[2]
LOOK_ALIKE = Path(__file__).with_name("look-alike.sh")
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "gpucert-test-images")


def _attempt(*command):
    return subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL, timeout=3600)


def _output(*command):
    done = _attempt(*command)
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}\n{done.stderr}"
    return done.stdout.strip()


def _mounts(volumes):
    return [f"--volume={outside}:{inside}" for inside, outside in volumes.items()]


def _digest(text):
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def builder():
    if shutil.which("docker") and _attempt("docker", "version").returncode == 0:
        return Docker
    missing = [name for name in ("buildah", "mmdebstrap", "micromamba") if not shutil.which(name)]
    if missing or os.geteuid() != 0:
        pytest.fail(f"no Docker engine answers. Without one, this needs {' and '.join(missing) or 'root'}.")
    return Buildah


class Docker:
    def __init__(self, recipe):
        self._name = f"gpucert-test-{_digest(recipe.name)}"
        _output("docker", "build", "--file", recipe, "--tag", self._name, ROOT)
        self.settings = json.loads(_output("docker", "inspect", self._name))[0]["Config"]

    def run(self, arguments, volumes, user=None, group=None, program=None):
        options = {"user": user and f"{user}:{user}", "group-add": group, "entrypoint": program}
        flags = [f"--{name}={value}" for name, value in options.items() if value]
        return _attempt("docker", "run", "--rm", *flags, *_mounts(volumes), self._name, *arguments)

    def remove(self):
        _output("docker", "rmi", self._name)


class Buildah:
    """It runs as root, in a chroot. The look-alike bases and the wheels stay in `CACHE` for the next time."""

    def __init__(self, recipe):
        CACHE.mkdir(parents=True, exist_ok=True)
        with FileLock(CACHE / "lock"):
            self._buildah, wheels = _buildah_command(), _wheels()
        base = self._look_alike("rapids" if "FROM rapidsai/" in recipe.read_text() else "python")
        flags = "--isolation=chroot", "--pull-never", "--format=docker", f"--volume={wheels}:/wheels:ro"
        printed = self._do("bud", *flags, "--quiet", "--from", base, "--file", recipe, ROOT)
        self._image = printed.split()[-1]
        self.settings = json.loads(self._do("inspect", "--type=image", self._image))["Docker"]["config"]

    def run(self, arguments, volumes, user=None, group=None, program=None):
        """buildah knows neither an entry point nor `--group-add`, so the group becomes the user's own."""
        start = [program] if program else self.settings["Entrypoint"]
        flags = [
            "--isolation=chroot",
            *_mounts(volumes),
            *([f"--user={user}:{group or user}"] if user else []),
        ]
        with self._container(self._image) as container:
            command = *start, *(arguments or self.settings["Cmd"])
            done = _attempt(*self._buildah, "run", *flags, container, "--", *command)
        # In a chroot, buildah exits with 1 whatever the failed command's code, which it only prints.
        if status := re.search(r"subprocess exited with status (\d+)", done.stderr):
            done.returncode = int(status[1])
        return done

    def remove(self):
        self._do("rmi", self._image)

    def _do(self, *arguments):
        return _output(*self._buildah, *arguments)

    @contextmanager
    def _container(self, image):
        container = self._do("from", "--pull-never", image)
        try:
            yield container
        finally:
            self._do("rm", container)

    def _look_alike(self, kind):
        name = f"localhost/like-{kind}:{_digest(LOOK_ALIKE.read_text())}"
        if _attempt(*self._buildah, "inspect", "--type=image", name).returncode == 0:
            return name
        path = "/usr/local/bin:/usr/local/sbin:/usr/sbin:/usr/bin:/sbin:/bin"
        settings = [f"--env=PATH={path}"]
        if kind == "rapids":
            settings = [f"--env=PATH=/opt/conda/bin:{path}", "--user=rapids", "--workingdir=/home/rapids"]
        with self._container("scratch") as container:
            _output("bash", LOOK_ALIKE, kind, self._do("mount", container))
            self._do("config", *settings, container)
            self._do("commit", "--quiet", container, name)
        return name


def _buildah_command():
    """The overlay driver copies no layers, but not every file system supports it."""
    for driver in "overlay", "vfs":
        places = f"--root={CACHE / driver}", f"--runroot={CACHE / f'{driver}-run'}"
        command = "buildah", f"--storage-driver={driver}", *places
        if _attempt(*command, "info").returncode == 0:
            break
    return command


def _wheels():
    """All that either image installs, fetched with this machine's pip settings."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wanted = [
        *project["build-system"]["requires"],
        *project["project"]["dependencies"],
        *project["project"]["optional-dependencies"]["dask"],
        *re.findall(r'"(numba-cuda[^"]*)"', (ROOT / "docker/Dockerfile").read_text()),
    ]
    folder = CACHE / f"wheels-{_digest(repr(wanted))}"
    if not folder.exists():
        flags = "--python-version=3.12", "--only-binary=:all:", f"--dest={CACHE / 'fetching'}"
        _output(sys.executable, "-m", "pip", "download", *flags, *wanted)
        (CACHE / "fetching").rename(folder)
    return folder
