"""A model's files and data, prepared once for MiniZinc, and the runs on them."""

import contextlib
import copy
import functools
import hashlib
import itertools
import json
import re
import shutil
import tempfile
import threading
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from ..errors import InputError, SolverError, warn
from ..instances.text_files import read_bytes
from .bindings import minizinc
from .data.declarations import Declarations, is_checker
from .data.documents import Document, document_in
from .data.files import Data
from .events import Run, Stream
from .flags import Argument
from .install.installations import Backend
from .plans import pins, reading
from .reports import rounding
from .reports.advice import on_old_minizinc
from .reports.messages import decoded, error_from, error_from_text, warning_from
from .text.sources import Sources, Text

#: A file; a model's text; or data.
Input = Path | Text | Document

_SHAPE_THE_MODEL = ("-I", "--search-dir", "-D", "--cmdline-data", "-G", "--stdlib-dir")
#: The flags of a run whose `messages` are to be read.
JSON = [Argument("--json-stream"), Argument("--allow-multiple-assignments")]
_ADDED = "seq_bin_added.mzn"
# MiniZinc leaves these bare in its JSON strings.
_CONTROL = re.compile(rb"(?!\r\n\Z)[\x00-\x09\x0b-\x1f]")
_IGNORED_START = b"ignored search annotation: warm_start"
_MOST_REMEMBERED = 256

_described: dict[bytes, bytes] = {}


