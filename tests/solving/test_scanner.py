"""Comments, strings and quoted identifiers are never taken for a model's items."""

import pandas as pd
import pytest

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.solving.data.declarations import Declarations
from seqbin_py.solving.text import scanner
from seqbin_py.solving.text.includes import SearchPath

ITEMS = 'include "old.mzn"; output []; solve minimize 1; array[B, A] of int: a;'
ESCAPED = ITEMS.replace('"', '\\"')
HIDDEN = [
    f"% {ITEMS}\n",
    f"/* %\n {ITEMS} */",
    f'string: s = "{ESCAPED}";',
    rf'string: s = "\(f("; minimize % )", (1))) {ESCAPED} \("\("/*") ; output ")";',
    rf'string: s = "\\"; % "; {ITEMS}' + "\n",
    r'string: s = "\\(" ++ "%";',
    f"int: '{ITEMS}'; int: '%'; int: '/*'; int: 'minimize'; 'output': b;",
]


@pytest.mark.parametrize("hidden", HIDDEN)
def test_only_real_items_count(hidden, tmp_path):
    text = f'array[A % first\n, B] of int: a; {hidden} include /* "x" */ % "y"\n "new\\".mzn";'
    assert [name for _, name in scanner.includes(text)] == ['new".mzn']
    (file := tmp_path / "m.mzn").write_text(text + "enum E = {',', '}', F};")
    model = Declarations([file], SearchPath())
    assert not model.has_objective
    assert not model.has_output_item
    assert model.enums == {"E": [",", "}", "F"]}
    assert model.probe({"a": [False, False]}).split("card(")[1].startswith("(A)")


def test_an_include_in_a_comment_is_not_followed(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.mzn").write_text('array[Shift, Day] of int: need; output ["old"];')
    model = """% include "old.mzn";
    enum Day; enum Shift; array[Day, Shift] of int: need;
    output [show(need[min(Day), max(Shift)])];"""
    need = pd.DataFrame({"Early": [1, 3], "Late": [2, 4]}, index=["Mon", "Tue"])
    data = {"Day": need.index, "Shift": need.columns, "need": need}
    assert str(sb.solve(model, data)).strip() == "2"
    (tmp_path / "m.mzn").write_text('% include "old.mzn";\nvar 1..4: k; solve maximize k;')
    assert main(["solve", "m.mzn"]) == 0
    assert capfd.readouterr().out.startswith("k = 4;")
