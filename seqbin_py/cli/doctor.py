"""`seqbin doctor`: what there is, whether it works, and how to mend what does not."""

import argparse

from ..errors import SeqBinError
from ..library import lib_path
from ..solving.api.models import solve
from ..solving.bridges.catalogue import BRIDGES, Bridge
from ..solving.install import embedded, gecode_library, native_solver
from ..solving.install.installations import (
    Installation,
    may_embed,
    override,
    own_installation,
    select,
    solver_names,
)
from .status import NO_VERDICT, SUCCESS

_MODEL = 'include "change.mzn"; var 0..9: n; var 1..2: v; constraint change(n, [1, v, 3], "=");'


def run(_: argparse.Namespace) -> int:
    print(f"library: {lib_path()}")
    if override():
        print(f"SEQBIN_MINIZINC: {override()}")
    own = own_installation()
    if own is None:
        print("your MiniZinc: none in use (it needs version 2.6 or later, on PATH)")
    else:
        print(f"your MiniZinc: {own} at {own.executable}, with {', '.join(solver_names(own))}")
        gecode = own.find("org.gecode.gecode")
        if gecode and gecode_library.is_outdated(own.library_of(gecode)):
            print(
                "  its Gecode cannot include globals.mzn; seqbin's commands work around that, "
                "and plain minizinc can with -G std"
            )
    if embedded.is_fetched():
        print(f"embedded MiniZinc: {embedded.executable()}")
    else:
        print("embedded MiniZinc: not fetched yet; `seqbin check` fetches it from npm")
    healthy = [_report_solver(name, own) for name in ("gecode", "chuffed")]
    for bridge in BRIDGES:
        _report_bridge(bridge, own)
    return SUCCESS if all([*healthy, _report_native(own)]) else NO_VERDICT


def _report_bridge(bridge: Bridge, own: Installation | None) -> None:
    """A race goes on without these, so they leave the exit status alone."""
    if bridge.version() or (own and own.has(bridge.name)):
        _report_solver(bridge.name, own)
    else:
        print(f"{bridge.name}: not installed; run `{bridge.install_command}`")


def _report_solver(name: str, own: Installation | None) -> bool:
    if not (own and own.has(name)) and may_embed() and not embedded.is_fetched():
        print(f"{name}: will use the embedded MiniZinc")
        return True
    try:
        backend = select(name)
        works = solve(_MODEL, solver=name, time_limit=60, progress=False).status.has_solution()
    except SeqBinError as error:
        print(f"{name}: does not work: {error}")
        return False
    source = " from pip," if backend.bridge else ""
    outcome = "works" if works else "gives no answer"
    print(f"{name}: {backend}{source} on {backend.installation}, {outcome}")
    return bool(works)


def _report_native(own: Installation | None) -> bool:
    built = own.find("seqbin") if own else None
    if built and native_solver.is_current(built):
        return _report_solver("seqbin", own)
    if built:
        print("seqbin: out of date; run `seqbin build-solver` again")
        return False
    missing = native_solver.missing_parts()
    needs = f", which needs {'; '.join(missing)}" if missing else ""
    print(f"seqbin: optional, and not built; run `seqbin build-solver`{needs}")
    return True
