"""The domain of one variable, and the domains of a sequence."""

import itertools
import operator
import reprlib
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import limits
from .errors import InputError, InputIndexError, InputTypeError
from .integers import Ints, Mask, int64, int64_array

DomainLike = int | np.integer[Any] | Iterable[int]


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
        listed = _listed(values, place)
        if isinstance(listed, range):
            return cls(listed if listed.step > 0 else listed[::-1])
        return cls(np.unique(int64_array(listed, place)))

    def within(self, least: int, greatest: int) -> "Domain":
        """The values from `least` to `greatest`, at a cost that ignores the others."""
        values = self._values
        if isinstance(values, range):
            first = max(0, -((values.start - least) // values.step))
            return Domain(values[first : max(0, (greatest - values.start) // values.step + 1)])
        return Domain(values[values.searchsorted(least) : values.searchsorted(greatest, "right")])

    def between(self, least: int, greatest: int) -> Ints:
        """The same, listed."""
        values = self.within(least, greatest)._values
        return _expand(values, "") if isinstance(values, range) else values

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
        return _size(self._values)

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
        array = _expand(values, "domain") if isinstance(values, range) else values.view()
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
        return self.size == _size(other) and all(map(operator.eq, self, other))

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
            ends = np.flatnonzero(np.diff(values, append=values[-1:]) != 1)[
                : most_runs + 1
            ].tolist()
            starts = [0, *(end + 1 for end in ends)]
            runs = [(self[start], self[end]) for start, end in zip(starts, ends, strict=False)]
        parts = [
            f"{lo}" if lo == hi else f"{lo}{', ' if hi == lo + 1 else '..'}{hi}" for lo, hi in runs
        ]
        if len(parts) > most_runs:
            parts[most_runs:] = [f"... ({self.size:,} values)"]
        return "{" + ", ".join(parts) + "}"


#: The domain of n where the caller gives None.
ANY = Domain(range(-(2**63), 2**63))


class Domains(Sequence[Domain]):
    """The domains of a sequence, in flat arrays: x[i] has `values[offsets[i]:offsets[i + 1]]`."""

    __slots__ = ("offsets", "values")

    def __init__(self, values: Ints, offsets: Ints) -> None:
        """Take over arrays that are in order already. `Domains.of` takes anything else."""
        self.values = values
        self.offsets = offsets
        values.flags.writeable = offsets.flags.writeable = False

    @classmethod
    def of(cls, x: Iterable[DomainLike], place: str = "x") -> "Domains":
        """Copy a sequence of domains, each an int or an iterable of ints."""
        if isinstance(x, Domains):
            return x
        if isinstance(x, str | bytes | Set | Mapping) or not isinstance(x, Iterable):
            raise InputTypeError(f"{place} must be a sequence of domains, not {reprlib.repr(x)}")
        if isinstance(x, range) or (isinstance(x, np.ndarray) and x.dtype != object):
            return cls._normalised(*_from_rows(x, place))
        rows, total = [], 0
        for i, domain in enumerate(x):
            rows.append(_listed(domain, f"{place}[{i}]"))
            total += _size(rows[-1])
            limits.require(max(total, i), limits.VALUES, f"{place} has {{}} values up to [{i}]")
        pieces = [
            (_expand if isinstance(row, range) else int64_array)(row, f"{place}[{i}]")
            for i, row in enumerate(rows)
        ]
        values = np.concatenate(pieces) if pieces else np.empty(0, np.int64)
        return cls._normalised(values, _offsets([len(piece) for piece in pieces]))

    @classmethod
    def from_mask(cls, mask: ArrayLike) -> "Domains":
        """`mask[i, v]` says that x[i] may take v."""
        try:
            grid = np.asarray(mask)
        except ValueError:
            raise InputError("the rows of the mask differ in length") from None
        if grid.ndim != 2:
            raise InputError(f"the mask must have 2 dimensions, not {grid.ndim}")
        if grid.dtype != np.bool_:
            raise InputTypeError(f"the mask must be Boolean, not {grid.dtype}")
        limits.require(grid.size, 20 * limits.VALUES, "the mask has {} cells")
        size = max(int(np.count_nonzero(grid)), len(grid))
        limits.require(size, limits.VALUES, "x has {} values")
        values = np.flatnonzero(grid).astype(np.int64, copy=False)
        values %= max(1, grid.shape[1])
        return cls(values, _offsets(np.count_nonzero(grid, axis=1)))

    @classmethod
    def _normalised(cls, values: Ints, offsets: Ints) -> "Domains":
        def follows(later: Mask) -> Mask:
            """Whether each value is `later` than the one before, or first in its domain."""
            result = np.concatenate([[True], later, [True]])
            result[offsets] = True
            return result[: len(values)]

        if follows(values[1:] > values[:-1]).all():
            return cls(values, offsets)
        position = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
        values = values[np.lexsort((values, position))]
        keep = follows(values[1:] != values[:-1])
        return cls(values[keep], _offsets(keep)[offsets])

    def has_empty(self) -> bool:
        return bool((self.offsets[1:] == self.offsets[:-1]).any())

    def neighbours(self, idle: int | None = None, ring: bool = False) -> list[tuple[int, int]]:
        """The distinct pairs of a value and one that may come next, in order."""
        distinct, rank = np.unique(self.values, return_inverse=True)
        limits.require(len(distinct), limits.LISTED_VALUES, "x has {} distinct values to pair")
        occurs = np.zeros((len(distinct), len(distinct)), np.bool_)
        domains, left = np.split(rank, self.offsets[1:-1]), rank[:0]
        for domain in domains + domains[:1] * ring:
            right = domain if idle is None else domain[distinct[domain] != idle]
            occurs[np.ix_(left, right)] = True
            left = right if len(right) == len(domain) else np.union1d(left, right)
        return [(v, w) for v, w in distinct[np.argwhere(occurs)].tolist()]

    def position(self, i: int) -> int:
        """`i` counted from the start, where a negative one counts from the end."""
        index = int64(i, "position")
        if not -len(self) <= index < len(self):
            raise InputIndexError(f"there is no x[{index}]: x has {len(self)} variables")
        return index % len(self)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @overload
    def __getitem__(self, index: int) -> Domain: ...
    @overload
    def __getitem__(self, index: slice) -> list[Domain]: ...
    def __getitem__(self, index: int | slice) -> Domain | list[Domain]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        i = self.position(index)
        return Domain(self.values[self.offsets[i] : self.offsets[i + 1]])

    def __iter__(self) -> Iterator[Domain]:
        return (Domain(self.values[lo:hi]) for lo, hi in itertools.pairwise(self.offsets))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Domains):
            return np.array_equal(self.offsets, other.offsets) and np.array_equal(
                self.values, other.values
            )
        if not isinstance(other, Sequence):
            return NotImplemented
        return len(self) == len(other) and all(map(operator.eq, self, other))

    def __reduce__(self) -> tuple[Any, ...]:
        return Domains, (self.values, self.offsets)

    def __repr__(self) -> str:
        rest = [f"... ({len(self):,} variables)"] if len(self) > 12 else []
        return "[" + ", ".join([*map(repr, self[:12]), *rest]) + "]"


def _size(values: Collection[Any]) -> int:
    if isinstance(values, range):
        return (values[-1] - values[0]) // values.step + 1 if values else 0
    return len(values)


def _offsets(sizes: ArrayLike) -> Ints:
    return np.concatenate([np.zeros(1, np.int64), np.cumsum(sizes, dtype=np.int64)])


def _expand(values: range, place: str) -> Ints:
    size = _size(values)
    limits.require(size, limits.VALUES, f"{place} has {{}} values")
    if not size:
        return np.empty(0, np.int64)
    first, last = int64(values[0], place), int64(values[-1], place)
    if max(abs(first), abs(last), abs(values.step)) < 2**50:
        return np.arange(first, values.stop, values.step, dtype=np.int64)
    # numpy.arange finds its length in floating point; wrapping arithmetic is exact.
    steps = np.arange(size, dtype=np.uint64) * np.uint64(values.step % 2**64)
    return (steps + np.uint64(first % 2**64)).view(np.int64)


def _listed(domain: Any, place: str) -> Any:
    """One domain as a collection whose size is known, copying as little as it can."""
    if isinstance(domain, Domain):
        return domain._values
    if isinstance(domain, range):
        return domain
    if isinstance(domain, np.ndarray):
        if domain.ndim > 1:
            raise InputError(f"{place}: a domain has 1 dimension, not {domain.ndim}")
        if domain.dtype == np.bool_ and domain.size > 2:
            raise InputTypeError(f"{place} looks like a mask: use Domains.from_mask")
        domain = np.atleast_1d(domain)
    elif isinstance(domain, str | bytes | Mapping) or not isinstance(domain, Iterable):
        return [int64(domain, place)]
    elif not isinstance(domain, Collection):
        domain = list(itertools.islice(domain, limits.GENERATED_VALUES + 1))
        limits.require(len(domain), limits.GENERATED_VALUES, f"{place} yields {{}} values or more")
    limits.require(len(domain), limits.VALUES, f"{place} has {{}} values")
    return domain


def _from_rows(x: range | NDArray[Any], place: str) -> tuple[Ints, Ints]:
    """One fixed value per entry, or for a 2-D array one domain per row."""
    if isinstance(x, range):
        x = _expand(x, place)
    if x.ndim not in (1, 2):
        raise InputError(f"{place} must have 1 or 2 dimensions, not {x.ndim}")
    if x.ndim == 2 and x.dtype == np.bool_:
        raise InputTypeError(f"{place} looks like a mask: use Domains.from_mask")
    limits.require(max(x.size, len(x)), limits.VALUES, f"{place} has {{}} values")
    width = x.shape[1] if x.ndim == 2 else 1
    return int64_array(x, place).ravel(), np.arange(len(x) + 1, dtype=np.int64) * width
