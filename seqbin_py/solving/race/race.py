"""The events of several solvers, as if one had printed them."""

import json
import math
import queue
import re
import time
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

from ..events import Event, Events, Stopped, Stream
from ..flags import SOLVER_LIMITS, STATISTICS, Argument, run_limit
from ..job import Job
from . import doubts
from .answers import IS_STATUS, OPTIMAL, UNBOUNDED, UNKNOWN, UNSATISFIABLE, Answer
from .field import Field
from .referee import Referee
from .runner import Runner

_TICK_SECONDS = 0.05
_GRACE_SECONDS = 1.5  # past the time limit, for solutions that are on their way
_SECOND_OPINION = 5.0  # seconds at least, for others to confirm or refute a doubtful proof
_TROUBLE = re.compile(rb"(?i)error|the embedded|.*: (error|assertion)|Warning: .* rounds floats")
_TIME = re.compile(rb'(?<=, "time": )\d+(?=}\s*$)')

#: The runner whose last lines are to be shown, if there is one, and the status.
_Verdict = tuple[Runner | None, str]


class _Proof(NamedTuple):
    runner: Runner
    status: str
    #: What no solution can beat.
    bound: float
    #: Why it is no proof unless another solver confirms it.
    objection: str = ""


class Race(Stream):
    """Its arguments are those of `Job.run`.

    With `is_default`, what Gecode settles in its head start is the answer, whoever was quicker.
    """

    def __init__(
        self, job: Job, flags: Sequence[Argument], model: str, *, is_default: bool
    ) -> None:
        words = [word for each in flags for word in each.words()]
        super().__init__(words)
        self._job, self._is_default = job, is_default
        self._field = Field(job, flags, lambda own, given: own.run(given, model, is_kept=True))
        self._referee = Referee(-1 if job.model.maximises else 1)
        self._limit = run_limit(words) or math.inf
        self._solver_limit = run_limit(words, SOLVER_LIMITS) or math.inf
        self._has_statistics = bool(STATISTICS & {*words})
        self._has_compiled = False  # whether the model's own warnings and traces have been shown
        self._doubtful: _Proof | None = None
        self._patience = math.inf  # when the wait for a second opinion ends
        self._offer = b""

    def events(self) -> Events:
        with self._field as field:
            field.deadline = field.started + self._limit
            field.start()
            yield from self._closing((yield from self._until_settled()))

    def _until_settled(self) -> Generator[Event, None, _Verdict]:
        field, referee, held = self._field, self._referee, deque[tuple[Runner, Event]]()
        while field.living and time.monotonic() < self._patience:
            if self._job.stop.is_set():
                raise Stopped
            field.step()
            is_open = field.opened or not self._is_default
            if field.opened and time.monotonic() > field.deadline + _GRACE_SECONDS:
                break
            try:
                runner, event = (
                    held.popleft() if held and is_open else field.inbox.get(timeout=_TICK_SECONDS)
                )
            except queue.Empty:
                continue
            if event.kind == "solving":
                runner.note_solving()
            if not (is_open or runner is field.first):
                held.append((runner, event))
            elif runner.has_ended:
                continue
            elif event.kind != "end":
                yield from self._take(runner, event)
            elif verdict := (yield from self._judged(runner)):
                return verdict
            yield from (self.report("warning", message=each) for each in referee.disagreements())
            if (proof := self._doubtful) and referee.beats(proof.bound):
                self._doubtful, self._patience = None, math.inf
                if not proof.objection:
                    against = referee.against(proof.runner.name, proof.bound)
                    yield self.report("warning", message=against)
            self.bound = referee.bound
            if referee.is_proved and self._job.model.has_objective:
                return None, OPTIMAL
        return (yield from self._without_a_verdict())

    def _take(self, runner: Runner, event: Event) -> Iterator[Event]:
        field, (kind, line) = self._field, event
        is_compiling = not (runner.solving_since or line.startswith(IS_STATUS))
        is_error = line.startswith(b'{"type": "error"') or runner.reader.status
        if kind == "out" and (answer := runner.reader.take(line)):
            runner.note_solving()
            yield from self._solution(runner, answer)
        elif kind == "out" and is_compiling and runner is field.first and not is_error:
            yield Event(kind, runner.reader.rest.pop())
        elif kind == "err" and runner is field.first and _is_harmless(line, runner):
            yield event
        elif kind == "err":
            runner.said.append(line)
        elif kind == "solving" and runner is field.first:
            self._has_compiled = True
            field.deadline = min(field.deadline, time.monotonic() + self._solver_limit)
            yield event
        elif kind == "solving":
            if self._has_compiled or not field.first.has_ended:
                runner.reader.rest.clear()
                runner.said.clear()
            field.deadline = min(field.deadline, time.monotonic() + self._solver_limit)
            self._share([runner])
            yield event
        elif kind == "share":
            runner.shared[json.loads(line)["objective"]] = line
        elif kind == "bound" and self._referee.bounds(runner.name, json.loads(line)):
            runner.claim.note_progress()

    def _solution(self, runner: Runner, answer: Answer) -> Iterator[Event]:
        field, value = self._field, answer.objective
        shared = runner.shared.pop(value, b"") if value is not None else b""
        if value is None:  # the first will do, or else we cannot compare two solvers' solutions
            field.keep_only(lambda each: each is runner)
            self._referee.improves(runner.name, 0)
        elif self._referee.improves(runner.name, value):
            field.note_improvement(runner)
            self._offer = shared or self._as_offer(answer)
            self._share([each for each in field.living if each is not runner])
        elif field.opened or runner is not field.first:
            return
        self.leader, self._has_compiled = runner.name, True
        if runner is not field.first and runner.reader.is_json:
            elapsed = b"%d" % (1000 * (time.monotonic() - field.started))
            answer.lines[-1] = _TIME.sub(elapsed, answer.lines[-1])
        yield from (Event("out", line) for line in answer.lines)

    def _as_offer(self, answer: Answer) -> bytes:
        if not any(each.has_started for each in self._field.runners[1:]):
            return b""
        values = {name: self._job.numbers(value) for name, value in answer.values().items()}
        return json.dumps({"objective": answer.objective, "values": values}).encode()

    def _share(self, runners: Sequence[Runner]) -> None:
        for runner in runners:
            if self._offer and runner.run and runner.solving_since:
                runner.run.offer(self._offer)

    def _judged(self, runner: Runner) -> Generator[Event, None, _Verdict | None]:
        """Of a runner that has ended. Returns the verdict, if this is one."""
        field, referee, status = self._field, self._referee, runner.reader.status
        runner.has_ended = True
        if runner.has_failed:
            return (runner, "") if runner is field.first and runner.blames_the_model else None
        if referee.leader == runner.name and runner.reader.objective is None:
            return runner, status
        if status == UNBOUNDED:
            return runner, status
        if status not in (OPTIMAL, UNSATISFIABLE) or not referee.trusts(runner.name):
            return None
        assert runner.run is not None
        best = runner.reader.objective if status == OPTIMAL else None
        proof = _Proof(runner, status, referee.sign * math.inf if best is None else best)
        is_quick = self._is_default and runner is field.first and not field.opened
        if is_quick and best is not None and not doubts.is_at_a_limit(best):
            return runner, status
        proof = proof._replace(objection=doubts.on_ranges(runner.run, best))
        if referee.beats(proof.bound):
            if not proof.objection:
                yield self.report("warning", message=referee.against(runner.name, proof.bound))
            return None
        if not (proof.objection or runner.run.is_rounded):
            return runner, status
        if self._doubtful is None or not proof.objection:
            self._doubtful = proof._replace(objection="") if is_quick and best is None else proof
            elapsed = time.monotonic() - field.started
            self._patience = min(self._patience, time.monotonic() + max(_SECOND_OPINION, elapsed))
        return None

    def _without_a_verdict(self) -> Generator[Event, None, _Verdict]:
        field, proof = self._field, self._doubtful
        if proof and not proof.objection:
            return proof.runner, proof.status
        if proof:
            yield self.report("warning", message=proof.objection)
        sound = [each for each in field.runners if each.has_started and not each.has_failed]
        ended = [each for each in sound if each.has_ended and each.reader.status in ("", UNKNOWN)]
        if not (sound or field.living):
            if self._referee.best is None:
                return field.first, ""
            yield self.report("warning", message="every solver has failed; this is the best so far")
        ended.sort(key=lambda each: each.name != self.leader)
        return next(iter(ended), None), UNKNOWN * (self._referee.best is None)

    def _closing(self, verdict: _Verdict) -> Iterator[Event]:
        (runner, status), field = verdict, self._field
        field.close()
        reader, self.code = field.first.reader, 0
        self.leader = self.leader or (runner.name if runner else None)
        is_best = status == OPTIMAL and self._job.model.has_objective
        self.bound = self._referee.best if is_best else self._referee.bound
        self.bound = None if status == UNSATISFIABLE else self.bound
        is_whole = runner and runner.name == self.leader and runner.reader.status == status
        if runner and runner.has_failed:
            if runner.error:
                raise runner.error
            is_whole, self.code = True, runner.run.code if runner.run else 1
        for each in dict.fromkeys([field.first, runner or field.first]):
            self.stderr += each.run.stderr if each.run else b""
        if runner:
            yield from (Event("err", line) for line in runner.said)
            is_kept = (lambda _: True) if is_whole else _is_warning
            yield from (Event("out", line) for line in filter(is_kept, runner.reader.rest))
        if status and not is_whole:
            yield Event("out", reader.status_line(status))
        if self._has_statistics and field.opened and not self.code:
            figures = {"solver": self.leader, "objectiveBound": self.bound}
            figures = {name: value for name, value in figures.items() if value is not None}
            yield from (Event("out", line) for line in reader.statistics_lines(figures))


def _is_warning(line: bytes) -> bool:
    return line.startswith(b'{"type": "warning"')


def _is_harmless(line: bytes, runner: Runner) -> bool:
    """From its first error on, what a solver says waits until it is known to matter."""
    return not (runner.said or _TROUBLE.match(line))
