"""The bindings' Instance, with a job in place of their own way to run MiniZinc.

This is the one file that relies on private parts of the bindings.
"""

import contextlib
import contextvars
import dataclasses
import subprocess
import threading
from collections.abc import Iterator, Sequence
from enum import EnumMeta
from pathlib import Path
from typing import Any, Self

from ...errors import quietly
from ..bindings import minizinc
from ..data.declarations import is_checker
from ..flags import Argument
from ..install.installations import Backend
from ..job import JSON, Input, Job
from ..race.entry import spare_for
from ..results import is_ours, picklable
from ..text.sources import Text

# The bindings run MiniZinc within `files`, with no word of whose files they are.
_JOB: contextvars.ContextVar[tuple["Adapter", Job] | None] = contextvars.ContextVar(
    "job", default=None
)


class _Driver:
    """For `analyse` and `flat`."""

    def _run(self, args: list[Any], solver: Any) -> subprocess.CompletedProcess[bytes]:
        current = _JOB.get()
        assert current is not None
        job = current[1]
        if args[0] == "--model-interface-only":
            return subprocess.CompletedProcess(args, 0, job.interface(), b"")
        run = job.run([*JSON, *job.backend.arguments(map(str, args[: -len(job.files)]))])
        return subprocess.CompletedProcess(args, 0, b"".join(job.messages(run)), b"")


class Adapter(minizinc.Instance):
    _enum_map: dict[str, Any]
    output_type: Any

    def __init__(self, solver: Any, model: Any = None, driver: Any = None) -> None:
        # The bindings make a branch from the solver alone.
        self._backend: Backend = solver.seqbin_backend
        #: As the user gave it. With None or "auto", others may join that backend.
        self._named: str | None = solver.seqbin_name
        self._first: list[Input] = []
        super().__init__(solver, model, _Driver())  # type: ignore[arg-type]

    @classmethod
    def _on(cls, backend: Backend, name: str | None, inputs: Sequence[Path | Text]) -> Self:
        known = {field.name for field in dataclasses.fields(minizinc.Solver)}
        solver = minizinc.Solver(**{k: v for k, v in backend.configuration.items() if k in known})
        vars(solver).update(seqbin_backend=backend, seqbin_name=name)
        instance = cls(solver)
        instance._first += inputs
        instance._checker = any(isinstance(each, Path) and is_checker(each) for each in inputs)
        return instance

    @contextlib.contextmanager
    def _job(
        self, flags: Sequence[Argument] = (), stop: threading.Event | None = None
    ) -> Iterator[Job]:
        inputs: list[Input] = []
        added: list[str] = []
        each: Any = self
        while each is not None:  # a branch has its parents' parts too
            texts = {
                k: v
                for k, v in each._data.items()
                if isinstance(v, minizinc.model.UnknownExpression)
            }
            values = {key: value for key, value in each._data.items() if key not in texts}
            inputs += [*each._first, *each._includes, *[("the data", values)] * bool(values)]
            added += [*each._code_fragments, *(f"{k} = {text};\n" for k, text in texts.items())]
            each = each._parent
        with Job(self._backend, inputs, flags, "".join(added), stop, spare_for(self._named)) as job:
            yield job

    @contextlib.contextmanager
    def _within(self, job: Job) -> Iterator[None]:
        token = _JOB.set((self, job))
        try:
            yield
        finally:
            _JOB.reset(token)

    @contextlib.contextmanager
    def files(self) -> Iterator[list[Path]]:
        """As the bindings' own, but with the data in a form that MiniZinc reads intact."""
        if (current := _JOB.get()) and current[0] is self:
            yield current[1].files
        else:
            with self._job() as job, self._within(job):
                yield job.files

    @contextlib.contextmanager
    def branch(self) -> Iterator[Self]:
        with super().branch() as child:
            assert isinstance(child, type(self))
            # Without the first of these, each branch would be analysed again to learn it.
            child._has_output_item_cache = self.has_output_item
            child._field_renames, child._enum_map = self._field_renames, dict(self._enum_map)
            yield child

    def _register_enum_values(self, t: EnumMeta) -> None:
        """The bindings refuse two classes that share a name, which a job keeps apart."""
        self._enum_map = {**t.__members__, **self._enum_map}

    def analyse(self) -> None:
        self.output_type = None if is_ours(self.output_type) else self.output_type
        with quietly():
            super().analyse()  # type: ignore[no-untyped-call]
        if issubclass(self.output_type, minizinc.instance._GeneratedSolution):
            self.output_type = picklable(self.output_type)

    def _names(self) -> tuple[dict[str, Any], dict[str, str]]:
        """The members of the Enum classes in the data, and Python's names for its keywords."""
        return self._enum_map, dict(self._field_renames)

    def _read(self, message: Any, statistics: dict[str, Any]) -> tuple[Any, Any]:
        """Its solution and its status, if it has them. Its figures go into `statistics`."""
        return self._parse_stream_obj(message, statistics)[:2]  # type: ignore
