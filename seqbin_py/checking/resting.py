"""An assignment on which a constraint rests, while others in its batch are under question."""

from ..constraints import Constraint
from ..instances.kinds import KINDS
from .definition import START, State, meaning


def resting_assignment(constraint: Constraint, greatest: bool) -> list[int] | None:
    """Values for n and x that satisfy the constraint, where only n may leave its domain.

    None if x's domains allow no sequence. The count is the least or the `greatest`: it should be on
    the side of the counts under question, as an encoding must have room for it.
    """
    rule, sign = meaning(constraint), -1 if greatest else 1
    is_free_ring = KINDS[constraint.kind].is_ring  # any one cut of it has a sequence
    # For each state: the best signed count up to it, its last value, and the state before it.
    layers: list[dict[State, tuple[int, int, State]]] = [{START: (0, 0, START)}]
    for i, domain in enumerate(constraint.x):
        layer: dict[State, tuple[int, int, State]] = {}
        for w in domain[:1] if is_free_ring and i == 0 else domain:
            for state, (count, _, _) in layers[-1].items():
                if step := rule.step(state, i, w):
                    signed = count + sign * step[1]
                    if step[0] not in layer or signed < layer[step[0]][0]:
                        layer[step[0]] = signed, w, state
        layers.append(layer)
    ends = {
        state: sign * count + closing
        for state, (count, _, _) in layers[-1].items()
        if (closing := rule.closing(state)) is not None
    }
    if not ends:
        return None
    state = min(ends, key=lambda end: sign * ends[end])
    count, x = ends[state], []
    for layer in layers[:0:-1]:
        _, value, state = layer[state]
        x.append(value)
    return [count, *reversed(x)]
