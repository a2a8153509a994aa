"""Asks a solver which values occur in a solution: by enumerating, or by one of two probes."""

import itertools
import random
from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from .evidence import Evidence
from .models.estimates import BATCH_WEIGHT
from .models.session import Clock, NoVerdict, Session, first_variables, ranges
from .questions import Question

_MOST_FAULTS = 500  # a wrong library may list assignments without end
_MOST_TURNS = 128  # different wishes in one run

Target = tuple[int, int, int]  # a constraint of the batch, one of its variables, and a value


async def ask(
    session: Session, batch: Sequence[Question], time_limit: timedelta | None
) -> list[Evidence]:
    """Questions of one mode, in the same runs. If those fail, all get the same doubt."""
    inquiry = _Inquiry(session, batch, Clock(time_limit))
    methods = {"enumerate": inquiry.enumerate, "probe": inquiry.probe, "optimise": inquiry.optimise}
    try:
        await methods[model_for(session, batch[0].mode)]()
    except NoVerdict as error:
        for each in inquiry.evidence:
            each.doubt = each.doubt or str(error)
    return inquiry.evidence


# A MIP solver cannot list solutions. It is asked for the one with the most values not yet seen,
# until that optimum is 0. So is CP-SAT, which may list a solution many times.
def model_for(session: Session, mode: str) -> str:
    return "optimise" if mode == "probe" and not session.abilities.lists_quickly else mode


class _Inquiry:
    def __init__(self, session: Session, batch: Sequence[Question], clock: Clock) -> None:
        self.session, self.clock = session, clock
        self.evidence = [Evidence(each, session.abilities.may_repeat) for each in batch]
        self.parts = [each.part(alone=len(batch) == 1) for each in batch]

    async def enumerate(self) -> None:
        self._require_default(await self._run("enumerate", {}))

    async def probe(self) -> None:
        """A value is settled by a solution that has it, or by a run for it that finds none.

        That a run passes over a target proves nothing, as it relies on the order of the search.
        """
        fresh, rng = self._every_target(), random.Random(0)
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
            answered = await self._run("probe", data)
            if not any(answered):
                self._require_default(answered)
            else:
                self._require_progress(targets)
                fresh, passed_over = self._unseen(fresh), self._unseen(passed_over + targets)

    async def optimise(self) -> None:
        """The probe for a solver that gives only an optimum: that of the unseen values which a
        solution has. Where the optimum is 0, none of those values has a solution.
        """
        todo, alone = self._every_target(), len(self.evidence) == 1
        while todo:
            shares = self._shares(todo)
            parts = [self.parts[share[0][0]].plus(self._gain(share)) for share in shares]
            found = await self.session.optimise(parts, self.clock, always_asked=alone)
            if found is None:
                if alone and not self.evidence[0].solutions:
                    return
                raise NoVerdict("the solver missed a solution that is known")
            refuted: set[Target] = set()
            for share, (gain, seen) in zip(shares, found, strict=True):
                if gain:
                    self.evidence[share[0][0]].record(seen)
                    self._require_progress(share)
                else:
                    refuted.update(share)
            todo = [target for target in self._unseen(todo) if target not in refuted]

    def _shares(self, targets: list[Target]) -> list[list[Target]]:
        """A solution has one value of each variable, so copies of a constraint share the values."""
        by_constraint: dict[int, list[list[Target]]] = defaultdict(list)
        for (number, _), own in itertools.groupby(targets, lambda target: target[:2]):
            by_constraint[number].append(list(own))
        weight = sum(min(self.evidence[k].question.weight, BATCH_WEIGHT) for k in by_constraint)
        shares = []
        for variables in by_constraint.values():
            copies = max(1, min(int(BATCH_WEIGHT / weight), max(map(len, variables))))
            for k in range(copies):
                shares.append([t for own in variables for t in _chunk(own, k, copies)])
        return shares

    def _gain(self, share: list[Target]) -> str:
        data, hits = self.evidence[share[0][0]].data, []
        for k, own in itertools.groupby(share, lambda target: target[1]):
            codes = ranges([data.coded(k, value) for _, _, value in own])
            values = " union ".join(f"{low}..{high}" for low, high in codes)
            hits.append(f"asked[#k] /\\ v[#{k}] in {values}")
        return f"gain[#k] = sum([{', '.join(hits)}])"

    def _require_progress(self, targets: list[Target]) -> None:
        if self._unseen(targets) == targets:
            raise NoVerdict("the solver's solutions have none of the values asked for")

    def _every_target(self) -> list[Target]:
        """A constant needs none: it is in every solution, and each has a value of n."""
        return [
            (number, k, value)
            for number, each in enumerate(self.evidence)
            for k in each.data.reported
            for value in each.data.domains[k]
        ]

    def _targets(self, targets: list[Target]) -> dict[str, list[int]]:
        ordered, first = sorted(targets, key=lambda target: target[0]), first_variables(self.parts)
        sizes = [0] * len(self.evidence)
        for number, _, _ in ordered:
            sizes[number] += 1
        return {
            "first_target": list(itertools.accumulate(sizes, initial=1)),
            "target_variable": [first[number] + k for number, k, _ in ordered],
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

    def _require_default(self, answered: set[int]) -> None:
        if len(self.evidence) > 1 and 0 not in answered:
            raise NoVerdict("the solver missed the solution in which every call has its default")

    async def _run(self, model: str, data: dict[str, Any]) -> set[int]:
        """The values of `which` in the solutions of a run."""
        answered = set()

        def take(solution: Any) -> None:
            answered.add(solution.which)
            if solution.which:
                (evidence := self.evidence[solution.which - 1]).record(solution.seen)
                if evidence.faults > _MOST_FAULTS:
                    raise NoVerdict("the solver listed non-solutions")

        await self.session.run(model, self.parts, self.clock, take, data=data)
        return answered


def _chunk(targets: list[Target], k: int, chunks: int) -> list[Target]:
    return targets[k * len(targets) // chunks : (k + 1) * len(targets) // chunks]
