"""When rounding may have misled one of MiniZinc's own solvers, whose answers we cannot check."""

import math
import re
from collections.abc import Iterable

from ..install.installations import Backend

_FLOATS = re.compile(r"float|\d\.\d|\d[eE][-+]?\d|(?<!\*)/(?![\\*])|\b(sqrt|exp|ln|log\d*)\(")
_NUMBER = re.compile(rb"(?<![\w.])\d+(?:\.\d+)?(?:e[-+]?\d+)?|(?<=\.\.)\d+(?:\.\d+)?(?:e[-+]?\d+)?")
_WEIGHTS = re.compile(rb"(?m)(?:^array .* of (?:int|float): \w+ = |_lin_\w+\()\[([^]]*)")
_ARITHMETIC = re.compile(rb"constraint float_(?!(lin_)?(eq|ne|l[et])|in\b|dom|abs|min|max)")
# Near those at which HiGHS has been seen to fail; see solvers/precision.py.
_LARGEST_WEIGHT, _LARGEST, _SMALLEST = 5e5, 1e9, 1e-5


def may_matter(backend: Backend, texts: Iterable[str]) -> bool:
    """Whether to look at the FlatZinc of a model with these texts."""
    if backend.bridge or backend.is_plain:
        return False
    return backend.is_mip or (backend.kind == "propagation" and any(map(_FLOATS.search, texts)))


def doubt(backend: Backend, flatzinc: bytes, *, is_proof: bool) -> str | None:
    flatzinc = re.sub(rb'"(?:[^"\\]|\\.)*"|%.*', b"", flatzinc)
    weights = _sizes(b",".join(_WEIGHTS.findall(flatzinc)))
    if backend.is_mip:
        numbers = _sizes(flatzinc) - {1e-6}  # MiniZinc's margin for a strict inequality
        wild = {w for w in weights if w >= _LARGEST_WEIGHT * min(1, *weights)}
        wild |= {each for each in numbers if not _SMALLEST <= each < _LARGEST}
        if not wild:
            return None
        return (
            f"{backend} computes in floats, and the compiled model has the number {max(wild):.3g}, "
            "so its answer may be false. The solver org.seqbin.highs checks its answers."
        )
    if not (is_proof and b"constraint float_" in flatzinc):
        return None
    is_exact = all(math.frexp(w)[0] == 0.5 for w in weights) and not _ARITHMETIC.search(flatzinc)
    if is_exact and all(each < _LARGEST and each * 2**16 % 1 == 0 for each in _sizes(flatzinc)):
        return None
    return (
        f"{backend} rounds floats, and can lose a solution that only just meets a constraint or a "
        "bound. Confirm this proof with the solver highs, or scale the model to integers."
    )


def _sizes(text: bytes) -> set[float]:
    return {float(each) for each in set(_NUMBER.findall(text))} - {0}
