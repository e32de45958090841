"""Makes a library that draws from the process's own generators repeat its answer (soundness rule 5)."""

import ctypes
import os
import random
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import numpy as np

_LOCK = threading.RLock()  # those generators are shared by all threads
_C_LIBRARY = ctypes.CDLL(None) if os.name == "posix" else ctypes.cdll.ucrtbase


@contextmanager
def generators_seeded(seed: int) -> Iterator[None]:
    """Start Python's, NumPy's, igraph's and C's from `seed`. The first two get their state back after."""
    with _LOCK, ExitStack() as restoring:
        restoring.callback(random.setstate, random.getstate())
        restoring.callback(np.random.set_state, np.random.get_state(legacy=False))  # noqa: NPY002
        random.seed(seed)
        np.random.seed(seed % 2**32)  # noqa: NPY002
        _C_LIBRARY.srand(ctypes.c_uint(seed % 2**32))  # scikit-network's Leiden calls rand()
        if igraph := sys.modules.get("igraph"):
            igraph.set_random_number_generator(random.Random(seed))
            restoring.callback(igraph.set_random_number_generator, random)  # its default
        yield
