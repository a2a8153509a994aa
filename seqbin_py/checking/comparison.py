"""A filter's domains against the projections of a solver's solutions."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ..constraints import Constraint
from ..errors import InputError, InputTypeError, LimitError
from ..filtering.result import FilterResult
from ..instances.domains.domain import Domain
from ..instances.domains.domains import Domains
from .definition import sweep
from .definition.meanings import Solution
from .evidence import Evidence
from .questions import Question
from .report import Filter, Report, Settings, Status

_ONLY = "has only {:,} of the {}"
_UNDECIDED = "; the instance is too large for the definition to say which is right"


@dataclass(frozen=True)
class Judge:
    """Writes the reports on one constraint, of which the filter has `kept` these domains."""

    constraint: Constraint
    kept: list[Domain]
    solver: str
    settings: Settings

    def verdict(self, evidence: Evidence) -> Report:
        question, listed = evidence.question, evidence.solutions
        if evidence.fault:
            assignment, what = evidence.fault
            return self._wrong_library(evidence, what.format(self._text(assignment)))
        if evidence.doubt:
            message = f"{evidence.doubt}, after {_solutions(listed)}"
            return self._report(evidence, "inconclusive", f"{message} ({_call(question)})")
        if found := disagreement(self.kept, evidence.witnesses):
            return self._on_a_value(evidence, *found)

        message = f"the filter keeps exactly the values of the {_solutions(listed)}"
        if not listed:
            message = "there is no solution, and the filter says so"
        elif question.mode == "probe":
            message += " found, and no other value has one"
        try:
            if question.mode == "enumerate" and (counted := self.constraint.count()) != listed:
                return self._on_the_count(evidence, counted)
        except LimitError:
            message += "; the instance is too large for count()"
        return self._report(evidence, "match", message)

    def _on_a_value(self, evidence: Evidence, status: Status, k: int, number: int) -> Report:
        names = self.constraint.x.names
        variable = f"x[{k - 1}]" if k else "n"
        value = names.columns[number] if names and k else number
        report = partial(self._report, evidence, status, variable=variable, value=value)
        if lost := evidence.witnesses[k].get(number):  # which the definition has confirmed
            message = f"the filter removed {variable} = {value!r}, but {self._text(lost)}"
            return report(
                f"{message} is a solution", witness=_named(self.constraint, lost), blames="filter"
            )
        message = f"the filter kept {variable} = {value!r}"
        try:
            lost = sweep.solution_with(evidence.data.constraint, k, number)
        except LimitError:
            return report(f"{message}, for which the solver found no solution{_UNDECIDED}")
        if lost is None:
            return report(f"{message}, which no solution has", blames="filter")
        wrong = self._wrong_library(evidence, f"rejects {self._text(lost)}, which is a solution")
        return replace(wrong, variable=variable, value=value, witness=_named(self.constraint, lost))

    def _on_the_count(self, evidence: Evidence, counted: int) -> Report:
        listed = evidence.solutions
        status: Status = "unsound" if counted < listed else "weak"
        message = f"count() gives {counted:,}, but the solver listed {_solutions(listed)}"
        try:
            right = sweep.number_of_solutions(evidence.data.constraint)
        except LimitError:
            return self._report(evidence, status, message + _UNDECIDED)
        if right == listed:
            return self._report(evidence, status, message, blames="filter")
        return self._wrong_library(evidence, _ONLY.format(listed, _solutions(right)))

    def _wrong_library(self, evidence: Evidence, what: str) -> Report:
        message = f"the library is wrong with {_call(evidence.question)}: it {what}"
        return self._report(evidence, "inconclusive", message, blames="library")

    def _report(self, evidence: Evidence, status: Status, message: str, **more: Any) -> Report:
        question = evidence.question
        return Report(
            status,
            message,
            self.constraint,
            self.solver,
            question.mode,
            evidence.solutions,
            self.settings,
            encoding=question.call.encoding,
            **more,
        )

    def _text(self, assignment: Solution) -> str:
        return described(self.constraint, assignment)


def _named(constraint: Constraint, assignment: Solution) -> tuple[int, list[Any]]:
    (n, x), names = assignment, constraint.x.names
    return n, names.of(x) if names and all(0 <= v < len(names) for v in x) else x


def described(constraint: Constraint, assignment: Solution) -> str:
    return "n = {}, x = {}".format(*_named(constraint, assignment))


def filtered(constraint: Constraint, filter: Filter) -> list[Domain]:
    """What `filter` leaves of n and of each x[i], without names. If one is empty, all are."""
    result = filter(constraint) if callable(filter) else constraint.filter(filter)
    if isinstance(result, FilterResult):
        return [result.n, *result.x.under(None)]
    try:
        n, x = result
    except (TypeError, ValueError):
        raise InputTypeError(f"the filter must return (n, x), not {result!r:.60}") from None
    domains = [
        Domain.of(n, "the filter's n"),
        *Domains.of(x, "the filter's x", constraint.x.names).under(None),
    ]
    if not all(domains):
        return [Domain(range(0))] * (len(constraint.x) + 1)
    if len(domains) != len(constraint.x) + 1:
        raise InputError(
            f"the filter returned {len(domains) - 1} domains for {len(constraint.x)} variables"
        )
    return domains


def disagreement(
    kept: Sequence[Domain], supported: Sequence[Collection[int]]
) -> tuple[Status, int, int] | None:
    """The status, variable and value of the first lost value, or else of the first needless one."""
    pairs = list(enumerate(zip(kept, supported, strict=True)))
    for k, (domain, values) in pairs:
        # A filter may hand back a huge range for n, which must not be listed.
        has = set(domain) if domain.size <= 2 * len(values) else domain
        for value in sorted(values):
            if value not in has:
                return "unsound", k, value
    for k, (domain, values) in pairs:
        if domain.size > len(values):
            return "weak", k, next(value for value in domain if value not in values)
    return None


def _solutions(number: int) -> str:
    return f"{number:,} solution{'' if number == 1 else 's'}"


def _call(question: Question) -> str:
    return f'the encoding "{question.call.encoding}"'
