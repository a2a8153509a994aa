"""The bindings' Driver, with the library on the path and our processes underneath.

The bindings build every command line and parse every answer. They offer no hook for a flag that
every run needs, or for the stack of an error, so this overrides their two ways to start a run.
"""

import asyncio
import contextlib
import contextvars
import json
import re
import subprocess
import sys
import threading
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import SeqBinError, warn
from .advice import on_old_minizinc
from .bindings import minizinc
from .data.files import Data
from .install.installations import Backend
from .messages import error_from, error_from_text, warning_from
from .processes import Process, Run, start_server
from .sources import ADDED_NAME, Sources

# MiniZinc leaves these bare in its JSON strings.
_CONTROL = re.compile(rb"(?!\r\n\Z)[\x00-\x09\x0b-\x1f]")


class Driver(minizinc.Driver):
    """A `quiet` driver drops MiniZinc's warnings."""

    def __init__(self, backend: Backend, sources: Sources, *, quiet: bool = False) -> None:
        self._version = backend.installation.version
        super().__init__(backend.installation.executable)
        self._backend, self.sources, self._quiet = backend, sources, quiet
        self.data = Data(self._describe)
        self._warm = False
        self._server: Process | None = None
        self._solving: Run | None = None

    @contextlib.contextmanager
    def warm(self) -> Iterator[None]:
        """Within this, the embedded MiniZinc or a bridge starts once. Runs must not overlap."""
        self._warm = self._backend.installation.can_serve
        try:
            yield
        finally:
            if self._server:
                self._server.close()
            self._warm, self._server = False, None

    @contextlib.contextmanager
    def forms_for(self, kind: str | None) -> Iterator[None]:
        own = self._backend
        self._backend = replace(own, forms=kind or own.forms)
        try:
            yield
        finally:
            self._backend = own

    def _start(self, args: list[str | Path], solver: str | None) -> Run:
        command = ["--json-stream", "--allow-multiple-assignments"]
        command += [*self._backend.library_flags(), *map(str, args)]
        if solver:
            command = self._backend.command(self._backend.arguments(command))
        if self._warm and (self._server is None or self._server.popen.poll() is not None):
            self._server = start_server(self._executable)
        return Run(self._executable, command, self._server)

    def _launch(self, args: list[str | Path], solver: str | None) -> tuple[Run, Iterator[bytes]]:
        """A run and its messages, on copies of the models if the library would capture an include.

        Only now are the models all known: an instance can gain files until it runs.
        """
        models = [a for a in args if isinstance(a, Path) and a.suffix in (".mzn", ".mzc")]
        search = self._backend.search_path(self._backend.arguments(map(str, args)))
        copies = Sources(models, search=search)
        moved: dict[str | Path, Path] = dict(zip(models, copies.paths, strict=True))
        run = self._start([*copies.flags, *(moved.get(each, each) for each in args)], solver)
        return run, self._messages(run, copies)

    def _describe(self, flag: str, files: list[Path]) -> bytes:
        run, _ = self._launch([flag, *files], self._backend.argument)
        return b"".join(run.lines())

    def _messages(self, run: Run, copies: Sources) -> Iterator[bytes]:
        """The run's JSON lines. An error among them, or a failure at the end, is raised."""
        error = None
        with contextlib.closing(run.lines()) as lines:
            for line in lines:
                line = _CONTROL.sub(lambda found: b"\\u%04x" % found[0][0], line)
                start = line[:24].replace(b" ", b"")
                if start.startswith((b'{"type":"error"', b'{"type":"warning"')):
                    report = json.loads(line.decode(errors="replace"), strict=False)
                    if "warning" not in (report["type"], report.get("what")):
                        error = error or error_from(report)
                    elif not (self._quiet or self._is_about_our_files(line, copies)):
                        text = self._in_the_users_words(warning_from(report), copies)
                        warn(text, minizinc.error.MiniZincWarning)
                elif start.startswith(b"=====UNSATISFIABLE====="):
                    # The embedded Chuffed prints this itself, when posting a constraint fails.
                    yield b'{"type": "status", "status": "UNSATISFIABLE"}\n'
                # Solvers print stray text, and a run that is stopped may end within a line.
                elif start.startswith(b"{") and line.rstrip().endswith(b"}"):
                    yield line
        if error or run.code:
            error = error or error_from_text(run.stderr, run.code)
            text = self._in_the_users_words(str(error), copies)
            advice = on_old_minizinc(text, self._backend.installation)
            raise type(error)(f"{text}\n{advice}".strip())

    def _is_about_our_files(self, warning: bytes, copies: Sources) -> bool:
        is_copy = any(each.is_about_a_copy(warning) for each in (self.sources, copies))
        return is_copy or ADDED_NAME.encode() in warning

    def _in_the_users_words(self, message: str, copies: Sources) -> str:
        return self.sources.restore(copies.restore(self.data.explain(message)))

    def _run(
        self, args: list[str | Path], solver: Any = None
    ) -> subprocess.CompletedProcess[bytes]:
        with solver.configuration() if solver else contextlib.nullcontext() as name:
            run, messages = self._launch(args, name)
            if "--solvers-json" in args:  # not a stream of messages
                return subprocess.CompletedProcess(args, 0, b"".join(run.lines()), b"")
            return subprocess.CompletedProcess(args, 0, b"".join(messages), run.stderr)

    async def _create_process(self, args: list[str | Path], solver: str | None = None) -> Any:
        self._solving, messages = self._launch(args, solver)
        return _AsyncRun(self._solving, messages)

    def has_started_a_solver(self) -> bool:
        return bool(self._solving and self._solving.has_started_a_solver())


class _AsyncRun:
    """As much of asyncio's Process as the bindings use."""

    def __init__(self, run: Run, messages: Iterator[bytes]) -> None:
        self._run = run
        self.stdout, self.stderr = asyncio.StreamReader(limit=2**30), asyncio.StreamReader()
        self._loop, self._done = asyncio.get_running_loop(), asyncio.Event()
        self._ended = False
        context = contextvars.copy_context()  # which knows the line that a warning is to name
        threading.Thread(target=context.run, args=[self._pump, messages], daemon=True).start()

    def _pump(self, messages: Iterator[bytes]) -> None:
        failure: Exception | None = None
        try:
            for line in messages:
                self._loop.call_soon_threadsafe(self.stdout.feed_data, line)
        except (SeqBinError, ValueError, Warning) as error:
            failure = error
        except RuntimeError:  # the loop has closed: nobody is listening
            self.terminate()
        self._ended = True
        with contextlib.suppress(RuntimeError):
            self._loop.call_soon_threadsafe(self._finish, failure)

    def _finish(self, failure: Exception | None) -> None:
        if failure:
            self.stdout.set_exception(failure)
        else:
            self.stdout.feed_eof()
        self.stderr.feed_data(self._run.stderr)
        self.stderr.feed_eof()
        self._done.set()

    @property
    def pid(self) -> int:
        """The bindings read this on Windows, as they handle an exception, to end the run by a pipe.

        A bridge has no such pipe, nor has a MiniZinc that has ended, and the failure to open it
        would hide the exception. So the run ends here, and the exception goes on.
        """
        if error := sys.exception():
            self.terminate()
            raise error
        return self._run.process.popen.pid

    def terminate(self) -> None:
        if not self._ended:
            self._run.process.stop()

    async def wait(self) -> int:
        await self._done.wait()
        return 0  # a failure has been raised from stdout
