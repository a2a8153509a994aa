"""The check between a solver and the output, on assignments that no solver would offer."""

import itertools
import json

import pytest

from seqbin_py.solvers.flatzinc import FlatZinc
from seqbin_py.solvers.verification import Verifier

ABC = ["a", "b", "c"]


def verifier(name, arguments, **variable):
    model = {
        "variables": dict.fromkeys(ABC, variable),
        "arrays": {},
        "constraints": [{"id": name, "args": arguments}],
        "output": ABC,
        "solve": {"method": "satisfy"},
    }
    return Verifier(FlatZinc.read(json.dumps(model).encode()))


@pytest.mark.parametrize(
    ("name", "arguments", "solutions"),
    [
        ("int_lin_eq", [[10**17 + 1, -(10**17), 1], ABC, 2], "002 111 220"),
        ("int_div", ABC, "010 020 111 120 212 221"),
        ("int_ne_reif", ["a", "b", False], "000 001 002 110 111 112 220 221 222"),
        ("int_lin_le_imp", [[1, 1, 1], ABC, 1, True], "000 001 010 100"),
        ("array_var_int_element", ["a", [1, "b"], "c"], "101 111 121 200 211 222"),
        ("cp_sat_all_different", [ABC], "012 021 102 120 201 210"),
        ("cp_sat_subcircuit", [[*ABC, 3], 0], "012 021 102 120 201 210"),
        ("cp_sat_subcircuit", [[*ABC, 4, 3], 0], "012"),
        ("cp_sat_inverse", [ABC, 0, [1, 2, 0], 0], "201"),
        ("cp_sat_cumulative", [ABC, [2, 2, 1], [2, 2, 1], 2], ""),
        ("cp_sat_disjunctive", [ABC, [2, 1, 0]], "020 022 100 101 200 201 202 210 211 212"),
        ("cp_sat_diffn", [["a", 0], ["b", "c"], [1, 3], [2, 3]], "002 102 202"),
        ("cp_sat_table", [ABC, [0, 1, 2, 2, 2, 1]], "012 221"),
        ("cp_sat_regular", [ABC, 2, [1, 2, 0, 2], 1, {"set": [[2, 2]]}], "112 122 222"),
    ],
    ids=lambda value: value if isinstance(value, str) and value[:1].isalpha() else "",
)
def test_only_solutions_pass(name, arguments, solutions):
    check = verifier(name, arguments, type="int", domain=[[0, 2]])
    rows = itertools.product(range(4), repeat=3)
    passed = [row for row in rows if not check.fault(dict(zip(ABC, row, strict=True)))]
    assert " ".join("".join(map(str, row)) for row in passed) == solutions


def test_floats_may_be_off_by_less_than_makes_an_inequality_strict():
    check = verifier("float_lin_le", [[1.0, -1.0], ["a", "b"], -1e-6], type="float")
    assert check.fault({"a": 0.5, "b": 0.5 + 0.95e-6, "c": 0.0}) is None
    assert check.fault({"a": 0.5, "b": 0.5, "c": 0.0}) == "a constraint float_lin_le"
