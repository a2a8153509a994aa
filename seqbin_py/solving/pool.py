"""Lends workers, keeps them warm between runs, and ends them. Every run of a model is on one."""

import atexit
import contextlib
import json
import os
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from typing import Any

import psutil

from ..errors import SolverError
from . import workers

_IDLE_SECONDS = 120.0
# A worker has 100 to 300 MB after a small model. What it took for a large one may never come back.
_MOST_BYTES = 600 * 2**20
_MOST_UNREAD = 64  # frames; then the worker waits
_LEAVING_SECONDS, _PING_SECONDS = 2, 30

#: The workers of one run put their frames here, and "dead" after their last. One from no worker
#: only ends a wait.
Inbox = queue.SimpleQueue[tuple["Worker | None", str, bytes]]

_lock = threading.RLock()  # a run that was abandoned may be collected at any time
_live: set["Worker"] = set()
_idle: dict["Worker", threading.Timer] = {}
_inherited: list["Worker"] = []  # a fork must neither use nor close them
_closing = threading.Event()


class Worker:
    """One process, with whatever it starts. Call `taken` for each frame that leaves the inbox."""

    def __init__(self, command: tuple[str, ...], inbox: Inbox) -> None:
        self.command, self.inbox, self.is_busy = command, inbox, False
        self._room, self._is_ended = threading.Semaphore(_MOST_UNREAD), False
        with _lock:
            if _closing.is_set():
                raise SolverError("the program is ending")
            pipes: Any = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
            try:
                self.popen = subprocess.Popen(command, cwd=sys.prefix, **pipes, **_apart())
            except OSError as error:
                raise SolverError(f"cannot run {command[0]}: {error.strerror}") from error
            _live.add(self)
        threading.Thread(target=self._read, daemon=True).start()

    def send(self, kind: str, body: bytes = b"") -> None:
        assert self.popen.stdin is not None
        workers.write(self.popen.stdin, kind, body)

    def start(self, **request: object) -> None:
        self.is_busy = True
        self.send("run", json.dumps(request).encode())

    def taken(self, frames: int = 1) -> None:
        if frames:
            self._room.release(frames)

    def ask(self, kind: str, request: object = None, seconds: float | None = None) -> Any:
        """The body of its "exit", or None if there is none in time."""
        self.is_busy = True
        own, self.inbox = self.inbox, Inbox()
        self.send(kind, json.dumps(request).encode())
        try:
            while self.popen.poll() is None and kind not in ("exit", "dead"):
                _, kind, body = self.inbox.get(timeout=seconds)
                self.taken()
        except queue.Empty:
            self.end()
        self.inbox, self.is_busy = own, kind != "exit"
        if self.popen.poll() is not None:
            own.put((self, "dead", b""))
        return None if self.is_busy else json.loads(body)

    def _read(self) -> None:
        def read_errors() -> None:
            assert self.popen.stderr is not None
            with self.popen.stderr as lines:
                for line in lines:
                    put("err", line)

        def put(kind: str, body: bytes) -> None:
            self._room.acquire(blocking=not self._is_ended)
            self.inbox.put((self, kind, body))

        (errors := threading.Thread(target=read_errors, daemon=True)).start()
        assert self.popen.stdout is not None
        with self.popen.stdout as frames:
            for frame in workers.read(frames):
                put(*frame)
        self.popen.wait()
        errors.join(1)
        self.inbox.put((self, "dead", b""))

    def family(self) -> list[psutil.Process]:
        with contextlib.suppress(psutil.Error):
            return psutil.Process(self.popen.pid).children(recursive=True)
        return []

    def end(self) -> None:
        """What it has sent still reaches the inbox."""
        if self._is_ended:
            return
        self._is_ended = True
        self.taken(2)  # for its two readers, which then wait no more
        self.send("leave")
        with contextlib.suppress(OSError, AttributeError):
            self.popen.stdin.close()  # type: ignore[union-attr]
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.popen.wait(_LEAVING_SECONDS)
        self.popen.kill()
        self.popen.wait()
        # If it or its MiniZinc was killed from outside, a solver may be left in its session.
        for pid in psutil.pids() if self.is_busy and sys.platform != "win32" else ():
            with contextlib.suppress(OSError):
                if os.getsid(pid) == self.popen.pid:
                    os.kill(pid, signal.SIGKILL)
        with _lock:
            _live.discard(self)

    def is_fit(self) -> bool:
        with contextlib.suppress(psutil.Error):
            if not (self.is_busy or self._is_ended or self.popen.poll() is not None):
                # On Windows, the Python of a virtual environment only starts the real one.
                others = self.family() if sys.platform == "win32" else []
                family = [psutil.Process(self.popen.pid), *others]
                return bool(sum(each.memory_info().rss for each in family) < _MOST_BYTES)
        return False


@contextlib.contextmanager
def lend(command: tuple[str, ...], inbox: Inbox) -> Iterator[Worker]:
    """A worker that is still busy at the end of the block is ended, with its solver."""
    worker = _waiting(command)
    try:
        if worker:
            worker.inbox = inbox
        yield (worker := worker or Worker(command, inbox))
    finally:
        if worker and worker.is_fit():
            with _lock:
                _idle[worker] = timer = threading.Timer(_IDLE_SECONDS, _retire, [worker])
                timer.daemon = True
                timer.start()
        elif worker:
            worker.end()


def _waiting(command: tuple[str, ...]) -> Worker | None:
    """The one that ran last, which lets the others retire. It may have died meanwhile."""
    while True:
        with _lock:
            if not (worker := next((w for w in reversed(_idle) if w.command == command), None)):
                return None
            _idle.pop(worker).cancel()
        try:
            if worker.ask("ping", seconds=_PING_SECONDS) is not None:
                return worker
        finally:
            if worker.is_busy:
                worker.end()


def _retire(worker: Worker) -> None:
    with _lock:
        timer = _idle.pop(worker, None)
    if timer:
        timer.cancel()
        worker.end()


def retire_all() -> None:
    """Those that are idle."""
    for worker in list(_idle):
        _retire(worker)


@atexit.register
def stop_all() -> None:
    """End every run, in whichever thread, and start no more. For a program that is ending."""
    _closing.set()
    for worker in list(_live):
        worker.end()


def _after_a_fork() -> None:
    """A worker's input must end with its parent, so no other process may keep that pipe open."""
    with open(os.devnull, "r+b") as nothing:
        for worker in _live:
            popen = worker.popen
            for pipe in filter(None, [popen.stdin, popen.stdout, popen.stderr]):
                with contextlib.suppress(ValueError):  # it is closed
                    os.dup2(nothing.fileno(), pipe.fileno(), inheritable=False)
            popen.returncode, worker._is_ended = 0, True
    _inherited.extend(_live)
    _live.clear()
    _idle.clear()
    _lock.release()


if sys.platform != "win32":
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_after_a_fork
    )


def _apart() -> dict[str, Any]:
    """Options that keep a terminal's signals from a worker, and MiniZinc's from us.

    On Windows, MiniZinc stops its solver by a Ctrl-C to its whole console.
    """
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NO_WINDOW}
    return {"start_new_session": True}
