"""An assignment on which a constraint rests, while others in its batch are under question."""

from ..constraints import Constraint
from .definition import meaning


def resting_assignment(constraint: Constraint, n: list[int]) -> list[int] | None:
    """Values for n and x that satisfy the constraint, where only n may leave its domain.

    None if x's domains allow no sequence. The count is the least or the greatest, whichever is on
    the side of the counts `n`: an encoding must have room for it.
    """
    if not len(constraint.x):
        return [0]
    first, counted, allowed = meaning(constraint)
    sign = -1 if n and n[0] + n[-1] > len(constraint.x) else 1
    # For each value of a position: the best signed count up to it, and the value before it.
    layers = [{v: (0, v) for v in constraint.x[0]}]
    for domain in constraint.x[1:]:
        old, layer = layers[-1].items(), {}
        for w in domain:
            if ways := [(k + sign * counted(v, w), v) for v, (k, _) in old if allowed(v, w)]:
                layer[w] = min(ways)
        layers.append(layer)
    if not layers[-1]:
        return None
    x = [min(layers[-1], key=layers[-1].__getitem__)]
    count = first + sign * layers[-1][x[0]][0]
    for layer in layers[:0:-1]:
        x.append(layer[x[-1]][1])
    return [count, *reversed(x)]
