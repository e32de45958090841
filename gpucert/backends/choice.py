"""From a back end's name to the back end, or to the reason that it cannot run."""

import importlib

from gpucert.backends.devices import obstacle
from gpucert.backends.engine import OFFERS, Backend, offers
from gpucert.core.detector import REVISION, Detector
from gpucert.errors import GpucertError, InputError


def choose(name: str, detector: Detector) -> Backend:
    """The named back end on this machine. It never falls back to another."""
    if not offers(name, detector):
        offered = "; ".join(
            f"{backend} runs {', '.join(each or 'MODULE:FUNCTION' for each in kinds)}"
            for backend, kinds in OFFERS.items()
        )
        which = detector.name if detector.revision == REVISION else f"an earlier release's {detector.name}"
        raise InputError(f"the {name} back end cannot run {which}. {offered}.")
    if name != "cpu" and (found := obstacle(name, detector.name)):
        raise GpucertError(f"the {name} back end cannot run here: {found.cause}. {found.remedy}")
    return Backend(name, importlib.import_module(f"gpucert.backends.{name}").implementation(detector))
