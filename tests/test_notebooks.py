import re
import shutil

import nbclient
import nbformat
import openpyxl
import pytest
from cases import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def shown(notebook):
    """The kinds of rich output that each code cell gives. A line of progress may come or not."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    kinds = ({kind for output in cell.outputs for kind in output.get("data", [])} for cell in cells)
    return [each - {"text/plain"} for each in kinds]


def printed(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return "".join(output.text for output in outputs if output.get("name") == "stdout")


@pytest.fixture
def run(monkeypatch, tmp_path):
    """Runs a notebook in `tmp_path`, which has the data."""
    shutil.copytree(ROOT / "notebooks", tmp_path, dirs_exist_ok=True)
    monkeypatch.delenv("MPLBACKEND", raising=False)
    resources = {"metadata": {"path": tmp_path}}
    return lambda each: nbclient.NotebookClient(each, timeout=300, resources=resources).execute()


@pytest.mark.full
@pytest.mark.parametrize("file", NOTEBOOKS, ids=lambda file: file.stem)
def test_a_notebook_runs_and_is_stored_with_its_outputs(file, run):
    notebook = nbformat.read(file, 4)
    stored = shown(notebook)
    assert any(stored)
    assert not re.search(r"/(home|root|tmp|work)/\w+[/.]", file.read_text())
    assert shown(run(notebook)) == stored


@pytest.mark.full
def test_the_roster_from_an_untidy_workbook(run, tmp_path):
    book = openpyxl.load_workbook(tmp_path / "data" / "ward.xlsx")
    rows = list(book["Leave"].values)[1:]
    book["Leave"].delete_rows(2, len(rows))
    for name, *days in reversed(rows):
        book["Leave"].append([f"{name} ", *(day or " " for day in days)])
    book.save(tmp_path / "data" / "ward.xlsx")
    notebook = nbformat.read(NOTEBOOKS[1], 4)
    notebook.cells = [cell for cell in notebook.cells[:10] if "sb.explain" not in cell.source]
    stored = printed(notebook)
    assert "OPTIMAL" in stored
    assert printed(run(notebook)) == stored
    sheet = openpyxl.load_workbook(tmp_path / "roster.xlsx").active
    for day in sheet[1][1:]:
        assert sheet.column_dimensions[day.column_letter].width > len(day.number_format)


@pytest.mark.full
def test_your_own_filter_after_the_edit_that_it_suggests(run):
    notebook = nbformat.read(NOTEBOOKS[3], 4)
    notebook.cells[1].source = notebook.cells[1].source.replace("k < len", "k <= len")
    assert "unsound" in printed(notebook)
    assert "unsound" not in printed(run(notebook))
