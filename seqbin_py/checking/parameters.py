"""The checks' own table of parameters. They share no code with the filter, so it is apart."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..instances.kinds import KINDS
from ..instances.parameters.quotas import ByPeriod, Periods, Quotas, spans
from ..instances.parameters.run_costs import ByValue
from .generate.parameters import Draws
from .models.spelling import Coding, Posted, Spelt


class Checked(NamedTuple):
    """All that the checks know of a parameter but its meaning, which is in `definition`."""

    draw: Callable[[Draws], Any]
    spell: Callable[[Coding, Any], Spelt] | None = None
    #: What a model has for it beside the call, from the text of x and of the ends.
    post: Callable[[Coding, str, str], Posted] | None = None
    #: What is left of it at some positions of x.
    cut: Callable[[Any, Sequence[int], Mapping[str, Any]], Any] = lambda own, *_: own
    is_amount: bool = False  # its numbers count towards the total
    chance_after_x: float = 0  # if not 0, it is drawn about a plan, in the order of the rows
    needs: str | None = None  # another, which shrinking must leave while this one stays


def _prices_at(prices: ByValue, positions: Sequence[int], _: object) -> ByValue:
    return ByValue({v: tuple(row[i] for i in positions) for v, row in prices.items()})


def _periods_at(per: Periods, positions: Sequence[int], _: object) -> Periods:
    labels = [per.labels[k] for k, span in enumerate(spans(per, 0)) for _ in span]
    return Periods.of([labels[i] for i in positions])


def _quotas_at(quotas: Quotas, positions: Sequence[int], given: Mapping[str, Any]) -> Quotas:
    kept = [k for k, span in enumerate(spans(given.get("per"), 0)) if {*span} & {*positions}]
    return Quotas(
        (
            key,
            ByPeriod(each[k] for k in kept)
            if isinstance(each, ByPeriod) and "per" in given
            else each,
        )
        for key, each in quotas.items()
    )


def _quota(name: str) -> Checked:
    def post(coding: Coding, x: str, ends: str) -> Posted:
        return coding.quotas(name == "starts", x, ends)

    return Checked(lambda d: d.quotas(name), None, post, _quotas_at, False, 0.7, "per")


BY_ROLE = {
    "relation": Checked(Draws.relation, Coding.relation),
    "c": Checked(Draws.c, Coding.relation),
    "b": Checked(Draws.b, Coding.relation),
    "tolerance": Checked(Draws.tolerance, lambda coding, _: Spelt(str(coding.near))),
    "cost": Checked(Draws.cost, Coding.by_pair, is_amount=True),
    "idle": Checked(Draws.idle, Coding.idle),
    "shortest": Checked(Draws.shortest, Coding.lengths),
    "longest": Checked(Draws.longest, Coding.lengths),
    "ends": Checked(Draws.ends, Coding.name),
    "cost by length": Checked(Draws.costs_by_length, Coding.costs_by_length, is_amount=True),
    "changes": Checked(Draws.changes, Coding.changes, Coding.paid_changes, is_amount=True),
    "prices": Checked(Draws.prices, Coding.prices, Coding.paid_prices, _prices_at, is_amount=True),
    "before": Checked(Draws.before, Coding.before, chance_after_x=0.4),
    "per": Checked(Draws.per, cut=_periods_at, chance_after_x=0.7),
    "counts": _quota("counts"),
    "starts": _quota("starts"),
}


def checked(kind: str, name: str) -> Checked:
    return BY_ROLE[KINDS[kind].role(name)]


def extras(kind: str, given: Mapping[str, Any]) -> list[str]:
    """The parameters that may be left out, and that the library's predicates lack."""
    own = KINDS[kind]
    return [n for n in given if n in own.options and n not in ("idle", *dict(own.defaults))]
