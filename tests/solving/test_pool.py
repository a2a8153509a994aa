"""Workers stay warm, see what has changed, and leave when they should."""

import asyncio
import multiprocessing
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import psutil
import pytest
from harness import SPLIT, on

import seqbin_py as sb
from seqbin_py.errors import SolverError
from seqbin_py.solving import pool
from seqbin_py.solving.events import Run

KINDS = ["embedded gecode", "highs", "cp-sat", "native gecode"]
LARGEST = "int: k; var 0..k: x; solve maximize x;"


def largest(k, solver="gecode"):
    return sb.solve(LARGEST, {"k": k}, solver)["x"]


def workers():
    return {worker.popen.pid for worker in pool._live}


def soon(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def are_gone(processes):
    try:
        return all(not p.is_running() or p.status() == psutil.STATUS_ZOMBIE for p in processes)
    except psutil.NoSuchProcess:
        return False


@pytest.fixture
def runs(monkeypatch):
    """Lists the runs of MiniZinc."""
    found, events = [], Run.events
    monkeypatch.setattr(Run, "events", lambda run: found.append(run) or events(run))
    return found


@on("highs")
def test_a_second_solve_is_one_run_on_the_same_workers(solver, runs):
    model = "enum A; array[A, A] of int: c; var A: x; solve maximize c[x, min(A)];"

    def best(names, cells):
        table = pd.DataFrame(cells, ["q", "p"], ["q", "p"])
        return sb.solve(model, {"A": names, "c": table}, solver)["x"]

    assert best(["p", "q"], [[0, 1], [9, 2]]) == "p"
    before, runs[:] = workers(), []
    assert best(["p", "q"], [[0, 5], [9, 2]]) == "q"
    assert (len(runs), workers() <= before) == (1, True)
    assert best(["q", "p"], [[0, 5], [9, 2]]) == "p"


@on("embedded gecode")
def test_an_index_set_that_follows_the_data_is_found_again(solver):
    model = """array[int] of int: ends; set of int: S = ends[1]..ends[2]; array[S] of int: a;
    var int: x :: add_to_output = a[2];"""
    for first, x in (1, 20), (2, 20):
        a = {k: 10 * k for k in (first + 1, first)}
        assert sb.solve(model, {"ends": [first, first + 1], "a": a}, solver)["x"] == x


@on("embedded gecode", "highs", "native gecode")
def test_edited_files_and_another_folder(solver, tmp_path, monkeypatch):
    for folder, part in [("a", "var 1..1: x;"), ("a", "var 2..2: y;"), ("b", "var 3..3: z;")]:
        (tmp_path / folder).mkdir(exist_ok=True)
        monkeypatch.chdir(tmp_path / folder)
        (tmp_path / folder / "part.mzn").write_text(part)
        (tmp_path / folder / "m.mzn").write_text(text := 'include "part.mzn";')
        for model in "m.mzn", text:
            assert sb.solve(model, solver=solver, fzn="out.fzn")[part[-2]] == int(part[4])
            os.remove("out.fzn")


def test_another_choice_of_minizinc(native_minizinc, monkeypatch):
    model = "var 0..1: x; constraint x = (mzn_compiler_version() >= 30000);"
    for choice in "system", "embedded", "system":
        monkeypatch.setenv("SEQBIN_MINIZINC", choice)
        assert sb.solve(model)["x"] == (choice == "embedded")


@on("highs")
@pytest.mark.full
def test_highs_takes_another_number_of_threads(solver):
    model = SPLIT.replace("60", "8")
    results = [sb.solve(model, solver=solver, processes=n) for n in (1, 2, 1)]
    assert len({(each.status.name, each.objective) for each in results}) == 1


@on("embedded gecode")
def test_threads_and_a_fork(solver):
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(largest, range(4))) == [0, 1, 2, 3]
    before = workers()
    if "fork" in multiprocessing.get_all_start_methods():
        with multiprocessing.get_context("fork").Pool(1) as children:
            assert children.map(largest, [5]) == [5]
    assert (largest(6), workers() <= before) == (6, True)


@on("embedded gecode")
@pytest.mark.full
def test_a_worker_that_is_idle_dead_or_large_is_replaced(solver, monkeypatch, solvers_running):
    assert largest(1) == 1
    (first,) = workers()
    psutil.Process(first).kill()
    assert largest(2) == 2
    monkeypatch.setattr(pool, "_IDLE_SECONDS", 0.2)
    assert largest(3) == 3
    soon(lambda: not workers())
    monkeypatch.setattr(pool, "_IDLE_SECONDS", 100)
    monkeypatch.setattr(pool, "_MOST_BYTES", 2**20)
    assert (largest(4), workers()) == (4, set())


@on(*KINDS)
@pytest.mark.full
@pytest.mark.parametrize("which", [0, -1])
def test_a_worker_killed_in_mid_solve(solver, which, solvers_running):
    family = []

    async def solve():
        async for _ in sb.instance(SPLIT, solver=solver).solutions(intermediate_solutions=True):
            if not family:
                family.extend(solvers_running())
                family[which].kill()

    with pytest.raises(SolverError, match=r"the process of .* during the solve|MiniZinc failed"):
        asyncio.run(solve())
    soon(lambda: are_gone([p for p in family if p.pid not in workers()]))
    assert largest(7, solver) == 7


@on(*KINDS)
@pytest.mark.full
def test_a_solve_that_is_cancelled_stops_at_once(solver, solvers_running):
    async def solve():
        await asyncio.wait_for(sb.instance(SPLIT, solver=solver).solve_async(), 3)

    with pytest.raises(TimeoutError):
        asyncio.run(solve())
    assert solvers_running() == []


@on(*KINDS)
@pytest.mark.full
def test_no_worker_and_no_file_outlives_a_killed_parent(solver, tmp_path):
    """Not even if a fork of the parent lives on."""
    program = f"""import asyncio, os, sys, seqbin_py as sb
async def solve():
    async for _ in sb.instance({SPLIT!r}, solver={solver!r}).solutions(intermediate_solutions=True):
        if hasattr(os, "fork") and not os.fork():
            os._exit(len(os.read(0, 1)))
        print(flush=True)
        await asyncio.sleep(100)
asyncio.run(solve())"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", program], env=environment, **pipes) as parent:
        assert parent.stdout.readline()
        family = psutil.Process(parent.pid).children(recursive=True)
        family = [each for each in family if program not in each.cmdline()]
        assert family
        parent.kill()
        soon(lambda: are_gone(family))
    assert not list(tmp_path.glob("seqbin-*"))
