"""Costs and prices, which may have decimals. The algorithms count in units of the last place."""

import math
import numbers
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, SeqBinError
from ..integers import int64, int64_array
from ..tables.labels import Labelled, is_blank

PLACES = 9
#: What infinity is in an array of integers.
BANNED = 2**63 - 1


class DecimalsError(InputError):
    """A cost has more places than were reckoned with, as only calling a callable can show."""


def amount(given: Any, place: str) -> float:
    """An int if it is whole, and otherwise a float of at most `PLACES` places."""
    if type(given) is not float:
        if isinstance(given, Decimal):
            given = _of_decimal(given)
        if isinstance(given, numbers.Integral) or not isinstance(given, numbers.Real):
            return int64(given, place)
    if not abs(number := round(float(given), PLACES)) < 2**53:
        return int64(given, place)  # which says what is wrong with it
    return int(number) if number.is_integer() else number


def is_infinite(given: Any) -> bool:
    return isinstance(given, numbers.Real | Decimal) and given == math.inf


def amounts_in(
    table: Labelled, what: str, read: Callable[[Any, str], float] = amount, if_blank: str = ""
) -> NDArray[Any]:
    """Its cells: as integers of 64 bits if all are whole, and otherwise as objects.

    `if_blank` is the remedy for a blank cell, where 0 would be a bad one.
    """
    try:
        return int64_array(table.cells, what)
    except SeqBinError:
        cells: list[float] = []
    try:
        cells.extend(read(cell, what) for cell in table.cells.ravel().tolist())
    except SeqBinError as error:
        at = tuple(map(int, np.unravel_index(len(cells), table.cells.shape)))
        if if_blank and is_blank(table.cells[at]):
            raise type(error)(f"{table.place(what, at)}: the cell is blank; {if_blank}") from None
        raise type(error)(table.complaint(what, at)) from None
    is_whole = float not in set(map(type, cells))
    return np.array(cells, np.int64 if is_whole else object).reshape(table.cells.shape)


def places_of(amounts: Iterable[float]) -> int:
    """The fewest decimal places that hold them all."""
    floats = np.array([each for each in amounts if type(each) is float])
    return next((k for k in range(PLACES) if (floats.round(k) == floats).all()), PLACES)


def in_units(given: float, places: int, place: str) -> int:
    """Of the last of these decimal places. Infinity becomes `BANNED`."""
    if given in (BANNED, math.inf):
        return BANNED
    if places < PLACES and round(given, places) != given:
        raise DecimalsError(f"{place}: {given} is not an integer")
    units: int = round(given * 10**places)
    return units if abs(units) < BANNED else int64(units, f"{place}, in units of 1e-{places}")


def from_units(total: int, places: int) -> Any:
    """An int or a float, for the caller."""
    return total / 10**places if places else total


def _of_decimal(given: Decimal) -> float:
    if not given.is_finite() or abs(given) >= 2**63:
        return math.nan if given.is_nan() else float(given)
    rounded = round(given, PLACES)
    return int(rounded) if rounded == int(rounded) else float(rounded)
