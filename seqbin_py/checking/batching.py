"""Cross-checks a stream of constraints on one solver, many to a run."""

import math
import traceback
from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator

from ..constraints import Constraint
from ..errors import SeqBinError
from ..instances.domains.domain import Domain
from . import inquiry
from .background import in_background, run_blocking
from .comparison import Judge, filtered
from .evidence import Evidence
from .models.data import in_whole_units
from .models.estimates import BATCH_TIME, BATCH_WEIGHT
from .models.session import Session
from .planning import Planner
from .questions import Question
from .report import Report, Settings, Status

_ROUND_WEIGHT = 4 * BATCH_WEIGHT
_NARROW = 10  # variables to report with each solution

Round = list[tuple[Constraint, Question]]


def check_in_turn(constraints: Iterable[Constraint], settings: Settings) -> list[Report]:
    """A task for an executor."""
    return list(check_lazily(constraints, settings))


def check_lazily(
    constraints: Iterable[Constraint], settings: Settings
) -> Generator[Report, None, None]:
    session = Session(settings.solver)
    yield from check_on(session, constraints, settings)


def check_on(
    session: Session, constraints: Iterable[Constraint], settings: Settings
) -> Iterator[Report]:
    """The reports, in order. The solver works on a round of constraints while the filter does."""
    solver, rounds = str(session), _rounds(Planner(settings, session.abilities), constraints)
    lists = settings.mode != "probe" and session.abilities.lists_quickly
    first_model = inquiry.model_for(session, "enumerate" if lists else "probe")
    with in_background(session.prepare(first_model)) as prepared:
        current = next(rounds)
        prepared()
    while current:
        with in_background(_in_batches(session, [q for _, q in current], settings)) as evidence:
            answers = [_filtered(question, each, solver, settings) for each, question in current]
            following = next(rounds, [])
            found = evidence()
        for (constraint, question), kept in zip(current, answers, strict=True):
            if isinstance(kept, Report):
                yield kept
            else:
                judge = Judge(constraint, kept, solver, settings)
                yield _report(session, judge, question, found.pop(question, None))
        current = following


def _rounds(planner: Planner, constraints: Iterable[Constraint]) -> Iterator[Round]:
    """As many constraints at a time as a few runs have room for."""
    current: Round = []
    room = float(_ROUND_WEIGHT)
    for constraint in map(in_whole_units, constraints):
        question = planner.question(constraint)
        weight = min(question.weight, BATCH_WEIGHT / 2)
        if current and weight > room:
            yield current
            current, room = [], _ROUND_WEIGHT
        current.append((constraint, question))
        room -= weight
    yield current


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
    session: Session, questions: list[Question], settings: Settings
) -> dict[Question, Evidence]:
    """What shared runs can show. After a hang or a crash, smaller batches spare most of it."""
    limit = min(settings.time_limit or BATCH_TIME, BATCH_TIME)
    found: dict[Question, Evidence] = {}

    async def ask(batch: list[Question]) -> None:
        if len(batch) > 1:
            found.update(zip(batch, await inquiry.ask(session, batch, limit), strict=True))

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
    session: Session, judge: Judge, question: Question, evidence: Evidence | None
) -> Report:
    report = None if evidence is None else judge.verdict(evidence)
    # A doubt may be due to another in the batch. What the definition confirms is not.
    # But CBC can return a point that breaks the constraints of a large run.
    is_suspect = report is not None and report.blames == "library" and session.abilities.is_mip
    if report is None or is_suspect or not (report.ok or report.blames):
        (evidence,) = run_blocking(inquiry.ask(session, [question], judge.settings.time_limit))
        report = judge.verdict(evidence)
    return report
