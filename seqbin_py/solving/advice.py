"""What to try next, when a run fails or settles nothing."""

import re

from .bridges.catalogue import BRIDGES
from .install import embedded
from .install.installations import Backend, Installation, own_installation

# What a MiniZinc says of syntax, a function or a file that came with a later one.
_MAY_BE_NEWER = re.compile(
    r"syntax error|no function or predicate with name|Cannot open (included )?file"
)


def on_old_minizinc(error: str, installation: Installation) -> str:
    """A line to add to the error, or nothing."""
    if installation.version >= embedded.VERSION or not _MAY_BE_NEWER.search(error):
        return ""
    remedy = "install that"
    if embedded.RUNS_HERE:
        remedy = f"set SEQBIN_MINIZINC=embedded to use {'.'.join(map(str, embedded.VERSION))}"
    return f"This is {installation}. If the model needs a later version, {remedy}."


def on_no_verdict(backend: Backend) -> str:
    own, others = own_installation(), []
    for bridge in reversed(BRIDGES):
        if bridge.name not in backend.configuration.get("tags", []):
            is_there = bridge.version() or (own and own.has(bridge.name))
            others.append(bridge.name + f" (after `{bridge.install_command}`)" * (not is_there))
    others += ["chuffed"] * (backend.configuration["name"] != "Chuffed")
    return (
        f"{backend} found no solution, and did not prove that there is none. "
        f"Allow more time, or try the solver {' or '.join(others)}."
    )
