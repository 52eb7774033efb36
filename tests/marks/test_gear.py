"""Gears. The expected values are read from the tables by eye."""

import pytest

import xref
from xref.marks.gear.clues import IS_GEAR
from xref.marks.reader import parse
from xref.reading.place import Place
from xref.reading.tokens import line_of


def gear(text, **options):
    (mark,) = xref.read(text, **options).marks
    assert (mark.kind, mark.text) == ("gear", text)
    return mark.answer


@pytest.mark.parametrize(
    ("text", "new", "is_old"),
    [
        ("Ст. 7-Х ГОСТ 1643-56", "7-B", True),
        ("Ст. 8-7-7-Ш ГОСТ 1643-56", "8-7-7-A", True),
        ("Ст. 7-С ГОСТ 1643-56", "7-H", True),
        ("Ст. 7-C ГОСТ 1643-56", "7-H", True),
        ("Степень точности по ГОСТ 1643-56 8-Х", "8-B", True),
        ("级8-Dc JB 179-60", "8-B", True),
        ("8级-D", "8-H", True),
        ("8-7-7-Dc", "8-7-7-B", True),
        ("8-7-7-Dc ГОСТ 1643-81", "8-7-7-Dc", False),
        ("8-7-6-Ва", "8-7-6-Ba", False),
        ("10-С ГОСТ 1643-81", "10-C", False),
    ],
)
def test_the_new_mark(text, new, is_old):
    answer = gear(text)
    assert (answer.iso, answer.is_old) == (f"{new} ГОСТ 1643-81", is_old)
    assert answer.iso_evidence == ("recalled" if is_old else "stated")


@pytest.mark.parametrize(("text", "letters"), [("Ст. 7-С", "HC"), ("Ст. 7-Д", "DC"), ("Ст. 7-Dc", "BD")])
def test_rival_readings_read_back(text, letters):
    readings = gear(text).readings
    assert "".join(each.iso[2] for each in readings) == letters
    assert [gear(each.spelling).iso for each in readings] == [each.iso for each in readings]


def test_less_backlash_is_named():
    answer = gear("Ст. 7-Ш").to_dict()
    step = answer["values"]["backlash_to_80"]
    assert (step["over_mm"], step["old_um"], step["new_um"]) == (50, 210, 190)
    assert "50–2000 mm" in answer["warnings"][0]


def test_a_degree_too_coarse_for_its_mating():
    assert [warning.code for warning in gear("10-С ГОСТ 1643-81").warnings] == ["degree_not_for_mating"]


def test_tooth_thickness_letters_are_kept():
    assert gear("7FL GB 10095-88").iso == "7FL GB 10095-88"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("7-Х ГОСТ 1643-81", "no_such_mating"),
        ("15-Х ГОСТ 1643-56", "no_such_degree"),
        ("Ст. 8-Х ГОСТ 1758-56", "no_table_yet"),
        ("7-Ca/V-128 ГОСТ 1643-81", "no_table_yet"),
    ],
)
def test_errors(text, code):
    assert gear(text).error.code == code


def test_an_evidence_floor():
    assert gear("Ст. 7-Х", min_evidence="secondary").error.code == "weak_evidence"


@pytest.mark.parametrize("text", ["Ст3-С", "Ст. 40Х", "Ст. 20-Х", "согласно ст. 7-В устава", "от 12-10-11 В цехе"])
def test_look_alikes(text):
    assert "gear" not in [hit.kind for hit in xref.annotate(text).hits]


@pytest.mark.parametrize("clue", IS_GEAR, ids=lambda clue: clue.name)
def test_a_clue_decides_its_example(clue):
    assert any(clue in phrase.clues for _, phrase in parse(line_of(clue.example).tokens, Place.PROSE, True))
