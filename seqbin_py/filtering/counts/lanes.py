"""A set of counts as four 32-bit lanes of one vector register.

The lanes are [least even, least odd, -greatest even, -greatest odd], so that the union of two
sets is one lane-wise minimum. They describe a set exactly when its counts of one parity have no
gap; docs/algorithm.md says when that is. Numba has no vector type, so this module adds one.
"""

from collections.abc import Callable
from typing import Any, NewType

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model
from numpy.typing import NDArray

from ..kernels import inlined

Lanes = NewType("Lanes", object)
States = NDArray[np.int32]  # one row of four lanes per value

#: In a lane of no count. A sweep moves it by at most one per position, so with limits.VALUES it
#: stays above every real count, and the sum of two stays inside 32 bits.
NONE = 2**29

_I32 = ir.IntType(32)
_VECTOR = ir.VectorType(_I32, 4)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="Lanes")


class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


register_model(_LanesType)(_LanesModel)
_LANES = _LanesType()


def _row(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [args[1]], source_etype=_VECTOR)


def _load(_: Any, states: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_row(context, builder, signature, args), align=4, typ=_VECTOR)

    return _LANES(states, types.intp), emit


def _store(_: Any, states: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _row(context, builder, signature, args), align=4)

    return types.void(states, types.intp, _LANES), emit


def _lanes(_: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = _VECTOR(None)
        for k, value in enumerate(args):
            vector = builder.insert_element(vector, value, _I32(k))
        return vector

    return _LANES(*[types.int32] * 4), emit


def _lane(_: Any, a: Any, k: Any) -> Any:
    signature = types.int32(_LANES, types.int32)
    return signature, lambda _, builder, __, args: builder.extract_element(*args)


def _extreme(comparison: str) -> Callable[[Any, Any, Any], Any]:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(builder.icmp_signed(comparison, *args), *args)

    return lambda _, a, b: (_LANES(_LANES, _LANES), emit)


def _add(_: Any, a: Any, b: Any) -> Any:
    return _LANES(_LANES, _LANES), lambda _, builder, __, args: builder.add(*args)


# Rows are not checked against the array's bounds, and the array must be contiguous.
load: Callable[[States, int], Lanes] = intrinsic(_load)
store: Callable[[States, int, Lanes], None] = intrinsic(_store)
lanes: Callable[[int, int, int, int], Lanes] = intrinsic(_lanes)
lane: Callable[[Lanes, int], int] = intrinsic(_lane)
union: Callable[[Lanes, Lanes], Lanes] = intrinsic(_extreme("<"))
intersection: Callable[[Lanes, Lanes], Lanes] = intrinsic(_extreme(">"))
add: Callable[[Lanes, Lanes], Lanes] = intrinsic(_add)


@inlined
def empty() -> Lanes:
    return lanes(NONE, NONE, NONE, NONE)


@inlined
def only_if(condition: bool, a: Lanes) -> Lanes:
    """`a` or the empty set. An `if` would compile to a branch, which real domains mispredict."""
    gate = NONE - 2 * NONE * condition
    return intersection(a, lanes(gate, gate, gate, gate))


@inlined
def swap_parity(a: Lanes) -> Lanes:
    return lanes(lane(a, 1), lane(a, 0), lane(a, 3), lane(a, 2))


@inlined
def plus_one(a: Lanes) -> Lanes:
    return add(swap_parity(a), lanes(1, 1, -1, -1))


@inlined
def sums(a: Lanes, b: Lanes) -> Lanes:
    """Every count of `a` plus every count of `b`."""
    even = lanes(lane(b, 0), lane(b, 0), lane(b, 2), lane(b, 2))
    odd = lanes(lane(b, 1), lane(b, 1), lane(b, 3), lane(b, 3))
    return union(add(a, even), add(swap_parity(a), odd))


def new_states(rows: int) -> States:
    return np.empty((rows, 4), np.int32)
