"""The documented examples, on variables and against definitions of their own."""

import itertools
import re

import pytest
from cases import ROOT
from harness import BOTH_VERSIONS, on

import seqbin_py as sb

PARTS = [{1, 3}, {4}, {0, 2}]
# A call on x, and whether it counts a pair.
RECIPES = {
    "cyclic_change": ("cyclic_change(n[1], 5, x)", lambda v, w: (v + 1) % 5 != w),
    "cyclic_change_joker": (
        "cyclic_change_joker(n[2], 3, x)",
        lambda v, w: max(v, w) < 3 and (v + 1) % 3 != w,
    ),
    "change_partition": (
        f"change_partition(n[3], x, {PARTS})",
        lambda v, w: not any({v, w} <= part for part in PARTS),
    ),
}


def documented_predicates():
    text = (ROOT / "docs" / "recipes.md").read_text()
    return dict(re.findall(r"^predicate (\w+)(\(.*?;)\n\n", text, re.MULTILINE | re.DOTALL))


def test_no_recipe_escapes():
    assert list(documented_predicates()) == list(RECIPES)


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("context", ["", "r <-> "], ids=["root", "reified"])
def test_recipes_on_variables_with_counts_that_have_no_bounds(solver, context):
    model = 'include "change.mzn"; array[0..2] of var 0..4: x; array[1..3] of var int: n;'
    model += "".join(f"predicate {name}{body}" for name, body in documented_predicates().items())
    if context:
        model += "var bool: r; constraint r \\/ x[0] < x[1]; constraint r \\/ x[0] >= x[1];"
    model += "".join(f"constraint {context}{call};" for call, _ in RECIPES.values())
    found = sb.solve(model, solver=solver, all_solutions=True)
    assert sorted((s.x, s.n) for s in found.solution) == [
        (list(x), [sum(map(counts, x, x[1:])) for _, counts in RECIPES.values()])
        for x in itertools.product(range(5), repeat=3)
    ]
