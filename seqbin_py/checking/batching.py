"""Cross-checks a stream of constraints on one solver, many to a run."""

import math
import traceback
from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from datetime import timedelta

from ..constraints import Constraint
from ..errors import SeqBinError
from ..instances.domains.domain import Domain
from ..solving.models import in_background, run_blocking
from .comparison import Judge, filtered
from .coverage import Coverage
from .evidence import Evidence
from .oracle import Oracle
from .questions import BATCH_WEIGHT, Question
from .report import Report, Settings, Status

# A batch takes a few seconds. One that takes this long has met a constraint that hangs.
_BATCH_TIME = timedelta(seconds=60)
_WINDOW_WEIGHT = 4 * BATCH_WEIGHT
_NARROW = 10  # variables to report with each solution

Window = list[tuple[Constraint, list[Question]]]


def check_in_turn(constraints: Iterable[Constraint], settings: Settings) -> list[Report]:
    """A task for an executor."""
    return list(check_lazily(constraints, settings))


def check_lazily(
    constraints: Iterable[Constraint], settings: Settings
) -> Generator[Report, None, None]:
    with Oracle(settings.solver) as oracle:
        yield from check_on(oracle, constraints, settings)


def check_on(
    oracle: Oracle, constraints: Iterable[Constraint], settings: Settings
) -> Iterator[Report]:
    """The reports, in order. The solver works on a window while the filter does."""
    solver = str(oracle.backend)
    windows = _windows(Coverage(settings, oracle.backend.configuration), constraints)
    first_mode = "probe" if settings.mode == "probe" else "enumerate"
    with in_background(oracle.prepare(first_mode)) as prepared:
        window = next(windows)
        prepared()
    while window:
        questions = [question for _, own in window for question in own]
        with in_background(_in_batches(oracle, questions, settings)) as evidence:
            answers = [_filtered(own[0], each, solver, settings) for each, own in window]
            following = next(windows, [])
            found = evidence()
        for (constraint, own), kept in zip(window, answers, strict=True):
            if isinstance(kept, Report):
                yield kept
            else:
                yield _report(oracle, Judge(constraint, kept, solver, settings), own, found)
        window = following


def _windows(coverage: Coverage, constraints: Iterable[Constraint]) -> Iterator[Window]:
    """As many constraints at a time as a few runs have room for."""
    window: Window = []
    room = float(_WINDOW_WEIGHT)
    for constraint in constraints:
        questions = coverage.questions(constraint)
        weight = sum(min(question.weight, BATCH_WEIGHT / 2) for question in questions)
        if window and weight > room:
            yield window
            window, room = [], _WINDOW_WEIGHT
        window.append((constraint, questions))
        room -= weight
    yield window


def _filtered(
    question: Question, constraint: Constraint, solver: str, settings: Settings
) -> list[Domain] | Report:
    """What the filter keeps, or the report on a constraint for which it gives no answer."""

    def report(status: Status, error: BaseException, trace: str = "") -> Report:
        message = f"the filter raised {traceback.format_exception_only(error)[0].strip()}"
        return Report(
            status, message, constraint, solver, question.mode, 0, settings, _traceback=trace
        )

    try:
        return filtered(constraint, settings.filter)
    except NotImplementedError as error:
        return report("skipped", error)
    except (Exception, SystemExit) as error:
        if settings.survives and callable(settings.filter):
            return report("inconclusive", error, traceback.format_exc())
        if not isinstance(error, SeqBinError) or callable(settings.filter):
            error.add_note(f"The filter was given {constraint!r}; it is this error's `constraint`.")
            vars(error)["constraint"] = constraint
        raise


async def _in_batches(
    oracle: Oracle, questions: list[Question], settings: Settings
) -> dict[Question, Evidence]:
    """What shared runs can show. After a hang or a crash, smaller batches spare most of it."""
    limit = min(settings.time_limit or _BATCH_TIME, _BATCH_TIME)
    found: dict[Question, Evidence] = {}

    async def ask(batch: list[Question]) -> None:
        if len(batch) > 1:
            found.update(zip(batch, await oracle.ask(batch, limit), strict=True))

    for batch in _batches(questions):
        await ask(batch)
        if len(batch) > 1 and all(found[question].doubt for question in batch):
            size, batch = math.isqrt(len(batch)), [q for q in batch if not found[q].fault]
            for start in range(0, len(batch), size):
                await ask(batch[start : start + size])
    return found


def _batches(questions: list[Question]) -> Iterator[list[Question]]:
    """Of one mode each. A solution costs as much as its batch is large, so like goes with like."""
    for mode in ("enumerate", "probe"):
        chosen = [each for each in questions if each.mode == mode and each.weight < math.inf]
        chosen.sort(key=lambda each: (len(each.data.reported) > _NARROW, each.weight))
        total = sum(each.weight for each in chosen)
        runs, batches, before = math.ceil(total / BATCH_WEIGHT), defaultdict(list), 0.0
        for question in chosen:
            batches[int(before * runs / total)].append(question)
            before += question.weight
        yield from batches.values()


def _report(
    oracle: Oracle, judge: Judge, questions: list[Question], found: dict[Question, Evidence]
) -> Report:
    """That on the first question, unless another gives no match."""
    reports = []
    for question in questions:
        if question.data is not questions[0].data:  # a drill on a constraint of its own
            judge = replace(judge, constraint=question.data.constraint)
        report = judge.verdict(found.pop(question)) if question in found else None
        # A doubt may be due to another in the batch. What the definition confirms is not.
        if report is None or not (report.ok or report.blames):
            (evidence,) = run_blocking(oracle.ask([question], judge.settings.time_limit))
            report = judge.verdict(evidence)
        if not report:
            return report
        reports.append(report)
    return replace(reports[0], _calls=tuple(call for each in reports for call in each._calls))
