"""A case is one call of the library in a small model, whose solutions the definition gives."""

import itertools
import random
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...constraints import Constraint
from ..definition.meanings import Solution, meaning
from ..models.calls import Call
from ..models.data import ModelData
from ..models.estimates import Estimates
from ..models.session import Abilities, Part
from ..models.spelling import literal
from .drafts import Draft, Row
from .surroundings import surround
from .trials import sequences_to_try

#: For each context, the constraint that a call stands in. `r` is a Boolean of the model.
CONTEXTS = {
    "root": "{call}",
    "function": "v[#0] = {call}",
    "settled": "let {{ var bool: b; constraint b <-> ({call}) }} in b",
    "reified": "{r} <-> ({call})",
    "negated": "not ({call})",
    "implied": "{r} -> ({call})",
    "constants": "v[#0] = {call}",
}
_MUST_HOLD = ("root", "function", "settled", "constants")
_MOST_ASSIGNMENTS, _MOST_SOLUTIONS = 600, 40  # for trying all of x; past them it is sampled
_MOST_GROUPS = 12
AFFORDABLE = 40  # the most that compiling a case may weigh


class Variant(NamedTuple):
    """`forms` is the kind of solver whose forms "auto" gives, if not that of the one which runs."""

    encoding: str
    context: str = "root"
    forms: str | None = None
    is_amid_others: bool = False
    group_size: int = 0  # as for a `Call`

    def __str__(self) -> str:
        words = [f'the encoding "{self.encoding}"']
        words += [f"in its forms for a solver of the kind {self.forms}"] * bool(self.forms)
        words += [f"in the context {self.context}"] * (self.context != "root")
        words += ["on groups of values"] * bool(self.group_size)
        return ", ".join(words + ["amid other constraints"] * self.is_amid_others)


@dataclass(frozen=True, eq=False)
class Case:
    """`expected` are the solutions, on the part's reported variables. The first of those is n.

    With `trials`, the second is the number of the sequence that x follows.
    """

    constraint: Constraint
    data: ModelData
    variant: Variant
    part: Part
    expected: list[Row]
    trials: list[list[int]]
    weight: float

    def assignment(self, row: Row) -> Solution:
        if self.trials:
            return row[0], self.trials[row[1] - 1]
        x = [domain[0] for domain in self.data.domains[1:]]
        for k, code in zip(self.data.reported[1:], row[1:], strict=False):
            x[k - 1] = self.data.value.get(code, code)
        return row[0], x


def case_of(
    constraint: Constraint,
    variant: Variant,
    solver: Abilities,
    rng: random.Random,
    affordable: float = AFFORDABLE,
) -> Case | None:
    """None if the variant does not suit the constraint, or compiling it would weigh too much."""
    data = ModelData(constraint._numbered, solver)
    estimates, context, length = Estimates(data, solver), variant.context, len(constraint.x)
    call = Call(data, variant.encoding, estimates.gaps(rng), group_size=variant.group_size)
    weight = 1 if context == "constants" else estimates.compiling(variant.encoding)
    suits = {"function": call.has_function, "constants": call.has_constant_form}.get(context, True)
    if variant.group_size:
        suits &= constraint.kind == "run_lengths" and len(data.coding.codes) <= _MOST_GROUPS
    if not suits or weight > affordable or not all(data.domains):
        return None

    draft, trials = _draft(data, context, estimates.assignments, rng)
    if "tolerance" in data.spelt and context != "constants" and rng.random() < 0.25:
        call = _with_a_variable_tolerance(call, draft)
    if context == "constants":
        text = f"[{', '.join(map(call.on_constants, trials))}][v[#{length + 1}]]"
        variant = variant._replace(is_amid_others=False)
    else:
        text = call.function() if context == "function" else call.predicate()
        if 1 < len(data.code) <= 6 and length <= 8 and rng.random() < 0.25:
            _narrow_after_the_call(draft, data)
    r = _truth(draft, data, context)
    variant = variant._replace(is_amid_others=variant.is_amid_others and length > 1)
    if variant.is_amid_others:
        surround(draft, length, data.coding.near, rng.choice(["auto", variant.encoding]))

    rows = draft.rows
    constraints = [*draft.before, CONTEXTS[context].format(call=text, r=f"v[#{r}] = 1")]
    part = Part(
        draft.domains,
        list(rows[0]) if rows else [domain[0] for domain in draft.domains],
        draft.reported,
        constraints + call.afterwards() * (context != "constants") + draft.after,
        call.includes + draft.includes,
    )
    expected = [tuple(row[k] for k in draft.reported) for row in rows]
    weight = min(weight, AFFORDABLE) + len(rows) / 15 + 2 * variant.is_amid_others
    return Case(constraint, data, variant, part, expected, trials, weight)


