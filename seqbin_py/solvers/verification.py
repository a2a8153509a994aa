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

from .flatzinc import MARGIN, FlatZinc, Values

# What a constraint on floats may be off by: a constant, and a share of its largest free term. The
# first constant is more than the 1e-7 that an LP solver allows itself.
_TOLERANCE, _EXACT_TOLERANCE = (5e-7, 1e-9), (0, 1e-13)
_ULPS = 2**-50  # what a number with a fraction may have lost on its way through the compiler

Numbers = Sequence[Any]


def _total(weights: Numbers, values: Numbers) -> Any:
    return sum(map(operator.mul, weights, values))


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
    "int2float": lambda a, b: float(a) == b,
    MARGIN: lambda margin: margin > 0,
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
    """After one true solution, it looks only at what the next one changes.

    With `is_exact`, floats may be off only by rounding.
    """

    def __init__(self, model: FlatZinc, *, is_exact: bool = False) -> None:
        self._model = model
        self._tolerance = _EXACT_TOLERANCE if is_exact else _TOLERANCE
        self._margins = {each[0] for name, each in model.constraints if name == MARGIN}
        self._whole = {each[1] for name, each in model.constraints if name == "int2float"}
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
            if name.startswith("float_"):
                if not self._is_near(name, arguments, values):
                    return f"a constraint {name}"
                continue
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

    def _is_near(self, name: str, arguments: list[Any], values: Values) -> bool:
        """A term on an integer is no reason to allow more, however large a big-M makes it."""
        weights, terms, side = arguments if "_lin_" in name else ([1, -1], arguments, 0)
        parts, free, fractions, is_strict = [-side], 0.0, abs(side) * bool(side % 1), False
        for weight, term in zip(weights, terms, strict=True):
            if type(term) is str and term in self._margins:
                is_strict = True
                continue
            parts.append(part := weight * (values[term] if type(term) is str else term))
            if type(term) is str and term not in self._whole:
                free = max(free, abs(part))
            elif weight % 1 or part % 1:
                fractions += abs(part)
        excess = math.fsum(parts)
        if is_strict:
            return excess < 0
        allowed = self._tolerance[0] + self._tolerance[1] * free + _ULPS * fractions
        return bool((abs(excess) if name.endswith("eq") else excess) <= allowed)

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
    return value in (0, 1) if variable["type"] == "bool" else _is_in(value, {"set": ranges})
