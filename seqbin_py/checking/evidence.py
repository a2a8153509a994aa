"""What a solver listed for one question, each row checked against the definition."""

from collections.abc import Sequence

from .definition.meanings import Solution, meaning
from .questions import Question


class Evidence:
    """`witnesses[k]` maps each value seen for n (k = 0) or x[k - 1] to a solution that has it.

    With a `doubt`, the solver has not shown that other values have no solution. A `fault` is an
    assignment that the library got wrong, and what it did with it. A solution that is listed twice
    is one too, unless the solver `may_repeat` it.
    """

    def __init__(self, question: Question, may_repeat: bool) -> None:
        self.question, self.data = question, (data := question.data)
        self.witnesses: list[dict[int, Solution]] = [{} for _ in data.domains]
        self.solutions = self.faults = 0
        self.doubt = ""
        self.fault: tuple[Solution, str] | None = None
        self._rule, self._may_repeat = meaning(data.constraint), may_repeat
        self._allowed = [data.domains[0], *(set(data.domains[k]) for k in data.reported[1:])]
        self._constants = [domain[0] if domain else 0 for domain in data.domains]
        self._listed: set[tuple[int, ...]] = set()

    def record(self, seen: Sequence[int]) -> None:
        """Take what the solver reported for the variables that are not constants."""
        data, values, valid = self.data, self._constants.copy(), True
        for k, allowed, code in zip(data.reported, self._allowed, seen, strict=False):
            values[k] = data.value.get(code, code) if k else code
            valid = valid and values[k] in allowed and (not k or code in data.value)
        solution = values[0], values[1:]
        if not (valid and self._rule.holds(*solution)):
            self._blame(solution, "accepts {}, which is not a solution")
            return
        if self.question.mode == "enumerate":
            if (row := tuple(seen[: len(data.reported)])) in self._listed:
                if not self._may_repeat:
                    self._blame(solution, "lists {} twice")
                return
            self._listed.add(row)
        self.solutions += 1
        for k in data.reported if self.solutions > 1 else range(len(values)):
            self.witnesses[k].setdefault(values[k], solution)

    def _blame(self, assignment: Solution, what: str) -> None:
        self.fault = self.fault or (assignment, what)
        self.faults += 1
