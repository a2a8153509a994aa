"""The solutions that a solver listed for one constraint, each checked against the definition."""

from collections.abc import Sequence

from .definition import holds
from .model_data import ModelData

Solution = tuple[int, list[int]]


class Evidence:
    """`witnesses[k]` maps each value seen for n (k = 0) or x[k - 1] to a solution that has it.

    With a `doubt`, the solver has not shown that other values have no solution.
    """

    def __init__(self, data: ModelData, mode: str) -> None:
        self.data, self.mode = data, mode
        self.witnesses: list[dict[int, Solution]] = [{} for _ in data.domains]
        self.solutions = 0
        self.doubt = ""
        self._allowed = [data.domains[0], *(set(data.domains[k]) for k in data.reported[1:])]
        self._constants = [domain[0] if domain else 0 for domain in data.domains]
        self._listed: set[tuple[int, ...]] = set()

    def record(self, seen: Sequence[int]) -> None:
        """Take what the solver reported for the variables that are not constants."""
        data, values, valid = self.data, self._constants.copy(), True
        for k, allowed, code in zip(data.reported, self._allowed, seen, strict=False):
            values[k] = data.value.get(code, code) if k else code
            valid = valid and values[k] in allowed and (not k or code in data.value)
        n, *x = values
        if not (valid and holds(data.constraint, n, x)):
            self.doubt = (
                self.doubt or f"the solver listed n = {n}, x = {x}, which is not a solution"
            )
            return
        self.solutions += 1
        if self.mode == "enumerate":
            self._listed.add(tuple(seen[: len(data.reported)]))
            if len(self._listed) < self.solutions:
                self.doubt = self.doubt or "the solver listed a solution twice"
        solution = (n, x)
        for k in data.reported if self.solutions > 1 else range(len(values)):
            self.witnesses[k].setdefault(values[k], solution)
