"""Whether the constraints keep the integers that have no bounds within a solver's own."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from .flatzinc import FlatZinc, Term

#: The sum of these terms, each times its weight, is at most the last.
_Row = tuple[list[int], list[Term], int]

_MOST_PASSES = 20
# For each constraint, which argument is no larger in size than the largest of which others.
_NO_LARGER = {
    "int_abs": [(1, [0]), (0, [1])],
    "int_div": [(2, [0])],
    "int_mod": [(2, [0]), (2, [1])],
    "int_min": [(2, [0, 1])],
    "int_max": [(2, [0, 1])],
    "array_int_minimum": [(0, [1])],
    "array_int_maximum": [(0, [1])],
    "array_int_element": [(2, [1])],
    "array_var_int_element": [(2, [1])],
}


def past_the_limit(model: FlatZinc, limit: int, best: float | None) -> str | None:
    """A variable that might have to be larger in size, in a solution that is better than `best`."""
    ranges = _Ranges(model)
    if model.objective and best is not None:
        least, most = (best, math.inf) if model.maximises else (-math.inf, best)
        ranges.narrow(model.objective, least, most)
    for _ in range(_MOST_PASSES):
        wide = [name for name in ranges.open if ranges.size(name) > limit]
        if not (wide and ranges.pass_over(wide)):
            break
    return min((name for name in ranges.open if ranges.size(name) > limit), key=len, default=None)


def no_proof(name: str, solver: object, limit: int) -> str:
    return (
        f"{name} has no bounds, and {solver} has searched only up to {limit:,}, which is no proof. "
        "Give it a domain."
    )


class _Ranges:
    def __init__(self, model: FlatZinc) -> None:
        self._model, self._has_narrowed = model, False
        variables = model.variables.items()
        #: The bounds found so far, of those that have none of their own.
        self.open = {
            name: (-math.inf, math.inf)
            for name, each in variables
            if each["type"] == "int" and "domain" not in each
        }
        self._uses: dict[str, list[tuple[str, list[Any]]]] = defaultdict(list)
        for constraint in model.constraints:
            for name in {*_terms(constraint[1])} & self.open.keys():
                self._uses[str(name)].append(constraint)

    def of(self, term: Term) -> tuple[float, float]:
        if not isinstance(term, str):
            return term, term
        ranges = self._model.variables[term].get("domain") or [(0, 1)]
        return self.open.get(term) or (ranges[0][0], ranges[-1][1])

    def size(self, *terms: Term) -> float:
        return max((abs(end) for term in terms for end in self.of(term)), default=0)

    def narrow(self, name: Term, least: float, most: float) -> None:
        if isinstance(name, str) and (old := self.open.get(name)):
            self.open[name] = max(least, old[0]), min(most, old[1])
            self._has_narrowed |= self.open[name] != old

    def pass_over(self, names: list[str]) -> bool:
        self._has_narrowed = False
        for name in names:
            # How far up and down any constraint could push it. Nothing needs it to go further.
            needed = [-math.inf, math.inf]
            if name == self._model.objective:
                needed[not self._model.maximises] *= -1
            for kind, arguments in self._uses[name]:
                self._by_size(kind, arguments)
                if not (rows := list(_rows(kind, arguments))):
                    needed = [math.inf, -math.inf]
                for row in rows:
                    self._by_row(name, row, needed)
            least, most = self.open[name]
            self.narrow(name, min(needed[1], most, 0), max(needed[0], least, 0))
        return self._has_narrowed

    def _by_row(self, name: str, row: _Row, needed: list[float]) -> None:
        weights, terms, side = row
        own = sum(weight for weight, term in zip(weights, terms, strict=True) if term == name)
        others = [
            sorted(weight * end for end in self.of(term))
            for weight, term in zip(weights, terms, strict=True)
            if weight and term != name
        ]
        loosest, tightest = (side - sum(each[k] for each in others) for k in (0, 1))
        if own > 0:
            self.narrow(name, -math.inf, loosest / own)
            needed[1] = min(needed[1], tightest / own - 1)
        elif own < 0:
            self.narrow(name, loosest / own, math.inf)
            needed[0] = max(needed[0], tightest / own + 1)

    def _by_size(self, kind: str, arguments: list[Any]) -> None:
        for result, operands in _NO_LARGER.get(kind, ()):
            size = self.size(*_terms([arguments[k] for k in operands]))
            self.narrow(arguments[result], -size, size)
        if kind == "int_times" and all(sizes := [self.size(each) for each in arguments[:2]]):
            self.narrow(arguments[2], -math.prod(sizes), math.prod(sizes))


def _rows(kind: str, arguments: list[Any]) -> Iterator[_Row]:
    """The inequalities that say the same as the constraint, if there are any."""
    if kind in ("int_lin_le", "int_lin_eq"):
        weights, terms, side = arguments
    elif kind in ("int_le", "int_lt", "int_eq"):
        weights, terms, side = [1, -1], arguments, -(kind == "int_lt")
    elif kind == "int_plus":
        weights, terms, side = [1, 1, -1], arguments, 0
    else:
        return
    yield weights, terms, side
    if kind.endswith(("eq", "plus")):
        yield [-weight for weight in weights], terms, -side


def _terms(arguments: list[Any]) -> Iterator[Term]:
    for each in arguments:
        yield from (t for t in (each if type(each) is list else [each]) if type(t) is not dict)
