"""Checks a solution against the FlatZinc, by each constraint's definition.

This shares no code with the translations for the solvers, so that it can catch their faults too.
Integers are Python's, and so exact.
"""

import itertools
import math
import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from .flatzinc import FlatZinc, Values

# For floats, of the largest term or of 1. It is more than the 1e-7 that an LP solver allows itself,
# and less than the 1e-6 by which MiniZinc's linear library makes an inequality strict.
_TOLERANCE = 5e-7

Numbers = Sequence[Any]


def _total(weights: Numbers, values: Numbers) -> Any:
    return sum(map(operator.mul, weights, values))


def _at_most(terms: Numbers, bound: float) -> bool:
    return math.fsum(terms) - bound <= _TOLERANCE * max(1, abs(bound), *map(abs, terms))


def _about(terms: Numbers, value: float) -> bool:
    return _at_most(terms, value) and _at_most([-term for term in terms], -value)


def _quotient(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def _is_element(index: int, array: Numbers, value: int) -> bool:
    return 1 <= index <= len(array) and array[index - 1] == value


def _is_subcircuit(successors: Numbers, first: int) -> bool:
    moves = {node: to for node, to in enumerate(successors, first) if to != node}
    start = node = next(iter(moves), None)
    while node in moves:
        node = moves.pop(node)
    return node == start and not moves


def _is_inverse(f: Numbers, f_first: int, g: Numbers, g_first: int) -> bool:
    return set(enumerate(f, f_first)) == {(i, j) for j, i in enumerate(g, g_first)}


def _fits(starts: Numbers, durations: Numbers, needs: Numbers, capacity: int) -> bool:
    steps: dict[int, int] = defaultdict(int)
    for start, duration, need in zip(starts, durations, needs, strict=True):
        steps[start] += need
        steps[start + duration] -= need
    loads = itertools.accumulate((steps[time] for time in sorted(steps)), initial=0)
    return max(loads) <= capacity


def _are_apart(*axes: tuple[Numbers, Numbers]) -> bool:
    return all(
        any(at[i] + size[i] <= at[j] or at[j] + size[j] <= at[i] for at, size in axes)
        for i, j in itertools.combinations(range(len(axes[0][0])), 2)
    )


def _is_row(x: Numbers, cells: Numbers) -> bool:
    return any(cells[at : at + len(x)] == x for at in range(0, len(cells), len(x)))


def _is_accepted(word: Numbers, symbols: int, moves: Numbers, state: int, final: Any) -> bool:
    for symbol in word:
        if not (state and 1 <= symbol <= symbols):
            return False
        state = moves[(state - 1) * symbols + symbol - 1]
    return _is_in(state, final)


def _is_in(value: int, values: Any) -> bool:
    return any(least <= value <= greatest for least, greatest in values["set"])


_ORDERS = {"eq": operator.eq, "ne": operator.ne, "le": operator.le, "lt": operator.lt}
_MEANINGS: dict[str, Callable[..., Any]] = {
    **{f"{kind}_{name}": holds for kind in ("int", "bool") for name, holds in _ORDERS.items()},
    **{
        f"{kind}_lin_{name}": lambda a, x, c, holds=holds: holds(_total(a, x), c)
        for kind in ("int", "bool")
        for name, holds in _ORDERS.items()
    },
    **{f"array_{kind}_element": _is_element for kind in ("int", "bool", "var_int", "var_bool")},
    "bool2int": operator.eq,
    "bool_not": operator.ne,
    "bool_and": lambda a, b, r=1: r == (a and b),
    "bool_or": lambda a, b, r=1: r == (a or b),
    "bool_xor": lambda a, b, r=1: r == (a != b),
    "bool_clause": lambda yes, no: any(yes) or not all(no),
    "array_bool_and": lambda x, r=1: r == all(x),
    "array_bool_or": lambda x, r=1: r == any(x),
    "array_bool_xor": lambda x: sum(x) % 2,
    "set_in": _is_in,
    "int_plus": lambda a, b, c: a + b == c,
    "int_times": lambda a, b, c: a * b == c,
    "int_div": lambda a, b, c: b and _quotient(a, b) == c,
    "int_mod": lambda a, b, c: b and a - b * _quotient(a, b) == c,
    "int_abs": lambda a, b: abs(a) == b,
    "int_min": lambda a, b, c: min(a, b) == c,
    "int_max": lambda a, b, c: max(a, b) == c,
    "array_int_minimum": lambda m, x: min(x) == m,
    "array_int_maximum": lambda m, x: max(x) == m,
    "int2float": lambda a, b: _about([a], b),
    "float_eq": lambda a, b: _about([a], b),
    "float_le": lambda a, b: _at_most([a], b),
    "float_lin_eq": lambda a, x, c: _about([*map(operator.mul, a, x)], c),
    "float_lin_le": lambda a, x, c: _at_most([*map(operator.mul, a, x)], c),
    "cp_sat_all_different": lambda x: len(set(x)) == len(x),
    "cp_sat_subcircuit": _is_subcircuit,
    "cp_sat_inverse": _is_inverse,
    "cp_sat_cumulative": _fits,
    "cp_sat_disjunctive": lambda starts, durations: _are_apart((starts, durations)),
    "cp_sat_diffn": lambda x, y, width, height: _are_apart((x, width), (y, height)),
    "cp_sat_table": _is_row,
    "cp_sat_regular": _is_accepted,
}


def _holds(name: str, arguments: list[Any]) -> bool:
    if name in _MEANINGS:
        return bool(_MEANINGS[name](*arguments))
    plain, _, form = name.rpartition("_")
    *others, truth = arguments
    if form == "reif":
        return _holds(plain, others) == bool(truth)
    if form == "imp":
        return _holds(plain, others) or not truth
    raise KeyError(name)


class Verifier:
    """After one true solution, it looks only at what the next one changes."""

    def __init__(self, model: FlatZinc) -> None:
        self._model = model
        self._last: Values | None = None
        self._uses: dict[Any, list[int]] = defaultdict(list)

    def fault(self, values: Values) -> str | None:
        """What the solution breaks, if anything."""
        model, last, value = self._model, self._last, values.get
        changed = [name for name in model.variables if last is None or last[name] != values[name]]
        for name in changed:
            if not _is_in_domain(values[name], model.variables[name]):
                return f"the domain of {name}"
        for number in range(len(model.constraints)) if last is None else self._using(changed):
            name, arguments = model.constraints[number]
            given = [
                [*map(value, each, each)]
                if type(each) is list
                else values[each]
                if type(each) is str
                else each
                for each in arguments
            ]
            if not _holds(name, given):
                return f"a constraint {name}"
        self._last = values
        return None

    def _using(self, names: Iterable[str]) -> set[int]:
        if not self._uses:
            for number, (_, arguments) in enumerate(self._model.constraints):
                for each in arguments:
                    for term in each if type(each) is list else [each]:
                        if type(term) is str:
                            self._uses[term].append(number)
        return set().union(*(self._uses.get(name, ()) for name in names))


def _is_in_domain(value: Any, variable: dict[str, Any]) -> bool:
    ranges = variable.get("domain", [(-math.inf, math.inf)])
    if variable["type"] == "float":
        return any(_at_most([least], value) and _at_most([value], most) for least, most in ranges)
    return value in (0, 1) if variable["type"] == "bool" else _is_in(value, {"set": ranges})
