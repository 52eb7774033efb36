"""Marks that are named, and never read as fits."""

import pytest

import xref

MARKS = {"involute_spline": ["Эв. 50×2,5×18", "Эв. 50×2,5×18 А/Х·S3/S3Х", "50×2×9H/9g ГОСТ 6033-80"]}


@pytest.mark.parametrize(("thing", "text"), [(thing, text) for thing, texts in MARKS.items() for text in texts])
def test_a_mark_is_named_whole_and_is_no_fit(thing, text):
    (mark,) = xref.read(text).marks
    result = mark.answer.to_dict()
    assert (mark.text, mark.status, result["thing"], result["error"]["code"]) == (text, "error", thing, "no_table_yet")
    with pytest.raises(xref.CalloutError) as refusal:
        xref.convert(text)
    assert refusal.value.code == "no_table_yet"
    assert all(hit.answer.iso is None for hit in xref.annotate(f"Размер вала {text} проверить.").hits)


@pytest.mark.parametrize("text", ["паз 14 А3", "Ø40 А3 конус Морзе 3", "G1/2, Ø40 А3", "Tr40×7 Ø40 А3", "14ПШ 40А3"])
def test_a_fit_beside_one_stays_a_fit(text):
    assert xref.convert(text).status == "ok"


def test_a_document_gets_notes_on_old_marks_only():
    hits = xref.annotate("Паз 14ПШ, резьба G1/2, винт Трап. 40×6 кл.3, конус Морзе 3.").hits
    assert [hit.text for hit in hits] == ["14ПШ", "Трап. 40×6 кл.3"]


def test_a_spline_with_no_dash():
    assert [mark.answer.thing for mark in xref.read("6D×26×23×6").marks] == ["spline"]
