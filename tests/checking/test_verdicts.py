import random
import shutil
import threading
import time

import oracles
import pytest
from cases import KNOWN, ROWS, build, domains, feasible_instance
from harness import BOTH_VERSIONS, STOCK, on

import seqbin_py as sb
from seqbin_py import limits
from seqbin_py.checking.definition import sweep
from seqbin_py.checking.models.estimates import Estimates
from seqbin_py.cli import main
from seqbin_py.solving.install import installations

MODES = pytest.mark.parametrize("mode", ["enumerate", "probe"])
TIGHT = sb.change([1, 2], [[0], [0, 1, 2], [0]], "!=")
RIGHT = 'seq_bin_encode(n, 0, x, [0, 1, 0, 1], "sum") /\\ '
LARGE = sb.change(range(60), [range(10)] * 60, "!=")


def loses_a_value(constraint):
    n, *x = domains(constraint.filter())
    return n, [domain[:-1] if len(domain) > 1 else domain for domain in x]


@on(*STOCK, "seqbin")
@MODES
def test_the_exact_filter_matches_on_the_known_answers(solver, mode):
    reports = sb.cross_check_all([build(known["instance"]) for known in KNOWN], solver, mode=mode)
    assert [report.status for report in reports] == ["match"] * len(KNOWN)
    if mode == "enumerate":
        assert [report.solutions for report in reports] == [
            k["expected"]["solutions"] for k in KNOWN
        ]


@on(*BOTH_VERSIONS)
@MODES
def test_the_paper_is_weak_on_the_known_cases(solver, mode):
    reports = sb.cross_check_all(
        [build(known["instance"]) for known in KNOWN[:2] + KNOWN[3:6]], solver, "paper", mode
    )
    assert {(report.status, report.ok, report.witness) for report in reports} == {
        ("weak", False, None)
    }
    named = [(report.variable, report.value) for report in reports]
    assert named == [("x[0]", 0), ("n", 1), ("n", 1), ("x[0]", 2), ("n", 3)]


@on(*BOTH_VERSIONS)
@MODES
def test_a_lost_value_is_unsound_and_has_a_witness(solver, mode):
    report = sb.cross_check(TIGHT, solver, loses_a_value, mode)
    assert (report.status, report.variable, report.value) == ("unsound", "x[1]", 2)
    assert report.witness == (2, [0, 2, 0])
    assert not report


@pytest.mark.parametrize(
    ("returned", "status"),
    [
        (([], []), "unsound"),
        (([2], [[0], [], [0]]), "unsound"),
        (([1], [[0], [0, 1, 2], [0]]), "unsound"),  # and weak, which is the lesser fault
        ((range(10**12), [0, [1, 2], 0]), "weak"),
        (([2], [0, [1, 2, 7], 0]), "weak"),
        (({2}, (0, iter([2, 1, 1]), 0)), "match"),
    ],
)
def test_what_a_filter_may_return(returned, status):
    assert sb.cross_check(TIGHT, filter=lambda _: returned).status == status


@pytest.mark.full
def test_probing_agrees_with_enumeration_and_brute_force():
    instances = [feasible_instance(3, row, 5) for row in ROWS]
    constraints = [build(instance) for instance in instances]
    truth = {repr(c): oracles.projections(i) for c, i in zip(constraints, instances, strict=True)}
    for wrong, status in [(lambda c: (c.n, c.x), "weak"), (loses_a_value, "unsound")]:
        listed, probed = (
            sb.cross_check_all(constraints, "gecode", wrong, m) for m in ("enumerate", "probe")
        )
        assert {report.status for report in probed} == {status}
        assert [(r.variable, r.value) for r in probed] == [(r.variable, r.value) for r in listed]
    assert all(
        sb.cross_check_all(
            constraints, "gecode", lambda c: (truth[repr(c)][0], truth[repr(c)][1:]), "probe"
        )
    )


@on(*BOTH_VERSIONS)
@pytest.mark.full
def test_sixty_variables_of_ten_values_get_a_verdict(solver):
    rng = random.Random(1)
    loose = sb.change(range(60), [rng.sample(range(15), 10) for _ in range(60)], "!=")
    parity = sb.change(31, [0, *[[0, 1]] * 58, 0], "!=")
    reports = sb.cross_check_all(
        [loose, loose.with_domains(loose.filter().n[0]), parity], solver, time_limit=200
    )
    assert [(report.status, report.mode) for report in reports] == [("match", "probe")] * 3


@on(*STOCK)
@pytest.mark.full
def test_a_time_limit_is_inconclusive(solver, solvers_running):
    report = sb.cross_check(LARGE, solver, mode="enumerate", time_limit=1)
    assert (report.status, report.ok) == ("inconclusive", False)
    assert sb.cross_check(LARGE, solver, mode="probe", time_limit=0.01).status == "inconclusive"
    assert solvers_running() == []


@on(*BOTH_VERSIONS)
@pytest.mark.full
def test_a_crash_is_inconclusive_and_the_campaign_goes_on(solver, solvers_running):
    started = threading.Event()

    def kill_the_solver():
        started.wait(60)
        time.sleep(8)
        solvers_running()[-1].kill()

    def exact(constraint):
        result = constraint.filter()
        started.set()
        return result

    killer = threading.Thread(target=kill_the_solver)
    killer.start()
    reports = sb.cross_check_all([LARGE, TIGHT], solver, exact, "enumerate", time_limit=None)
    killer.join()
    assert [report.status for report in reports] == ["inconclusive", "match"]


