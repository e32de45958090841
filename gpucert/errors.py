"""The errors and the warning that gpucert raises on purpose."""


class GpucertError(Exception):
    """A run or a check failed. The command line prints the message and exits with 1."""


class InputError(GpucertError, ValueError):
    """The input or a setting is wrong. The command line prints the message and exits with 2."""


class GpucertWarning(UserWarning):
    """The run can go ahead, but its result is unlikely to be what the user wants."""
