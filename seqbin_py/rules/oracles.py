"""Two ways to learn whether some of a model's rules can hold together.

`Plain` solves a copy with just those rules, as any other model. `Guarded` compiles once, and is
far quicker. A site that cannot have a guard is *rigid*: it takes a new copy to switch its rules.
"""

import contextlib
import math
import time
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from ..errors import FalseAssertion, SeqBinError, SolverError
from ..solvers.flatzinc import FlatZinc
from ..solvers.questions import Question, marks
from ..solving import pool
from ..solving.flags import Argument, limit_of
from ..solving.install.installations import Backend
from ..solving.job import JSON, Job
from ..solving.plans import pins
from ..solving.race.answers import OPTIMAL, UNSATISFIABLE
from ..solving.race.race import Race
from ..solving.reports.messages import decoded
from .book import SECTION, Book, Keys, text_of
from .splitting import calls_in

_GRACE_SECONDS = 2.0
# Once a solve takes so long, and only such a part of the rules are in question, a new copy pays.
_SLOW_SECONDS, _SHRUNK = 0.2, 0.8
DECISIONS = "seq_bin_decisions"
#: The globals that may have a guard. MiniZinc's reified forms are not all right.
REIFIED = frozenset(
    """
    all_different alldifferent all_different_except_0 alldifferent_except_0 all_equal among at_least
    at_most count count_eq count_geq count_leq cumulative decreasing disjunctive element exactly
    global_cardinality increasing inverse lex_less lex_lesseq member nvalue
    sliding_sum table
    """.split()  # noqa: SIM905
)
NONE: Keys = frozenset()


class OutOfTime(Exception):
    pass


class Unfit(Exception):
    """This oracle cannot take the model, or has been found wrong on it."""


@dataclass(frozen=True)
class Finding:
    """`holds` is None with no verdict. A solution has the book's `decisions`, and lacks the wished
    rules that are `dropped`. `is_best` is whether it is proved to be the best.
    """

    holds: bool | None
    decisions: list[int] = field(default_factory=list)
    dropped: Keys = NONE
    objective: float | None = None
    is_best: bool = False
    #: The error of an assertion that fails.
    reason: str = ""


class Plain(contextlib.ExitStack):
    """`deadline` is by `time.monotonic`. `start` fills the book."""

    def __init__(self, book: Book, deadline: float) -> None:
        super().__init__()
        self.book, self.deadline = book, deadline
        self.guarded: set[int] = set()
        self._backend = book.job.backend

    def start(self) -> None:
        while self.book.note(self._compiled(self.book.listing(()))[1]):
            pass

    def focus(self, rules: Keys) -> None:
        """The next questions are likely to be about these rules alone."""

    def ask(
        self,
        rules: Keys,
        seconds: float = math.inf,
        wished: Keys = NONE,
        most: int | None = None,
        is_optimising: bool = False,
    ) -> Finding:
        """The `wished` rules must have guards. As few as possible are dropped, and at `most` so
        many. With `is_optimising`, it is the model's objective that counts.
        """
        job = self.book.copy(rules, more=pins.shown(self.book.decisions))
        job = job if is_optimising else self.book.without_objective(job)
        flags = [*JSON, *job.shape, Argument("--output-mode", "json"), *self._limit()]
        flags += map(
            Argument, ["--output-objective", "--intermediate-solutions"][: 2 * is_optimising]
        )
        flags += limit_of(seconds, "-t")
        values, status = None, ""
        try:
            for line in job.messages(Race(job, flags, "", is_default=False), quiet=True):
                message = decoded(line)
                values = message.get("output", {}).get("json", values)
                status = message.get("status", status)
        except FalseAssertion as error:
            return _failed(error)
        if values is None:
            self._left()
            return Finding(False if status == UNSATISFIABLE else None)
        is_best = status == OPTIMAL or not job.model.has_objective
        return Finding(
            True, [*map(int, values[pins.SHOWN])], NONE, values.get("_objective"), is_best
        )

    def confirm(self, rules: Keys, decisions: Sequence[int] = ()) -> Finding:
        """Checks a conflict, or else that solution, with no guards and no solver's own bounds."""
        return Finding(True) if decisions else Plain.ask(self, rules)

    def _compiled(self, job: Job) -> tuple[bytes, list[str]]:
        """Its FlatZinc, and its traces of rules."""
        job, file, traces = job.on(self._backend), job.new_file(), []
        flags = [Argument("--fzn-format", "json")] * bool(self._backend.bridge)
        for line in job.messages(job.compilation(file, *flags, *self._limit()), quiet=True):
            if SECTION.encode() in line[:60]:
                traces.append(decoded(line)["message"])
        self._left()
        flatzinc = file.read_bytes()
        file.unlink()
        return flatzinc, traces

    def _limit(self) -> list[Argument]:
        return limit_of(self._left() + 0.001)

    def _left(self) -> float:
        if (left := self.deadline - time.monotonic()) <= 0:
            raise OutOfTime
        return left


