"""A constraint's parameters, between a table's names and the numbers that the algorithms see."""

import copy
import itertools
import numbers
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError, warn
from . import tables
from .integers import int64
from .names import Names
from .pair_costs import ComputedCost, Cost, ListedCost, MatrixCost
from .relations import Computed, Listed, Relation, Zoned, check_arity, ends_of, relation_of


@dataclass(frozen=True, repr=False)
class OnNames:
    """A relation or a cost, to be called with names."""

    numbered: Relation | Cost
    names: Names

    def __call__(self, v: Any, w: Any) -> int:
        return self.numbered(self.names.number(v, "v"), self.names.number(w, "w"))

    def __repr__(self) -> str:
        if isinstance(self.numbered, Listed):
            return f"<{len(self.numbered.pairs):,} pairs>"
        if isinstance(self.numbered, ListedCost):
            return f"<{len(self.numbered.costs):,} costs>"
        return repr(self.numbered)


@dataclass(frozen=True)
class _OnNumbers:
    """The caller's function of names, to be called with numbers."""

    function: Callable[[Any, Any], Any]
    names: Names

    def __call__(self, v: int, w: int) -> Any:
        return self.function(*self.names.of((v, w)))

    @property
    def __name__(self) -> str:
        return getattr(self.function, "__name__", "<callable>")


def named(parameter: str, value: Any, names: Names) -> Any:
    """A checked parameter, as `Constraint.parameters` shows it."""
    if isinstance(value, Relation | Cost):
        return OnNames(value, names)
    if isinstance(value, dict):
        return {names.columns[v]: length for v, length in value.items() if 0 <= v < len(names)}
    return names.columns[value] if parameter == "idle" else value


def numbered(parameter: str, given: Any, names: Names) -> Any:
    """What the caller gave in names, as they would have given it in numbers."""
    if isinstance(given, OnNames):
        as_it_is = given.names == names or isinstance(given.numbered, Zoned)
        return given.numbered if as_it_is else _OnNumbers(given, names)
    match parameter:
        case "relation" | "c" | "b":
            return _relation(given, names, parameter)
        case "cost":
            return _cost(given, names)
        case "idle":
            return names.number(given, parameter)
        case "shortest" | "longest" if isinstance(given, Mapping) or _is_by_label(given, names):
            return {names.number(v, parameter): length for v, length in given.items()}
        case "shortest" | "longest":
            return tables.as_array(given)
    return given


def warn_of_distances(names: Names) -> None:
    columns = names.columns
    if all(isinstance(name, numbers.Real) for name in columns) and any(
        abs(w - v) != 1 for v, w in itertools.pairwise(columns)
    ):
        warn(
            "the tolerance counts columns, not the difference of their names; to measure that, "
            "use change(n, x, lambda v, w: abs(v - w) > tolerance)"
        )


def _is_by_label(given: Any, names: Names) -> bool:
    """A Series or a DataFrame whose labels are 0, 1, 2 is an array, unless those are names."""
    if not (tables.is_series(given) or tables.is_frame(given)):
        return False
    are_names = all(names.find(number) is not None for number in range(len(names)))
    return are_names or tables.has_labels(given)


def _matrix(frame: Any, names: Names, place: str) -> Any:
    """Its cells, with the rows and the columns in the order of the names."""
    orders = []
    for axis, labels in (("row", frame.index), ("column", frame.columns)):
        if len(places := {label: k for k, label in enumerate(labels)}) < len(labels):
            raise InputError(f"{place} has two {axis}s of one name")
        if missing := [name for name in names.columns if name not in places]:
            raise InputError(f"{place} has no {axis} named {missing[0]!r}")
        orders.append([places[name] for name in names.columns])
    return frame.iloc[orders[0], orders[1]]


def _pair(pair: Any, names: Names, place: str) -> tuple[int, int]:
    v, w = ends_of(pair, place)
    return names.number(v, place), names.number(w, place)


def _relation(given: Any, names: Names, place: str) -> Any:
    if tables.is_frame(given) and all(name in list(given.columns) for name in names.columns):
        return np.argwhere(tables.read(_matrix(given, names, place))[0])
    given = given.pairs if isinstance(given, Listed) else tables.as_array(given)
    is_mask = isinstance(given, np.ndarray) and given.dtype == np.bool_
    if isinstance(given, Iterable) and not (is_mask or isinstance(given, str | Mapping)):
        # Lazily: relation_of limits how many it takes.
        return (_pair(pair, names, f"{place}[{k}]") for k, pair in enumerate(given))
    relation = relation_of(given, place)
    return _OnNumbers(relation.function, names) if isinstance(relation, Computed) else relation


def _cost(given: Any, names: Names) -> Any:
    if tables.is_frame(given):
        cells = _matrix(given, names, "cost") if _is_by_label(given, names) else given
        return tables.as_array(cells)
    given = given.costs if isinstance(given, ListedCost) else given
    if isinstance(given, Mapping) or tables.is_series(given):
        costs = {_pair(pair, names, "a key of cost"): cost for pair, cost in given.items()}
        if isinstance(given, dict) and hasattr(given, "__missing__"):
            return ComputedCost(_OnNumbers(ListedCost(copy.copy(given)), names))
        place = "cost[{!r}, {!r}]".format
        return ListedCost({at: int64(k, place(*names.of(at))) for at, k in costs.items()}, names)
    if callable(given) and not isinstance(given, MatrixCost):
        check_arity(given, "cost")
        return _OnNumbers(given.function if isinstance(given, ComputedCost) else given, names)
    return given
