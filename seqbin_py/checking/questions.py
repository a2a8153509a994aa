"""How one constraint of a cross-check is put to a solver."""

import itertools
from dataclasses import dataclass

from .definition.sweep import extreme_assignment
from .models.calls import Call
from .models.data import ModelData
from .models.session import Part


@dataclass(frozen=True, eq=False)
class Question:
    """For the values that have a solution.

    `weight` estimates the solver's work; it is infinite for one that must be asked alone.
    """

    call: Call
    mode: str
    weight: float

    @property
    def data(self) -> ModelData:
        return self.call.data

    def part(self, *, alone: bool) -> Part:
        """In a batch, its default is a sequence that the constraint allows, whatever n that has.

        The call is then in root context, as a model would post it. Without one, it is implied.
        """
        data, text = self.data, self.call.predicate()
        domains, n = data.coded_domains, data.domains[0]
        # An encoding must have room for the default's n, so that is on the side of the others.
        is_high = bool(n) and n[0] + n[-1] > sum(data.reach)
        if not alone and (found := extreme_assignment(data.constraint, is_high)):
            default = list(map(data.coded, itertools.count(), [found[0], *found[1]]))
        else:
            least = data.coding.codes[0]
            default = [d[0] if d else least if k else 0 for k, d in enumerate(domains)]
            text = text if alone else f"asked[#k] -> ({text})"
        constraints = [text, *self.call.afterwards()]
        return Part(domains, default, data.reported, constraints, self.call.includes)
