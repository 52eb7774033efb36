from decimal import Decimal

import pytest
from helpers import ROOT, limits, records, sizes_in
from hypothesis import given
from hypothesis import strategies as st

import xref
from xref.conversion import answer
from xref.limits import iso
from xref.limits.legacy import built_in, split_name
from xref.marks.fit import answer as fit_answer
from xref.marks.fit import match
from xref.options import make_options

CELLS = list(built_in().old_cells())


def top_of(cell):
    return sizes_in({"system": cell.system, "over_mm": cell.over_mm, "upto_mm": cell.upto_mm})[1]


def part_of(cell, **options):
    return xref.convert(f"{top_of(cell)} {cell.name}", system=cell.system, feature=cell.feature, **options).parts[0]


def agreement(system):
    """Shares of cells whose nearest class, or one of the first four, is customary; and the number of cells."""
    parts = [part_of(cell) for cell in CELLS if cell.system == system and cell.over_mm >= 1 and cell.upto_mm <= 500]
    listed = [part for part in parts if part.customary]
    first = sum(part.nearest.name in part.customary for part in listed)
    four = sum(any(new.name in part.customary for new in (part.nearest, *part.alternatives)) for part in listed)
    return first / len(listed), four / len(listed), len(listed)


def standard_fits():
    """Every ОСТ fit class with the basic part of its grade, at the top of each step."""
    for cell in CELLS:
        letter, grade = split_name(cell.name)
        if cell.system == "ost" and letter not in ("А", "В", "СМ") and cell.over_mm >= 1 and cell.upto_mm <= 500:
            digit = "" if grade == "2" else grade
            fit = f"А{digit}/{cell.name}" if cell.feature == "shaft" else f"{cell.name}/В{digit}"
            yield xref.convert(f"{cell.upto_mm} {fit}", system="ost")


def test_the_documented_json_result():
    found = xref.convert("Ø40 А/Н").to_dict()
    h7 = {"class": "H7", "upper_um": 25, "lower_um": 0, "upper_shift_um": -2, "lower_shift_um": 0}
    assert found["hole"]["nearest"].items() >= h7.items() and found["hole"]["inside"].items() >= h7.items()
    assert found["hole"].items() >= {"class": "А", "upper_um": 27, "evidence": "secondary", "customary": ["H7"]}.items()
    assert found["shaft"].items() >= {"class": "Н", "upper_um": 20, "lower_um": 3, "max_mm": 40.02}.items()
    assert found["fit"].items() >= {"kind": "transition", "min_clearance_um": -20, "max_clearance_um": 24}.items()
    assert found["fit"]["nearest"].items() >= {"fit": "H7/k6", "min_clearance_um": -18, "max_clearance_um": 23}.items()
    assert (found["warnings"], len(found["hole"]["alternatives"])) == ([], 3)


@pytest.mark.parametrize(("system", "floor"), [("ost", 0.9), ("gb159", 0.94)])
def test_agreement_with_the_customary_lists(system, floor):
    first, four, _ = agreement(system)
    assert first >= floor and four >= 0.985


def test_the_ranking_does_not_read_the_customary_lists(monkeypatch):
    before = [part_of(cell).nearest for cell in CELLS[::17]]
    monkeypatch.setattr(match, "customary", lambda zone, size: (("zc18",), "made up"))
    for cached in (fit_answer._from_tables, match._rank):
        cached.cache_clear()
    try:
        after = [part_of(cell) for cell in CELLS[::17]]
    finally:
        fit_answer._from_tables.cache_clear()
    assert after[0].customary == ("zc18",) and [part.nearest for part in after] == before


def test_few_fits_change_kind_and_none_silently():
    results = list(standard_fits())
    changed = [result for result in results if result.fit.kind != result.fit.nearest.kind]
    assert len(results) > 900 and len(changed) <= 0.02 * len(results)
    assert all("kind_changed" in [warning.code for warning in result.warnings] for result in changed)


@pytest.mark.parametrize(
    ("callout", "code"),
    [
        ("Ø18 А4/Пр4", "kind_changed"),
        ("Ø100 А3/Х3", "less_clearance"),
        ("Ø480 Гр вал", "far_off"),
        ("Ø40 Х/Х", "no_basis"),
    ],
)
def test_warnings(callout, code):
    assert code in [warning.code for warning in xref.convert(callout).warnings]


def test_basic_classes_stay_basic():
    letters = {"А": "H", "В": "h", "СМ": "js"}
    for cell in CELLS:
        if (wanted := letters.get(split_name(cell.name)[0])) and cell.upto_mm <= 3150:
            assert iso.letter_of(part_of(cell).nearest.name).lower() == wanted.lower()


def test_iso_input_gives_the_nearest_ost_fit_with_its_evidence():
    result = xref.convert("Ø40 H7/g6")
    assert (result.iso, result.fit.nearest.name, result.shaft.nearest.evidence) == ("40 H7/g6", "А/Д", "recalled")


def test_preferred_classes_only():
    preferred = {
        row["class"] for row in records(ROOT / "modern_data/selected_classes.csv") if row["status"] == "preferred"
    }
    assert xref.convert("Ø40 А3а").hole.nearest.name == "H10"
    assert xref.convert("Ø40 А3а", classes="preferred").hole.nearest.name in preferred - {"H10"}


@given(st.sampled_from(CELLS), st.sampled_from(iso.SELECTIONS))
def test_inside_is_the_widest_class_that_lies_inside(cell, classes):
    part = part_of(cell, classes=classes)
    zones = filter(None, (iso.zone(name, top_of(cell)) for name in iso.class_names(cell.feature, classes)))
    widths = [z.upper_um - z.lower_um for z in zones if cell.lower_um <= z.lower_um and z.upper_um <= cell.upper_um]
    assert (part.inside and part.inside.width_um) == max(
        (each for each in widths if 2 * each >= cell.width_um), default=None
    )
    assert part.inside is None or cell.lower_um <= part.inside.lower_um < part.inside.upper_um <= cell.upper_um


@given(st.sampled_from(CELLS), st.sampled_from(CELLS), st.decimals(Decimal("0.1"), 600, places=2))
def test_a_printed_result_reads_back_to_itself(first, second, size):
    for text in (f"{size} {first.name}", f"{size} {first.name}/{second.name}"):
        result = answer(text, make_options())
        for reading in result.readings or [result]:
            if reading.status == "ok":
                again = xref.convert(reading.callout)
                assert (again.parts, again.fit, again.size_mm) == (reading.parts, reading.fit, size)
                new = xref.convert(reading.iso, system="iso")
                expected = reading.parts if reading.system == "iso" else [part.nearest for part in reading.parts]
                assert list(map(limits, new.parts)) == list(map(limits, expected))


if __name__ == "__main__":  # the figures in docs/matching.md
    for name in ("ost", "gb159"):
        print("{}: nearest {:.1%}, first four {:.1%}, of {} cells".format(name, *agreement(name)))
    fits = list(standard_fits())
    print([result.callout for result in fits if result.fit.changes_kind], "change kind, of", len(fits))
