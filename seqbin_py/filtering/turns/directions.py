"""What a sweep remembers of the pairs so far: the direction of the last that was no tie."""

from typing import NamedTuple


class TurnRule(NamedTuple):
    """Directions count from 0. A tie keeps the direction, and is free. So is a rise or a fall,
    except from the one direction in which it ends a turn that counts; that is -1 if there is none.
    """

    directions: int
    after_rise: int
    after_fall: int
    rise_counts_in: int
    fall_counts_in: int


def turn_rule(peaks: bool, valleys: bool) -> TurnRule:
    """Direction 0 is none yet, which is as good as one from which no turn counts."""
    rising, falling = int(peaks), int(valleys) * (1 + peaks)
    return TurnRule(1 + peaks + valleys, rising, falling, falling or -1, rising or -1)
