"""The options of the bindings' `solve`: checked, and as MiniZinc's flags."""

import inspect
import math
import numbers
import re
import reprlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import timedelta
from pathlib import Path
from typing import Any

from ...errors import InputError, InputTypeError, warn
from ..bindings import minizinc
from ..install.installations import Backend

Seconds = float | timedelta | None

_POSITIONAL = list(inspect.signature(minizinc.Instance.solve).parameters)[1:-1]
_WHOLE = {  # the options that take a whole number, and which
    "nr_solutions": (r"[1-9]\d*", "a whole number from 1 up, or None for one solution"),
    "optimisation_level": (r"[0-5]", "a whole number from 0 to 5"),
    "processes": (r"-?\d+", "a whole number of threads"),
    "random_seed": (r"-?\d+", "a whole number"),
}
_FLAG_VALUE = "True, False, a number or a text, as it becomes a flag for MiniZinc or the solver"
_FLAGS = {
    "time_limit": "--time-limit",
    "processes": "--parallel",
    "random_seed": "--random-seed",
    "free_search": "--free-search",
    "optimisation_level": "-O",
}
PLANS = "start", "fixed", "fewest_changes"
#: What a solver needs for each, and the flag for it without an objective and with one.
LISTING = {
    "all_solutions": ("-a", "--all-solutions", "--all-optimal"),
    "nr_solutions": ("-n", "--num-solutions", "--num-optimal"),
    "intermediate_solutions": ("-i", "--intermediate-solutions", "--intermediate-solutions"),
}


def checked(args: Sequence[Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """All by name, without those that are None."""
    named = dict(zip(_POSITIONAL, args, strict=False))
    if len(args) > len(named) or named.keys() & options.keys():
        raise InputTypeError("solve got an option twice, or too many; give them by name")
    named |= options
    for name, value in named.items():
        if name in ("time_limit", "timeout"):
            named[name] = as_timedelta(value, name)
        elif name in PLANS or (value is None and name in (*_POSITIONAL, "verbose", "debug_output")):
            continue
        elif isinstance(value, Collection | None) and not isinstance(value, str):
            kind = _WHOLE[name][1] if name in _WHOLE else _FLAG_VALUE
            raise InputTypeError(f"{name} must be {kind}, not {reprlib.repr(value)}")
        elif name in _WHOLE:
            if not re.fullmatch(_WHOLE[name][0], text := str(value).removesuffix(".0")):
                raise InputError(f"{name} must be {_WHOLE[name][1]}, not {value!r}")
            named[name] = int(text)
        elif name == "debug_output":
            named[name] = Path(str(value))
        elif name in (*LISTING, "free_search", "verbose"):
            named[name] = bool(value)
    if named.get("all_solutions") and named.get("nr_solutions"):
        raise InputError("all_solutions and nr_solutions exclude each other; give only one")
    if (limit := named.pop("timeout", None)) and not named.get("time_limit"):
        warn("`timeout` is deprecated; use `time_limit`", DeprecationWarning)
        named["time_limit"] = limit
    return {name: value for name, value in named.items() if value is not None}


def words(options: Mapping[str, Any]) -> Iterator[str]:
    """Of those that do not depend on the model."""
    for name, value in options.items():
        if name not in (*LISTING, *PLANS, "debug_output") and value is not False:
            yield _FLAGS.get(name, name if name.startswith("-") else f"--{name}")
            if name == "time_limit":
                yield str(int(value.total_seconds() * 1000))
            elif value is not True:
                yield str(value)


def listing(options: Mapping[str, Any], backend: Backend, is_optimising: bool) -> list[str]:
    """Every improvement is asked for, so that neither a limit nor Ctrl-C can lose the best."""
    has = {*backend.configuration.get("stdFlags", [])}
    has |= {"-i"} if "-a" in has else set()
    if not (name := next(filter(options.get, LISTING), None)):
        return ["--intermediate-solutions"] * (is_optimising and "-i" in has)
    needed, *flags = LISTING[name]
    if is_optimising and needed != "-i" and f"{needed}-o" not in has:
        raise InputError(
            "this solver cannot list several optimal solutions; "
            "intermediate_solutions=True lists the improving ones"
        )
    # A MIP solver takes -n only to ignore it.
    if needed not in has or (backend.bridge and needed == "-n" and "-a" not in has):
        raise InputError(
            f"{name}: {backend} cannot list solutions ({needed}); "
            "leave it out, or use gecode or chuffed"
        )
    return [flags[is_optimising], *[str(options[name])] * (needed == "-n")]


def as_timedelta(limit: Seconds, name: str = "time_limit") -> timedelta | None:
    if limit is None:
        return None
    if not isinstance(limit, timedelta | numbers.Real):
        raise InputTypeError(f"{name} must be seconds or a timedelta, not {limit!r}")
    seconds = limit.total_seconds() if isinstance(limit, timedelta) else float(limit)
    if math.isnan(seconds) or seconds <= 0:
        raise InputError(f"{name} must be positive, not {limit}")
    # MiniZinc counts milliseconds in 32 bits, and takes 0 for no limit.
    return None if seconds >= 2**31 / 1000 else timedelta(seconds=max(seconds, 0.001))
