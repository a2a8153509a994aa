"""A solve that lasts can be watched, and Ctrl-C keeps what it has found."""

import os
import re
import select
import signal
import subprocess
import sys

import pytest
from harness import BOTH_VERSIONS, SPLIT, on
from jupyter_client.manager import start_new_kernel

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.solving.progress import Progress

SOLVERS = [*BOTH_VERSIONS, "embedded gecode", "highs", "cp-sat", "minizinc highs"]
SEARCHED = SPLIT.replace("solve ", "solve :: int_search(x, input_order, indomain_min) ")
WATCHED = r"solving: \d+ s of 90 s, best objective (\d+)"


@pytest.fixture
def kernel(solver, tmp_path):
    manager, client = start_new_kernel(cwd=str(tmp_path))
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def outputs(client, code):
    """Each message that running the cell publishes, as it comes."""
    sent = client.execute(code)
    while True:
        message = client.get_iopub_msg(timeout=120)
        if message["parent_header"].get("msg_id") != sent:
            continue
        if message["content"].get("execution_state") == "idle":
            return
        if message["msg_type"] not in ("status", "execute_input"):
            yield message["msg_type"], message["content"]


@pytest.mark.full
@pytest.mark.parametrize(
    ("solver", "is_magic"),
    [("highs", False), ("cp-sat", True), ("native gecode", True)],
    indirect=["solver"],
)
def test_interrupting_a_real_kernel(kernel, solver, is_magic):
    manager, client = kernel
    assert not list(outputs(client, "import seqbin_py as sb\n%load_ext seqbin_py"))
    cell = f"sb.solve({SPLIT!r}, solver={solver!r}, time_limit=90)"
    if is_magic:
        cell = f"%%seqbin --solver {solver} -t 90\n{SPLIT}"
    wanted, seen, shown = WATCHED + ", bound 0" * (solver != "gecode"), [], None
    for kind, content in outputs(client, cell):
        seen.append((kind, content))
        if not shown and (shown := re.fullmatch(wanted, content["data"]["text/plain"])):
            manager.interrupt_kernel()

    *lines, (kind, error) = seen
    assert [kind for kind, _ in lines] == [
        "display_data",
        *["update_display_data"] * len(lines[1:]),
    ]
    assert len({content["transient"]["display_id"] for _, content in lines}) == 1
    assert (kind, error["ename"]) == ("error", "KeyboardInterrupt")
    (line,) = error["traceback"]
    best = int(re.fullmatch(r"Interrupted: .* objective (\d+); see sb.last_result\(\)", line)[1])
    assert best <= int(shown[1])

    check = "r = sb.last_result(); print(r.status, r.objective, r.table('gap').sum()); r"
    (_, printed), (_, result) = outputs(client, check)
    assert printed["text"] == f"SATISFIED {best} {best}\n"
    assert f"not proved optimal, objective {best}<" in result["data"]["text/html"]
    notice = "from seqbin_py.notices import notice; notice('busy')"
    assert [kind for kind, _ in outputs(client, notice)] == ["display_data"]


@on(*SOLVERS)
@pytest.mark.full
def test_ctrl_c_on_a_terminal(solver, tmp_path):
    (model := tmp_path / "m.mzn").write_text(SEARCHED + 'output ["----------\\n\\(sum(gap))"];')
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "seqbin_py", "solve", model, "--solver", solver]
    process = subprocess.Popen([*command, "--time-limit", "90000"], stdout=theirs, stderr=theirs)
    text = ""
    try:
        while not re.search(WATCHED + ", bound" * (solver in ("highs", "cp-sat")), text):
            assert select.select([ours], [], [], 30)[0]
            text += os.read(ours, 4096).decode()
        assert "\n" not in text
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
        while select.select([ours], [], [], 0)[0]:
            text += os.read(ours, 4096).decode()
    finally:
        process.kill()
        os.close(ours)
        os.close(theirs)
    left = re.sub(r".*\r", "", text.replace("\r\n", "\n"))  # what the terminal then shows
    assert re.fullmatch(
        r"-{10}\n(\d+)\n-{10}\nseqbin: interrupted: .* objective \1; it is printed above\n", left
    )


@on("cp-sat")
def test_progress_can_be_asked_for_in_a_log(solver, capfd):
    model = "var 1..9: x; solve maximize x;"
    sb.solve(model, solver=solver)
    assert capfd.readouterr() == ("", "")
    sb.solve(model, solver=solver, progress=True)
    out, err = capfd.readouterr()
    assert not out
    assert re.fullmatch(
        r"compiling: 0 s\n(.*\n)*optimal solution: \d+ s, best objective 9, bound 9\n", err
    )


# Its best solution prints what its first did, and each has a line of dashes.
PARITY = """var 1..3: x; constraint trace_stdout("compiled ", true);
solve :: int_search([x], input_order, indomain_min) maximize x;
output ["top\\n----------\\n\\(x mod 2)"];"""


@on(*BOTH_VERSIONS, "highs")
def test_piped_output_is_that_of_the_last_solution(solver, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.mzn").write_text(PARITY)
    (tmp_path / "p.mpc").write_text('{"time-limit": 600000, "soln-sep": "***"}')
    assert main(["solve", "m.mzn", "--solver", solver]) == 0
    assert capfd.readouterr() == ("compiled top\n----------\n1\n----------\n==========\n", "")
    assert main(["solve", "m.mzn", "p.mpc", "-o", "plan.txt", "--solver", solver]) == 0
    assert capfd.readouterr() == ("compiled ", "")
    assert (tmp_path / "plan.txt").read_text() == "top\n----------\n1\n***\n==========\n"


@on("native gecode", "highs")
@pytest.mark.full
@pytest.mark.filterwarnings("ignore::minizinc.error.MiniZincWarning")
@pytest.mark.parametrize(
    ("kind", "best"), [("bool", "true"), ("E", "Late"), ("opt 1..2", "2"), ("0.0..0.5", "0.5")]
)
def test_an_objective_of_any_type(solver, kind, best, tmp_path, capfd):
    model = f"enum E = {{Early, Late}}; var {kind}: x; solve maximize x;"
    for item, printed in ("", f"x = {best};"), ("output [show(x)];", best):
        (file := tmp_path / "m.mzn").write_text(model + item)
        assert main(["solve", str(file), "--solver", solver]) == 0
        assert capfd.readouterr().out == f"{printed}\n----------\n==========\n"
    assert sb.solve(model, solver=solver, progress=True).status.name == "OPTIMAL_SOLUTION"


@on("highs", "cp-sat")
@pytest.mark.full
def test_the_bound_of_a_maximum_lies_above_its_solutions(solver, monkeypatch):
    bounds, note = [], Progress.note_statistics

    def noting(progress, statistics):
        bounds.append(statistics.get("objectiveBound"))
        note(progress, statistics)

    monkeypatch.setattr(Progress, "note_statistics", noting)
    model = SPLIT.replace("minimize sum(gap)", "maximize 1000000 - sum(gap)")
    result = sb.solve(model, solver=solver, progress=True, **{"solver-time-limit": 4000})
    assert min(bound for bound in bounds if bound is not None) >= result.objective > 0