class Job(contextlib.ExitStack):
    """`files` are what MiniZinc reads. They last until the end of a `with` block.

    `flags` are those that every run gets, and `added` is more of the model. Setting `stop` ends
    the current run from another thread. If MiniZinc crashes as it reads the model, `spare` gives
    another backend.
    """

    def __init__(
        self,
        backend: Backend,
        inputs: Sequence[Input],
        flags: Sequence[Argument] = (),
        added: str = "",
        stop: threading.Event | None = None,
        spare: Callable[[], Backend] | None = None,
    ) -> None:
        super().__init__()
        self.backend, self.stop = backend, stop or threading.Event()
        self._count, self._spare = itertools.count(), spare
        self._folder = Path(tempfile.mkdtemp(prefix="seqbin-")).resolve()
        self.callback(shutil.rmtree, self._folder, ignore_errors=True)
        try:
            self._prepare([*inputs, *self._written("added_text.mzn", added)], flags)
        except BaseException:
            self.close()
            raise

    def _prepare(self, inputs: Sequence[Input], flags: Sequence[Argument]) -> None:
        backend, files = self.backend, [each for each in inputs if isinstance(each, Path | Text)]
        self.sources = Sources(files, backend.search_path(flags), self._folder / "copy")
        #: The flags without which it would be another model.
        self.shape = [each for each in flags if each.flag in _SHAPE_THE_MODEL]
        paths, others, documents = iter(self.sources.paths), [], []
        for each in inputs:
            if not isinstance(each, Path | Text):
                documents.append(each)
            elif document := document_in(path := next(paths), self.sources.restore(str(path))):
                documents.append(document)
            else:
                others.append(path)
        texts = [
            text for file, text in self.sources.texts.items() if file.suffix.lower() != ".json"
        ]
        unread = [read_bytes(file) for file in others if file.suffix == ".json"]
        suffixes = [file.suffixes[-2:] for file in others]
        known = backend, backend.library_flags(), self.shape, texts, unread, suffixes
        self._texts = texts
        self._mark = repr(known).encode(errors="surrogatepass")
        self.model = Declarations(others, backend.search_path([*self._library, *flags]))
        documents, partial = reading.apart(documents, self.model)
        self.data = Data(self.model, others, documents, self._folder, self._describe)
        self.files = self.data.files
        self._last: Callable[[Backend], str] = lambda _: ""
        for name, values in partial:
            plan = self.plan(values, name, is_data=True)
            self.files = [*self._written(_ADDED, pins.kept(plan.cells)), *self.files]

    def plan(self, given: Any, role: str, *, is_data: bool = False) -> reading.Plan:
        """`role` is its name in an error."""
        try:
            return reading.Reader(self.model, self.data, role, is_data).read(given)
        except reading.Unreadable:
            self.check()
            raise InputError(f"{role}: the model's index sets could not be found") from None

    def check(self) -> None:
        """Raises any error that compiling it gives."""
        for _ in self.messages(self.compilation(self.new_file()), quiet=True):
            pass

    def compilation(self, file: Path, *flags: Argument) -> Run:
        """It writes the FlatZinc to that file, and leaves out any checker."""
        own = [Argument("--compile"), Argument("--no-output-ozn"), Argument("--fzn", str(file))]
        files = [each for each in self.files if not is_checker(each)]
        return self._run([*JSON, *self.shape, *own, *flags], files)

    def new_file(self) -> Path:
        return self._folder / f"compiled_{next(self._count)}.fzn"

    @property
    def _library(self) -> list[Argument]:
        return self.backend.arguments([*self.backend.library_flags(), *self.sources.flags])

    def on(self, backend: Backend) -> Self:
        """The same files for another solver. They last as long as this job's."""
        other = copy.copy(self)
        other.backend = backend
        return other

    def edited(
        self,
        texts: Mapping[Path, str] | None = None,
        first: str = "",
        last: Callable[[Backend], str] | None = None,
    ) -> Self:
        """The same data for a model with other `texts`, and more before and after it.

        Its files last as long as this job's.
        """
        other, moved = copy.copy(self), {}
        if texts:
            other.sources = self.sources.edited(texts, self._folder / f"copy_{next(self._count)}")
            moved = dict(zip(self.sources.paths, other.sources.paths, strict=True))
        other.files = [*self._written(_ADDED, first), *(moved.get(f, f) for f in self.files)]
        other._last = last or self._last
        return other

    def run(self, flags: Iterable[Argument], model: str = "", *, is_kept: bool = False) -> Run:
        """`model` comes last, where it changes nothing in the order of compilation.

        With `is_kept`, the run keeps its FlatZinc.
        """
        added = self._written(_ADDED, self._last(self.backend) + model)
        return self._run(flags, [*self.files, *added], is_kept=is_kept)

    def numbers(self, value: Any) -> Any:
        """A value from MiniZinc's JSON as FlatZinc has it, or None. An array is flat."""
        if isinstance(value, list):
            cells = map(self.numbers, value)
            return [x for each in cells for x in (each if isinstance(each, list) else [each])]
        if isinstance(value, dict):
            return self._places.get(value["e"]) if value.keys() == {"e"} else None
        return value

    @functools.cached_property
    def _places(self) -> dict[str, int]:
        enums = self.model.enums | self.data.members.identifiers
        return {name: k for names in enums.values() for k, name in enumerate(names, 1)}

    def interface(self) -> bytes:
        """MiniZinc's description of the model, which does not depend on the values of the data."""
        if (known := _described.get(key := self._key("interface", self.data.keys))) is None:
            run = self.run([*JSON, *self.shape, Argument("--model-interface-only")])
            try:
                _remember(key, known := b"".join(self.messages(run, quiet=True)))
            except SolverError:
                if not self._has_changed_after(run):
                    raise
                return self.interface()
        return known

    def _describe(self, flag: str, files: list[Path], facts: object, sign: str) -> bytes:
        if (known := _described.get(key := self._key(flag, facts))) is None:
            known = (run := self._run([*JSON, *self.shape, Argument(flag)], files)).output()
            if self._has_changed_after(run):
                return self._describe(flag, files, facts, sign)
            if sign.encode() in known:
                _remember(key, known)
        return known

    def _has_changed_after(self, run: Run) -> bool:
        if not (run.code < 0 and self._spare):
            return False
        self.backend, self._spare = self._spare(), None
        self._mark += repr(self.backend).encode()
        return True

    def messages(self, run: Stream, *, quiet: bool = False) -> Generator[bytes, None, None]:
        """Its JSON lines, and an empty one as it starts to solve. An error or failure is raised."""
        error = None
        with contextlib.closing(run.events()) as events:
            for kind, line in events:
                if kind == "err":
                    if _IGNORED_START in line and not quiet:
                        warn("Gecode ignores warm_start; every solver takes the argument `start`")
                    continue
                line = _CONTROL.sub(lambda found: b"\\u%04x" % found[0][0], line)
                start = line[:24].replace(b" ", b"")
                if start.startswith((b'{"type":"error"', b'{"type":"warning"')):
                    report = decoded(line)
                    if "warning" not in (report["type"], report.get("what")):
                        error = error or error_from(report)
                    elif not (
                        quiet or self.sources.is_about_a_copy(line) or _ADDED.encode() in line
                    ):
                        warn(self.explain(warning_from(report)), minizinc.error.MiniZincWarning)
                elif start.startswith(b"=====UNSATISFIABLE====="):
                    # The embedded Chuffed prints this itself, when posting a constraint fails.
                    yield b'{"type": "status", "status": "UNSATISFIABLE"}\n'
                # Solvers print stray text, and a run that is stopped may end within a line.
                elif kind == "solving" or (start.startswith(b"{") and line.rstrip().endswith(b"}")):
                    yield line
        if error or run.code:
            error = error or error_from_text(run.stderr, run.code)
            text = self.explain(str(error))
            raise type(error)(f"{text}\n{on_old_minizinc(text, self.backend.installation)}".strip())

    def explain(self, message: str) -> str:
        """MiniZinc's error or warning, with the user's names for files and labels."""
        return self.sources.restore(self.data.explain(message))

    def _run(self, flags: Iterable[Argument], files: list[Path], *, is_kept: bool = False) -> Run:
        words = [*self._library, *flags, *(Argument("", str(file)) for file in files)]
        may_round = rounding.may_matter(self.backend, self._texts)
        file = self.new_file() if is_kept or may_round else None
        return Run(self.backend, words, self._folder, self.stop, file, may_round)

    def _written(self, name: str, text: str) -> list[Path]:
        """Runs that go side by side may each have a text of that name."""
        if not text:
            return []
        (folder := self._folder / str(next(self._count))).mkdir()
        (folder / name).write_text(text, "utf-8")
        return [folder / name]

    def _key(self, question: str, facts: object) -> bytes:
        return hashlib.sha256(self._mark + json.dumps([question, facts]).encode()).digest()


def _remember(key: bytes, answer: bytes) -> None:
    _described[key] = answer
    for oldest in list(_described)[:-_MOST_REMEMBERED]:
        _described.pop(oldest, None)
