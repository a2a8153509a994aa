"""A model's includes mean what they do to plain MiniZinc. The library comes after."""

import json
import os
import shutil

import pytest
from cases import FAULTS
from harness import on
from IPython.core.interactiveshell import InteractiveShell

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.errors import ModelError

pytestmark = pytest.mark.filterwarnings("error::minizinc.error.MiniZincWarning")
EACH_LAUNCHER = on("native gecode", "chuffed", "seqbin")
OWN = FAULTS / "own_file"
NAMES = sorted(file.name for file in sb.lib_path().glob("*.mzn"))


@pytest.fixture
def write(tmp_path, monkeypatch):
    folder = tmp_path / 'a "model\\(s)"'
    folder.mkdir()
    monkeypatch.chdir(folder)

    def write(files):
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)

    return write


@pytest.fixture
def run(solver, capfd):
    def run(*words):
        assert main(["solve", *words, "--solver", solver]) == 0
        out, err = capfd.readouterr()
        assert err == ""
        return out.splitlines()[0]

    return run


@EACH_LAUNCHER
def test_a_models_own_peak(solver, run, monkeypatch, tmp_path):
    model = OWN / "model.mzn"
    assert run(str(model)) == str(sb.solve(model, solver=solver)) == "top = 7"
    monkeypatch.chdir(OWN)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shell = InteractiveShell()
    shell.run_line_magic("load_ext", "seqbin_py")
    assert str(shell.run_cell_magic("seqbin", f"--solver {solver}", model.read_text())) == "top = 7"


@EACH_LAUNCHER
def test_every_name_can_be_the_models_while_another_of_its_files_uses_the_library(solver, write):
    names = [*NAMES, "seq_bin/seq_bin_sum.mzn"]
    write({name: f"int: own{k} = 1;" for k, name in enumerate(names)})
    own = " + ".join(f"own{k}" for k in range(len(names)))
    write(
        {
            "parts/user.mzn": 'include "seq_bin_globals.mzn"; include "peak.mzn"; var 1..2: v;'
            'constraint change(1, [v, 1], "!=") /\\ peak(1, [1, v, 1]);',
            "m.mzn": "".join(f'include /* its own */\n"{name}";' for name in names)
            + f'include "parts/user.mzn"; output ["\\(v) \\({own})"];',
        }
    )
    os.chdir("parts")  # MiniZinc warns of each library file that has a namesake where it runs
    assert str(sb.solve("../m.mzn", solver=solver)) == f"2 {len(names)}"


@EACH_LAUNCHER
def test_the_users_include_path(solver, run, write):
    write(
        {
            "mine/peak.mzn": 'include "shared.mzn"; int: a = 1;',
            "mine/shared.mzn": 'include "inner/part.mzn";',
            "mine/inner/part.mzn": 'include "valley.mzn";',
            "mine/inner/valley.mzn": "int: b = 2;",
            "mine/fzn_change.mzn": "this is not for the library",
            "peak.mzn": "int: a = 9;",
            "m.mzn": 'include "peak.mzn"; include "shared.mzn"; include "change.mzn"; var 1..2: v;'
            'constraint change(1, [v, 1], "!="); output ["\\(a) \\(b) \\(v)"];',
        }
    )
    assert run("m.mzn", "-I", "mine") == "1 2 2"


@on("chuffed")
def test_a_file_added_later_and_an_error_in_a_copy(solver, write):
    write({"a.mzn": 'include "both.mzn";', "both.mzn": "var 1..9: v;"})
    write({"b.mzn": 'include "both.mzn"; include "./peak.mzn";', "peak.mzn": "constraint v = 7;"})
    instance = sb.instance("a.mzn", solver=solver)
    instance.add_file("b.mzn")
    assert instance.solve()["v"] == 7
    write({"peak.mzn": "\nconstraint w = 7;"})
    with pytest.raises(ModelError, match=r'^(?!.*seqbin-).*"/peak.mzn:2: type error'):
        sb.solve("b.mzn", solver=solver)


@on("native gecode")
def test_a_solvers_library_still_comes_first(solver, write, capfd):
    fields = {"id": "a.b", "name": "b", "version": "1", "mznlib": "lib"}
    write({"lib/peak.mzn": "int: a = 1;", "peak.mzn": "int: a = 2;"})
    write({"m.mzn": 'include "peak.mzn"; output [show(a)];'})
    write({"b.msc": json.dumps(fields | {"executable": shutil.which("fzn-gecode")})})
    assert main(["solve", "m.mzn", "--solver", "b.msc"]) == 0
    assert capfd.readouterr().out.split()[0] == "1"


@on("native gecode", "chuffed")
def test_the_library_by_its_path_and_a_copy_of_it(solver, run, write):
    calls = 'var 1..2: v; constraint change(1, [v, 1], "!="); output [seq_bin_solver ++ show(v)];'
    expected = {"gecode": "propagation2", "chuffed": "learning2"}[solver]
    for folder in (sb.lib_path(), os.path.relpath(sb.lib_path())):
        model = f'include "{folder}/change.mzn"; include "seq_bin_globals.mzn"; {calls}'
        assert str(sb.solve(model, solver=solver)) == expected
    shutil.copytree(sb.lib_path(), "copy")
    write({"m.mzn": f'include "seq_bin_globals.mzn"; {calls}'})
    assert run("m.mzn", "-I", "copy") == expected


@on("native gecode", "chuffed")
def test_a_linked_model_includes_from_beside_its_target(solver, write):
    write({"real/peak.mzn": "int: a = 1;", "real/other.mzn": "int: b = 2;"})
    write({"real/m.mzn": 'include "peak.mzn"; include "other.mzn"; output [show(a + b)];'})
    os.symlink("real/m.mzn", "link.mzn")
    assert str(sb.solve("link.mzn", solver=solver)) == "3"
