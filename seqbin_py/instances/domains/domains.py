"""The domains of a sequence."""

import itertools
import operator
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from ... import limits
from ...errors import InputError, InputIndexError, InputTypeError, public, warn
from ..integers import Ints, Mask, int64
from ..names import Names, listing, quoted
from ..tables import frames
from . import sequences
from .domain import Domain, DomainLike, NamedDomain


@public
class Domains(Sequence[Domain]):
    """The domains of a sequence. Make them with `of`, `from_table` or `from_mask`.

    x[i] is a sorted sequence, which compares equal to a list or a set of the same values.

    Attributes:
        values: All the domains in one array: x[i] has `values[offsets[i]:offsets[i + 1]]`.
        offsets: Where each domain starts, and where the last ends.
        names: A table's names, or None. With them, `values` are the numbers of its columns, and
            x[i] has their names.

    >>> x = sb.Domains.of([3, range(4), {7, 5}])
    >>> len(x), list(x[2]), x[1] == {0, 1, 2, 3}
    (3, [5, 7], True)
    """

    __slots__ = ("_widest", "_width", "names", "offsets", "values")

    def __init__(
        self, values: Ints, offsets: Ints, names: Names | None = None, width: int = 0
    ) -> None:
        """Take over arrays that are in order already. A mask has at least `width` columns."""
        self.values, self.offsets, self.names = values, offsets, names
        self._width = width if names is None else len(names)  # the least that a mask has
        self._widest: int | None = None
        values.flags.writeable = offsets.flags.writeable = False

    @classmethod
    def of(cls, x: Iterable[DomainLike], place: str = "x", names: Names | None = None) -> "Domains":
        """`Domains` with a copy of these values.

        Args:
            x: For each position, an int or an iterable of ints; or an array with a row for each.
            place: What an error calls x.
            names: The `names` of other domains, if x is given in those.

        >>> sb.Domains.of([3, range(4), {7, 5}])
        [{3}, {0..3}, {5, 7}]
        """
        if isinstance(x, Domains) and (names is None or x.names == names):
            return x
        return cls(*sequences.read(x, place, names))

    @classmethod
    def from_table(cls, table: Any, free: Any = None) -> "Domains":
        """`Domains` whose values are the names of a table's columns, in the order of those.

        Args:
            table: A DataFrame or a mapping of columns, with a row for each position. A cell is True
                or 1 where the position may take that name.
            free: The mark, or a list of the marks, that mean so instead. "" is a blank cell.

        >>> sb.Domains.from_table({"Aula": ["x", "x"], "Lab": ["", "x"]}, free="x")
        [{'Aula'}, {'Aula', 'Lab'}]
        """
        mask, names = frames.read(table, free)
        return cls.from_mask(mask).under(names)

    @classmethod
    def from_mask(cls, mask: ArrayLike) -> "Domains":
        """`Domains` over the values 0, 1, 2 and so on.

        Args:
            mask: A Boolean array, in which `mask[i, v]` says that x[i] may take v.

        >>> sb.Domains.from_mask([[True, False, True], [False, True, False]])
        [{0, 2}, {1}]
        """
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
        """The array that `from_mask` takes. With names, the columns are those of the table.

        >>> sb.Domains.of([[0, 2], 1]).to_mask().tolist()
        [[True, False, True], [False, True, False]]
        """
        if len(self.values) and (least := self.values.min()) < 0:
            raise InputError(f"a mask has no column for the value {least}")
        limits.require(len(self) * (width := self.width), limits.CELLS, "a mask of {} cells")
        mask = np.zeros((len(self), width), np.bool_)
        mask[self.positions(), self.values] = True
        return mask

    def to_table(self) -> Any:
        """The table that `from_table` takes: a DataFrame, or without pandas a dict of columns.

        >>> list(sb.Domains.from_table({"Aula": [1, 1], "Lab": [0, 1]}).to_table()["Lab"])
        [False, True]
        """
        return frames.written_table(self.to_mask(), self.names, self.rows)

    def under(self, names: Names | None) -> "Domains":
        """The same values, with these `names` or with none."""
        return Domains(self.values, self.offsets, names, self._width)

    def after(self, entries: Sequence[int] | None) -> "Domains":
        """Without names, and with the last of these `entries`, if any, as a first position."""
        first = np.array(entries[-1:] if entries else [], np.int64)
        offsets = np.concatenate([0 * first, self.offsets + len(first)])
        return Domains(np.concatenate([first, self.values]), offsets)

    def like(self, given: "Domains") -> "Domains":
        """What is left of `given`, with its names, and as wide a mask."""
        return Domains(self.values, self.offsets, given.names, given.width)

    @property
    def width(self) -> int:
        """The number of columns in its mask."""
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
        """Whether some position has no value."""
        return bool((self.offsets[1:] == self.offsets[:-1]).any())

    def neighbours(self, idle: int | None = None, ring: bool = False) -> list[tuple[int, int]]:
        """The distinct pairs of a value and one that may come next, in order.

        Entries of the value `idle` are skipped. On a `ring`, the first position follows the last.
        """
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
        """The position of the row labelled `given`. A number that is a position stays one."""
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
