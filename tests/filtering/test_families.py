import itertools
import math
import random

import numpy as np
import oracles
import pytest
from cases import KNOWN, ROWS, build, domains, random_instance, with_x
from hypothesis import given, settings
from hypothesis import strategies as st

import seqbin_py as sb


def assert_exact(instance):
    constraint = build(instance)
    found = oracles.solutions(instance)
    result = constraint.filter()
    assert domains(result) == oracles.projections(instance), instance
    assert (result.feasible, result.gac) == (bool(found), True)
    assert constraint.count() == len(found), instance
    solution = constraint.solution()
    assert (solution[0], *solution[1]) in found if found else solution is None, instance
    assert constraint.with_domains(result.n, result.x).filter() == result


@pytest.mark.parametrize("known", KNOWN, ids=lambda known: known["why"])
def test_known_answers(known):
    constraint, expected = build(known["instance"]), known["expected"]
    result = constraint.filter()
    assert domains(result) == [expected["n"], *expected["x"]]
    assert (result.feasible, constraint.count()) == (expected["feasible"], expected["solutions"])


@pytest.mark.parametrize("row", ROWS)
def test_every_tiny_instance(row):
    values = [0, 1, 3]
    shape = ROWS[row](random.Random(0), values)
    subsets = [list(s) for size in (1, 2, 3) for s in itertools.combinations(values, size)]
    for x in (x for length in range(4) for x in itertools.product(subsets, repeat=length)):
        instance = with_x(shape | {"n": range(4)}, list(x))
        constraint, found = build(instance), oracles.solutions(instance)
        for n in [[0], [1], [2], [3], [0, 2], [1, 3]]:
            expected = [sorted({s[k] for s in found if s[0] in n}) for k in range(len(x) + 1)]
            assert domains(constraint.with_domains(n).filter()) == expected, (instance, n)


@pytest.mark.parametrize(("c", "b"), list(itertools.product(oracles.NAMES, repeat=2)))
def test_every_pair_of_names(c, b):
    rng = random.Random(c + b)
    for _ in range(15):
        assert_exact(
            random_instance(rng, "seq_bin names", rng.randint(2, 6), range(3)) | {"c": c, "b": b}
        )


EXTREMES = [-(2**63), -(2**63) + 1, -(10**12), -1, 0, 1, 2, 3, 10**12, 2**63 - 2, 2**63 - 1]


@settings(max_examples=600)
@given(st.data())
def test_any_instance(data):
    values = data.draw(
        st.sampled_from([[0, 1, 2], list(range(-3, 6)), EXTREMES, EXTREMES[:5], EXTREMES[-5:]])
    )
    instance = ROWS[data.draw(st.sampled_from(list(ROWS)))](data.draw(st.randoms()), values)
    if "tolerance" in instance:
        instance["tolerance"] = data.draw(
            st.sampled_from([0, 1, 2, 10**12, 2**63, 2**64 - 2, 2**70])
        )
    domain = st.lists(st.sampled_from(values), min_size=1, max_size=8, unique=True)
    x = data.draw(st.lists(domain, max_size=6).filter(lambda x: math.prod(map(len, x)) <= 2000))
    assert_exact(with_x(instance, x) | {"n": data.draw(st.lists(st.integers(-1, 7), max_size=4))})


@pytest.mark.parametrize("tolerance", [0, 1, 3, 2**63, 2**64 - 2, 2**70])
def test_dense_domains_at_the_ends_of_64_bits(tolerance):
    low, high = list(range(-(2**63), -(2**63) + 6)), list(range(2**63 - 6, 2**63))
    for x, n in itertools.product(itertools.product([low, high, low + high], repeat=3), [0, 2]):
        instance = {"constraint": "smooth", "tolerance": tolerance, "n": [n], "x": list(x)}
        assert domains(build(instance).filter()) == oracles.projections(instance)


@pytest.mark.parametrize("row", ROWS)
@pytest.mark.parametrize(
    ("length", "values", "width"),
    [
        (150, range(4), 3),
        (20, range(-10, 25), 20),
        (20, range(0, 3000, 100), 14),
        (12, range(0, 600, 2), 3),
    ],
    ids=["past two words of counts", "dense", "sparse", "few shared values"],
)
@pytest.mark.full
def test_long_and_wide_instances(row, length, values, width):
    rng = random.Random(row)
    for _ in range(2):
        # The oracle is slow on a ring of costs, whose totals pass two words sooner.
        size = min(length, 60) if row == "run_cost ring" else length
        instance = random_instance(rng, row, size, values, width)
        if "tolerance" in instance:
            instance["tolerance"] *= values.step * rng.randint(1, 3)
        if length > 100:  # a shared value keeps so long a sequence feasible under any b
            instance = with_x(instance, [sorted({*domain, 1}) for domain in instance["x"]])
        counts = oracles.reachable(instance) or [0]
        for n in ([counts[0]], [counts[-1]], counts[1:2] + counts[-2:-1], instance["n"]):
            constraint = build(instance | {"n": n})
            expected = oracles.projections_by_count_sets(instance | {"n": n})
            assert domains(constraint.filter()) == expected
            if solution := constraint.solution():
                assert oracles.count_of(instance, solution[1]) == solution[0] == expected[0][0]
                assert all(
                    v in domain for v, domain in zip(solution[1], instance["x"], strict=True)
                )
            assert bool(solution) == bool(expected[0])


@pytest.mark.parametrize("row", ["ring =", "ring !="])
@pytest.mark.full
def test_wide_rings(row):
    """Past 16 values in every domain, these are filtered by their runs."""
    rng = random.Random(row)
    for length, pool in itertools.product([1, 2, 3, 5], [18, 30, 90]):
        instance = ROWS[row](rng, []) | {"x": [rng.sample(range(pool), 17) for _ in range(length)]}
        counts = oracles.reachable(instance)
        for n in ([counts[0]], [counts[-1]], [1], [length - 1], counts[1:2]):
            case = instance | {"n": n, "x": [sorted(domain) for domain in instance["x"]]}
            assert domains(build(case).filter()) == oracles.projections_by_count_sets(case)


def test_a_million_positions_keep_their_parity():
    x = np.ones((10**6, 2), bool)
    x[[0, -1], 1] = False
    result = sb.change(range(10**12), sb.Domains.from_mask(x), "!=").filter()
    assert np.array_equal(result.n, np.arange(0, 10**6, 2))


def test_count_is_exact_past_64_bits():
    assert sb.change(17, [range(10)] * 60, "!=").count() == 10 * math.comb(59, 17) * 9**17
    assert sb.change(range(60), [range(10)] * 60, lambda v, w: v < w).count() == 10**60
    assert sb.increasing_nvalue(20, [range(50)] * 80).count() == math.comb(50, 20) * math.comb(
        79, 19
    )


@pytest.mark.parametrize(
    "x", [[range(5)] * 200, [[k, k + 1] for k in range(50)] * 2], ids=["square", "blocks"]
)
def test_a_callable_is_asked_once_per_pair_that_occurs(x):
    asked = []
    constraint = sb.seq_bin(range(300), x, lambda v, w: asked.append((v, w)), "true")
    assert constraint.filter().feasible
    assert constraint.count() > 0
    assert sorted(asked) == sorted({(v, w) for a, b in itertools.pairwise(x) for v in a for w in b})
