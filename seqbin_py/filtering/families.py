"""For each kind of constraint, its problem from n, x and its parameters."""

from collections.abc import Callable
from typing import Any

from ..instances.domains.domain import Domain
from ..instances.domains.domains import Domains
from ..instances.parameters.relations import NAMED, Compared, Relation
from .costs.problem import CostProblem
from .idle.problem import IdleProblem
from .pairs.problem import PairProblem
from .pairs.rule import PairRule
from .problem import Problem
from .rings.problem import RingProblem
from .runs.problem import RunProblem
from .runs.quota_problem import QuotaProblem
from .turns.problem import TurnProblem


def _change(n: Domain, x: Domains, relation: Relation, idle: int | None = None) -> Problem:
    rule = PairRule(relation)
    if idle is None or not (x.values == idle).any():
        return PairProblem(n, x, rule)
    return IdleProblem(n, x, rule, idle) if rule.comparison else CostProblem(n, x, rule, idle)


def _smooth(n: Domain, x: Domains, tolerance: int, idle: int | None = None) -> Problem:
    return _change(n, x, Compared("jump", (True, False, True), tolerance), idle)


def _seq_bin(n: Domain, x: Domains, c: Relation, b: Relation) -> Problem:
    return PairProblem(n, x, PairRule(c, b, stretches=True))


def _circular_change(n: Domain, x: Domains, relation: Relation) -> Problem:
    return (RingProblem if len(x) else PairProblem)(n, x, PairRule(relation))


def _run_cost(n: Domain, x: Domains, **given: Any) -> Problem:
    further = {name: given.pop(name, None) for name in ("counts", "starts", "per", "before")}
    if further["counts"] or further["starts"] or further["before"]:
        return QuotaProblem(n, x, **given, **further)
    return RunProblem(n, x, **given)


FAMILIES: dict[str, Callable[..., Problem]] = {
    "change": _change,
    "smooth": _smooth,
    "increasing_nvalue": lambda n, x: _seq_bin(n, x, NAMED["="], NAMED["<="]),
    "seq_bin": _seq_bin,
    "circular_change": _circular_change,
    "change_cost": CostProblem,
    "stretches": RunProblem,
    "peak": lambda n, x: TurnProblem(n, x, peaks=True, valleys=False),
    "valley": lambda n, x: TurnProblem(n, x, peaks=False, valleys=True),
    "inflexion": lambda n, x: TurnProblem(n, x, peaks=True, valleys=True),
    "run_lengths": RunProblem,
    "run_cost": _run_cost,
}
