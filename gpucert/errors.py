"""The errors and the warning that gpucert raises on purpose."""

import inspect
import warnings


class GpucertError(Exception):
    """A run or a check failed. It is the base of every error that gpucert raises on purpose.

    The command line prints the message and exits with 1.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> certificate = gpucert.groups(nx.barbell_graph(6, 1))
    >>> try:
    ...     gpucert.verify(certificate, nx.barbell_graph(7, 1))
    ... except gpucert.GpucertError as error:
    ...     print(error)
    the certificate does not verify:
      it is for another graph: ...
    """

    _exit_code, _label = 1, "error"  # for the command line


class InputError(GpucertError, ValueError):
    """The input or a setting is wrong.

    The command line prints the message and exits with 2.

    Examples
    --------
    >>> import gpucert
    >>> gpucert.certified_radius(0.99, beta=2)
    Traceback (most recent call last):
    gpucert.errors.InputError: beta must be a number in (0.5, 1), not 2.
    """

    _exit_code = 2


class GpucertWarning(UserWarning):
    """The run can go ahead, but its result is unlikely to be what you want.

    Examples
    --------
    A script can choose to stop at any such warning:

    >>> import warnings, gpucert, networkx as nx
    >>> with warnings.catch_warnings(action="error", category=gpucert.GpucertWarning):
    ...     gpucert.groups(nx.karate_club_graph())
    Traceback (most recent call last):
    gpucert.errors.GpucertWarning: the graph's weights were dropped, so every edge counts the same. ...
    """


def warn(message: str) -> None:
    """Issue a `GpucertWarning` at the line that called into gpucert."""
    frame, level, outermost = inspect.currentframe(), 1, 1
    while frame:
        if str(frame.f_globals.get("__name__")).startswith("gpucert."):
            outermost = level
        frame, level = frame.f_back, level + 1
    warnings.warn(message, GpucertWarning, stacklevel=outermost + 1)


def first_line(error: GpucertError | MemoryError) -> str:
    """An error's cause, to quote within a sentence."""
    return (str(error) or "out of memory").splitlines()[0].rstrip(".")
