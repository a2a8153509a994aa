"""The sizes past which input is refused. docs/limits.md explains them."""

import itertools
from collections.abc import Iterable
from typing import Any

from .errors import LimitError

#: Values in all the domains of x together. It also keeps every count inside the kernels' 32 bits.
VALUES = 10**8
#: Cells in a mask or a table.
CELLS = 20 * VALUES
#: Values taken from one generator, which may never end.
GENERATED_VALUES = 10**7
#: Entries in the table of a relation that is given as a callable or as pairs.
TABLE_ENTRIES = 25 * 10**6
#: Pairs of neighbouring values that the filter visits for such a relation.
PAIRS = 10**10
#: Steps of one sweep over costs, over runs, over idle slots or round a ring.
STEPS = 2 * 10**9
#: Under costs: distinct values of x, pairs of a position and the value before it, and the
#: magnitude of a total. Sums and differences of three totals then fit in 64 bits.
PRICED_VALUES = 5000
NODES = 4 * 10**7
TOTAL = 2**61
#: Under a constraint on runs: values in all the domains of x, and the magnitude of a total.
RUN_VALUES = 3 * 10**7
RUN_TOTAL = TOTAL // 2
#: Under quotas: the states at one position, and the steps of one sweep. Together they keep the
#: layers of states that a sweep holds under 2 GiB.
QUOTA_STATES = 10**6
QUOTA_STEPS = 10**10
#: Steps on lists of totals, each of which takes some bytes and a sort.
LISTED_STEPS = 2 * 10**7
#: The same for runs, whose lists are dicts and not arrays.
LISTED_RUN_STEPS = LISTED_STEPS // 4
#: Bytes of count sets, for the relations that need them.
COUNT_SET_BYTES = 2**31
#: Bytes of big-integer arithmetic in count().
COUNTING_WORK = 10**11
#: Bytes in an instance file.
FILE_BYTES = 2**28
#: The magnitude of a value that a cross-check hands to a solver: Chuffed's, and the others'.
CHUFFED_VALUE = 500_000_000
SOLVER_VALUE = 2**31 - 2
#: From the least to the greatest value handed to Chuffed, once needless gaps are closed.
CHUFFED_SPAN = 10**6
#: Values of x in a plot.
PLOT_VALUES = 200_000
#: Values of x in a cross-check.
CHECK_VALUES = 10**6
#: Steps that the definition takes to say whether the filter or the library is wrong.
REFERENCE_STEPS = 10**7
#: The bounds that may be asked of random instances: on the length of x, and on a domain's size.
RANDOM_LENGTH = 2000
RANDOM_VALUES = 300
#: Distinct values of x when a relation without a name is written out, for a solver or to a file.
LISTED_VALUES = 1000


def require(size: int, limit: int, what: str) -> None:
    """Refuse `size` past `limit`. `what` has a `{}` where the size goes."""
    if size > limit:
        raise LimitError(f"{what.format(f'{size:,}')}; the limit is {limit:,}")


def taken(items: Iterable[Any], what: str) -> list[Any]:
    """All of an iterable that may never end. `what` is as for `require`."""
    first = list(itertools.islice(items, GENERATED_VALUES + 1))
    require(len(first), GENERATED_VALUES, what)
    return first
