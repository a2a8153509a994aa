"""The least and the greatest lengths of runs: one for all values, or one for each."""

import math
import numbers
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .. import limits
from ..errors import InputError, InputTypeError
from . import tables
from .domains import Domains
from .integers import Ints, int64, integer

Lengths = int | dict[int, int]
LengthsLike = float | Mapping[Any, float | None] | Iterable[float | None] | None

# No sequence is long enough to tell lengths past 64 bits apart.
_NO_LIMIT = {"shortest": 1, "longest": 2**63 - 1}


def lengths_for(lengths: Lengths, values: Ints) -> Ints:
    """For each of the values, or once for all."""
    if isinstance(lengths, int):
        return np.array([lengths])
    distinct, rank = np.unique(values, return_inverse=True)
    return np.array([lengths[v] for v in distinct.tolist()], np.int64)[rank]


def completed(place: str, lengths: dict[Any, int], x: Domains) -> dict[Any, int]:
    """With no limit for each value of x that it omits."""
    return lengths | dict.fromkeys(_omitted(lengths, x), _NO_LIMIT[place])


def require_every_length(place: str, lengths: dict[Any, int], x: Domains) -> None:
    """Of those that came as an array: one that is too short is no way to omit a value."""
    for value in _omitted(lengths, x):
        raise InputError(f"{place} has no length for the value {value!r}, which x has")


def _omitted(lengths: dict[Any, int], x: Domains) -> list[Any]:
    distinct = np.unique(x.values).tolist()
    return [v for v in (distinct if x.names is None else x.names.of(distinct)) if v not in lengths]


def lengths_of(given: Any, place: str) -> Lengths:
    """From an int, a mapping from values, or an array indexed by the values from 0.

    In "longest", None and infinity are no limit.
    """
    given = tables.by_position(given, place)
    if isinstance(given, Mapping):
        pairs: Iterable[tuple[Any, Any]] = given.items()
    elif isinstance(given, list | tuple) or np.ndim(given) == 1:
        pairs = enumerate(given)
    elif isinstance(given, Iterable) and not hasattr(given, "__index__"):
        raise InputTypeError(
            f"{place} must be an int or a mapping from values, not {type(given).__name__}"
        )
    else:
        return _length(given, place, "")
    limits.require(len(given), limits.GENERATED_VALUES, f"{place} has {{}} entries")
    return {
        int64(v, f"a key of {place}"): _length(length, place, f"[{reprlib.repr(v)}]")
        for v, length in pairs
    }


def _length(given: Any, place: str, index: str) -> int:
    is_endless = given is None or (isinstance(given, numbers.Real) and given == math.inf)
    if is_endless and place == "longest":
        return _NO_LIMIT[place]
    return max(-(2**63), min(integer(given, place + index), _NO_LIMIT["longest"]))
