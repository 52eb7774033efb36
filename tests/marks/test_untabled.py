"""Marks that are named, and never read as fits."""

import pytest

import xref

MARKS = {
    "keyway": ["14ПШ", "ПШ1", "14 ПШ1", "14 ПШ/Х3"],
    "spline": [
        "D6×28×34 Х·Х",
        "d - 8 × 36 H7/e8 × 40 H12/a11 × 7 D9/f8",
        "6D-28×23×6",
        "d-8×36H7/e8×40H12/a11×7D9/f8",
        "d8х42х48 А/Х·U3/S2Х",
        "6×23H7/f7×26H10/a11×6H11/d10",
    ],
    "involute_spline": ["Эв. 50×2,5×18", "Эв. 50×2,5×18 А/Х·S3/S3Х", "50×2×9H/9g ГОСТ 6033-80"],
    "gear": ["Ст. 7-Х ГОСТ 1643-56", "8-7-7-Ва", "8级-Dc", "级8-Dc JB179-60", "Ст. 8-7-7-Х", "7-С ГОСТ 1643-81"],
    "taper": ["конус Морзе 3", "◁1:10", "莫氏3号", "Morse taper No. 3", "конусность 7:24"],
    "inch_thread": ['1/2"-13 UNC', "1/4-20 UNC-2A", "#10-24 UNC"],
    "pipe_thread": [
        "G1/2",
        "G½",
        "G1-A",
        "Rc",
        'Ктруб 1/2"',
        'Труб. 1/2" кл.2',
        'К1/2"',
        "Rc1/2",
        "G1 1/2-A",
        "1/2 NPT",
    ],
    "trapezoid_thread": ["Tr40×7-7e", "Трап 40х6 лев. кл.3", "Трап. 40×6 кл.3", "Tr40x14(P7)LH-7H/7e"],
    "buttress_thread": ["Уп. 80×10", "S80×10-7h"],
}


@pytest.mark.parametrize(("thing", "text"), [(thing, text) for thing, texts in MARKS.items() for text in texts])
def test_a_mark_is_named_whole_and_is_no_fit(thing, text):
    (mark,) = xref.read(text).marks
    result = mark.answer.to_dict()
    assert (mark.text, mark.status, result["thing"], result["error"]["code"]) == (text, "error", thing, "no_table_yet")
    with pytest.raises(xref.CalloutError) as refusal:
        xref.convert(text)
    assert refusal.value.code == ("thread_class" if "thread" in thing else "no_table_yet")
    assert all(hit.answer.iso is None for hit in xref.annotate(f"Размер вала {text} проверить.").hits)


@pytest.mark.parametrize("text", ["паз 14 А3", "Ø40 А3 конус Морзе 3", "G1/2, Ø40 А3", "Tr40×7 Ø40 А3", "14ПШ 40А3"])
def test_a_fit_beside_one_stays_a_fit(text):
    assert xref.convert(text).status == "ok"


def test_a_document_gets_notes_on_old_marks_only():
    hits = xref.annotate("Паз 14ПШ, резьба G1/2, винт Трап. 40×6 кл.3, конус Морзе 3.").hits
    assert [hit.text for hit in hits] == ["14ПШ", "Трап. 40×6 кл.3"]


def test_a_spline_with_no_dash():
    assert [mark.answer.thing for mark in xref.read("6D×26×23×6").marks] == ["spline"]
