"""A constraint's parameters as MiniZinc text. It has only numbers, and names from fixed lists."""

import json
import math
import statistics
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ... import limits
from ...constraints import Constraint
from ...instances.domains.domain import Domain
from ...instances.parameters.lengths import Longest
from ...instances.parameters.pair_costs import Cost
from ...instances.parameters.relations import Compared, Relation
from ..definition.meanings import meaning
from ..definition.quotas import RunsUnderQuotas
from ..definition.runs import Runs


class Spelt(NamedTuple):
    """`cells` are the numbers in an array."""

    text: str
    cells: Sequence[int] = ()


#: Constraints, and an amount that counts towards the total.
Posted = tuple[list[str], str]


def is_array(parameter: object) -> bool:
    return isinstance(parameter, Relation | Cost | dict) and not isinstance(parameter, Compared)


def literal(values: Iterable[Any]) -> str:
    return json.dumps(list(values), separators=(",", ":"))


@dataclass(frozen=True)
class Coding:
    """`value` maps the solver's codes to x's values, and `near` is the tolerance among codes.

    An array has a row for each code in their range.
    """

    constraint: Constraint
    value: dict[int, int]
    near: int

    @property
    def codes(self) -> range:
        return range(min(self.value), max(self.value) + 1)

    @property
    def span(self) -> str:
        return f"{self.codes[0]}..{self.codes[-1]}"

    def name(self, given: str) -> Spelt:
        return Spelt(json.dumps(given))

    def idle(self, given: int) -> Spelt:
        return Spelt(str(next((c for c, v in self.value.items() if v == given), self.codes[0] - 1)))

    def relation(self, given: Any) -> Spelt:
        if not is_array(given):
            return self.name(given.name)
        return self.by_pair(lambda v, w: bool(given(v, w)), False)

    def changes(self, _: Any) -> Spelt:
        return self.by_pair(Runs(self.constraint.parameters).change)

    def paid_changes(self, x: str, ends: str) -> Posted:
        allowed = Runs(self.constraint.parameters).allowed
        bans = self.by_pair(lambda v, w: int(not allowed(v, w)), 0).text
        paid = f"sum(by_pair({x}, {self.changes(None).text}, {ends}))"
        return [f"forall(ban in by_pair({x}, {bans}, {ends}))(ban = 0)"], paid

    def by_pair(self, entry: Callable[[int, int], int], free: int | None = None) -> Spelt:
        rule, values = meaning(self.constraint), list(map(self.value.get, self.codes))
        x = self.constraint.x.after(self.constraint.parameters.get("before"))
        known: dict[Any, int] = {pair: entry(*pair) for pair in x.neighbours(rule.idle, rule.ring)}
        if free is None:  # a 0 would widen the library's bounds, and hide one that is too tight
            free = statistics.mode([*known.values(), 0])
        cells = [known.get((v, w), free) for v in values for w in values]
        return Spelt(f"array2d({self.span}, {self.span}, {literal(cells)})", cells)

    def costs_by_length(self, given: dict[Any, Sequence[int]]) -> Spelt:
        """A forbidden length gets its row's greatest cost, which no open run then prefers."""
        finite = {v: max({*row} - {math.inf}, default=0) for v, row in given.items()}
        rows = {v: [min(cost, finite[v]) for cost in row] for v, row in given.items()}
        return self._rows(rows, self._priced, "cost")

    def forbidden_lengths(self) -> Spelt:
        """As costs of 1. The last column stands for all longer runs."""
        rule, last = Runs(self.constraint.parameters), self._priced + 1
        rows = {
            v: [int(not rule.fits(v, k, k == last)) for k in range(1, last + 1)]
            for v in self.value.values()
        }
        return self._rows(rows, last, "cost")

    @property
    def _priced(self) -> int:
        return max(len(Runs(self.constraint.parameters).costs(v)) for v in self.value.values())

    def before(self, _: Any) -> Spelt:
        past = Runs(self.constraint.parameters).past
        limits.require(len(past), limits.CHECK_VALUES, "before has {} entries to check")
        cells = self.codes_of(past[:1]) * len(past)
        return Spelt(literal(cells), cells)

    def quotas(self, of_starts: bool, x: str, ends: str) -> Posted:
        rule, length = RunsUnderQuotas(self.constraint.parameters), len(self.constraint.x)
        edges, parts = literal(len(rule.past) + i for i in [*rule.firsts, length]), []
        for quota in (each for each in rule.quotas if rule.firsts and each.of_starts == of_starts):
            among = f"{x}, {{{literal(self.codes_of(quota.values))[1:-1]}}}"
            counted = f"starts_among({among}, {ends})" if of_starts else f"entries_among({among})"
            allowed = ", ".join(self.numbers(each, length) for each in quota.allowed)
            parts.append(f"in_each_period({counted}, {edges}, [{allowed}])")
        return parts, "0"

    def codes_of(self, values: Sequence[int]) -> list[int]:
        return [code for code, v in self.value.items() if v in values]

    def numbers(self, allowed: Domain, most: int) -> str:
        """As a set."""
        own = allowed.within(0, most)
        return f"{own[0]}..{own[-1]}" if own.is_interval else f"{{{literal(own)[1:-1]}}}"

    def prices(self, given: dict[Any, Sequence[int]]) -> Spelt:
        return self._rows(given, len(self.constraint.x), "prices")

    def paid_prices(self, _x: str, _ends: str) -> Posted:
        table = self.prices(self.constraint.parameters["prices"]).text
        paid = f"sum(j in #1..#{len(self.constraint.x)})(prices[v[j], j - #0])"
        return [], f"let {{ array[int, int] of int: prices = {table} }} in {paid}"

    def _rows(self, given: Mapping[Any, Sequence[int]], width: int, name: str) -> Spelt:
        rows = [given.get(self.value.get(code), [0]) for code in self.codes]
        limits.require(width * len(rows), limits.CHECK_VALUES, f"{name} has {{}} cells to check")
        cells = [row[min(k, len(row) - 1)] for row in rows for k in range(width)]
        return Spelt(f"array2d({self.span}, 1..{width}, {literal(cells)})", cells)

    def lengths(self, given: Any) -> Spelt:
        """So that any solver holds them, those past the length of x keep only their order."""
        rule = Runs(self.constraint.parameters)
        past = len(self.constraint.x) + len(rule.past) + 1
        both = (self.constraint.parameters[name] for name in ("shortest", "longest"))
        every = {k for each in both for k in (each.values() if is_array(each) else [each])}
        code = {k: c for c, k in enumerate(sorted(k for k in every if k >= past), past)}
        if given is rule.given["longest"] and is_array(given) and rule.before:
            code.setdefault(Longest.lifted, past + len(code))
            given = {rule.before[0]: Longest.lifted} | given  # x may lack that value
        own = [given.get(self.value.get(c), 1) for c in self.codes] if is_array(given) else [given]
        cells = [code.get(k, max(0, k)) for k in own]
        text = f"array1d({self.span}, {literal(cells)})" if is_array(given) else str(cells[0])
        return Spelt(text, cells)
