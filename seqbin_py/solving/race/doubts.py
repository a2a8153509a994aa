"""Whether a proof rests on the bounds that a solver gives to integers which have none."""

from ...solvers.flatzinc import FlatZinc
from ...solvers.ranges import no_proof, past_the_limit
from ..events import Run

# By the kind of solver. That from pip judges for itself, and a MIP solver has no such bounds.
_LIMITS = {"propagation": 2**31 - 2, "learning": 500_000_000, "cp-sat": 500_000_000}


def is_at_a_limit(objective: float) -> bool:
    return abs(objective) >= _LIMITS["propagation"] // 2


def on_ranges(run: Run, best: float | None) -> str:
    """Why the run has not proved that nothing beats `best`. It is empty if it has."""
    limit = None if run.backend.bridge else _LIMITS.get(run.backend.kind)
    text = run.flatzinc() if limit else b""
    if not (limit and b"\nvar int: " in b"\n" + text):
        return run.objection
    name = past_the_limit(FlatZinc.read_text(text), limit, best)
    return no_proof(name, run.backend, limit) if name else ""
