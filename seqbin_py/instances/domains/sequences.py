"""Reads what callers pass as x into flat arrays: the values, and where each domain starts."""

import itertools
import operator
import reprlib
from collections.abc import Collection, Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ... import limits
from ...errors import InputError, InputTypeError, TextError, warn
from ..integers import Ints, Mask, int64_array
from ..names import Names
from ..tables import frames
from .domain import (
    LOOKS_LIKE_A_MASK,
    NamedDomain,
    expanded,
    is_a_pair,
    listed,
    size_of,
    warn_of_a_pair,
)

_PLAIN = frozenset({list, tuple, set, frozenset, range})
_CHUNK = 2**14  # values read from an iterator at a time, so that an endless one holds little


def read(x: Any, place: str, names: Names | None) -> tuple[Ints, Ints, Names | None]:
    """Each domain comes sorted, without repeats. Domains that have names pass them on."""
    x = frames.as_array(x)
    if isinstance(x, str | bytes | Set | Mapping) or not isinstance(x, Iterable):
        hint = "; Domains.from_table takes a mapping of columns" * isinstance(x, Mapping)
        raise InputTypeError(f"{place} must be a sequence of domains, not {reprlib.repr(x)}{hint}")
    if names is None:
        if isinstance(x, Collection):
            first = None if isinstance(x, range | np.ndarray) else next(filter(_is_named, x), None)
        else:
            head = list(itertools.islice(x := iter(x), 1))
            first, x = next(filter(_is_named, head), None), itertools.chain(head, x)
        names = None if first is None else first.names
    if names is not None:
        x = (_numbers(domain, names, f"{place}[{i}]") for i, domain in enumerate(x))
    try:
        is_array = isinstance(x, range) or (isinstance(x, np.ndarray) and x.dtype != object)
        return *_normalised(*(_from_array if is_array else _from_domains)(x, place)), names
    except TextError as error:
        raise InputTypeError(f"{error}; for values with names, use Domains.from_table") from None


def warn_of_a_table(x: Any, values: Ints) -> None:
    """Rows of 0 and 1 are lists of values, but nobody lists one twice or in changing order."""
    x = np.asarray(x) if frames.is_frame(x) else x
    if not (isinstance(x, list | tuple | np.ndarray) and len(values)):
        return
    if values.min() < 0 or values.max() > 1:
        return
    if not all(isinstance(row, list | tuple) or getattr(row, "ndim", 0) == 1 for row in x):
        return
    lengths = set(map(len, x))
    if max(lengths) > 2 or (lengths == {2} and {*map(tuple, x)} not in ({(0, 1)}, {(1, 0)})):
        warn(
            "each row of x is read as a list of the values 0 and 1; if it says which columns are "
            "free, use Domains.from_table, or Domains.from_mask on a Boolean array"
        )


def warn_of_pairs(x: Any) -> None:
    """A tuple of more values shows that the caller lists values in tuples."""
    if not isinstance(x, list | tuple) or tuple not in set(map(type, x)):
        return
    if all(len(row) == 2 for row in x if type(row) is tuple):
        for i in itertools.islice((i for i, row in enumerate(x) if is_a_pair(row)), 1):
            warn_of_a_pair(x[i], f"x[{i}]")


def offsets_of(sizes: ArrayLike) -> Ints:
    return np.concatenate([np.zeros(1, np.int64), np.cumsum(sizes, dtype=np.int64)])


def _is_named(domain: Any) -> bool:
    return type(domain) is NamedDomain


def _numbers(domain: Any, names: Names, place: str) -> list[int]:
    if (
        names.find(domain) is not None
        or isinstance(domain, str)
        or not isinstance(domain, Iterable)
    ):
        domain = [domain]
    given = limits.taken(domain, f"{place} yields {{}} values or more")
    return [names.number(name, place) for name in given]


def _from_array(x: Any, place: str) -> tuple[Ints, Ints]:
    """One fixed value per entry, or for a 2-D array one domain per row."""
    array: NDArray[Any] = expanded(x, place) if isinstance(x, range) else x
    if array.ndim not in (1, 2):
        raise InputError(f"{place} must have 1 or 2 dimensions, not {array.ndim}")
    if array.ndim == 2 and array.dtype == np.bool_:
        raise InputTypeError(f"{place} {LOOKS_LIKE_A_MASK}")
    limits.require(max(array.size, len(array)), limits.VALUES, f"{place} has {{}} values")
    width = array.shape[1] if array.ndim == 2 else 1
    return int64_array(array, place).ravel(), np.arange(len(array) + 1, dtype=np.int64) * width


def _from_domains(x: Any, place: str) -> tuple[Ints, Ints]:
    """Nothing large is copied until all of x is known to be within the limits."""
    most = limits.VALUES if isinstance(x, Collection) else limits.GENERATED_VALUES
    # An iterator is read before the next domain is asked for, which may spoil it.
    rows = (
        (row,) if type(row) is int else row if type(row) in _PLAIN else listed(row, f"{place}[{i}]")
        for i, row in enumerate(x)
    )
    pieces: list[tuple[int, Any]] = []  # the position at which each starts, and its values
    sizes: list[ArrayLike] = [np.empty(0, np.int64)]
    length = total = 0
    while chunk := list(
        itertools.islice(rows, min(length, _CHUNK * length // (total + length + 1)) + 1)
    ):
        short = _short(chunk)
        pieces += [(length, short[0])] if short else enumerate(chunk, length)
        total += len(short[0]) if short else sum(map(size_of, chunk))
        length += len(chunk)
        limits.require(total, limits.VALUES, f"{place} has {{}} values up to [{length - 1}]")
        limits.require(length, most, f"{place} has {{}} domains or more")
        sizes.append(short[1] if short else [len(row) for row in chunk])
    arrays = [
        (expanded if isinstance(row, range) else int64_array)(row, f"{place}[{i}]")
        for i, row in pieces
    ]
    return np.concatenate([np.empty(0, np.int64), *arrays]), offsets_of(np.concatenate(sizes))


def _short(chunk: list[Any]) -> tuple[Ints, Ints] | None:
    """The values and the sizes of short domains of ints, read all at once; None for any others."""
    try:
        sizes = np.fromiter(map(len, chunk), np.int64, len(chunk))
        if sizes.max() > 16:
            return None
        values = map(operator.index, itertools.chain.from_iterable(chunk))
        return np.fromiter(values, np.int64, sizes.sum()), sizes
    except (TypeError, OverflowError):
        return None  # to be read one by one, so that an error names its place


def _normalised(values: Ints, offsets: Ints) -> tuple[Ints, Ints]:
    def follows(later: Mask) -> Mask:
        """Whether each value is `later` than the one before, or first in its domain."""
        result = np.concatenate([[True], later, [True]])
        result[offsets] = True
        return result[: len(values)]

    if follows(values[1:] > values[:-1]).all():
        return values, offsets
    position = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    values = values[np.lexsort((values, position))]
    keep = follows(values[1:] != values[:-1])
    return values[keep], offsets_of(keep)[offsets]
