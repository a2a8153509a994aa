"""How a result is shown, in a notebook and in IPython's terminal."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...instances import display
from ...instances.names import written
from ...instances.tables.labels import Labelled

_SOLUTIONS, _ROWS, _COLUMNS, _LINES = 8, 40, 62, 60  # the most that are shown of each

#: A caption, a header and rows.
_Table = tuple[str, list[str], list[list[str]]]


@dataclass(frozen=True)
class View:
    """`output` is the model's output item. `header` and `rows` make a table of plain values."""

    status: str
    output: str = ""
    header: list[str] = field(default_factory=list)
    rows: list[list[Any]] = field(default_factory=list)
    arrays: Mapping[str, Labelled] = field(default_factory=dict)

    @classmethod
    def of_many(cls, status: str, solutions: Sequence[Any], names: list[str]) -> "View":
        first = solutions[:_SOLUTIONS]
        status += f": {len(solutions):,} found"
        status += f", of which these are the first {len(first)}" * (len(solutions) > len(first))
        if getattr(first[0], "_output_item", ""):
            return cls(status, "\n----------\n".join(str(each).rstrip("\n") for each in first))
        return cls(status, "", names, [[getattr(each, name) for name in names] for each in first])

    def html(self) -> str:
        parts = [display.paragraph(self._title), self.output and display.verbatim(self._output)]
        tables = (display.table(*each, has_row_labels=k >= bool(self.rows)) for k, each in
                  enumerate(self._tables))  # fmt: skip
        return "".join([*parts, *tables])

    def text(self) -> str:
        parts = [self._title, self._output, *(_aligned(*each) for each in self._tables)]
        return "\n\n".join(filter(None, parts))

    @property
    def _title(self) -> str:
        return self.status[:1].upper() + self.status[1:]

    @property
    def _output(self) -> str:
        lines = self.output.rstrip("\n").split("\n")
        more = f"... and {len(lines) - _LINES:,} more lines, which print(result) shows"
        return "\n".join(lines[:_LINES] + [more] * (len(lines) > _LINES))

    @property
    def _tables(self) -> list[_Table]:
        values = ("", self.header, [list(map(_cell, row)) for row in self.rows])
        return [values] * bool(self.rows) + [_grid(*each) for each in self.arrays.items()]


def _grid(name: str, array: Labelled) -> _Table:
    *leading, columns = array.axes
    height = math.prod(map(len, leading))
    cells = array.cells.reshape(height, len(columns))[:_ROWS, :_COLUMNS]
    labels = itertools.islice(itertools.product(*leading), _ROWS)
    rows = [[written(label), *map(_cell, row)] for label, row in zip(labels, cells, strict=True)]
    if cells.size < array.cells.size:
        sizes = " by ".join(f"{len(axis):,}" for axis in array.axes)
        name += f": the start of its {sizes} entries; result.table({name!r}) has them all"
    return name, ["", *map(written, columns[:_COLUMNS])], rows


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_cell, value))}]"
    if isinstance(value, set):
        ordered = sorted(value, key=lambda each: each if type(each) is int else written(each))
        return f"{{{', '.join(map(_cell, ordered))}}}"
    return "<>" if value is None else written(value)


def _aligned(caption: str, header: list[str], rows: list[list[str]]) -> str:
    cut = [list(map(display.shortened, row)) for row in [header, *rows]]
    widths = [max(map(len, column)) for column in zip(*cut, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in cut)
    return "\n".join([*[caption] * bool(caption), *lines])
