"""Flags that keep a model clear of faults in MiniZinc's own passes. docs/solvers.md has each one.

The library must be right without them, so a check of the library does not pass them.
"""

from collections.abc import Sequence

# Both are in MIPdomains.cpp. It fails an assertion if a variable is compared with a value that its
# equation skips, and it reports a model that it finds unsatisfiable as an error.
_OF_THE_DOMAINS_PASS = (
    b"it11->right < intv.left",
    b"it12->right <= intv.right",
    b"from MIPDomains",
)
_INTERNAL_ERROR = b"MiniZinc has encountered an internal error"
_WITHOUT_DOMAINS_PASS = ["-D", "fMIPdomains=false"]


def precautions(version: tuple[int, ...], *, is_mip: bool) -> list[str]:
    """Against wrong answers, which nothing would show once the run is over."""
    return ["--no-chain-compression", *["--no-half-reifications"] * (is_mip and version >= (2, 8))]


def may_have_a_remedy(line: bytes) -> bool:
    """Whether this line starts an error that a second run may get past."""
    return line.startswith(_INTERNAL_ERROR) or any(each in line for each in _OF_THE_DOMAINS_PASS)


def remedy(said: bytes, args: Sequence[str]) -> list[str]:
    """What to add to a run that ended with this error, so that a second one gets past it."""
    is_set = any("fmipdomains" in word.lower() for word in args)
    has_failed = any(message in said for message in _OF_THE_DOMAINS_PASS)
    return _WITHOUT_DOMAINS_PASS if has_failed and not is_set else []
