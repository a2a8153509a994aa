"""From a disagreement to a smallest one."""

import copy
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from ..constraints import Constraint
from ..errors import InputError, public
from ..instances.domains.domains import Domains
from ..instances.parameters.pair_costs import ListedCost
from ..instances.parameters.quotas import Quotas
from ..instances.parameters.relations import Listed
from .batching import check_on
from .comparison import disagreement, filtered
from .definition.sweep import extreme_assignment
from .library.selection import fixed_case
from .library.verdicts import check_library
from .models.session import Session
from .parameters import checked, extras
from .report import Report

# Of some candidates, the first that still shows the fault.
Search = Callable[[Iterator[Constraint]], Constraint | None]


@public
def shrink(report: Report) -> Report:
    """Cut the instance of a disagreement down, for as long as the same side stays wrong.

    Asking the solver about each candidate would take minutes, so the exact filter stands in for
    it while it can. The solver has the last word.

    Args:
        report: One that is "weak" or "unsound", or that blames the library.

    Returns:
        The `Report` on an instance from which no variable or value can be taken.

    >>> odd = sb.change(3, [0, *[[0, 1]] * 4, 0], "!=")
    >>> len(sb.shrink(sb.cross_check(odd, filter="paper")).constraint.x)
    3
    """
    if not isinstance(report, Report) or not report._is_disagreement:
        raise InputError("shrink takes a report that is 'weak' or 'unsound', or blames the library")
    # A filter may raise on a candidate, such as an empty x. That is another fault than this one.
    settings = replace(report._settings, survives=True)
    if report.blames == "library":
        settings = replace(settings, encodings=(report.encoding,))
    names, start = report.constraint.x.names, report.constraint._numbered

    def suspect(candidate: Constraint) -> bool:
        exact = [set(domain) for domain in filtered(candidate, "exact")]
        try:
            found = disagreement(filtered(candidate._named(names), settings.filter), exact)
        except Exception:
            return False
        return found is not None and found[0] == report.status

    def is_alike(other: Report) -> bool:
        return other._is_disagreement and other.status == report.status

    session = Session(settings.solver)

    def confirmed(candidates: Iterable[Constraint]) -> Report | None:
        named = (each._named(names) for each in candidates)
        if variant := report._variant:
            cases = (fixed_case(each, variant, session.abilities) for each in named)
            reports = check_library(session, filter(None, cases), settings)
        else:
            reports = check_on(session, named, settings)
        return next((each for each in reports if is_alike(each)), None)

    if report.blames != "library" and suspect(start):
        smallest = _minimise(start, lambda cuts: next(filter(suspect, cuts), None))
        if (found := confirmed([smallest])) is not None:
            return found

    best = report

    def first_confirmed(candidates: Iterator[Constraint]) -> Constraint | None:
        nonlocal best
        if (found := confirmed(candidates)) is None:
            return None
        best = found
        return found.constraint._numbered

    _minimise(start, first_confirmed)
    return best


def _minimise(constraint: Constraint, search: Search) -> Constraint:
    """Each kind of cut is used up before the next, or a long x would be searched many times."""
    before = None
    while constraint is not before:
        before = constraint
        for cuts in (_fewer_variables, _fewer_values, _three_variables, _fewer_parameters):
            while smaller := search(cuts(constraint)):
                constraint = smaller
    return constraint


def _at(constraint: Constraint, positions: Sequence[int]) -> Constraint:
    """With only these variables."""
    kind, given = constraint.kind, constraint.parameters
    left = {name: checked(kind, name).cut(own, positions, given) for name, own in given.items()}
    return replace(constraint, x=Domains.of([constraint.x[i] for i in positions]), parameters=left)


