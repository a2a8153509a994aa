"""Shares out MiniZinc's command line between MiniZinc and the solver."""

import math
from collections.abc import Iterable
from typing import Any

from ...errors import InputError
from ...solvers.search import Settings
from ..flags import (
    ALL_SOLUTIONS,
    LIST_SOLUTIONS,
    RACE,
    REPORT_BOUNDS,
    SHOW_IMPROVEMENTS,
    SOLVE_NOTHING,
    SOLVER_LIMITS,
    STATISTICS,
    Argument,
    arguments,
    expanded,
)


def _flags(text: str) -> frozenset[str]:
    return frozenset(text.split())


_VERBOSE = _flags("-v -l --verbose --verbose-solving")
_FOR_MINIZINC_TOO = _flags("-s --statistics -v -l --verbose")


class Request:
    """A flag that is unknown here goes to MiniZinc, which will name it if it is wrong."""

    def __init__(self, words: Iterable[str], configuration: dict[str, Any]) -> None:
        extra = configuration["extraFlags"]
        self._own = {flag for flag, *_ in extra}
        self.settings = Settings()
        self._minizinc: list[str] = []
        self.solver_limit = math.inf  # in seconds

        self.given = list(expanded(arguments(words, extra), extra))
        flags = {each.flag for each in self.given}
        self.solves = not flags & SOLVE_NOTHING
        self.is_json = "--json-stream" in flags
        self.settings.has_statistics = bool(flags & STATISTICS)
        self.settings.is_racing = RACE in flags
        self.settings.reports_bounds = REPORT_BOUNDS in flags or RACE in flags
        self.given = [each for each in self.given if each.flag not in (REPORT_BOUNDS, RACE)]
        self._is_counted = False  # -n limits -a, in either order
        for each in self.given:
            if not self._take(each) or each.flag in _FOR_MINIZINC_TOO:
                self._minizinc += each.words()
        if self.settings.solutions > 1 and "-a" in configuration["stdFlags"] and self.solves:
            # The solver would find a solution again for each Boolean that an implication frees.
            self._minizinc.append("--no-half-reifications")

    def words(self, to_compile: str, to_solve: str) -> list[str]:
        """For MiniZinc, with one of these configurations. It gets no time limit, at which it would
        drop a solution that is on its way. FlatZinc that the user asks for stays text.
        """
        solver = [to_solve, "--fzn-format", "fzn"] if self.solves else [to_compile]
        return ["--solver", *solver, *self._minizinc]

    def _take(self, argument: Argument) -> bool:
        """Whether it is one for the solver, or for the bridge."""
        settings, flag = self.settings, argument.flag
        if flag in ALL_SOLUTIONS:
            settings.is_intermediate = True
            settings.solutions = settings.solutions if self._is_counted else math.inf
        elif flag in SHOW_IMPROVEMENTS:
            settings.is_intermediate = True
        elif flag in ("-n-i", "--no-intermediate", "--no-intermediate-solutions"):
            settings.is_intermediate = False
        elif flag == "--disable-all-satisfaction":
            settings.solutions = 1
        elif flag in LIST_SOLUTIONS:
            self._is_counted = True
            settings.solutions = (argument.value is not None and _count(argument)) or math.inf
        elif flag in ("-f", "--free-search"):
            settings.is_free = True
        elif flag in ("-p", "--parallel"):
            settings.threads = _count(argument) or None
        elif flag in ("-r", "--seed", "--random-seed"):
            settings.seed = _integer(argument) % 2**31
        elif flag == "--time-limit":
            _count(argument)
        elif flag in SOLVER_LIMITS:
            self.solver_limit = _count(argument) / 1000 or math.inf
        elif flag in _VERBOSE:
            settings.is_verbose = True
        elif flag in self._own or (flag.startswith("--highs-") and "--intTol" in self._own):
            if argument.value is None and flag in self._own:
                raise _bad(argument, "a value")
            settings.own[flag] = "true" if argument.value is None else argument.value
        else:
            return flag in STATISTICS or flag == "--solver"
        return True


def _bad(argument: Argument, needed: str) -> InputError:
    words = " ".join(argument.words())
    return InputError(f"unrecognized option or bad format `{words}': it needs {needed}")


def _integer(argument: Argument) -> int:
    try:
        return int(argument.value or "")
    except ValueError:
        raise _bad(argument, "a whole number") from None


def _count(argument: Argument) -> int:
    if not 0 <= (number := _integer(argument)) < 2**31:
        raise _bad(argument, "a number from 0 to 2,147,483,647")
    return number
