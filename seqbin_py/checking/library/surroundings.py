"""A model's own constraints round a call, on the comparisons that an encoding makes too.

MiniZinc shares equal expressions between a model and the library, so a call can be right alone and
wrong in company.
"""

import itertools
import operator
import random

from .drafts import Condition, Draft, Row

_MOST_IMPLICATIONS = 24
_RELATIONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
}


def surround(draft: Draft, length: int, tolerance: int, encoding: str) -> None:
    """`length` is that of x, which has two entries at least."""
    rng, conditions = draft.rng, _conditions(draft, length, tolerance)
    switch = draft.variable(range(2), lambda _: range(2))
    for each in conditions[:_MOST_IMPLICATIONS]:
        draft.require(_implied(switch, each))

    equivalent = rng.choice(conditions)
    truth = draft.variable(range(2), lambda row: [int(equivalent.holds(row))])
    draft.post(f"v[#{truth}] = 1 <-> {equivalent.text}")

    either = _either(*rng.choices(conditions, k=2))
    if 2 * sum(map(either.holds, draft.rows)) > len(draft.rows):  # most solutions are to stay
        draft.require(either)
    _call_on_a_slice(draft, length, encoding)


def _conditions(draft: Draft, length: int, tolerance: int) -> list[Condition]:
    """In a random order, with those on one value well represented."""
    rng, domains = draft.rng, draft.domains
    found = [_has(j, value, rng) for j in range(length + 1) for value in domains[j][:6]]
    for j in range(1, length):
        found += [_related(j, name, j + 1) for name in ("=", rng.choice(list(_RELATIONS)))]
        value = rng.choice(domains[j])
        stays = _both(_has(j, value, rng), _has(j + 1, rng.choice([value, *domains[j + 1]]), rng))
        rise, fall = _related(j, "<", j + 1, tolerance), _related(j + 1, "<", j, tolerance)
        # Inside a conjunction, a disjunction is a Boolean of its own.
        found += [stays, _both(_either(rise, fall), rng.choice(found))]
    return rng.sample(found, len(found))


def _has(j: int, value: int, rng: random.Random) -> Condition:
    text = f"v[#{j}] = {value}" if rng.random() < 0.8 else f"{value} = v[#{j}]"
    return Condition(text, lambda row: row[j] == value)


def _related(j: int, name: str, k: int, plus: int = 0) -> Condition:
    text = f"v[#{j}]{f' + {plus}' * bool(plus)} {name} v[#{k}]"
    return Condition(text, lambda row: _RELATIONS[name](row[j] + plus, row[k]))


def _both(a: Condition, b: Condition) -> Condition:
    return Condition(f"({a.text} /\\ {b.text})", lambda row: a.holds(row) and b.holds(row))


def _either(a: Condition, b: Condition) -> Condition:
    return Condition(f"({a.text} \\/ {b.text})", lambda row: a.holds(row) or b.holds(row))


def _implied(switch: int, then: Condition) -> Condition:
    text = f"v[#{switch}] = 1 -> {then.text}"
    return Condition(text, lambda row: not row[switch] or then.holds(row))


def _call_on_a_slice(draft: Draft, length: int, encoding: str) -> None:
    rng = draft.rng
    first = rng.randint(1, length - 1)
    last = rng.randint(first + 1, min(length, first + 4))
    x, value = f"[v[j] | j in #{first}..#{last}]", rng.choice(draft.domains[first])
    name = rng.choice([None, *_RELATIONS, None])

    start = rng.choice([0, rng.randint(1, last - first + 1)])  # an entry of run_starts, if not 0

    def count(row: Row) -> list[int]:
        y = row[first : last + 1]
        if name:
            return [sum(map(_RELATIONS[name], y, y[1:]))]
        starts = [int(v == value != u) for u, v in itertools.pairwise([None, *y])]
        return [starts[start - 1] if start else sum(starts)]

    if name:
        file, call = "change.mzn", f'change({x}, "{name}", "{encoding}")'
    elif start:
        file, call = "run_starts.mzn", f"run_starts({x}, {value})[{start}]"
    else:
        file, call = "run_cost.mzn", f'run_count({x}, {value}, "{encoding}")'
    draft.includes.append(file)
    draft.post(f"v[#{draft.variable(range(last - first + 2), count)}] = {call}")
