"""Why a value stays or goes, and why there is no solution, in the user's names."""

import bisect
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...instances.domains.domain import ANY, Domain
from ...instances.domains.domains import Domains
from ...instances.integers import integer
from ...instances.kinds import Kind
from ...instances.names import quoted
from ...instances.parameters.amounts import from_units
from ...instances.parameters.quotas import spans
from ..problem import Problem, Solution
from . import wording
from .quota_clash import QuotaClash

_SHOWN = 60  # values of a solution


@dataclass(frozen=True)
class Explainer:
    """`family` makes the problem from n, x and the `parameters`, which are in numbers.

    Their amounts are in units of the last of the decimal `places`.
    """

    kind: Kind
    family: Callable[..., Problem]
    n: Domain
    x: Domains
    parameters: dict[str, Any]
    places: int

    def value(self, row: Any, given: Any) -> str:
        x, names, name, i = self.x.under(None), self.x.names, self.kind.count, self.x.row(row)
        v = integer(given, "value") if names is None else names.number(given, "value")
        shown = wording.value(self.x, v)
        subject = f"x[{i}] = {shown}" if _is_number(row, i, x) else f"{shown} at {self._row(i)}"
        if v not in x[i]:
            return f"{subject} is not in the domain of x[{i}], which is {self.x[i]!r}."
        if x.has_empty():
            return f"{subject} goes: the domain of {self._row(self._first_empty)} is empty."

        start, end = x.offsets[i : i + 2]
        offsets = x.offsets.copy()
        offsets[i + 1 :] -= end - start - 1
        values = np.concatenate([x.values[:start], np.array([v], np.int64), x.values[end:]])
        fixed = self._problem(self.n, Domains(values, offsets))
        if solution := fixed.some():
            sequence = self._around(solution[1], i)
            return f"{subject} stays: x = {sequence} is a solution, with {self._total(solution)}."

        free = self._problem(ANY, fixed.x).filter()
        if not free.feasible:
            return f"{subject} goes: no {fixed.sequence} passes through it."
        allowed = f"{name} in {free.n!r}" if free.gac else f"some values of {name} in {free.n!r}"
        return f"{subject} goes: it allows {allowed}, but the domain of {name} is {self.n!r}."

    def whole(self) -> str:
        if solution := self._problem(self.n, self.x).some():
            sequence = self._around(solution[1], 0)
            return f"There is a solution: x = {sequence}, with {self._total(solution)}."
        if self.x.has_empty():
            return f"There is no solution: no value is free at {self._row(self._first_empty)}."
        free = self._problem(ANY, self.x)
        least = free.least()
        return f"There is no solution: {self._count(free, least[0]) if least else self._rules()}."

    def _count(self, free: Problem, least: int) -> str:
        """Why no sequence that keeps the rules has an n in its domain."""
        n, name = self.n, self.kind.count
        if not n:
            return f"the domain of {name} is empty"
        if least > n[-1]:
            return f"the least possible {name} is {least}, but it may be at most {n[-1]}"
        possible = free.filter()
        if possible.n[-1] < n[0]:
            return (
                f"the greatest possible {name} is {possible.n[-1]}, but it must be at least {n[0]}"
            )
        if possible.gac:
            return f"{name} can only be in {possible.n!r}, but must be in {n!r}"
        return f"{name} can be from {least} to {possible.n[-1]}, but none of {n!r}"

    def _rules(self) -> str:
        """Where a sequence that is built from the start first has no way on."""
        if quotas := [name for name in ("counts", "starts") if self.parameters.get(name)]:
            bare = replace(self, parameters=self.parameters | dict.fromkeys(quotas))
            return self._period(quotas) if bare._start(None).least() else bare._rules()
        if not (length := len(self.x)):
            return "the run in `before` cannot end where it does"
        i = bisect.bisect(range(length), False, key=lambda k: not self._start(k + 1).least())
        if i == length:
            is_ring = self.parameters.get("ends") == "ring"
            where = f"{self._row(i - 1)}, where " + (
                "the ring must close" if is_ring else "the last run must end"
            )
            return f"the rules cannot be met at {where}{self._remedy(None)}"
        reason = f"the rules cannot be met at {self._row(i)}, which allows {self.x[i]!r}"
        if i:
            before = self._start(i).filter().x.under(self.x.names)[-1]
            reason += f", after {self._row(i - 1)}, which they limit to {before!r}"
        return reason + self._remedy(i + 1)

    def _period(self, quotas: list[str]) -> str:
        """The first whose quotas cannot be met beside those before it, and the other rules."""
        periods = spans(per := self.parameters.get("per"), len(self.x))

        def up_to(k: int) -> "Explainer":
            kept = {name: self.parameters[name].only_first(k + 1, len(periods)) for name in quotas}
            return replace(self, parameters=self.parameters | kept)

        last = len(periods) - 1
        k = bisect.bisect(range(last), False, key=lambda k: not up_to(k)._start(None).least())
        where = wording.period(per, k) + f", {wording.stretch(self.x, periods[k])}" * bool(per)
        lifted = {name: self.kind.parameter(name).lifted for name in self.parameters}
        lifted = {name: value for name, value in lifted.items() if value is not ...}
        clash = QuotaClash(
            self.x, self.parameters, lifted, k, lambda own: bool(self._start(None, **own).least())
        )
        return f"the quotas cannot be met in {where}. {clash.sentence()}{up_to(k)._remedy(None)}"

    def _remedy(self, length: int | None) -> str:
        """The rules of which any one, if lifted, lets the plan get that far."""
        culprits = [
            each.name
            for each in map(self.kind.parameter, self.parameters)
            if each.lifted is not ... and self._start(length, **{each.name: each.lifted}).least()
        ]
        return f". Lifting `{'` or `'.join(culprits)}` would get past that" * bool(culprits)

    def _start(self, length: int | None, **changed: Any) -> Problem:
        """The first positions, with any n, and a last run that may go on. None is the whole."""
        offsets = self.x.offsets[: None if length is None else length + 1]
        changed |= {key: None for key in self.parameters if self.kind.parameter(key).only_costs}
        if "longest" in self.parameters and length is not None:
            is_open = self.parameters.get("ends") in ("open", "open start", "ring")
            changed["ends"] = "open" if is_open else "open end"
        return self._problem(ANY, Domains(self.x.values[: offsets[-1]], offsets), **changed)

    def _problem(self, n: Domain, x: Domains, **changed: Any) -> Problem:
        return self.family(n, x.under(None), **self.parameters | changed)

    @property
    def _first_empty(self) -> int:
        return int(np.diff(self.x.offsets).argmin())

    def _row(self, i: int) -> str:
        return wording.row(self.x, i)

    def _total(self, solution: Solution) -> str:
        return f"{self.kind.count} = {from_units(solution[0], self.places)}"

    def _around(self, sequence: list[int], i: int) -> str:
        start, end = (0, _SHOWN) if len(sequence) <= _SHOWN else (max(0, i - 10), i + 11)
        part = self.x.names.of(sequence[start:end]) if self.x.names else sequence[start:end]
        shown = ["..."] * (start > 0) + [*map(quoted, part)] + ["..."] * (end < len(sequence))
        return f"[{', '.join(shown)}]" + f" (shown from x[{start}])" * (start > 0)


def _is_number(row: Any, i: int, x: Domains) -> bool:
    return isinstance(row, int | np.integer) and row in (i, i - len(x))
