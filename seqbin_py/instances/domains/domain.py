"""The domain of one variable."""

import copy
import numbers
import operator
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...errors import InputError, InputTypeError, warn
from ..integers import Ints, Mask, int64, int64_array
from ..names import Names, quoted
from ..tables import frames

DomainLike = int | np.integer[Any] | Iterable[int]
LOOKS_LIKE_A_MASK = "looks like a mask: use Domains.from_mask, or Domains.from_table for names"


class Domain(Sequence[int]):
    """Distinct integers in ascending order. Iteration gives ints; `numpy.asarray` is free."""

    __slots__ = ("_values",)

    def __init__(self, values: Ints | range) -> None:
        """Wrap values that are sorted and distinct already. `Domain.of` takes any others."""
        self._values = values

    @classmethod
    def of(cls, values: DomainLike, place: str = "domain") -> "Domain":
        """A range stays a range, however long it is."""
        if isinstance(values, Domain):
            return values
        given = listed(values, place)
        if isinstance(given, range):
            return cls(given if given.step > 0 else given[::-1])
        return cls(np.unique(int64_array(given, place)))

    def within(self, least: int, greatest: int) -> "Domain":
        """The values from `least` to `greatest`, at a cost that ignores the others."""
        values = self._values
        if isinstance(values, range):
            first = max(0, -((values.start - least) // values.step))
            return Domain(values[first : max(0, (greatest - values.start) // values.step + 1)])
        return Domain(values[values.searchsorted(least) : values.searchsorted(greatest, "right")])

    def without(self, other: "Domain") -> "Domain":
        left = copy.copy(self)
        left._values = np.setdiff1d(Domain(self._values), Domain(other._values), assume_unique=True)
        return left

    def between(self, least: int, greatest: int) -> Ints:
        """The same, listed."""
        values = self.within(least, greatest)._values
        return expanded(values, "") if isinstance(values, range) else values

    def has_each(self, values: Ints) -> Mask:
        """Whether it has each of `values`. They and its own must lie within 2^62 of 0."""
        own = self._values
        if not isinstance(own, range) or self.size <= 1:
            return np.isin(values, self)
        on_step: Mask = (values - own[0]) % own.step == 0
        return on_step & (own[0] <= values) & (values <= own[-1])

    @property
    def is_interval(self) -> bool:
        return bool(self) and self[-1] - self[0] + 1 == self.size

    @property
    def size(self) -> int:
        """Like `len`, which Python limits to 63 bits."""
        return size_of(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __bool__(self) -> bool:
        return self.size > 0

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> list[int]: ...
    def __getitem__(self, index: int | slice) -> int | list[int]:
        if isinstance(index, slice):
            return [int(value) for value in self._values[index]]
        return int(self._values[index])

    def __iter__(self) -> Iterator[int]:
        return iter(self._values if isinstance(self._values, range) else self._values.tolist())

    def __contains__(self, value: object) -> bool:
        if isinstance(value, np.integer):
            value = int(value)  # a range would compare any other type with each of its values
        return value in self._values

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        values = self._values
        array = expanded(values, "domain") if isinstance(values, range) else values.view()
        array.flags.writeable = False
        return array.astype(dtype or np.int64, copy=bool(copy))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Set):
            return self.size == len(other) and all(value in other for value in self)
        if not isinstance(other, Sequence):
            return NotImplemented
        if isinstance(other, Domain):
            if self.size != other.size:
                return False
            other = other._values if isinstance(other._values, range) else list(other)
        if isinstance(other, range) and isinstance(self._values, range):
            return other == self._values
        return self.size == size_of(other) and all(map(operator.eq, self, other))

    def __repr__(self) -> str:
        return self.text(most_runs=8)

    def text(self, most_runs: int) -> str:
        """Such as {0..3, 7}."""
        values = self._values
        if isinstance(values, range) and self == ANY:
            return "any"
        if isinstance(values, range) and values.step == 1:
            runs = [(values[0], values[-1])] if values else []
        elif isinstance(values, range):
            runs = [(value, value) for value in values[: most_runs + 1]]
        else:
            steps = np.diff(values, append=values[-1:])
            ends = np.flatnonzero(steps != 1)[: most_runs + 1].tolist()
            starts = [0, *(end + 1 for end in ends)]
            runs = [(self[start], self[end]) for start, end in zip(starts, ends, strict=False)]
        parts = [
            f"{lo}" if lo == hi else f"{lo}{', ' if hi == lo + 1 else '..'}{hi}" for lo, hi in runs
        ]
        if len(parts) > most_runs:
            parts[most_runs:] = [f"... ({self.size:,} values)"]
        return "{" + ", ".join(parts) + "}"


class NamedDomain(Domain):
    """Some of a table's names, in the order of its columns."""

    __slots__ = ("names",)

    def __init__(self, values: Ints, names: Names) -> None:
        super().__init__(values)
        self.names = names

    def __getitem__(self, index: Any) -> Any:
        values = self._values[index]
        return self.names.of(values) if isinstance(index, slice) else self.names.columns[values]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.names.of(self._values))

    def __contains__(self, value: object) -> bool:
        return (number := self.names.find(value)) is not None and number in self._values

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.fromiter(self, dtype or object, len(self))

    def text(self, most_runs: int) -> str:
        rest = [f"... ({self.size:,} values)"] * (self.size > most_runs)
        return "{" + ", ".join([*map(quoted, self[:most_runs]), *rest]) + "}"


#: The domain of n where the caller gives None.
ANY = Domain(range(-(2**63), 2**63))


def is_a_pair(given: Any) -> bool:
    """Whether it is two values that look like the ends of a range, with others between them."""
    if not (isinstance(given, tuple) and len(given) == 2):
        return False
    is_numeric = all(isinstance(end, numbers.Real) for end in given)
    return is_numeric and bool(given[0] < given[1] and given[1] != given[0] + 1)


def warn_of_a_pair(given: Any, place: str) -> None:
    if is_a_pair(given):
        low, high = given
        warn(
            f"{place}: ({low}, {high}) means {low} or {high}, and nothing between. For {low} to "
            f"{high}, write range({low}, {high + 1}); for just those two, write {{{low}, {high}}}"
        )


def size_of(values: Collection[Any]) -> int:
    if isinstance(values, range):
        return (values[-1] - values[0]) // values.step + 1 if values else 0
    return len(values)


def expanded(values: range, place: str) -> Ints:
    size = size_of(values)
    limits.require(size, limits.VALUES, f"{place} has {{}} values")
    if not size:
        return np.empty(0, np.int64)
    first, last = int64(values[0], place), int64(values[-1], place)
    if max(abs(first), abs(last), abs(values.step)) < 2**50:
        return np.arange(first, values.stop, values.step, dtype=np.int64)
    # numpy.arange finds its length in floating point; wrapping arithmetic is exact.
    steps = np.arange(size, dtype=np.uint64) * np.uint64(values.step % 2**64)
    return (steps + np.uint64(first % 2**64)).view(np.int64)


def listed(domain: Any, place: str) -> Any:
    """One domain as a collection whose size is known, copying as little as it can."""
    if isinstance(domain, Domain):
        return domain._values
    if isinstance(domain, range):
        return domain
    domain = frames.as_array(domain)
    if isinstance(domain, np.ndarray):
        if domain.ndim > 1:
            raise InputError(f"{place}: a domain has 1 dimension, not {domain.ndim}")
        if domain.dtype == np.bool_ and domain.size > 2:
            raise InputTypeError(f"{place} {LOOKS_LIKE_A_MASK}")
        domain = np.atleast_1d(domain)
    elif isinstance(domain, str | bytes | Mapping) or not isinstance(domain, Iterable):
        return [int64(domain, place)]
    elif not isinstance(domain, Collection):
        domain = limits.taken(domain, f"{place} yields {{}} values or more")
    limits.require(len(domain), limits.VALUES, f"{place} has {{}} values")
    return domain
