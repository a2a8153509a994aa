"""Cuts MiniZinc's list of every overload down to the few that a wrong call comes nearest to."""

import re
from collections.abc import Iterator

_OVERLOADS = re.compile(
    r"(?<=with this signature found: `)(?P<name>[^(]*)\((?P<given>.*)\)'\n"
    r"Cannot use the following .*\n(?P<all>(?:.*\n?(?: +\(.*\n?)+)+)"
)
_SHOWN = 4


def nearest_only(message: str) -> str:
    return _OVERLOADS.sub(_shortened, message)


def _shortened(found: re.Match[str]) -> str:
    given = [_kind(each) for each in _parts(found["given"])]
    # Overloads that differ only in `var` and `opt` are one to the user, who gets the widest.
    alike: dict[tuple[str, ...], list[str]] = {}
    for line in re.findall(r"^\S.*", found["all"], re.MULTILINE):
        line = re.sub(r"\s*::.*|;$", "", line).replace("array [", "array[").replace(" : ", ": ")
        parameters = list(_parts(line.partition(f"{found['name']}(")[2][:-1]))
        text = f"{line.partition(found['name'] + '(')[0]}{found['name']}({', '.join(parameters)})"
        alike.setdefault(tuple(map(_kind, parameters)), []).append(text)
    distances = {kinds: _distance(given, kinds) for kinds in alike}
    nearest = [
        kinds for kinds, distance in distances.items() if distance == min(distances.values())
    ]
    lines = (
        max(alike[kinds], key=lambda text: (text.count("var "), -text.count("opt ")))
        for kinds in nearest[:_SHOWN]
    )
    listed = "".join(f"    {line}\n" for line in lines)
    end = len(listed) - (not found[0].endswith("\n"))
    return f"{found['name']}({found['given']})'\nThe signatures nearest to it are:\n{listed[:end]}"


def _parts(arguments: str) -> Iterator[str]:
    depth = start = 0
    for k, letter in enumerate(f"{arguments}," * bool(arguments)):
        depth += (letter in "([") - (letter in ")]")
        if letter == "," and not depth:
            yield arguments[start:k].strip()
            start = k + 1


def _kind(parameter: str) -> str:
    """Its type, with no regard to `var`, `opt`, or which enum it is of."""
    kind = re.sub(r"\b(var|opt|par) |: *\S+$", "", parameter).replace(" ", "")
    return re.sub(
        r"\$*\b(?!array|set|of|bool|float|string|ann)\w+", "int", kind.replace("of", " of ")
    )


def _distance(given: list[str], wanted: tuple[str, ...]) -> int:
    """A missing argument counts 2, and one that is wrong or too many counts 3."""
    row = [2 * k for k in range(len(wanted) + 1)]
    for kind in given:
        above, row = row, [row[0] + 3]
        for k, other in enumerate(wanted):
            row.append(min(above[k] + 3 * (kind != other), above[k + 1] + 3, row[k] + 2))
    return row[-1]
