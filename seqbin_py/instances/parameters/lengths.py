"""The least and the greatest lengths of runs, for all values or for each."""

import math
import numbers
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

import numpy as np

from ... import limits
from ...errors import InputError, InputTypeError
from ..domains.domains import Domains
from ..file_fields import read_by_value, read_number
from ..integers import Ints, int64, integer
from ..names import quoted
from ..tables import frames, labels
from . import value_labels
from .parameter import Arguments, Parameter

Lengths = int | dict[int, int]
LengthsLike = float | Mapping[Any, float | None] | Iterable[float | None] | None


def lengths_for(lengths: Lengths, values: Ints) -> Ints:
    """For each of the values, or once for all."""
    if isinstance(lengths, int):
        return np.array([lengths])
    distinct, rank = np.unique(values, return_inverse=True)
    return np.array([lengths[v] for v in distinct.tolist()], np.int64)[rank]


class _FromArray(dict[Any, int]):
    """An array that is too short is no way to omit a value."""


class _Limit(Parameter):
    """An int, a mapping from values, or an array indexed by the values from 0."""

    may_be_blank = False

    def unlabelled(self, given: Any, x: Domains, arguments: Arguments) -> Any:
        table, is_mapping = labels.read_any(given, self.name, 1), isinstance(given, Mapping)
        if table is None or len(table.axes) != 1 or (is_mapping and not x.names):
            return given
        if (values := value_labels.of_rows(table, self.name, x, is_mapping)) is None:
            return table.cells
        rows = zip(values, table.cells.tolist(), strict=True)
        return {v: self._length(cell, f"[{quoted(v)}]") for v, cell in rows}

    def checked(self, given: Any) -> Lengths:
        given, place = frames.as_array(given), self.name
        if isinstance(given, Mapping):
            pairs: Iterable[tuple[Any, Any]] = given.items()
        elif isinstance(given, list | tuple) or np.ndim(given) == 1:
            pairs = enumerate(given)
        elif isinstance(given, Iterable) and not hasattr(given, "__index__"):
            raise InputTypeError(
                f"{place} must be an int or a mapping from values, not {type(given).__name__}"
            )
        else:
            return self._length(given, "")
        limits.require(len(given), limits.GENERATED_VALUES, f"{place} has {{}} entries")
        return (dict if isinstance(given, Mapping) else _FromArray)(
            (int64(v, f"a key of {place}"), self._length(length, f"[{reprlib.repr(v)}]"))
            for v, length in pairs
        )

    def fitted(self, value: Lengths, x: Domains) -> Lengths:
        """A filter of the user's own may look up any value of x."""
        if not isinstance(value, dict):
            return value
        if (omitted := x.omitted_by(value)) and isinstance(value, _FromArray):
            raise InputError(f"{self.name} has no length for the value {omitted[0]!r}, which x has")
        return {**value, **dict.fromkeys(omitted, self.lifted)}

    def from_json(self, field: Any) -> Any:
        def length(given: Any, at: str) -> int | None:
            return None if given is None and self.may_be_blank else read_number(given, at)

        is_one = not isinstance(field, list | dict)
        return length(field, self.name) if is_one else read_by_value(field, self.name, length)

    def _length(self, given: Any, index: str) -> int:
        is_endless = isinstance(given, numbers.Real) and given == math.inf
        if self.may_be_blank and (is_endless or labels.is_blank(given)):
            return Longest.lifted
        return max(-(2**63), min(integer(given, self.name + index), Longest.lifted))


class Shortest(_Limit):
    lifted = 1


class Longest(_Limit):
    """None and infinity are no limit."""

    may_be_blank = True
    lifted: ClassVar[int] = 2**63 - 1  # no sequence is long enough to tell greater lengths apart
