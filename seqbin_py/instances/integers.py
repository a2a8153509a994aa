"""Turns what callers pass as integers into 64-bit ones, or says why it cannot."""

import numbers
import operator
import reprlib
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, InputTypeError, LimitError, TextError

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


def integer(value: Any, place: str) -> int:
    """`value` as an int of any size. A float must be whole, and small enough to be exact."""
    try:
        return operator.index(value)
    except TypeError:
        if isinstance(value, np.bool_):
            return int(value)
        if not isinstance(value, numbers.Real):
            error = TextError if isinstance(value, str) else InputTypeError
            raise error(f"{place}: {reprlib.repr(value)} is not an integer") from None
    number: Any = value
    if not (abs(number) < 2**53 and number == int(number)):
        raise InputError(f"{place}: {value} is not an exact integer")
    return int(number)


def int64(value: Any, place: str) -> int:
    number = integer(value, place)
    if not -(2**63) <= number < 2**63:
        shown = number if number.bit_length() < 200 else "a value"
        raise LimitError(f"{place}: {shown} does not fit in 64 bits")
    return number


def int64_array(values: Collection[Any], place: str) -> Ints:
    """A new array of `values`, in their order and, for an array, their shape."""
    if not isinstance(values, np.ndarray):
        try:
            return np.fromiter(map(operator.index, values), np.int64, len(values))
        except (TypeError, OverflowError):
            return np.array([int64(value, place) for value in values], np.int64)
    if values.dtype.kind not in "biuf":
        return int64_array(values.ravel().tolist(), place).reshape(values.shape)
    if values.size and values.dtype.kind in "uf":
        # The values most likely to be wrong speak for the rest.
        suspects = [values.min(), values.max()]
        if values.dtype.kind == "f":
            suspects.extend(values[values != np.floor(values)][:1])
        for value in suspects:
            int64(value, place)
    return np.array(values, np.int64, order="C")
