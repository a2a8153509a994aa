"""What to try next, when a run fails or settles nothing."""

import re

from ...library import lib_path
from ..bridges.catalogue import BRIDGES
from ..install import embedded
from ..install.installations import Backend, Installation, own_installation
from ..text import scanner

# What a MiniZinc says of syntax, a function or a file that came with a later one.
_MAY_BE_NEWER = re.compile(
    r"syntax error|no function or predicate with name|Cannot open (included )?file"
)
_UNKNOWN_CALL = re.compile(r"no function or predicate with name `(\w+)'")
_NOT_FROM_0 = re.compile(r"is indexed by \[(1\.\.2(, )?)+\], which does not cover .* 0\.\.1\b")


def on_our_predicates(error: str) -> str:
    """A line to add to the error, or nothing."""
    if found := _NOT_FROM_0.search(error):
        sets = ["0..1"] * found[0].count("1..2")
        call = f"array{len(sets)}d({', '.join(sets)}, [...])"
        return f"Index the array from 0, as in {call}. For Booleans, false is 0 and comes first."
    for name in _UNKNOWN_CALL.findall(error):
        for file in sorted(lib_path().glob("*.mzn"), key=lambda file: file.stem != name):
            items = scanner.split(list(scanner.tokens(file.read_text("utf-8"))), ";")
            heads = (next(scanner.split(item, "("))[-1:] for item in items)
            if any(word.text == name for head in heads for word in head):
                return f'Add this line to the model: include "{file.name}";'
    return ""


def on_old_minizinc(error: str, installation: Installation) -> str:
    """A line to add to the error, or nothing."""
    is_new = installation.version >= embedded.VERSION
    if is_new or not _MAY_BE_NEWER.search(error) or on_our_predicates(error):
        return ""
    remedy = f"set SEQBIN_MINIZINC=embedded to use {'.'.join(map(str, embedded.VERSION))}"
    return f"This is {installation}. If the model needs a later version, {remedy}."


def on_no_verdict(backend: Backend, named: str | None, *, is_raced: bool) -> str:
    if is_raced:
        return "No solver found a solution, or proved that there is none. Allow more time."
    own, others = own_installation(), []
    for bridge in reversed(BRIDGES):
        if bridge.name not in backend.configuration.get("tags", []):
            is_there = bridge.version() or (own and own.has(bridge.name))
            others.append(bridge.name + f" (after `{bridge.install_command}`)" * (not is_there))
    others += ["chuffed"] * (backend.configuration["name"] != "Chuffed")
    race = " The solver auto races them all." * (named != "auto")
    return (
        f"{backend} found no solution, and did not prove that there is none. "
        f"Allow more time, or try the solver {' or '.join(others)}.{race}"
    )
