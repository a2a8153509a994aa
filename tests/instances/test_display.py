import re

import seqbin_py as sb
from seqbin_py.instances import display

TIGHT = sb.change([1, 2], [[0], [0, 1, 10**12], [0]], "!=")


def test_tables_show_what_went():
    assert "{0, 1, 1000000000000}" in TIGHT._repr_html_()
    cells = re.sub(' style=".*?"', "", TIGHT.filter()._repr_html_())
    assert "<td>x[1]</td><td>{1, 1000000000000}</td><td>{0}</td>" in cells
    assert "infeasible" in TIGHT.with_domains(1).filter()._repr_html_()


def test_large_things_are_cut():
    large = sb.change(range(10**30), [range(0, 2000, 2)] * 1000, "!=")
    for thing in (large, large.filter()):
        assert len(thing._repr_html_()) < 5000
        assert len(repr(thing)) < 1000


def test_names_stay_text():
    def relation(v, w):
        return v < w

    relation.__name__ = "<script>"
    constraint = sb.change(1, [0, 1], relation)
    for html in (constraint._repr_html_(), sb.cross_check(constraint)._repr_html_()):
        assert "&lt;script&gt;" in html
        assert "<script>" not in html


def test_dollars_are_kept_from_mathjax():
    html = sb.change(None, sb.Domains.from_table({"$5 to $9": [1, 1]}), "!=")._repr_html_()
    assert html.startswith('<table class="tex2jax_ignore mathjax_ignore"')
    assert "$5 to $9" in html


def test_row_labels_stand_outside_what_scrolls():
    html = display.table("x", ["", "Mon"], [["Ann", "Early"]], has_row_labels=True)
    assert html.startswith('<div style="position:relative"><div style="overflow-x:auto;margin-left')
    assert re.search(r"position:absolute[^>]*>Ann</th><td(?![^>]*absolute)", html)
