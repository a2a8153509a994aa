"""Which cases a check of the library makes, so that together they reach all its branches."""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...constraints import Constraint
from ..generate.instances import Family
from ..generate.shapes import Recipe
from ..models.calls import WITHOUT_A_FUNCTION
from ..models.session import Abilities
from .aimed import AIMED
from .cases import AFFORDABLE, CONTEXTS, Case, Variant, case_of

#: The kinds of solver for which "auto" has forms of its own.
SOLVER_KINDS = ("propagation", "learning", "mip", "unknown", "cp-sat")

#: Kinds have turns by how much of the library is their own.
_SHARES = {"idle": 5, "run_cost": 5, "run_lengths": 3, "change_cost": 3, "seq_bin": 3}
_SHARES |= {"stretches": 3, "change": 3, "smooth": 2}
#: The encodings differ in root context. The others share their code, but for a file of each kind.
_CONTEXTS = ["root", "reified", "root", "negated", "function", "root", "implied", "root", "settled"]
_AMID_OTHERS = 0.3
_ATTEMPTS = 20


class Share(NamedTuple):
    """Of the work, for one of so many solvers that can each do any of it."""

    place: int = 0
    solvers: int = 1

    def forms(self, solver: Abilities) -> Sequence[str | None]:
        """Those that this solver checks. The ones for a MIP solver have no other use in a run."""
        if not can_check_any_forms(solver):
            return [None]
        mine = SOLVER_KINDS[self.place :: self.solvers]
        return [kind for kind in SOLVER_KINDS if kind in mine or kind == "mip"]


def can_check_any_forms(solver: Abilities) -> bool:
    """One that lists solutions can. The native solver has its own, and no others."""
    return solver.lists_quickly and not solver.is_native


def random_cases(
    family: Family, count: int, encodings: Sequence[str], solver: Abilities, share: Share
) -> Iterator[Case]:
    """`count` small ones, and the aimed ones, but no more than `count` of those.

    The draws depend on the solver, so that two cover more than one.
    """
    rng = random.Random(f"{family.seed} {solver.name}")
    aimed = list(_aimed(family, encodings, solver, share))
    small = itertools.islice(_in_turn(family, encodings, share.forms(solver), rng), count)
    for recipe, variant in [*small, *rng.sample(aimed, min(count, len(aimed)))]:
        for _ in range(_ATTEMPTS):
            constraint = family.for_the_library(rng, recipe)
            # A recipe that gives a size knows what it costs.
            most = AFFORDABLE if recipe.length is None else math.inf
            if (case := case_of(constraint, variant, solver, rng, most)) and case.expected:
                yield case
                break


def _aimed(
    family: Family, encodings: Sequence[str], solver: Abilities, share: Share
) -> Iterator[tuple[Recipe, Variant]]:
    forms = share.forms(solver)
    for k, (recipe, variant) in enumerate(AIMED):
        if recipe.kind not in family.kinds or variant.encoding not in encodings:
            continue
        if forms == [None]:
            if variant.forms is None or solver.kind == variant.forms or solver.is_native:
                yield recipe, variant._replace(forms=None)
        elif variant.forms in (None, "mip"):
            if k % share.solvers == share.place:
                yield recipe, variant
        elif variant.forms in forms:
            yield recipe, variant


def _in_turn(
    family: Family, encodings: Sequence[str], of_auto: Sequence[str | None], rng: random.Random
) -> Iterator[tuple[Recipe, Variant]]:
    """Each pair of a kind and a form comes once before any comes twice."""
    kinds = [kind for kind in family.kinds for _ in range(_SHARES.get(kind, 1))]
    forms = [(e, each) for e in encodings for each in (of_auto if e == "auto" else [None])]
    # The default matters most, and its forms for MIP solvers are least like the named encodings.
    forms += [each for each in forms if each in [("auto", "mip"), ("auto", None)]]
    pairs = list(itertools.product(kinds, forms))
    contexts = {
        (kind, is_auto): itertools.cycle(rng.sample(_CONTEXTS, len(_CONTEXTS)))
        for kind in family.kinds
        for is_auto in (False, True)
    }
    for kind, (encoding, solver_kind) in itertools.cycle(rng.sample(pairs, len(pairs))):
        context = next(contexts[kind, encoding == "auto"])
        if context == "function" and kind in WITHOUT_A_FUNCTION:
            context = "root"
        yield Recipe(kind), Variant(encoding, context, solver_kind, rng.random() < _AMID_OTHERS)


def cases_of_files(
    constraints: Sequence[Constraint], count: int, encodings: Sequence[str], solver: Abilities
) -> Iterator[Case]:
    """About `count` in all, or as many as there are variants of each constraint."""
    variants = [Variant(each, group_size=size) for each in encodings[:1] for size in (1, 2)]
    variants += [
        Variant(encoding, context, forms, is_amid_others)
        for is_amid_others, context in itertools.product([False, True], CONTEXTS)
        for encoding in encodings
        for forms in (Share().forms(solver) if encoding == "auto" else [None])
    ]
    turns, each = itertools.cycle(variants), min(len(variants), -(-count // len(constraints)))
    for constraint in constraints:
        for variant in itertools.islice(turns, each):
            # The cross-check has asked whether there is a solution.
            if (case := fixed_case(constraint, variant, solver)) and case.expected:
                yield case


def fixed_case(constraint: Constraint, variant: Variant, solver: Abilities) -> Case | None:
    """The same each time, so that a saved instance shows its fault again."""
    return case_of(constraint, variant, solver, random.Random(f"{constraint!r} {variant}"))