@dataclass
class Compiled:
    rules: Keys
    flatzinc: bytes
    traces: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.marks = marks(FlatZinc.read(self.flatzinc))


class Guarded(Plain):
    """On a solver from pip, which checks each of its solutions."""

    def __init__(self, book: Book, deadline: float, backend: Backend) -> None:
        super().__init__(book, deadline)
        self._backend = backend
        self._worker: pool.Worker | None = None
        self._copies: list[Compiled] = []
        self._loaded: Compiled | None = None
        self._has_loaded = False  # the solver, which the first answer waits for
        self._focus, self._took, self._longest = NONE, 0.0, 0.0

    def start(self) -> None:
        self._lent()  # it loads meanwhile
        self.guarded = sites = {*self.book.sites, *self.book.axes} - self._untried()
        try:
            flatzinc = self._listed(sites)
        except SeqBinError:
            self._listed(())
            self.guarded = sites - {*self._rigid(sorted(sites))}
            flatzinc = self._listed(self.guarded)
        self._focus = frozenset(key for key in self.book.rules if key[0] in self.guarded)
        self._copies = [Compiled(self._focus, flatzinc)]

    def focus(self, rules: Keys) -> None:
        if self._took > _SLOW_SECONDS and len(rules) <= _SHRUNK * len(self._focus):
            self._focus = rules
            del self._copies[1:]

    def confirm(self, rules: Keys, decisions: Sequence[int] = ()) -> Finding:
        try:
            copy = self.compiled(self.book.copy(rules, more=self.book.settled(decisions)))
        except FalseAssertion as error:
            return _failed(error)
        answer = self.answer(copy, Question({}, [], self._left()))
        if answer["is_proved"] and (decisions or not answer.get("objection")):
            return Finding("values" in answer)
        return super().confirm(rules, decisions)

    def ask(
        self,
        rules: Keys,
        seconds: float = math.inf,
        wished: Keys = NONE,
        most: int | None = None,
        is_optimising: bool = False,
    ) -> Finding:
        try:
            copy = self._copy_for(rules | wished, {key[0] for key in wished})
        except FalseAssertion as error:
            return _failed(error)
        guards = {
            key: copy.marks[text][0] for key in copy.rules if (text := text_of(key)) in copy.marks
        }
        if any(guards.get(key) == 0 for key in rules):
            return Finding(False)
        open_ = {key: guard for key, guard in guards.items() if isinstance(guard, str)}
        soft = sorted(wished & open_.keys())
        lost = frozenset(key for key in wished if guards.get(key) == 0)
        question = Question(
            {guard: int(key in rules) for key, guard in open_.items() if key not in wished},
            [*(guards[key] for key in soft), *copy.marks.get(DECISIONS, [])],
            min(seconds, self._left()),
            [open_[key] for key in soft],
            0 if most is None else max(0, len(soft) + len(lost) - most),
            is_optimising,
        )
        answer = self.answer(copy, question)
        if (values := answer.get("values")) is None:
            self._left()
            return Finding(False if answer["is_proved"] else None)
        dropped = lost | {key for key, value in zip(soft, values, strict=False) if not value}
        return Finding(True, values[len(soft) :], dropped, answer["objective"], answer["is_proved"])

    def answer(self, copy: Compiled, question: Question) -> dict[str, Any]:
        worker, started = self._lent(), time.monotonic()
        if is_new := self._loaded is not copy:
            worker.is_busy = True  # or after Ctrl-C, it might take this for the next run's
            worker.send("input", copy.flatzinc)
        self._loaded, patience = copy, question.seconds + _GRACE_SECONDS + len(copy.flatzinc) / 1e6
        request = {"question": asdict(question), "is_new": is_new}
        answer = worker.ask("run", request, patience if math.isfinite(patience) else None)
        self._took = time.monotonic() - started
        self._longest = max(self._longest, self._took * self._has_loaded)
        self._has_loaded = True
        if answer is None and self._took < patience:
            raise SolverError(f"the process of {self._backend} has died; it may have lacked memory")
        if answer is None:
            self._worker = self._loaded = None
        elif "what" in answer:
            raise Unfit(answer["message"])
        return answer or {"is_proved": False}

    def compiled(self, job: Job, rules: Keys = NONE) -> Compiled:
        return Compiled(rules, *self._compiled(self._marked(job)))

    def _copy_for(self, rules: Keys, wished: set[int]) -> Compiled:
        """One that has just those of the rigid rules, and guards on the others.

        A guard weakens a rule, so a hard search gets them only on the sites that it may drop.
        """
        if wished and self._longest > _SLOW_SECONDS and wished != {key[0] for key in rules}:
            return self.compiled(self.book.copy(rules, wished), rules)
        is_narrow = rules <= self._focus | self._of_rigid(rules)
        pool_ = self._focus if is_narrow else self._copies[0].rules
        wanted = pool_ - self._of_rigid(pool_) | self._of_rigid(rules)
        if not (copy := next((each for each in self._copies if each.rules == wanted), None)):
            copy = self.compiled(self.book.copy(wanted, self.guarded), wanted)
            self._copies[1:] = [*self._copies[1:][-3:], copy]
        return copy

    def _of_rigid(self, rules: Keys) -> Keys:
        return frozenset(key for key in rules if key[0] not in self.guarded)

    def _listed(self, guarded: Collection[int]) -> bytes:
        while True:
            flatzinc, traces = self._compiled(self._marked(self.book.listing(guarded)))
            if not self.book.note(traces):
                return flatzinc

    def _marked(self, job: Job) -> Job:
        return job.edited(first=f'constraint seq_bin_mark("{DECISIONS}", {self.book.decisions});\n')

    def _untried(self) -> set[int]:
        """The sites that call a global of MiniZinc's whose reified form no test of ours covers."""
        names = {file.stem for file in self._backend.installation.standard_library.glob("*.mzn")}
        names -= REIFIED
        own = self.book.definitions()
        while more := {name for name, calls in own.items() if calls & names} - names:
            names |= more
        return {number for number, site in self.book.sites.items() if calls_in(site.words) & names}

    def _rigid(self, sites: Sequence[int]) -> list[int]:
        """Of sites that do not compile with guards, those that are the cause."""
        if len(sites) < 2:
            return [*sites]
        found = []
        for half in sites[: len(sites) // 2], sites[len(sites) // 2 :]:
            try:
                self._listed(half)
            except SeqBinError:
                found += self._rigid(half)
        return found or [*sites]

    def _lent(self) -> pool.Worker:
        assert self._backend.bridge is not None
        if self._worker is None:
            self._worker = self.enter_context(pool.lend(self._backend.bridge.worker, pool.Inbox()))
        return self._worker


def _failed(error: FalseAssertion) -> Finding:
    return Finding(False, reason=str(error).partition("\n")[0])
