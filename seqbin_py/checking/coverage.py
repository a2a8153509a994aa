"""Which questions each constraint of a campaign gets, so that together they cover the library."""

import itertools
import random
from collections import Counter
from collections.abc import Hashable

from .. import limits
from ..constraints import Constraint
from ..instances.kinds import PAPER_KINDS
from ..solving.install.installations import Configuration
from .model_data import ModelData
from .questions import BATCH_WEIGHT, Estimates, Question
from .random_instances import DRILL_SHARES
from .random_shapes import Size
from .report import Settings
from .trials import trials_of

# The most that compiling may weigh under an encoding that is freely chosen: an instance, a drill.
_AFFORDABLE, _AFFORDABLE_DRILL = 6, 12
_LEAST_SPARE, _CAMPAIGN_SPARE = 3.4, 200  # the first keeps a default run as quick as one with none
_MOST_IN_A_DRILL = 1000  # assignments of x, if they are enumerated
_LONG = 64  # variables, past which "auto" has forms that no name selects
#: At these sizes the encodings take other forms, and so a share of their drills has them.
_LARGE = {
    "auto": Size(length=40, values=16),
    "sum": Size(length=3, width=9),
    "flow": Size(length=3, width=8),
    "dp": Size(length=3, width=33),
}
_LARGE_SHARE = 0.3
_WIDTHS = {size.width - 1 for size in _LARGE.values() if size.width}

Choice = tuple[str, str]  # an encoding and a context


def spare_for(total: int) -> float:
    """The weight of drills for each of so many constraints. A few small ones get them all."""
    return max(_LEAST_SPARE, _CAMPAIGN_SPARE / total)


class Coverage:
    """Gives each constraint the encodings and contexts that those like it have had least.

    Its draws depend on the solver, so that two cover more than one.
    """

    def __init__(self, settings: Settings, solver: Configuration) -> None:
        self._settings, self._solver = settings, solver
        self._asked: Counter[Hashable] = Counter()
        self._spare = 0.0

    def suits(self, constraint: Constraint) -> bool:
        """Whether one of the encodings settles it in good time."""
        if "auto" in self._settings.encodings:
            return True
        return bool(self._suitable(Estimates(self._data(constraint), self._solver)))

    def questions(self, constraint: Constraint) -> list[Question]:
        """The first is for the values that have a solution, and the others are drills.

        Refuses a constraint that is past the solver's limits.
        """
        data = self._data(constraint)
        estimates = Estimates(data, self._solver)
        questions = [self._for_values(data, estimates)]
        self._spare += self._settings.spare * estimates.can_list
        rng = random.Random(f"{self._solver['name']} {constraint!r}")
        left = list(itertools.product(self._settings.encodings, self._settings.contexts))
        while left and self._spare > 0:
            encoding, context = min(left, key=lambda choice: self._share(choice) + rng.random() / 9)
            left.remove((encoding, context))
            self._asked[encoding, context] += 1
            if (drill := self._drill(rng, data, encoding, context)) is not None:
                questions.append(drill)
                self._spare -= drill.weight
        return questions

    def _share(self, choice: Choice) -> float:
        """The other contexts share their code, so root gets as many as all of them. A solver may
        replace "auto", which has files of its own for that and gets twice as many.
        """
        encoding, context = choice
        return self._asked[choice] / (3 if context == "root" else 1) / (1 + (encoding == "auto"))

    def _drill(
        self, rng: random.Random, data: ModelData, encoding: str, context: str
    ) -> Question | None:
        """On a new constraint if the campaign has a family of them, or else on the same one."""
        if family := self._settings.drills:
            size = _LARGE.get(encoding, Size()) if rng.random() < _LARGE_SHARE else Size()
            if context == "root" and size.values:  # it has too many assignments to enumerate
                size = Size()
            kind = self._kind(rng, family.kinds, size, encoding, context)
            data = self._data(family.drill(rng, kind, size, any_count=context != "root"))
        estimates = Estimates(data, self._solver)
        weight = estimates.compiling(encoding)
        if weight > _AFFORDABLE_DRILL or data.constraint.x.has_empty():
            return None
        if context == "root" and estimates.assignments > _MOST_IN_A_DRILL:
            return None
        trials = [] if context == "root" else trials_of(data.constraint, rng)
        gaps = estimates.gaps(rng)
        return Question(data, "enumerate", encoding, weight + 1, context, trials, gaps, drill=True)

    def _kind(
        self, rng: random.Random, kinds: list[str], size: Size, encoding: str, context: str
    ) -> str:
        """The one that is furthest behind its share of such drills."""
        if size != Size():  # only the plain rules have other forms at other sizes
            kinds = [kind for kind in kinds if kind in PAPER_KINDS] or kinds
        cell = size, encoding if context == "root" else encoding == "auto"
        # Outside root context each kind has a file of its own under "auto", so each gets a turn.
        spread = 0 if cell == (Size(), True) else 1

        def lead(kind: str) -> float:
            return (self._asked[kind, cell] + spread * rng.random()) / DRILL_SHARES.get(kind, 1)

        chosen = min(rng.sample(kinds, len(kinds)), key=lead)
        self._asked[chosen, cell] += 1
        return chosen

    def _data(self, constraint: Constraint) -> ModelData:
        return ModelData(constraint._numbered, "chuffed" in self._solver["id"])

    def _suitable(self, estimates: Estimates) -> list[str]:
        given = self._settings.encodings
        most = _AFFORDABLE if "auto" in given else BATCH_WEIGHT / 2  # there is no other to take
        settling = given if estimates.are_few else estimates.exact
        return [
            e for e in given if e == "auto" or (e in settling and estimates.compiling(e) <= most)
        ]

    def _for_values(self, data: ModelData, estimates: Estimates) -> Question:
        mode, given = self._settings.mode, self._settings.encodings
        if mode == "auto":
            # Probing takes runs of its own, whose time a campaign with drills needs for those.
            lists = estimates.are_few or (self._settings.contexts and estimates.has_few_solutions)
            mode = "enumerate" if lists else "probe"
        if mode == "probe":
            what = "probing asks about each value of the total, and there are {}"
            limits.require(len(data.domains[0]), limits.CHECK_VALUES, what)
        encodings = self._suitable(estimates) or given
        is_large = len(data.constraint.x) > _LONG or not estimates.are_few
        # Only under "auto" does the native solver use its propagator.
        if "auto" in given and (estimates.is_native or is_large):
            encodings = ["auto"]
        rng = random.Random(f"{self._solver['name']} {self._asked.total()}")
        call = data.parameters["call"]
        size = sum(data.constraint.x.widest > width for width in _WIDTHS)
        encoding = min(
            encodings, key=lambda e: (self._asked[e, call], self._asked[size, e], rng.random())
        )
        self._asked.update([(encoding, call), (size, encoding)])
        # Refuting a value takes no search if the encoding is GAC, and may take for ever if not.
        is_hard = mode == "probe" or not estimates.are_few
        if encoding == "auto" and is_hard:
            encoding = next(iter(estimates.strong), "auto")
        gaps = 0 if is_hard or not self._settings.contexts else estimates.gaps(rng)
        weight = estimates.weight(encoding, mode)
        return Question(data, mode, encoding, weight, gaps=gaps, is_hard=not estimates.are_few)
