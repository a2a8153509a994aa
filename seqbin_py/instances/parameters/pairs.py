"""What relations and costs share: both are functions of a value and the next one."""

import inspect
import reprlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from ...errors import InputError, InputTypeError
from ..integers import int64
from ..names import Names
from .parameter import Parameter


class PairFunction:
    #: Whether it goes by the order of the values alone, and so suits any names.
    compares = False

    def __call__(self, v: int, w: int) -> int:
        raise NotImplementedError

    def summary(self) -> str:
        """Its repr beside names, where the numbers of the values would mislead."""
        return repr(self)


@dataclass(frozen=True, repr=False)
class OnNames:
    """A relation or a cost, to be called with names."""

    numbered: PairFunction
    names: Names

    def __call__(self, v: Any, w: Any) -> int:
        return self.numbered(self.names.number(v, "v"), self.names.number(w, "w"))

    def __repr__(self) -> str:
        return self.numbered.summary()


@dataclass(frozen=True)
class OnNumbers:
    """The caller's function of names, to be called with numbers."""

    function: Callable[[Any, Any], Any]
    names: Names

    def __call__(self, v: int, w: int) -> Any:
        return self.function(*self.names.of((v, w)))

    @property
    def __name__(self) -> str:
        return getattr(self.function, "__name__", "<callable>")


class PairParameter(Parameter):
    def numbered(self, given: Any, names: Names) -> Any:
        if not isinstance(given, OnNames):
            return self._numbered(given, names)
        as_it_is = given.names == names or given.numbered.compares
        return given.numbered if as_it_is else OnNumbers(given, names)

    def _numbered(self, given: Any, names: Names) -> Any:
        raise NotImplementedError

    def named(self, value: PairFunction, names: Names) -> OnNames:
        return OnNames(value, names)


def check_arity(function: Callable[..., object], place: str) -> None:
    try:
        inspect.signature(function).bind(0, 0)
    except ValueError:  # some built-in functions have no signature
        pass
    except TypeError:
        raise InputTypeError(f"{place} must be a callable of two arguments, (v, w)") from None


def pair_of(
    pair: Iterable[Any], place: str, number: Callable[[Any, str], int] = int64
) -> tuple[int, int]:
    try:
        if isinstance(pair, set | frozenset | str):
            raise TypeError  # a set has no order, and a string is one name
        v, w = pair
    except (TypeError, ValueError):
        raise InputError(f"{place}: {reprlib.repr(pair)} is not a pair (v, w)") from None
    return number(v, place), number(w, place)
