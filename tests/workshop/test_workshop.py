from decimal import Decimal

import pytest
from helpers import sizes_in

import xref
from xref.limits import iso
from xref.limits.legacy import built_in
from xref.units import plain, signed


@pytest.mark.parametrize(
    "text",
    [
        "25 -0.025 -0.085",
        "Ø25 (−0,085 / −0,025)",
        "25 -25 -85",
        "24.975 24.915",
        "24,915-24,975",
        "24.915..24.975",
        "25 24.975 24.915",
    ],
)
def test_identify_by_limits(text):
    best = xref.identify(text).to_dict()["matches"][0]
    assert (best["class"], best["feature"], best["size_mm"], best["exact"], best["evidence"]) == (
        "Х3",
        "shaft",
        25,
        True,
        "recalled",
    )


def test_every_class_and_step_is_found_exactly():
    modern = [zone for name in sorted(iso.in_use()) for zone in iso.zones(name)]
    for zone in [*built_in().old_cells(), *modern]:
        size = sizes_in({"system": zone.system, "over_mm": zone.over_mm, "upto_mm": zone.upto_mm})[1]
        text = " ".join([plain(size), *(signed(Decimal(level) / 1000) for level in (zone.upper_um, zone.lower_um))])
        assert zone in [match.zone for match in xref.identify(text).matches if match.exact], text


def test_without_an_exact_match_it_says_so():
    found = xref.identify("40 +0.028")
    assert [warning.code for warning in found.warnings] == ["no_exact_match"]
    assert (found.matches[0].zone.name, found.matches[0].upper_shift_um) == ("А", -1)


def test_one_measurement_is_a_guess_with_standard_sizes_first():
    found = xref.identify("24.96")
    assert found.warnings[0].code == "worn" and (found.matches[0].size_mm, found.matches[0].series) == (25, 5)
    assert all(m.zone.lower_um <= (Decimal("24.96") - m.size_mm) * 1000 <= m.zone.upper_um for m in found.matches)
    assert xref.identify("22.98").matches[0].size_mm == 23


@pytest.mark.parametrize("text", ["", "abc", "25 А3", "25 25", "25 0.021", "25 +1 +2 +3", "1,250", "0"])
def test_identify_refuses(text):
    with pytest.raises(xref.CalloutError):
        xref.identify(text)


def test_check_gives_margins_for_the_drawing_and_for_iso():
    found = xref.check("Ø40 А", ["40,027", 40.01, "40.028", "39.999 mm"])  # А is +27/0 and H7 is +25/0
    assert [(m.passes, m.margin_um, m.passes_iso) for m in found.measurements] == [
        (True, 0, False),
        (True, 10, True),
        (False, -1, False),
        (False, -1, False),
    ]
    assert found.passes is False


def test_a_new_mate_restores_the_clearance():
    # Ø40 А/Х has 25 to 77 µm.
    (shaft,) = xref.check("Ø40 А/Х", hole=["40.060", "40.070"]).mates
    assert (shaft.feature, shaft.min_mm, shaft.max_mm) == ("shaft", Decimal("39.993"), Decimal("40.035"))
    (hole,) = xref.check("Ø40 А/Х", "39.9", feature="shaft").mates
    assert (hole.feature, hole.min_mm, hole.max_mm) == ("hole", Decimal("39.925"), Decimal("39.977"))
    assert xref.check("Ø40 А/Х", hole=40.06, shaft=39.95).clearances_um == (110, 110)


def test_an_oval_hole_has_no_mate():
    found = xref.check("Ø40 А/Х", hole=[40, 40.06])
    assert not found.mates and found.warnings[-1].code == "too_uneven"


@pytest.mark.parametrize("callout", ["Ø30 Х", "Ø30 А/Х"])
def test_check_does_not_guess_the_part(callout):
    found = xref.check(callout, 30.02)
    assert found.passes is None and {reading.passes for reading in found.readings} == {True, False}


def test_a_reading_with_no_limits_has_no_verdict():
    readings = xref.check("600 Х4", 600).readings
    (gap,) = (reading for reading in readings if reading.result.error)
    assert (gap.passes, gap.to_dict()["passes"], gap.to_dict()["status"]) == (None, None, "error")


@pytest.mark.parametrize(
    ("size", "requirement", "fit"),
    [
        (40, {"clearance": (24, 92)}, "H8/f7"),
        (40, {"clearance": (24, 92), "basis": "shaft"}, "F8/h7"),
        (36, {"interference": (18, 59)}, "H7/s6"),
        (36, {"clearance": (-33, 8)}, "H7/n6"),
    ],
)
def test_design_follows_the_standards_examples(size, requirement, fit):
    best = xref.design(size, **requirement).to_dict()["fits"][0]
    assert (best["fit"], best["miss_um"], best["by_annex"]) == (fit, 0, True)


def test_design_says_by_how_much_others_miss():
    fits = {choice.fit.name: choice for choice in xref.design(40, clearance=(24, 92)).fits}
    assert (fits["H7/e7"].too_tight_um, fits["H7/e7"].too_loose_um) == (0, 8)  # 50 to 100 µm
    assert xref.design(40, clearance=(2000, 2010)).warnings[0].code == "no_fit_meets"


@pytest.mark.parametrize(
    ("size", "clearance"), [(4000, (1, 50)), (40, ("0.024", "0.092")), (40, ("a", 3)), ("x", (1, 9))]
)
def test_design_refuses(size, clearance):
    with pytest.raises(xref.CalloutError):
        xref.design(size, clearance=clearance)


@pytest.mark.parametrize(
    ("text", "least"), [("50 -1", "49"), ("100 -1", "99"), ("200 ±2", "198"), ("25 -21", "24.979"), ("3 -4", "2.996")]
)
def test_a_whole_deviation_takes_the_believable_unit(text, least):
    assert str(xref.identify(text).to_dict()["min_mm"]) == least


def test_a_thread_is_not_passed_on_a_diameter_that_was_not_measured():
    """M10-6g: the major diameter is 9.732…9.968, and the pitch diameter 8.862…8.994."""
    assert [each.measurements[0].passes for each in xref.check("M10-6g", "8.9").readings] == [False, True]
    assert xref.check("M10-6g", "9.9").measurements[0].passes
