"""The pretended machine, which all stand-ins share and tests may inspect or break."""

import functools
import threading
import weakref
from collections import Counter


class MisuseError(BaseException):
    """A call that a GPU would get wrong. It is no `Exception`, so the product cannot swallow it."""


def require(condition, message):
    if not condition:
        raise MisuseError(message)


class Machine:
    _lock = threading.Lock()  # Dask's in-process workers share the machine

    def reset(self):
        self.cuda_version, self.init_error, self.gpus, self.has_driver = 13010, 0, 1, True
        self.multiprocessors, self.capacity, self.capability = 2, 2**30, (8, 6)
        self.hidden = 0  # bytes that another process takes right after free memory is measured
        self.has_watchdog = False
        self.overcommits = False  # whether it grants more memory than it has, and then kills the process
        self.allocator = None  # CuPy's, if it is not its own cache
        self.uncached = 0  # the allocations that went straight to the driver
        self.pinned, self.last_upload = 0, 0  # locked bytes of the host: cached, and still being watched
        self.on_freeing = lambda: None  # called when CuPy's cache is emptied, which waits for the device
        self._allocations = weakref.WeakValueDictionary()
        self.busy = False  # whether work is queued on the default stream
        self.status = 0  # or the CUDA error that a failed kernel left behind
        self.resource, self.pools = None, weakref.WeakSet()
        self.cached = 0  # the most that CuPy has held since its cache was last emptied
        self.calls, self.call_counts = [], Counter()
        self.uploads, self.downloads = [], []  # element counts
        self.launches = []  # the number of blocks in each launch of a Numba kernel
        self.inspect_launch = lambda work: None
        self.graphs = []  # what cuGraph was asked to cluster, as (sources, targets, weights)
        self.detector = None  # takes the place of cuGraph's algorithms
        self._faults = {}

    @property
    def used(self):
        with self._lock:
            return sum(array.nbytes for array in self._allocations.values())

    def hold(self, array):
        with self._lock:
            self._allocations[id(array)] = array
        if self.resource in self.pools:
            self.resource.size = max(self.resource.size, self.used)
        else:
            self.uncached += self.allocator is not None
            self.cached = max(self.cached, self.used)

    @property
    def taken(self):
        """What other users of the device go without: live arrays, CuPy's cache and RMM's pools."""
        return max(self.used, self.cached) + sum(pool.size for pool in self.pools)

    def fail(self, name, error, *, after=0):
        """Make one call of `name` raise, once `after` more have gone well."""
        self._faults[name, self.call_counts[name] + after] = error

    def note(self, name, arguments, keywords):
        with self._lock:
            self.calls.append((name, arguments, tuple(keywords)))
            fault = self._faults.pop((name, self.call_counts[name]), None)
            self.call_counts[name] += 1
        if fault is not None:
            raise fault


machine = Machine()
machine.reset()


def stands_for(name):
    """Note each call under its real name, by which the contract check binds it to the real signature."""

    def decorate(function):
        @functools.wraps(function)
        def noted(*arguments, **keywords):
            machine.note(name, len(arguments), keywords)
            return function(*arguments, **keywords)

        return noted

    return decorate
