"""Runs cases on a solver, many at a time, and compares what it finds with their solutions."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from typing import Any

from ..background import run_blocking
from ..comparison import described
from ..definition.meanings import meaning
from ..models.estimates import BATCH_TIME, BATCH_WEIGHT
from ..models.session import Clock, NoVerdict, Session
from ..models.spelling import literal
from ..report import Report, Settings
from .cases import Case
from .drafts import Row

_MOST_ROWS = 3000  # for one case: a wrong library may list assignments without end
_MOST_DOUBTS = 3  # each takes several runs to single out
_CHUFFED_WEIGHT = 200  # each of its solutions costs as much as the whole run is large
_OPTIMISED_WEIGHT = 60  # the search trees of a run's cases can multiply

#: A row on which the solver and the definition differ, and how often the solver gave it.
Mistake = tuple[Row, int] | None


def check_library(session: Session, cases: Iterable[Case], settings: Settings) -> Iterator[Report]:
    """A report on each case, until the library is shown to be wrong, or a few have no verdict."""
    doubts = 0
    for batch in _batches(session, cases):
        for reports in _runs(session, batch, settings):
            yield from reports
            doubts += sum(not report for report in reports)
            if doubts >= _MOST_DOUBTS or any(report.blames for report in reports):
                return


def _batches(session: Session, cases: Iterable[Case]) -> Iterator[list[Case]]:
    """Each has the forms for one kind of solver. A case with no solution would silence others."""
    room = BATCH_WEIGHT if session.abilities.lists_quickly else _OPTIMISED_WEIGHT
    if session.abilities.is_chuffed:
        room = _CHUFFED_WEIGHT
    waiting: dict[str, list[Case]] = defaultdict(list)
    for case in cases:
        if not case.expected:
            yield [case]
            continue
        (batch := waiting[kind := case.variant.forms or session.abilities.kind]).append(case)
        if sum(each.weight for each in batch) >= room:
            yield waiting.pop(kind)
    yield from waiting.values()


def _runs(session: Session, batch: list[Case], settings: Settings) -> Iterator[list[Report]]:
    """A run that fails as a whole is halved, until the case at fault stands alone."""
    limit: timedelta | None = settings.time_limit
    clock = Clock(min(limit or BATCH_TIME, BATCH_TIME) if len(batch) > 1 else limit)
    method = _by_listing if session.abilities.lists_quickly else _by_optima
    try:
        mistakes = run_blocking(method(session, batch, clock))
    except NoVerdict as doubt:
        if len(batch) == 1:
            yield [_report(session, batch[0], settings, None, str(doubt))]
        else:
            yield from _runs(session, batch[: len(batch) // 2], settings)
            yield from _runs(session, batch[len(batch) // 2 :], settings)
    else:
        yield [_report(session, c, settings, each) for c, each in zip(batch, mistakes, strict=True)]


async def _by_listing(session: Session, batch: list[Case], clock: Clock) -> list[Mistake]:
    listed: list[Counter[Row]] = [Counter() for _ in range(len(batch) + 1)]
    sizes = [0, *(len(case.part.reported) for case in batch)]

    def take(solution: Any) -> None:
        rows = listed[solution.which]
        rows[tuple(solution.seen[: sizes[solution.which]])] += 1
        if len(rows) > _MOST_ROWS:
            raise NoVerdict("the solver listed non-solutions")

    try:
        parts = [case.part for case in batch]
        await session.run("enumerate", parts, clock, take, forms=batch[0].variant.forms)
    except NoVerdict:
        if len(batch) > 1 or listed[1].keys() <= set(batch[0].expected):
            raise
    if len(batch) > 1 and not listed[0]:
        raise NoVerdict("the solver missed the solution in which every call has its default")

    def mistake(case: Case, rows: Counter[Row]) -> Mistake:
        expected = Counter(case.expected)
        wrong = [*(rows.keys() - expected.keys()), *(rows - expected), *(expected - rows)]
        return (wrong[0], rows[wrong[0]]) if wrong else None

    return list(map(mistake, batch, listed[1:]))


async def _by_optima(session: Session, batch: list[Case], clock: Clock) -> list[Mistake]:
    """Each case gets a random objective. A second run looks for any row that is no solution."""
    objectives = list(map(_Objective, batch))
    parts = [case.part.plus(each.text) for case, each in zip(batch, objectives, strict=True)]
    found = await session.optimise(parts, clock, always_asked=True, forms=batch[0].variant.forms)
    if found is None:
        if len(batch) > 1:
            raise NoVerdict("the solver found no solution")
        return [(batch[0].expected[0], 0) if batch[0].expected else None]
    mistakes = [each.mistake(row) for each, (_, row) in zip(objectives, found, strict=True)]
    if any(mistakes):
        return mistakes

    parts = [case.part.plus("gain[#k] = asked[#k]", _is_unexpected(case)) for case in batch]
    parts[-1] = parts[-1].plus("sum(asked) <= 1")
    found = await session.optimise(parts, clock, always_asked=False, forms=batch[0].variant.forms)
    if found is None:
        raise NoVerdict("the solver missed the solution in which every call has its default")
    rows = [row for _, row in found]
    if any(gain and row in case.expected for case, (gain, row) in zip(batch, found, strict=True)):
        raise NoVerdict("the solver gave a solution that the model rules out")
    return [None if row in c.expected else (row, 1) for c, row in zip(batch, rows, strict=True)]


class _Objective:
    """A multiple of n, and a reward for each value of the other variables."""

    def __init__(self, case: Case) -> None:
        rng, part = random.Random(repr(case.expected)), case.part
        self._case, self._slope = case, rng.choice([-3, -1, 1, 3])
        self._rewards = [
            {value: rng.randint(0, 9) for value in part.domains[k]} for k in part.reported[1:]
        ]
        terms = (
            f"{reward} * (v[#{k}] = {value})"
            for k, rewards in zip(part.reported[1:], self._rewards, strict=True)
            for value, reward in rewards.items()
        )
        self.text = f"gain[#k] = {' + '.join([f'{self._slope} * v[#0]', *terms])}"

    def mistake(self, optimum: Row) -> Mistake:
        if optimum not in self._case.expected:
            return optimum, 1
        best = max(self._case.expected, key=self._value)
        return (best, 0) if self._value(best) > self._value(optimum) else None

    def _value(self, row: Row) -> int:
        return self._slope * row[0] + sum(map(dict.__getitem__, self._rewards, row[1:]))


def _is_unexpected(case: Case) -> str:
    """If the case is asked about."""
    places = f"[{', '.join(f'#{k}' for k in case.part.reported)}]"
    cells = literal(value for row in case.expected for value in row)
    return f"differs(asked[#k], {places}, {cells})"


def _report(
    session: Session, case: Case, settings: Settings, mistake: Mistake, doubt: str = ""
) -> Report:
    message = f"{doubt} ({case.variant})" if doubt else "the library agrees with the definition"
    if mistake:
        message = f"the library is wrong with {case.variant}: it {_what(case, *mistake)}"
    return Report(
        "inconclusive" if mistake or doubt else "match",
        message,
        case.constraint,
        str(session),
        "enumerate" if session.abilities.lists_quickly else "probe",
        len(case.expected),
        settings,
        blames="library" if mistake else None,
        encoding=case.variant.encoding,
        _variant=case.variant,
    )


def _what(case: Case, row: Sequence[int], times: int) -> str:
    assignment = case.assignment(tuple(row))
    text, holds = described(case.constraint, assignment), meaning(case.data.constraint).holds
    if times and row in case.expected:
        return f"lists {text} twice"
    if holds(*assignment):
        return f"{'is wrong about' if times else 'rejects'} {text}, which is a solution"
    return f"accepts {text}, which is not a solution" if times else f"cannot be false on {text}"
