"""What a solve returns: the bindings' result, with labels, a display, and a way to be pickled."""

import functools
import keyword
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, make_dataclass
from typing import Any, get_args, get_origin

import numpy as np

from ..errors import InputError, NoValueError, SeqBinError, public
from ..instances.names import listing
from ..instances.tables.labels import Labelled, objects
from .bindings import minizinc
from .data.axes import Axes
from .plans.cells import Cell, Change
from .reports import result_display

#: A solution's fields, each with its type.
Fields = tuple[tuple[str, Any], ...]

_WHY_NONE = {
    "UNSATISFIABLE": (
        "the model is unsatisfiable: its constraints cannot all hold with these data. "
        "To see which of them clash, use sb.explain(model, data) or %%seqbin --explain"
    ),
    "UNBOUNDED": "the objective is unbounded, or the model is unsatisfiable",
}
_NO_VERDICT = (
    "the solver stopped before it found a solution or proved that there is none; "
    "allow more time, or try another solver"
)


@public
@dataclass
class Result(minizinc.Result):
    """A `minizinc.Result` that knows the labels of its arrays."""

    _axes: Axes = field(default_factory=dict, repr=False, compare=False)
    #: The dates and numbers that the data gave as members of enums, by their text.
    _given: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)

    _start: Sequence[Cell] | None = field(default=None, repr=False, compare=False)

    @property
    def changes(self) -> list[Change]:
        """The cells that differ from `start`, with their `variable`, `labels`, `old` and `new`."""
        if self._start is None:
            raise NoValueError("the result has no changes, as the solve had no start")
        values = {name: self._cells(name) for name in {cell.variable for cell in self._start}}
        pairs = ((cell, values[cell.variable][cell.place - 1]) for cell in self._start)
        return [
            Change(cell.variable, cell.labels, cell.value, new)
            for cell, new in pairs
            if not cell.is_same(new)
        ]

    @property
    def objective(self) -> int | float | None:
        return getattr(self._solutions[-1], "objective", None) if self._solutions else None

    def __getitem__(self, key: Any) -> Any:
        """A variable's value. Among several solutions, the key is a place, or (place, name)."""
        if not isinstance(self.solution, list):
            return self._value(self.solution, key)
        if isinstance(key, tuple):
            return self._value(self.solution[key[0]] if self.solution else None, key[1])
        if not isinstance(key, str):
            return self.solution[key]
        if self.solution and self.objective is None:
            raise NoValueError(f"the result is a list of solutions; use result[0, {key!r}]")
        return self._value(self.solution[-1] if self.solution else None, key)

    def table(self, name: str) -> Any:
        """The array `name` as a pandas DataFrame, or a Series if it has one dimension.

        Its labels are the members of the index sets, and those of an enum are as the data gave
        them. Past two dimensions, the rows have a MultiIndex. An array of records has a column
        for each field. Of several solutions it takes the last, which is the best.
        """
        array = self._labelled(name)
        try:
            import pandas
        except ImportError:
            raise SeqBinError("table() needs pandas: install the extra 'notebook'") from None
        axes = [pandas.Index(list(axis), tupleize_cols=False) for axis in array.axes]
        # With any other type, an absent value would turn a column of integers into floats.
        kind = object if any(cell is None for cell in array.cells.flat) else None
        if len(axes) == 1:
            return pandas.Series(array.cells.tolist(), axes[0], kind, name)
        rows = axes[0] if len(axes) == 2 else pandas.MultiIndex.from_product(axes[:-1])
        cells = array.cells.reshape(len(rows), len(axes[-1])).tolist()
        return pandas.DataFrame(cells, rows, axes[-1], kind)

    @property
    def _solutions(self) -> list[Any]:
        if isinstance(self.solution, list):
            return self.solution
        return [self.solution] * (self.solution is not None)

    def _value(self, solution: Any, name: Any) -> Any:
        if solution is None:
            raise NoValueError(f"{name!r} has no value, as {self._why_none()}")
        if not (isinstance(name, str) and hasattr(solution, name)):
            raise NoValueError(
                f"the solution has no value for {name!r}; it has {listing(_names(solution))}. "
                "To get a parameter or a defined variable, annotate it with `:: add_to_output`, "
                "and likewise the others that you want"
            )
        return getattr(solution, name)

    def _why_none(self) -> str:
        return _WHY_NONE.get(self.status.name, _NO_VERDICT)

    def _labelled(self, name: str) -> Labelled:
        solution = self._solutions[-1] if self._solutions else None
        level = [self._value(solution, name)]
        dimensions, kind = shape_of_type(_types(solution).get(name))
        if not dimensions:
            raise InputError(f"{name} is not an array; its value is result[{name!r}]")
        sizes = []
        for _ in range(dimensions):
            sizes.append(len(level[0]) if level else 0)
            level = [each for row in level for each in row]
        axes: list[Any] = list(self._axes.get(name, map(range, sizes)))
        if kind is dict and level:
            axes.append(list(level[0]))
            level = [record[key] for record in level for key in axes[-1]]
        elif kind is not str and self._given:
            level = list(map(self._as_given, level))
        return Labelled(np.reshape(objects(level), list(map(len, axes))), tuple(axes))

    def _as_plan(self) -> dict[str, Any]:
        """Each variable's value, and that of an array with its labels."""
        if not self._solutions:
            raise InputError(f"the result is no plan, as {self._why_none()}")
        solution, types = self._solutions[-1], _types(self._solutions[-1])
        return {
            name: self._labelled(name)
            if shape_of_type(types.get(name))[0]
            else self._cells(name)[0]
            for name in _names(solution)
        }

    def _cells(self, name: str) -> list[Any]:
        solution = self._solutions[-1] if self._solutions else None
        name = f"mzn_{name}" if keyword.iskeyword(name) else name  # as the bindings rename it
        if shape_of_type(_types(solution).get(name))[0]:
            return list(self._labelled(name).cells.flat)
        return [self._as_given(self._value(solution, name))]

    def _as_given(self, value: Any) -> Any:
        value = set(value) if isinstance(value, range) else value
        if isinstance(value, set):
            return set(map(self._as_given, value))
        return self._given.get(value, value) if isinstance(value, str) else value

    def _view(self) -> result_display.View:
        status, solutions = self.status.name.lower().replace("_", " "), self._solutions
        if not solutions:
            verdict = "there is no solution, as " * (status == "unsatisfiable")
            return result_display.View(f"{verdict}{self._why_none()}.")
        if self.objective is not None:
            status = "solution, not proved optimal" if status == "satisfied" else status
            status += f", objective {self.objective}"
        names = [name for name in _names(solutions[0]) if name != "objective"]
        if len(solutions) > 1 and self.objective is None:
            return result_display.View.of_many(status, solutions, names)
        best, types = solutions[-1], _types(solutions[-1])
        arrays = {name: self._labelled(name) for name in names if shape_of_type(types.get(name))[0]}
        values = [[name, getattr(best, name)] for name in names if name not in arrays]
        output = getattr(best, "_output_item", "")
        return result_display.View(status, output, ["variable", "value"], values, arrays)

    def _repr_html_(self) -> str:
        return self._view().html()

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text(self._view().text())


