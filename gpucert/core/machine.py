"""The limits that this machine, or the container on it, sets."""

from pathlib import Path

import psutil

_CGROUP = Path("/sys/fs/cgroup")


def group_limit(*files: str) -> list[int]:
    """The numbers in these control-group files; none if a file is missing or says "max"."""
    try:
        return [int(word) for name in files for word in (_CGROUP / name).read_text().split()]
    except (OSError, ValueError):
        return []


def total_memory() -> int:
    limits = *group_limit("memory.max"), *group_limit("memory/memory.limit_in_bytes")
    return min([psutil.virtual_memory().total, *limits])
