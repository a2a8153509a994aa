"""Every rule of a model that a plan breaks, and what the plan costs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from ..errors import ModelError, SolverError, warn
from ..instances import display
from ..solving.job import Job
from ..solving.plans import pins
from ..solving.plans.cells import Cell
from ..solving.plans.reading import Plan
from ..solving.text import scanner
from . import library_calls
from . import rule as wording
from .book import Book
from .inquiry import inquire
from .oracles import NONE, Finding, OutOfTime, Plain, Unfit
from .repairs import Repair
from .rule import Rule

_DOMAIN = "domain"


@dataclass(frozen=True, repr=False)
class ModelAudit:
    """`total` is the objective. It is None if there is none, or a value is outside its domain."""

    total: Any
    violations: list[Rule]

    @property
    def ok(self) -> bool:
        """Whether the plan is a solution, or part of one."""
        return not self.violations

    def __repr__(self) -> str:
        return "\n".join([self._verdict, *wording.sentences(self.violations, is_whole=True)])

    def _repr_html_(self) -> str:
        rules = wording.table(self.violations, is_whole=True) if self.violations else ""
        return display.paragraph(self._verdict) + rules

    @property
    def _verdict(self) -> str:
        count = len(self.violations)
        verdict = f"has {count:,} violation{'s' * (count > 1)}" if count else "keeps every rule"
        return f"The plan {verdict}." + f" Its total is {self.total}." * (self.total is not None)


def audit(job: Job, plan: Plan, deadline: float) -> ModelAudit:
    try:
        if not plan.unfit and (report := _with_cells(job, plan, deadline)):
            return report
        # Not all of the cells can be kept, even with no rule.
        job = _with_domains_as_rules(job)
        book, found = Book(job, plan, _DOMAIN), []
        inquire(
            book,
            deadline,
            lambda oracle: found.append(_fewest(Repair(oracle, frozenset(book.cells)))),
        )
        lost = sorted(found[-1].dropped)
        cells = [cell for key, cell in book.cells.items() if key not in lost]
        if not (
            found[-1].holds and (report := _with_cells(job, replace(plan, cells=cells), deadline))
        ):
            raise ModelError("no plan fits the model's declarations; explain says more")
    except OutOfTime:
        raise SolverError("the audit has run out of time; allow more, or give more cells") from None
    misfits = [replace(book.rules[key], message=_why(book.cells[key])) for key in lost]
    return ModelAudit(None if lost else report.total, misfits + report.violations)


def _why(cell: Cell) -> str:
    return f"{cell.fault or 'That is outside the declared domains'}."


def _with_cells(job: Job, plan: Plan, deadline: float) -> ModelAudit | None:
    """None if they do not fit the declarations."""
    book, reports = Book(job.edited(first=pins.kept(plan.cells, is_exact=False))), []

    def work(oracle: Plain) -> None:
        rules = frozenset(book.rules)
        if not (found := _fewest(repair := Repair(oracle, rules))).holds:
            if oracle.confirm(NONE).holds:
                raise Unfit("the solvers disagree on whether the plan fits the declarations")
            return
        if job.model.has_objective:
            found = repair.cheapest(found, -1 if job.model.maximises else 1)
        if not found.is_best:
            warn("the variables that the plan leaves out may have better values than were found")
        if oracle.confirm(rules - found.dropped, found.decisions).holds is False:
            raise Unfit("the solvers disagree on whether the plan keeps the rules")
        details = library_calls.details(job, oracle, plan, found)
        violations = [
            replace(book.rules[key], **details.get(key, {})) for key in sorted(found.dropped)
        ]
        reports.append(ModelAudit(found.objective, violations))

    inquire(book, deadline, work)
    return next(iter(reports), None)


def _fewest(repair: Repair) -> Finding:
    if (found := repair.fewest()).holds is None:
        raise Unfit("no solver can complete the plan")
    return found


def _with_domains_as_rules(job: Job) -> Job:
    """Those of the variables that are defined by others, which a plan may break through those."""
    texts = job.sources.models
    return job.edited(
        {file: scanner.edited(text, _widening(job, text)) for file, text in texts.items()}
    )


def _widening(job: Job, text: str) -> Iterator[tuple[int, int, str]]:
    types = job.data.types() or {}
    for item in scanner.items(text):
        kind, *rest = scanner.split(item, ":")
        words, name = [each.text for each in kind], rest[0][0].name if rest and rest[0] else ""
        if name not in job.model.defined or "var" not in words or {"opt", "set"} & {*words}:
            continue
        domain, declared = kind[words.index("var") + 1 :], types[name]
        base = f"'{declared['enum_type']}'" if "enum_type" in declared else declared["type"]
        is_alias = len(domain) == 1 and domain[0].name not in types
        if (
            declared["type"] not in ("int", "float")
            or is_alias
            or domain[0].name == base.strip("'")
        ):
            continue
        count = declared.get("dim", 0)
        loops = [each for each in "ijklmnopqrstuvw" if each not in {*words, name}][:count]
        sets = job.model.index_sets_of_output(name, count)
        entry = rest[0][0].text + f"[{', '.join(loops)}]" * bool(count)
        rule = f"{entry} in {scanner.joined(domain)}"
        if count:
            rule = f"forall({', '.join(map('{} in {}'.format, loops, sets))})({rule})"
        yield item[0].start, item[0].start, f'constraint :: "{_DOMAIN}" {rule}; '
        yield domain[0].start, domain[-1].end, base
