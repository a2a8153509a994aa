"""One run of MiniZinc, as a stream of events. Every deadline is kept here."""

import contextlib
import dataclasses
import json
import math
import os
import queue
import threading
import time
from collections.abc import Generator, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError, SolverError
from . import pool
from .bridges.request import Request
from .bridges.search import Verdict, kind_of
from .flags import SOLVE_NOTHING, SOLVER_LIMITS, Argument, run_limit
from .install import compiler_faults
from .install.installations import Backend, stand_in
from .reports import rounding

# How long MiniZinc and a solver from pip may overstay a time limit. Neither looks at the clock in
# every phase, and a solver needs a moment to print its statistics.
_GRACE_SECONDS, _WHEEL_GRACE_SECONDS = 2.5, 1.0
_TICK_SECONDS = 0.1  # on Windows, Ctrl-C cannot end a wait
_UNKNOWN = f"{Verdict.NO_PROOF.value}\n".encode()
_ANSWERS = (b"=====", b'{"type": "status"', b"----------", b'{"type": "solution"')
_WRITE_FLATZINC = "--fzn", "--output-fzn-to-file"


class Event(NamedTuple):
    """A line of MiniZinc's "out" or "err", or "solving" once the model is compiled."""

    kind: str
    line: bytes = b""


Events = Generator[Event, None, None]


class Stopped(Exception):
    """Another thread has asked for the end of the run."""


class Run:
    """Read `events` to the end, or close it. Then `code` and `stderr` are set.

    The workers remove the folder `scratch` if this process dies. The FlatZinc of a run that
    `may_round` goes there, to see whether its answer needs a warning.
    """

    def __init__(
        self,
        backend: Backend,
        flags: Iterable[Argument],
        scratch: Path | None = None,
        stop: threading.Event | None = None,
        may_round: bool = False,
    ) -> None:
        self.code, self.stderr = 1, bytearray()
        self._backend, self._words = backend, backend.command(flags)
        self._scratch, self._stop = scratch, stop or threading.Event()
        self._is_json, self._answer = "--json-stream" in self._words, b""
        self._flatzinc = None
        if scratch and may_round and not {*SOLVE_NOTHING, *_WRITE_FLATZINC} & {*self._words}:
            self._flatzinc = scratch / "compiled.fzn"
            self._words += [_WRITE_FLATZINC[0], str(self._flatzinc)]

    def output(self) -> bytes:
        with contextlib.closing(self.events()) as events:
            return b"".join(line for kind, line in events if kind == "out")

    def events(self) -> Events:
        """If the compiler ends in an error that a flag avoids, it runs again with that flag."""
        held: list[Event] = []
        for event in self._lines():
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
        if (
            self._flatzinc
            and self._flatzinc.exists()
            and not self.code
            and b"UNKNOWN" not in self._answer
        ):
            is_proof = self._answer.startswith(_ANSWERS[:2])
            if text := rounding.doubt(
                self._backend, self._flatzinc.read_bytes(), is_proof=is_proof
            ):
                yield self._report("warning", message=text)

    def _lines(self) -> Events:
        rest = {"out": b"", "err": b"", "solving": b""}
        with contextlib.ExitStack() as loans:
            for kind, body in self._frames(loans):
                if kind == "overran":  # perhaps within a line
                    unknown = b'{"type": "status", "status": "UNKNOWN"}\n'
                    rest["out"] = (unknown if self._is_json else _UNKNOWN) * (not self._answer)
                    continue
                self.stderr += body * (kind == "err")
                *lines, rest[kind] = (rest[kind] + body).split(b"\n")
                for line in lines if kind == "out" else ():
                    self._answer = line[:40] if line.startswith(_ANSWERS) else self._answer
                yield from [Event(kind)] * (kind == "solving")
                yield from (Event(kind, line + b"\n") for line in lines)
        yield from (Event(kind, line) for kind, line in rest.items() if line)

    def _frames(self, loans: contextlib.ExitStack) -> Events:
        backend, words, inbox = self._backend, self._words, pool.Inbox()
        end, link = time.monotonic() + (run_limit(words) or math.inf), None
        place = {"folder": os.getcwd(), "scratch": str(self._scratch or "")}
        if backend.bridge:
            try:
                request = Request(words, backend.configuration)
            except InputError as error:
                yield self._report("error", what=kind_of(error), message=str(error))
                return
            self._is_json, words = request.is_json, request.words(backend.argument, backend.relay)
            if request.solves or "--model-interface-only" in words:  # which a solve will follow
                solver = loans.enter_context(pool.lend(backend.bridge.worker, inbox))
                link = _Link(solver, request, place) if request.solves else None
            flags = request.settings.own
            if (
                link
                and flags
                and (name := (solver.ask("run", {"flags": flags}) or {}).get("stand-in"))
            ):
                (backend, words), link = stand_in(name, request.given), None
        installation = backend.installation
        compiler = loans.enter_context(pool.lend(installation.worker, inbox))
        environment = {} if installation.is_embedded else dict(os.environ)
        compiler.start(words=words, is_bridged=bool(link), environment=environment, **place)

        # Who is to be ended when. With a link, MiniZinc is left to print what the solver has found.
        late, deadline = compiler, end + _GRACE_SECONDS * (not link)
        overran, is_solving = False, installation.is_embedded or bool(link)
        while True:
            if self._stop.is_set():
                raise Stopped
            if time.monotonic() > deadline:
                late.end()
                overran, deadline = True, math.inf
            try:
                worker, kind, body = inbox.get(timeout=_TICK_SECONDS)
            except queue.Empty:
                # A native MiniZinc says that it has started a solver only with its next output.
                if not is_solving and (is_solving := len(compiler.family()) > 1):
                    yield Event("solving")
                continue
            worker.taken(kind != "text")
            if kind in ("out", "err"):
                yield Event(kind, body)
            elif kind == "warning":
                yield self._report("warning", message=body.decode())
            elif kind == "compiled":
                own = run_limit(words, SOLVER_LIMITS) or math.inf
                deadline = min(deadline, time.monotonic() + own + _GRACE_SECONDS)
                yield Event("solving")
            elif link and kind == "flatzinc" and not overran:
                seconds = min(end - time.monotonic(), link.request.solver_limit)
                late, deadline = link.solver, time.monotonic() + seconds + _WHEEL_GRACE_SECONDS
                link.start(body, seconds)
                yield Event("solving")
            elif worker is compiler and kind in ("exit", "dead"):
                break
            elif link:
                link.take(kind, body, overran)
                link.answer(compiler)
                deadline = (
                    math.inf if link.outcome is not None and late is link.solver else deadline
                )
        self.code = int(body) if kind == "exit" else 0
        # After an error, a MiniZinc may have left its solver, or its worker waiting for an answer.
        compiler.is_busy = kind == "dead" or self.code < 0 or bool(link and link.is_open)
        if kind == "dead" and not (overran and late is compiler):
            raise SolverError(_death(str(installation), compiler, self.stderr))
        if kind == "dead":
            yield Event("overran")
        elif link and link.outcome:
            self.code = 1
            message = link.outcome.get("message") or _death(str(backend), link.solver, self.stderr)
            yield self._report("error", what=link.outcome["what"], message=message)

    def _report(self, kind: str, **fields: str) -> Event:
        """As MiniZinc would."""
        if self._is_json:
            return Event("out", json.dumps({"type": kind, **fields}).encode() + b"\n")
        return Event("err", f"{': '.join([kind.title(), *fields.values()])}\n".encode())


