"""Calls that are aimed at the library's branches which small random ones seldom reach.

tests/checking/test_branches.py names each branch that the library check leaves out.
"""

import itertools
from collections.abc import Iterator
from typing import Any

from ...instances.kinds import KINDS
from ...instances.parameters.scalars import ENDS
from ..generate.parameters import BIG_M
from ..generate.shapes import Recipe
from .cases import Variant

Aimed = Iterator[tuple[Recipe, Variant]]


def _auto(forms: str) -> Variant:
    return Variant("auto", forms=forms)


def _with(recipe: Recipe, **parameters: Any) -> Recipe:
    return recipe._replace(parameters=parameters)


def _public_forms() -> Iterator[Recipe]:
    """Each has files of its own: the kinds, with and without arrays and idle slots."""
    yield from (Recipe(kind) for kind in KINDS if "relation" not in KINDS[kind].parameters)
    yield _with(Recipe("seq_bin"), c="<", b="!=")
    yield _with(Recipe("seq_bin", least=0), c=[(0, 0), (1, 0)], b="true")
    for relation in ("<", [(0, 0), (0, 1), (2, 1)]):
        yield _with(Recipe("circular_change", least=0), relation=relation)
        yield _with(Recipe("change", least=0), relation=relation)
        yield _with(Recipe("change", least=0), relation=relation, idle=1)
    for kind in ("smooth", "change_cost"):
        yield _with(Recipe(kind, least=0), idle=1)


def _short_and_reified() -> Aimed:
    for recipe in _public_forms():
        for length in (0, 1):
            yield recipe._replace(length=length), Variant("auto")
        yield recipe._replace(length=4, widths=(3, 2, 2, 3)), Variant("auto", "reified")


