"""Shares out MiniZinc's command line between MiniZinc and the solver."""

import json
import math
from collections.abc import Iterable, Iterator
from typing import Any

from ...errors import InputError
from ..flags import (
    ALL_SOLUTIONS,
    LIST_SOLUTIONS,
    SHOW_IMPROVEMENTS,
    Argument,
    arguments,
    parameter_file,
)
from .search import Settings


def _flags(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SOLVE_NOTHING = _flags("""
    -c --compile -e --model-check-only --instance-check-only --model-interface-only
    --model-types-only --compile-solution-checker -h --help --version --solvers --solvers-json
    --solver-json --config-dirs
""")
_STATISTICS = _flags("-s --statistics --solver-statistics")
_VERBOSE = _flags("-v -l --verbose --verbose-solving")
_FOR_MINIZINC_TOO = _flags("-s --statistics -v -l --verbose")


class Request:
    """A flag that is unknown here goes to MiniZinc, which will name it if it is wrong."""

    def __init__(self, words: Iterable[str], configuration: dict[str, Any]) -> None:
        extra = configuration["extraFlags"]
        self._own = {flag for flag, *_ in extra}
        self._standard = configuration["stdFlags"]
        self.settings = Settings()
        self.minizinc: list[str] = []
        #: In seconds: of the whole run, and of the solver alone.
        self.limit = self.solver_limit = math.inf

        self.given = list(_expanded(arguments(words, extra), extra))
        flags = {each.flag for each in self.given}
        self.solves = not flags & _SOLVE_NOTHING
        self.is_json, self.has_statistics = "--json-stream" in flags, bool(flags & _STATISTICS)
        for each in self.given:
            if not self._take(each) or each.flag in _FOR_MINIZINC_TOO:
                self.minizinc += each.words()

    def _take(self, argument: Argument) -> bool:
        """Whether it is one for the solver, or for the bridge."""
        settings, flag = self.settings, argument.flag
        if flag in ALL_SOLUTIONS:
            settings.is_intermediate = True
            settings.solutions = math.inf if settings.solutions == 1 else settings.solutions
        elif flag in SHOW_IMPROVEMENTS:
            settings.is_intermediate = True
        elif flag in ("-n-i", "--no-intermediate", "--no-intermediate-solutions"):
            settings.is_intermediate = False
        elif flag == "--disable-all-satisfaction":
            settings.solutions = 1
        elif flag in LIST_SOLUTIONS and "-n" in self._standard:
            settings.solutions = (argument.value is not None and _count(argument)) or math.inf
        elif flag in ("-f", "--free-search"):
            settings.is_free = True
        elif flag in ("-p", "--parallel"):
            settings.threads = _count(argument) or None
        elif flag in ("-r", "--seed", "--random-seed"):
            settings.seed = _integer(argument) % 2**31
        elif flag == "--time-limit":
            self.limit = _count(argument) / 1000 or math.inf
        elif flag in ("-t", "--solver-time-limit", "--fzn-time-limit"):
            self.solver_limit = _count(argument) / 1000 or math.inf
        elif flag in _VERBOSE:
            settings.is_verbose = True
        elif flag in self._own or (flag.startswith("--highs-") and "--intTol" in self._own):
            if argument.value is None and flag in self._own:
                raise _bad(argument, "a value")
            settings.own[flag] = "true" if argument.value is None else argument.value
        else:
            return flag in _STATISTICS or flag == "--solver"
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


def _expanded(given: Iterable[Argument], extra: list[Any]) -> Iterator[Argument]:
    """With the flags of each parameter file in place of its name."""
    for each in given:
        if not (file := parameter_file(each)):
            yield each
            continue
        try:
            words = list(_words(json.loads(file.read_bytes())))
        except (OSError, ValueError, AttributeError) as error:
            raise InputError(f"cannot open file {file} as parameters: {error}") from None
        stored = _expanded(arguments(words, extra), extra)
        if each.flag == "--param-file-no-push":
            yield from stored
        else:
            yield Argument("--push-working-directory", str(file.absolute().parent))
            yield from stored
            yield Argument("--pop-working-directory")


def _words(parameters: dict[str, Any]) -> Iterator[str]:
    for key, values in parameters.items():
        flag = key if key.startswith("-") else f"--{key}"
        for value in values if isinstance(values, list) else [values]:
            if flag == "--backend-flags" and isinstance(value, dict):
                yield from _words(value)
            elif isinstance(value, bool):
                yield from [flag] * value
            else:
                yield from (flag, value if isinstance(value, str) else json.dumps(value))
