"""`seqbin solve`: MiniZinc's own flags and output, with the library on the include path."""

import argparse
import contextlib
import re
import sys
from pathlib import Path
from typing import TextIO

from ..errors import InputError, warn
from ..solving import advice, best_so_far
from ..solving.data.documents import parsed, split
from ..solving.data.files import Data
from ..solving.flags import Argument, arguments, setting
from ..solving.install.installations import Backend, select
from ..solving.messages import blames_the_input
from ..solving.processes import Run
from ..solving.sources import Sources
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
    with data.files(others, documents) as files:
        return _solve(backend, flags, files, sources, data)


def _solve(
    backend: Backend, flags: list[Argument], files: list[Path], sources: Sources, data: Data
) -> int:
    def relay(line: bytes) -> None:
        if line.strip() and not sources.is_about_a_copy(line):
            show(line, sys.stderr)

    def show(line: bytes, stream: TextIO) -> None:
        """As bytes, whatever the locale can spell."""
        text = line.decode(errors="surrogateescape")
        text = sources.restore(data.explain(text) if stream is sys.stderr else text)
        if hasattr(stream, "buffer"):
            stream.buffer.write(text.encode(errors="surrogateescape"))
        else:
            stream.write(text)
        stream.flush()

    is_held = best_so_far.is_at_risk(backend, flags)
    command = [*backend.command(flags), *["--intermediate-solutions"] * is_held, *map(str, files)]
    minizinc = Run(backend.installation.executable, command, echo=relay)
    answered = unknown = failed = False
    errors = b""
    with contextlib.closing(minizinc.lines()) as lines:
        for line in best_so_far.last_only(lines) if is_held else lines:
            answered |= line.startswith((b"----------", b"=====", b'{"type": "solution"'))
            unknown |= any(mark in line for mark in _UNKNOWN)
            failed |= b"=====ERROR=====" in line
            errors += line * line.startswith(b'{"type": "error"')
            show(line, sys.stdout)
    if minizinc.overran and not answered:
        print("=====UNKNOWN=====", flush=True)
        unknown = True
    said = (errors + minizinc.stderr).decode(errors="replace")
    if minizinc.code and blames_the_input(said):
        if remedy := advice.on_old_minizinc(said, backend.installation):
            warn(remedy)
        return BAD_INPUT
    if unknown and not minizinc.code:
        warn(advice.on_no_verdict(backend))
    return NO_VERDICT if minizinc.code or unknown or failed else SUCCESS
