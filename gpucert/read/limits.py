"""Bounds on input, far above real use, that keep a small file from costing much time or memory."""

from gpucert.core.machine import total_memory
from gpucert.errors import InputError

EXPANSION = 200
EXPANSION_FLOOR_BYTES = 32 << 20
ARCHIVE_DEPTH = 3
LINE_CHARACTERS = 10_000_000
NAME_CHARACTERS = 10_000
NESTING = 100
UNLISTED_NODES = 2_000_000
EXPANDED_VALUES = 500_000


def check_memory(name: str, needed: int) -> None:
    if needed > (memory := total_memory()):
        raise InputError(
            f"reading {name} needs more than this machine's {memory / 1e9:,.1f} GB of memory. An edge list "
            "as text needs the least, about 40 bytes an edge. If it is one, use a larger machine."
        )


def check_unpacked(name: str, unpacked: int, packed: int) -> None:
    if unpacked > (most := max(EXPANSION_FLOOR_BYTES, EXPANSION * packed)):
        raise InputError(
            f"{name} unpacks to more than {most >> 20:,} MiB, the limit for an archive of its size. "
            "If it is a real graph, save it as a plain file."
        )


def check_node_count(place: str, declared: int, entries: int) -> None:
    """Refuse a count of nodes that the `entries` lines or values that come with it cannot explain."""
    if declared > UNLISTED_NODES + 2 * entries:
        raise InputError(
            f"{place}: {declared:,} nodes are declared, and the limit is {UNLISTED_NODES:,} beyond those "
            "that have an edge. If the numbers are ids, give the graph as an edge list."
        )


def check_expanded(name: str, values: int, written: int) -> None:
    """Refuse shorthand, such as defaults for every edge, that makes many values of few characters."""
    if values > (most := max(EXPANDED_VALUES, 4 * written)):
        raise InputError(f"{name} expands to over {most:,} values, the limit for its size. Save it as CSV.")


def too_deep(place: str) -> InputError:
    return InputError(f"{place}: nested more than {NESTING} levels deep, which no graph needs.")
