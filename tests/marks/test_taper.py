"""Tapers and slopes. Angles are those of the printed series, or worked by hand."""

import pytest

import xref
from xref.limits.data import read_rows
from xref.marks.reader import parse
from xref.marks.taper.clues import IS_TAPER
from xref.reading.place import Place
from xref.reading.tokens import line_of


def answer(text):
    (mark,) = xref.read(text).marks
    assert (mark.kind, mark.text) == ("taper", text)
    return mark.answer.to_dict()


@pytest.mark.parametrize("text", ["◁1:10", "Конусность 1:10", "К 1:10", "锥度1：10", "1:10锥度", "Конус ◁ 1 : 10"])
def test_a_ratio(text):
    result = answer(text)
    assert (result["iso"], result["values"]["half_angle"]["text"]) == ("◁1:10", "2°51′45″ (2.8624°)")


def test_every_angle_is_the_printed_one():
    for row in read_rows("modern", "taper_series"):
        angle = answer(f"◁1:{row['one_in']}")["values"]["angle"]["degrees"]
        assert angle == pytest.approx(float(row["cone_angle_deg"]), abs=1e-5)


@pytest.mark.parametrize("text", ["Уклон 1:100", "∠1:100", "斜度1:100"])
def test_a_slope_is_of_one_side(text):
    values = answer(text)["values"]
    assert (values["slope_angle"]["text"], values["taper"]["text"]) == ("0°34′23″ (0.5729°)", "1:50")


@pytest.mark.parametrize(
    ("texts", "ratio", "gauge_mm", "evidence"),
    [
        (
            "Конус Морзе №3|莫氏3号|3号莫氏锥度|Morse taper No. 3|Морзе 3 АТ8 ГОСТ 25557-82",
            "1:19.922",
            23.825,
            "secondary",
        ),
        ("KM2|КМ2|MT2|конус КМ2", "1:20.020", 17.78, "secondary"),
        ("B16|Морзе 2а|конус Морзе В16", "1:20.020", 15.733, "recalled"),
        ("Метр. 80|конус метрический 80", "1:20", 80, "recalled"),
        ("Конус 40 ГОСТ 15945-70", "7:24", 44.45, "secondary"),
    ],
)
def test_tool_tapers(texts, ratio, gauge_mm, evidence):
    for result in map(answer, texts.split("|")):
        values = result["values"]
        assert (values["ratio"]["text"], values["gauge_diameter"]["size_mm"]) == (ratio, gauge_mm)
        assert result["evidence"] == evidence


def test_a_short_taper_may_be_either_half():
    assert [each["iso"] for each in answer("укороченный конус Морзе 2")["readings"]] == ["Morse B16", "Morse B18"]


def test_an_unknown_size():
    assert answer("Морзе 7")["error"]["code"] == "no_table"


@pytest.mark.parametrize(
    "text",
    ["М1:2", "Масштаб 1:2", "раствор 1:3", "Конус 2:1", "◁1:0", "Контактор КМ2", "莫氏7级", "Конус 40 А3", "B12", "В3"],
)
def test_look_alikes(text):
    assert "taper" not in [mark.kind for mark in xref.read(text).marks]


@pytest.mark.parametrize("clue", IS_TAPER, ids=lambda clue: clue.name)
def test_a_clue_decides_its_example(clue):
    tokens = line_of(clue.example).tokens
    assert any(clue in phrase.clues for place in Place for _, phrase in parse(tokens, place, with_rejected=True))
