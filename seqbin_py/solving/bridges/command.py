"""A bridge's process: a command that behaves like `minizinc`, for one solver.

With `--serve` it makes many runs, by the protocol of the embedded MiniZinc (wasm/main.cjs).
"""

import contextlib
import json
import os
import re
import signal
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn, cast

from ...errors import InputError, SeqBinError, SolverError
from ..processes import Process, Run, start_server, stop_all
from .request import Request
from .search import Solver, Unsupported
from .stream import Stream

_JSON_TIME = re.compile(rb'(?<="time": )\d+(?=\}\s*$)')
_TEXT_TIME = re.compile(rb"(?<=^% time elapsed: )[\d.]+(?= s)")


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
        # The wheel loads while MiniZinc compiles.
        self._module = ThreadPoolExecutor(1).submit(import_module, f".{module}", __package__)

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
        words = ["--solver", str(self._file), *request.compiler]
        if not request.solves:
            return self._relay(self._minizinc([*words, *request.keep]))
        if settings.solutions > 1 and "-a" in self._configuration["stdFlags"]:
            # The solver would find a solution again for each Boolean that an implication frees.
            words.append("--no-half-reifications")

        with tempfile.TemporaryDirectory(prefix="seqbin-", ignore_cleanup_errors=True) as folder:
            fzn, ozn = Path(folder, "model.json"), Path(folder, "model.ozn")
            if request.keep:
                unasked = ["--output-base", str(Path(folder, "unasked"))]
                if code := self._relay(self._minizinc([*words, "-c", *unasked, *request.keep])):
                    return code
            words += ["-c", "--fzn-format", "json", "--fzn", str(fzn), "--ozn", str(ozn)]
            compiler = self._minizinc(words)
            lines = list(compiler.lines())
            self._say(compiler.stderr)
            for line in lines:
                self.write(line)
            if compiler.overran:
                self._report({"type": "status", "status": "UNKNOWN"}, "=====UNKNOWN=====", True)
            if compiler.code or compiler.overran or any(map(_is_unknown, lines[-1:])):
                return compiler.code
            deadline = min(started + request.limit, time.monotonic() + request.solver_limit)
            self._stream = Stream(self._solver, fzn, request, deadline, self._warn, self._log)
            return self._print(self._stream, ozn, request, time.monotonic() - started)

    def _print(self, stream: Stream, ozn: Path, request: Request, elapsed: float) -> int:
        """Through MiniZinc's output step, with what it cannot know when it runs alone."""
        printer, printed = self._minizinc(["--ozn-file", str(ozn), *request.output], stream), 0
        for line in printer.lines():
            printed += line.startswith((b'{"type": "solution"', b"----------"))
            if line.startswith(b'{"type": "status"') and stream.model.objective:
                line = line.replace(b"ALL_SOLUTIONS", b"OPTIMAL_SOLUTION")
            if "--output-time" in request.output:
                line = _JSON_TIME.sub(lambda ms: b"%d" % (int(ms[0]) + 1000 * elapsed), line)
                line = _TEXT_TIME.sub(lambda s: b"%.2f" % (float(s[0]) + elapsed), line)
            self.write(line)
        self._say(printer.stderr)
        if stream.error:
            raise stream.error
        if request.has_statistics and not printer.code:
            count = printed or stream.solutions  # which may have gone to a file
            report = {"type": "statistics", "statistics": {"nSolutions": count}}
            self._report(report, f"%%%mzn-stat: nSolutions={count}\n%%%mzn-stat-end", True)
        return printer.code

    def _stand_in(self, name: str, request: Request) -> int:
        from ..install.installations import select_built_in  # which loads the bindings

        backend = select_built_in(name, even_unloaded="--highs-dll" in request.settings.own)
        words = [word for each in request.given if each.flag != "--solver" for word in each.words()]
        if backend.installation.is_embedded:  # which has one thread
            words += ["-p", "1"]
        return self._relay(Run(backend.installation.executable, ["--solver", name, *words]))

    def _solver(self) -> Solver:
        try:
            return cast(Solver, self._module.result())
        except ImportError as error:
            raise SolverError(f"{self._configuration['name']} does not load: {error}") from error

    def _minizinc(self, words: list[str], feed: Iterable[str] | None = None) -> Run:
        if self._is_embedded and (self._server is None or self._server.popen.poll() is not None):
            self._server = start_server(self._compiler)
        return Run(self._compiler, words, self._server, feed=feed)

    def _relay(self, run: Run) -> int:
        with contextlib.closing(run.lines()) as lines:
            for line in lines:
                self.write(line)
        self._say(run.stderr)
        return run.code

    def _report(self, message: dict[str, Any], text: str, is_answer: bool = False) -> None:
        if self._is_json:
            self.write(json.dumps(message).encode() + b"\n")
        else:
            (self.write if is_answer else self._say)(f"{text}\n".encode())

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


def _is_unknown(line: bytes) -> bool:
    return line.startswith((b"=====UNKNOWN=====", b'{"type": "status", "status": "UNKNOWN"'))
