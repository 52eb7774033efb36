"""Trapezoid and buttress threads. Limits are worked by hand from the cells of ГОСТ 9562-81."""

import pytest

import xref
from xref.marks.power_thread.clues import IS_POWER_THREAD
from xref.marks.reader import parse
from xref.reading.place import Place
from xref.reading.tokens import line_of


def answer(text, **options):
    (mark,) = xref.read(text, **options).marks
    assert mark.kind == "power_thread"
    return mark.answer


def numbers(text):
    return {value.key: tuple(map(float, value.numbers.values())) for value in answer(text).values}


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("винт Трап. 36×6 кл.1", "Tr36×6-7g"),
        ("винт Трап. 36×6 кл.2", "Tr36×6-7e"),
        ("Трап. 36×6 кл.3 гайка", "Tr36×6-8H"),
        ("Трап. 36×6 кл.3Х лев.", "Tr36×6LH-8c"),
        ("Трап. 36×6 кл.2/кл.3", "Tr36×6-7H/8c"),
        ("ТРАП 36×6", "Tr36×6"),
        ("Трап. 90×(3×12)", "Tr90×36(P12)"),
        ("T36×6-2左", "Tr36×6LH"),
        ("T36×12/2-3左", "Tr36×12(P6)LH"),
        ("Тр40х7-7е", "Tr40×7-7e"),
        ("Tr 32×6-8e-85", "Tr32×6-8e-85"),
        ("Tr 48 x 6 (P 3)", "Tr48×6(P3)"),
        ("Tr40x14(P7)LH-7H/7e", "Tr40×14(P7)LH-7H/7e"),
        ("Уп. 80×10 кл.1", "S80×10"),
        ("S 48 x 8", "S48×8"),
        ("S80×10-7AZ/7h", "S80×10-7AZ/7h"),
    ],
)
def test_spellings(text, iso):
    assert answer(text).iso == iso
    assert answer(iso).iso == iso


def test_limits():
    found = numbers("Tr36×6-7H/7e")
    assert found["external_major_diameter"] == (35.625, 36)
    assert found["external_pitch_diameter"] == (32.547, 32.882)
    assert found["external_minor_diameter"] == (28.463, 29)
    assert found["internal_major_diameter"] == (37,)
    assert found["internal_pitch_diameter"] == (33, 33.45)
    assert found["internal_minor_diameter"] == (30, 30.5)


def test_a_buttress_profile():
    found = numbers("Уп. 80×10")
    sizes = [found[key] for key in ("pitch_diameter", "external_minor_diameter", "internal_minor_diameter")]
    assert sizes == [(72.5,), (62.645,), (65,)]
    assert not answer("S80×10-7h").limited


def test_an_old_class_needs_its_side():
    readings = answer("Трап. 36×6 кл.2 лев.").readings
    assert [answer(each.spelling).iso for each in readings] == ["Tr36×6LH-7e", "Tr36×6LH-7H"]
    assert "Take 8H for a long engagement" in answer("Трап. 36×6 кл.2", feature="hole").change


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("винт Трап. 40×6 кл.2", "no_iso_size"),
        ("Tr250×12-7e", "size_not_listed"),
        ("Трап. 26×5", "old_crest_gap"),
        ("T36×6-2", "no_thread_replacement"),
        ("Tr20×6-7e", "no_thread_value"),
        ("Tr40×14(P7)-7e", "no_thread_value"),
    ],
)
def test_warnings(text, code):
    assert code in [warning.code for warning in answer(text).warnings]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("гайка Трап. 36×6 кл.3Х", "unknown_thread_class"),
        ("Tr36×6-7e/7H", "unknown_thread_class"),
        ("Tr36×0", "bad_pitch"),
        ("Tr40×15(P7)", "bad_pitch"),
        ("Трап. 36×6 кл.m", "unread_thread"),
        ("Трап. 36×12 двухзаходная", "unread_thread"),
    ],
)
def test_refusals(text, code):
    assert answer(text).error.code == code


def test_a_floor_of_evidence():
    assert answer("Уп. 80×10", min_evidence="secondary").error.code == "weak_evidence"


@pytest.mark.parametrize("text", ["Полоса S 40×4", "Тавр T50×5", "Трап 150×150 чугунный", "Салфетки, уп. 80×10"])
def test_look_alikes(text):
    assert "power_thread" not in [hit.kind for hit in xref.annotate(text).hits]


@pytest.mark.parametrize("clue", IS_POWER_THREAD, ids=lambda clue: clue.name)
def test_a_clue_decides_its_example(clue):
    assert any(clue in phrase.clues for _, phrase in parse(line_of(clue.example).tokens, Place.TYPED, True))
