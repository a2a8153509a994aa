"""Ends our MiniZinc processes if this one dies without a word, as on a hang-up or `kill -9`."""

import contextlib
import os
import subprocess
import threading
from collections.abc import Iterable

# It keeps the last line of process numbers that it was sent, and its input ends when we do.
# MiniZinc passes the signal on to its solver.
_SCRIPT = 'exec 3<&0; (while read -r line; do live=$line; done; [ -z "$live" ] || kill $live) <&3 &'

_lock = threading.Lock()
_pipes: dict[int, int] = {}  # by process, as a fork must not speak for its parent


def watch(pids: Iterable[int]) -> None:
    """These, in place of those named before."""
    if os.name != "posix":
        return
    with _lock, contextlib.suppress(OSError):
        if os.getpid() not in _pipes:
            _pipes[os.getpid()] = _start()
        os.write(_pipes[os.getpid()], " ".join(map(str, pids)).encode() + b"\n")


def _start() -> int:
    reading, writing = os.pipe()
    try:
        subprocess.run(
            ["/bin/sh", "-c", _SCRIPT],
            stdin=reading,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            cwd="/",
            start_new_session=True,
        )
    finally:
        os.close(reading)
    return writing
