"""What one plan counts or costs, and every rule that it breaks."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ...instances.display import table
from ...instances.domains.domain import Domain
from ...instances.domains.domains import Domains
from ...instances.integers import int64
from ...instances.kinds import Kind
from ...instances.parameters.amounts import BANNED, DecimalsError, from_units
from ...instances.parameters.lengths import RunRule
from ...instances.parameters.quotas import Quotas, spans
from ...instances.tables import rows
from . import wording

#: For each kind, the signs of the changes whose end it counts.
_TURNS = {"peak": (1,), "valley": (-1,), "inflexion": (1, -1)}


@dataclass(frozen=True)
class Violation:
    """`rule` names the argument that is broken. `rows` are labels, or positions if x has none."""

    rule: str
    rows: list[Any]
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, repr=False)
class Audit:
    """The `total` leaves out what is forbidden. It is None if a value outside x has no cost."""

    total: Any
    violations: list[Violation]

    @property
    def ok(self) -> bool:
        """Whether the plan is a solution."""
        return not self.violations

    def __repr__(self) -> str:
        return "\n- ".join([self._verdict, *map(str, self.violations)])

    def _repr_html_(self) -> str:
        lines = [[each.rule, each.message] for each in self.violations]
        return table(self._verdict, ["rule", "how it is broken"] * bool(lines), lines)

    @property
    def _verdict(self) -> str:
        broken = len(self.violations)
        verdict = f"has {broken:,} violation{'s' * (broken > 1)}" if broken else "keeps every rule"
        return (
            f"The plan {verdict}. Its total is {'unknown' if self.total is None else self.total}."
        )


def read_plan(given: Any, x: Domains) -> list[int]:
    """In numbers. It may be a whole `solution()`."""
    if given is None:
        raise InputError("there is no plan to audit; the constraint's explain() says why")
    if isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], list):
        given = given[1]
    plan = rows.entries(given, x.rows, "the plan")
    if len(plan) != len(x):
        raise InputError(f"the plan has {len(plan):,} entries, and x {len(x):,} positions")
    number = x.names.number if x.names else int64
    try:
        return [number(each, "the plan") for each in plan]
    except (InputError, TypeError):  # once more, to name the row
        return [number(each, f"the plan, at {wording.row(x, i)}") for i, each in enumerate(plan)]


class Auditor:
    """The parameters are `given` in numbers, and in units of the last of the decimal `places`."""

    def __init__(self, x: Domains, given: dict[str, Any], places: int, plan: list[int]) -> None:
        self._x, self._given, self._places, self._plan = x, given, places, plan
        self._found: list[tuple[int, Violation]] = []
        self._is_known, self._is_inside = True, True

    def audit(self, kind: Kind, n: Domain) -> Audit:
        x, plan = self._x, self._plan
        for i, domain in enumerate(x.under(None)):
            if plan[i] not in domain:
                self._is_inside = False
                self._note("x", [i], f"{self._name(plan[i])} is not one of {x[i]!r}")
        total = self._runs() if "longest" in self._given else self._pairs(kind)
        for name in ("counts", "starts"):
            self._quotas(name, self._given.get(name, Quotas()))
        if self._is_known and total not in n:
            self._note(kind.count, range(len(x)), f"{kind.count} is {total}, but must be in {n!r}")
        found = [each for _, each in sorted(self._found, key=lambda pair: pair[0])]
        return Audit(from_units(total, self._places) if self._is_known else None, found)

    def _pairs(self, kind: Kind) -> int:
        given, plan = self._given, self._plan
        busy = [i for i, v in enumerate(plan) if v != given.get("idle")]
        places = list(itertools.pairwise(busy + busy[: kind.is_ring]))
        pairs = [(plan[i], plan[j]) for i, j in places]
        if kind.name in _TURNS:
            signs = [1 if w > v else -1 for v, w in pairs if v != w]
            return sum(a != b and a in _TURNS[kind.name] for a, b in itertools.pairwise(signs))
        if "tolerance" in given:
            return sum(abs(v - w) > given["tolerance"] for v, w in pairs)
        if "cost" in given:
            return sum(self._amount(given["cost"], v, w) for v, w in pairs)
        if "relation" in given:
            return sum(bool(given["relation"](v, w)) for v, w in pairs)
        for at, (v, w) in zip(places, pairs, strict=True):
            if not (given["b"](v, w) if "b" in given else v <= w):
                self._note("b" if "b" in given else "order", at, self._may_not_follow(v, w))
        breaks = (not given["c"](v, w) if "c" in given else v != w for v, w in pairs)
        return min(1, len(plan)) + sum(breaks)

    def _runs(self) -> int:
        given, plan, ends = self._given, self._plan, self._given.get("ends", "closed")
        stretches = itertools.groupby(range(len(plan)), plan.__getitem__)
        runs = [(v, list(positions)) for v, positions in stretches]
        if ends == "ring" and len(runs) > 1 and plan[0] == plan[-1]:
            runs[0] = plan[0], runs.pop()[1] + runs[0][1]
        if (before := given.get("before", ())) and plan[:1] != [before[0]]:
            runs.insert(0, (before[0], []))
        total = 0
        for k, (v, positions) in enumerate(runs):
            rule = RunRule.of(v, given["shortest"], given["longest"], given.get("cost"))
            past, paid = rule.resumed(len(before)) if before and not k else (0, 0)
            is_open = (not k and not before and ends in ("open", "open start")) or (
                k == len(runs) - 1 and ends in ("open", "open end")
            )
            total += self._run(rule, v, positions, past, is_open) - paid
        for i, u in self._starts() if "changes" in given else ():
            if u is not None:
                if (cost := self._amount(given["changes"], u, plan[i])) == BANNED:
                    at = [(i - 1) % len(plan), i] if i or ends == "ring" else [i]
                    self._note("changes", at, self._may_not_follow(u, plan[i]))
                total += cost * (cost != BANNED)
        if (prices := given.get("prices")) is not None:
            self._is_known &= prices.keys() >= {*plan}
            total += sum(prices[v][i] for i, v in enumerate(plan) if v in prices)
        return total

    def _run(self, rule: RunRule, v: int, positions: list[int], past: int, is_open: bool) -> int:
        """What it costs."""
        length = len(positions) + past
        what = f"a run of {self._name(v)} is {length} long" + f", with {past} before x" * bool(past)
        if length > rule.longest:
            self._note("longest", positions, f"{what}, but may be at most {rule.longest}")
        elif length < rule.shortest and (not is_open or rule.shortest > rule.longest):
            self._note("shortest", positions, f"{what}, but must be at least {rule.shortest}")
        elif is_open and length > rule.greatest:
            self._note("cost", positions, f"{what}, and no length from there on is allowed")
        cost = rule.cost(length, is_open)
        if cost == BANNED and (not is_open or length > rule.longest):
            self._note("cost", positions, f"{what}, which its costs forbid")
        return cost * (cost != BANNED)

    def _starts(self) -> Iterator[tuple[int, int | None]]:
        """The position of each, and the value before it."""
        plan, is_ring = self._plan, self._given.get("ends") == "ring"
        first = [*(plan if is_ring else self._given.get("before", ()))[-1:], None][0]
        pairs = enumerate(zip([first, *plan], plan, strict=False))
        return ((i, v) for i, (v, w) in pairs if v != w)

    def _quotas(self, name: str, quotas: Quotas) -> None:
        per, plan = self._given.get("per"), self._plan
        counted = range(len(plan)) if name == "counts" else {i for i, _ in self._starts()}
        periods = spans(per, len(plan))
        for group, amounts in quotas.each(len(periods)):
            for k, (span, allowed) in enumerate(zip(periods, amounts, strict=True)):
                if (found := sum(plan[i] in group and i in counted for i in span)) not in allowed:
                    what = "entries" if name == "counts" else "starts"
                    what = f"the number of {what} of {' and '.join(map(self._name, group))}"
                    what += f" in {wording.period(per, k)} is {found}, but must be in {allowed!r}"
                    self._note(name, span, what)

    def _amount(self, cost: Callable[[int, int], int], v: int, w: int) -> int:
        """Costs need only cover the pairs that x allows."""
        try:
            return cost(v, w)
        except (InputError, LookupError) as error:
            if self._is_inside or isinstance(error, DecimalsError):
                raise
        self._is_known = False
        return 0

    def _may_not_follow(self, v: int, w: int) -> str:
        return f"{self._name(w)} may not follow {self._name(v)}"

    def _name(self, v: int) -> str:
        return wording.value(self._x, v)

    def _note(self, rule: str, positions: Sequence[int], what: str) -> None:
        labels, where = self._x.rows, wording.stretch(self._x, positions)
        own = [labels[i] for i in positions] if labels else list(positions)
        message = f"{where[0].upper()}{where[1:]}: {what}."
        self._found.append((min(positions, default=-1), Violation(rule, own, message)))
