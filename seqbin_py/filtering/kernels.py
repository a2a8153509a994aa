"""How the kernels are compiled."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])

# Kernels allocate nothing: NumPy's allocator asks for huge pages, which Numba's does not, and
# without its runtime Numba does not count references each time an array is passed on.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy"}

#: Marks an index as never negative, which spares Numba a test on each access.
unsigned: Callable[[Any], int] = numba.uint64
signed: Callable[[Any], int] = numba.int64


class _Announcer(event.Listener):  # type: ignore[misc]
    """Says once why the program stands still. Loading from the cache is no such event."""

    silent = False

    def on_start(self, compilation: Any) -> None:
        module = compilation.data["dispatcher"].py_func.__module__ or ""
        if not self.silent and module.startswith(f"{__package__}."):
            self.silent = True
            print("seqbin: compiling the filter's kernels, which it does once", file=sys.stderr)

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def kernel(function: F) -> F:
    """Compile on first call, and cache beside the source or else in the user's cache."""
    try:
        return cast(F, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # neither place is writable
        return cast(F, numba.njit(**_OPTIONS)(function))


def inlined(function: F) -> F:
    """A part of a kernel."""
    return cast(F, numba.njit(forceinline=True, **_OPTIONS)(function))
