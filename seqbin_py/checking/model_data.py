"""Constraints as the data of constraint.mzn. Nothing here comes from the filter."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import limits
from ..constraints import Constraint
from ..errors import LimitError
from ..relations import NAMED, Zoned
from .resting import resting_assignment

_NEAR_ZERO = (
    1000  # Chuffed spends memory on every hole, and a batch has all its values in one domain
)


class ModelData:
    """One constraint, as a solver is to see it. `domains` are those of n and of each x[i].

    n is given its values from -1 to one past the length: beyond the definitions' reach on both
    sides, so that a predicate which allows an impossible count is still caught.

    The solver sees the value v of x as `code[v]`. That is v itself, unless the values lie too far
    apart for a relation array, which they index, or for Chuffed. They are then moved together, in
    a way that keeps every comparison.
    """

    def __init__(self, constraint: Constraint, for_chuffed: bool) -> None:
        x, given = constraint.x, constraint.parameters
        limits.require(
            len(x.values), limits.CHECK_VALUES, "a cross-check of {} values is too large"
        )
        values: list[int] = np.unique(x.values).tolist() or [0]
        largest = limits.CHUFFED_VALUE if for_chuffed else limits.SOLVER_VALUE
        if abs(extreme := max(values[0], values[-1], key=abs)) > largest:
            raise LimitError(
                f"x has the value {extreme:,}, but this solver holds only values from "
                f"-{largest:,} to {largest:,}"
            )
        relations = [given.get("c", given.get("relation", NAMED["true"]))]
        relations.append(given.get("b", NAMED["true"]))
        unnamed = [relation for relation in relations if not isinstance(relation, Zoned)]
        codes, tolerance = values, min(given.get("tolerance", 0), values[-1] - values[0])
        if (unnamed and values[-1] - values[0] > 2 * len(values) + 8) or (
            for_chuffed and abs(extreme) > _NEAR_ZERO
        ):
            codes, tolerance = _moved_together(values, tolerance)
        if for_chuffed:
            what = "Chuffed spends memory on every hole in a domain, and x's values span {}"
            limits.require(codes[-1] - codes[0], limits.CHUFFED_SPAN, what)
        what = "the tolerance is {}, more than a solver holds"
        limits.require(tolerance, limits.SOLVER_VALUE, what)

        self.constraint = constraint
        self.code = dict(zip(values, codes, strict=True))
        self.value = dict(zip(codes, values, strict=True))
        self.domains: list[list[int]] = [constraint.n.between(-1, len(x) + 1).tolist()]
        self.domains += map(list, x)
        #: The variables whose values the solver reports. The others have one value each.
        self.reported = [0, *(k for k, d in enumerate(self.domains) if k and len(d) != 1)]
        c_name, b_name = (each.name if isinstance(each, Zoned) else "" for each in relations)
        self.parameters: dict[str, Any] = {
            "kind": constraint.kind,
            "tolerance": tolerance,
            "c_name": c_name,
            "b_name": b_name,
            "least": codes[0],
            "greatest": codes[-1],
        }
        self.cells: list[bool] = []
        pairs, span = x.neighbours() if unnamed else [], range(codes[0], codes[-1] + 1)
        for relation in unnamed:
            # The model states change as seq_bin, whose c holds on the pairs that are not counted.
            wanted = constraint.kind != "change"
            holding = {(self.code[v], self.code[w]) for v, w in pairs if relation(v, w) == wanted}
            self.cells += [(v, w) in holding for v in span for w in span]

    def coded(self, k: int, value: int) -> int:
        """A value of variable k, where n is 0, as the solver sees it."""
        return self.code[value] if k else value


def model_data(batch: Sequence[ModelData]) -> dict[str, Any]:
    """All the parameters but `encoding`."""
    first = list(itertools.accumulate((len(each.domains) for each in batch), initial=1))
    width = max(len(each.reported) for each in batch)
    data: dict[str, Any] = {
        name: [each.parameters[name] for each in batch] for name in batch[0].parameters
    }
    data |= {"first": first, "rooted": [], "domains": [], "rest": [], "reported": []}
    data["cells"] = [cell for each in batch for cell in each.cells]
    data["cells_before"] = [0, *itertools.accumulate(len(each.cells) for each in batch)]
    alone = len(batch) == 1
    for each, start in zip(batch, first, strict=False):
        rest = None if alone else resting_assignment(each.constraint, each.domains[0])
        data["rooted"].append(alone or rest is not None)
        for k, domain in enumerate(each.domains):
            codes = [each.coded(k, value) for value in domain]
            data["domains"].append(_as_set(codes))
            fallback = codes[0] if codes else each.parameters["least"] if k else 0
            data["rest"].append(each.coded(k, rest[k]) if rest else fallback)
        padding = [0] * (width - len(each.reported))
        data["reported"] += (start + k for k in each.reported + padding)
    return data


def _moved_together(values: list[int], tolerance: int) -> tuple[list[int], int]:
    """Codes from 0, and the tolerance under which they compare as the values do."""
    gaps = [w - v for v, w in itertools.pairwise(values)]
    unit = math.gcd(*(gap for gap in gaps if gap <= tolerance)) or tolerance + 1
    steps = ((gap if gap <= tolerance else tolerance + unit) // unit for gap in gaps)
    return [0, *itertools.accumulate(steps)], tolerance // unit


def _as_set(values: list[int]) -> dict[str, list[list[int]]]:
    runs: list[list[int]] = []
    for value in values:
        if runs and runs[-1][1] == value - 1:
            runs[-1][1] = value
        else:
            runs.append([value, value])
    return {"set": runs}