def _on_constants() -> Aimed:
    """Each function on parameters, and each predicate on entries that are all or mostly fixed."""
    constants = Variant("auto", "constants")
    for k, recipe in enumerate(_public_forms()):
        widths = (1, 1, 1, 1 + k % 2, 1, 1)
        yield (
            recipe._replace(length=6, widths=widths),
            Variant("auto", ["root", "reified"][k // 2 % 2]),
        )
        if recipe.kind not in ("seq_bin", "increasing_nvalue", "stretches"):
            for length in (k % 2, 5):
                yield recipe._replace(length=length, widths=(3,) * length), constants
    yield _with(Recipe("circular_change", 0), relation="="), constants
    for ends in ENDS:
        yield _with(Recipe("run_cost", 6), ends=ends), constants


def _groups_of_values() -> Aimed:
    variants = [_auto("mip"), Variant("auto"), Variant("auto", "reified"), Variant("flow")]
    for k, variant in enumerate(variants * 2):
        recipe = _with(Recipe("run_lengths", 5, (2, 2, 1, 2)), ends=ENDS[k % len(ENDS)], shortest=2)
        yield recipe, variant._replace(group_size=1 + k // len(variants))


def _totals_that_just_allow_a_big_m() -> Aimed:
    """One pair or run pays it, and the others do all that they can to make up for it."""
    forms = [("change_cost", {}, 2), ("change_cost", {"idle": 2}, 2), ("run_cost", {}, 3)]
    for (kind, more, terms), usual, sign in itertools.product(forms, (-2, 3), (1, -1)):
        may_be_fewer = kind == "run_cost" or bool(more)
        total = BIG_M + (terms - 1) * (min(usual, 0) if may_be_fewer else usual)
        recipe = Recipe(kind, 3, (3, 3, 3), least=0, n=[sign * total])
        yield _with(recipe, **more, **_one_big_m(kind, sign * usual, sign * BIG_M)), Variant("auto")


def _one_big_m(kind: str, usual: int, big_m: int) -> dict[str, Any]:
    """For a rise, or for a run of 1."""
    if kind == "run_cost":
        return {"cost": {v: [big_m if v == 1 else usual] for v in range(6)}, "ends": "closed"}
    pairs = itertools.product(range(6), repeat=2)
    return {"cost": {(v, w): big_m if v < w else usual for v, w in pairs}}


def _entries_that_are_always_idle() -> Aimed:
    """The library learns of some only after the call."""
    for encoding in ("auto", "sum", "cuts", "flow", "regular") * 2:
        recipe = Recipe("change", 6, (2, 1, 2, 1, 1, 2), least=1, n=range(6))
        yield _with(recipe, relation="!=", idle=1), Variant(encoding)


def _comparisons(recipe: Recipe) -> Iterator[Recipe]:
    """Rules by comparison: with and without a tolerance, and with and without forbidden pairs."""
    yield recipe._replace(kind="smooth")
    yield recipe._replace(kind="increasing_nvalue")
    yield _with(recipe._replace(kind="seq_bin"), c="<", b="!=")
    yield _with(recipe._replace(kind="seq_bin"), c="=", b=">=")
    for relation in ("<", ">="):
        yield _with(recipe._replace(kind="change"), relation=relation)


def _wide_domains() -> Aimed:
    yield from ((each, Variant("dp")) for each in _comparisons(Recipe("", 3, (33, 3))))
    yield from ((each, Variant("flow")) for each in _comparisons(Recipe("", 3, (8, 9))))
    for _ in range(2):
        yield Recipe("seq_bin", 3, (9, 9)), Variant("sum")
        yield Recipe("increasing_nvalue", 6, values=6, n=[1, 3, 5]), Variant("dp")
    far = Recipe("change_cost", 4, (3, 3, 3), least=20_000, amounts=(0, 1, 3, 4), n=range(13))
    yield far, Variant("sum", forms="propagation")  # for Gecode, as Chuffed gets values near 0
    yield _with(Recipe("smooth", 3), tolerance=99), Variant("auto")
    yield _with(Recipe("change", 14, (10,) * 14), relation="<="), Variant("cuts")


def _bans_and_costs() -> Aimed:
    for forms in ("learning", "mip"):
        yield _with(Recipe("smooth", 4, values=5, n=[0]), tolerance=1), _auto(forms)
        for _ in range(2):
            yield Recipe("change_cost", 4, (5, 4, 2), amounts=(0, 0, 1), n=[0]), _auto(forms)
        banned = [(0, 1), (0, 2), (0, 3), (1, 0), (2, 0), (2, 1)]
        yield _with(Recipe("change", 3, (4, 4), least=0, n=[0]), relation=banned), _auto(forms)
        yield Recipe("change_cost", 4, amounts=(-2, 3)), _auto(forms)
    for amounts in [(0,) * 9 + (1, 3), (2,) * 9 + (0, 5), (1,) * 5 + (0,)]:
        yield Recipe("change_cost", 4, (3, 4, 3), amounts=amounts), _auto("mip")
    for encoding in ("regular", "dp", "cuts"):  # one pair may cost more than the whole total can
        yield (
            Recipe("change_cost", 4, (3, 3, 3), amounts=(0, 0, 1, 5), n=range(3)),
            Variant(encoding),
        )
    roomy = Recipe("change_cost", 3, (3, 3, 3), least=0, n=range(100))  # but not for a big-M
    yield _with(roomy, **_one_big_m("change_cost", 1, BIG_M)), Variant("auto")
    for kind in ("change_cost", "run_cost", "idle"):
        for amounts in [(0, 1, 2, BIG_M), (-BIG_M, -1, 0, 1)]:
            for context in ("root", "reified"):
                yield Recipe(kind, 4, amounts=amounts), Variant("auto", context)


def _amid_the_same_comparisons() -> Aimed:
    """Forms that make few comparisons, so that a model is likely to have made one before."""
    for encoding in ("sum", "cuts", "auto", "flow"):
        amid = Variant(encoding, is_amid_others=True)
        yield _with(Recipe("smooth", 3, (4, 4, 4)), tolerance=1), amid
        yield Recipe("change_cost", 3, (3, 3, 3), amounts=(0, 0, 0, 1), n=[0]), amid


def _long_and_tight() -> Aimed:
    for recipe in [
        _with(Recipe("change", 36, values=18, n=range(36)), relation="!="),
        _with(Recipe("change", 130, values=8, n=range(130)), relation="!="),
        _with(Recipe("seq_bin", 36, values=18), c="<", b="!="),
    ]:
        yield recipe, _auto("propagation")
    for kind in ("peak", "inflexion", "stretches"):
        for forms in ("propagation", "learning", "mip"):
            yield Recipe(kind, 12, values=5), _auto(forms)
    yield Recipe("inflexion", 40, values=9), _auto("propagation")
    yield Recipe("valley", 4, (20, 1, 1)), _auto("mip")


def _runs_of_many_values() -> Aimed:
    for ends in ("closed", "open", "ring"):
        recipe = _with(
            Recipe("run_lengths", 8, (60, 60), n=range(9)), shortest=2, longest=6, ends=ends
        )
        yield recipe, _auto("learning")
    recipe = _with(
        Recipe("run_lengths", 8, (100, 100), n=range(9)), shortest=3, longest=9, ends="open"
    )
    yield recipe, _auto("learning")
    longest = {v: 6 + v % 2 for v in range(80)}
    for shortest in (1, {v: 1 + v % 2 for v in range(80)}):
        for width in (56, 72):
            recipe = Recipe("stretches", 8, (width, width), n=range(9), least=0)
            yield _with(recipe, shortest=shortest, longest=longest), _auto("propagation")
    yield _with(Recipe("stretches", 3, (160, 160), n=range(9)), shortest=1, longest=2), _auto("mip")


AIMED = [
    *_short_and_reified(),
    *_on_constants(),
    *_groups_of_values(),
    *_totals_that_just_allow_a_big_m(),
    *_entries_that_are_always_idle(),
    *_wide_domains(),
    *_bans_and_costs(),
    *_amid_the_same_comparisons(),
    *_long_and_tight(),
    *_runs_of_many_values(),
]
