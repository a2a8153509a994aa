import json
import random

import pytest
from cases import KNOWN, ROWS, build, random_instance

import seqbin_py as sb

CLEAN = '{"constraint": "change", "relation": "!=",\n"n": [1, 2], "x": [[0], "0..2", 0]}'


def load(tmp_path, data):
    file = tmp_path / "é 1.json"
    file.write_bytes(data if isinstance(data, bytes) else data.encode())
    return sb.load(file)


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(code) for code in ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]),
        CLEAN.replace("\n", "\r\n"),
        '{"Constraint": " Change", "RELATION": "!=", "N": [2, 1, 2], "X": [[0], "0 .. 2", 0]}',
        '{"constraint": "change", "relation": "!=", "n": ["1", 2.0],'
        '"x": ["0", [2, " 0.0..1 "], -0.0]}',
    ],
)
def test_files_as_people_save_them(tmp_path, data):
    assert load(tmp_path, data) == sb.change([1, 2], [[0], [0, 1, 2], [0]], "!=")


def test_large_numbers_keep_every_digit(tmp_path):
    constraint = load(
        tmp_path,
        CLEAN.replace('"0..2"', "[9007199254740993.0, 1e3]").replace(
            "[1, 2]", '"0..1000000000000"'
        ),
    )
    assert (constraint.x[1], constraint.n) == ([1000, 9007199254740993], range(10**12 + 1))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[0]", "[0, 1.5]", r"x\[0\]\[1\]: 1.5 is not an integer"),
        ("[0]", "null", r"x\[0\]: null is not an integer"),
        ("[0]", "[true]", "true is not an integer"),
        ("[0]", "NaN", "NaN.* is not an integer"),
        ("[0]", "[[0]]", "is not an integer"),
        ("[0]", '"1,000"', "is not an integer"),
        ("[0]", '"1.000"', "could be 1 or 1000"),
        ("[0]", "1e9999", "64 bits"),
        ("[0]", "9" * 5000, "64 bits"),
        ("[0]", "[" * 10**5, "nested too deeply"),
        ("0..2", "2..0", r"x\[1\]: the range 2..0 is reversed"),
        ("0..2", "0...2", "is not an integer"),
        ("0..2", "0..1000000000000", "the limit is"),
        ('"relation"', '"relaton"', 'the key "relaton" is unknown; did you mean "relation"'),
        ('"constraint"', '"constrant"', 'did you mean "constraint"'),
        ('"relation": "!=",', "", 'the key "relation" is missing'),
        ('"n"', '"N": 1, "n"', 'the key "n" occurs twice'),
        ("change", "chnage", 'did you mean "change"'),
        ("!=", "<>", "relation: unknown relation"),
        ('"!="', "[[1]]", r"relation\[0\]: .* is not a pair"),
        ("0]}", "0,]}", r"line 2, column \d+: this is not JSON"),
        (CLEAN, "[]", "one object"),
        (CLEAN, " ", "empty"),
    ],
    ids=lambda text: text[:24],
)
def test_one_line_names_the_file_the_place_and_the_cause(tmp_path, old, new, message):
    with pytest.raises(sb.SeqBinError, match=f"é 1.json: .*{message}") as caught:
        load(tmp_path, CLEAN.replace(old, new))
    assert "\n" not in str(caught.value)


def test_what_is_saved_loads_the_same(tmp_path):
    for known in KNOWN:
        constraint = build(known["instance"])
        sb.save(constraint, tmp_path / "saved.json")
        assert (
            sb.load(tmp_path / "saved.json")
            == load(tmp_path, json.dumps(known["instance"]))
            == constraint
        )
    computed = sb.seq_bin(range(10**12), [[1, 2], [2, 3]], lambda v, w: v + w == 4, "<=")
    sb.save(computed, tmp_path / "saved.json")
    assert sb.load(tmp_path / "saved.json") == sb.seq_bin(
        computed.n, computed.x, [(1, 3), (2, 2)], "<="
    )


@pytest.mark.parametrize("row", ROWS)
def test_every_kind_is_saved_whole(tmp_path, row):
    constraint = build(random_instance(random.Random(row), row, 5))
    for each in (constraint, constraint.with_domains(n=sb.change(None, [], "=").n)):
        sb.save(each, tmp_path / "saved.json")
        loaded = sb.load(tmp_path / "saved.json")
        assert (loaded.kind, loaded.n, loaded.x) == (each.kind, each.n, each.x)
        assert (loaded.filter(), loaded.count()) == (each.filter(), each.count())


@pytest.mark.parametrize("cost", ["[[0, 0, 0], [0, 0, 5], [0, 2, 0]]", '{"1,2": 5, " 2, 1": 2}'])
def test_costs_and_idle_slots(tmp_path, cost):
    text = '{"constraint": "change_cost", "total": null, "x": [1, 0, 2, 1], "idle": 0, "cost": %s}'
    assert load(tmp_path, text % cost).filter().n == [7]
