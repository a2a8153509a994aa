"""The one form in which the algorithms see every constraint."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..domain import Domain
from ..domains import Domains
from ..integers import Ints
from ..kinds import Rule
from ..memories import Machine
from ..relations import Zoned
from .costs import Costs, Table, Zones, costs_of, tabulate
from .layers import by_last_value
from .paths import Paths


@dataclass(frozen=True)
class Problem:
    """n is `base` plus what the pairs add. `table` has their costs, if those are known already."""

    n: Domain
    x: Domains
    rule: Rule
    table: Table | None = None

    @property
    def base(self) -> int:
        return int(self.rule.stretches and len(self.x) > 0)

    @property
    def pairs(self) -> int:
        return len(self.x) if self.rule.ring else max(0, len(self.x) - 1)

    @cached_property
    def idle(self) -> int | None:
        """The idle value, if some domain has it."""
        idle = self.rule.idle
        return idle if idle is not None and (self.x.values == idle).any() else None

    def wanted(self) -> Ints:
        """The numbers of counted pairs that D(n) allows and the length does not rule out."""
        return self.n.between(self.base, self.base + self.pairs) - self.base

    def price(self, v: Ints, w: Ints) -> Costs:
        return costs_of(self.rule.c.on(v, w) != self.rule.stretches, self.rule.b.on(v, w))

    @cached_property
    def costs(self) -> Zones | Table:
        return self.zones or self.table or tabulate(self.x, self.price)

    @cached_property
    def zones(self) -> Zones | None:
        c, b = self.rule.c, self.rule.b
        if not (isinstance(c, Zoned) and isinstance(b, Zoned)):
            return None
        counted = np.array(c.holds) != self.rule.stretches
        rise, near, fall = costs_of(counted, np.array(b.holds)).tolist()
        return Zones(rise, near, fall, np.uint64(min(c.tolerance, 2**64 - 1)))

    @cached_property
    def machine(self) -> Machine:
        assert self.rule.memory is not None
        return self.rule.memory.machine(self.x.values, len(self.x))

    @cached_property
    def paths(self) -> Paths:
        """For a rule that forbids nothing, over domains that are not empty."""
        price = self.price if self.rule.cost is None else self.rule.cost.on
        return Paths.of(by_last_value(self.x, price, self.idle))
