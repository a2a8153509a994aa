"""What a solver listed for one question, each row checked against the definition."""

from collections.abc import Sequence

from .definition import Solution, meaning
from .questions import Question


class Evidence:
    """`witnesses[k]` maps each value seen for n (k = 0) or x[k - 1] to a solution that has it.

    With a `doubt`, the solver has not shown that other values have no solution. A `fault` is an
    assignment that the library got wrong, and what it did with it.
    """

    def __init__(self, question: Question) -> None:
        self.question, self.data = question, (data := question.data)
        self.witnesses: list[dict[int, Solution]] = [{} for _ in data.domains]
        self.solutions = self.faults = 0
        self.doubt = ""
        self.fault: tuple[Solution, str] | None = None
        self._rule = meaning(data.constraint)
        self._allowed = [data.domains[0], *(set(data.domains[k]) for k in data.reported[1:])]
        self._constants = [domain[0] if domain else 0 for domain in data.domains]
        self._listed: set[tuple[int, ...]] = set()

    def record(self, seen: Sequence[int]) -> None:
        """Take what the solver reported for the variables that are not constants."""
        if self.question.trials:
            self._record_trial(*seen[:2])
            return
        data, values, valid = self.data, self._constants.copy(), True
        for k, allowed, code in zip(data.reported, self._allowed, seen, strict=False):
            values[k] = data.value.get(code, code) if k else code
            valid = valid and values[k] in allowed and (not k or code in data.value)
        solution = values[0], values[1:]
        if not (valid and self._rule.holds(*solution)):
            self._blame(solution, "accepts {}, which is not a solution")
            return
        self.solutions += 1
        if self.question.mode == "enumerate":
            self._list(tuple(seen[: len(data.reported)]), solution)
        for k in data.reported if self.solutions > 1 else range(len(values)):
            self.witnesses[k].setdefault(values[k], solution)

    def close(self) -> None:
        """The solver has listed all that there is."""
        for number, trial in enumerate(self.question.trials, 1):
            for truth in trial.truths(self.question.context):
                if (truth, number) not in self._listed:
                    what = "rejects {}, which is a solution"
                    if not truth:
                        what = "cannot be left false on {}"
                    self._blame((trial.n, trial.x), what)

    def _record_trial(self, truth: int, number: int) -> None:
        trial = self.question.trials[number - 1]
        self._list((truth, number), (trial.n, trial.x))
        if truth not in trial.truths(self.question.context):
            what = "rejects {}, which is" if trial.holds else "accepts {}, which is not"
            self._blame((trial.n, trial.x), f"{what} a solution")

    def _list(self, row: tuple[int, ...], assignment: Solution) -> None:
        if row in self._listed:
            self._blame(assignment, "lists {} twice")
        self._listed.add(row)

    def _blame(self, assignment: Solution, what: str) -> None:
        self.fault = self.fault or (assignment, what)
        self.faults += 1
