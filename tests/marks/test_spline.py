"""Straight-sided splines. The modern marks are the examples of ГОСТ 1139-80, with limits by hand from ISO 286."""

import pytest

import xref
from xref.marks.reader import parse
from xref.marks.spline.clues import IS_SPLINE
from xref.reading.place import Place
from xref.reading.tokens import line_of


def answer(text):
    (mark,) = xref.read(text).marks
    assert (mark.kind, mark.text) == ("spline", text)
    return mark.answer.to_dict()


def limits(result):
    return {key: (each["upper_um"], each["lower_um"]) for key, each in result["values"].items() if "upper_um" in each}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("d-8×36H7×40H12×7H9", {"hub_minor": (25, 0), "hub_major": (250, 0), "hub_width": (36, 0)}),
        ("d-8×36f7×40a11×7f9", {"shaft_minor": (-25, -50), "shaft_major": (-310, -470), "shaft_width": (-13, -49)}),
        (
            "D-8×36×40H7/h7×7F10/h9",
            {"hub_major": (25, 0), "shaft_major": (0, -25), "hub_width": (71, 13), "shaft_width": (0, -36)},
        ),
    ],
)
def test_a_modern_mark(text, expected):
    result = answer(text)
    assert (result["iso"], result["evidence"], limits(result)) == (text, "printed", expected)
    assert not xref.annotate(f"Шлицы {text} проверить.").hits


@pytest.mark.parametrize("text", ["d - 8 × 36 H7/e8 × 40 H12/a11 × 7 D9/f8", "d-8х36Н7/е8х40Н12/а11х7D9/f8"])
def test_spellings(text):
    assert answer(text)["iso"] == "d-8×36H7/e8×40H12/a11×7D9/f8"


@pytest.mark.parametrize(
    ("text", "keys", "missing"),
    [
        ("d8×42×48 А/Х·U1/S1Х", ["hub_minor", "shaft_minor"], "U1/S1Х"),
        ("d8х42х48х8 А/Х U1/S1Х", ["hub_minor", "shaft_minor"], "U1/S1Х"),
        ("D8×42×48 А·U1", ["hub_major"], "U1"),
        ("D8×42×48 Х3·S2Х", ["shaft_major"], "S2Х"),
        ("b8×42×48 U3/S2Х", [], "U3/S2Х"),
    ],
)
def test_an_old_field_belongs_to_the_centring_diameter(text, keys, missing):
    result = answer(text)
    assert [key for key in limits(result) if not key.endswith("_new")] == keys
    assert (result["iso"], result["evidence"], result["values"]["width"]["size_mm"]) == (None, "recalled", 8)
    assert missing in result["warnings"][0]


def test_the_old_chinese_order():
    assert answer("6D-28×23×6")["values"]["size"]["minor_mm"] == 23


def test_drawn_sizes_outrank_the_table():
    result = answer("d-8×36H7×40H12×8H9")
    assert result["values"]["hub_width"]["min_mm"] == 8
    assert "width of 7 mm" in result["warnings"][0]
    assert "no spline of these sizes" in answer("d-4×36H7×40H12×7H9")["warnings"][0]


@pytest.mark.parametrize("text", ["8×42×48", "Брус 8×42×48", "D10×20×30", "Эв. 50×2,5×18", "Шлицы 50×2×9H/9g"])
def test_look_alikes(text):
    assert "spline" not in [mark.kind for mark in xref.read(text).marks]


@pytest.mark.parametrize("clue", IS_SPLINE, ids=lambda clue: clue.name)
def test_a_clue_decides_its_example(clue):
    found = parse(line_of(clue.example).tokens, Place.PROSE, with_rejected=True)
    assert any(clue in phrase.clues for _, phrase in found)
