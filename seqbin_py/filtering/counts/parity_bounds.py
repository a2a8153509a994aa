"""A set of counts as its parity bounds: four 32-bit numbers in one vector register.

They are [least even, least odd, -greatest even, -greatest odd], so that the union of two sets is
one elementwise minimum. They describe a set exactly when its counts of one parity have no gap;
docs/algorithm.md says when that is. Numba has no vector type, so this module adds one.
"""

from collections.abc import Callable
from typing import Any, NewType

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model
from numpy.typing import NDArray

from ..kernels import inlined

Bounds = NewType("Bounds", object)
BoundRows = NDArray[np.int32]  # one row of four bounds per value

#: The bound of a parity that has no count. A sweep moves it by at most one per position, so with
#: limits.VALUES it stays above every real count, and the sum of two stays inside 32 bits.
NONE = 2**29

_I32 = ir.IntType(32)
_VECTOR = ir.VectorType(_I32, 4)


class _BoundsType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="Bounds")


class _BoundsModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


register_model(_BoundsType)(_BoundsModel)
_BOUNDS = _BoundsType()


def _row(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [args[1]], source_etype=_VECTOR)


def _load(_: Any, rows: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_row(context, builder, signature, args), align=4, typ=_VECTOR)

    return _BOUNDS(rows, types.intp), emit


def _store(_: Any, rows: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _row(context, builder, signature, args), align=4)

    return types.void(rows, types.intp, _BOUNDS), emit


def _pack(_: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = _VECTOR(None)
        for k, value in enumerate(args):
            vector = builder.insert_element(vector, value, _I32(k))
        return vector

    return _BOUNDS(*[types.int32] * 4), emit


def _bound(_: Any, a: Any, k: Any) -> Any:
    signature = types.int32(_BOUNDS, types.int32)
    return signature, lambda _, builder, __, args: builder.extract_element(*args)


def _extreme(comparison: str) -> Callable[[Any, Any, Any], Any]:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(builder.icmp_signed(comparison, *args), *args)

    return lambda _, a, b: (_BOUNDS(_BOUNDS, _BOUNDS), emit)


def _add(_: Any, a: Any, b: Any) -> Any:
    return _BOUNDS(_BOUNDS, _BOUNDS), lambda _, builder, __, args: builder.add(*args)


# Rows are not checked against the array's bounds, and the array must be contiguous.
load: Callable[[BoundRows, int], Bounds] = intrinsic(_load)
store: Callable[[BoundRows, int, Bounds], None] = intrinsic(_store)
pack: Callable[[int, int, int, int], Bounds] = intrinsic(_pack)
bound: Callable[[Bounds, int], int] = intrinsic(_bound)
union: Callable[[Bounds, Bounds], Bounds] = intrinsic(_extreme("<"))
intersection: Callable[[Bounds, Bounds], Bounds] = intrinsic(_extreme(">"))
add: Callable[[Bounds, Bounds], Bounds] = intrinsic(_add)


@inlined
def empty() -> Bounds:
    return pack(NONE, NONE, NONE, NONE)


@inlined
def only_if(condition: bool, a: Bounds) -> Bounds:
    """`a` or the empty set. An `if` would compile to a branch, which real domains mispredict."""
    gate = NONE - 2 * NONE * condition
    return intersection(a, pack(gate, gate, gate, gate))


@inlined
def swap_parity(a: Bounds) -> Bounds:
    return pack(bound(a, 1), bound(a, 0), bound(a, 3), bound(a, 2))


@inlined
def plus_one(a: Bounds) -> Bounds:
    return add(swap_parity(a), pack(1, 1, -1, -1))


@inlined
def sums(a: Bounds, b: Bounds) -> Bounds:
    """Every count of `a` plus every count of `b`."""
    even = pack(bound(b, 0), bound(b, 0), bound(b, 2), bound(b, 2))
    odd = pack(bound(b, 1), bound(b, 1), bound(b, 3), bound(b, 3))
    return union(add(a, even), add(swap_parity(a), odd))


def new_rows(rows: int) -> BoundRows:
    return np.empty((rows, 4), np.int32)
