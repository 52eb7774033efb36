"""Bearing seats. Ring limits are ГОСТ 520-2011's, replacements ГОСТ 3325-85's, and fits are worked by hand."""

from collections import Counter
from decimal import Decimal

import pytest
from helpers import write

import xref
from xref.limits.legacy import built_in
from xref.marks.bearing_seat.tables import old_marks


def mark_in(text, **options):
    (mark,) = xref.read(text, **options).marks
    assert mark.kind == "bearing_seat"
    return mark


def interference(text, when, **options):
    fit = mark_in(text, **options).result.to_dict()[when]
    return fit["min_interference_um"], fit["max_interference_um"]


def codes(mark):
    return [warning.code for warning in mark.result.warnings]


def test_the_fit_before_and_after():
    # The ring is 0/-12, Н +20/+3 and k6 +18/+2.
    assert interference("вал Ø35 Нп", "fit_before") == (3, 32)
    assert interference("вал Ø35 Нп", "fit_after") == (2, 30)
    note = mark_in("вал Ø35 Нп").note()
    assert "3 to 32 µm of interference (recalled)" in note and "class 0 is assumed" in note


@pytest.mark.parametrize(
    ("iso", "texts"),
    {
        "35 k6": "вал Ø35 Н п|вал 35Н_п|Ø35Н<sub>п</sub> вал|shaft Ø35 Hn|shaft Ø35 Np|ВАЛ Ø35 НП|轴 φ35Hп"
        "|шейка под подшипник Ø35 Нп|посадка подшипника на вал Ø35 Нп|Ø35 Нп(+0,020/+0,003)|вал Ø35 по посадке Нп"
        "|вал Нп Ø35|Ø35 L0/k6|35L6/k6|Ø35 LO/к6|Ø35 L0-k6|Ø35 KB/k6",
        "35 k5": "вал Ø35 Н1п|вал Ø35Н₁п|вал Ø35 H1n",
        "72 H7": "корпус Ø72 Сп|Корпус Ø72 Cп|отверстие Ø72 Сп|расточка под подшипник Ø72 Сп|轴承座 φ72 Сп"
        "|housing Ø72 Cn|Ø72 H7/I0|Ø72 H7/l0|Ø72 Н7/l6|Ø72 H7/hB",
        "72 H9": "корпус Ø72 С3п",
        "35 f7": "Ø35 Хп",
    }.items(),
)
def test_spellings(iso, texts):
    assert {text: mark_in(text).iso for text in texts.split("|")} == dict.fromkeys(texts.split("|"), iso)


@pytest.mark.parametrize("text", ["Ø35 Нп", "отверстие подшипника Ø35 Нп", "наружный диаметр Ø35 Нп"])
def test_with_no_word_for_the_seat_it_is_ambiguous_and_each_reading_reads_back(text):
    mark = mark_in(text)
    assert [mark_in(rival.spelling).iso for rival in mark.mark_kind.rivals(mark.answer)] == ["35 k6", "35 K7"]


def test_the_bearings_class():
    assert interference("вал Ø35 Нп", "fit_after", bearing_class="P6") == (2, 28)
    assert interference("Ø35 L5/k6", "fit_before", bearing_class="0") == (2, 26)
    assert interference("Ø72 H7/l0", "fit_before") == (-43, 0)
    assert mark_in("вал Ø35 Н1п").result.bearing_class == "5"
    assert "other_bearing_class" in codes(mark_in("вал Ø35 Нп", bearing_class="4"))


def test_the_printed_class_stands_unless_the_drawing_states_other_limits():
    printed, redrawn = mark_in("корпус Ø200 Лп"), mark_in("вал Ø35 Нп(+0,025/+0,009)")
    assert (printed.iso, redrawn.iso) == ("200 E8", "35 m6")
    assert "printed_differs" in codes(printed) and "stated_limits" in codes(redrawn)


def test_own_cells(folder):
    write("own.csv", "feature,class,over_mm,upto_mm,upper_um,lower_um,source\nshaft,Н,30,50,19,3,Book\n")
    assert interference("вал Ø35 Нп", "fit_before", tables="own.csv", min_evidence="printed") == (3, 31)
    write("mark.csv", "feature,class,over_mm,upto_mm,upper_um,lower_um,source\nshaft,Нп,30,50,18,2,Book\n")
    assert xref.convert("Ø35 Нп", tables="mark.csv").iso == "35 k6"


@pytest.mark.parametrize(
    ("text", "options", "code"),
    [
        ("вал Ø35 Л3п", {}, "no_table"),
        ("Нп", {}, "missing_size"),
        ("вал Ø35 С4п", {}, "no_table"),
        ("Ø300 L4/k5", {}, "no_table"),
        ("корпус Ø72 Хп", {}, "wrong_feature"),
        ("вал Ø35 Нп", {"feature": "hole"}, "conflict"),
        ("вал Ø35 Нп", {"min_evidence": "printed"}, "weak_evidence"),
    ],
)
def test_refusals(text, options, code):
    assert mark_in(text, **options).result.error.code == code


@pytest.mark.parametrize("text", ["Ø35 Нп", "Ø72 H7/l0"])
def test_convert_gives_only_fits(text):
    with pytest.raises(xref.CalloutError) as raised:
        xref.convert(text)
    assert raised.value.code == "bearing_class"


@pytest.mark.parametrize(
    "text", ["Ø35 Н п. 3", "подшипник 207 Нп", "сталь 20 сп", "Ø20 СП 52-101", "Ø35 H7/n6", "Ø40 A4/L4"]
)
def test_look_alikes(text):
    assert "bearing_seat" not in [mark.kind for mark in xref.read(text).marks]


@pytest.mark.parametrize("lang", ["ru", "zh"])
def test_every_output_is_translated(lang):
    mark = mark_in("корпус Ø200 Лп")
    kind, seat = mark.mark_kind, mark.answer
    shown = [*kind.entry(seat, lang).changes, kind.cells(seat, lang).note, *kind.summary([seat], lang), mark.note(lang)]
    assert not [text for text in shown if " ring" in text or "Bearing" in text or "limits" in text]


def test_how_often_comparing_limits_finds_the_printed_class():
    """The figures of docs/marks/bearing_seat.md."""
    compared, others = 0, Counter()
    for name, old in old_marks().items():
        for feature, printed in old.printed.items():
            for _, size_mm in built_in().subdivide(Decimal(10), Decimal(260)):
                if part := mark_in(f"Ø{size_mm} {name}", feature=feature).result.part:
                    compared += 1
                    others[f"{name} {part.nearest.name}"] += part.nearest.name not in printed
    assert compared == 29 * 19
    assert +others == {"Лп E9": 12, "Пп JS8": 2, "С3п H8": 1, "Т1п m4": 1}
