import asyncio
import doctest
import enum
import os
import signal
import threading
from datetime import timedelta

import numpy as np
import psutil
import pytest
from harness import BOTH_VERSIONS, PIGEONS, SPLIT, STOCK, on

import seqbin_py as sb
from seqbin_py.errors import ModelError
from seqbin_py.solving.bindings import minizinc

MODEL = """include "change.mzn";
int: k;
array[1..3] of var 1..2: x;
constraint change(k, x, "<") /\\ change(1, x, ">") /\\ x[1] = 1;
"""
SLOW_TO_COMPILE = "var 1..2: x; constraint x < sum(i in 1..99999)(sum(j in 1..99999)(j mod 2));"


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_with_includes_data_spaces_and_accents(solver, encoding, tmp_path, monkeypatch):
    folder = tmp_path / "mes modèles 100% #1"
    (folder / "parts").mkdir(parents=True)
    files = {
        "modèle.mzn": 'include "parts/é.mzn"; % déjà\nint: m; constraint m = 7;',
        "parts/é.mzn": 'include "../core.mzn";',
        "core.mzn": MODEL,
        "k.dzn": "k = 1;\n",
        "m.json": '{"m": 7}',
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding, newline="\n" if encoding == "utf-8" else "\r\n")
    monkeypatch.chdir(tmp_path)
    result = sb.solve(
        f"{folder.name}/modèle.mzn", [folder / "k.dzn", str(folder / "m.json")], solver
    )
    assert isinstance(result, minizinc.Result)
    assert result["x"] == [1, 2, 1]
    (folder / "core.mzn").write_text(MODEL.replace('">"', '"=>"'), encoding)
    with pytest.raises(ModelError, match="unknown relation") as caught:
        sb.solve(folder / "modèle.mzn", {"k": 1, "m": 7}, solver)
    file, line, _ = str(caught.value).split(":", 2)
    assert (os.path.normpath(file), line) == (str(folder / "core.mzn"), "4")


@on(*BOTH_VERSIONS)
def test_text_includes_from_the_working_folder(solver, tmp_path, monkeypatch):
    (tmp_path / "core.mzn").write_text(MODEL)
    monkeypatch.chdir(tmp_path)
    assert sb.solve('include "core.mzn";', {"k": np.int64(1)}, solver)["x"] == [1, 2, 1]
    assert os.listdir(tmp_path) == ["core.mzn"]


def test_suffixes_in_upper_case(tmp_path):
    (tmp_path / "M.MZN").write_text(MODEL)
    (tmp_path / "K.Dzn").write_text("k = 1;")
    assert sb.solve(str(tmp_path / "M.MZN"), tmp_path / "K.Dzn")["x"] == [1, 2, 1]


def test_a_legacy_code_page_is_read_with_a_warning(tmp_path):
    (tmp_path / "m.mzn").write_bytes('var 1..1: x; output ["é"];'.encode("cp1252"))
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert str(sb.solve(tmp_path / "m.mzn")) == "é"


@on(*BOTH_VERSIONS)
def test_data_stays_data(solver):
    shift = enum.Enum("Shift", ["Day", "Night"])
    text = '"; constraint false; % \\(1)'
    model = "enum Shift; string: s; var Shift: y; constraint y > min(Shift); output [s];"
    result = sb.solve(model, {"Shift": shift, "s": text}, solver)
    assert (result["y"], str(result)) == (shift.Night, text)


@on(*BOTH_VERSIONS)
def test_inside_a_running_event_loop(solver):
    async def cell():
        return sb.solve(MODEL, {"k": 1}, solver), await sb.instance(
            MODEL, {"k": 1}, solver
        ).solve_async()

    assert [result["x"] for result in asyncio.run(cell())] == [[1, 2, 1]] * 2


@on(*BOTH_VERSIONS)
@pytest.mark.filterwarnings("ignore:model inconsistency")
def test_an_instance_is_the_bindings_own(solver):
    instance = sb.instance(MODEL, solver=solver)
    assert isinstance(instance, minizinc.Instance)
    for k, status in [(1, "SATISFIED"), (2, "UNSATISFIABLE")]:
        with instance.branch() as branch:
            branch["k"] = k
            branch.add_string("constraint x[3] = 1;")
            assert branch.solve(time_limit=timedelta(seconds=60)).status.name == status


@on(*STOCK)
def test_globals_can_be_included(solver):
    model = 'include "globals.mzn"; array[1..3] of var 1..3: x; constraint all_different(x);'
    assert len(sb.solve(model, solver=solver, all_solutions=True)) == 6


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("var 1..3: x;\nvar 1..3 y;", "<model>:2: syntax error"),
        ("var 1..3: x;\nconstraint y > 1;", "<model>:2: type error: undefined identifier"),
        ('\ninclude "nowhere.mzn";', "<model>:2: include error"),
        (MODEL, "<model>:2: .*`k' must be defined"),
    ],
    ids=["syntax", "type", "include", "data"],
)
def test_errors_point_at_the_line(solver, model, message):
    with pytest.raises(ModelError, match=message):
        sb.solve(model, solver=solver)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "absent.mzn"}, "absent.mzn: No such file"),
        ({"data": "absent.dzn"}, "absent.dzn: No such file"),
        ({"data": "k = 1;"}, "must end in .dzn or .json"),
        ({"data": {"k": object()}}, "'k' cannot be passed"),
        ({"solver": "nope"}, "no solver 'nope'.*chuffed"),
        ({"time_limit": 0}, "must be positive"),
        ({"time_limit": "5"}, "seconds or a timedelta"),
        ({"model": "var 1..2: x; solve minimize x;", "all_solutions": True}, "optimal solutions"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_arguments(arguments, message):
    with pytest.raises(sb.SeqBinError, match=message) as caught:
        sb.solve(**{"model": MODEL, **arguments})
    assert isinstance(caught.value, ValueError | TypeError)


@on(*STOCK)
@pytest.mark.parametrize("model", [PIGEONS, SLOW_TO_COMPILE], ids=["search", "compilation"])
@pytest.mark.full
@pytest.mark.filterwarnings("ignore:.*found no solution")
def test_a_time_limit_leaves_no_process(solver, model, solvers_running):
    assert sb.solve(model, solver=solver, time_limit=1).status.name == "UNKNOWN"
    assert solvers_running() == []


@on(*BOTH_VERSIONS, "highs")
@pytest.mark.full
def test_ctrl_c_leaves_no_process(solver, solvers_running):
    family = []

    def interrupt():
        family.extend(solvers_running())
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    timer = threading.Timer(5, interrupt)
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            sb.solve(SPLIT if solver == "highs" else PIGEONS, solver=solver)
    finally:
        timer.cancel()
    assert family
    assert [p for p in family if p.is_running() and p.status() != psutil.STATUS_ZOMBIE] == []


@pytest.mark.parametrize("function", [sb.solve, sb.instance], ids=["solve", "instance"])
def test_the_examples_in_the_docstrings(function):
    (example,) = doctest.DocTestFinder().find(function)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted > outcome.failed == 0
