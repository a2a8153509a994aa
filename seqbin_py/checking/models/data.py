"""A constraint as a solver is to see it. Nothing here comes from the filter."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from ... import limits
from ...constraints import Constraint, build
from ...errors import InputError, LimitError
from ...instances.parameters.amounts import BANNED
from ..definition.runs import Runs
from ..parameters import checked
from .session import Abilities
from .spelling import Coding, is_array

# Chuffed spends memory on every hole, and a batch has all its values in one domain. A MIP solver
# multiplies its tolerances by the values.
_NEAR_ZERO = 1000


class ModelData:
    """One constraint, as a solver is to see it. `domains` are those of n and of each x[i].

    n is given its values within `reach`, such as -1 to one past the length: beyond the definition's
    on both sides, so that a predicate which allows an impossible count is still caught.

    The solver sees the value v of x as `code[v]`. That is v itself, unless the values lie too far
    apart for an array, which they index, or for the solver. They are then moved together, in
    a way that keeps every comparison.
    """

    def __init__(self, constraint: Constraint, solver: Abilities) -> None:
        x, given = constraint.x, constraint.parameters
        limits.require(
            len(x.values), limits.CHECK_VALUES, "a cross-check of {} values is too large"
        )
        before = Runs(given).before
        values: list[int] = np.unique(x.after(given.get("before")).values).tolist() or [0]
        largest = limits.CHUFFED_VALUE if solver.is_chuffed else limits.SOLVER_VALUE
        if abs(extreme := max(values[0], values[-1], key=abs)) > largest:
            raise LimitError(
                f"x has the value {extreme:,}, but this solver holds only values from "
                f"-{largest:,} to {largest:,}"
            )
        codes, tolerance = values, min(given.get("tolerance", 0), values[-1] - values[0] + 1)
        is_sparse = values[-1] - values[0] > 2 * len(values) + 8
        if (is_sparse and any(map(is_array, given.values()))) or (
            (solver.is_chuffed or solver.is_mip) and abs(extreme) > _NEAR_ZERO
        ):
            codes, tolerance = _moved_together(values, tolerance)
        if solver.is_chuffed:
            what = "Chuffed spends memory on every hole in a domain, and x's values span {}"
            limits.require(codes[-1] - codes[0], limits.CHUFFED_SPAN, what)
        what = "the tolerance is {}, more than a solver holds"
        limits.require(tolerance, limits.SOLVER_VALUE, what)

        self.constraint = constraint
        self.code = dict(zip(values, codes, strict=True))
        self.value = dict(zip(codes, values, strict=True))
        self.coding = Coding(constraint, self.value, tolerance)
        self.rows = rows = {name: checked(constraint.kind, name) for name in given}
        #: Each parameter, by name, as MiniZinc is to read it.
        self.spelt = {n: row.spell(self.coding, given[n]) for n, row in rows.items() if row.spell}

        self.reach = -1, len(x) + 1
        if "cost" in given:
            terms = len(x) + bool(before) if "ends" in given else max(0, len(x) - 1)
            amounts = [[0, *each.cells] for n, each in self.spelt.items() if rows[n].is_amount]
            if any(isinstance(cell, float) for cells in amounts for cell in cells):
                raise InputError(
                    "a solver takes whole costs and prices; to cross-check these, multiply them "
                    "all by 10 or 100, and count in that smaller unit"
                )
            paid = before[2] if before else 0  # by the run before x, and so not in the total
            least, greatest = (terms * sum(map(end, amounts)) - paid for end in (min, max))
            self.reach = least - 1, greatest + 1
            what = "with these costs the total could reach {}, more than this solver holds"
            limits.require(max(map(abs, self.reach)), largest, what)
        n = constraint.n.within(*self.reach)
        if not n.is_interval:
            limits.require(n.size, limits.CHECK_VALUES, "a cross-check of {} totals is too large")
        if solver.is_chuffed and n and not n.is_interval:
            what = "Chuffed spends memory on every hole in a domain, and the totals span {}"
            limits.require(n[-1] - n[0], limits.CHUFFED_SPAN, what)
        self.domains: list[Sequence[int]] = [range(n[0], n[-1] + 1) if n.is_interval else list(n)]
        self.domains += map(list, x)
        #: The variables whose values the solver reports. The others have one value each.
        self.reported = [0, *(k for k, d in enumerate(self.domains) if k and len(d) != 1)]

    def coded(self, k: int, value: int) -> int:
        """A value of variable k, where n is 0, as the solver sees it."""
        return self.code[value] if k else value

    @property
    def coded_domains(self) -> list[Sequence[int]]:
        return [self.domains[0], *([self.code[v] for v in domain] for domain in self.domains[1:])]


def in_whole_units(constraint: Constraint) -> Constraint:
    """With its costs and prices counted in their last decimal place, as solvers take integers."""
    if not (places := constraint._places):
        return constraint

    def units(amount: float) -> float:
        return math.inf if amount in (BANNED, math.inf) else round(amount * 10**places)

    plain = constraint._numbered
    given = dict(plain.parameters)
    for name in [each for each in given if checked(plain.kind, each).is_amount]:
        if callable(own := given[name]):
            x = plain.x.after(given.get("before"))
            pairs = x.neighbours(given.get("idle"), given.get("ends") == "ring")
            given[name] = {(v, w): units(own(v, w)) for v, w in pairs if v != w or name == "cost"}
        else:
            given[name] = type(own)({v: tuple(map(units, row)) for v, row in own.items()})
    return build(plain.kind, None, plain.x, **given)._named(constraint.x.names)


def _moved_together(values: list[int], tolerance: int) -> tuple[list[int], int]:
    """Codes from 0, and the tolerance under which they compare as the values do."""
    gaps = [w - v for v, w in itertools.pairwise(values)]
    unit = math.gcd(*(gap for gap in gaps if gap <= tolerance)) or tolerance + 1
    steps = ((gap if gap <= tolerance else tolerance + unit) // unit for gap in gaps)
    return [0, *itertools.accumulate(steps)], tolerance // unit
