"""One run of MiniZinc, as a stream of events. Every deadline is kept here."""

import contextlib
import json
import math
import os
import queue
import threading
import time
from collections.abc import Callable, Generator, Iterable
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, SolverError
from ..solvers.search import kind_of
from . import pool
from .bridges.link import UNKNOWN, Link
from .bridges.request import Request
from .flags import SOLVE_NOTHING, SOLVER_LIMITS, Argument, run_limit
from .install import compiler_faults
from .install.installations import Backend, Installation, stand_in
from .reports import rounding

# How long MiniZinc and a solver from pip may overstay a time limit. Neither looks at the clock in
# every phase, and a solver needs a moment to print its statistics.
_GRACE_SECONDS, _WHEEL_GRACE_SECONDS = 2.5, 1.0
_TICK_SECONDS = 0.1  # on Windows, Ctrl-C cannot end a wait
_ANSWERS = (b"=====", b'{"type": "status"', b"----------", b'{"type": "solution"')
_WRITE_FLATZINC = "--fzn", "--output-fzn-to-file"


class Event(NamedTuple):
    """A line of MiniZinc's "out" or "err", or "solving" once the model is compiled.

    A run in a race also has the "share" and "bound" of workers/wheel.py.
    """

    kind: str
    line: bytes = b""


Events = Generator[Event, None, None]


class Stopped(Exception):
    """Another thread has asked for the end of the run."""


class Stream:
    """Read `events` to the end, or close it. Then `code` and `stderr` are set."""

    def __init__(self, words: list[str]) -> None:
        self.code, self.stderr = 1, bytearray()
        #: In a race, the solver of the last solution or of the verdict, and the best bound so far.
        self.leader: str | None = None
        self.bound: float | None = None
        #: What else the progress line is to say.
        self.note = ""
        self._is_json = "--json-stream" in words

    def events(self) -> Events:
        raise NotImplementedError

    def output(self) -> bytes:
        with contextlib.closing(self.events()) as events:
            return b"".join(line for kind, line in events if kind == "out")

    def report(self, kind: str, **fields: str) -> Event:
        """As MiniZinc would."""
        if self._is_json:
            return Event("out", json.dumps({"type": kind, **fields}).encode() + b"\n")
        return Event("err", f"{': '.join([kind.title(), *fields.values()])}\n".encode())


