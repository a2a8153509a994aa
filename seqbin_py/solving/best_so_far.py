"""Keeps a solver's best solution when a time limit ends its process.

A solver that overstays its limit is stopped, and would take along a solution that it has not
printed. So it is asked for every improvement, and all but the last are dropped here.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from .flags import (
    ALL_SOLUTIONS,
    LIST_SOLUTIONS,
    SHOW_IMPROVEMENTS,
    Argument,
    parameter_file,
)
from .install.installations import Backend

_LIMITS = ("--time-limit", "-t", "--solver-time-limit", "--fzn-time-limit")
# With these, the last solution cannot be told from the others in what MiniZinc prints.
_RESHAPES_OUTPUT = re.compile(
    r"-o$|--output-(to-file|raw|non-canonical)|--(soln|solution)-(sep|comma)|.*-msg$|--canonicalize"
)
_ENDS_A_SOLUTION = (b"----------", b'{"type": "solution"')
_IS_NO_SOLUTION = re.compile(rb'%%%|% Generated|\{"type": "(?!solution|checker)')


def is_at_risk(backend: Backend, given: Sequence[Argument]) -> bool:
    flags = {each.flag for each in given}
    return bool(
        not backend.installation.compiler  # a bridge keeps it by itself
        and {"-a", "-i"} & set(backend.configuration.get("stdFlags", []))
        and flags & set(_LIMITS)
        and not flags & {*ALL_SOLUTIONS, *LIST_SOLUTIONS, *SHOW_IMPROVEMENTS, "-c", "--compile"}
        and not any(_RESHAPES_OUTPUT.match(each.flag) or parameter_file(each) for each in given)
    )


def last_only(lines: Iterable[bytes]) -> Iterator[bytes]:
    best: list[bytes] = []
    rest: list[bytes] = []
    for line in lines:
        if _IS_NO_SOLUTION.match(line) and not (best or rest):
            yield line
            continue
        rest.append(line)
        if line.startswith(_ENDS_A_SOLUTION) and line.endswith(b"\n"):
            best, rest = rest, []
    yield from best
    # A run that was stopped may end within a solution.
    is_whole = not best or any(line.startswith(b"=====") for line in rest)
    for line in rest if is_whole else filter(_IS_NO_SOLUTION.match, rest):
        yield re.sub(rb'(nSolutions(=|": ))[1-9]\d*', rb"\g<1>1", line)
