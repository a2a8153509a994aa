"""A table's names, wherever a value goes in or comes out."""

import collections
import json
import pickle
import random

import numpy as np
import oracles
import pandas as pd
import pytest
from cases import ROWS, build, domains, feasible_instance

import seqbin_py as sb
from seqbin_py.cli import main

# In no order of their own; and numbers that are not those of their columns.
NAMINGS = {"text": ["Lab", "<b>", "Aula", "1..3", "é"], "numbers": [3, 0, 101, 1, -2.5]}
X = sb.Domains.from_table(
    pd.DataFrame({"Lab": [0, 1, 1], "Aula": [1, 1, 0]}, ["Mon", "Tue", "Wed"])
)


def with_names(instance, names):
    def renamed(key, value):
        if key == "x":
            return sb.Domains.from_table(
                {name: [v in d for d in value] for v, name in enumerate(names)}
            )
        if key == "prices":
            return {name: value.get(v, [0] * len(instance["x"])) for v, name in enumerate(names)}
        if key == "changes" or (key == "cost" and "ends" not in instance):
            return {(names[v], names[w]): cost for (v, w), cost in value.items()}
        if key in ("relation", "c", "b") and not isinstance(value, str):
            return [(names[v], names[w]) for v, w in value]
        if isinstance(value, dict):
            return {names[v]: length for v, length in value.items()}
        return names[value] if key == "idle" else value

    return build({key: renamed(key, value) for key, value in instance.items()})


@pytest.mark.filterwarnings("ignore:the tolerance counts columns", "ignore:values rise in")
@pytest.mark.parametrize("names", NAMINGS.values(), ids=NAMINGS)
def test_every_constraint_answers_in_names_and_keeps_them_in_a_file(names, tmp_path):
    for row in ROWS:
        instance = feasible_instance(0, row, 5, values=range(5))
        constraint = with_names(instance, names)
        sb.save(constraint, tmp_path / "named.json")
        n, *x = oracles.projections(instance)
        for each in (
            constraint,
            sb.load(tmp_path / "named.json"),
            pickle.loads(pickle.dumps(constraint)),
        ):
            assert each == constraint
            assert domains(each.filter()) == [n, *([names[v] for v in d] for d in x)]
            count, plan = each.solution()
            assert (count, *map(names.index, plan)) in oracles.solutions(instance)
            assert each.explain(0, plan[0]).startswith(
                f"x[0] = {plan[0]!r} stays: x = [{plan[0]!r}, "
            )


def test_each_way_to_give_a_cost_a_relation_or_a_length():
    walk = pd.DataFrame([[0, 2, 9], [7, 0, 9], [9, 9, 0]], *[["Aula", "Lab", "Hall"]] * 2)
    sparse = collections.defaultdict(int, {("Aula", "Lab"): 2})
    for cost in [
        walk,
        walk.stack().iloc[[0, 1, 3, 4]],
        sparse,
        lambda v, w: walk.loc[v, w],
        [[0, 7], [2, 0]],
    ]:
        assert sb.change_cost(None, X, cost).filter().n == [2]
    for relation in [walk == 2, [("Aula", "Lab")], lambda v, w: v < w, ">"]:
        constraint = sb.change(None, X, relation)
        assert constraint.filter().n == [1]
        assert constraint.parameters["relation"]("Aula", "Lab")
    for shortest in [{"Aula": 2, "Lab": 1}, pd.Series({"Aula": 2, "Lab": 1}), [1, 2]]:
        assert sb.stretches(None, X, shortest, 3).solution() == (2, ["Aula", "Aula", "Lab"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: sb.change(None, X, "!=", idle="Off"),
            r"idle: 'Off' is not one of the names \['Lab'",
        ),
        (lambda: sb.change(None, X, [("Aula", "lab")]), "'lab' is not one of the names"),
        (lambda: sb.change_cost(None, X, {("Aula", "Aula"): 0}).filter(), r"pair \('\w+', 'Lab'\)"),
        (lambda: sb.change_cost(None, X, pd.DataFrame({"Lab": {"Lab": 0}})), "no row named 'Aula'"),
        (lambda: sb.stretches(None, X, 1, [2]), "no length for the value 'Aula'"),
        (lambda: sb.change(None, X, "!=").explain(0, "Hall"), "'Hall' is not one of"),
        (
            lambda: sb.change(None, sb.Domains.from_table({5: [1], 7: [1]}), "<", idle=0),
            "0 is not one of",
        ),
    ],
)
def test_errors_speak_of_names(call, message):
    with pytest.raises(sb.SeqBinError, match=message):
        call()


def test_other_domains_in_the_same_names_or_in_another_tables():
    constraint = sb.change(None, X, [("Aula", "Lab")])
    assert constraint.with_domains(x=["Aula", {"Lab"}]).solution() == (1, ["Aula", "Lab"])
    assert sb.change(None, X[:1] + X[2:], "!=").solution() == (1, ["Aula", "Lab"])
    swapped = sb.Domains.from_table({"Aula": [1, 0], "Lab": [0, 1]})
    assert constraint.with_domains(x=swapped).solution() == (1, ["Aula", "Lab"])
    assert ("Lab" in X[1], "Lab" in X[0], 0 in X[1]) == (True, False, False)
    assert np.asarray(X[1]).tolist() == ["Lab", "Aula"]


def test_tables_and_the_papers_result():
    constraint = sb.seq_bin(1, X, "true", [("Aula", "Aula"), ("Aula", "Lab")])
    cells = (
        constraint.filter()
        ._repr_html_()
        .replace(' style="text-align:left;white-space:pre-wrap"', "")
        .replace("&#x27;", "")
    )
    assert "<td>x[1]: Tue</td><td>{Aula}</td><td>{Lab}</td>" in cells
    assert "<b>" not in sb.peak(0, sb.Domains.from_table({"<b>": [1]}))._repr_html_()
    paper = constraint.filter("paper")
    assert (paper.coherent[1], paper.prefix(1, "Aula")) == ({"Aula"}, (1, 1))


def test_reports_and_shrinking():
    names = NAMINGS["text"]
    constraints = [with_names(feasible_instance(0, row, 5, values=range(5)), names) for row in ROWS]
    assert all(sb.cross_check_all(random.Random(0).sample(constraints, 8)))

    def dislikes_the_lab(c):
        result = c.filter()
        return result.n, [set(domain) - {"Lab"} or {"Lab"} for domain in result.x]

    report = sb.cross_check(sb.change(None, X, "!="), filter=dislikes_the_lab)
    assert (report.variable, report.value, report.witness) == (
        "x[1]",
        "Lab",
        (1, ["Aula", "Lab", "Lab"]),
    )
    assert "removed x[1] = 'Lab'" in report.message
    assert sb.shrink(report).constraint.x == [["Lab", "Aula"]]


def test_files_with_names(tmp_path, capsys):
    file = tmp_path / "named.json"
    sb.save(sb.change(None, X, "!="), file)
    assert sb.load(file).x.to_table().index.tolist() == ["Mon", "Tue", "Wed"]
    assert main(["filter", str(file), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["x"] == [["Aula"], ["Lab", "Aula"], ["Lab"]]
    file.write_text(file.read_text().replace('"Lab", ', ""))
    with pytest.raises(sb.SeqBinError, match="the value 1 has no name"):
        sb.load(file)
    with pytest.raises(sb.SeqBinError, match="cannot hold the name"):
        sb.save(sb.peak(0, sb.Domains.from_table({pd.Timestamp(0): [1]})), file)
