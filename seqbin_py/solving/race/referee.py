"""Weighs what the solvers say: a solution outranks a bound, and a bound can prove a solution."""

import math
from dataclasses import dataclass, field

# MiniZinc's gaps, within which a float is optimal. Two solvers' floats may differ by more.
_RELATIVE_GAP, _ABSOLUTE_GAP, _NOISE = 1e-8, 1e-6, 1e-5
_STEP = 0.01  # of the gap, which a bound must close to count as progress


@dataclass
class Referee:
    """Values are the objective's own; `sign` is -1 if it is maximised. Without one, all are 0."""

    sign: int = 1
    best: float | None = None
    leader: str | None = None
    #: By solver, times the sign. A proof that there is no solution is a bound of infinity.
    _bounds: dict[str, float] = field(default_factory=dict)
    _refuted: set[str] = field(default_factory=set)
    _milestone: float = -math.inf

    def improves(self, solver: str, value: float) -> bool:
        if is_better := self.best is None or self.sign * value < self.sign * self.best:
            self.best, self.leader = value, solver
        return is_better

    def bounds(self, solver: str, value: float) -> bool:
        """Returns whether the best bound has moved by a step worth noting."""
        if solver in self._refuted:
            return False
        own = self._bounds[solver] = max(self.sign * value, self._bounds.get(solver, -math.inf))
        gap = abs(own) if self.best is None else self.sign * self.best - own
        if has_moved := own > self._milestone + _STEP * gap:
            self._milestone = own
        return has_moved

    @property
    def bound(self) -> float | None:
        """The best that is finite, and not past the best solution."""
        own = max(filter(math.isfinite, self._bounds.values()), default=None)
        if own is None or self.best is None:
            return own and self.sign * own
        return self.best if self.is_proved else self.sign * own

    @property
    def is_proved(self) -> bool:
        if self.best is None or not self._bounds:
            return False
        best, bound = self.sign * self.best, max(self._bounds.values())
        if isinstance(best, int):  # a float cannot tell large integers apart
            slack = 0 if isinstance(bound, int) else _NOISE + _RELATIVE_GAP * abs(best)
            return bound - slack > best - 1 and not self.beats(self.sign * bound)
        is_near = best - bound <= max(_ABSOLUTE_GAP, _RELATIVE_GAP * abs(best))
        return is_near and not self.beats(self.sign * bound)

    def beats(self, bound: float) -> bool:
        """Whether the best solution is better than this bound allows."""
        if self.best is None:
            return False
        is_exact = isinstance(self.best, int) and isinstance(bound, int)
        noise = _NOISE if isinstance(self.best, float) else _RELATIVE_GAP
        slack = 0 if is_exact else _NOISE + noise * abs(self.best)
        return self.sign * (bound - self.best) > slack

    def disagreements(self) -> list[str]:
        """Of each solver that the best solution newly refutes. Its bounds no longer count."""
        wrong = {k: self.sign * v for k, v in self._bounds.items() if self.beats(self.sign * v)}
        for solver in wrong:
            del self._bounds[solver]
            self._refuted.add(solver)
        return [self.against(*each) for each in wrong.items()]

    def against(self, solver: str, bound: float) -> str:
        claim = f"no solution is better than {bound}" if math.isfinite(bound) else "there is none"
        found = f"one of {self.best}" if math.isfinite(bound) else "a solution"
        parts = [f"{solver} says that {claim}", f"{self.leader} has found {found}"]
        first, second = parts if math.isfinite(bound) else parts[::-1]
        return f"the solvers disagree: {first}, but {second}. The solution is kept."

    def trusts(self, solver: str) -> bool:
        return solver not in self._refuted