class Run(Stream):
    """The workers remove the folder `scratch` if this process dies.

    The FlatZinc is kept in the file `flatzinc`, if the flags allow. With `may_round`, it is read to
    see whether the answer needs a warning.
    """

    def __init__(
        self,
        backend: Backend,
        flags: Iterable[Argument],
        scratch: Path | None = None,
        stop: threading.Event | None = None,
        flatzinc: Path | None = None,
        may_round: bool = False,
    ) -> None:
        self.backend, self._words = backend, backend.command(flags)
        super().__init__(self._words)
        #: Is entered for each worker, for as long as the run has it.
        self.hold: Callable[[pool.Worker], contextlib.AbstractContextManager[object]]
        self.hold = contextlib.nullcontext
        #: Why the verdict of a solver from pip is no proof, and whether rounding may spoil one.
        self.objection, self.is_rounded = "", False
        self._place = {"folder": os.getcwd(), "scratch": str(scratch or "")}
        self._stops, self._end = (stop or threading.Event(), threading.Event()), math.inf
        self._inbox = pool.Inbox()
        self._overran: pool.Worker | None = None
        self._answer = b""  # the start of the last line that ended a solution or gave a status
        self._flatzinc, self._may_round, self._offer = None, may_round, b""
        if flatzinc and not (backend.bridge or {*SOLVE_NOTHING, *_WRITE_FLATZINC} & {*self._words}):
            self._flatzinc = flatzinc
            self._words += [_WRITE_FLATZINC[0], str(flatzinc)]

    def stop(self) -> None:
        """From another thread."""
        self._stops[1].set()
        self._inbox.put((None, "", b""))

    def offer(self, solution: bytes) -> None:
        """From another thread, for a solver from pip."""
        self._offer = solution
        self._inbox.put((None, "", b""))

    def flatzinc(self) -> bytes:
        file = self._flatzinc
        return file.read_bytes() if file and file.exists() else b""

    def events(self) -> Events:
        """If the compiler ends in an error that a flag avoids, it runs again with that flag."""
        held: list[Event] = []
        with contextlib.closing(self._lines()) as events:
            for event in events:
                is_error = event.kind == "err" or event.line.startswith(b'{"type": "error"')
                if held or (is_error and compiler_faults.may_have_a_remedy(event.line)):
                    held.append(event)
                else:
                    yield event
        said = b"".join(line for _, line in held)
        if self.code and (flags := compiler_faults.remedy(said, self._words)):
            self._words, self.stderr = [*self._words, *flags], bytearray()
            yield from self._lines()
        else:
            yield from held
        is_proof = self._answer.startswith(_ANSWERS[:2])
        has_answer = self._may_round and not self.code and b"UNKNOWN" not in self._answer
        flatzinc = self.flatzinc() if has_answer else b""
        if text := flatzinc and rounding.doubt(self.backend, flatzinc, is_proof=is_proof):
            self.is_rounded = True
            yield self.report("warning", message=text)

    def _lines(self) -> Events:
        rest = {"out": b"", "err": b"", "solving": b""}
        with contextlib.ExitStack() as loans:
            for kind, body in self._frames(loans):
                if kind == "overran":  # perhaps within a line
                    unknown = b'{"type": "status", "status": "UNKNOWN"}\n'
                    rest["out"] = (unknown if self._is_json else UNKNOWN) * (not self._answer)
                    continue
                if kind not in rest:
                    yield Event(kind, body)
                    continue
                self.stderr += body * (kind == "err")
                *lines, rest[kind] = (rest[kind] + body).split(b"\n")
                for line in lines if kind == "out" else ():
                    self._answer = line[:40] if line.startswith(_ANSWERS) else self._answer
                yield from [Event(kind)] * (kind == "solving")
                yield from (Event(kind, line + b"\n") for line in lines)
        yield from (Event(kind, line) for kind, line in rest.items() if line)

    def _frames(self, loans: contextlib.ExitStack) -> Events:
        """Borrows the workers, starts MiniZinc, and words how the run has ended."""
        backend, words, link = self.backend, self._words, None
        self._inbox = inbox = pool.Inbox()

        def borrowed(command: tuple[str, ...]) -> pool.Worker:
            worker = loans.enter_context(pool.lend(command, inbox))
            loans.enter_context(self.hold(worker))
            return worker

        self._end = time.monotonic() + (run_limit(words) or math.inf)
        if backend.bridge:
            try:
                request = Request(words, backend.configuration)
            except InputError as error:
                yield self.report("error", what=kind_of(error), message=str(error))
                return
            self._is_json, words = request.is_json, request.words(backend.argument, backend.relay)
            if request.solves or "--model-interface-only" in words:  # which a solve will follow
                solver = borrowed(backend.bridge.worker)
                link = Link(solver, request) if request.solves else None
            if link and (name := link.stand_in()):
                (backend, words), link = stand_in(name, request.given), None
        installation = backend.installation
        compiler = borrowed(installation.worker)
        environment = {} if installation.is_embedded else dict(os.environ)
        compiler.start(words=words, is_bridged=bool(link), environment=environment, **self._place)

        code = yield from self._until_the_end(installation, compiler, link)
        self.code = code or 0
        # After an error, a MiniZinc may have left its solver, or its worker waiting for an answer.
        compiler.is_busy = code is None or code < 0 or bool(link and link.is_open)
        if code is None and self._overran is not compiler:
            raise SolverError(_death(installation, compiler, self.stderr))
        if code is None:
            yield Event("overran")
        elif link and link.outcome:
            self.code = 1
            message = link.outcome.get("message") or _death(backend, link.solver, self.stderr)
            yield self.report("error", what=link.outcome["what"], message=message)

    def _until_the_end(
        self, installation: Installation, compiler: pool.Worker, link: Link | None
    ) -> Generator[Event, None, int | None]:
        """Returns MiniZinc's exit status, or None if its worker has died."""
        # Who is to be ended when. With a link, MiniZinc is left to print what the solver has found.
        late, deadline = compiler, self._end + _GRACE_SECONDS * (not link)
        is_told = installation.is_embedded or bool(link)
        while not any(stop.is_set() for stop in self._stops):
            if self._offer and link and link.is_open and link.outcome is None:
                offer, self._offer = self._offer, b""
                link.solver.send("offer", offer)
            if time.monotonic() > deadline:
                self._overran, deadline = late, math.inf
                late.end()
            try:
                worker, kind, body = compiler.inbox.get(timeout=_TICK_SECONDS)
            except queue.Empty:
                # A native MiniZinc says that it has started a solver only with its next output.
                if not is_told and (is_told := len(compiler.family()) > 1):
                    yield Event("solving")
                continue
            if worker is None:
                continue
            worker.taken(kind != "text")
            if kind in ("out", "err", "share", "bound"):
                yield Event(kind, body)
            elif kind == "objection":
                self.objection = body.decode()
            elif kind == "warning":
                yield self.report("warning", message=body.decode())
            elif kind == "compiled":
                seconds = run_limit(self._words, SOLVER_LIMITS) or math.inf
                deadline = min(deadline, time.monotonic() + seconds + _GRACE_SECONDS)
                yield Event("solving")
            elif link and kind == "flatzinc" and not self._overran:
                seconds = min(self._end - time.monotonic(), link.request.solver_limit)
                late, deadline = link.solver, time.monotonic() + seconds + _WHEEL_GRACE_SECONDS
                link.start(body, seconds=seconds, **self._place)
                yield Event("solving")
            elif worker is compiler and kind in ("exit", "dead"):
                return int(body) if kind == "exit" else None
            elif link:
                link.take(kind, body, has_overrun=bool(self._overran))
                link.answer(compiler)
                if late is link.solver and link.outcome is not None:
                    deadline = math.inf
        raise Stopped


def _death(name: object, worker: pool.Worker, said: bytearray) -> str:
    code = worker.popen.returncode
    how = f"was killed by signal {-code}" if code < 0 else f"ended with the status {code}"
    why = "it may have run out of memory" * (code == -9) or said.decode(errors="replace").strip()
    return f"the process of {name} {how} during the solve: {why[-1000:]}".removesuffix(": ")
