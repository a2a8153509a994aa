"""Which runs are raced, by which solvers, and under which flags."""

import functools
from collections.abc import Callable, Iterable, Sequence

from ...errors import SeqBinError
from ..bridges.catalogue import BRIDGES
from ..data.declarations import Declarations
from ..flags import (
    RACE,
    REPORT_BOUNDS,
    SEPARATORS,
    SHOW_IMPROVEMENTS,
    SOLVER_LIMITS,
    Argument,
    limit_of,
)
from ..install.installations import Backend, may_embed, select, select_built_in
from .leash import CAN_PIN

AUTO, FIRST = "auto", "gecode"
THREADS = ("-p", "--parallel")

#: Each solver's claim on the cores, with an objective and without. On
#: two cores, HiGHS has one to itself, and the last two share the other with CP-SAT.
WEIGHTS = {FIRST: (0.05, 0.05), "cp-sat": (1, 1), "highs": (1.2, 0.15), "chuffed": (0.05, 0.1)}
#: That of a search that still finds the best solutions once the others have had time to.
LEADING_WEIGHT = 0.6
_PORTFOLIO = 8  # threads; see solvers/cp_sat.py

# These mean the same to every solver. Any other flag keeps a run on Gecode.
_NEUTRAL = {
    *"""
    --solver --time-limit -r --seed --random-seed -f --free-search -D --cmdline-data -I --search-dir
    -s --statistics --solver-statistics --compiler-statistics -v -l --verbose --verbose-solving
    --verbose-compilation --json-stream --output-mode --output-objective --output-time --non-unique
    --output-output-item --only-sections --not-sections --allow-multiple-assignments --checker
    --solution-checker -O -O0 -O1 --no-optimize --no-half-reifications --no-chain-compression -w
    --disable-warnings
    """.split(),  # noqa: SIM905
    *THREADS,
    *SEPARATORS,
    *SOLVER_LIMITS,
    *SHOW_IMPROVEMENTS,
}


def first_of(solver: str | None) -> str:
    """The solver that starts."""
    return FIRST if solver is None or is_automatic(solver) else solver


def spare_for(solver: str | None) -> Callable[[], Backend] | None:
    """What starts instead, if the user's own MiniZinc crashes on the model."""
    embedded = functools.partial(select_built_in, FIRST, None, even_unloaded=False)
    return embedded if is_automatic(solver) and may_embed() else None


def is_automatic(solver: object) -> bool:
    return solver is None or (isinstance(solver, str) and solver.lower() == AUTO)


def is_raced(solver: str | None, flags: Iterable[Argument], model: Declarations) -> bool:
    """With no solver named, the first solution of a search may be what the model is for."""
    is_directed = solver is None and model.has_search and not model.has_objective
    return is_automatic(solver) and not is_directed and {each.flag for each in flags} <= _NEUTRAL


def backend_of(name: str) -> Backend:
    """That from pip if it can be had, as only it checks its solutions and takes those of others."""
    try:
        return select(next((each.id for each in BRIDGES if each.name == name), name))
    except SeqBinError:
        return select(name)


def flags_of(
    backend: Backend, given: Sequence[Argument], seconds: float, cores: int
) -> list[Argument]:
    """For a solver that joins with so much time left."""
    dropped = "--solver", "--time-limit", *THREADS, *SOLVER_LIMITS, REPORT_BOUNDS
    flags = [each for each in given if each.flag not in dropped]
    flags += limit_of(seconds)
    if backend.kind == "cp-sat":
        is_capped = not CAN_PIN and any(each.flag in THREADS for each in given)
        threads = max(1, cores - 1) if is_capped else max(_PORTFOLIO, cores)
        flags.append(Argument("-p", str(threads)))
    flags += [Argument("-f")] * (backend.kind == "learning")
    return flags + [Argument(RACE)] * bool(backend.bridge)
