"""`seqbin solve`: MiniZinc's own flags and output, with the library on the include path."""

import argparse
import contextlib
import re
import sys
from pathlib import Path
from typing import TextIO

from ..errors import InputError
from ..solving.data.documents import parsed, split
from ..solving.data.files import Data
from ..solving.flags import Argument, arguments, setting
from ..solving.install.installations import select
from ..solving.messages import blames_the_input
from ..solving.processes import Run
from ..solving.sources import Sources
from .status import BAD_INPUT, NO_VERDICT, SUCCESS

_UNDECIDED = (b"=====UNKNOWN=====", b"=====ERROR=====", b'"status": "UNKNOWN"')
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
        command = [*backend.command(flags), *map(str, files)]
        return _solve(backend.installation.executable, command, sources, data)


def _solve(executable: Path, command: list[str], sources: Sources, data: Data) -> int:
    def warn(line: bytes) -> None:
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

    minizinc = Run(executable, command, echo=warn)
    answered = undecided = rejected = False
    with contextlib.closing(minizinc.lines()) as lines:
        for line in lines:
            answered |= line.startswith((b"----------", b"=====", b'{"type": "solution"'))
            undecided |= any(mark in line for mark in _UNDECIDED)
            rejected |= line.startswith(b'{"type": "error"') and blames_the_input(str(line))
            show(line, sys.stdout)
    if minizinc.overran and not answered:
        print("=====UNKNOWN=====")
        return NO_VERDICT
    if minizinc.code and (rejected or blames_the_input(minizinc.stderr.decode(errors="replace"))):
        return BAD_INPUT
    return NO_VERDICT if minizinc.code or undecided else SUCCESS
