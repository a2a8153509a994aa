"""The least and the greatest lengths of runs, for all values or for each; and their ends."""

import math
import numbers
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ... import limits
from ...errors import InputError, InputTypeError
from ..domains.domains import Domains
from ..integers import Ints, int64, integer
from ..tables import frames
from ..tables.labels import is_blank

ENDS = ("closed", "open", "open start", "open end", "ring")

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
    return lengths | dict.fromkeys(x.omitted_by(lengths), _NO_LIMIT[place])


def require_every_length(place: str, lengths: dict[Any, int], x: Domains) -> None:
    """Of those that came as an array: one that is too short is no way to omit a value."""
    for value in x.omitted_by(lengths):
        raise InputError(f"{place} has no length for the value {value!r}, which x has")


def lengths_of(given: Any, place: str) -> Lengths:
    """From an int, a mapping from values, or an array indexed by the values from 0.

    In "longest", None and infinity are no limit.
    """
    given = frames.as_array(given)
    if isinstance(given, Mapping):
        pairs: Iterable[tuple[Any, Any]] = given.items()
    elif isinstance(given, list | tuple) or np.ndim(given) == 1:
        pairs = enumerate(given)
    elif isinstance(given, Iterable) and not hasattr(given, "__index__"):
        raise InputTypeError(
            f"{place} must be an int or a mapping from values, not {type(given).__name__}"
        )
    else:
        return length_of(given, place, "")
    limits.require(len(given), limits.GENERATED_VALUES, f"{place} has {{}} entries")
    return {
        int64(v, f"a key of {place}"): length_of(length, place, f"[{reprlib.repr(v)}]")
        for v, length in pairs
    }


def length_of(given: Any, place: str, index: str) -> int:
    is_endless = is_blank(given) or (isinstance(given, numbers.Real) and given == math.inf)
    if is_endless and place == "longest":
        return _NO_LIMIT[place]
    return max(-(2**63), min(integer(given, place + index), _NO_LIMIT["longest"]))


def ends_from(given: Any, place: str) -> str:
    if not (isinstance(given, str) and (name := " ".join(given.lower().split())) in ENDS):
        error = InputError if isinstance(given, str) else InputTypeError
        known = ", ".join(map(repr, ENDS))
        raise error(f"{place}: {reprlib.repr(given)} is unknown; use one of {known}")
    return name
