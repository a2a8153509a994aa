"""Many solves of one compiled model, each with other values for some of its variables."""

import math
import time
from dataclasses import dataclass, field, replace
from typing import Any

from .flatzinc import FlatZinc, Term
from .search import Search, Settings, Solver, Verdict

#: A constraint that always holds. It gives a name to a list of integer terms.
MARK = "seq_bin_mark"
_KEPT = "seq_bin_kept"


def marks(model: FlatZinc) -> dict[str, list[Term]]:
    return {each[0]["string"]: each[1] for name, each in model.constraints if name == MARK}


@dataclass
class Question:
    """As many of the `wished` variables as possible are to be 1, and at `least` so many.

    With `is_optimising`, the model's own objective counts instead.
    """

    fixed: dict[str, int]
    #: The terms whose values the answer has.
    wanted: list[Term]
    seconds: float = math.inf
    wished: list[str] = field(default_factory=list)
    least: int = 0
    is_optimising: bool = False


class Subject:
    def __init__(self, model: FlatZinc) -> None:
        constraints = [each for each in model.constraints if each[0] != MARK]
        self._model = replace(model, constraints=constraints, annotations=[])

    def answer(self, solver: Solver, question: Question) -> dict[str, Any]:
        """Whether it "is_proved", and a solution's "values" and "objective", or an "objection"."""
        if not (model := self._asked(question)):
            return {"is_proved": True}
        # As in a race, a proof within bounds that the solver has chosen draws no warning.
        settings = Settings(is_free=True, is_racing=True, is_brief=not model.objective)
        deadline = time.monotonic() + question.seconds
        search = Search(model, settings, deadline, _ignore, _ignore, _ignore)
        verdict = solver.solve(search)[0]
        if (best := search.best) is None:
            return {"is_proved": verdict is Verdict.UNSATISFIABLE, "objection": search.objection}
        return {
            "is_proved": verdict.is_proof or not model.objective,
            "values": [best[each] if isinstance(each, str) else each for each in question.wanted],
            "objective": best[model.objective]
            if question.is_optimising and model.objective
            else None,
        }

    def _asked(self, question: Question) -> FlatZinc | None:
        """None if a value is outside its domain."""
        model, wished = self._model, question.wished
        variables, constraints = dict(model.variables), list(model.constraints)
        for name, value in question.fixed.items():
            ranges = variables[name].get("domain", [[value, value]])
            if not any(least <= value <= most for least, most in ranges):
                return None
            variables[name] = {"type": "int", "domain": [[value, value]]}
        if question.least > len(wished):
            return None
        if wished:
            variables[_KEPT] = {"type": "int", "domain": [[question.least, len(wished)]]}
            constraints.append(("int_lin_eq", [[-1] + [1] * len(wished), [_KEPT, *wished], 0]))
        model = replace(model, variables=variables, constraints=constraints)
        if question.is_optimising:
            return model
        return replace(model, objective=_KEPT if wished else None, maximises=True)


def _ignore(*_: object) -> None:
    pass
