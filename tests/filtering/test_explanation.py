import ast
import itertools
import random
import re

import oracles
import pandas as pd
import pytest
from cases import ROWS, build, random_instance

import seqbin_py as sb


@pytest.mark.parametrize("row", ROWS)
def test_every_explanation_is_true(row):
    rng = random.Random(row)
    for _ in range(15):
        instance = random_instance(rng, row, 4)
        name = "total" if "cost" in instance else "n"
        found, any_n = (
            oracles.solutions(instance),
            oracles.solutions(instance | {"n": oracles.Everything()}),
        )
        for i, domain in enumerate(instance["x"]):
            for v in domain:
                text = build(instance).explain(i, v)
                counts = sorted({s[0] for s in any_n if s[i + 1] == v})
                if any(s[i + 1] == v for s in found):
                    x, n = re.fullmatch(
                        r".* stays: x = (.*) is a solution, with (?:n|total) = (-?\d+)\.", text
                    ).groups()
                    assert (int(n), *ast.literal_eval(x)) in found
                    assert ast.literal_eval(x)[i] == v
                elif counts:
                    assert f"goes: it allows {name} in {sb.Domains.of([counts])[0]!r}," in text
                else:
                    has_runs = "longest" in instance or "ends" in instance
                    assert ("runs of those" if has_runs else "no b-coherent") in text


def test_odd_questions():
    c = sb.change(1, [[0, 1], [], [2]], "<")
    assert c.explain(0, 7) == "x[0] = 7 is not in the domain of x[0], which is {0, 1}."
    assert c.explain(-1, 2) == "x[2] = 2 goes: the domain of x[1] is empty."
    assert len(sb.change(0, [0] * 5000, "<").explain(2500, 0)) < 200
    with pytest.raises(sb.SeqBinError, match=r"no x\[3\]"):
        c.explain(3, 0)


def can_start(instance, length):
    """Whether the rules allow some such beginning, whatever follows it."""
    start = {key: value for key, value in instance.items() if key != "prices"}
    if "longest" in instance:
        is_open = instance.get("ends") in ("open", "open start", "ring")
        start["ends"] = "open" if is_open else "open end"
    beginnings = itertools.product(*instance["x"][:length])
    return any(oracles.count_of(start, x) is not None for x in beginnings)


def test_the_reason_for_no_solution_is_true():
    rng, seen = random.Random(0), set()
    for row in [*ROWS] * 12:
        instance = random_instance(rng, row, 5, width=2)
        n = instance["n"] = rng.choice([instance["n"], [rng.randint(-1, 6)]])
        text, found = build(instance).explain(), oracles.solutions(instance)
        counts = {s[0] for s in oracles.solutions(instance | {"n": oracles.Everything()})}
        if found:
            x, count = re.fullmatch(
                r"There is a solution: x = (.*), with .* = (.*)\.", text
            ).groups()
            assert (int(count), *ast.literal_eval(x)) in found
            continue
        if not counts:
            stuck = [i for i in range(5) if not can_start(instance, i + 1)]
            right = f"met at x[{stuck[0]}], which allows" if stuck else "met at x[4], where the"
        elif min(counts) > n[-1]:
            right = f"is {min(counts)}, but it may be at most {n[-1]}."
        elif max(counts) < n[0]:
            right = f"is {max(counts)}, but it must be at least {n[0]}."
        else:
            right = f"can only be in {sb.Domains.of([counts])[0]!r}, but"
        assert right in text
        seen.add(re.sub("[^a-z]", "", right))
    assert len(seen) == 5


def test_rows_go_by_their_labels():
    hours = pd.date_range("2027-01-04 09:00", periods=4, freq="h")
    table = pd.DataFrame({"Aula": [1, 1, 0, 1], "Lab": [0, 1, 1, 0]}, hours)
    c = sb.run_lengths(sb.Domains.from_table(table), 2, None, "closed")
    assert c.explain() == (
        "There is no solution: the rules cannot be met at 2027-01-04 12:00, which allows {'Aula'}, "
        "after 2027-01-04 11:00, which they limit to {'Lab'}. "
        "Lifting `shortest` would get past that."
    )
    for row in (hours[1], hours[1].to_pydatetime(), "2027-01-04 10:00"):
        assert c.explain(row, "Lab").startswith("'Lab' at 2027-01-04 10:00 goes")
    assert c.explain(1, "Lab").startswith("x[1] = 'Lab' goes")
    with pytest.raises(
        sb.SeqBinError, match="no row is labelled 'Tue'; the rows are 2027-01-04 09"
    ):
        c.explain("Tue", "Lab")
    with pytest.raises(sb.SeqBinError, match="a row and a value"):
        c.explain("Lab")


def test_a_label_that_is_a_position_too_stays_a_position():
    c = sb.change(None, sb.Domains.from_table(pd.DataFrame({"A": [1, 0, 1]}, [2, 9, 0])), "!=")
    assert "no value is free at x[1] (row 9)" in c.explain()
    assert c.explain(9, "A").startswith("'A' at x[1] (row 9) is not in")
    with pytest.warns(UserWarning, match="write '2'"):
        assert c.explain(2, "A").startswith("x[2] = 'A'")
    assert c.explain("2", "A").startswith("'A' at x[0]")
