"""Settles a program in rational arithmetic, with Z3. That is slow, so it serves only as a judge."""

import math
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import z3

from .flatzinc import Values
from .program import Program
from .search import Verdict

_ULPS = Fraction(1, 2**50)  # a few units in the last place of a float
_MOST_CASES = 3  # switches in a row
_ENDLESS = 10**40  # an objective past this is unbounded, as no number that MiniZinc has is near it

Point = list[Fraction]


class _OutOfTime(Exception):
    pass


def settle(
    program: Program,
    best: Values | None,
    gap: Callable[[float], float],
    margin: float,
    seconds: float,
) -> tuple[Verdict, Values | None]:
    """The verdict, and a solution if there is one that beats `best` by its `gap`.

    `margin` is what makes an inequality strict.
    """
    model, judge = program.model, _Judge(program, margin, time.monotonic() + seconds)
    sign = -1 if model.maximises else 1
    try:
        if best and model.objective:
            verdict = judge.minimise(sign * Fraction(best[model.objective]), gap)
        elif (cost := judge.improve(None)) is None:
            verdict = Verdict.UNSATISFIABLE
        else:
            verdict = judge.minimise(cost, gap) if model.objective else Verdict.NO_PROOF
    except _OutOfTime:
        verdict = Verdict.NO_PROOF
    is_found = judge.point is not None and verdict is not Verdict.UNBOUNDED
    return verdict, program.values(judge.point or []) if is_found else None


class _Judge:
    """The cost is the objective, or its negative if that is to be large."""

    def __init__(self, program: Program, margin: float, deadline: float) -> None:
        self.point: Point | None = None
        self._program, self._deadline = program, deadline
        self._context = context = z3.Context()
        self._text = "\n".join(_assertions(program, margin))
        self._solver = z3.SimpleSolver(ctx=context)
        self._solver.from_string(self._text)
        self._columns = [
            (z3.Int if is_integer else z3.Real)(f"x{k}", context)
            for k, is_integer in enumerate(program.is_integer)
        ]
        self._sign = -1 if program.model.maximises else 1

    def minimise(self, cost: Fraction, gap: Callable[[float], float]) -> Verdict:
        """Asks for the least gain that counts, and after each success for a leap."""
        floor, leap = Fraction(-4 * _ENDLESS), Fraction(0)  # no cost is as low as the floor
        while (better := self.improve(cost - Fraction(gap(float(cost))))) is not None:
            cost, leap = better, max(16 * leap, cost - better)
            if cost < -_ENDLESS:
                return Verdict.UNBOUNDED
            target = max(cost - leap, (cost + floor) / 2)
            if (better := self.improve(target)) is None:
                floor = target
            else:
                cost = better
        return Verdict.COMPLETE

    def improve(self, most: Fraction | None) -> Fraction | None:
        """The cost of a new `point`, or None if no solution costs that little."""
        objective, limits = self._program.objective, []
        if objective is not None and most is not None:
            limit: Any = math.floor(most) if self._program.is_integer[objective] else str(most)
            limits.append(self._sign * self._columns[objective] <= limit)
        if (point := self._solve(self._solver, limits)) is None:
            return None
        self.point = point
        if objective is None:
            return Fraction(0)
        if not self._program.is_integer[objective]:
            self.point = min(
                point, self._best_floats(point), key=lambda x: self._sign * x[objective]
            )
        return self._sign * self.point[objective]

    def _best_floats(self, point: Point) -> Point:
        """For the same integers."""
        optimiser = z3.Optimize(ctx=self._context)
        optimiser.from_string(self._text)
        for x, value, is_integer in zip(
            self._columns, point, self._program.is_integer, strict=True
        ):
            if is_integer:
                optimiser.add(x == int(value))
        optimiser.minimize(self._sign * self._columns[self._program.objective or 0])
        return self._solve(optimiser, []) or point

    def _solve(self, solver: Any, assumptions: list[Any]) -> Point | None:
        solver.set("timeout", max(1, int(1000 * (self._deadline - time.monotonic()))))
        solver.set("ctrl_c", False)
        if (
            time.monotonic() >= self._deadline
            or (found := solver.check(*assumptions)) == z3.unknown
        ):
            raise _OutOfTime
        if found == z3.unsat:
            return None
        model = solver.model()
        return [Fraction(model.eval(x, True).as_string()) for x in self._columns]


def _assertions(program: Program, margin: float) -> Iterator[str]:
    """Z3 is far quicker with a 0-1 variable as a Boolean, and a big-M as the cases of that."""
    switches = {k: k for k, own in enumerate(program.bounds) if own == (0, 1)}
    switches = {k: k for k in switches if program.is_integer[k]}
    switches |= {k: integer for k, integer in program.copies.items() if integer in switches}
    program = program.without_implied_bounds(0)  # which the compiler may have rounded inwards
    for k, (is_integer, bounds) in enumerate(zip(program.is_integer, program.bounds, strict=True)):
        yield f"(declare-const x{k} {'Int' if is_integer else 'Real'})"
        ends = [min(margin, bounds[1])] * 2 if k in program.margins else bounds
        for order, outwards, end in zip((">=", "<="), (-1, 1), ends, strict=True):
            if math.isfinite(end):
                # With so many digits it is the rounded result of a division, such as 1 / 3.
                slack = outwards * abs(_meant(end)) * _ULPS * (float(f"{end:.14g}") != end)
                value = _meant(end) + (0 if is_integer else slack)
                yield f"(assert ({order} x{k} {_text(value)}))"
        if switches.get(k) == k:
            yield f"(declare-const on{k} Bool) (assert (ite on{k} (>= x{k} 1) (<= x{k} 0)))"
    sized: set[int] = set()
    for weights, side, is_equation in program.rows:
        cases = sorted(weights.keys() & switches.keys(), key=lambda k: -abs(weights[k]))
        cases = cases if len(cases) <= _MOST_CASES else cases[:0]
        terms = [f"(* {_text(_meant(w))} x{k})" for k, w in weights.items() if k not in cases]
        # A strict inequality must survive the rounding of its floats, unless a switch lifts it.
        lifts = " ".join(f"on{switches[k]}" for k in weights if k in switches and weights[k] < 0)
        for k in weights if program.margins & weights.keys() else ():
            if not (program.is_integer[k] or k in program.copies):
                if k not in sized:
                    sized.add(k)
                    yield f"(declare-const size{k} Real)"
                    yield f"(assert (and (>= size{k} x{k}) (>= size{k} (- x{k}))))"
                room = f"(* {_text(abs(_meant(weights[k])) * _ULPS)} size{k})"
                terms.append(f"(ite (or false {lifts}) 0 {room})")
        left = f"{'=' if is_equation else '<='} (+ 0 {' '.join(terms)})"
        choices = [(switches[k], _meant(weights[k])) for k in cases]
        yield f"(assert {_by_cases(left, _meant(side), choices)})"


def _by_cases(left: str, side: Fraction, switches: list[tuple[int, Fraction]]) -> str:
    if not switches:
        return f"({left} {_text(side)})"
    (k, weight), *rest = switches
    return f"(ite on{k} {_by_cases(left, side - weight, rest)} {_by_cases(left, side, rest)})"


def _meant(number: float) -> Fraction:
    """The decimal that the model has, rather than the float that is nearest to it."""
    return Fraction(repr(number))


def _text(number: Fraction) -> str:
    size = str(abs(number.numerator))
    size = size if number.denominator == 1 else f"(/ {size} {number.denominator})"
    return size if number >= 0 else f"(- {size})"
