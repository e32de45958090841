"""The pretended machine, which all stand-ins share and tests may inspect or break."""

import functools
import weakref
from collections import Counter


class MisuseError(BaseException):
    """A call that a GPU would get wrong. It is no `Exception`, so the product cannot swallow it."""


def require(condition, message):
    if not condition:
        raise MisuseError(message)


class Machine:
    def reset(self):
        self.cuda_version, self.init_error, self.gpus, self.has_driver = 13010, 0, 1, True
        self.multiprocessors, self.capacity = 2, 2**30
        self.hidden = 0  # bytes that another process takes right after free memory is measured
        self.allocations = weakref.WeakValueDictionary()
        self.busy = False  # whether work is queued on the default stream
        self.status = 0  # or the CUDA error that a failed kernel left behind
        self.resource = None
        self.calls, self.call_counts = [], Counter()
        self.uploads, self.downloads = [], []  # element counts
        self.launches = []  # the number of blocks in each launch of a Numba kernel
        self.inspect_launch = lambda work: None
        self.graphs = []  # what cuGraph was asked to cluster, as (sources, targets)
        self.detector = None  # takes the place of cuGraph's algorithms
        self._faults = {}

    @property
    def used(self):
        return sum(array.nbytes for array in list(self.allocations.values()))

    def fail(self, name, error, *, after=0):
        """Make one call of `name` raise, once `after` more have gone well."""
        self._faults[name, self.call_counts[name] + after] = error

    def note(self, name, arguments, keywords):
        self.calls.append((name, arguments, tuple(keywords)))
        self.call_counts[name] += 1
        if (key := (name, self.call_counts[name] - 1)) in self._faults:
            raise self._faults.pop(key)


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
