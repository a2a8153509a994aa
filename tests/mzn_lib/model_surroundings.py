"""A whole model's own constraints round its calls, on the comparisons that the calls make too."""

import itertools
import operator
import random

RELATIONS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, ">=": operator.ge}


def surround(model):
    """Adds them to a model whose solutions are known, and brings those up to date."""
    rng = random.Random(f"round {model.seed}")
    rows = [dict(zip(model.domains, row, strict=True)) for row in model.solutions]

    def declare(letter, values, options):
        name = model.name(letter)
        model.declarations.append(f"var {values[0]}..{values[-1]}: {name};")
        model.domains[name] = values
        rows[:] = [row | {name: value} for row in rows for value in options(row)]
        return name

    def post(text, holds=lambda row: True):
        rows[:] = filter(holds, rows)
        rng.choice([model.early, model.early, model.late]).append(text)

    conditions = _conditions(model, rng)
    for own in (conditions[:2], conditions[2:14]):
        switch = declare("s", [0, 1], lambda row: [0, 1])
        for text, holds in own:
            post(f"{switch} = 1 -> {text}", lambda row, s=switch, f=holds: not row[s] or f(row))
    text, holds = rng.choice(conditions)
    post(f"{declare('e', [0, 1], lambda row: [int(holds(row))])} = 1 <-> {text}")
    either = _either(*rng.choices(conditions, k=2))
    if any(map(either[1], rows)):
        post(*either)

    terms = rng.choice(model.sequences)
    if len(terms) > 1:
        first = rng.randrange(len(terms) - 1)
        part, name = terms[first : first + rng.randint(2, 3)], rng.choice([None, *RELATIONS])
        x, value = f"[{', '.join(term.text for term in part)}]", _a_value(model, part[0], rng)

        def count(row):
            y = [term.value(row) for term in part]
            if name:
                return [sum(map(RELATIONS[name], y, y[1:]))]
            return [sum(v == value for v, _ in itertools.groupby(y))]

        call = f'change({x}, "{name}")' if name else f"run_count({x}, {value})"
        post(f"{declare('k', [0, 1, 2], count)} = {call}")
    model.solutions = [list(row.values()) for row in rows]


def _conditions(model, rng):
    found = []
    for terms in model.sequences:
        found += [_has(term, _a_value(model, term, rng)) for term in terms * 2]
        for a, b in itertools.pairwise(terms):
            value, tolerance = _a_value(model, a, rng), rng.choice(model.tolerances)
            jump = _either(_related(a, "<", b, tolerance), _related(b, "<", a, tolerance))
            found += [_related(a, "=", b), _related(a, rng.choice(list(RELATIONS)), b)]
            found += [_both(_has(a, value), _has(b, value)), _both(jump, rng.choice(found))]
    # docs/solvers.md says why the older versions must not see `occurs` first.
    for a, b in itertools.pairwise(model.options * (model.version >= (2, 8))):
        occur = [(f"occurs({o})", lambda row, o=o: row[o] is not None) for o in (a, b)]
        found += [_both(*occur), _both(_either(*occur), rng.choice(found))]
    return rng.sample(found, len(found))


def _a_value(model, term, rng):
    return term.value({name: rng.choice(values) for name, values in model.domains.items()})


def _has(term, value):
    return f"({term.text}) = {value}", lambda row: term.value(row) == value


def _related(a, name, b, plus=0):
    text = f"({a.text}){f' + {plus}' * bool(plus)} {name} ({b.text})"
    return text, lambda row: RELATIONS[name](a.value(row) + plus, b.value(row))


def _both(a, b):
    return f"({a[0]} /\\ {b[0]})", lambda row: a[1](row) and b[1](row)


def _either(a, b):
    return f"({a[0]} \\/ {b[0]})", lambda row: a[1](row) or b[1](row)
