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
from ..solving.data.documents import parsed
from ..solving.events import Stream
from ..solving.flags import Argument, arguments, run_limit, setting
from ..solving.install.installations import select
from ..solving.job import Input, Job
from ..solving.plans.replanning import Wishes
from ..solving.progress import Progress
from ..solving.race import entry
from ..solving.reports import advice
from ..solving.reports.messages import blames_the_input
from ..solving.reports.signatures import nearest_only
from .best_so_far import Watch
from .status import BAD_INPUT, NO_VERDICT, SUCCESS

_UNKNOWN = (b"=====UNKNOWN=====", b'"status": "UNKNOWN"')
_UNSATISFIABLE = (b"=====UNSATISFIABLE=====", b'{"type": "status", "status": "UNSATISFIABLE"')
_JSON_TEXT = "--cmdline-json-data"


def run(args: argparse.Namespace) -> int:
    solver = args.solver or setting(arguments(args.minizinc), "--solver") or None
    backend = select(entry.first_of(solver))
    given = backend.arguments(args.minizinc)
    model, files, flags = read_inputs("solve", given)
    names = {each.flag for each in given}
    if {"-c", "--compile"} & names and "--output-base" not in names:
        # The FlatZinc belongs beside the user's model, even if MiniZinc reads a copy.
        flags.append(Argument("--output-base", model[: -len(".mzn")]))

    progress = Progress(run_limit(args.minizinc), None if sys.stdout.isatty() else False)
    watch = None
    try:
        with progress, Job(backend, files, flags, spare=entry.spare_for(solver)) as job:
            wishes = Wishes.read(job, args.start, args.fixed, args.fewest_changes)
            watch = Watch(job.backend, solver, flags, job.model, progress, bool(wishes.start))
            run = wishes.stream(job, watch.flags, watch.model, solver, may_race=watch.is_raced)
            progress.stream = run
            return _solve(job, run, solver, watch, _Printer(job, progress))
    except KeyboardInterrupt:
        place = f"it is in {watch.file}" if watch and watch.file else "it is printed above"
        notice(f"seqbin: interrupted: {progress.on_interrupt(place)}")
        raise


def read_inputs(command: str, given: list[Argument]) -> tuple[str, list[Input], list[Argument]]:
    """The model's file, all the files and data, and the other flags."""
    inputs = [str(each.value) for each in given if each.is_input]
    model = next((file for file in inputs if re.search(r"(?<!\.mzc)\.mzn$", file.lower())), None)
    if model is None:
        raise InputError(f"{command} needs a model: a file whose name ends in .mzn")
    files: list[Input] = [*map(Path, inputs)]
    for text in (each.value or "" for each in given if each.flag == _JSON_TEXT):
        files.append((_JSON_TEXT, parsed(text, _JSON_TEXT)))
    return model, files, [each for each in given if not (each.is_input or each.flag == _JSON_TEXT)]


@dataclass
class _Printer:
    job: Job
    progress: Progress
    #: From the first line of a type error on, to be shortened once it is whole.
    _error: list[bytes] = field(default_factory=list)

    def relay(self, line: bytes) -> None:
        """What MiniZinc says on standard error."""
        if self._error or b"with this signature found" in line:
            self._error.append(line)
        elif line.strip() and not self.job.sources.is_about_a_copy(line):
            self.show(line, sys.stderr)

    def finish(self) -> None:
        error = b"".join(line for line in self._error if line.strip()).decode(errors="replace")
        self.show(nearest_only(error).encode(), sys.stderr)

    def restored(self, line: bytes, *, is_error: bool = False) -> bytes:
        text = line.decode(errors="surrogateescape")
        text = self.job.data.explain(text) if is_error else self.job.data.members.restore(text)
        return self.job.sources.restore(text).encode(errors="surrogateescape")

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


def _solve(job: Job, minizinc: Stream, solver: str | None, watch: Watch, printer: _Printer) -> int:
    if watch.file:
        watch.file.write_bytes(b"")  # a path that is wrong must not cost a whole solve
    unknown = failed = has_none = False
    errors = b""
    try:
        with contextlib.closing(minizinc.events()) as events:
            for kind, line in events:
                printer.progress.is_solving |= kind == "solving"
                if kind != "out":
                    printer.relay(line)
                    continue
                unknown |= any(mark in line for mark in _UNKNOWN)
                has_none |= line.startswith(_UNSATISFIABLE)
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
    said = (errors + minizinc.stderr).decode(errors="replace")
    if minizinc.code and blames_the_input(said):
        remedy = advice.on_our_predicates(said)
        if remedy := remedy or advice.on_old_minizinc(said, job.backend.installation):
            warn(remedy)
        return BAD_INPUT
    if unknown and not minizinc.code:
        warn(advice.on_no_verdict(job.backend, solver, is_raced=watch.is_raced))
    if has_none and not minizinc.code:
        notice("seqbin: to see which rules clash, run `seqbin explain` on the same model and data")
    return NO_VERDICT if minizinc.code or unknown or failed else SUCCESS
