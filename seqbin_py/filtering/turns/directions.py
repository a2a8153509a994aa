"""What a sweep remembers of the pairs so far: the direction of the last that was no tie."""

from typing import NamedTuple


class Machine(NamedTuple):
    """States, from 0. A tie keeps the state, and is free. So is a rise or a fall, except in the
    one state in which it ends a turn that counts; that is -1 if there is none.
    """

    states: int
    after_rise: int
    after_fall: int
    rise_counts_in: int
    fall_counts_in: int


def turn_machine(peaks: bool, valleys: bool) -> Machine:
    """State 0 has no direction yet, which is as good as one from which no turn counts."""
    rising, falling = int(peaks), int(valleys) * (1 + peaks)
    return Machine(1 + peaks + valleys, rising, falling, falling or -1, rising or -1)
