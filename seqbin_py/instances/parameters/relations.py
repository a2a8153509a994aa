"""Binary relations: by name, as pairs, or as a callable."""

import numbers
import operator
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ... import limits
from ...errors import InputError, InputTypeError, warn
from ..domains.domains import Domains
from ..file_fields import read_number, shown
from ..integers import Ints, Mask
from ..names import Names
from ..tables import frames, labels
from . import value_labels
from .pairs import OnNames, OnNumbers, PairFunction, PairParameter, check_arity, pair_of
from .parameter import Arguments, Neighbours

RelationLike = str | Callable[[int, int], object] | Iterable[Iterable[int]]
_MATRIX = "numpy.argwhere lists the pairs of a matrix"


class Relation(PairFunction):
    """A relation between a value and the next one."""

    def __call__(self, v: int, w: int) -> bool:
        raise NotImplementedError

    def on(self, v: Ints, w: Ints) -> Mask:
        """Whether it holds on each pair (v[k], w[k])."""
        return np.fromiter(map(self, v.tolist(), w.tolist()), np.bool_, len(v))


@dataclass(frozen=True, repr=False)
class Compared(Relation):
    """Decided by whether w rises above v, stays near it, or falls, beyond a tolerance."""

    name: str
    holds: tuple[bool, bool, bool]
    tolerance: int = 0
    compares = True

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

    def summary(self) -> str:
        return f"<{len(self.pairs):,} pairs>"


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
    name: Compared(name, holds)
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


class RelationParameter(PairParameter):
    def unlabelled(self, given: Any, x: Domains, arguments: Arguments) -> Any:
        table, place = labels.read(given), self.name
        if table is None or len(table.axes) != 2 or not value_labels.has_any(table, 1, place, x):
            return given  # it may list pairs
        square, kept = value_labels.square(table, place, x, arguments.get("idle")) or (table, [])
        values = kept if x.names else value_labels.names(x).of(kept)
        pairs = np.argwhere(frames.truths(square, place)).tolist()
        listed = Listed(frozenset((values[v], values[w]) for v, w in pairs))
        return OnNames(listed, x.names) if x.names else listed

    def _numbered(self, given: Any, names: Names) -> Any:
        given = given.pairs if isinstance(given, Listed) else frames.as_array(given)
        if _lists_pairs(given):
            if isinstance(given, list | tuple):
                _warn_of_a_matrix(given, self.name)
            # Lazily: `checked` limits how many it takes.
            return (pair_of(p, f"{self.name}[{k}]", names.number) for k, p in enumerate(given))
        relation = self.checked(given)
        return OnNumbers(relation.function, names) if isinstance(relation, Computed) else relation

    def checked(self, given: RelationLike) -> Relation:
        place = self.name
        if isinstance(given, Relation):
            return given
        if isinstance(given, str):
            name, known = given.strip().lower(), ", ".join(NAMED)
            if name not in NAMED and name != "==":
                raise InputError(
                    f"{place}: unknown relation {reprlib.repr(given)}; use one of {known}"
                )
            return NAMED["=" if name == "==" else name]
        if callable(given):
            for name, functions in _OPERATORS.items():
                if any(given is function for function in functions):
                    return NAMED[name]
            check_arity(given, place)
            return Computed(given)
        given = frames.as_array(given)
        if not _lists_pairs(given):
            hint = f"; {_MATRIX}" * isinstance(given, np.ndarray)
            hint += "; change_cost takes costs" * isinstance(given, Mapping)
            raise InputTypeError(
                f"{place} must be a name, a callable or pairs, not {type(given).__name__}{hint}"
            )
        pairs = limits.taken(given, f"{place} has {{}} pairs or more")
        _warn_of_a_matrix(pairs, place)
        return Listed(frozenset(pair_of(pair, f"{place}[{k}]") for k, pair in enumerate(pairs)))

    def from_json(self, field: Any) -> RelationLike:
        place = self.name
        if field is True or isinstance(field, str):
            return str(field)
        if not isinstance(field, list):
            raise InputError(f"{place}: {shown(field)} is neither a name nor a list of pairs")
        for k, pair in enumerate(field):
            if not (isinstance(pair, list) and len(pair) == 2):
                raise InputError(f"{place}[{k}]: {shown(pair)} is not a pair [v, w]")
        return [[read_number(v, f"{place}[{k}]") for v in pair] for k, pair in enumerate(field)]

    def to_json(self, value: Relation, neighbours: Neighbours) -> Any:
        if isinstance(value, Compared):
            return value.name
        if isinstance(value, Listed):
            return sorted(value.pairs)
        return [(v, w) for v, w in neighbours() if value(v, w)]


def _lists_pairs(given: Any) -> bool:
    if isinstance(given, np.ndarray):
        return given.dtype != np.bool_ and given.ndim > 0
    return isinstance(given, Iterable) and not isinstance(given, str | Mapping)


def _warn_of_a_matrix(rows: Sequence[Any], place: str) -> None:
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
