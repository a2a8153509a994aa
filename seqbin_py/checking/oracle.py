"""Asks a solver which values occur in a solution, by enumerating or by probing."""

import contextlib
import itertools
import random
import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Self

from ..errors import ModelError, SolverError
from ..solving.bindings import minizinc
from ..solving.install.installations import select
from ..solving.models import Instance, open_instance, our_errors
from ..solving.sources import Sources
from .batch_data import batch_data
from .calls import model_file
from .evidence import Evidence
from .questions import Question

_MOST_FAULTS = 500  # a wrong library may list assignments without end
_MOST_TURNS = 128  # different wishes in one run

Target = tuple[int, int, int]  # a constraint of the batch, one of its variables, and a value


class _NoVerdict(Exception):
    """A run proves nothing about any of its constraints."""


class Oracle(contextlib.ExitStack):
    """One solver, kept warm until the end of a `with` block. For one thread at a time."""

    def __init__(self, solver: str) -> None:
        super().__init__()
        self.backend = select(solver)
        self._instances: dict[str, Instance] = {}
        self._empty = open_instance(self.backend, Sources([]), quiet=True)
        self.enter_context(self._empty.warm())

    def __enter__(self) -> Self:
        return self

    async def prepare(self, mode: str) -> None:
        """Start MiniZinc, and have it read the model. If that fails, `ask` will say so."""
        with contextlib.suppress(ModelError, SolverError):
            self._instance(mode)

    async def ask(self, batch: Sequence[Question], time_limit: timedelta | None) -> list[Evidence]:
        """Questions of one mode, in the same runs. If those fail, all get the same doubt."""
        evidence, data = list(map(Evidence, batch)), batch_data(batch)
        try:
            inquiry = _Inquiry(self._instance(batch[0].mode), data, evidence, time_limit)
            if batch[0].mode == "enumerate":
                await inquiry.enumerate()
            else:
                await inquiry.probe()
        except (_NoVerdict, ModelError, SolverError) as error:
            for each in evidence:
                each.doubt = each.doubt or str(error)
        return evidence

    def _instance(self, mode: str) -> Instance:
        if mode not in self._instances:
            self._instances[mode] = self._empty.sibling(model_file(mode))
        self._instances[mode].has_output_item  # noqa: B018  (analyses it, off the clock)
        return self._instances[mode]


@dataclass
class _Inquiry:
    instance: Instance
    data: dict[str, Any]
    evidence: list[Evidence]
    time_left: timedelta | None

    async def enumerate(self) -> None:
        # MiniZinc would otherwise hide a solution that the solver lists twice.
        self._require_rest(await self._run({}, all_solutions=True, **{"non-unique": True}))
        for each in self.evidence:
            each.close()

    async def probe(self) -> None:
        """A value is settled by a solution that has it, or by a run for it that finds none.

        That a run passes over a target proves nothing, as it relies on the order of the search.
        """
        # A constant needs no target: it is in every solution, and each has a value of n.
        fresh = [
            (number, k, value)
            for number, each in enumerate(self.evidence)
            for k in each.data.reported
            for value in each.data.domains[k]
        ]
        rng = random.Random(0)
        rng.shuffle(fresh)
        passed_over: list[Target] = []
        # One large constraint has so many values that each solution had better settle several.
        steered = len(self.evidence) == 1
        size = 32 if steered else len(fresh)
        while fresh or passed_over:
            if fresh:
                targets, fresh, size = fresh[:size], fresh[size:], 4 * size
            else:
                targets, passed_over = passed_over, []
            turns = min(len(targets), _MOST_TURNS) if steered else 1
            wishes = self._wishes(turns, rng) if steered else []
            data = self._targets(targets) | {"turns": turns, "wishes": wishes}
            answered = await self._run(data, intermediate_solutions=True)
            if not any(answered):
                self._require_rest(answered)
            elif self._unseen(targets) == targets:
                raise _NoVerdict("the solver's solutions have none of the values asked for")
            else:
                fresh, passed_over = self._unseen(fresh), self._unseen(passed_over + targets)

    def _targets(self, targets: list[Target]) -> dict[str, list[int]]:
        ordered = sorted(targets, key=lambda target: target[0])
        sizes = [0] * len(self.evidence)
        for number, _, _ in ordered:
            sizes[number] += 1
        return {
            "first_target": list(itertools.accumulate(sizes, initial=1)),
            "target_variable": [self.data["first"][number] + k for number, k, _ in ordered],
            "target_value": [self.evidence[number].data.coded(k, v) for number, k, v in ordered],
        }

    def _wishes(self, turns: int, rng: random.Random) -> list[int]:
        (evidence,) = self.evidence
        wishes = [-2] * turns  # none for n, which follows from x
        for k, domain in enumerate(evidence.data.domains[1:], 1):
            unseen = [value for value in domain if value not in evidence.witnesses[k]]
            codes = [evidence.data.coded(k, value) for value in unseen or domain] or [0]
            rng.shuffle(codes)
            wishes += itertools.islice(itertools.cycle(codes), turns)
        return wishes

    def _unseen(self, targets: list[Target]) -> list[Target]:
        return [
            (number, k, value)
            for number, k, value in targets
            if not (self.evidence[number].fault or value in self.evidence[number].witnesses[k])
        ]

    def _require_rest(self, answered: set[int]) -> None:
        if len(self.evidence) > 1 and 0 not in answered:
            raise _NoVerdict("the solver missed the solution in which every constraint rests")

    async def _run(self, data: dict[str, Any], **options: Any) -> set[int]:
        """The values of `which` in the solutions of a run. It must end by itself."""
        answered, status, started = set(), minizinc.Status.UNKNOWN, time.monotonic()
        with self.instance.branch() as branch, our_errors():
            for name, value in (self.data | data).items():
                branch[name] = value
            results: Any = branch.solutions(self.time_left, **options)
            async for result in results:
                status, solution = result.status, result.solution
                if solution is not None:
                    answered.add(solution.which)
                if solution is not None and solution.which:
                    (evidence := self.evidence[solution.which - 1]).record(solution.seen)
                    if evidence.faults > _MOST_FAULTS:  # only this way do the bindings end the run
                        await results.athrow(_NoVerdict("the solver listed non-solutions"))
        if self.time_left is not None:
            self.time_left -= timedelta(seconds=time.monotonic() - started)
            if self.time_left < timedelta(milliseconds=1):
                raise _NoVerdict("the time limit was reached")
        if status.name not in ("ALL_SOLUTIONS", "OPTIMAL_SOLUTION", "UNSATISFIABLE"):
            raise _NoVerdict(f"the solver stopped early, with status {status}")
        return answered
