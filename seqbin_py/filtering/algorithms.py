"""Which algorithms answer for a problem."""

from collections.abc import Callable
from typing import NamedTuple

from . import counting, exact, idle, machines, rings, solution, weighted
from .problem import Problem
from .result import FilterResult

Solver = Callable[[Problem], tuple[int, list[int]] | None]


class Algorithms(NamedTuple):
    """`least` finds a solution with the least n, and `some` whichever is easiest."""

    filter: Callable[[Problem], FilterResult]
    count: Callable[[Problem], int]
    least: Solver
    some: Solver


def algorithms_for(problem: Problem) -> Algorithms:
    if problem.rule.cost is not None or (problem.idle is not None and problem.zones is None):
        return Algorithms(
            weighted.filter_domains,
            weighted.count_solutions,
            weighted.find_solution,
            weighted.any_solution,
        )
    if problem.rule.memory is not None and len(problem.x):
        return _of(machines.filter_domains, counting.count_solutions, machines.find_solution)
    if problem.idle is not None:
        return _of(idle.filter_domains, weighted.count_solutions, idle.find_solution)
    if problem.rule.ring and len(problem.x):
        return _of(rings.filter_domains, rings.count_solutions, rings.find_solution)
    return _of(exact.filter_domains, counting.count_solutions, solution.find_solution)


def _of(
    filter_: Callable[[Problem], FilterResult], count: Callable[[Problem], int], find: Solver
) -> Algorithms:
    return Algorithms(filter_, count, find, find)
