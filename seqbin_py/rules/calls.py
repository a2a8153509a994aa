"""`explain` and `audit`, for whole models."""

from collections.abc import Callable
from typing import Any

from ..errors import public
from ..solving.api.instance import Instance
from ..solving.api.models import Data, File, instance
from ..solving.api.options import Seconds, as_timedelta
from ..solving.job import Job
from ..solving.progress import Progress
from ..solving.race.entry import AUTO
from ..solving.results import Result
from . import audit as auditing
from .book import Book
from .explanation import Explainer, Explanation
from .inquiry import deadline_after, first_backend


@public
def explain(
    model: File,
    data: Data = None,
    fixed: Any = None,
    time_limit: Seconds = None,
    *,
    progress: bool | None = None,
) -> Explanation:
    """Say why a model has no solution: which of its rules clash, and the fewest to drop.

    `model`, `data`, `fixed`, `time_limit` and `progress` are as in `solve`. A rule is one pass
    through the outer `forall`s of a constraint, and one conjunct of its body. Each cell of `fixed`
    is a rule too.

    The result has `satisfiable`, `conflict`, `minimal`, `repair` and `result`, and prints as
    sentences. Each rule has its `name`, `file`, `line`, `text` and `where`. At the time limit or
    Ctrl-C, it has the smallest conflict so far, and `minimal` is False.

    >>> model = '''array[1..3] of var 0..1: x;
    ... constraint :: "rest" forall(d in 1..2)(x[d] = 0);
    ... constraint :: "work" sum(x) >= 2;'''
    >>> [(rule.name, rule.where) for rule in sb.explain(model).conflict]
    [('rest', {'d': 1}), ('rest', {'d': 2}), ('work', {})]
    """
    return explained(instance(model, data), fixed, time_limit, progress)


def explained(
    problem: Instance, fixed: Any, time_limit: Seconds, progress: bool | None = None
) -> Explanation:
    def solve(job: Job, seconds: float) -> Result:
        return problem._result_of(job, AUTO, seconds)

    seconds = seconds_in(time_limit)
    deadline, line = deadline_after(seconds), Progress(seconds, progress)
    problem._backend = first_backend()
    with line, problem._job() as job:
        return explain_job(job, fixed, deadline, line, solve)


def explain_job(
    job: Job,
    fixed: Any,
    deadline: float,
    line: Progress,
    solve: Callable[[Job, float], Result],
) -> Explanation:
    """After Ctrl-C, the line's outcome is "interrupted"."""
    line.task = "explaining"
    book = Book(job, None if fixed is None else job.plan(fixed, "fixed").whole("fixed"))
    explainer = Explainer(book, line, solve)
    try:
        explainer.run(deadline)
        line.outcome = "explained" if explainer.why.satisfiable is not None else "no verdict"
    except KeyboardInterrupt:
        if not explainer.why.conflict:
            raise
        line.outcome = "interrupted"
    line.note = ""
    return explainer.why


@public
def audit(
    model: File,
    data: Data = None,
    plan: Any = None,
    time_limit: Seconds = None,
    *,
    progress: bool | None = None,
) -> auditing.ModelAudit:
    """List every rule of a model that a plan breaks, and say what the plan costs.

    `plan` is a dict from names of variables to their values, in any form that data may take, or a
    result. Whatever it leaves out takes the values that break the fewest rules, and then give the
    best objective. `model`, `data`, `time_limit` and `progress` are as in `solve`.

    The report has `ok`, the objective as `total`, and the `violations`, which are rules as in
    `explain`.

    >>> model = '''array[1..3] of var 0..1: x;
    ... constraint :: "rest" forall(d in 1..2)(x[d] = 0);
    ... solve maximize sum(x);'''
    >>> print(sb.audit(model, plan={"x": [0, 1, None]}))
    The plan has 1 violation. Its total is 2.
    - rest (<model>:2): d = 2
    """
    seconds = seconds_in(time_limit)
    deadline, line = deadline_after(seconds), Progress(seconds, progress)
    problem = instance(model, data)
    problem._backend = first_backend()
    with line, problem._job() as job:
        return audit_job(job, plan, deadline, line)


def audit_job(job: Job, plan: Any, deadline: float, line: Progress) -> auditing.ModelAudit:
    line.task = "auditing"
    report = auditing.audit(job, job.plan(plan, "the plan"), deadline)
    line.outcome = "audited"
    return report


def seconds_in(time_limit: Seconds) -> float | None:
    limit = as_timedelta(time_limit)
    return limit.total_seconds() if limit else None
