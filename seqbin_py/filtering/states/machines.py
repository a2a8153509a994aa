"""What a sweep remembers of the pairs so far: a direction, or the length of the current run."""

from typing import NamedTuple

import numpy as np

from ...instances.integers import Ints


class Machine(NamedTuple):
    """States, from 0, over the rises, ties and falls of a sequence. Ties are free.

    `after_tie`, `rise` and `fall` have an entry for each state; the last two are costs. The value
    at flat index j may be in the states below `beyond[j * each]`. It may be left, or be the last,
    in those from `leave[j * each]` on. So `each` is 0 if all values are alike.
    """

    after_rise: int
    after_fall: int
    after_tie: Ints
    rise: Ints
    fall: Ints
    leave: Ints
    beyond: Ints
    each: int


def turn_machine(peaks: bool, valleys: bool) -> Machine:
    """State 0 has no direction yet, which is as good as one from which no turn counts."""
    rising, falling = int(peaks), int(valleys) * (1 + peaks)
    states = np.arange(1 + peaks + valleys)
    rise, fall = (1 * ((states == state) & (state > 0)) for state in (falling, rising))
    return Machine(rising, falling, states, rise, fall, np.array([0]), states[-1:] + 1, 0)


def run_machine(shortest: Ints, longest: Ints, length: int) -> Machine:
    """State q is a run of q + 1, and the last state any longer one too."""
    shortest, longest = np.broadcast_arrays(shortest, longest)
    shortest, endless = np.maximum(shortest, 1), longest >= length
    usable = shortest <= np.minimum(longest, length)
    needed = np.where(endless, shortest, np.minimum(longest, length) + 1)
    size = int(needed[usable].max(initial=1))
    beyond = np.where(usable, np.where(endless, size, longest), 0)
    after_tie, ones = np.minimum(np.arange(size) + 1, size - 1), np.ones(size, np.int64)
    leave = np.where(usable, shortest - 1, 0)
    return Machine(0, 0, after_tie, ones, ones, leave, beyond, int(len(beyond) > 1))
