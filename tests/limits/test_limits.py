from decimal import Decimal

import pytest
from helpers import ROOT, limits, records, shared, sizes_in

import xref
from xref.limits import iso


def only_part(text, **options):
    (part,) = xref.convert(text, **options).parts
    return part


def test_every_reference_iso_cell_at_both_ends():
    rows = records(shared("reference/iso_limits.csv"))
    assert len(rows) == 7962
    for row in rows:
        for size in sizes_in(row | {"system": "iso"}):
            if size <= 1 and (row["class"][:-1].rstrip("1") in ("a", "b", "A", "B") or row["class"][0] == "N"):
                size = Decimal("1.001")  # the standard does not use these up to 1 mm
            part = only_part(f"{size} {row['class']}", system="iso")
            assert limits(part) == (Decimal(row["upper_um"]), Decimal(row["lower_um"])), (row, size)


def test_every_legacy_cell_at_both_ends():
    twins = {}
    for row in records(ROOT / "legacy_data/gb159_classes.csv"):
        twins.setdefault((row["feature"], row["ost_twin"]), []).append(row["class"])
    for row in records(ROOT / "legacy_data/ost_limits.csv"):
        expected = Decimal(row["upper_um"]), Decimal(row["lower_um"])
        for size in sizes_in(row | {"system": "ost"}):
            for feature in ("hole", "shaft") if row["feature"] == "either" else [row["feature"]]:
                part = only_part(f"Ø{size} {row['class']}", system="ost", feature=feature)
                assert (*limits(part), part.evidence) == (*expected, row["evidence"]), (row, size)
                for name in twins.get((feature, row["class"]), []):
                    twin = only_part(f"Ø{size} {name}", system="gb159")
                    doubtful = row["evidence"] == "uncertain" or not 1 <= size <= 500
                    seen = name in ("Gc", "d") and 6 < size <= 260
                    evidence = "secondary" if seen else "uncertain" if doubtful else "recalled"
                    assert (*limits(twin), twin.evidence) == (*expected, evidence)


def test_a_secondary_cell_was_seen_clearly_in_its_source():
    seen = records(ROOT / "legacy_data/ost_seen.csv")
    cells = [row for row in records(ROOT / "legacy_data/ost_limits.csv") if row["evidence"] == "secondary"]
    assert len(cells) == 197
    for cell in cells:
        sightings = [
            row
            for row in seen
            if (row["source"], row["class"], row["clear"]) == (cell["source"], cell["class"], "yes")
            and cell["feature"] in (row["feature"], "either")
            and Decimal(cell["over_mm"]) < Decimal(row["size_mm"]) <= Decimal(cell["upto_mm"])
        ]
        equal = sum((row["upper_um"], row["lower_um"]) == (cell["upper_um"], cell["lower_um"]) for row in sightings)
        assert equal > (len(sightings) / 2 if cell["source"] == "m72-album" else 0), cell


@pytest.mark.parametrize(
    "name", ["ost_limits", "ost_seen", "gb159_classes", "customary", "formulas_1957", "surface_finish"]
)
def test_our_tables_are_the_reference_tables(name):
    assert records(ROOT / f"legacy_data/{name}.csv") == records(shared(f"data/legacy/{name}.csv"))


@pytest.mark.parametrize(
    ("callout", "upper", "lower"),
    [
        ("90 F7", 71, 36),
        ("90 f7", -36, -71),
        ("28 P9", -22, -74),
        ("20 K7", 6, -15),
        ("40 U6", -55, -71),
        ("60 M6", -5, -24),
        ("32 H7", 25, 0),
    ],
)
def test_worked_examples_of_gbt_1800_1(callout, upper, lower):
    assert limits(only_part(callout, system="iso")) == (upper, lower)


@pytest.mark.parametrize(
    ("callout", "kind", "least", "most"),
    [("36 H8/f7", "clearance", 25, 89), ("36 H7/n6", "transition", -33, 8), ("36 H7/s6", "interference", -59, -18)],
)
def test_worked_fits_of_annex_b(callout, kind, least, most):
    fit = xref.convert(callout).fit
    assert (fit.kind, fit.min_clearance_um, fit.max_clearance_um) == (kind, least, most)


def test_special_rules():
    assert iso.tolerance_um("20", Decimal(150)) == 16_000
    assert limits(only_part("300 M6")) == (-9, -41)
    assert limits(only_part("25 js7")) == (Decimal("10.5"), Decimal("-10.5"))
    assert limits(only_part("2 N9")) == (-4, -29)
    assert "coarse_grade" in [warning.code for warning in xref.convert("0.8 h14").warnings]


@pytest.mark.parametrize("callout", ["1 a11", "1 N9", "10 K9", "10 P2", "20 t6", "600 j6", "4000 H7"])
def test_what_iso_does_not_define_is_refused(callout):
    with pytest.raises(xref.CalloutError) as refusal:
        xref.convert(callout, system="iso")
    assert refusal.value.code == "no_table"


def test_a_gap_names_the_range_that_we_have():
    with pytest.raises(xref.CalloutError, match="1–500 mm"):
        xref.convert("Ø800 Пл")


def test_over_3150_mm_there_are_limits_but_no_iso_class():
    result = xref.convert("Ø4000 А4")
    assert result.hole.upper_um > 0 and result.hole.nearest is None and result.iso is None
    assert [warning.code for warning in result.warnings] == ["no_iso_class"]
