"""How a constraint is put to a solver: by which method, encoding and context, and at what cost."""

import itertools
import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..errors import LimitError
from ..solving.install.installations import NATIVE_ID, Configuration
from .definition import meaning
from .model_data import ModelData
from .referee import number_of_solutions
from .run_definition import Runs
from .trials import Trial

ENCODINGS = ("auto", "sum", "cuts", "flow", "dp", "regular")

_MOST_TO_ENUMERATE = 50_000  # assignments of x
_FEW_SOLUTIONS, _QUICK_STEPS = 300, 300_000
_DENSE_SPAN = 50
_MOST_STATES = 300
_LARGEST_AUTOMATON = 4_000_000  # table entries times layers: Chuffed keeps 100 bytes for each
_MOST_FOR_DP = 5000  # values

#: What one run takes on. A unit is about 6 ms of an embedded solver, and a small constraint has 2.
BATCH_WEIGHT = 330


@dataclass(frozen=True, eq=False)
class Question:
    """For the values that have a solution or, with `trials`, for which of those are solutions.

    A `drill` tests the library against the definition, and leaves the filter out.
    `weight` estimates the solver's work; it is infinite for one that must be asked alone.
    `gaps` is how idle slots become optional values; constraint.mzn has the ways. One that
    `is_hard` has too many assignments for a weak model.
    """

    data: ModelData
    mode: str
    encoding: str
    weight: float
    context: str = "root"
    trials: Sequence[Trial] = ()
    gaps: int = 0
    drill: bool = False
    is_hard: bool = False


class Estimates:
    """What it takes to put one constraint to one solver."""

    def __init__(self, data: ModelData, solver: Configuration) -> None:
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
    def is_native(self) -> bool:
        return bool(self._solver["id"] == NATIVE_ID)

    @property
    def is_mip(self) -> bool:
        return "mip" in self._solver.get("tags", [])

    @property
    def can_list(self) -> bool:
        """Whether the solver lists all solutions. For a MIP solver, -a means something else."""
        return not self.is_mip and "-a" in self._solver.get("stdFlags", [])

    @property
    def strong(self) -> list[str]:
        """The encodings that fit, and that refute a value with no search, the best first."""
        each = self._each
        fit = {
            "auto": self.is_native and "idle" not in self._data.constraint.parameters,
            "regular": self._automaton <= _LARGEST_AUTOMATON,
            "dp": sum(self._sizes) * each <= _MOST_FOR_DP
            and (each == 1 or self._states <= _MOST_STATES),
        }
        return [encoding for encoding, fits in fit.items() if fits]

    @property
    def exact(self) -> list[str]:
        """Those among them that are GAC, and so list solutions with no search either."""
        given = self._data.constraint.parameters
        if given.get("ends") == "ring" or "changes" in given or "prices" in given:
            return []
        return [encoding for encoding in self.strong if encoding != "dp"]

    def gaps(self, rng: random.Random) -> int:
        """A way to make optional values. A comprehension's have all the values in x's range."""
        is_dense = self._data.parameters["greatest"] - self._data.parameters["least"] < _DENSE_SPAN
        return rng.choice([0, 1, 2] if is_dense else [0, 2])

    def compiling(self, encoding: str) -> float:
        sizes, each, span = self._sizes, self._each, self._span
        values, cells = sum(sizes), sum(map(len, self._data.cells))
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
        # A MIP solver's tolerances would have to cope with the values of all the others.
        return math.inf if is_unbounded or weight > BATCH_WEIGHT / 2 or self.is_mip else weight

    @property
    def _automaton(self) -> int:
        return (len(self._sizes) + self._span) * self._span * (self._states + 2) ** 2


def _states_per_value(data: ModelData) -> int:
    """About how many the strong encodings pair with each value."""
    rule = meaning(data.constraint)
    if isinstance(rule, Runs):
        length, tops = len(data.constraint.x), [1]
        for v in data.code if len(data.constraint.x.values) else []:
            lengths = rule.lengths(v)
            endless = max(lengths.start, len(rule.costs(v)))
            tops.append(min(length, lengths.stop - 1 if lengths.stop <= length else endless))
        return max(tops) * (1 + rule.is_open("start"))
    return 1 + len(rule.turns) + (rule.idle is not None)
