"""Every global that one of our solvers takes natively, against brute force."""

import re
from pathlib import Path

import pytest
from cases import FAULTS
from global_calls import GLOBALS, Call
from harness import STOCK, on
from model_runs import Runner, text_of, with_a_random_objective

import seqbin_py as sb
from seqbin_py.solving.install import gecode_library
from seqbin_py.solving.install.installations import select

NATIVE = {
    "all_different": "all_different_offset",
    "among": "among",
    "bin_packing": "gecode_bin_packing_load",
    "bin_packing_capa": "gecode_bin_packing_load",
    "bin_packing_load": "gecode_bin_packing_load",
    "circuit": "gecode_circuit",
    "count_eq": "count",
    "cumulative": "cumulatives",
    "diffn": "gecode_nooverlap",
    "disjunctive_strict": "gecode_schedule_unary",
    "global_cardinality": "gecode_global_cardinality",
    "global_cardinality_closed": "gecode_global_cardinality_closed",
    "inverse": "inverse_offsets",
    "lex_less bool": "array_bool_lt",
    "lex_less int": "array_int_lt",
    "lex_lesseq bool": "array_bool_lq",
    "lex_lesseq int": "array_int_lq",
    "nvalue": "nvalue",
    "regular": "gecode_regular",
    "table": "gecode_table_int",
    "value_precede": "gecode_precede",
}


def calls(names, seeds):
    return [Call(name, seed) for name in names for seed in seeds]


@on(*STOCK, "seqbin", "cp-sat")
@pytest.mark.full
def test_globals_have_the_solutions_of_their_definitions(solver):
    backend = select(solver)
    # MiniZinc 2.6 has no cumulatives.
    names = [name for name in GLOBALS if name != "cumulatives" or backend.installation.is_embedded]
    # CP-SAT takes longer over each solution, in proportion to the size of the batch.
    seeds, size = (range(4), 60) if solver == "cp-sat" else (range(8), 120)
    chosen = calls(names, seeds)
    batches = (chosen[start : start + size] for start in range(0, len(chosen), size))
    runner = Runner(solver)
    runner.optimises, runner.text = False, text_of  # pip's CP-SAT repeats no solution
    assert [fault for batch in batches for fault in runner.faults_among(batch)] == []


@on("highs")
@pytest.mark.full
def test_globals_have_the_optima_of_their_definitions(solver):
    # MiniZinc's linear library refuses to order arrays of different lengths.
    names = [name for name in GLOBALS if not name.startswith("lex_")]
    chosen = [with_a_random_objective(call) for call in calls(names, [0]) if call.solutions]
    runner = Runner(solver)
    assert runner.faults_among(chosen) == []


@on("native gecode")
def test_our_declarations_reach_gecodes_own_propagators(solver):
    lines = [line for call in calls(NATIVE, range(20)) if call.solutions for line in call.items()]
    with sb.instance('include "globals.mzn";' + "\n".join(lines)).flat() as (fzn, _, _):
        posted = set(re.findall(r"^constraint (\w+)", Path(fzn.name).read_text(), re.MULTILINE))
    text = "".join(gecode_library.our_declarations().values())
    declared = set(re.findall(r"predicate (\w+)\([^=;]*\);", text))
    assert set(NATIVE.values()) <= declared <= posted


@on(*STOCK, "seqbin", "cp-sat")
def test_models_that_a_native_global_got_wrong(solver):
    def solve(name, **options):
        return sb.solve(FAULTS / f"{name}.mzn", solver=solver, **options)

    assert solve("table_shared").status.name == "UNSATISFIABLE"
    assert solve("cumulative_zero")["d"] == 0
    assert solve("embedded_cumulative").objective == 4
    assert len(solve("chuffed_inverse", all_solutions=True)) == 6
    assert len(solve("chuffed_cost_regular", all_solutions=True)) == 3
