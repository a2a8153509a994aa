"""Runs MiniZinc so that a time limit, an error or Ctrl-C leaves no process behind."""

import atexit
import contextlib
import json
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from pathlib import Path
from typing import Any

import psutil

from ..errors import SolverError
from . import compiler_faults, reaper
from .flags import run_limit

# How long a run may overstay its time limit. Gecode does not look at the clock before its search
# starts. The embedded MiniZinc ends such a run by itself, a little sooner.
_GRACE_SECONDS = 3.0
# A bridge ends its compiler and its solver by itself. It must be left to print what it has.
_BRIDGE_GRACE_SECONDS = 60.0

_live: set["Process"] = set()
_closing = threading.Event()


class Process:
    """One MiniZinc process, with whatever it starts."""

    def __init__(
        self,
        command: Sequence[str | Path],
        stdin: int | None,
        echo: Callable[[bytes], object] | None,
    ) -> None:
        if _closing.is_set():
            raise SolverError("the program is ending")
        if _is_bridge(command[0]):
            command = [sys.executable, *command]
        try:
            self.popen = subprocess.Popen(
                command, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **_apart()
            )
        except OSError as error:
            raise SolverError(f"cannot run {command[0]}: {error.strerror}") from error
        self.parent = os.getpid()
        _live.add(self)
        _watch_the_live()
        self.stderr = bytearray()
        self._reader = threading.Thread(target=self._read_stderr, args=[echo], daemon=True)
        self._reader.start()

    def _read_stderr(self, echo: Callable[[bytes], object] | None) -> None:
        assert self.popen.stderr is not None
        with self.popen.stderr as stream:
            for line in stream:
                self.stderr += line
                if echo:
                    echo(line)

    def stop(self) -> None:
        """End it. MiniZinc passes SIGTERM on to its solver; whatever survives that is killed."""
        if self.popen.poll() is not None:
            return
        try:
            family = psutil.Process(self.popen.pid).children(recursive=True)
        except psutil.Error:
            family = []
        self.popen.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.popen.wait(1)
        for member in family:
            with contextlib.suppress(psutil.Error):
                member.kill()
        self.popen.kill()
        self.popen.wait()

    def close(self) -> None:
        self.stop()
        self._reader.join(1)
        for stream in (self.popen.stdin, self.popen.stdout):
            with contextlib.suppress(OSError):
                if stream:
                    stream.close()
        _live.discard(self)
        _watch_the_live()


class Run:
    """One run of MiniZinc. Read `lines` to the end, or close it; then `code` and `stderr` are set.

    With `server`, the run happens in that long-lived process of the embedded MiniZinc or a bridge.
    If the compiler ends in an internal error that a flag is known to avoid, it runs again with
    that flag.
    """

    def __init__(
        self,
        executable: Path,
        args: list[str],
        server: Process | None = None,
        *,
        stdin: int | None = subprocess.DEVNULL,
        echo: Callable[[bytes], object] | None = None,
    ) -> None:
        self.code, self.stderr, self.overran = 1, b"", False
        self._executable, self._args, self._server = executable, args, server
        self._stdin, self._echo = stdin, echo
        self._held: list[bytes] = []
        self.process = self._start()

    def _start(self) -> Process:
        if self._server and self._server.popen.poll() is not None:  # it ended with the first run
            self._server = None
        return self._server or Process([self._executable, *self._args], self._stdin, self._relay)

    def _relay(self, line: bytes) -> None:
        """An error of the compiler is held back until it is clear that there is no remedy."""
        if self._held or compiler_faults.may_have_a_remedy(line):
            self._held.append(line)
        elif self._echo:
            self._echo(line)

    def lines(self) -> Generator[bytes, None, None]:
        errors = []  # as messages in a JSON stream
        with contextlib.closing(self._lines()) as lines:
            for line in lines:
                if line.startswith(b'{"type": "error"') and compiler_faults.may_have_a_remedy(line):
                    errors.append(line)
                else:
                    yield line
        said = b"".join([self.stderr, *errors])
        if self.code and (flags := compiler_faults.remedy(said, self._args)):
            self._args, self._held = [*self._args, *flags], []
            self.process = self._start()
            yield from self._lines()
        else:
            yield from errors
        if self._echo:
            for line in self._held:
                self._echo(line)

    def _lines(self) -> Generator[bytes, None, None]:
        popen, finished = self.process.popen, False
        assert popen.stdout is not None
        limit = run_limit(self._args)
        grace = _BRIDGE_GRACE_SECONDS if _is_bridge(self._executable) else _GRACE_SECONDS
        watchdog = threading.Timer(limit + grace, self.overrun)
        blank = False
        watchdog.daemon = True
        try:
            if limit:
                watchdog.start()
            if self._server:
                assert popen.stdin is not None
                with contextlib.suppress(OSError):  # if it has died, the end of its output says so
                    popen.stdin.write(json.dumps(self._args).encode() + b"\n")
                    popen.stdin.flush()
            for line in popen.stdout:
                if self._server and line.startswith(b'{"type":"exit"'):
                    end, finished = json.loads(line), True
                    self.code, self.stderr = end["code"], end["stderr"].encode()
                    if end.get("last"):
                        self.process.close()
                    return
                # A server starts its last message with a line break, in case a line is unfinished.
                yield from [b"\n"] * blank
                if not (blank := bool(self._server) and line == b"\n"):
                    yield line
            popen.wait()
        finally:
            watchdog.cancel()
            if not finished:
                self.process.close()
                self.code = 0 if self.overran else popen.returncode
                self.stderr = bytes(self.process.stderr)

    def has_started_a_solver(self) -> bool:
        """As a process of its own. A native MiniZinc says so only with its next output."""
        with contextlib.suppress(psutil.Error):
            children = psutil.Process(self.process.popen.pid).children()
            return bool(children) and not _is_bridge(self._executable)
        return False

    def overrun(self) -> None:
        """End it, as one that has run out of time."""
        self.overran = True
        self.process.stop()


def _is_bridge(executable: str | Path) -> bool:
    return Path(executable).suffix == ".py"


def start_server(executable: Path) -> Process:
    return Process([executable, "--serve"], subprocess.PIPE, None)


@atexit.register
def stop_all() -> None:
    """End every run, in whichever thread, and start no more. For a program that is ending."""
    _closing.set()
    for process in list(_live):
        process.stop()


def _watch_the_live() -> None:
    reaper.watch(process.popen.pid for process in _live.copy() if process.parent == os.getpid())


def _apart() -> dict[str, Any]:
    """Options that keep a terminal's signals from MiniZinc, and MiniZinc's from us.

    A hang-up would end MiniZinc and leave its solver. On Windows, MiniZinc stops its solver by a
    Ctrl-C to its whole console.
    """
    if sys.platform != "win32":
        return {"start_new_session": True}
    hidden = subprocess.STARTUPINFO(
        dwFlags=subprocess.STARTF_USESHOWWINDOW, wShowWindow=subprocess.SW_HIDE
    )
    return {"startupinfo": hidden, "creationflags": subprocess.CREATE_NEW_CONSOLE}
