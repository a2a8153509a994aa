"""The least and the greatest lengths of runs, for all values or for each."""

import math
import numbers
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ... import limits
from ...errors import InputError, InputTypeError, warn
from ..domains.domains import Domains
from ..file_fields import read_by_value, read_number
from ..integers import Ints, int64, integer
from ..names import quoted
from ..tables import frames, labels
from . import value_labels
from .amounts import BANNED
from .parameter import Arguments, Parameter

Lengths = int | dict[int, int]
LengthsLike = float | Mapping[Any, float | None] | Iterable[float | None] | None


def lengths_for(lengths: Lengths, values: Ints) -> Ints:
    """For each of the values, or once for all."""
    if isinstance(lengths, int):
        return np.array([lengths])
    distinct, rank = np.unique(values, return_inverse=True)
    return np.array([lengths[v] for v in distinct.tolist()], np.int64)[rank]


class RunRule(NamedTuple):
    """Of one value. `costs` are by length, and `greatest` is the last length allowed, or 0."""

    shortest: int
    longest: int
    costs: Sequence[int]
    greatest: int

    @classmethod
    def of(
        cls, v: int, shortest: Lengths, longest: Lengths, cost: Mapping[int, Sequence[int]] | None
    ) -> "RunRule":
        """With no `cost`, each run costs 1."""
        low = max(1, shortest if isinstance(shortest, int) else shortest.get(v, 1))
        high = longest if isinstance(longest, int) else longest.get(v, Longest.lifted)
        costs = (1,) if cost is None else cost.get(v, (0,))
        lengths = [high, *range(min(high, len(costs)), 0, -1)] if high > 0 else []
        greatest = next((k for k in lengths if costs[min(k, len(costs)) - 1] != BANNED), 0)
        return cls(low, high, costs, greatest * (greatest >= low))

    def cost(self, length: int, is_open: bool) -> int:
        """Whatever the limits. It may be BANNED."""
        own = min(length, len(self.costs)) - 1
        return min(self.costs[own:]) if is_open else self.costs[own]

    def listed(self, top: int) -> Ints:
        """What the lengths up to `top` cost within the limits: a row closed, and a row open."""
        costs, lengths = np.array(self.costs), np.arange(1, top + 1)
        both = np.array([costs, np.minimum.accumulate(costs[::-1])[::-1]])
        both = both[:, np.minimum(lengths, len(costs)) - 1]
        both[0, lengths < self.shortest] = both[:, lengths > self.greatest] = BANNED
        return both

    def resumed(self, length: int) -> tuple[int, int]:
        """For a run from before x: the length at which it is taken, and what it has cost so far."""
        length = max(1, min(length, self.greatest))
        costs = self.cost(length, False), self.cost(length, True), 0
        return length, next(cost for cost in costs if cost != BANNED)


class _FromArray(dict[Any, int]):
    """An array that is too short is no way to omit a value."""


class _Limit(Parameter):
    """An int, a mapping from values, or an array indexed by the values from 0."""

    may_be_blank = False

    def unlabelled(self, given: Any, x: Domains, arguments: Arguments) -> Any:
        table, is_mapping = labels.read_any(given, self.name, 1), isinstance(given, Mapping)
        if table is None or len(table.axes) != 1 or (is_mapping and not x.names):
            return self._by_value(given, x)
        if (values := value_labels.of_rows(table, self.name, x, is_mapping)) is None:
            return self._by_value(table.cells, x)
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

    def _by_value(self, given: Any, x: Domains) -> Any:
        is_list = isinstance(given, list | tuple) or getattr(given, "ndim", 0) == 1
        if is_list and len(x.values) and len(given) > x.width:
            warn(
                f"{self.name} has {len(given):,} lengths for {x.width:,} values. It is read by "
                "value and not by position, so the others are ignored; a mapping from the values "
                "says which length is whose"
            )
        return given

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
