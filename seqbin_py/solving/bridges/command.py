"""A bridge's process: a command that behaves like `minizinc`, for one solver.

With `--serve` it makes many runs, by the protocol of the embedded MiniZinc (wasm/main.cjs).
"""

import contextlib
import json
import math
import os
import signal
import sys
import threading
import time
import traceback
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn, cast

from ...errors import InputError, SeqBinError, SolverError
from ..processes import Process, Run, start_server, stop_all
from .flatzinc import FlatZinc
from .rendezvous import Rendezvous
from .request import Request
from .search import Solver, Unsupported
from .stream import Stream


def main(module: str, compiler: str, is_embedded: bool, configuration: str) -> NoReturn:
    is_serving = sys.argv[1:] == ["--serve"]
    command = _Command(module, Path(compiler), is_embedded, Path(configuration), is_serving)
    code = 1
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that its files are removed
    try:
        if not is_serving:
            code = command.run(sys.argv[1:])
        for line in sys.stdin.buffer if is_serving else []:
            code = command.run(json.loads(line))
            # Only the end of the process is sure to stop a solver.
            end = {"code": code, "stderr": command.take_said(), "last": command.is_spent}
            command.write(b'\n{"type":"exit",' + json.dumps(end)[1:].encode() + b"\n")
    except (BrokenPipeError, KeyboardInterrupt):
        code = 1
    except BaseException:
        traceback.print_exc()
        code = 1
    finally:
        stop_all()
        os._exit(code)  # without waiting for a solver's threads


class _Command:
    def __init__(
        self, module: str, compiler: Path, is_embedded: bool, configuration: Path, is_serving: bool
    ) -> None:
        self._compiler, self._is_embedded, self._file = compiler, is_embedded, configuration
        self._configuration = json.loads(configuration.read_bytes())
        self._server: Process | None = None
        self._said: list[bytes] | None = [] if is_serving else None
        self._stream: Stream | None = None
        self._is_json = False
        # What a solver prints by itself must not land among the answers.
        self._stdout, self._lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
        os.dup2(2, 1)
        self._module_name = module
        if is_serving:
            _ = self._module

    @cached_property
    def _module(self) -> Future[ModuleType]:
        """The wheel loads in a thread, while MiniZinc compiles."""
        return ThreadPoolExecutor(1).submit(import_module, f".{self._module_name}", __package__)

    @property
    def is_spent(self) -> bool:
        return bool(self._stream and self._stream.is_solving)

    def write(self, line: bytes) -> None:
        with self._lock:
            self._stdout.write(line)
            self._stdout.flush()

    def take_said(self) -> str:
        said, self._said = self._said or [], []
        return b"".join(said).decode(errors="replace")

    def run(self, words: list[str]) -> int:
        self._is_json = "--json-stream" in words
        try:
            return self._run(Request(words, self._configuration))
        except SeqBinError as error:
            what = "argument parsing error" if isinstance(error, InputError) else "solver error"
            what = "unsupported model" if isinstance(error, Unsupported) else what
            report = {"type": "error", "what": what, "message": str(error)}
            self._report(report, f"Error: {what}: {error}")
            return 1

    def _run(self, request: Request) -> int:
        started, settings = time.monotonic(), request.settings
        self._is_json = request.is_json
        if settings.own and (name := self._solver().stand_in(settings.own)):
            return self._stand_in(name, request)
        if not request.solves:
            if request.limit < math.inf:
                request.minizinc += ["--time-limit", str(round(1000 * request.limit))]
            return self._relay(self._minizinc(self._file, request.minizinc))
        _ = self._module
        if settings.solutions > 1 and "-a" in self._configuration["stdFlags"]:
            # The solver would find a solution again for each Boolean that an implication frees.
            request.minizinc.append("--no-half-reifications")
        return self._solve(request, started + request.limit)

    def _solve(self, request: Request, deadline: float) -> int:
        """MiniZinc gets no time limit, at which it would drop a solution that is on its way."""

        def answer(flatzinc: bytes) -> Stream:
            end = min(deadline, time.monotonic() + request.solver_limit)
            model = FlatZinc.read(flatzinc)
            self._stream = Stream(self._solver, model, request, end, self._warn, self._log)
            return self._stream

        with Rendezvous(self._configuration, answer) as rendezvous:
            # The solver gets JSON in any case. FlatZinc that the user asks for stays text.
            run = self._minizinc(rendezvous.solver, ["--fzn-format", "fzn", *request.minizinc])
            seconds = min(deadline - time.monotonic(), threading.TIMEOUT_MAX)
            timer = threading.Timer(seconds, lambda: None if rendezvous.has_met else run.overrun())
            rendezvous.callback(timer.cancel)
            timer.start()
            for line in rendezvous.enter_context(contextlib.closing(run.lines())):
                if not (rendezvous.error and b"UNKNOWN" in line):
                    self.write(line)
        self._say(run.stderr)
        if rendezvous.error:
            raise rendezvous.error
        if run.overran:
            unknown = b'{"type": "status", "status": "UNKNOWN"}'
            self.write((unknown if self._is_json else b"=====UNKNOWN=====") + b"\n")
        return run.code

    def _stand_in(self, name: str, request: Request) -> int:
        from ..install import installations  # here, as it loads the bindings

        own, is_named = installations.own_installation(), "--highs-dll" in request.settings.own
        backend = installations.select_built_in(name, own, even_unloaded=is_named)
        words = [word for each in request.given if each.flag != "--solver" for word in each.words()]
        if backend.installation.is_embedded:  # which has one thread
            words += ["-p", "1"]
        return self._relay(Run(backend.installation.executable, ["--solver", name, *words]))

    def _solver(self) -> Solver:
        try:
            return cast(Solver, self._module.result())
        except ImportError as error:
            raise SolverError(f"{self._configuration['name']} does not load: {error}") from error

    def _minizinc(self, solver: Path, words: list[str]) -> Run:
        if self._is_embedded and (self._server is None or self._server.popen.poll() is not None):
            self._server = start_server(self._compiler)
        return Run(self._compiler, ["--solver", str(solver), *words], self._server)

    def _relay(self, run: Run) -> int:
        with contextlib.closing(run.lines()) as lines:
            for line in lines:
                self.write(line)
        self._say(run.stderr)
        return run.code

    def _report(self, message: dict[str, Any], text: str) -> None:
        if self._is_json:
            self.write(json.dumps(message).encode() + b"\n")
        else:
            self._log(f"{text}\n")

    def _warn(self, message: str) -> None:
        self._report({"type": "warning", "message": message}, f"Warning: {message}")

    def _log(self, text: str) -> None:
        self._say(text.encode())

    def _say(self, text: bytes) -> None:
        if self._said is None:
            sys.stderr.buffer.write(text)
            sys.stderr.buffer.flush()
        else:
            self._said.append(text)
