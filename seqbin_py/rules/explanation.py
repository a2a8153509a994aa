"""Why a model has no solution."""

import contextlib
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from ..errors import FalseAssertion, quietly
from ..instances import display
from ..solving.job import Job
from ..solving.progress import Progress
from ..solving.reports.messages import decoded, warning_from
from ..solving.results import Result
from . import rule as wording
from .book import Book, Keys
from .conflicts import Narrowing
from .inquiry import inquire
from .oracles import NONE, Finding, OutOfTime, Plain, Unfit
from .repairs import Repair
from .rule import Rule

# The search for a repair gets half as long as that for the conflict took, within these seconds.
_REPAIR_SECONDS = 10.0, 20.0
_RESULT_SECONDS = 10.0  # of solving, even past the time limit, as it only checks a solution


@dataclass(repr=False)
class Explanation:
    """What `explain` returns.

    Attributes:
        satisfiable: True or False, or None if time ran out before a verdict.
        conflict: Rules that cannot hold together. It is empty if there is a solution, or if the
            declarations alone have none.
        minimal: Whether it is proved that none of them can be left out.
        repair: The fewest rules found whose removal gives a solution.
        result: A solution without those rules, or None. It need not be optimal.
    """

    satisfiable: bool | None = None
    conflict: list[Rule] = field(default_factory=list)
    minimal: bool = False
    repair: list[Rule] = field(default_factory=list)
    result: Result | None = None
    _is_fewest: bool = False
    _reason: str = ""

    def __repr__(self) -> str:
        parts = ([title, *wording.sentences(rules)] for title, rules in self._parts)
        return "\n".join(line for lines in parts for line in lines)

    def _repr_html_(self) -> str:
        return "".join(
            display.paragraph(title) + (wording.table(rules) if rules else "")
            for title, rules in self._parts
        )

    @property
    def _parts(self) -> list[tuple[str, list[Rule]]]:
        if self.satisfiable is None:
            return [("Time ran out before a solution was found or ruled out. Allow more.", [])]
        if self.satisfiable:
            return [("The model has a solution, so its rules can all hold together.", [])]
        count, more = len(self.conflict), len(self.repair)
        title = (
            f"These {count:,} rules cannot hold together" if count > 1 else "This rule cannot hold"
        )
        title += (
            ":" if self.minimal else ". The set may not be minimal, as the search was cut short:"
        )
        if not count:
            title = "The declared domains and definitions cannot hold, even with no rule."
        parts = [(title, self.conflict), *[(self._reason, [])] * bool(self._reason)]
        which = f"these {more:,}" if more > 1 else "this one"
        which += ", though fewer might do" * (more > 1 and not self._is_fewest)
        return parts + [(f"There is a solution without {which}:", self.repair)] * bool(more)


class Explainer:
    """`solve` gives the result of a job within some seconds. `why` is filled as it goes."""

    def __init__(
        self, book: Book, progress: Progress, solve: Callable[[Job, float], Result]
    ) -> None:
        self._book, self._progress, self._solve = book, progress, solve
        self.why = Explanation()

    def run(self, deadline: float) -> None:
        try:
            with contextlib.suppress(OutOfTime):
                inquire(self._book, deadline, self._explain)
        except FalseAssertion as error:
            if self.why.satisfiable is not None:
                raise
            self.why = Explanation(False, minimal=True, _reason=str(error).partition("\n")[0])

    def _explain(self, oracle: Plain) -> None:
        started, rules = time.monotonic(), frozenset(self._book.rules)
        why = self.why = Explanation()
        self._progress.note = f"solving with all {len(rules):,} rules"
        if (found := oracle.ask(rules)).holds is None:
            raise Unfit("no solver can tell whether the model has a solution")
        if found.holds:
            why.result = self._result(rules, found)
            why.satisfiable = why.minimal = True
            return
        why.satisfiable = False
        narrowing = Narrowing(oracle, rules, time.monotonic() - started, self._note_conflict)
        self._note_conflict(rules)
        is_minimal = narrowing.run()
        why._reason = self._confirmed(oracle, narrowing.conflict)
        why.minimal = is_minimal
        if not narrowing.conflict:
            why._reason = why._reason or self._inconsistency()
            return
        least, most = _REPAIR_SECONDS
        seconds = min(most, max(least, (time.monotonic() - started) / 2))
        seconds = min(seconds, (oracle.deadline - time.monotonic()) * 0.75)
        self._progress.note += "; looking for the fewest to drop"
        found = Repair(oracle, rules, self._note_repair).fewest(narrowing.conflict, seconds)
        why._is_fewest = found.is_best
        if found.holds:
            why.result = self._result(rules - found.dropped, found)

    def _confirmed(self, oracle: Plain, conflict: Keys) -> str:
        """Returns the error of any assertion, or what limits the proof."""
        found = oracle.confirm(conflict)
        if found.holds:
            raise Unfit("the solvers disagree on whether the model has a solution")
        doubt = (
            "This holds only within the bounds that the solver gives to numbers which have none."
        )
        return found.reason if found.holds is False else doubt

    def _result(self, rules: Keys, found: Finding) -> Result | None:
        """The solution, as checked with no guards."""
        job = self._book.copy(rules, more=self._book.settled(found.decisions))
        with quietly():
            result = self._solve(job, _RESULT_SECONDS)
        if result.status.name == "UNSATISFIABLE":
            raise Unfit("the solvers disagree on a solution of the model")
        if result.solution is None:
            return None
        result.status = type(result.status).SATISFIED
        result.statistics.pop("objectiveBound", None)
        return result

    def _inconsistency(self) -> str:
        """Where the compiler sees that the declarations fail, if it does."""
        job = self._book.copy(NONE)
        for line in job.compilation(job.new_file()).output().splitlines():
            if b"model inconsistency" in line:
                report = decoded(line)
                return "MiniZinc says: " + job.explain(warning_from(report)).partition("\n")[0]
        return ""

    def _note_conflict(self, keys: Keys) -> None:
        self.why.conflict = [self._book.rules[key] for key in sorted(keys)]
        self._progress.note = f"a conflict of {len(keys):,} rule{'s' * (len(keys) != 1)}"

    def _note_repair(self, found: Finding) -> None:
        self.why.repair = [self._book.rules[key] for key in sorted(found.dropped)]
