"""Free sizes in figures. The expected ranges are read from the table of ISO 2768-1."""

import pytest

import xref
from xref.marks.free_size.clues import IS_FIGURE_NOTE
from xref.marks.reader import parse
from xref.reading.place import Place
from xref.reading.tokens import line_of


@pytest.mark.parametrize(
    ("text", "iso", "inside_upto"),
    [
        ("Допуски на свободные размеры ±0,25", "±0.25", {"f": 400, "m": 30, "c": 3}),
        ("Допуски на свободные размеры механической обработки ±0,25", "±0.25", {"f": 400, "m": 30, "c": 3}),
        ("未注公差尺寸±0.1", "±0.1", {"f": 30, "m": 6}),
        ("Untoleranced dimensions ±0.5 mm", "±0.5", {"f": 2000, "m": 400, "c": 30, "v": 6}),
        ("Неуказанные предельные отклонения размеров ±20 мкм", "±0.02", {}),
    ],
)
def test_the_classes_that_lie_inside(text, iso, inside_upto):
    (mark,) = xref.read(text).marks
    values = mark.answer.to_dict()["values"]
    assert (mark.kind, mark.text, mark.iso) == ("free_size", text, iso)
    assert values.pop("tolerance")["evidence"] == "stated"
    assert {key[-1]: value["upto_mm"] for key, value in values.items()} == inside_upto


def test_later_figures_give_a_warning():
    (mark,) = xref.read("Свободные размеры ±0,2 до 100 мм, свыше ±0,5").marks
    assert [warning.code for warning in mark.answer.warnings] == ["more_figures"]


def test_an_evidence_floor_leaves_the_stated_figure():
    (mark,) = xref.read("Свободные размеры ±0,2", min_evidence="printed").marks
    assert (mark.iso, mark.answer.evidence) == ("±0.2", "stated")


@pytest.mark.parametrize(
    "text",
    [
        "Неуказанные отклонения углов ±1°",
        "Свободные размеры отливки ±1",
        "Размер ±0,1",
        "Остальные размеры ±1/2 допуска",
    ],
)
def test_look_alikes(text):
    assert "free_size" not in [mark.kind for mark in xref.read(text).marks]


@pytest.mark.parametrize("clue", IS_FIGURE_NOTE, ids=lambda clue: clue.name)
def test_a_clue_decides_its_example(clue):
    assert any(clue in phrase.clues for _, phrase in parse(line_of(clue.example).tokens, Place.PROSE, True))