def _draft(
    data: ModelData, context: str, assignments: int, rng: random.Random
) -> tuple[Draft, list[list[int]]]:
    """Its rows are all the solutions; or else those among some trials, which come with it."""
    rule, domains = meaning(data.constraint), data.coded_domains

    def rows_of(x: list[int], *more: int) -> list[Row]:
        """Where the call need not hold, n is tried at the right value and on both sides."""
        count, n = rule.count_of(x), domains[0]
        if context in _MUST_HOLD:
            counts = [count] * (context == "constants" or (count in n and rule.holds(count, x)))
        else:
            counts = [k for k in n if abs(k - max(n[0], min(count, n[-1]))) <= 1]
        return [(k, *(data.code[v] for v in x), *more) for k in counts]

    if context in _MUST_HOLD[:3] and assignments <= _MOST_ASSIGNMENTS:
        rows = [row for x in itertools.product(*data.domains[1:]) for row in rows_of(list(x))]
        if len(rows) <= _MOST_SOLUTIONS:
            return Draft(rng, domains, rows, list(data.reported)), []

    trials = sequences_to_try(data.constraint, rng)
    counts = [rule.count_of(x) for x in trials]
    if context == "constants":
        domains[0] = range(min(counts) - 1, max(counts) + 2)
    elif context not in _MUST_HOLD:
        low, high = (max(domains[0][0], min(f(counts), domains[0][-1])) for f in (min, max))
        domains[0] = range(low - 1, high + 2)
    rows = [row for k, x in enumerate(trials, 1) for row in rows_of(x, k)]
    trial = len(domains)
    draft = Draft(rng, [*domains, range(1, len(trials) + 1)], rows, [0, trial])
    for j in data.reported[1:]:
        codes = literal(data.code[x[j - 1]] for x in trials)
        draft.before.append(f"follows(v[#{j}], {codes}, v[#{trial}])")
    if context not in _MUST_HOLD:
        by_trial = [[row[0] for row in rows if row[-1] == k] for k in draft.domains[trial]]
        draft.before.append(f"v[#0] >= {literal(map(min, by_trial))}[v[#{trial}]]")
        draft.before.append(f"v[#0] <= {literal(map(max, by_trial))}[v[#{trial}]]")
    return draft, trials


def _truth(draft: Draft, data: ModelData, context: str) -> int | None:
    """Keeps the rows that the context allows, and returns the place of its Boolean."""
    rule, length = meaning(data.constraint), len(data.constraint.x)

    def holds(row: Row) -> int:
        return int(rule.holds(row[0], [data.value[code] for code in row[1 : length + 1]]))

    if context == "negated":
        draft.rows = [row for row in draft.rows if not holds(row)]
    elif context == "reified":
        return draft.variable(range(2), lambda row: [holds(row)])
    elif context == "implied":
        return draft.variable(range(2), lambda row: range(holds(row) + 1))
    return None


def _with_a_variable_tolerance(call: Call, draft: Draft) -> Call:
    near = call.data.coding.near
    place = draft.variable([near, near + 1], lambda _: [near])
    draft.after.append(f"v[#{place}] = {near}")
    return replace(call, instead=(("tolerance", f"v[#{place}]"),))


def _narrow_after_the_call(draft: Draft, data: ModelData) -> None:
    for j in range(1, len(data.domains)):
        draft.after.append(f"v[#{j}] in {{{', '.join(map(str, draft.domains[j]))}}}")
        draft.domains[j] = list(data.value)
