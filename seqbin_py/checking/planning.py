"""Which mode and encoding each constraint of a campaign gets."""

import random
from collections import Counter
from collections.abc import Hashable

from .. import limits
from ..constraints import Constraint
from ..errors import InputError
from .models.calls import GAPS, Call
from .models.data import ModelData
from .models.estimates import BATCH_WEIGHT, Estimates
from .models.session import Abilities
from .models.spelling import is_array
from .questions import Question
from .report import Settings

_AFFORDABLE = 6  # the most that compiling may weigh under an encoding that is freely chosen
_LONG = 64  # variables, past which "auto" has forms that no name selects
_WIDTHS = (7, 8, 32)  # values in a domain, past which an encoding takes another form


class Planner:
    """Gives each constraint the encoding that those like it have had least.

    Its draws depend on the solver, so that two cover more than one.
    """

    def __init__(self, settings: Settings, solver: Abilities) -> None:
        if settings.mode == "enumerate" and not solver.can_list:
            raise InputError(f'{solver.name} cannot list solutions; use the mode "auto" or "probe"')
        self._settings, self._solver = settings, solver
        self._asked: Counter[Hashable] = Counter()

    def suits(self, constraint: Constraint) -> bool:
        """Whether one of the encodings settles it in good time."""
        if "auto" in self._settings.encodings:
            return True
        data = ModelData(constraint._numbered, self._solver)
        return bool(self._suitable(Estimates(data, self._solver)))

    def question(self, constraint: Constraint) -> Question:
        """Refuses a constraint that is past the solver's limits."""
        data = ModelData(constraint._numbered, self._solver)
        estimates = Estimates(data, self._solver)
        mode = self._mode(estimates)
        if mode == "probe":
            what = "probing asks about each value of the total, and there are {}"
            limits.require(len(data.domains[0]), limits.CHECK_VALUES, what)
        rng = random.Random(f"{self._solver.name} {self._asked.total()}")
        encoding = self._encoding(data, estimates, rng)
        # A search refutes a value at once if the encoding is GAC, and may take for ever if not.
        is_searched = mode == "probe" or not estimates.are_few
        if encoding == "auto" and is_searched and self._solver.lists_quickly:
            encoding = next(iter(estimates.strong), "auto")
        gaps = estimates.gaps(rng) if self._settings.is_varied and not is_searched else GAPS[0]
        call = Call(data, encoding, gaps, is_hard=not estimates.are_few)
        return Question(call, mode, estimates.weight(encoding, mode))

    def _mode(self, estimates: Estimates) -> str:
        if self._settings.mode != "auto":
            return self._settings.mode
        # Probing takes runs of its own, which a campaign over every encoding cannot spare.
        lists = estimates.are_few or (self._settings.is_varied and estimates.has_few_solutions)
        return "enumerate" if lists and self._solver.lists_quickly else "probe"

    def _suitable(self, estimates: Estimates) -> list[str]:
        given = self._settings.encodings
        most = _AFFORDABLE if "auto" in given else BATCH_WEIGHT / 2  # there is no other to take
        settling = given if estimates.are_few else estimates.exact
        return [
            e for e in given if e == "auto" or (e in settling and estimates.compiling(e) <= most)
        ]

    def _encoding(self, data: ModelData, estimates: Estimates, rng: random.Random) -> str:
        constraint, given = data.constraint, self._settings.encodings
        encodings = self._suitable(estimates) or given
        is_large = len(constraint.x) > _LONG or not estimates.are_few
        # Only under "auto" does the native solver use its propagator.
        if "auto" in given and (self._solver.is_native or is_large):
            encodings = ["auto"]
        form = constraint.kind, *map(is_array, constraint.parameters.values())
        size = sum(constraint.x.widest > width for width in _WIDTHS)
        encoding = min(
            encodings, key=lambda e: (self._asked[e, form], self._asked[size, e], rng.random())
        )
        self._asked.update([(encoding, form), (size, encoding)])
        return encoding
