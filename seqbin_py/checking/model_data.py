"""A constraint as a solver is to see it. Nothing here comes from the filter."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import limits
from ..constraints import Constraint
from ..errors import LimitError
from ..instances.kinds import KINDS
from ..instances.parameters.relations import Compared
from .calls import call_number, is_array
from .definition import meaning
from .run_definition import Runs

# Chuffed spends memory on every hole, and a batch has all its values in one domain.
_NEAR_ZERO = 1000
_PLACES = 6  # for parameters, in constraint.mzn


class ModelData:
    """One constraint, as a solver is to see it. `domains` are those of n and of each x[i].

    n is given its values within `reach`, such as -1 to one past the length: beyond the definition's
    on both sides, so that a predicate which allows an impossible count is still caught.

    The solver sees the value v of x as `code[v]`. That is v itself, unless the values lie too far
    apart for an array, which they index, or for Chuffed. They are then moved together, in
    a way that keeps every comparison.
    """

    def __init__(self, constraint: Constraint, for_chuffed: bool) -> None:
        x, given = constraint.x, constraint.parameters
        limits.require(
            len(x.values), limits.CHECK_VALUES, "a cross-check of {} values is too large"
        )
        values: list[int] = np.unique(x.values).tolist() or [0]
        largest = limits.CHUFFED_VALUE if for_chuffed else limits.SOLVER_VALUE
        if abs(extreme := max(values[0], values[-1], key=abs)) > largest:
            raise LimitError(
                f"x has the value {extreme:,}, but this solver holds only values from "
                f"-{largest:,} to {largest:,}"
            )
        kind = KINDS[constraint.kind]
        roles = [kind.role(name) for name in (*kind.parameters, *kind.options)]
        places: list[Any] = [given.get(name) for name in (*kind.parameters, *kind.options)]
        places += [None] * (_PLACES - len(places))
        unnamed = any(map(is_array, places))
        codes, tolerance = values, min(given.get("tolerance", 0), values[-1] - values[0])
        if (unnamed and values[-1] - values[0] > 2 * len(values) + 8) or (
            for_chuffed and abs(extreme) > _NEAR_ZERO
        ):
            codes, tolerance = _moved_together(values, tolerance)
        if for_chuffed:
            what = "Chuffed spends memory on every hole in a domain, and x's values span {}"
            limits.require(codes[-1] - codes[0], limits.CHUFFED_SPAN, what)
        what = "the tolerance is {}, more than a solver holds"
        limits.require(tolerance, limits.SOLVER_VALUE, what)

        self.constraint = constraint
        self.code = dict(zip(values, codes, strict=True))
        self.value = dict(zip(codes, values, strict=True))
        self.parameters: dict[str, Any] = {
            "call": call_number(constraint),
            "tolerance": tolerance,
            "idle": self.code.get(given.get("idle", 0), codes[0] - 1),
            "least": codes[0],
            "greatest": codes[-1],
        }
        names = (each.name if isinstance(each, Compared) else each for each in places)
        self.names = [name if isinstance(name, str) else "" for name in names]
        self.cells = list(itertools.starmap(self._cells, itertools.zip_longest(roles, places)))

        self.reach = -1, len(x) + 1
        if "cost" in given:
            terms = len(x) if "ends" in given else max(0, len(x) - 1)
            amounts = [[0, *cells] for cells in (self.cells[0], *self.cells[4:])]
            self.reach = terms * sum(map(min, amounts)) - 1, terms * sum(map(max, amounts)) + 1
            what = "with these costs the total could reach {}, more than this solver holds"
            limits.require(max(map(abs, self.reach)), largest, what)
        n = constraint.n.within(*self.reach)
        if not n.is_interval:
            limits.require(n.size, limits.CHECK_VALUES, "a cross-check of {} totals is too large")
        if for_chuffed and n and not n.is_interval:
            what = "Chuffed spends memory on every hole in a domain, and the totals span {}"
            limits.require(n[-1] - n[0], limits.CHUFFED_SPAN, what)
        self.domains: list[Sequence[int]] = [range(n[0], n[-1] + 1) if n.is_interval else list(n)]
        self.domains += map(list, x)
        #: The variables whose values the solver reports. The others have one value each.
        self.reported = [0, *(k for k, d in enumerate(self.domains) if k and len(d) != 1)]

    def _cells(self, role: str | None, given: Any) -> list[int]:
        """A row for each code. A value or a pair that cannot occur is free."""
        x, rule = self.constraint.x, meaning(self.constraint)
        codes = range(self.parameters["least"], self.parameters["greatest"] + 1)
        if role in ("shortest", "longest"):
            own = [given.get(self.value.get(c), 1) for c in codes] if is_array(given) else [given]
            return self._lengths(own)
        if not is_array(given):
            return []
        span: list[Any] = list(map(self.value.get, codes))
        if isinstance(given, dict):
            rows = [given.get(v, [0]) for v in span]
            width = len(x) if role == "prices" else max(map(len, rows))
            limits.require(
                width * len(rows), limits.CHECK_VALUES, f"{role} has {{}} cells to check"
            )
            return [row[min(k, len(row) - 1)] for row in rows for k in range(width)]
        pairs = x.neighbours(rule.idle, rule.ring)
        if isinstance(rule, Runs):
            known = {(v, w): (rule.change(v, w), int(not rule.allowed(v, w))) for v, w in pairs}
            return [known.get((v, w), (0, 0))[k] for v in span for k in (0, 1) for w in span]
        amounts = {(v, w): int(given(v, w)) for v, w in pairs}
        return [amounts.get((v, w), 0) for v in span for w in span]

    def _lengths(self, lengths: list[int]) -> list[int]:
        """So that any solver holds them, those past the length of x keep only their order."""
        given, past = self.constraint.parameters, len(self.constraint.x) + 1
        both = (given[name] for name in ("shortest", "longest"))
        every = {k for each in both for k in (each.values() if is_array(each) else [each])}
        code = {k: c for c, k in enumerate(sorted(k for k in every if k >= past), past)}
        return [code.get(k, max(0, k)) for k in lengths]

    def coded(self, k: int, value: int) -> int:
        """A value of variable k, where n is 0, as the solver sees it."""
        return self.code[value] if k else value


def _moved_together(values: list[int], tolerance: int) -> tuple[list[int], int]:
    """Codes from 0, and the tolerance under which they compare as the values do."""
    gaps = [w - v for v, w in itertools.pairwise(values)]
    unit = math.gcd(*(gap for gap in gaps if gap <= tolerance)) or tolerance + 1
    steps = ((gap if gap <= tolerance else tolerance + unit) // unit for gap in gaps)
    return [0, *itertools.accumulate(steps)], tolerance // unit