def shape_of_type(kind: Any) -> tuple[int, Any]:
    """The dimensions of one of the bindings' types, and the type of its entries."""
    dimensions = 0
    while get_origin(kind) is list:
        dimensions, kind = dimensions + 1, get_args(kind)[0]
    return dimensions, kind


def _types(solution: Any) -> dict[str, Any]:
    return dict(solution._fields) if isinstance(solution, _Solution) else {}


def _names(solution: Any) -> list[str]:
    return [name for name in getattr(solution, "__dict__", ()) if not name.startswith("_")]


class _Solution:
    _fields: Fields

    def __str__(self) -> str:
        return getattr(self, "_output_item", "") or repr(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return _solution, (self._fields, vars(self))


def is_ours(kind: type | None) -> bool:
    return bool(kind and issubclass(kind, _Solution))


def picklable(generated: type) -> type:
    """A class like the one that the bindings have made for a model's solutions."""
    own: Fields = tuple((each.name, each.type) for each in fields(generated))
    return _solution_type(own)


@functools.lru_cache(256)
def _solution_type(own: Fields) -> type:
    texts = ("_output_item", "_checker")
    members: dict[str, Any] = {"_fields": own}
    if "_checker" in dict(own):
        members["check"] = lambda solution: solution._checker
    given: list[Any] = [(*each, field(default="")) if each[0] in texts else each for each in own]
    return make_dataclass("Solution", given, bases=(_Solution,), namespace=members, frozen=True)


def _solution(own: Fields, values: dict[str, Any]) -> Any:
    return _solution_type(own)(**values)


_latest: Result | None = None


def remember(result: Result | None) -> None:
    global _latest
    _latest = result


def last_result() -> Result | None:
    """The result of the latest solve. It is None before the first, and after one that failed.

    After Ctrl-C, it has the best solution so far, with the status SATISFIED.

    >>> _ = sb.solve("var 1..3: x; solve maximize x;")
    >>> sb.last_result()["x"]
    3
    """
    return _latest
