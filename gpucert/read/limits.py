"""Bounds on input, far above real use, that keep a small file from costing much time or memory."""

from gpucert.errors import InputError

FILE_BYTES = 2 << 30
EXPANSION = 200
EXPANSION_FLOOR_BYTES = 32 << 20
ARCHIVE_DEPTH = 3
LINE_CHARACTERS = 10_000_000
NAME_CHARACTERS = 10_000
NESTING = 100
UNLISTED_NODES = 2_000_000


def unpacked_bytes(packed: int) -> int:
    """The most that `packed` compressed bytes may unpack to."""
    return min(FILE_BYTES, max(EXPANSION_FLOOR_BYTES, EXPANSION * packed))


def check_unpacked(name: str, unpacked: int, packed: int) -> None:
    if unpacked > (most := unpacked_bytes(packed)):
        raise InputError(
            f"{name} unpacks to more than {most >> 20:,} MiB, the limit for an archive of its size. "
            f"If it is a real graph, save it as a plain file of up to {FILE_BYTES >> 30} GiB."
        )


def check_node_count(place: str, declared: int, entries: int) -> None:
    """Refuse a count of nodes that the `entries` lines or values that come with it cannot explain."""
    if declared > UNLISTED_NODES + 2 * entries:
        raise InputError(
            f"{place}: {declared:,} nodes are declared, and the limit is {UNLISTED_NODES:,} beyond those "
            "that have an edge. If the numbers are ids, give the graph as an edge list."
        )


def too_deep(place: str) -> InputError:
    return InputError(f"{place}: nested more than {NESTING} levels deep, which no graph needs.")
