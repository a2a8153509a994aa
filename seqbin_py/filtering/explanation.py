"""Why a value stays or goes, in a sentence."""

from dataclasses import replace

import numpy as np

from ..domains import ANY, Domains
from ..integers import integer
from .algorithms import algorithms_for
from .problem import Problem


def explain(problem: Problem, i: int, v: int, name: str) -> str:
    """`name` is what the constraint calls n."""
    x = problem.x
    i, v = x.position(i), integer(v, "value")
    if v not in x[i]:
        return f"x[{i}] = {v} is not in the domain of x[{i}], which is {x[i]!r}."
    if x.has_empty():
        return f"x[{i}] = {v} goes: the domain of x[{np.diff(x.offsets).argmin()}] is empty."

    start, end = x.offsets[i : i + 2]
    offsets = x.offsets.copy()
    offsets[i + 1 :] -= end - start - 1
    values = np.concatenate([x.values[:start], np.array([v], np.int64), x.values[end:]])
    fixed = replace(problem, x=Domains(values, offsets))
    algorithms = algorithms_for(fixed)
    if solution := algorithms.some(fixed):
        n, sequence = solution
        return f"x[{i}] = {v} stays: x = {_around(sequence, i)} is a solution, with {name} = {n}."

    free = algorithms.filter(replace(fixed, n=ANY))
    if not free.feasible:
        sort = (
            "sequence with runs of those lengths" if problem.rule.memory else "b-coherent sequence"
        )
        return f"x[{i}] = {v} goes: no {sort} passes through it."
    allowed = f"{name} in {free.n!r}" if free.gac else f"some values of {name} in {free.n!r}"
    return f"x[{i}] = {v} goes: it allows {allowed}, but the domain of {name} is {problem.n!r}."


def _around(sequence: list[int], i: int) -> str:
    if len(sequence) <= 60:
        return str(sequence)
    start, end = max(0, i - 10), i + 11
    shown = ["..."] * (start > 0) + [str(v) for v in sequence[start:end]]
    return f"[{', '.join(shown + ['...'] * (end < len(sequence)))}] (shown from x[{start}])"
