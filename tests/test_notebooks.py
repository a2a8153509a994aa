import re
import shutil

import nbclient
import nbformat
import pytest
from cases import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def shown(notebook):
    """The kinds of rich output that each code cell gives. A line of progress may come or not."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    kinds = ({kind for output in cell.outputs for kind in output.get("data", [])} for cell in cells)
    return [each - {"text/plain"} for each in kinds]


@pytest.mark.full
@pytest.mark.parametrize("file", NOTEBOOKS, ids=lambda file: file.stem)
def test_a_notebook_runs_and_is_stored_with_its_outputs(file, monkeypatch, tmp_path):
    folder = shutil.copytree(file.parent, tmp_path / "notebooks")
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(file, 4)
    stored = shown(notebook)
    assert any(stored)
    assert not re.search(r"/(home|root|tmp|work)/\w+[/.]", file.read_text())
    nbclient.NotebookClient(
        notebook, timeout=300, resources={"metadata": {"path": folder}}
    ).execute()
    assert shown(notebook) == stored
