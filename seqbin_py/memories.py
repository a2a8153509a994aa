"""What a rule may remember of the pairs so far: a direction, or the length of the current run."""

import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from . import limits, tables
from .domains import Domains
from .errors import InputError, InputTypeError
from .integers import Ints, int64, integer

Lengths = int | dict[int, int]
LengthsLike = int | Mapping[Any, int] | Iterable[int]


class Machine(NamedTuple):
    """States, from 0, over the rises, ties and falls of a sequence. Ties are free.

    `after_tie`, `rise` and `fall` have an entry for each state; the last two are costs. The value
    at flat index j may be in the states below `beyond[j * each]`. It may be left, or be the last,
    in those from `leave[j * each]` on. So `each` is 0 if all values are alike.
    """

    after_rise: int
    after_fall: int
    after_tie: Ints
    rise: Ints
    fall: Ints
    leave: Ints
    beyond: Ints
    each: int


@dataclass(frozen=True)
class Turns:
    """Counts the peaks, the valleys, or both."""

    peaks: bool
    valleys: bool

    def machine(self, values: Ints, length: int) -> Machine:
        # State 0 has no direction yet, which is as good as one from which no turn counts.
        rising, falling = int(self.peaks), int(self.valleys) * (1 + self.peaks)
        states = np.arange(1 + self.peaks + self.valleys)
        rise, fall = (1 * ((states == state) & (state > 0)) for state in (falling, rising))
        return Machine(rising, falling, states, rise, fall, np.array([0]), states[-1:] + 1, 0)


@dataclass(frozen=True)
class Runs:
    """Counts the changes of value, and bounds the length of each run between them."""

    shortest: Lengths
    longest: Lengths

    def bounds(self, values: Ints) -> tuple[Ints, Ints]:
        """For each of the values, or once for all."""
        shortest, longest = np.broadcast_arrays(
            _of_each(self.shortest, values), _of_each(self.longest, values)
        )
        return shortest, longest

    def machine(self, values: Ints, length: int) -> Machine:
        """State q is a run of q + 1, and the last state any longer one too."""
        shortest, longest = self.bounds(values)
        shortest, endless = np.maximum(shortest, 1), longest >= length
        usable = shortest <= np.minimum(longest, length)
        needed = np.where(endless, shortest, np.minimum(longest, length) + 1)
        size = int(needed[usable].max(initial=1))
        beyond = np.where(usable, np.where(endless, size, longest), 0)
        after_tie, ones = np.minimum(np.arange(size) + 1, size - 1), np.ones(size, np.int64)
        leave = np.where(usable, shortest - 1, 0)
        return Machine(0, 0, after_tie, ones, ones, leave, beyond, int(len(beyond) > 1))


def _of_each(lengths: Lengths, values: Ints) -> Ints:
    if isinstance(lengths, int):
        return np.array([lengths])
    distinct, rank = np.unique(values, return_inverse=True)
    return np.array([lengths[v] for v in distinct.tolist()], np.int64)[rank]


def require_every_length(place: str, lengths: Mapping[Any, int], x: Domains) -> None:
    distinct = np.unique(x.values).tolist()
    for value in distinct if x.names is None else x.names.of(distinct):
        if value not in lengths:
            raise InputError(f"{place} has no length for the value {value!r}, which x has")


def lengths_of(given: Any, place: str) -> Lengths:
    """From an int, a mapping from values, or an array indexed by the values from 0."""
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
        return _length(given, place)
    limits.require(len(given), limits.GENERATED_VALUES, f"{place} has {{}} entries")
    return {
        int64(v, f"a key of {place}"): _length(length, f"{place}[{reprlib.repr(v)}]")
        for v, length in pairs
    }


def _length(given: Any, place: str) -> int:
    """No sequence is long enough to tell lengths past 64 bits apart."""
    return max(-(2**63), min(integer(given, place), 2**63 - 1))
