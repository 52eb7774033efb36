"""Keys and their slots. Limits are worked by hand from ISO 286 and the slot tables."""

import pytest

import xref
from xref.marks.key.clues import IS_KEY, IS_SLOT
from xref.marks.reader import parse
from xref.reading.place import Place
from xref.reading.tokens import line_of


def answer(text, **options):
    (mark,) = xref.read(text, **options).marks
    assert (mark.kind, mark.text) == ("key", text)
    return mark.answer.to_dict()


def limits(result, key):
    return result["values"][key]["min_mm"], result["values"][key]["max_mm"]


@pytest.mark.parametrize(
    ("text", "iso", "part", "sizes"),
    [
        ("14ПШ", "14P9", "shaft_slot", (13.925, 13.98)),
        ("14×9 ПШ", "14P9", "shaft_slot", (13.925, 13.98)),
        ("14 ПШ1", "14D10", "hub_slot", (14.025, 14.085)),
        ("10ПШ₁", "10D10", "hub_slot", (10.02, 10.075)),
        ("14 ПШ/В3", "14P9/h9", "key", (13.965, 14)),
        ("24ПШ", "24P9", "shaft_slot", (23.91, 23.975)),
    ],
)
def test_an_old_slot_keeps_its_width(text, iso, part, sizes):
    result = answer(text)
    assert (result["iso"], result["evidence"], limits(result, part)) == (iso, "recalled", sizes)


def test_a_far_class_comes_with_the_exact_limits():
    result = answer("14ПШ1")
    assert "(+0.085/+0.025)" in result["warnings"][0]
    assert limits(result, "hub_slot_inside") == (14.032, 14.075)


def test_the_drawing_outranks_the_table():
    result = answer("14ПШ(0/-0,043)")
    assert (result["iso"], result["values"]["shaft_slot"]["evidence"]) == ("14N9", "stated")


def test_either_of_two_numbers_may_be_the_width():
    assert [each["callout"] for each in answer("8×32ПШ")["readings"]] == ["8ПШ", "32ПШ"]


def test_a_key_and_its_slots():
    result = answer("Шпонка 8×7×32 ГОСТ 23360-78")
    keys = ("width", "height", "length", "shaft_depth", "hub_depth", "shaft_slot_normal")
    expected = [(7.964, 8), (6.91, 7), (31.38, 32), (4, 4.2), (3.3, 3.5), (7.964, 8)]
    assert [limits(result, key) for key in keys] == expected


def test_a_recalled_depth_stays_recalled():
    assert answer("Шпонка 36×20×200")["values"]["shaft_depth"]["evidence"] == "recalled"


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("键 B16×100 GB 1096-79", "GB/T 1096 键 B16×10×100"),
        ("GB/T 1096 键 16×10×100", "16×10×100"),
        ("Шпонка 2-18×11×100 ГОСТ 8789-68", "Шпонка 2-18×11×100 ГОСТ 23360-78"),
    ],
)
def test_designations(text, iso):
    assert answer(text)["iso"] == iso


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("ПШ1", "missing_size"),
        ("14ПШ2", "unknown_class"),
        ("200ПШ", "no_table"),
        ("0ПШ", "bad_size"),
        ("Шпонка 24×14×100", "no_table"),
        ("Шпонка 8×7×32 ГОСТ 12345-70", "no_table"),
    ],
)
def test_what_is_missing_is_named(text, code):
    assert answer(text)["error"]["code"] == code


def test_the_evidence_floor_holds():
    assert answer("14ПШ", min_evidence="secondary")["error"]["code"] == "weak_evidence"


def test_a_slot_can_be_measured():
    assert xref.check("14ПШ", "13.95").result.hole.lower_um == -75


@pytest.mark.parametrize("text", ["14ПШ-250", "Шпонка 8×7×32 ГОСТ 24068-80", "半圆键 6×10×25", "关键 8×7", "паз 14 А3"])
def test_look_alikes(text):
    assert "key" not in [mark.kind for mark in xref.read(text).marks]


@pytest.mark.parametrize("clue", [*IS_SLOT, *IS_KEY], ids=lambda clue: clue.name)
def test_a_clue_decides_its_example(clue):
    found = parse(line_of(clue.example).tokens, Place.PROSE, with_rejected=True)
    assert any(clue in phrase.clues for _, phrase in found)
