"""Binary relations: by name, as pairs, or as a callable."""

import inspect
import numbers
import operator
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ... import limits
from ...errors import InputError, InputTypeError, warn
from ..integers import Ints, Mask, int64
from ..tables import frames

RelationLike = str | Callable[[int, int], object] | Iterable[Iterable[int]]
_MATRIX = "numpy.argwhere lists the pairs of a matrix"


class Relation:
    """A relation between a value and the next one."""

    def __call__(self, v: int, w: int) -> bool:
        raise NotImplementedError

    def on(self, v: Ints, w: Ints) -> Mask:
        """Whether it holds on each pair (v[k], w[k])."""
        return np.fromiter(map(self, v.tolist(), w.tolist()), np.bool_, len(v))


@dataclass(frozen=True, repr=False)
class Zoned(Relation):
    """Decided by whether w rises above v, stays near it, or falls, beyond a tolerance."""

    name: str
    holds: tuple[bool, bool, bool]
    tolerance: int = 0

    def __call__(self, v: int, w: int) -> bool:
        return self.holds[1 + (v - w > self.tolerance) - (w - v > self.tolerance)]

    def on(self, v: Ints, w: Ints) -> Mask:
        if self.tolerance:
            return super().on(v, w)
        rise, tie, fall = self.holds
        return np.where(v < w, rise, np.where(v == w, tie, fall))

    def __repr__(self) -> str:
        return repr(self.name)


@dataclass(frozen=True, repr=False)
class Listed(Relation):
    pairs: frozenset[tuple[int, int]]

    def __call__(self, v: int, w: int) -> bool:
        return (v, w) in self.pairs

    def __repr__(self) -> str:
        return reprlib.repr(sorted(self.pairs))


@dataclass(frozen=True, repr=False)
class Computed(Relation):
    function: Callable[[int, int], object]
    _warned: list[object] = field(default_factory=list, compare=False)

    def __call__(self, v: int, w: int) -> bool:
        answer = self.function(v, w)
        if answer is True or answer is False:
            return answer
        if not self._warned and isinstance(answer, numbers.Real) and answer not in (0, 1):
            self._warned.append(answer)
            warn(
                f"the relation {self!r} returned {answer}, which counts as True; to add up "
                "costs use change_cost, and otherwise return a bool"
            )
        return bool(answer)

    def __repr__(self) -> str:
        return str(getattr(self.function, "__name__", "<callable>"))


NAMED = {
    name: Zoned(name, holds)
    for name, holds in {
        "=": (False, True, False),
        "!=": (True, False, True),
        "<": (True, False, False),
        "<=": (True, True, False),
        ">": (False, False, True),
        ">=": (False, True, True),
        "true": (True, True, True),
    }.items()
}
_OPERATORS = {
    "=": (operator.eq, np.equal),
    "!=": (operator.ne, np.not_equal),
    "<": (operator.lt, np.less),
    "<=": (operator.le, np.less_equal),
    ">": (operator.gt, np.greater),
    ">=": (operator.ge, np.greater_equal),
}


def relation_of(given: RelationLike, place: str) -> Relation:
    if isinstance(given, Relation):
        return given
    if isinstance(given, str):
        name = given.strip().lower()
        if name not in NAMED and name != "==":
            raise InputError(
                f"{place}: unknown relation {reprlib.repr(given)}; use one of {', '.join(NAMED)}"
            )
        return NAMED["=" if name == "==" else name]
    if callable(given):
        for name, functions in _OPERATORS.items():
            if any(given is function for function in functions):
                return NAMED[name]
        check_arity(given, place)
        return Computed(given)
    given = frames.as_array(given)
    is_matrix = isinstance(given, np.ndarray) and given.dtype == np.bool_
    if is_matrix or isinstance(given, Mapping) or not isinstance(given, Iterable):
        hint = f"; {_MATRIX}" if is_matrix else ""
        if isinstance(given, Mapping):
            hint = "; change_cost takes costs"
        raise InputTypeError(
            f"{place} must be a name, a callable or pairs, not {type(given).__name__}{hint}"
        )
    pairs = limits.taken(given, f"{place} has {{}} pairs or more")
    warn_of_a_matrix(pairs, place)
    return Listed(frozenset(pair_of(pair, f"{place}[{k}]") for k, pair in enumerate(pairs)))


def warn_of_a_matrix(rows: Sequence[Any], place: str) -> None:
    """Only two rows of Booleans can be read as pairs."""
    if _is_boolean_matrix(rows):
        if len(rows) != 2:
            raise InputError(f"{place}[0]: {reprlib.repr(rows[0])} is not a pair; {_MATRIX}")
        warn(f"{place} is read as two pairs (v, w), not as a matrix; {_MATRIX}")


def _is_boolean_matrix(rows: Sequence[Any]) -> bool:
    return bool(rows) and all(
        isinstance(row, list | tuple | np.ndarray)
        and len(row) == len(rows)
        and all(map(frames.is_boolean, row))
        for row in rows
    )


def check_arity(function: Callable[..., object], place: str) -> None:
    try:
        inspect.signature(function).bind(0, 0)
    except ValueError:  # some built-in functions have no signature
        pass
    except TypeError:
        raise InputTypeError(f"{place} must be a callable of two arguments, (v, w)") from None


def pair_of(pair: Iterable[Any], place: str) -> tuple[int, int]:
    v, w = ends_of(pair, place)
    return int64(v, place), int64(w, place)


def ends_of(pair: Iterable[Any], place: str) -> tuple[Any, Any]:
    try:
        if isinstance(pair, set | frozenset | str):
            raise TypeError  # a set has no order, and a string is one name
        v, w = pair
    except (TypeError, ValueError):
        raise InputError(f"{place}: {reprlib.repr(pair)} is not a pair (v, w)") from None
    return v, w
