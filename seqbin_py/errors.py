"""Everything that the package raises on purpose, and how it warns."""

import itertools
import sys
import traceback
import warnings


class SeqBinError(Exception):
    """The base of all the package's errors. A bad argument's is also a ValueError or a TypeError.

    >>> try:
    ...     sb.smooth(1, -2, [0, 1])
    ... except sb.SeqBinError as error:
    ...     print(error)
    tolerance: -2 is negative
    """


class InputError(SeqBinError, ValueError):
    """An argument or a file holds a wrong value."""


class InputTypeError(SeqBinError, TypeError):
    """An argument is of the wrong type."""


class TextError(InputTypeError):
    """A string stands where an integer should."""


class InputIndexError(InputError, IndexError):
    """A position lies outside the sequence."""


class LimitError(InputError):
    """The input is past one of the limits in `seqbin_py.limits`."""


class ModelError(InputError):
    """MiniZinc rejected a model or its data."""


class SolverError(SeqBinError):
    """MiniZinc or a solver is missing, or failed."""


def warn(message: str) -> None:
    """Of input that is valid but probably means something else. It names the caller's line."""
    modules = (
        frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(sys._getframe())
    )
    inside = list(
        itertools.takewhile(lambda name: name.startswith(("seqbin_py", "functools")), modules)
    )
    warnings.warn(message, stacklevel=len(inside) + 1)
