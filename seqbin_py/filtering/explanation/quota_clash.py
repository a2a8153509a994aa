"""Which quotas of one period cannot be met, and which other rules they clash with."""

import bisect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ...instances.domains.domain import ANY, Domain
from ...instances.domains.domains import Domains
from ...instances.parameters.quotas import ByPeriod, Quotas, spans
from . import wording

#: `counts` or `starts`, and the values that it counts.
_Quota = tuple[str, tuple[int, ...]]
_EARLIER = "the quotas of the earlier periods"


@dataclass
class QuotaClash:
    """`has_plan` takes the parameters to change. `lifted` has the values that lift them.

    Up to the period `k`, the quotas cannot be met.
    """

    x: Domains
    parameters: Mapping[str, Any]
    lifted: Mapping[str, Any]
    k: int
    has_plan: Callable[[dict[str, Any]], bool]

    def __post_init__(self) -> None:
        self._periods = spans(self.parameters.get("per"), len(self.x))
        self._all = {
            (name, group): own
            for name in ("counts", "starts")
            for group, own in (self.parameters.get(name) or Quotas()).each(len(self._periods))
        }

    def sentence(self) -> str:
        rules = [name for name in self.lifted if name not in ("counts", "starts")] + [_EARLIER]
        quotas = {quota: own[self.k] for quota, own in self._all.items()}
        for quota in [*quotas][::-1]:
            if len(quotas) > 1 and not self._holds(rules, quotas | {quota: ANY}):
                del quotas[quota]
        for rule in [*rules]:
            if not self._holds(fewer := [each for each in rules if each != rule], quotas):
                rules = fewer
        (first, allowed), *others = quotas.items()
        against = [
            f"`{name}`, which asks for {self._amount((name, g), own)}" for (name, g), own in others
        ]
        against += [each if each == _EARLIER else f"`{each}`" for each in rules]
        limit = self._limit(first, rules, quotas)
        text = f"`{first[0]}` asks for {self._amount(first, allowed)}"
        if not against:
            return f"{text}, but x {limit or 'does not allow that'}"
        text += f", which clashes with {', and with '.join(against)}"
        return text + f". Beside {'that' if len(against) == 1 else 'those'}, x {limit}" * bool(
            limit
        )

    def _limit(self, quota: _Quota, rules: list[str], quotas: dict[_Quota, Domain]) -> str:
        """If all the numbers that are possible lie on one side of those that it allows."""

        def can(least: int, end: int) -> bool:
            return self._holds(rules, quotas | {quota: Domain(range(least, end))})

        allowed, end = quotas[quota], len(self._periods[self.k]) + 1
        if not allowed:
            return ""
        if (least := min(max(0, allowed[0]), end)) and (least == end or not can(least, ANY[-1])):
            most = bisect.bisect(range(1, least), False, key=lambda m: not can(m, ANY[-1]))
            return f"allows at most {most}"
        if allowed[-1] < end and not can(0, max(0, allowed[-1]) + 1):
            return f"needs at least {bisect.bisect(range(end), False, key=lambda m: can(0, m + 1))}"
        return ""

    def _holds(self, rules: list[str], quotas: dict[_Quota, Domain]) -> bool:
        changed = {name: value for name, value in self.lifted.items() if name not in rules}
        later = [ANY] * (len(self._periods) - self.k - 1)
        for (name, group), own in self._all.items():
            earlier = own[: self.k] if _EARLIER in rules else [ANY] * self.k
            changed[name] = changed.get(name) or Quotas()
            changed[name][group] = ByPeriod([*earlier, quotas.get((name, group), ANY), *later])
        return self.has_plan(changed)

    def _amount(self, quota: _Quota, allowed: Domain) -> str:
        number = str(allowed[0]) if allowed.size == 1 else f"a number in {allowed!r} of"
        nouns = ("entries", "entry") if quota[0] == "counts" else ("starts", "start")
        values = " and ".join(wording.value(self.x, v) for v in quota[1])
        return f"{number} {nouns[number == '1']} of {values}"
