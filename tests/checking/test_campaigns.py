import itertools
import shutil
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from cases import domains
from harness import BOTH_VERSIONS, on

import seqbin_py as sb
from seqbin_py.checking import batching, inquiry, questions
from seqbin_py.checking.campaign import campaign, checked_settings
from seqbin_py.solving import pool
from seqbin_py.solving.install import installations

SMALL = {"max_length": 7, "max_values": 3}


@pytest.fixture
def asked(monkeypatch):
    """The number of constraints in each request to a solver."""
    sizes, ask = [], inquiry.ask

    def counted(session, batch, time_limit):
        sizes.append(len(batch))
        return ask(session, batch, time_limit)

    monkeypatch.setattr(inquiry, "ask", counted)
    return sizes


def with_change_as(body, tmp_path, monkeypatch):
    shutil.copytree(sb.lib_path(), tmp_path / "lib")
    (tmp_path / "lib" / "fzn_change.mzn").write_text(
        'include "seq_bin/seq_bin_encodings.mzn";'
        "predicate fzn_change(var int: n, array[int] of var int: x, array[int] of bool: h) ="
        f'seq_bin_encode(n, 0, x, seq_bin_change_rule(h), "sum") /\\ {body};'
    )
    monkeypatch.setattr(installations, "lib_path", lambda: tmp_path / "lib")


@on("chuffed")
@pytest.mark.full
def test_the_embedded_solver_starts_once_and_takes_many_to_a_run(
    solver, asked, monkeypatch, solvers_running
):
    servers, start = [], pool.Worker
    monkeypatch.setattr(pool, "Worker", lambda *a: servers.append(a) or start(*a))
    constraints = sb.random_constraints(40, seed=5, **SMALL)
    constraints += [sb.change(k, [0, *[[0, 1]] * 20, 0], "!=") for k in (0, 1)]
    reports = sb.cross_check_all(constraints, solver)
    assert [(r.constraint, r.status) for r in reports] == [(c, "match") for c in constraints]
    assert (asked, len(servers), solvers_running()) == ([40, 2], 1, [])


@pytest.mark.parametrize("mode", ["enumerate", "probe"])
def test_a_batch_settles_what_the_definition_confirms(mode, asked):
    constraints = [sb.change(k, [[0, 1]] * 3, "!=") for k in range(5)]
    reports = sb.cross_check_all(constraints, filter=lambda c: (c.n, c.x), mode=mode)
    assert [report.status for report in reports] == ["match"] * 3 + ["weak"] * 2
    assert asked == [5]


def test_the_solver_gets_nothing_from_the_filter(monkeypatch):
    """With every algorithm gone, a filter that knows the answers still matches."""
    constraints = sb.random_constraints(24, **SMALL)
    answers = {repr(c): c.filter() for c in constraints}
    monkeypatch.setattr(sb.Constraint, "_problem", None)
    assert sb.random_constraints(24, **SMALL) == constraints
    assert all(sb.cross_check_all(constraints, filter=lambda c: answers[repr(c)], mode="probe"))


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize(
    "fault", ['abort("no")', "sum(i in 1..99999)(sum(j in 1..99999)(j mod 2)) > 0"]
)
@pytest.mark.full
def test_one_that_crashes_or_hangs_costs_the_others_only_time(solver, fault, tmp_path, monkeypatch):
    with_change_as(f"if length(x) = 4 then {fault} else true endif", tmp_path, monkeypatch)
    constraints = [sb.change(1, [[0, 1]] * length, "!=") for length in (2, 3, 4, 5)]
    reports = sb.cross_check_all(constraints, solver, time_limit=6 if solver == "chuffed" else 2)
    assert [r.status for r in reports] == ["match", "match", "inconclusive", "match"]


@pytest.mark.parametrize("mode", ["enumerate", "probe"])
def test_a_batch_with_no_solution_at_all_proves_nothing(mode, monkeypatch):
    """A wrong default assignment silences every constraint in its batch."""
    monkeypatch.setattr(questions, "extreme_assignment", lambda c, high: (2, [0, 0, 0]))
    constraints = [sb.change(k, [[0, 1]] * 3, "!=") for k in (0, 1)]
    reports = sb.cross_check_all(constraints, filter=lambda c: ([], []), mode=mode)
    assert [report.status for report in reports] == ["unsound"] * 2


def test_a_batch_checks_the_predicate_and_not_its_reified_twin(tmp_path, monkeypatch):
    with_change_as("x != [0, 0, 1]", tmp_path, monkeypatch)
    reports = sb.cross_check_all([sb.change(k, [[0, 1]] * 3, "!=") for k in range(3)])
    assert [report.blames for report in reports] == [None, "library", None]


def test_constraints_are_taken_as_they_are_needed():
    taken = itertools.count()
    endless = (sb.change(0, [k], "<") for k in taken)
    reports = campaign(
        endless, 10**6, checked_settings("gecode", "exact", "auto", ["auto"], 60), None, 0
    )
    assert next(reports).ok
    reports.close()
    assert next(taken) < 8 * batching.BATCH_WEIGHT


@pytest.mark.full
def test_a_filter_that_raises(solvers_running):
    constraints = sb.random_constraints(8, **SMALL)

    def only_change(c):
        if c.kind != "change":
            raise NotImplementedError(c.kind)
        return c.filter()

    reports = sb.cross_check_all(constraints, filter=only_change)
    assert [r.status for r in reports] == ["match", "skipped", "skipped", "skipped"] * 2
    assert not reports[1]
    with pytest.raises(KeyError) as caught:
        sb.cross_check_all(constraints, filter=lambda c: c.parameters["relation"] and c.filter())
    assert caught.value.constraint == constraints[1]
    assert repr(constraints[1]) in caught.value.__notes__[0]
    assert solvers_running() == []


@pytest.mark.parametrize(
    "pool",
    [lambda: ThreadPoolExecutor(2), lambda: ProcessPoolExecutor(2, get_context("spawn"))],
    ids=["threads", "processes"],
)
@pytest.mark.full
def test_any_executor_serves(pool):
    constraints = sb.random_constraints(12, seed=3, **SMALL)
    with pool() as executor:
        reports = sb.cross_check_all(constraints, executor=executor)
    assert [(r.constraint, r.status, r.solutions) for r in reports] == [
        (c, "match", c.count()) for c in constraints
    ]


@pytest.mark.full
def test_the_paper_shrinks_to_three_variables():
    candidates = [
        c
        for c in sb.random_constraints(400, monotonic=True, **SMALL)
        if c.kind != "seq_bin" and len(c.x) > 5
    ]
    weak = [c for c in candidates if domains(c.filter("paper")) != domains(c.filter())]
    long = sb.change(range(3, 40, 2), [0, *[[0, 1]] * 38, 0], "!=")
    assert len(weak) > 5
    for report in sb.cross_check_all([*weak[:5], long], filter="paper"):
        small = sb.shrink(report)
        assert (small.status, len(small.constraint.x)) == ("weak", 3)
        assert sum(map(len, small.constraint.x)) <= 5


def test_shrinking_falls_back_on_the_solver(monkeypatch):
    """When the fault is in count(), the exact filter cannot stand in for the solver."""
    monkeypatch.setattr(sb.Constraint, "count", lambda c: 0)
    small = sb.shrink(sb.cross_check(sb.change(0, [[0, 1], [0, 1]], "!=")))
    assert (small.status, len(small.constraint.x)) == ("unsound", 0)


def test_a_match_cannot_be_shrunk():
    with pytest.raises(sb.SeqBinError, match="weak"):
        sb.shrink(sb.cross_check(sb.change(0, [0], "<")))
