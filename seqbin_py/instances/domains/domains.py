"""The domains of a sequence."""

import itertools
import operator
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from ... import limits
from ...errors import InputError, InputIndexError, InputTypeError, warn
from ..integers import Ints, Mask, int64
from ..names import Names, listing, quoted
from ..tables import frames
from . import sequences
from .domain import Domain, DomainLike, NamedDomain


class Domains(Sequence[Domain]):
    """The domains of a sequence, in flat arrays: x[i] has `values[offsets[i]:offsets[i + 1]]`.

    With `names`, those are the numbers of a table's columns, and x[i] has their names.
    """

    __slots__ = ("_widest", "_width", "names", "offsets", "values")

    def __init__(
        self, values: Ints, offsets: Ints, names: Names | None = None, width: int = 0
    ) -> None:
        """Take over arrays that are in order already. `Domains.of` takes anything else."""
        self.values, self.offsets, self.names = values, offsets, names
        self._width = width if names is None else len(names)  # the least that a mask has
        self._widest: int | None = None
        values.flags.writeable = offsets.flags.writeable = False

    @classmethod
    def of(cls, x: Iterable[DomainLike], place: str = "x", names: Names | None = None) -> "Domains":
        """Copy a sequence of domains, each an int or an iterable of ints, or of these `names`."""
        if isinstance(x, Domains) and (names is None or x.names == names):
            return x
        return cls(*sequences.read(x, place, names))

    @classmethod
    def from_table(cls, table: Any, free: Any = None) -> "Domains":
        """From a DataFrame or a mapping of columns: a row per position, and a column per name.

        A cell is True or 1 where the position may take that name. Order is that of the columns.
        `free` is the mark, or the marks, that mean so instead; "" is a blank cell.
        """
        mask, names = frames.read(table, free)
        return cls.from_mask(mask).under(names)

    @classmethod
    def from_mask(cls, mask: ArrayLike) -> "Domains":
        """`mask[i, v]` says that x[i] may take v."""
        try:
            grid = np.asarray(frames.as_array(mask))
        except ValueError:
            raise InputError("the rows of the mask differ in length") from None
        if grid.ndim != 2:
            raise InputError(f"the mask must have 2 dimensions, not {grid.ndim}")
        if grid.dtype != np.bool_:
            raise InputTypeError(
                f"the mask must be Boolean, not {grid.dtype}; convert it with astype(bool)"
            )
        limits.require(grid.size, limits.CELLS, "the mask has {} cells")
        size = max(int(np.count_nonzero(grid)), len(grid))
        limits.require(size, limits.VALUES, "x has {} values")
        values = np.flatnonzero(grid).astype(np.int64, copy=False)
        values %= max(1, grid.shape[1])
        return cls(
            values, sequences.offsets_of(np.count_nonzero(grid, axis=1)), None, grid.shape[1]
        )

    def to_mask(self) -> Mask:
        """As `from_mask` takes it. With names, the columns are those of the table."""
        if len(self.values) and (least := self.values.min()) < 0:
            raise InputError(f"a mask has no column for the value {least}")
        limits.require(len(self) * (width := self._columns()), limits.CELLS, "a mask of {} cells")
        mask = np.zeros((len(self), width), np.bool_)
        mask[self.positions(), self.values] = True
        return mask

    def to_table(self) -> Any:
        """As `from_table` takes it: a DataFrame, or without pandas a dict of columns."""
        return frames.written_table(self.to_mask(), self.names, self.rows)

    def under(self, names: Names | None) -> "Domains":
        """The same values, with these names or with none."""
        return Domains(self.values, self.offsets, names, self._width)

    def like(self, given: "Domains") -> "Domains":
        """What is left of `given`, with its names, and as wide a mask."""
        return Domains(self.values, self.offsets, given.names, given._columns())

    def _columns(self) -> int:
        return max(self._width, int(self.values.max(initial=-1)) + 1)

    def positions(self) -> Ints:
        """The position of each of `values`."""
        return np.repeat(np.arange(len(self), dtype=np.int64), np.diff(self.offsets))

    @property
    def widest(self) -> int:
        """The size of the largest domain."""
        if self._widest is None:
            self._widest = int((self.offsets[1:] - self.offsets[:-1]).max(initial=0))
        return self._widest

    @property
    def rows(self) -> list[Any] | None:
        """The table's labels for the positions, unless it had none or x is of another length."""
        rows = self.names.rows if self.names else None
        return rows if rows and len(rows) == len(self) else None

    def omitted_by(self, keys: Container[Any]) -> list[Any]:
        """Its values, or their names, that are not among `keys`."""
        distinct = np.unique(self.values).tolist()
        return [v for v in (self.names.of(distinct) if self.names else distinct) if v not in keys]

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

    def row(self, given: Any) -> int:
        """The position that a row's label stands for. A number that is a position stays one."""
        rows, label = self.rows or [], Names([given] if isinstance(given, Hashable) else [])
        found = [i for i, row in enumerate(rows) if label.labelled(row) is not None]
        is_number = isinstance(given, int | np.integer)
        if not rows or (is_number and (-len(self) <= given < len(self) or not found)):
            if found and found != [given]:
                warn(f"{given} is taken for a position; for the row of that label, write '{given}'")
            return self.position(given)
        if len(found) != 1:
            fault = f"{len(found)} rows are" if found else "no row is"
            raise InputError(f"{fault} labelled {quoted(given)}; the rows are {listing(rows)}")
        return found[0]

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
        return self._domain(self.offsets[i], self.offsets[i + 1])

    def _domain(self, start: int, end: int) -> Domain:
        values = self.values[start:end]
        return Domain(values) if self.names is None else NamedDomain(values, self.names)

    def __iter__(self) -> Iterator[Domain]:
        return itertools.starmap(self._domain, itertools.pairwise(self.offsets))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Domains) and self.names == other.names:
            return np.array_equal(self.offsets, other.offsets) and np.array_equal(
                self.values, other.values
            )
        if not isinstance(other, Sequence):
            return NotImplemented
        return len(self) == len(other) and all(map(operator.eq, self, other))

    def __reduce__(self) -> tuple[Any, ...]:
        return Domains, (self.values, self.offsets, self.names, self._width)

    def __repr__(self) -> str:
        rest = [f"... ({len(self):,} variables)"] if len(self) > 12 else []
        return "[" + ", ".join([*map(repr, self[:12]), *rest]) + "]"
