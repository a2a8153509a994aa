"""`seqbin solve`: MiniZinc's own flags and output, with the library on the include path."""

import argparse
import contextlib
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import TextIO

from ..errors import InputError, warn
from ..notices import notice
from ..solving import advice
from ..solving.best_so_far import Watch
from ..solving.data.declarations import Declarations
from ..solving.data.documents import parsed, split
from ..solving.data.files import Data
from ..solving.flags import Argument, arguments, run_limit, setting
from ..solving.install.installations import Backend, select
from ..solving.messages import blames_the_input
from ..solving.processes import Run
from ..solving.progress import Progress
from ..solving.signatures import nearest_only
from ..solving.sources import Sources, one_more_file
from .status import BAD_INPUT, NO_VERDICT, SUCCESS

_UNKNOWN = (b"=====UNKNOWN=====", b'"status": "UNKNOWN"')
_JSON_TEXT = "--cmdline-json-data"
_SHAPE_THE_MODEL = ("-I", "--search-dir", "-D", "--cmdline-data", "-G", "--stdlib-dir")


def run(args: argparse.Namespace) -> int:
    solver = args.solver or setting(arguments(args.minizinc), "--solver")
    backend = select(solver or "gecode")
    given = backend.arguments(args.minizinc)
    inputs = [str(each.value) for each in given if each.is_input]
    model = next((file for file in inputs if re.search(r"(?<!\.mzc)\.mzn$", file.lower())), None)
    if model is None:
        raise InputError("solve needs a model: a file whose name ends in .mzn")
    sources = Sources(map(Path, inputs), search=backend.search_path(given))
    others, documents = split(sources.paths, sources)
    for text in (each.value or "" for each in given if each.flag == _JSON_TEXT):
        if (values := parsed(text, _JSON_TEXT)) is None:
            raise InputError(f"{_JSON_TEXT}: this is not JSON")
        documents.append((_JSON_TEXT, values))

    flags = backend.arguments([*backend.library_flags(), *sources.flags])
    flags += (each for each in given if not (each.is_input or each.flag == _JSON_TEXT))
    names = {each.flag for each in given}
    if {"-c", "--compile"} & names and "--output-base" not in names:
        # The FlatZinc belongs beside the user's model, even if MiniZinc reads a copy.
        flags.append(Argument("--output-base", model[: -len(".mzn")]))

    def describe(flag: str, files: list[Path]) -> bytes:
        words = backend.command(each for each in flags if each.flag in _SHAPE_THE_MODEL)
        words += ["--json-stream", flag, *map(str, files)]
        return b"".join(Run(backend.installation.executable, words).lines())

    data = Data(describe)
    progress = Progress(run_limit(args.minizinc), None if sys.stdout.isatty() else False)
    declared = Declarations(sources.paths, backend.search_path(flags))
    watch = Watch(backend, flags, declared, progress)
    try:
        with progress, data.files(others, documents) as files, one_more_file(watch.model) as more:
            return _solve(backend, watch, [*files, *more], _Printer(sources, data, progress))
    except KeyboardInterrupt:
        place = f"it is in {watch.file}" if watch.file else "it is printed above"
        notice(f"seqbin: interrupted: {progress.on_interrupt(place)}")
        raise


@dataclass
class _Printer:
    sources: Sources
    data: Data
    progress: Progress
    #: From the first line of a type error on, to be shortened once it is whole.
    _error: list[bytes] = field(default_factory=list)

    def relay(self, line: bytes) -> None:
        """What MiniZinc says on standard error."""
        if self._error or b"with this signature found" in line:
            self._error.append(line)
        elif line.strip() and not self.sources.is_about_a_copy(line):
            self.show(line, sys.stderr)

    def finish(self) -> None:
        error = b"".join(line for line in self._error if line.strip()).decode(errors="replace")
        self.show(nearest_only(error).encode(), sys.stderr)

    def restored(self, line: bytes, *, is_error: bool = False) -> bytes:
        text = line.decode(errors="surrogateescape")
        text = self.data.explain(text) if is_error else self.data.members.restore(text)
        return self.sources.restore(text).encode(errors="surrogateescape")

    def show(self, line: bytes, stream: TextIO) -> None:
        """As bytes, whatever the locale can spell."""
        if not (line := self.restored(line, is_error=stream is sys.stderr)):
            return
        with self.progress.hidden():
            if hasattr(stream, "buffer"):
                stream.buffer.write(line)
            else:
                stream.write(line.decode(errors="surrogateescape"))
            stream.flush()


def _solve(backend: Backend, watch: Watch, files: list[Path], printer: _Printer) -> int:
    command = [*backend.command(watch.flags), *map(str, files)]
    if watch.file:
        watch.file.write_bytes(b"")  # a path that is wrong must not cost a whole solve
    minizinc = Run(backend.installation.executable, command, echo=printer.relay)
    printer.progress.has_started = minizinc.has_started_a_solver
    answered = unknown = failed = False
    errors = b""
    try:
        with contextlib.closing(minizinc.lines()) as lines:
            for line in lines:
                answered |= line.startswith((b"----------", b"=====", b'{"type": "solution"'))
                unknown |= any(mark in line for mark in _UNKNOWN)
                failed |= b"=====ERROR=====" in line
                errors += line * line.startswith(b'{"type": "error"')
                for part in watch.take(line):
                    printer.show(part, sys.stdout)
    finally:
        printer.progress.end()
        printer.finish()
        if watch.file:
            watch.file.write_bytes(b"".join(map(printer.restored, watch.held())))
        for line in () if watch.file else watch.held():
            printer.show(line, sys.stdout)
    if minizinc.overran and not answered:
        print("=====UNKNOWN=====", flush=True)
        unknown = True
    said = (errors + minizinc.stderr).decode(errors="replace")
    if minizinc.code and blames_the_input(said):
        remedy = advice.on_our_predicates(said)
        if remedy := remedy or advice.on_old_minizinc(said, backend.installation):
            warn(remedy)
        return BAD_INPUT
    if unknown and not minizinc.code:
        warn(advice.on_no_verdict(backend))
    return NO_VERDICT if minizinc.code or unknown or failed else SUCCESS
