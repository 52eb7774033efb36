"""Limits that the drawing states outrank our table. At 40 mm that has А +27/0 and Х3 -32/-100 µm."""

import json

import pytest
from helpers import command, csv_text, limits, records, write

import xref


def test_they_become_the_parts_limits_and_a_disagreement_shows_both():
    result = xref.convert("Ø40 А(+0,025)").to_dict()
    hole = result["hole"]
    assert (hole["upper_um"], hole["lower_um"], hole["max_mm"], hole["evidence"]) == (25, 0, 40.025, "stated")
    (warning,) = result["warnings"]
    assert "+25/0" in warning and "+27/0" in warning


def test_agreement_needs_no_warning():
    result = xref.convert("Ø40 А(+0,027)")
    assert (result.hole.evidence, result.warnings) == ("stated", ())


def test_the_match_is_made_to_them():
    assert xref.convert("Ø40 А3").iso != "40 H7"
    nearest = xref.convert("Ø40 А3(+0,025)").hole.nearest
    assert (nearest.name, nearest.upper_shift_um, nearest.lower_shift_um) == ("H7", 0, 0)


@pytest.mark.parametrize(
    "text", ["Ø25Х3(-0,02/-0,08)", "Ø25Х3 -0,02 -0,08", "Ø25Х3 24,92-24,98", r"Ø25Х3(\S-0,02^-0,08;)"]
)
def test_layouts(text):
    assert limits(xref.convert(text).shaft) == (-20, -80)


@pytest.mark.parametrize(
    ("callout", "measured", "passes"),
    [("Ø40 А", "40.026", True), ("Ø40 А(+0,025)", "40.026", False), ("Ø40 А(+0,025)", "40.025", True)],
)
def test_check_holds_a_part_to_them(callout, measured, passes):
    done = command("check", callout, measured, "--json")
    assert (json.loads(done.out)["passes"], done.returncode == 0) == (passes, passes)


def test_they_satisfy_min_evidence_printed():
    assert command("Ø40 А", "--min-evidence", "printed").returncode != 0
    assert command("Ø40 А(+0,025)", "--min-evidence", "printed").returncode == 0


def test_a_part_list_takes_them(folder):
    source = write("list.csv", csv_text([["No", "Fit"], [1, "Ø40 А(+0,025)"], [2, "Ø40 А"]]))
    xref.convert_file(source, "out.csv", min_evidence="printed")
    stated, recalled = records("out.csv")
    assert [stated[f"xref_{key}"] for key in ("status", "hole_upper_um", "evidence")] == ["ok", "25", "stated"]
    assert "+27/0" in stated["xref_note"] and recalled["xref_status"] == "error"


def test_one_limit_of_two_does_not_make_the_other_zero():
    shaft = xref.convert("Ø40 Х3(-0,032)").shaft
    assert (*limits(shaft), shaft.evidence) == (-32, -100, "recalled")
    with pytest.raises(xref.CalloutError):
        xref.convert("Ø40 Х3(-0,032)", min_evidence="printed")


@pytest.mark.parametrize(
    ("text", "options", "iso"),
    [
        ("вал Ø40 -0,025/-0,05", {}, "40 f7"),
        ("Ø40 -0,025/-0,05", {"feature": "shaft"}, "40 f7"),
        ("отв. Ø40 +0,025", {}, "40 H7"),
        ("轴 φ40 ±0.008", {}, "40 js6"),
    ],
)
def test_limits_with_no_class_convert(text, options, iso):
    result = xref.convert(text, **options)
    assert (result.iso, result.evidence) == (iso, "stated")


def test_with_no_class_and_no_word_for_the_feature_they_are_ambiguous():
    readings = xref.convert("Ø40 -0,025/-0,05").readings
    assert {(part.feature, *limits(part)) for reading in readings for part in reading.parts} == {
        ("hole", -25, -50),
        ("shaft", -25, -50),
    }


def test_annotate_leaves_limits_with_no_class_alone():
    text = "Шлифовать вал Ø40 -0,025/-0,05."
    assert xref.annotate(text).annotated == text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ø40А, предельные размеры 40,00 и 40,02", (20, 0)),
        ("Вал Ø40Х верхнее отклонение -0,03, нижнее -0,06", (-30, -60)),
        ("shaft Ø40 Х upper deviation -0.03, lower deviation -0.06", (-30, -60)),
        ("φ40D +2.5丝", (25, 0)),
    ],
)
def test_limits_in_words_and_in_hundredths(text, expected):
    (part,) = xref.convert(text).parts
    assert (limits(part), part.evidence) == (expected, "stated")


@pytest.mark.parametrize("text", ["Ø40А не более 40,02", "Ø40А с допуском 0,02", "Ø40А 0,02", "φ40D 公差0.02"])
def test_a_bound_that_gives_no_zone_is_warned_of(text):
    assert [warning.code for warning in xref.convert(text).warnings] == ["unread_limits"]


@pytest.mark.parametrize("text", ["Ø40 А/Х(+0,025/-0,05)", "Ø40 H7/f7(+0,025/-0,05)"])
def test_limits_after_a_fit_that_suit_the_hole_are_not_given_to_the_shaft(text):
    with pytest.raises(xref.CalloutError) as raised:
        xref.convert(text)
    assert raised.value.code == "bad_limits"


def test_reading_a_clean_spelling_back_does_not_make_our_limit_a_stated_one():
    again = xref.convert(xref.convert("вал Ø40 Х3(-0,050)").callout).shaft
    assert (limits(again), again.evidence) == ((-50, -100), "recalled")


@pytest.mark.parametrize(
    "text", ["вал Ø40 С4 - 2,5 кг", "вал Ø40 С4 - 0,2 м", "φ40 d4 - 0.05 kg", "Ø25 А3(+0,045 или +0,05)"]
)
def test_a_weight_a_length_or_a_choice_is_no_limit(text):
    assert xref.convert(text).evidence in ("recalled", "secondary")
