"""Everything that the package raises on purpose, and how it warns."""

import contextlib
import functools
import inspect
import sys
import warnings
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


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


class FalseAssertion(ModelError):
    """An `assert` in the user's own text has failed."""


class SolverError(SeqBinError):
    """MiniZinc or a solver is missing, or failed."""


class NoValueError(SeqBinError, KeyError):
    """A result has no value of that name."""

    __str__ = SeqBinError.__str__  # KeyError's own puts the message in quotes


def public(function: F) -> F:
    """For what users call: the traceback of one of our errors, or of Ctrl-C, ends in their code.

    On a class, it applies to the constructor and the public methods.
    """
    if isinstance(function, type):
        for name, member in list(vars(function).items()):
            if name.startswith("_") and name not in ("__init__", "__getitem__"):
                continue
            if isinstance(member, classmethod):
                setattr(function, name, classmethod(public(member.__func__)))
            elif inspect.isfunction(member) and not _is_lazy(member):
                setattr(function, name, public(member))
        return function

    @functools.wraps(function)
    def call(*args: Any, **options: Any) -> Any:
        try:
            return function(*args, **options)
        except (SeqBinError, KeyboardInterrupt) as error:
            # The message has the cause. A bare `raise` adds no frame.
            error.__traceback__ = error.__cause__ = None
            raise

    return cast(F, call)


def _is_lazy(function: Any) -> bool:
    return inspect.iscoroutinefunction(function) or inspect.isasyncgenfunction(function)


class Caller(NamedTuple):
    """The line of the user's code from which the package was entered."""

    file: str
    line: int
    names: dict[str, Any]

    @classmethod
    def find(cls) -> "Caller":
        if known := CALLER.get():
            return known
        frame = sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__", "").startswith(_INSIDE):
            frame = frame.f_back
        return cls(frame.f_code.co_filename, frame.f_lineno, frame.f_globals)


_INSIDE = ("seqbin_py", "minizinc.", "functools", "contextlib", "asyncio.", "IPython.")
#: Set for work in another thread, whose own stack does not lead back to the user.
CALLER: ContextVar[Caller | None] = ContextVar("caller", default=None)
#: Set for input that is our own, or that will be read again and must not be warned of twice.
QUIET = ContextVar("quiet", default=False)


@contextlib.contextmanager
def quietly() -> Iterator[None]:
    token = QUIET.set(True)
    try:
        yield
    finally:
        QUIET.reset(token)


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Of input that is valid but probably means something else. It names the caller's line."""
    if QUIET.get():
        return
    file, line, names = Caller.find()
    seen = names.setdefault("__warningregistry__", {})
    warnings.warn_explicit(message, category, file, line, names.get("__name__", file), seen)
