"""Says from the definition alone what the solutions are, when filter and solver disagree."""

from collections import defaultdict
from collections.abc import Sequence

from .. import limits
from ..constraints import Constraint
from .definition import START, Meaning, Solution, State, meaning
from .run_definition import Runs

#: For each state and count so far, the number of sequences that lead to it, and one of them as
#: nested pairs (the others, its last value).
Layer = dict[tuple[State, int], tuple[int, object]]


def solution_with(constraint: Constraint, k: int, value: int) -> Solution | None:
    """One in which variable k has this value, where n is 0."""
    x = [list(domain) for domain in constraint.x]
    if k:
        x[k - 1] = [v for v in x[k - 1] if v == value]
    for n, _, nested in _ends(constraint, x):
        if k or n == value:
            values: list[int] = []
            while isinstance(nested, tuple):
                nested, last = nested
                values.append(last)
            return n, values[::-1]
    return None


def number_of_solutions(constraint: Constraint, most_steps: int | None = None) -> int:
    x = [list(domain) for domain in constraint.x]
    return sum(ways for _, ways, _ in _ends(constraint, x, most_steps))


def _ends(
    constraint: Constraint, x: Sequence[Sequence[int]], most_steps: int | None = None
) -> list[tuple[int, int, object]]:
    """The last layer's entries that are solutions, each with its n."""
    rule, steps = meaning(constraint), 0
    layer: Layer = {(START, 0): (1, None)}
    for i, domain in enumerate(x):
        steps += len(layer) * len(domain)
        limits.require(
            steps, most_steps or limits.REFEREE_STEPS, "the definition needs {} steps or more"
        )
        layer = _following(rule, layer, i, domain)
    return [
        (count + closing, ways, nested)
        for (state, count), (ways, nested) in layer.items()
        if (closing := rule.closing(state)) is not None and count + closing in constraint.n
    ]


def _following(rule: Meaning | Runs, layer: Layer, i: int, domain: Sequence[int]) -> Layer:
    following: Layer = defaultdict(lambda: (0, None))
    for (state, count), (ways, nested) in layer.items():
        for w in domain:
            if step := rule.step(state, i, w):
                at = step[0], count + step[1]
                following[at] = following[at][0] + ways, (nested, w)
    return following