@pytest.mark.parametrize(
    ("body", "mode", "message"),
    [
        ("true", "enumerate", "which is not a solution"),
        (RIGHT + "x != [0, 0, 1]", "enumerate", "has only 7 of the 8 solutions"),
        (RIGHT + "n != 2", "enumerate", "rejects n = 2, x = ["),
        (RIGHT + "n != 2", "probe", "rejects n = 2, x = ["),
    ],
)
def test_a_faulty_library_gets_the_blame(tmp_path, monkeypatch, body, mode, message):
    """The second loses one solution, but none of its values."""
    shutil.copytree(sb.lib_path(), tmp_path / "lib")
    (tmp_path / "lib" / "fzn_change.mzn").write_text(
        'include "seq_bin/seq_bin_encodings.mzn";'
        f"predicate fzn_change(var int: n, array[int] of var int: x, array[int] of bool: h) ="
        f"{body};"
    )
    monkeypatch.setattr(installations, "lib_path", lambda: tmp_path / "lib")
    monkeypatch.setattr(Estimates, "strong", [])  # so that a probe keeps to "auto"
    report = sb.cross_check(sb.change(range(3), [[0, 1]] * 3, "!="), mode=mode)
    assert (report.status, report.blames, report.encoding) == ("inconclusive", "library", "auto")
    assert report.message.startswith('the library is wrong with the encoding "auto": it ')
    assert message in report.message


def test_the_definition_decides_as_brute_force_does():
    for row in ROWS:
        instance = feasible_instance(1, row, 4)
        constraint, found = build(instance), oracles.solutions(instance)
        assert sweep.number_of_solutions(constraint) == len(found)
        for k, domain in enumerate([instance["n"], *instance["x"]]):
            for value in domain:
                through = [(s[0], list(s[1:])) for s in found if s[k] == value]
                assert sweep.solution_with(constraint, k, value) in (through or [None])


def test_past_the_definitions_limit_nobody_is_blamed(monkeypatch):
    assert sb.cross_check(TIGHT, filter="paper").blames == "filter"
    monkeypatch.setattr(limits, "REFERENCE_STEPS", 1)
    report = sb.cross_check(TIGHT, filter="paper")
    assert (report.status, report.blames, "too large" in report.message) == ("weak", None, True)


@on(*BOTH_VERSIONS)
def test_far_apart_values_and_odd_instances(solver):
    x = [[0, 10**8], [-(10**8), 0, 5], [5, 10**8]]
    odd = [
        sb.change(1, x, "<"),
        sb.smooth(1, 5, x),
        sb.smooth(0, 10**30, [[0, 9], [4]]),
        sb.seq_bin(range(10**12), x, lambda v, w: v + w > 5, "!="),
        sb.change(1, x, [(0, 5), (0, 0)]),
        sb.change(0, [], [(0, 0)]),
        sb.change(0, [[1], []], "<"),
        sb.change([], [1, 2], "<"),
    ]
    assert [r.status for r in sb.cross_check_all(odd, solver)] == ["match"] * len(odd)
    with pytest.raises(sb.SeqBinError, match="holds only values"):
        sb.cross_check(sb.change(1, [[0], [10**12]], "<"), solver)


@pytest.mark.parametrize(
    "arguments",
    [
        {"mode": "all"},
        {"filter": "mine"},
        {"solver": "nope"},
        {"time_limit": -1},
        {"filter": lambda c: None},
        {"filter": lambda c: (2, [0])},
    ],
    ids=lambda arguments: next(iter(arguments)),
)
def test_bad_arguments(arguments):
    with pytest.raises((ValueError, TypeError)) as caught:
        sb.cross_check(TIGHT, **arguments)
    assert isinstance(caught.value, sb.SeqBinError)


@on("highs", "cp-sat", "or-tools")
def test_a_solver_that_lists_no_solutions_or_repeats_them(solver):
    """The default mode asks it for optima. It finds a wrong filter on either side."""
    free = sb.change(None, [[1, 2]] * 3, "!=")
    reports = sb.cross_check_all([free, free, TIGHT, sb.peak(3, [[0, 1]] * 4)], solver)
    assert [(report.status, report.mode) for report in reports] == [("match", "probe")] * 4
    assert sb.cross_check(TIGHT, solver, "paper").message.startswith("the filter kept n = 1")
    assert sb.cross_check(TIGHT, solver, loses_a_value).witness == (2, [0, 2, 0])
    if solver == "cp-sat":
        listed = sb.cross_check(free, solver, mode="enumerate")
        assert (listed.status, listed.solutions) == ("match", 8)
    else:
        with pytest.raises(sb.SeqBinError, match="cannot list solutions"):
            sb.cross_check(free, solver, mode="enumerate")


@pytest.mark.parametrize(
    ("solver", "named"),
    [("highs", "highs"), ("highs", "coin-bc"), ("cp-sat", "cp-sat"), ("or-tools", "cp-sat")],
    indirect=["solver"],
)
@pytest.mark.full
def test_the_command_passes_on_such_a_solver(solver, named):
    assert main(["check", "--solver", named, "--random", "13", "--max-values", "3"]) == 0
