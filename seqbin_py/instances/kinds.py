"""Each kind of constraint, once: its parameters, and its call in MiniZinc.

Instance files, cross-checks and random instances work from this table and the parameters' names.
What a kind means is in filtering/families.py, and once more, for the check, in checking/.
"""

from dataclasses import dataclass
from typing import Any

from .parameters.lengths import Longest, Shortest
from .parameters.pair_costs import Changes, PairCosts
from .parameters.parameter import Parameter
from .parameters.quotas import Before, Per, Quota
from .parameters.relations import RelationParameter
from .parameters.run_costs import CostsByLength, Prices
from .parameters.scalars import Ends, Tolerance, Value

#: By role, which is the name unless two parameters share one.
PARAMETERS: dict[str, Parameter] = {
    "relation": RelationParameter("relation"),
    "c": RelationParameter("c"),
    "b": RelationParameter("b"),
    "tolerance": Tolerance("tolerance"),
    "cost": PairCosts("cost"),
    "idle": Value("idle"),
    "shortest": Shortest("shortest"),
    "longest": Longest("longest"),
    "ends": Ends("ends"),
    "cost by length": CostsByLength("cost"),
    "changes": Changes("changes"),
    "prices": Prices("prices"),
    "counts": Quota("counts"),
    "starts": Quota("starts"),
    "per": Per("per"),
    "before": Before("before"),
}


@dataclass(frozen=True)
class Kind:
    """`arguments` are the predicate's, in order, after its count. `options` may be left out.

    Those with `defaults` are then in `Constraint.parameters` all the same. They are read in this
    order, so one may rely on those before it.
    """

    name: str
    arguments: tuple[str, ...]
    options: tuple[str, ...] = ()
    is_ring: bool = False
    defaults: tuple[tuple[str, Any], ...] = ()

    @property
    def takes_idle(self) -> bool:
        return "idle" in self.options

    def role(self, parameter: str) -> str:
        """Its key in `PARAMETERS`."""
        return "cost by length" if (self.name, parameter) == ("run_cost", "cost") else parameter

    def parameter(self, name: str) -> Parameter:
        return PARAMETERS[self.role(name)]

    @property
    def count(self) -> str:
        """What the first argument is called."""
        return self.arguments[0]

    @property
    def parameters(self) -> list[str]:
        return [name for name in self.arguments[1:] if name != "x"]


KINDS = {
    kind.name: kind
    for kind in [
        Kind("change", ("n", "x", "relation"), ("idle",)),
        Kind("smooth", ("n", "tolerance", "x"), ("idle",)),
        Kind("increasing_nvalue", ("n", "x")),
        Kind("seq_bin", ("n", "x", "c", "b")),
        Kind("circular_change", ("n", "x", "relation"), is_ring=True),
        Kind("change_cost", ("total", "x", "cost"), ("idle",)),
        Kind("stretches", ("n", "x", "shortest", "longest")),
        Kind("peak", ("n", "x")),
        Kind("valley", ("n", "x")),
        Kind("inflexion", ("n", "x")),
        Kind("run_lengths", ("n", "x", "shortest", "longest", "ends")),
        Kind(
            "run_cost",
            ("total", "x", "cost", "ends"),
            ("shortest", "longest", "changes", "prices", "per", "counts", "starts", "before"),
            defaults=(("shortest", 1), ("longest", None)),
        ),
    ]
}
#: What a default means, where users' filters know no others and their models may reuse the names.
PAPER_KINDS = list(KINDS)[:4]
