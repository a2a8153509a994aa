"""A constraint's parameters, between a table's names and the numbers that the algorithms see."""

import copy
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from .names import Names
from .parameters.pair_costs import ComputedCost, Cost, ListedCost, MatrixCost, amount
from .parameters.relations import (
    Computed,
    Listed,
    Relation,
    Zoned,
    check_arity,
    ends_of,
    relation_of,
    warn_of_a_matrix,
)
from .tables import frames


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
        return type(value)({names.columns[v]: k for v, k in value.items() if 0 <= v < len(names)})
    return names.columns[value] if parameter == "idle" else value


def numbered(role: str, place: str, given: Any, names: Names) -> Any:
    """What the caller gave in names, as they would have given it in numbers."""
    if isinstance(given, OnNames):
        as_it_is = given.names == names or isinstance(given.numbered, Zoned)
        return given.numbered if as_it_is else _OnNumbers(given, names)
    match role:
        case "relation" | "c" | "b":
            return _relation(given, names, place)
        case "cost" | "changes":
            return _cost(given, names, place)
        case "idle":
            return names.number(given, place)
    if isinstance(given, Mapping):
        return {names.number(v, place): each for v, each in given.items()}
    return given


def _pair(pair: Any, names: Names, place: str) -> tuple[int, int]:
    v, w = ends_of(pair, place)
    return names.number(v, place), names.number(w, place)


def _relation(given: Any, names: Names, place: str) -> Any:
    given = given.pairs if isinstance(given, Listed) else frames.as_array(given)
    is_mask = isinstance(given, np.ndarray) and given.dtype == np.bool_
    if isinstance(given, Iterable) and not (is_mask or isinstance(given, str | Mapping)):
        if isinstance(given, list | tuple):
            warn_of_a_matrix(given, place)
        # Lazily: relation_of limits how many it takes.
        return (_pair(pair, names, f"{place}[{k}]") for k, pair in enumerate(given))
    relation = relation_of(given, place)
    return _OnNumbers(relation.function, names) if isinstance(relation, Computed) else relation


def _cost(given: Any, names: Names, place: str) -> Any:
    given = given.costs if isinstance(given, ListedCost) else given
    if isinstance(given, Mapping):
        costs = {_pair(pair, names, f"a key of {place}"): cost for pair, cost in given.items()}
        if len(costs) < len(given):
            raise InputError(f"{place} has a pair twice, in two spellings")
        if isinstance(given, dict) and hasattr(given, "__missing__"):
            listed = ListedCost(copy.copy(given), place=place)
            return ComputedCost(_OnNumbers(listed, names), place)
        entry = f"{place}[{{!r}}, {{!r}}]".format
        checked = {at: amount(cost, entry(*names.of(at))) for at, cost in costs.items()}
        return ListedCost(checked, names, place)
    if callable(given) and not isinstance(given, MatrixCost):
        check_arity(given, place)
        return _OnNumbers(given.function if isinstance(given, ComputedCost) else given, names)
    return given
