"""How far a solver that computes in floats can be trusted with the numbers of a program."""

import math
from dataclasses import dataclass

from .program import Program

# HiGHS lets an integer be off by 10^-6, so a weight of 10^6 can hide a whole unit. These limits
# keep well clear of the smallest numbers with which it has been seen to fail, which are weights of
# 7 * 10^5 in an equation, and of 10^9 otherwise. tests/solving/number_models.py puts them to test.
_SAFE_SPREAD, _SAFE_BOUND = 1e5, 1e7
_LARGEST_WEIGHT, _SMALLEST_NUMBER, _LARGEST_INTEGER = 1e8, 1e-5, 2**31


@dataclass(frozen=True)
class Numbers:
    """Their sizes. `smallest` is at most 1, and the others are at least that."""

    smallest: float
    largest_weight: float
    largest_integer: float
    largest: float

    @classmethod
    def of(cls, program: Program) -> "Numbers":
        weights = {abs(weight) for row in program.rows for weight in row.weights.values()}
        sides = {abs(row.side) for row in program.rows}
        ends: dict[bool, set[float]] = {False: set(), True: set()}
        for k, bounds in enumerate(program.bounds):
            if k not in program.margins:
                ends[program.is_integer[k]].update(map(abs, bounds))
        every = {1, *weights, *sides, *ends[False], *ends[True]} - {0, math.inf}
        return cls(min(every), max({1, *weights}), max({1, *ends[True]} - {math.inf}), max(every))

    @property
    def are_safe(self) -> bool:
        """Whether a proof needs no second look."""
        return self.largest_weight <= _SAFE_SPREAD * self.smallest and self.largest <= _SAFE_BOUND

    @property
    def may_hide_a_unit(self) -> bool:
        return self.largest_weight >= 5 * _SAFE_SPREAD

    @property
    def are_tiny(self) -> bool:
        return self.smallest < _SMALLEST_NUMBER

    @property
    def excess(self) -> str | None:
        """The number that puts a proof out of reach, if there is one."""
        if self.largest_weight > _LARGEST_WEIGHT:
            return f"a coefficient of {self.largest_weight:.3g}"
        if self.largest_integer > _LARGEST_INTEGER:
            return f"an integer variable that reaches {self.largest_integer:.3g}"
        return f"a number as small as {self.smallest:.3g}" if self.are_tiny else None
