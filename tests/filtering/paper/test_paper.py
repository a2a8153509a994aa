import itertools
import random

import oracles
import pytest
from cases import KNOWN, PAPER_IS_GAC, PLAIN_ROWS, build, domains, pairs, random_instance

import seqbin_py as sb

MONOTONIC_ROWS = [
    row
    for row in PLAIN_ROWS
    if row.startswith(("change", "smooth", "increasing")) or row.endswith(("true", "<="))
]


def assert_as_the_paper_says(instance):
    result = build(instance).filter("paper")
    assert domains(result) == oracles.paper_domains(instance), instance
    before, after = oracles.count_sets(instance)
    coherent = [[v for v in sorted(p) if p[v] and s[v]] for p, s in zip(before, after, strict=True)]
    assert list(map(list, result.coherent)) == coherent
    for i, domain in enumerate(coherent):
        for v in domain:
            assert result.prefix(i, v) == (1 + min(before[i][v]), 1 + max(before[i][v]))
            assert result.suffix(i, v) == (1 + min(after[i][v]), 1 + max(after[i][v]))
    if result.gac:
        assert domains(result) == oracles.projections_by_count_sets(instance), instance
    return result


@pytest.mark.parametrize("row", MONOTONIC_ROWS)
def test_phases_and_bounds(row):
    rng = random.Random(row)
    for _ in range(150):
        values, width = rng.choice([(range(3), 3), (range(14), 9)])
        result = assert_as_the_paper_says(
            random_instance(rng, row, rng.randint(1, 8), values, width)
        )
        if "pairs" not in row:
            assert result.gac == (row in PAPER_IS_GAC)


@pytest.mark.parametrize(
    ("c", "b"), list(itertools.product(oracles.NAMES, ["<", "<=", ">", ">=", "true"]))
)
def test_named_relations(c, b):
    rng = random.Random(c + b)
    for _ in range(40):
        assert_as_the_paper_says(
            random_instance(rng, "seq_bin names", rng.randint(1, 4), width=5) | {"c": c, "b": b}
        )


def test_the_order_is_found_exactly_when_there_is_one():
    values = [5, -1, 8]
    everything = list(itertools.product(values, values))
    rng = random.Random(0)

    def survives(b, order):
        at = order.index
        return all(
            (p, q) in b for v, w in b for p, q in everything if at(p) <= at(v) and at(w) <= at(q)
        )

    for chosen in itertools.product([0, 1], repeat=9):
        b = list(itertools.compress(everything, chosen))
        x = [values, *(rng.sample(values, 2) for _ in range(3))]
        instance = {"constraint": "seq_bin", "c": pairs(rng, values, 0.5), "b": b, "n": [2], "x": x}
        if any(survives(b, order) for order in itertools.permutations(values)):
            assert survives(b, assert_as_the_paper_says(instance).order)
        else:
            with pytest.raises(ValueError, match="monotonic"):
                build(instance).filter("paper")


@pytest.mark.parametrize("b", ["=", "!="])
def test_names_that_are_not_monotonic(b):
    with pytest.raises(sb.SeqBinError, match="monotonic"):
        sb.seq_bin(1, [[0, 1], [0, 1]], "<", b).filter("paper")


@pytest.mark.parametrize(
    "known", [KNOWN[k] for k in (0, 1, 3, 4, 5)], ids=lambda known: known["why"]
)
def test_it_keeps_too_much_on_the_known_cases_and_warns(known):
    result = build(known["instance"]).filter("paper")
    assert not result.gac
    assert domains(result) != [known["expected"]["n"], *known["expected"]["x"]]


def test_empty_sequences_and_domains():
    assert domains(sb.increasing_nvalue([0, 1], []).filter("paper")) == [[0]]
    assert domains(sb.seq_bin([0, 1], [], [], []).filter("paper")) == [[0]]
    for c in (
        sb.increasing_nvalue(1, [[1], []]),
        sb.change(0, [[], [1]], "<"),
        sb.change([], [1], "<"),
    ):
        assert not c.filter("paper").feasible


def test_bounds_exist_only_for_coherent_values():
    with pytest.raises(sb.SeqBinError, match="no b-coherent value 9"):
        sb.increasing_nvalue(1, [[1, 9], [1]]).filter("paper").prefix(0, 9)
