"""The solvers of a race: when each starts, and which have the cores."""

import contextlib
import math
import random
import time
from collections.abc import Callable, Sequence

from ..events import Run
from ..flags import Argument, setting
from ..install import embedded
from ..job import Job
from . import entry, machine
from .answers import Reader
from .leash import Leash, Warden
from .runner import Inbox, Runner
from .shares import Claim, share_out

#: For so long Gecode solves as if it were alone. On a busy machine, it gets up to three times that.
HEAD_START = 1.0
# Others start on the spare cores after so many seconds. Even there they slow Gecode down, so a
# quick solve starts nothing else.
_SECONDS_ALONE = 0.6
_SLICE_SECONDS = 0.2
# What Chuffed proves at all, it often proves at once. So as the race opens it has a core for as
# long as Gecode took to compile and a second more, but at most for the second of these times.
_TRIAL_SECONDS, _LONGEST_TRIAL = 1.0, 2.5
_LEADING_SECONDS = 3.0  # how long a search keeps its greater weight after an improvement
# A solver joins only if so much memory is free, and one leaves if less than the second is.
_ROOM_TO_JOIN, _ROOM_TO_STAY = 600 * 2**20, 150 * 2**20


class Field(contextlib.ExitStack):
    """The first runner starts at once. All have ended after a `with` block.

    `make` gives the run of a job under some flags.
    """

    def __init__(
        self, job: Job, flags: Sequence[Argument], make: Callable[[Job, list[Argument]], Run]
    ) -> None:
        super().__init__()
        self._job, self._flags, self._make = job, flags, make
        self.inbox = Inbox()
        self.started = self._sliced = time.monotonic()
        #: When the runs that start from now on must end.
        self.deadline = math.inf
        #: When the first runner's head start ended.
        self.opened: float | None = None
        self._cpu_at_solving: float | None = None
        self._improved: dict[Runner, float] = {}
        threads = next(filter(None, (setting(flags, flag) for flag in entry.THREADS)), "")
        self._cap = int(threads) if threads.isdecimal() else 0
        self._cores = 0  # found once it matters
        self._processors: list[int] = []
        warden = self.enter_context(Warden())
        self.runners = [
            Runner(name, Reader.under(flags), Claim(self._weight(name)), Leash(warden))
            for name in entry.WEIGHTS
        ]
        self.first = self.runners[0]
        self.callback(self._end)

    def start(self) -> None:
        backend = self._job.backend
        has_threads = not backend.installation.is_embedded
        flags = [each for each in self._flags if has_threads or each.flag not in entry.THREADS]
        self.first.claim.most = max(1, self._cap * has_threads)
        self.first.run = run = self._make(self._job, flags)
        self.first.start(lambda: run, self.inbox)

    @property
    def living(self) -> list[Runner]:
        return [each for each in self.runners if not each.has_ended]

    def keep_only(self, kept: Callable[[Runner], object]) -> None:
        for runner in self.living:
            if not kept(runner):
                runner.drop()

    def note_improvement(self, runner: Runner) -> None:
        runner.claim.note_progress()
        self._improved[runner] = time.monotonic()

    def step(self) -> None:
        """Call it often."""
        now, first = time.monotonic(), self.first
        if self.opened is None and self._has_had_its_start(now):
            self.opened, self._sliced = now, now - _SLICE_SECONDS
        if now >= self.deadline:  # each is left to say what it has found
            self.keep_only(lambda each: each.solving_since or each is first)
            for runner in self.living:
                runner.leash.allow(None)
        elif self.opened is None:
            if now - self.started >= _SECONDS_ALONE and now - self._sliced >= _SLICE_SECONDS:
                self._sliced = now
                self._use_the_spare_cores()
        elif now - self._sliced >= _SLICE_SECONDS:
            self._share_out(now)

    def _has_had_its_start(self, now: float) -> bool:
        if self.first.has_ended or not HEAD_START:
            return True
        if not (since := self.first.solving_since) or now - since < _SLICE_SECONDS:
            return False
        if self._cpu_at_solving is None:
            self._cpu_at_solving = self.first.leash.usage()[0] - (now - since)
        if now - since < HEAD_START:
            return False
        used = self.first.leash.usage()[0] - self._cpu_at_solving
        return used >= 0.9 * HEAD_START or now - since >= 3 * HEAD_START

    def _use_the_spare_cores(self) -> None:
        """Not if that might fetch MiniZinc for a model that needs none."""
        self._look_at_the_machine()
        spare = self._processors[: max(0, self._cores - self.first.claim.most)]
        others = self.living[1:] if embedded.is_fetched() else []
        others.sort(key=lambda each: -self._weight(each.name))
        for runner in others[: len(spare)]:
            runner.leash.allow(spare)
            self._admit(runner)

    def _share_out(self, now: float) -> None:
        self._look_at_the_machine()
        started = [each for each in self.living if each.has_started]
        if len(started) > 1 and machine.free_memory() < _ROOM_TO_STAY:
            min(started, key=lambda each: each.claim.worth / (1 + each.leash.usage()[1])).drop()
        has_room = not started or machine.free_memory() >= _ROOM_TO_JOIN
        runners = [each for each in self.living if each.has_started or has_room]
        compiling = (self.first.solving_since or now) - self.started
        seconds = min(compiling + _TRIAL_SECONDS, _LONGEST_TRIAL)
        tried = [each for each in runners if each.name == "chuffed" and each.claim.used < seconds]
        if tried and len(started) >= self._cores:
            runners = [each for each in runners if each.has_started or each in tried]
        for runner in runners:
            is_late = self._improved.get(runner, 0) > (self.opened or now) + _LEADING_SECONDS
            is_leading = is_late and now - self._improved[runner] < _LEADING_SECONDS
            lead = entry.LEADING_WEIGHT * is_leading
            runner.claim.weight = max(self._weight(runner.name), lead, runner in tried)
            if runner.name == "cp-sat" and runner.solving_since:
                runner.claim.most = self._cores
        share_out([each.claim for each in runners], self._cores, now - self._sliced)
        self._sliced, free = now, iter(self._processors)
        for runner in sorted(runners, key=lambda each: each.name != "cp-sat"):
            claim = runner.claim
            own = [next(free) for _ in range(claim.cores)]
            # One thread needs no place of its own, but CP-SAT's many would crowd it out.
            runner.leash.allow(
                own if claim.most > 1 or not own or runner.name == "cp-sat" else None
            )
            if own:
                self._admit(runner)

    def _admit(self, runner: Runner) -> None:
        def make() -> Run:
            backend, left = entry.backend_of(runner.name), self.deadline - time.monotonic()
            flags = entry.flags_of(backend, self._flags, left, self._cores)
            return self._make(self._job.on(backend), flags)

        is_alone = not any(each.has_started for each in self.living)
        if not runner.has_started and (is_alone or machine.free_memory() >= _ROOM_TO_JOIN):
            runner.start(make, self.inbox)

    def _look_at_the_machine(self) -> None:
        if not self._cores:
            self._cores = min(machine.cores(), self._cap or 2**31)
            # In no fixed order, so that races in other processes do not all choose the same.
            self._processors = machine.processors()
            random.SystemRandom().shuffle(self._processors)

    def _weight(self, name: str) -> float:
        return entry.WEIGHTS[name][not self._job.model.has_objective]

    def _end(self) -> None:
        self.keep_only(lambda _: False)
        for runner in self.runners:
            runner.join()
