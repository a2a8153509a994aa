import ast
import random
import re

import oracles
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
                    assert ("runs of those" if "longest" in instance else "no b-coherent") in text


def test_odd_questions():
    c = sb.change(1, [[0, 1], [], [2]], "<")
    assert c.explain(0, 7) == "x[0] = 7 is not in the domain of x[0], which is {0, 1}."
    assert c.explain(-1, 2) == "x[2] = 2 goes: the domain of x[1] is empty."
    assert len(sb.change(0, [0] * 5000, "<").explain(2500, 0)) < 200
    with pytest.raises(sb.SeqBinError, match=r"no x\[3\]"):
        c.explain(3, 0)
