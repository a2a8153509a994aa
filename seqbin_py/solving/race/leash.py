"""Pauses the workers of one run, or keeps them to some processors."""

import contextlib
import json
import os
import sys
import threading
from collections.abc import Iterator

import psutil

from .. import pool, workers
from . import machine

#: Whether a process can be kept to some processors here.
CAN_PIN = hasattr(psutil.Process, "cpu_affinity")


class Warden(contextlib.ExitStack):
    """A paused worker cannot see that this process has died, so another worker will wake it."""

    def __init__(self) -> None:
        super().__init__()
        self._worker: pool.Worker | None = None
        self._paused: set[int] = set()
        self._lock = threading.Lock()

    def note(self, pid: int, *, is_paused: bool) -> None:
        with self._lock:
            if self._worker is None:
                command = workers.command("warden", "")
                self._worker = self.enter_context(pool.lend(command, pool.Inbox()))
            (self._paused.add if is_paused else self._paused.discard)(pid)
            self._worker.send("input", json.dumps([*self._paused]).encode())


class Leash:
    """The run says which workers it holds, and any thread may say where they are to run."""

    def __init__(self, warden: Warden) -> None:
        self._warden, self._lock = warden, threading.RLock()
        self._workers: list[pool.Worker] = []
        self._paused: set[psutil.Process] = set()
        self._processors: list[int] | None = None
        self._is_pinned = False

    @contextlib.contextmanager
    def holding(self, worker: pool.Worker) -> Iterator[None]:
        """The worker is free again before it goes back to the pool."""
        try:
            with self._lock:
                self._workers.append(worker)
                self._apply()
            yield
        finally:
            with self._lock:
                self.allow(None)
                self._workers.remove(worker)

    def allow(self, processors: list[int] | None) -> None:
        """None is any of them, and an empty list is a pause."""
        with self._lock:
            if processors != self._processors:
                self._processors = processors
                self._apply()

    def cut(self) -> None:
        """Kills at once those that have no files or processes of their own to clear away."""
        with self._lock:
            self.allow(None)
            for worker in self._workers:
                if f"{workers.__name__}.native" not in worker.command:
                    worker.is_busy = True
                    worker.popen.kill()

    def usage(self) -> tuple[float, int]:
        """Seconds of CPU, and bytes of memory."""
        seconds, size = 0.0, 0
        for process in self._processes():
            with contextlib.suppress(psutil.Error):
                seconds += sum(process.cpu_times()[:2])
                size += process.memory_info().rss
        return seconds, size

    def _processes(self) -> list[psutil.Process]:
        found = []
        for worker in list(self._workers):
            with contextlib.suppress(psutil.Error):
                if worker.popen.poll() is None:
                    found += [psutil.Process(worker.popen.pid), *worker.family()]
        return found

    def _apply(self) -> None:
        if self._processors == []:
            for process in set(self._processes()) - self._paused:
                self._warden.note(process.pid, is_paused=True)
                self._paused.add(process)
                with contextlib.suppress(psutil.Error):
                    process.suspend()
            return
        if CAN_PIN and (self._processors or self._is_pinned):
            self._is_pinned = bool(self._processors)
            for process in self._processes():
                _pin(process, self._processors or machine.processors())
        while self._paused:
            process = self._paused.pop()
            with contextlib.suppress(psutil.Error):
                process.resume()
            self._warden.note(process.pid, is_paused=False)


def _pin(process: psutil.Process, processors: list[int]) -> None:
    with contextlib.suppress(psutil.Error, OSError):
        if sys.platform == "linux":  # where each thread has an affinity of its own
            for thread in process.threads():
                with contextlib.suppress(ProcessLookupError):
                    os.sched_setaffinity(thread.id, processors)
        else:
            process.cpu_affinity(processors)
