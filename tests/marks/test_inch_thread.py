"""Pipe and inch threads. Limits are worked by hand from the tables."""

import pytest

import xref
from xref.marks.inch_thread.clues import IS_INCH_THREAD
from xref.marks.reader import parse
from xref.reading.place import Place
from xref.reading.tokens import line_of


def answer(text, **options):
    (mark,) = xref.read(text, **options).marks
    assert mark.kind == "inch_thread"
    return mark.answer


def numbers(text):
    return {value.key: tuple(map(float, value.numbers.values())) for value in answer(text).values}


@pytest.mark.parametrize(
    ("text", "callouts"),
    [
        ('Труб. 1/2" кл.2', ["G1/2 A"]),
        ('Труб 1/2" кл. В', ["G1/2 B"]),
        ('гайка Труб. 1" кл.2', ["G1"]),
        ('1/2" труб.', ["G1/2"]),
        ("G1½", ["G1 1/2"]),
        ("G1 1/2LH-A", ["G1 1/2 A LH"]),
        ('К труб. 3/4" ГОСТ 6211-52', ["R3/4", "Rc3/4"]),
        ('ZG1"', ["R1", "Rc1"]),
        ('резьба 1"', ["1-8 BSW", "G1"]),
        ('ZG1/2"', ["R1/2", "Rc1/2"]),
        ('螺孔 ZG1/2"', ["Rc1/2"]),
        ('К 1/4"', ["1/4-18 NPT"]),
        ('Z1"', ["1-11.5 NPT"]),
        ('Резьба коническая 1/2" ГОСТ 6111-52', ["1/2-14 NPT"]),
        ('К 1/2" ГОСТ 6211-52', ["1/2-14 NPT", "R1/2", "Rc1/2"]),
        ('1/2" кл.3', ["1/2-12 BSW"]),
        ('резьба 1/2"', ["1/2-12 BSW", "G1/2"]),
        ('1/4"-20', ["1/4-20 BSW", "1/4-20 UNC"]),
        ("#10-24 UNC-2A", ["#10-24 UNC-2A"]),
    ],
)
def test_spellings(text, callouts):
    found = answer(text)
    assert [each.iso for each in found.readings or [found]] == callouts
    assert all(answer(each.spelling).iso == each.iso for each in found.readings)


def test_parallel_limits():
    found = numbers('Труб. 1/2" кл.2')
    assert found["external_major_diameter"] == (20.671, 20.955)
    assert found["external_pitch_diameter"] == (19.651, 19.793)
    assert found["internal_pitch_diameter"] == (19.793, 19.935)
    assert found["internal_minor_diameter"] == (18.631, 19.172)
    assert numbers("G1/2-B")["external_pitch_diameter"] == (19.509, 19.793)
    assert not answer('Труб. 1/2"').limited


def test_whitworth_is_not_unc():
    found = numbers('1/2" кл.3')
    assert (found["pitch_diameter"], found["minor_diameter"]) == ((11.345,), (9.989,))
    assert "not UNC" in answer('1/2" кл.3').change


def test_the_gauge_plane_of_npt():
    found = numbers('К 1/4"')
    assert (found["gauge_length"], found["npt_gauge_length"]) == ((5.08,), (5.786,))
    assert "npt_gauge_length" not in numbers('К 1/2"')
    assert answer("1/4 NPT").evidence == "recalled"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("G1 3/8", "no_table_yet"),
        ("G11/2", "no_table_yet"),
        ("1/2-20 UNC", "no_table_yet"),
        ("Rp1/2", "no_table_yet"),
        ('Труб. 1/2" кл.1', "unknown_thread_class"),
    ],
)
def test_refusals(text, code):
    assert answer(text).error.code == code


@pytest.mark.parametrize(
    "text", ['Шланг 1/2"', "К 1:10", "R5", "G2", "Ø40 G7/h6", "K7/h6", "К 1/2 стакана", 'Ключ для труб 1/2"', "дом 1/2"]
)
def test_look_alikes(text):
    assert "inch_thread" not in [mark.kind for mark in xref.read(text).marks]


@pytest.mark.parametrize("clue", IS_INCH_THREAD, ids=lambda clue: clue.name)
def test_a_clue_decides_its_example(clue):
    assert any(clue in phrase.clues for _, phrase in parse(line_of(clue.example).tokens, Place.TYPED, True))
