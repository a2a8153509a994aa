"""A filter's domains against the projections of a solver's solutions."""

from collections.abc import Collection, Sequence
from functools import partial

from ..constraints import Constraint
from ..errors import InputError, InputTypeError, LimitError
from ..filtering.result import FilterResult
from ..instances.domain import Domain
from ..instances.domains import Domains
from .evidence import Evidence
from .report import Filter, Report, Settings, Status


def verdict(
    constraint: Constraint, kept: list[Domain], evidence: Evidence, solver: str, settings: Settings
) -> Report:
    listed = evidence.solutions
    report = partial(
        Report,
        constraint=constraint,
        solver=solver,
        mode=evidence.mode,
        solutions=listed,
        _settings=settings,
    )
    if evidence.doubt:
        return report("inconclusive", f"{evidence.doubt}, after {_solutions(listed)}")

    if found := disagreement(kept, evidence.witnesses):
        status, k, value = found
        variable, witness = f"x[{k - 1}]" if k else "n", evidence.witnesses[k].get(value)
        if names := constraint.x.names:
            value = names.columns[value] if k else value
            witness = witness and (witness[0], names.of(witness[1]))
        message = f"the filter kept {variable} = {value!r}, which no solution has"
        if witness:
            solution = f"n = {witness[0]}, x = {witness[1]}"
            message = f"the filter removed {variable} = {value!r}, but {solution} is a solution"
        return report(status, message, variable=variable, value=value, witness=witness)

    message = f"the filter keeps exactly the values of the {_solutions(listed)}"
    if not listed:
        message = "there is no solution, and the filter says so"
    if evidence.mode == "probe":
        return report(
            "match", f"{message} found, and no other value has one" if listed else message
        )
    try:
        counted = constraint.count()
    except LimitError:
        return report("match", f"{message}; the instance is too large for count()")
    if counted != listed:
        message = f"count() gives {counted:,}, but the solver listed {_solutions(listed)}"
        return report("unsound" if counted < listed else "weak", message)
    return report("match", message)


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
        # A filter may hand back a vast range for n, which must not be listed.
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
