"""The cores and the memory that this process may really use."""

import contextlib
import math
import os
from collections.abc import Iterator
from pathlib import Path

import psutil

_GROUPS, _MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def processors() -> list[int]:
    """The numbers of those on which it may run."""
    with contextlib.suppress(AttributeError, psutil.Error):  # macOS has no affinity
        return list(psutil.Process().cpu_affinity())
    return list(range(os.cpu_count() or 1))


def cores() -> int:
    quotas = []
    for folder in _folders("cpu"):
        first = [*_numbers(folder / "cpu.cfs_quota_us"), *_numbers(folder / "cpu.cfs_period_us")]
        if len(pair := _numbers(folder / "cpu.max") or first) == 2:
            quotas.append(max(1, round(pair[0] / pair[1])))
    return min([len(processors()), *quotas])


def free_memory() -> float:
    """In bytes. Files that are only cached count as free."""
    free: float = psutil.virtual_memory().available
    for folder in _folders("memory"):
        limit = _numbers(folder / "memory.max") or _numbers(folder / "memory.limit_in_bytes")
        used = _numbers(folder / "memory.current") or _numbers(folder / "memory.usage_in_bytes")
        words = _words(folder / "memory.stat")
        figures = dict(zip(words[::2], words[1::2], strict=False))
        cached = int(figures.get("total_inactive_file", figures.get("inactive_file", 0)))
        free = min(free, limit[0] - used[0] + cached if limit and used else math.inf)
    return free


def _folders(controller: str) -> Iterator[Path]:
    """Of this process's control group and those above it, in either version of the interface."""
    for line in _words(_MEMBERSHIP):
        controllers, _, path = line.partition(":")[2].partition(":")
        if controller in controllers.split(",") or not controllers:
            own = Path(path.lstrip("/"))
            root = _GROUPS / (controller if controllers else "")
            yield from (root / each for each in [own, *own.parents])


def _words(file: Path) -> list[str]:
    try:
        return file.read_text(errors="replace").split()
    except OSError:
        return []


def _numbers(file: Path) -> list[int]:
    """Without "max" and -1, which mean no limit."""
    return [int(word) for word in _words(file) if word.isdecimal()]
