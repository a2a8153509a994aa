"""The documented examples, on variables and against definitions of their own."""

import itertools
import re

import oracles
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


def declarations(counts):
    model = f'include "change.mzn"; array[0..2] of var 0..4: x; array[1..3] of var {counts}: n;'
    return model + "".join(
        f"predicate {name}{body}" for name, body in documented_predicates().items()
    )


def test_no_recipe_escapes():
    assert list(documented_predicates()) == list(RECIPES)


@on(*BOTH_VERSIONS)
def test_recipes_on_variables_with_counts_that_have_no_bounds(solver):
    model = declarations("int") + "".join(f"constraint {call};" for call, _ in RECIPES.values())
    found = sb.solve(model, solver=solver, all_solutions=True)
    assert sorted((s.x, s.n) for s in found.solution) == [
        (list(x), [sum(map(counts, x, x[1:])) for _, counts in RECIPES.values()])
        for x in itertools.product(range(5), repeat=3)
    ]


@on(*BOTH_VERSIONS)
def test_reified_recipes_are_true_of_the_right_count_and_false_of_the_others(solver):
    model = declarations("0..2") + "array[1..3] of var bool: r; constraint n = [n[1], n[1], n[1]];"
    for k, (call, _) in enumerate(RECIPES.values(), 1):
        model += f"constraint r[{k}] <-> {call};"
    found = sb.solve(model, solver=solver, all_solutions=True)
    assert sorted((s.x, s.n[0], s.r) for s in found.solution) == [
        (list(x), n, [n == sum(map(counts, x, x[1:])) for _, counts in RECIPES.values()])
        for x in itertools.product(range(5), repeat=3)
        for n in range(3)
    ]


def documented_model(title):
    section = (ROOT / "docs" / "recipes.md").read_text().split(f"## {title}\n")[1]
    return section.split("```minizinc\n")[1].split("```")[0]


@on("native gecode")
@pytest.mark.parametrize(
    "before", [["Off", "Night", "Off"], ["Night"] * 6, ["Night", "Off", "Off"]]
)
def test_a_rule_that_the_previous_period_broke_leaves_this_one_a_plan(solver, before):
    model = documented_model("The previous period's last days")
    model = re.sub(r"before = \[.*\]", f"before = [{', '.join(before)}]", model)
    model = re.sub("^(solve|output) .*", "", model, flags=re.MULTILINE)
    rules = {"constraint": "run_lengths", "ends": "open", "shortest": 3, "longest": 4}
    assert sorted(s.shift for s in sb.solve(model, solver=solver, all_solutions=True).solution) == [
        list(x)
        for x in itertools.product(["Night", "Off"], repeat=5)
        if oracles.count_of(rules | {"before": before}, x) is not None
    ]
