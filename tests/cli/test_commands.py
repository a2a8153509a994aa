import contextlib
import itertools
import json
import os
import re
import signal
import subprocess
import sys
import time
from importlib.metadata import version

import psutil
import pytest
from cases import KNOWN
from harness import BOTH_VERSIONS, ENCODINGS, PIGEONS, SPLIT, on

import seqbin_py as sb
from seqbin_py.checking.library.cases import CONTEXTS
from seqbin_py.checking.library.selection import SOLVER_KINDS
from seqbin_py.checking.models.session import Session
from seqbin_py.cli import main

SEQBIN = [sys.executable, "-m", "seqbin_py"]
SOLVERS = ["gecode", "chuffed", "highs", "cp-sat"]


@pytest.fixture(autouse=True)
def _in_a_folder_with_an_instance(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.json").write_text(json.dumps(KNOWN[1]["instance"]))


def seqbin(*words, stdin=b""):
    done = subprocess.run([*SEQBIN, *words], input=stdin, capture_output=True)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def test_filter():
    seqbin("filter", "a.json", "--method", "paper")  # either might say that it compiles
    seqbin("filter", "a.json")
    assert seqbin("filter", "a.json") == (0, "n: {2}\nx[0]: {0}\nx[1]: {2}\nx[2]: {0}\n", "")
    status, out, _ = seqbin("filter", "a.json", "--method", "paper", "--json")
    assert (status, json.loads(out)) == (0, {"feasible": True, "n": [1, 2], "x": [[0], [2], [0]]})
    infeasible = json.dumps(KNOWN[2]["instance"]).encode("utf-16")
    assert seqbin("filter", "-", stdin=infeasible) == (0, "infeasible\n", "")


@pytest.mark.parametrize("command", ["filter", "check"])
def test_bad_input_is_one_line_and_status_2(command):
    assert seqbin(command, "b.json") == (2, "", "seqbin: b.json: No such file or directory\n")
    assert seqbin(command, "-", stdin=b"{}") == (
        2,
        "",
        'seqbin: <stdin>: the key "constraint" is missing\n',
    )


def test_the_main_job_with_no_minizinc_on_path(monkeypatch):
    monkeypatch.setenv("PATH", "")
    shape = ["--constraint", "smooth", "--constraint", "change", "--max-length", "5"]
    status, out, err = seqbin("check", "--random", "12", *shape, "--max-values", "2")
    assert status == 0, err
    assert [line for line in out.splitlines() if line[0] != " "] == [
        "Gecode 6.4.0: 12 of 12 match",
        "Chuffed 0.14.0: 12 of 12 match",
    ]
    assert re.search(r"smooth, change\n +sizes: +\d to 5 variables of up to 2 values", out)
    assert max(map(len, out.splitlines())) <= 100
    for name in [*ENCODINGS, *CONTEXTS, "mip", "constraints"]:
        assert len(re.findall(rf"\b{name}\s+\d", out)) == 2
    assert all(re.search(rf"\b{kind} \d", out) for kind in SOLVER_KINDS)
    assert "chuffed: 0/12 checked\n" in err
    assert not re.search("[\r\x1b]", out + err)


@pytest.mark.full
def test_a_disagreement_is_status_1_with_a_file_to_keep():
    words = ["check", "a.json", "--solver", "gecode", "--filter", "paper", "--save", "small.json"]
    status, out, _ = seqbin(*words)
    assert (status, "kept n = 1" in out) == (1, True)
    assert sb.cross_check(sb.load("small.json"), filter="paper").status == "weak"
    assert seqbin(*words)[0] == 2  # it will not overwrite the file


MINE = """
import sys
from beside import KIND
def empty(c): return [], []
def broken(c): return 1 / len(c.parameters) and c.filter()
def leaves(c): sys.exit(0)
def none(c): raise NotImplementedError
def one_kind(c): return c.filter() if c.kind == KIND else none(c)
"""


@pytest.mark.parametrize(
    ("name", "status", "said"),
    [
        ("my filters/mine.py:empty", 1, "unsound"),
        ("mine:one_kind", 0, "1 of 4 match, 3 skipped*constraints:  smooth\n"),
        ("mine:none", 3, "nothing was checked"),
        ("mine:broken", 3, '3 of 4 match, 1 inconclusive*{"constraint": "incr*ZeroDivisionError'),
        ("mine:leaves", 3, "the filter raised SystemExit"),
    ],
)
@pytest.mark.full
def test_a_filter_of_ones_own(name, status, said, tmp_path):
    folder = tmp_path / "my filters" if "/" in name else tmp_path
    folder.mkdir(exist_ok=True)
    (folder / "mine.py").write_text(MINE)
    (folder / "beside.py").write_text('KIND = "smooth"')
    done = seqbin("check", "--solver", "gecode", "--random", "4", "--jobs", "2", "--filter", name)
    assert done[0] == status
    assert all(part in done[1] + done[2] for part in said.split("*"))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--save no/such.json", "cannot write no/such.json"),
        ("--constraint chnage", "unknown constraint 'chnage'"),
        ("--max-values 0", "less than 1"),
        ("a.json --max-length 3", "--random K"),
        ("--time-limit 0", "must be positive"),
        ("--filter absent.py:f", "No such file"),
        ("--filter json:absent", "no attribute"),
        ("--filter json:__name__", "not a function"),
        ("--filter mine.py", "name the filter's function"),
        ("--encoding flow --encoding fast", "unknown encoding 'fast'"),
        ("--filter fast", "unknown filter"),
        ("--solver gecode --solver nope", "no solver 'nope'"),
    ],
)
def test_bad_arguments_are_refused_before_any_solver_runs(words, message, monkeypatch, capsys):
    monkeypatch.setattr(Session, "run", None)
    assert main(["check", *words.split()]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.full
def test_a_limit_is_status_3():
    sb.save(sb.change(range(60), [range(10)] * 60, "!="), "large.json")
    status, out, _ = seqbin(
        "check", "large.json", "--solver", "gecode", "--mode", "enumerate", "--time-limit", "1"
    )
    assert (status, "inconclusive" in out) == (3, True)


@on(*BOTH_VERSIONS)
def test_solve(solver, tmp_path):
    model = 'include "change.mzn";\r\nint: k; var 1..3: v;\r\nconstraint change(k, [2, v], "<");'
    (tmp_path / "é 1.mzn").write_text(model, "utf-8-sig")
    (tmp_path / "k.DZN").write_text("k = 1;", "utf-16")
    (tmp_path / "bad.mzn").write_text(model.replace("<", "?"), "utf-16")
    (tmp_path / "hard.mzn").write_text(PIGEONS)

    def solve(*words):
        return seqbin("solve", *words, "--solver", solver)

    assert solve("é 1.mzn", "k.DZN", "-a") == (0, "v = 3;\n----------\n==========\n", "")
    assert solve("é 1.mzn", "-D", "k=2")[0] == 0  # unsatisfiable is an answer
    assert solve("é 1.mzn", "k.DZN", "-c")[0] == 0
    assert (tmp_path / "é 1.fzn").exists()
    status, _, err = solve("bad.mzn", "k.DZN")
    assert (status, f"\n{tmp_path}/bad.mzn:3" in "\n" + err.replace("  ", "")) == (2, True)
    assert solve("é 1.mzn", "k.DZN", "--no-such-flag")[0] == 2
    assert solve("hard.mzn", "--time-limit", "1000")[:2] == (3, "=====UNKNOWN=====\n")


@pytest.mark.parametrize(
    ("solver", "command", "how"),
    [
        *itertools.product(BOTH_VERSIONS, ["solve", "check"], [signal.SIGINT, signal.SIGTERM]),
        *itertools.product(BOTH_VERSIONS, ["solve"], [signal.SIGHUP, signal.SIGKILL]),
        ("cp-sat", "solve", signal.SIGINT),
        ("highs", "solve", signal.SIGKILL),
    ],
    indirect=["solver"],
)
@pytest.mark.full
def test_a_signal_leaves_no_process(solver, command, how, tmp_path):
    (tmp_path / "hard.mzn").write_text(PIGEONS if solver in ("gecode", "chuffed") else SPLIT)
    sb.save(sb.change(range(60), [range(10)] * 60, "!="), "large.json")
    words = (
        ["hard.mzn"]
        if command == "solve"
        else ["large.json"] * 9 + ["--mode", "enumerate", "--jobs", "2"]
    )
    run = psutil.Popen(
        [*SEQBIN, command, *words, "--solver", solver],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
        start_new_session=True,
    )
    family, busy = [], False
    while not busy:
        assert run.poll() is None
        time.sleep(0.2)
        family = run.children(recursive=True)
        with contextlib.suppress(psutil.NoSuchProcess):  # a short one may end meanwhile
            busy = any(p.cpu_times().user > 1 for p in family)
    os.killpg(run.pid, how)  # as a terminal does
    _, err = run.communicate(timeout=30)
    assert (run.returncode, b"Traceback" in err) == (
        -how if how == signal.SIGKILL else 130,
        False,
    ), err.decode()
    if how == signal.SIGKILL:  # it could not wait for them
        psutil.wait_procs(family, timeout=10)
    assert [p for p in family if p.is_running() and p.status() != psutil.STATUS_ZOMBIE] == []


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("words", ["bundle", "solve m.mzn", "check a.json --solver gecode"])
@pytest.mark.full
def test_a_full_disk_is_one_line_and_no_verdict(words, tmp_path):
    (tmp_path / "m.mzn").write_text("var 1..2: x;")
    sb.load("a.json").filter()  # or it might say that it compiles
    with open("/dev/full", "w") as full:
        done = subprocess.run([*SEQBIN, *words.split()], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (
        3,
        b"seqbin: cannot write the output: No space left on device\n",
    )


@pytest.mark.full
def test_an_ascii_locale(tmp_path, monkeypatch):
    (tmp_path / "é.mzn").write_text('var 1..1: x; output ["Hörsaal"];', "utf-8")
    (tmp_path / "a.json").rename(tmp_path / "é.json")
    for name, value in {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}.items():
        monkeypatch.setenv(name, value)
    assert seqbin("solve", "é.mzn")[:2] == (0, "Hörsaal\n----------\n")
    status, out, _ = seqbin("check", "é.json", "--solver", "gecode")
    assert (status, out.startswith("é.json: match")) == (0, True)


@pytest.mark.full
def test_path_bundle_and_doctor():
    assert seqbin("path") == (0, f"{sb.lib_path()}\n", "")
    assert seqbin("--version") == (0, f"seqbin {version('seqbin')}\n", "")
    assert "predicate increasing_nvalue(" in seqbin("bundle")[1]
    sb.solve("var 1..1: x;", solver="chuffed")
    report = seqbin("doctor")[1]
    assert re.findall(r"^(\S+): .*, works$", report, re.MULTILINE)[:4] == SOLVERS


@pytest.mark.parametrize(
    "words",
    [["-c", "import seqbin_py"], ["-m", "seqbin_py", "path"], ["-m", "seqbin_py", "--help"]],
    ids=" ".join,
)
def test_light_commands_load_neither_numba_nor_the_bindings(words):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *words], capture_output=True, text=True, check=True
    )
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "seqbin_py" in loaded
    assert not loaded & {"numba", "minizinc", "numpy"}
