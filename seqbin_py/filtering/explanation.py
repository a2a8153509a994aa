"""Why a value stays or goes, in a sentence."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..instances.domain import ANY, Domain
from ..instances.domains import Domains
from ..instances.integers import integer
from .problem import Problem


def explain(
    over: Callable[[Domain, Domains], Problem], n: Domain, x: Domains, i: int, given: Any, name: str
) -> str:
    """`over` makes the constraint's problem from domains. `name` is what it calls n."""
    x, names = x.under(None), x.names
    i, v = x.position(i), integer(given, "value") if names is None else names.number(given, "value")
    subject = f"x[{i}] = {v if names is None else names.columns[v]!r}"
    if v not in x[i]:
        return f"{subject} is not in the domain of x[{i}], which is {x.under(names)[i]!r}."
    if x.has_empty():
        return f"{subject} goes: the domain of x[{np.diff(x.offsets).argmin()}] is empty."

    start, end = x.offsets[i : i + 2]
    offsets = x.offsets.copy()
    offsets[i + 1 :] -= end - start - 1
    values = np.concatenate([x.values[:start], np.array([v], np.int64), x.values[end:]])
    fixed = over(n, Domains(values, offsets))
    if solution := fixed.some():
        count, sequence = solution[0], solution[1] if names is None else names.of(solution[1])
        return f"{subject} stays: x = {_around(sequence, i)} is a solution, with {name} = {count}."

    free = over(ANY, fixed.x).filter()
    if not free.feasible:
        return f"{subject} goes: no {fixed.sequence} passes through it."
    allowed = f"{name} in {free.n!r}" if free.gac else f"some values of {name} in {free.n!r}"
    return f"{subject} goes: it allows {allowed}, but the domain of {name} is {n!r}."


def _around(sequence: list[Any], i: int) -> str:
    if len(sequence) <= 60:
        return str(sequence)
    start, end = max(0, i - 10), i + 11
    shown = ["..."] * (start > 0) + [repr(v) for v in sequence[start:end]]
    return f"[{', '.join(shown + ['...'] * (end < len(sequence)))}] (shown from x[{start}])"