def _with_any_count(constraint: Constraint, shorter: Constraint, near: int) -> Iterator[Constraint]:
    """A cut changes the counts, so n may have to move with it."""
    yield shorter
    counts, x = _counts(constraint), shorter.x
    most = 12 if len(x) < 24 else 3
    if "cost" in constraint.parameters:
        # The same shape of domain, from either end of the new totals; and single totals there.
        old, new = _ends(constraint), _ends(shorter)
        for shift in {new[0] - old[0], new[1] - old[1]} - {0}:
            yield shorter.with_domains([total + shift for total in counts])
        singles = {total for k in range(most // 3) for total in (new[0] + k, new[1] - k)}
    else:
        if len(counts) > 1:
            yield shorter.with_domains([count - 1 for count in counts])
        singles = set(range(len(x) + 1))
    for count in sorted(singles, key=lambda k: abs(k - near))[:most]:
        yield shorter.with_domains(count)


def _ends(constraint: Constraint) -> tuple[int, int]:
    """Bounds on the n of a solution."""
    if "cost" not in constraint.parameters:
        return 0, len(constraint.x)
    least, greatest = (extreme_assignment(constraint, high) or (0, []) for high in (False, True))
    return least[0], greatest[0]


def _counts(constraint: Constraint) -> list[int]:
    counts: list[int] = constraint.n.between(*_ends(constraint)).tolist()
    return counts


def _fewer_variables(constraint: Constraint) -> Iterator[Constraint]:
    """The boldest cuts first."""
    x, near = list(range(len(constraint.x))), min(_counts(constraint), default=0)
    for size in _halvings(len(x)):
        for start in range(0, len(x) - size + 1, size if size > 4 else 1):
            rest = x[:start] + x[start + size :]
            yield from _with_any_count(
                constraint, _at(constraint, rest), near * len(rest) // len(x)
            )


def _fewer_values(constraint: Constraint) -> Iterator[Constraint]:
    x, n = [list(domain) for domain in constraint.x], _counts(constraint)
    if constraint.n.size > len(n):
        yield constraint.with_domains(n)
    for k, domain in enumerate([n, *x]):
        for size in _halvings(len(domain)):
            for start in range(0, len(domain), size):
                left = domain[:start] + domain[start + size :]
                if k == 0:
                    yield constraint.with_domains(left)
                elif left:
                    rest = constraint.with_domains(x=Domains.of([*x[: k - 1], left, *x[k:]]))
                    yield from _with_any_count(constraint, rest, min(n, default=0))


def _three_variables(constraint: Constraint) -> Iterator[Constraint]:
    """Some faults need variables that are no longer neighbours once any one run is cut."""
    if 3 < len(constraint.x) <= 12:
        for kept in itertools.combinations(range(len(constraint.x)), 3):
            yield from _with_any_count(constraint, _at(constraint, kept), 0)


def _fewer_parameters(constraint: Constraint) -> Iterator[Constraint]:
    """Without an optional one or a quota, and without what is listed for values that x lacks."""
    given = constraint.parameters
    values = {*constraint.x.values.tolist(), *given.get("before", ())}
    needed = {checked(constraint.kind, name).needs for name in given}
    for name, relation in constraint.parameters.items():
        if name in extras(constraint.kind, given) and name not in needed:
            others = {key: value for key, value in constraint.parameters.items() if key != name}
            yield from _with_any_count(constraint, replace(constraint, parameters=others), 0)
        if isinstance(relation, Quotas):
            for key in relation if len(relation) > 1 else ():
                rest = Quotas(pair for pair in relation.items() if pair[0] != key)
                yield from _with_any_count(
                    constraint, replace(constraint, parameters=given | {name: rest}), 0
                )
        elif isinstance(relation, dict) and not values.issuperset(relation):
            left = type(relation)({v: each for v, each in relation.items() if v in values})
            yield replace(constraint, parameters=constraint.parameters | {name: left})
        elif isinstance(relation, Listed):
            pairs = frozenset(pair for pair in relation.pairs if values.issuperset(pair))
            if pairs != relation.pairs:
                yield replace(constraint, parameters=constraint.parameters | {name: Listed(pairs)})
        elif isinstance(relation, ListedCost) and not all(map(values.issuperset, relation.costs)):
            costs = copy.copy(relation.costs)  # with its default, if it has one
            for pair in itertools.filterfalse(values.issuperset, relation.costs):
                del costs[pair]
            fewer = replace(relation, costs=costs)
            yield replace(constraint, parameters=constraint.parameters | {name: fewer})


def _halvings(size: int) -> list[int]:
    return sorted({size >> k for k in range(size.bit_length())} | {*range(1, min(size, 4))})[::-1]
