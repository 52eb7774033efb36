"""The old fine threads 1М to 5М."""

import pytest

import xref


def result(text, **options):
    (mark,) = xref.read(text, **options).marks
    return mark.answer.to_dict()


@pytest.mark.parametrize(
    ("text", "iso", "letter", "pitch_evidence"),
    [
        ("1М8×1", "M8×1", None, None),
        ("1М8×1F", "M8×1", "F", None),
        ("1М14×1,5Е", "M14×1.5", "Е", None),
        ("3М48×1,5e", "M48×1.5", "e", None),
        ("1М18×1,5D", "M18×1.5", "D", None),
        ("2М24×2", "M24×2", None, None),
        ("1М14Е", "M14×1.5", "Е", "recalled"),
        ("3М 42", "M42×1.5", None, "recalled"),
        ("5М60", "M60×1", None, "recalled"),
        ("2М24 кл.2", "M24×1.5", None, "recalled"),
        ("болт 2М24 кл.2", "M24×1.5-6g", None, "recalled"),
    ],
)
def test_spellings(text, iso, letter, pitch_evidence):
    found = result(text)
    assert (found["status"], found["iso"]) == ("ok", iso)
    assert (found["letter_class"], found["pitch_evidence"]) == (letter, pitch_evidence)
    assert ("letter_class" in found["warning_codes"]) == bool(letter)
    assert ("series_pitch" in found["warning_codes"]) == bool(pitch_evidence)


def test_with_no_side_both_classes_are_given():
    found = result("2М24 кл.2")
    assert (found["external"]["class"], found["internal"]["class"]) == ("6g", "6H")
    assert found["external"]["evidence"] == "recalled"
    assert "either_side" in found["warning_codes"]


@pytest.mark.parametrize("text", ["Болт 2М12×60", "5М12 кл.2", "螺栓 2M12-2"])
def test_a_pitch_is_not_guessed(text):
    assert all(mark.iso is None for mark in xref.read(text).marks)


def test_a_recalled_pitch_is_weak_evidence():
    assert result("3М42", min_evidence="secondary")["error"]["code"] == "weak_evidence"


@pytest.mark.parametrize("text", ["1М63", "1М65", "2М55", "2М112", "3М151", "5М32", "станок 2М36", "2М8"])
def test_look_alikes(text):
    assert "thread" not in [mark.kind for mark in xref.read(text).marks]
