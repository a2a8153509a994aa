"""FlatZinc from MiniZinc's linear library, as the columns and rows of a mixed-integer program."""

import copy
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .flatzinc import MARGIN, FlatZinc, Term, Values
from .search import Unsupported

Bounds = tuple[float, float]

_ROUNDING = 1e-13  # more than a sum of floats can be off by, as a share of its terms
_MOST_PASSES = 8


class Row(NamedTuple):
    """The sum of these columns, each times its weight, is at most `side`, or equals it."""

    weights: dict[int, float]
    side: float
    is_equation: bool = False


class Program:
    """The variables are the first columns, in their order. Integers stay Python's, and so exact."""

    def __init__(self, model: FlatZinc) -> None:
        self.model = model
        self.columns = {name: k for k, name in enumerate(model.variables)}
        self.objective = self.columns[model.objective] if model.objective else None
        self.is_integer = [each["type"] != "float" for each in model.variables.values()]
        self.bounds: list[Bounds] = []
        self.rows: list[Row] = []
        #: For each float that only stands for an integer, the column of that integer.
        self.copies: dict[int, int] = {}
        #: What makes an inequality of floats strict; see highs.mzn.
        self.margins: set[int] = set()
        for name, variable in model.variables.items():
            if variable["type"] not in ("int", "bool", "float"):
                raise Unsupported(f"HiGHS cannot take {name}, which is a {variable['type']}")
            widest = (0, 1) if variable["type"] == "bool" else (-math.inf, math.inf)
            ranges = variable.get("domain", [widest])
            self.bounds.append((ranges[0][0], ranges[-1][1]) if ranges else (1, 0))
        for name, variable in model.variables.items():
            if len(variable.get("domain", [])) > 1:
                self._choose_a_range(name, variable["domain"])
        for name, arguments in model.constraints:
            self._constrain(name, arguments)

    def _constrain(self, name: str, arguments: list[Any]) -> None:
        if name in ("int_lin_le", "float_lin_le", "int_lin_eq", "float_lin_eq"):
            weights, terms, side = arguments
            self._row(weights, terms, side, is_equation=name.endswith("eq"))
        elif name in ("int_le", "float_le"):
            self._row([1, -1], arguments, 0, is_equation=False)
        elif name in ("int_eq", "float_eq", "bool_eq", "bool2int", "int2float"):
            self._row([1, -1], arguments, 0, is_equation=True)
            if name == "int2float" and all(term in self.columns for term in arguments):
                self.copies[self.columns[arguments[1]]] = self.columns[arguments[0]]
        elif name != MARGIN:
            raise Unsupported(f"HiGHS cannot take the constraint {name}, as it is not linear")
        elif (column := self.columns.get(arguments[0])) is not None:
            self.margins.add(column)
            self.bounds[column] = (self.bounds[column][1],) * 2
        elif arguments[0] <= 0:  # the compiler has found that no margin is left
            self._row([], [], -1, is_equation=False)

    def _row(
        self, weights: Sequence[float], terms: Sequence[Term], side: float, is_equation: bool
    ) -> None:
        row: dict[int, float] = {}
        for weight, term in zip(weights, terms, strict=True):
            if not isinstance(term, str):
                side -= weight * term
            elif weight:
                column = self.columns[term]
                row[column] = row.get(column, 0) + weight
        self.rows.append(Row(row, side, is_equation))

    def _choose_a_range(self, name: str, ranges: list[list[float]]) -> None:
        choices = [f"{name} {k}" for k in range(len(ranges))]
        for choice in choices:
            self.columns[choice] = len(self.bounds)
            self.bounds.append((0, 1))
            self.is_integer.append(True)
        self._row([1] * len(choices), choices, 1, is_equation=True)
        if math.isinf(ranges[0][0]) or math.isinf(ranges[-1][1]):
            raise Unsupported(f"HiGHS cannot take {name}, whose domain has holes and no bounds")
        self._row([-1, *(least for least, _ in ranges)], [name, *choices], 0, is_equation=False)
        self._row([1, *(-most for _, most in ranges)], [name, *choices], 0, is_equation=False)

    @property
    def size(self) -> int:
        return sum(len(row.weights) for row in self.rows)

    def values(self, solution: Sequence[Any]) -> Values:
        """With whole integers, and floats within their bounds and equal to their copies."""
        numbers = [
            # Adding 0.0 takes the sign from a negative zero.
            round(x) if is_integer else float(min(max(x, least), most)) + 0.0
            for x, is_integer, (least, most) in zip(
                solution, self.is_integer, self.bounds, strict=True
            )
        ]
        for column, integer in self.copies.items():
            numbers[column] = float(numbers[integer])
        return dict(zip(self.model.variables, numbers, strict=False))

    def within(self, bounds: dict[int, Bounds]) -> "Program":
        """A copy in which these columns have other bounds."""
        other = copy.copy(self)
        other.bounds = [bounds.get(k, own) for k, own in enumerate(self.bounds)]
        other.rows = list(self.rows)
        return other

    def without_implied_bounds(self, past: float) -> "Program":
        """Frees a variable with a bound past that size, if an equation keeps it within its own."""
        freed: dict[int, Bounds] = {}
        needed: set[int] = set()
        for row in (row for row in self.rows if row.is_equation):
            wide = {k for k in row.weights if max(map(abs, self.bounds[k])) > past} - needed
            for k, (least, most), error in self._implied(row) if wide - freed.keys() else ():
                is_implied = (
                    self.bounds[k][0] <= least + error and most - error <= self.bounds[k][1]
                )
                if k in wide and k not in freed and is_implied and math.isfinite(most - least):
                    freed[k] = -math.inf, math.inf
                    needed |= row.weights.keys()
                    break
        return self.within(freed)

    def tightened(self) -> "Program":
        """With the bounds that the rows imply, and no big-M larger than is needed."""
        other = self.within({})
        for _ in range(_MOST_PASSES):
            if not sum(map(other._narrow, other.rows)):
                break
        other.rows = list(map(other._with_least_weights, other.rows))
        return other

    def _narrow(self, row: Row) -> bool:
        has_narrowed = False
        for k, (least, most), error in list(self._implied(row)):
            least, most = least - error, most + error
            if self.is_integer[k]:
                least = math.ceil(least) if math.isfinite(least) else least
                most = math.floor(most) if math.isfinite(most) else most
            own = self.bounds[k]
            least, most = max(least, own[0]), min(most, own[1])
            # A small gain is of no use, and floats could creep together for ever.
            if k not in self.margins and 0 <= most - least < (own[1] - own[0]) / 2:
                if not self.is_integer[k]:  # so that no solution has to rest on a computed bound
                    slack = max(1e-3, (most - least) / 100)
                    least, most = max(least - slack, own[0]), min(most + slack, own[1])
                has_narrowed |= (least, most) != own
                self.bounds[k] = least, most
        return has_narrowed

    def _implied(self, row: Row) -> Iterator[tuple[int, Bounds, float]]:
        """For each column, the bounds that the row gives it, and how far they may be off."""
        ends = [sorted(w * end for end in self.bounds[k]) for k, w in row.weights.items()]
        lows = _sums_of_the_others([low for low, _ in ends], -math.inf)
        highs = _sums_of_the_others([high for _, high in ends], math.inf)
        for (k, weight), low, high in zip(row.weights.items(), lows, highs, strict=True):
            if weight:
                sides = row.side - low[0], row.side - high[0] if row.is_equation else -math.inf
                least, most = sorted(side / weight for side in sides)
                error = _ROUNDING * (abs(row.side) + low[1] + high[1] * row.is_equation)
                yield k, (least, most), error / abs(weight)

    def _with_least_weights(self, row: Row) -> Row:
        """If one value of a 0-1 variable lifts the inequality, it need only just do so."""
        if row.is_equation:
            return row
        weights, side = dict(row.weights), row.side
        highs = {k: max(w * end for end in self.bounds[k]) for k, w in weights.items() if w}
        switches = [k for k in highs if self.bounds[k] == (0, 1)]
        switches = [k for k in switches if self.is_integer[k] or k in self.copies]
        if switches and all(map(math.isfinite, highs.values())):
            k = max(switches, key=lambda k: abs(weights[k]))
            others = sum(high for j, high in highs.items() if j != k)
            if weights[k] < 0:
                weights[k] = max(weights[k], min(0, side - others))
            elif others < side:
                weights[k], side = max(0, weights[k] - side + others), others
        return Row(weights, side)


def _sums_of_the_others(terms: list[float], infinity: float) -> Iterator[tuple[float, float]]:
    """For each term, the sum of all the others, and that of their sizes."""

    def running(terms: list[float]) -> list[tuple[float, float]]:
        sums = [(0.0, 0.0)]
        for term in terms:
            sums.append((sums[-1][0] + term, sums[-1][1] + abs(term)))
        return sums

    finite = [0.0 if term == infinity else term for term in terms]
    infinities = terms.count(infinity)
    before, after = running(finite), running(finite[::-1])[::-1]
    for k, term in enumerate(terms):
        is_open = infinities > (term == infinity)
        total = infinity if is_open else before[k][0] + after[k + 1][0]
        yield total, before[k][1] + after[k + 1][1]
