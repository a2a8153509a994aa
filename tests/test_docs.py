"""Runs every code block in the README and the docs."""

import itertools
import math
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from cases import ROOT
from harness import BOTH_VERSIONS, on

import seqbin_py as sb

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    """(language, code, the output that the page shows for it or None)."""
    found = re.findall(r"^```(\w*).*?\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)
    for (language, code), (after, output) in itertools.pairwise([*found, ("", "")]):
        if language != "text":
            yield language, code, output.strip() if after == "text" else None


def is_native(code):
    return bool(re.search("^minizinc", code, re.MULTILINE))


def samples(wanted):
    return [
        pytest.param(
            code, output, id=f"{page.stem}-{k}", marks=[pytest.mark.full] * is_native(code)
        )
        for page in PAGES
        for k, (language, code, output) in enumerate(blocks(page))
        # test_install.py runs the first of the README's two commands, and .ci/run the second.
        if language == wanted and not code.startswith("python3 -m venv")
    ]


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_no_block_escapes():
    assert {block[0] for page in PAGES for block in blocks(page)} == {
        "minizinc",
        "python",
        "sh",
        "json",
        "csv",
    }
    test_command = [code for _, code, _ in blocks(PAGES[0]) if "pytest" in code]
    assert test_command[0].strip() in (ROOT / ".ci" / "run").read_text()


@on(*BOTH_VERSIONS)
@pytest.mark.filterwarnings("error::minizinc.error.MiniZincWarning")
@pytest.mark.parametrize(("code", "output"), samples("minizinc"))
def test_models(solver, code, output):
    assert str(sb.solve(code, solver=solver)).strip() == output


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```python" in page.read_text()], ids=lambda page: page.stem
)
def test_python(page, capsys):
    for name, sheet in re.findall(r"^```csv (\S+)\n([^`]*)", page.read_text(), re.MULTILINE):
        Path(name).write_text(sheet)
    variables = {}
    for language, code, output in blocks(page):
        if language == "python":
            exec(code, variables)
            assert capsys.readouterr().out.strip() == (output or ""), code


@pytest.mark.parametrize(("code", "output"), samples("sh"))
def test_commands(code, output, request, tmp_path, move_home, monkeypatch):
    if is_native(code):
        request.getfixturevalue("built_once" if "build-solver" in code else "native_minizinc")
    move_home(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for folder in ("mzn_lib", "notebooks/models"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    done = subprocess.run(["sh", "-ec", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert output in (None, done.stdout.strip())


@pytest.mark.parametrize(("code", "output"), samples("json"))
def test_instance_files(code, output):
    Path("sample.json").write_text(code)
    assert sb.load("sample.json").filter().feasible


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", file.read_text(), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_guides_table_of_rules():
    x = sb.Domains.from_table(dict.fromkeys(["Early", "Night", "Off", "idle"], (1,) * 6))
    names = {name: getattr(sb, name) for name in sb.__all__}
    names |= {"x": x, "math": math, "costs": lambda v, w: int(v != w), "table": [[1] * 4] * 6}
    names["days"] = ["Mon"] * 3 + ["Tue"] * 3
    calls = re.findall(r"\| `(\w+\(.*\))` \|", (ROOT / "docs" / "guide.md").read_text())
    assert len(calls) > 10
    assert all(eval(call, names).solution() for call in calls)
