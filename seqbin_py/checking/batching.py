"""Cross-checks a stream of constraints on one solver, many to a run."""

import math
import traceback
from collections.abc import Generator, Iterable, Iterator
from datetime import timedelta

from ..constraints import Constraint
from ..errors import SeqBinError
from ..instances.domain import Domain
from ..solving.models import in_background, run_blocking
from .comparison import filtered, verdict
from .evidence import Evidence
from .oracle import Oracle
from .questions import BATCH_WEIGHT, Question
from .report import Report, Settings, Status

# A batch takes a few seconds. One that takes this long has met a constraint that hangs.
_BATCH_TIME = timedelta(seconds=60)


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
    windows = _windows(oracle, constraints, settings)
    window = next(windows)
    while window:
        with in_background(_in_batches(oracle, list(window), settings)) as evidence:
            answers = [_filtered(*each, str(oracle.backend), settings) for each in window.items()]
            following = next(windows, {})
            found = evidence()
        for (question, constraint), kept in zip(window.items(), answers, strict=True):
            if isinstance(kept, Report):
                yield kept
            else:
                yield _report(oracle, question, constraint, kept, found, settings)
        window = following


def _windows(
    oracle: Oracle, constraints: Iterable[Constraint], settings: Settings
) -> Iterator[dict[Question, Constraint]]:
    """As many constraints at a time as a run has room for."""
    window: dict[Question, Constraint] = {}
    room = float(BATCH_WEIGHT)
    for constraint in constraints:
        question = oracle.question(constraint._numbered, settings.mode, settings.encoding)
        weight = min(question.weight, BATCH_WEIGHT / 2)
        if weight > room:
            yield window
            window, room = {}, BATCH_WEIGHT
        window[question] = constraint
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

    for mode in ("enumerate", "probe"):
        batch = [each for each in questions if each.mode == mode and each.weight < math.inf]
        await ask(batch)
        if len(batch) > 1 and all(found[question].doubt for question in batch):
            size = math.isqrt(len(batch))
            for start in range(0, len(batch), size):
                await ask(batch[start : start + size])
    return found


def _report(
    oracle: Oracle,
    question: Question,
    constraint: Constraint,
    kept: list[Domain],
    found: dict[Question, Evidence],
    settings: Settings,
) -> Report:
    """Only a match is believed of a batch."""
    solver = str(oracle.backend)
    if question in found and (
        report := verdict(constraint, kept, found.pop(question), solver, settings)
    ):
        return report
    (evidence,) = run_blocking(oracle.ask([question], settings.time_limit))
    return verdict(constraint, kept, evidence, solver, settings)
