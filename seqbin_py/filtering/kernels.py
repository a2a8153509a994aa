"""How the kernels are compiled."""

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, event
from numba.extending import register_jitable

from ..notices import notice

F = TypeVar("F", bound=Callable[..., Any])

# Kernels allocate nothing: NumPy's allocator asks for huge pages, which Numba's does not, and
# without its runtime Numba does not count references each time an array is passed on.
# Nothing calls them from C, and a wrapper for that would take a tenth of the compilation.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

#: Marks an index as never negative, which spares Numba a test on each access.
unsigned: Callable[[Any], int] = numba.uint64
signed: Callable[[Any], int] = numba.int64


#: For each family's folder, what its kernels filter. The others compile in a moment.
_FAMILIES = {
    "pairs": "pairs of neighbours",
    "idle": "idle slots",
    "costs": "costs",
    "runs": "runs",
    "turns": "turns",
}
_KERNELS: set[object] = set()


class _Announcer(event.Listener):  # type: ignore[misc]
    """Says why the program stands still. Loading from the cache is no such event."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def on_start(self, compilation: Any) -> None:
        dispatcher = compilation.data["dispatcher"]
        folder = (dispatcher.py_func.__module__ or "").removeprefix(f"{__package__}.")
        family = _FAMILIES.get(folder.partition(".")[0])
        if family and dispatcher in _KERNELS and family not in self._said:
            later = "later runs load it from a cache"
            if not dispatcher.stats.cache_path:
                later = "no cache is writable, so every run does this"
            notice(f"seqbin: compiling the filter for {family}" + f"; {later}" * (not self._said))
            self._said.add(family)

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except (ImportError, AttributeError):
            # Numba unpickles an index before it sees that it is stale, and one from an earlier
            # release may name a type that has moved.
            self.flush()
            return None


def kernel(function: F) -> F:
    """Compile on first call, and cache beside the source or else in the user's cache."""
    compiled = numba.njit(**_OPTIONS)(function)
    with contextlib.suppress(RuntimeError):  # neither place is writable
        compiled._cache = _Cache(function)
    _KERNELS.add(compiled)
    return cast(F, compiled)


def inlined(function: F) -> F:
    """A part of a kernel. Under `njit` it would be compiled anew for each constant argument."""
    return cast(F, register_jitable(forceinline=True, **_OPTIONS)(function))
