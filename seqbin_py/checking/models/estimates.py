"""What it costs to put a constraint to a solver, and which encodings settle it quickly."""

import itertools
import math
import random
from datetime import timedelta
from functools import cached_property

from ...errors import LimitError
from ..definition.meanings import meaning
from ..definition.runs import Runs
from ..definition.sweep import number_of_solutions
from .calls import GAPS
from .data import ModelData
from .session import Abilities

_MOST_TO_ENUMERATE = 50_000  # assignments of x
_FEW_SOLUTIONS, _QUICK_STEPS = 300, 300_000
_DENSE_SPAN = 50
_MOST_STATES = 300
_LARGEST_AUTOMATON = 4_000_000  # table entries times layers: Chuffed keeps 100 bytes for each
_MOST_FOR_DP = 5000  # values

#: What one run takes on. A unit is about 6 ms of an embedded solver, and a small constraint has 2.
BATCH_WEIGHT = 330
#: A batch takes a few seconds. One that takes this long has met a constraint that hangs.
BATCH_TIME = timedelta(seconds=60)
#: How much longer a solver takes over each of its runs, if it can only optimise.
_OPTIMISING = 4


class Estimates:
    """What it takes to put one constraint to one solver."""

    def __init__(self, data: ModelData, solver: Abilities) -> None:
        self._data, self._solver = data, solver
        self._sizes = [len(domain) or 1 for domain in data.domains[1:]]
        self._each = _states_per_value(data)
        self._states = len(data.value) * self._each
        self._pairs = sum(a * b for a, b in itertools.pairwise(self._sizes))
        #: Of the counts or totals for which an encoding makes room.
        self._span = data.reach[1] - data.reach[0]

    @cached_property
    def assignments(self) -> int:
        """Of x, but no more than one past those that can be enumerated."""
        product = 1
        for size in self._sizes:
            product = min(product * size, _MOST_TO_ENUMERATE + 1)
        return product

    @property
    def are_few(self) -> bool:
        """Whether the solver can try every assignment, under even the weakest encoding."""
        return self.assignments <= _MOST_TO_ENUMERATE

    @cached_property
    def has_few_solutions(self) -> bool:
        """Whether an exact encoding can list them all, as far as the definition quickly tells."""
        constraint = self._data.constraint
        if not self.exact or self._pairs * self._each**2 * self._span > _QUICK_STEPS:
            return False
        try:
            return number_of_solutions(constraint, _QUICK_STEPS) <= _FEW_SOLUTIONS
        except LimitError:
            return False

    @property
    def strong(self) -> list[str]:
        """The encodings that fit, and that refute a value with no search, the best first."""
        each = self._each
        fit = {
            "auto": self._solver.is_native and "idle" not in self._data.constraint.parameters,
            "regular": self._automaton <= _LARGEST_AUTOMATON,
            "dp": sum(self._sizes) * each <= _MOST_FOR_DP
            and (each == 1 or self._states <= _MOST_STATES),
        }
        return [encoding for encoding, fits in fit.items() if fits]

    @property
    def exact(self) -> list[str]:
        """Those among them that are GAC, and so list solutions with no search either."""
        given = self._data.constraint.parameters
        if given.get("ends") == "ring" or any(row.post for row in self._data.rows.values()):
            return []
        if "ends" in given and any(math.inf in row for row in given.get("cost", {}).values()):
            return []
        return [encoding for encoding in self.strong if encoding != "dp"]

    def gaps(self, rng: random.Random) -> str:
        """A way to make optional values. A comprehension's have all the values in x's range."""
        return rng.choice(GAPS if len(self._data.coding.codes) <= _DENSE_SPAN else GAPS[::2])

    def compiling(self, encoding: str) -> float:
        sizes, each, span = self._sizes, self._each, self._span
        values, cells = sum(sizes), sum(len(each.cells) for each in self._data.spelt.values())
        weight = 1.2 + (values + self._pairs / 10 + cells / 10) / 50
        weight += (self._states**2 + len(sizes) * self._states) / 1000 * (each > 1)
        arcs = float(self._pairs * each**2)
        if "idle" in self._data.constraint.parameters:  # any value may be the last that occurred
            arcs = len(sizes) * self._states**2 / 2
        return weight + {
            "flow": arcs / 100 + self._states**2 / 500 * (each > 1),
            "dp": values * each * (1 + min(span, 200) / 40) / 12 + arcs / 300,
            "regular": self._automaton / 100_000 + min(span, 1000) * self._states**2 / 5000,
        }.get(encoding, 0)

    def weight(self, encoding: str, mode: str) -> float:
        """Of a question for all the values."""
        data, weight = self._data, self.compiling(encoding)
        weight += self.assignments / 5000 if mode == "enumerate" else sum(self._sizes) / 20
        if "cost" in data.constraint.parameters:
            weight += (min(self._span, 2000) + len(data.domains[0]) * (mode == "probe")) / 200
        is_unbounded = mode == "enumerate" and not (self.are_few or self.has_few_solutions)
        if not self._solver.lists_quickly:
            weight *= _OPTIMISING
            is_unbounded = mode == "enumerate"
        return math.inf if is_unbounded or weight > BATCH_WEIGHT / 2 else weight

    @property
    def _automaton(self) -> int:
        return (len(self._sizes) + self._span) * self._span * (self._states + 2) ** 2


def _states_per_value(data: ModelData) -> int:
    """About how many the strong encodings pair with each value."""
    rule = meaning(data.constraint)
    if isinstance(rule, Runs):
        length, tops = len(data.constraint.x) + len(rule.past), [1]
        for v in data.code if len(data.constraint.x.values) else []:
            lengths = rule.lengths(v)
            endless = max(lengths.start, len(rule.costs(v)))
            tops.append(min(length, lengths.stop - 1 if lengths.stop <= length else endless))
        return max(tops) * (1 + rule.is_open("start"))
    return 1 + len(rule.turns) + (rule.idle is not None)
