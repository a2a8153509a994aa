"""MiniZinc's command line, read as MiniZinc's own source reads it."""

import json
import math
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError, warn

# The flags that take the next word as their value.
_VALUED = frozenset(
    """
    --solver --solver-json --param-file --param-file-no-push --push-working-directory
    --time-limit -t --solver-time-limit --fzn-time-limit -r --seed --random-seed
    -m --model -d --data --checker --solution-checker --compile-solution-checker
    -D --cmdline-data --cmdline-json-data -I --search-dir --stdlib-dir
    -G --globals-dir --mzn-globals-dir -O --pre-passes --MIPDMaxIntvEE --MIPDMaxDensEE
    -o --output-to-file --output-base --fzn --output-fzn-to-file --fzn-format --ozn
    --output-ozn-to-file --output-paths-to-file --ozn-file --output-mode --output-raw
    --output-non-canonical --only-sections --not-sections --ignore-lines --ignore-leading-lines
    --soln-sep --soln-separator --solution-separator --soln-comma --solution-comma
    --unsat-msg --unsatisfiable-msg --unbounded-msg --unsatorunbnd-msg --unknown-msg --error-msg
    --search-complete-msg --fzn-cmd --flatzinc-cmd -b --backend --solver-backend
    --fzn-flags --flatzinc-flags --backend-flags --fzn-flag --flatzinc-flag --backend-flag
    -n --num-solutions -n-o --num-optimal -p --parallel --cp-profiler
    --writeModel --absGap --relGap --intTol --highs-dll --readParam --writeParam --logFile
    """.split()  # noqa: SIM905
)
_JOINED = re.compile(r"(-[dmDIGo])(.+)|(-[ptn])(\d+)", re.DOTALL)  # as in -p4
_NAMES_INPUT = ("", "-m", "--model", "-d", "--data", "--checker", "--solution-checker")
#: The flags for more than the last solution, with an objective and without.
SHOW_IMPROVEMENTS = ("-i", "--intermediate", "--intermediate-solutions")
LIST_SOLUTIONS = ("-n", "--num-solutions", "--all-satisfaction")
ALL_SOLUTIONS = ("-a", "--all", "--all-solns", "--all-solutions")
SOLVER_LIMITS = ("-t", "--solver-time-limit", "--fzn-time-limit")
SOLVE_NOTHING = frozenset(
    """
    -c --compile -e --model-check-only --instance-check-only --model-interface-only
    --model-types-only --compile-solution-checker -h --help --version --solvers --solvers-json
    --solver-json --config-dirs
    """.split()  # noqa: SIM905
)
#: Asks a bridge for statistics whenever its bound moves, and not only with each solution.
REPORT_BOUNDS = "--seq-bin-report-bounds"
#: Asks it to share its solutions and bounds with a race.
RACE = "--seq-bin-race"
STATISTICS = frozenset(["-s", "--statistics", "--solver-statistics"])
SEPARATORS = ("--soln-sep", "--soln-separator", "--solution-separator")
_OPTIONAL = {
    "-p": ("-p", "--parallel", "runs on one thread"),
    "-f": ("-f", "--free-search", "has no free search"),
}


@dataclass(frozen=True)
class Argument:
    """A flag with its value if it has one, or a word that is no flag."""

    flag: str
    value: str | None = None

    @property
    def is_input(self) -> bool:
        suffixes = (".mzn", ".dzn", ".json", ".mzc")
        return self.flag in _NAMES_INPUT and (self.value or "").lower().endswith(suffixes)

    def words(self) -> list[str]:
        return [self.flag] * bool(self.flag) + ([] if self.value is None else [self.value])


def arguments(
    words: Iterable[str], extra_flags: Iterable[Sequence[Any]] = ()
) -> Iterator[Argument]:
    """`extra_flags` are a solver's own, from its configuration."""
    own = {flag[0]: flag[2] != "bool" for flag in extra_flags}
    rest = deque(words)
    while rest:
        word = rest.popleft()
        if word in _VALUED or own.get(word, _is_option_with_value(word, rest)):
            yield Argument(word, rest.popleft() if rest else None)
        elif word not in own and (joined := _JOINED.fullmatch(word)):
            yield Argument(*filter(None, joined.groups()))
        else:
            yield Argument(word) if word.startswith("-") else Argument("", word)


def _is_option_with_value(word: str, rest: Sequence[str]) -> bool:
    """Of HiGHS's options, which only its wheel could list. A Boolean one may stand alone."""
    if not (word.startswith("--highs-") and rest):
        return False
    return not (re.match(r"-[^\d.]", rest[0]) or Argument("", rest[0]).is_input)


def parameter_file(argument: Argument) -> Path | None:
    is_file = argument.flag.startswith("--param-file") or (
        not argument.flag and (argument.value or "").endswith(".mpc")
    )
    return Path(argument.value) if is_file and argument.value else None


def expanded(given: Iterable[Argument], extra: list[Any]) -> Iterator[Argument]:
    """With the flags of each parameter file in place of its name."""
    for each in given:
        if not (file := parameter_file(each)):
            yield each
            continue
        try:
            words = list(_words(json.loads(file.read_bytes())))
        except (OSError, ValueError, AttributeError) as error:
            raise InputError(f"cannot open file {file} as parameters: {error}") from None
        stored = expanded(arguments(words, extra), extra)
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


def setting(given: Iterable[Argument], flag: str) -> str | None:
    """The last value of a flag, which may stand in a parameter file."""
    found = None
    for each in given:
        if each.flag == flag:
            found = each.value
        elif file := parameter_file(each):
            try:
                stored = json.loads(file.read_bytes())
                value = stored.get(flag.lstrip("-"), stored.get(flag, found))
            except (OSError, ValueError, AttributeError):
                continue  # MiniZinc will say what is wrong with it
            found = None if value is None else str(value)
    return found


def run_limit(words: Sequence[str], flags: Iterable[str] = ("--time-limit",)) -> float:
    """The seconds that the whole run may take, or the solver under its own flags; 0 if no limit."""
    value = next(filter(None, (setting(arguments(words), flag) for flag in flags)), "")
    digits = re.match(r"\s*\+?(\d+)", value)
    return min(int(digits[1]), 2**31) / 1000 if digits else 0


def limit_of(seconds: float, flag: str = "--time-limit") -> list[Argument]:
    return [Argument(flag, str(max(1, int(1000 * seconds))))] if math.isfinite(seconds) else []


def supported(given: Iterable[Argument], has: Iterable[str], solver: str) -> Iterator[Argument]:
    """Without the ways of searching that the solver lacks: it can still give a result."""
    lacking = [names for flag, names in _OPTIONAL.items() if flag not in set(has)]
    for each in given:
        why = next((why for *names, why in lacking if each.flag in names), None)
        if why is None:
            yield each
        elif each.value != "1":
            warn(f"{solver} {why}, so {' '.join(each.words())} is ignored")
