"""The cells of a plan, and how a solution differs from them."""

import math
from dataclasses import dataclass
from typing import Any

from ...instances.names import written
from ..data.values import Declared

#: Relative to 1 or to the value, by how much two floats may differ and be the same.
TOLERANCE = 1e-7


@dataclass(frozen=True)
class Cell:
    """`place` counts from 1 through the flat array, and `indices` are its labels as numbers.

    `value` is as the data label it, and `number` as MiniZinc has it: None if it is absent, and a
    list for a set. `fault` says why the variable cannot take that value at all.
    """

    variable: str
    kind: Declared
    place: int
    labels: tuple[Any, ...]
    indices: tuple[int, ...]
    value: Any
    number: Any = None
    fault: str = ""

    @property
    def name(self) -> str:
        return _entry(self.variable, self.labels)

    def is_same(self, value: Any) -> bool:
        if isinstance(self.number, float) and value is not None:
            return math.isclose(value, self.number, rel_tol=10 * TOLERANCE, abs_tol=10 * TOLERANCE)
        if isinstance(self.number, list):
            return {*map(written, value)} == {*map(written, self.value)}
        return (value is None) == (self.value is None) and written(value) == written(self.value)


@dataclass(frozen=True)
class Change:
    variable: str
    labels: tuple[Any, ...]
    old: Any
    new: Any

    def __str__(self) -> str:
        return f"{_entry(self.variable, self.labels)}: {shown(self.old)} -> {shown(self.new)}"


def _entry(variable: str, labels: tuple[Any, ...]) -> str:
    return variable + f"[{', '.join(map(written, labels))}]" * bool(labels)


def shown(value: Any) -> str:
    if isinstance(value, set):
        return f"{{{', '.join(sorted(map(written, value)))}}}"
    return "<>" if value is None else written(value)
