"""Counting along a sequence: MiniZinc predicates, an exact filter, and their cross-check.

The examples in `help()` follow `import seqbin_py as sb`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import SeqBinError as SeqBinError
from .library import lib_path as lib_path

if TYPE_CHECKING:
    from .checking.campaign import cross_check as cross_check
    from .checking.campaign import cross_check_all as cross_check_all
    from .checking.generate.instances import random_constraints as random_constraints
    from .checking.report import Report as Report
    from .checking.shrinking import shrink as shrink
    from .constraints import Constraint as Constraint
    from .constraints import change as change
    from .constraints import change_cost as change_cost
    from .constraints import circular_change as circular_change
    from .constraints import increasing_nvalue as increasing_nvalue
    from .constraints import inflexion as inflexion
    from .constraints import peak as peak
    from .constraints import run_cost as run_cost
    from .constraints import run_lengths as run_lengths
    from .constraints import seq_bin as seq_bin
    from .constraints import smooth as smooth
    from .constraints import stretches as stretches
    from .constraints import valley as valley
    from .filtering.result import FilterResult as FilterResult
    from .instance_files import load as load
    from .instance_files import save as save
    from .instances.domains.domains import Domains as Domains
    from .notebook.plans import plot_plan as plot_plan
    from .notebook.plots import plot as plot
    from .rules.calls import audit as audit
    from .rules.calls import explain as explain
    from .solving.api.models import instance as instance
    from .solving.api.models import solve as solve
    from .solving.results import last_result as last_result

# Loaded on first use: importing the bindings starts MiniZinc, and Numba takes half a second.
_MODULES = {
    "checking.campaign": ["cross_check", "cross_check_all"],
    "checking.generate.instances": ["random_constraints"],
    "checking.report": ["Report"],
    "checking.shrinking": ["shrink"],
    "constraints": [
        "Constraint",
        "change",
        "change_cost",
        "circular_change",
        "increasing_nvalue",
        "inflexion",
        "peak",
        "run_cost",
        "run_lengths",
        "seq_bin",
        "smooth",
        "stretches",
        "valley",
    ],
    "filtering.result": ["FilterResult"],
    "instance_files": ["load", "save"],
    "instances.domains.domains": ["Domains"],
    "notebook.plans": ["plot_plan"],
    "notebook.plots": ["plot"],
    "rules.calls": ["audit", "explain"],
    "solving.api.models": ["instance", "solve"],
    "solving.results": ["last_result"],
}
_HOME = {name: module for module, names in _MODULES.items() for name in names}
__all__ = ["SeqBinError", "lib_path"]
__all__ += _HOME


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOME[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext seqbin_py` adds the cell magic `%%seqbin`."""
    from .notebook.magic import register

    register(shell)
