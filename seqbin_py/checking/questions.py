"""How a constraint is put to a solver: by which method and encoding, and in what company."""

import itertools
import math
from dataclasses import dataclass
from typing import Self

from .. import limits
from ..solving.installations import NATIVE_ID, Configuration
from .definition import meaning
from .model_data import ModelData

_MOST_TO_ENUMERATE = 50_000  # assignments of x
_MOST_STATES = 300
_LARGEST_AUTOMATON = 4_000_000  # table entries times layers: Chuffed keeps 100 bytes for each
_MOST_FOR_DP = 5000  # values

#: What one run takes on. A small constraint weighs about 2, so this keeps a run to some seconds.
BATCH_WEIGHT = 500


@dataclass(frozen=True, eq=False)
class Question:
    """`weight` estimates the solver's work; it is infinite for one that must be asked alone."""

    data: ModelData
    mode: str
    encoding: str
    weight: float

    @classmethod
    def of(cls, data: ModelData, solver: Configuration, mode: str, encoding: str) -> Self:
        sizes = [len(domain) or 1 for domain in data.domains[1:]]
        assignments = 1
        for size in sizes:
            assignments = min(assignments * size, _MOST_TO_ENUMERATE + 1)
        few = assignments <= _MOST_TO_ENUMERATE
        if mode == "auto":
            mode = "enumerate" if few else "probe"
        if mode == "probe":
            what = "probing asks about each value of the total, and there are {}"
            limits.require(len(data.domains[0]), limits.CHECK_VALUES, what)
        given, span = data.constraint.parameters, data.reach[1] - data.reach[0]
        each = _states_per_value(data)
        states = len(data.value) * each
        automaton = (len(sizes) + span) * span * (states + 2) ** 2
        is_native = solver["id"] == NATIVE_ID and "idle" not in given
        # Refuting a value takes no search if the encoding is GAC, and may take for ever if not.
        if encoding == "auto" and (mode == "probe" or not few) and not is_native:
            if automaton <= _LARGEST_AUTOMATON:
                encoding = "regular"
            elif sum(sizes) * each <= _MOST_FOR_DP and (each == 1 or states <= _MOST_STATES):
                encoding = "dp"

        pairs = sum(a * b for a, b in itertools.pairwise(sizes))
        weight = 1.2 + (sum(sizes) + pairs / 10 + sum(map(len, data.cells)) / 10) / 50
        weight += assignments / 5000 if mode == "enumerate" else sum(sizes) / 20
        weight += (span + len(data.domains[0]) * (mode == "probe")) / 200 * ("cost" in given)
        weight += (states**2 + len(sizes) * states) / 1000 * (each > 1)
        weight += automaton / 100_000 if encoding == "regular" else 0
        unbounded = mode == "enumerate" and not few
        # A MIP solver's tolerances would have to cope with the values of all the others.
        if unbounded or weight > BATCH_WEIGHT / 2 or "mip" in solver.get("tags", []):
            weight = math.inf
        return cls(data, mode, encoding, weight)


def _states_per_value(data: ModelData) -> int:
    """About how many the strong encodings pair with each value."""
    rule = meaning(data.constraint)
    if rule.lengths:
        shortest, longest = data.cells
        return max(1, *shortest, *(k for k in longest if k < len(data.constraint.x)))
    return 1 + len(rule.turns) + (rule.idle is not None)