@dataclasses.dataclass
class _Link:
    """Between MiniZinc and a solver from pip, which it takes for a program that it has started."""

    solver: pool.Worker
    request: Request
    place: dict[str, str]
    #: Once the solver has ended: its error, if it had one.
    outcome: dict[str, Any] | None = None
    is_open: bool = False
    _texts: list[bytes] = dataclasses.field(default_factory=list)
    _spare: bytes = _UNKNOWN
    _is_asked: bool = False

    def start(self, flatzinc: bytes, seconds: float) -> None:
        self.is_open = True
        self.solver.start(settings=vars(self.request.settings), seconds=seconds, **self.place)
        self.solver.send("input", flatzinc)

    def take(self, kind: str, body: bytes, overran: bool) -> None:
        self._is_asked |= kind == "more"
        if kind == "text":
            self._texts.append(body)
        elif kind == "spare":
            self._spare = body
        elif kind in ("exit", "dead") and self.outcome is None:
            self.outcome = json.loads(body) if body else {} if overran else {"what": "solver error"}
            is_needed = self._spare != _UNKNOWN if self.outcome else kind == "dead"
            self._spare *= is_needed

    def answer(self, compiler: pool.Worker) -> None:
        """MiniZinc gets text only as it asks, so that a quick solver is held up. None ends it."""
        if not self._is_asked:
            return
        text = b"".join(self._texts)
        self.solver.taken(len(self._texts))
        self._texts.clear()
        if self.outcome is not None:
            text, self._spare = text + self._spare, b""
        if text or self.outcome is not None:
            compiler.send("input", text)
            self._is_asked, self.is_open, self.solver.is_busy = False, bool(text), bool(text)


def _death(name: str, worker: pool.Worker, said: bytearray) -> str:
    code = worker.popen.returncode
    how = f"was killed by signal {-code}" if code < 0 else f"ended with the status {code}"
    why = "it may have run out of memory" * (code == -9) or said.decode(errors="replace").strip()
    return f"the process of {name} {how} during the solve: {why[-1000:]}".removesuffix(": ")
