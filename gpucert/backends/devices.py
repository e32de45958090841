"""Finds out whether a GPU back end can really run. Importing its libraries proves nothing."""

import importlib.util
from importlib import metadata
from typing import Literal, NamedTuple

from gpucert.backends.driver import Device, Driver, find_driver
from gpucert.backends.engine import repeats_itself
from gpucert.core.advice import advice
from gpucert.core.extras import install_command

_LIBRARIES = {"cugraph": ("cupy", "rmm", "cudf", "pylibcugraph"), "cuda": ("cupy", "numba_cuda")}
_LEAST_CAPABILITY = {12: (7, 0), 13: (7, 5)}  # of RAPIDS's wheels for each CUDA version
_LEAST_NUMBA_CUDA = (0, 30)  # the release that our kernels were checked on; cuDF allows older ones
# A launch lasts as long as its slowest sample does on one warp. In simulation a warp was some tens of times
# slower than a core, so this leaves a wide margin below the shortest usual limit, that of Windows and WSL.
_MOST_SLOWDOWN, _WATCHDOG_SECONDS = 1000, 2


class Obstacle(NamedTuple):
    kind: Literal["no library", "no driver", "no device", "not working"]
    cause: str
    remedy: str


def obstacle(backend: str, detector: str = "louvain") -> Obstacle | None:
    """What keeps a GPU back end from running here, if anything. The cheap questions come first."""
    return plain_obstacle(backend) or _trial_obstacle(backend, detector, find_driver())


def plain_obstacle(backend: str) -> Obstacle | None:
    """One that shows without importing a GPU library, which takes seconds."""
    driver = find_driver()
    if missing := [name for name in _LIBRARIES[backend] if importlib.util.find_spec(name) is None]:
        cause = f"the GPU libraries are not installed (no {missing[0]})"
        return Obstacle("no library", cause, f"{_how_to_install(driver)} {_or_cpu()}")
    return hardware_obstacle(driver) or (_old_compiler() if backend == "cuda" else None)


def _old_compiler() -> Obstacle | None:
    try:
        found = metadata.version("numba-cuda")
    except metadata.PackageNotFoundError:
        return None
    if tuple(map(int, found.split(".")[:2])) >= _LEAST_NUMBA_CUDA:
        return None
    least = "{}.{}".format(*_LEAST_NUMBA_CUDA)
    remedy = f"Install numba-cuda {least} with pip or conda, whichever installed RAPIDS. {_or_cpu()}"
    return Obstacle("no library", f"numba-cuda {found} is older than the {least} that cuda needs", remedy)


def hardware_obstacle(driver: Driver | None) -> Obstacle | None:
    if driver is None:
        remedy = "Install NVIDIA's driver; in Docker, pass --gpus all."
        return Obstacle("no driver", "no NVIDIA driver is installed", f"{remedy} {_or_cpu()}")
    if driver.fault:
        remedy = "See what nvidia-smi says; after a driver update, reboot."
        return Obstacle("not working", f"the NVIDIA driver fails ({driver.fault})", f"{remedy} {_or_cpu()}")
    if not driver.devices:
        remedy = "Check nvidia-smi and CUDA_VISIBLE_DEVICES; in Docker, pass --gpus all."
        return Obstacle("no device", "the NVIDIA driver sees no GPU", f"{remedy} {_or_cpu()}")
    return None


def watchdog_risk(seconds_on_a_core: float) -> str | None:
    """Why cuda should not be tried on samples that take this long. One time-out ends all CUDA work."""
    driver = find_driver()
    watched = [device for device in driver.devices if device.has_watchdog] if driver else []
    if watched and seconds_on_a_core * _MOST_SLOWDOWN > _WATCHDOG_SECONDS:
        return f"the {watched[0].name} has a watchdog, which could cut off a launch of cuda"
    return None


def _trial_obstacle(backend: str, detector: str, driver: Driver | None) -> Obstacle | None:
    from gpucert.backends.selftest import planted_partition_is_found

    try:
        # An answer that varies by chance must not decide where a run goes.
        if planted_partition_is_found(backend, detector if repeats_itself(backend, detector) else "louvain"):
            return None
        failure = "it gave wrong communities"
    except Exception as error:  # a mismatched wheel can fail in any way, from its import on
        cause = error.__cause__ or error
        failure = f"{type(cause).__name__}: {cause}".strip().splitlines()[0]
    remedy = f"It must have free memory, and be a model that RAPIDS supports. {_how_to_install(driver)}"
    return Obstacle("not working", f"the GPU failed a trial run ({failure})", f"{remedy} {_or_cpu()}")


def _how_to_install(driver: Driver | None) -> str:
    if driver is None or driver.fault:
        return f"With an NVIDIA GPU and driver, run {install_command('cu13')}, or cu12 for CUDA 12."
    major, minor = driver.cuda
    if major < 12:
        return f"The driver runs CUDA {major}.{minor}: update it to one for CUDA 12 or 13."
    # Every driver runs older CUDA versions too, and CUDA 13 has dropped the oldest GPUs.
    oldest = min(driver.devices, key=_capability, default=None)
    if oldest and _capability(oldest) < _LEAST_CAPABILITY[13]:
        found = f"The {oldest.name} has compute capability {oldest.compute_capability}"
        if _capability(oldest) < _LEAST_CAPABILITY[12]:
            return (
                f"{found}, and RAPIDS needs 7.0. Hide it with CUDA_VISIBLE_DEVICES if there is a newer GPU."
            )
        return f"{found}, too low for CUDA 13, so run {install_command('cu12')}."
    return f"The driver runs CUDA {major}.{minor}, so run {install_command(f'cu{min(major, 13)}')}."


def _capability(device: Device) -> tuple[int, ...]:
    return tuple(map(int, device.compute_capability.split(".")))


def _or_cpu() -> str:
    return f"Or use {advice(backend='cpu')}."
