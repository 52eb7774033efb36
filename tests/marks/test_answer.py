"""What an answer says: the lists' verdict, the safe choice, the alternatives, and interference."""

from decimal import Decimal

import pytest
from helpers import limits
from xref_web import create_app

import xref
from xref.limits import iso
from xref.limits.legacy import built_in
from xref.marks.fit.advice import exact_callout, lists_verdict, safe_choice
from xref.marks.fit.entry import entry_of
from xref.marks.fit.match import match_class
from xref.marks.fit.wording import answers, clearance_range, result_blocks
from xref.present.blocks import as_text
from xref.workshop.wording import design_blocks, inspection_blocks

CELLS = list(built_in().old_cells())


@pytest.mark.parametrize(
    ("callout", "words"),
    [
        ("Ø40 А", "give the same class."),
        ("Ø40 А/Н", "give the same pair."),
        ("Ø40 H7/g6", "give the same pair."),
        ("вал Ø50 Х3(-0,08/-0,142)", "for Х3 they give f9, e9 (the drawing states other limits)"),
        ("Ø40 А(+0,039)/Х", "for А they give H7 (the drawing states other limits); they agree on f7"),
        ("Ø40 А4/Пр4", "; Пр4 is not listed"),
        ("φ40 Dc7 GB 159-59", "no class is close to Dc7"),
        ("Ø4000 А", "for А they give H7 (ISO 286 has no such class at this size)"),
    ],
)
def test_the_verdict_of_the_lists(callout, words):
    assert words in lists_verdict(xref.convert(callout), "en")


def test_limits_with_no_class_have_no_verdict():
    assert lists_verdict(xref.convert("Ø40 +0.027/0 hole"), "en") is None


def test_the_safe_choice():
    other = safe_choice(xref.convert("Ø40 А/Н"), "en")  # k6, +18/+2, is not inside +20/+3; m5, +20/+9, is
    assert other.callout == "Ø40 H7/m5" and "(recalled)" in other.remark
    assert safe_choice(xref.convert("Ø40 А"), "en").remark.startswith("H7 itself.")
    assert safe_choice(xref.convert("Ø40 +0.101/+0.100 hole"), "en").remark.startswith("the exact limits")
    assert safe_choice(xref.convert("Ø40 H7"), "en") is None


@pytest.mark.parametrize("lang", ["en", "ru", "zh"])
def test_the_exact_limits_read_back(lang):
    texts = [f"{(c.over_mm + c.upto_mm) / 2} {c.name} {c.feature}" for c in CELLS[::7] if c.system == "ost"]
    for text in [*texts, "Ø40 А/Н", "Ø40 js7", "R40 А3", "Ø2800 Ш4 shaft"]:
        result = xref.convert(text, system=None if "js" in text else "ost")
        for part in result.parts:
            callout = exact_callout(result, part, lang)
            if callout or result.size_mm > 3:
                (again,) = xref.convert(callout).parts
                assert (again.feature, limits(again)) == (part.feature, limits(part)), callout


def test_a_running_or_press_class_is_never_offered_a_basic_one():
    size = Decimal(50)
    running = [
        (cell, cell.upto_mm) for cell in CELLS if cell.name.startswith(("Х", "Ш", "Д", "Пр", "Пл", "dc", "Dc", "je"))
    ]
    for zone, at in [*running, *((iso.zone(name, size), size) for name in ("f7", "g6", "s6", "p6", "F8", "P7"))]:
        part = match_class(built_in(), zone, "selected", at)
        for new in part.alternatives:
            assert (new.upper_um if new.feature == "shaft" else new.lower_um) != 0, (zone, new)


def test_a_running_class_keeps_a_clearance():
    assert xref.convert("вал Ø600 Ш4").shaft.nearest.upper_um < 0


def test_no_class_is_shown_twice():
    for part in xref.convert("Ø40 А/Н").parts:
        names = [zone.name for _, zone in answers(part, with_alternatives=True)]
        assert len(names) == len(set(names))
    assert [role for role, _ in answers(xref.convert("Ø40 А").hole)] == ["drawing", "nearest, inside"]


@pytest.mark.parametrize(
    ("least", "most", "words"),
    [
        (0, 41, "0 … 41 µm clearance"),
        (-59, -18, "18 … 59 µm interference"),
        (-20, 0, "0 … 20 µm interference"),
        (-5, -5, "5 µm interference"),
        (-33, 8, "up to 8 µm clearance, up to 33 µm interference"),
    ],
)
def test_interference_is_positive(least, most, words):
    assert clearance_range(least, most, "en") == words


def test_every_report_says_interference():
    result, words = xref.convert("36 H7/s6"), "18 … 59 µm interference"
    assert words in as_text(result_blocks(result))
    assert words in as_text(design_blocks(xref.design(36, interference=(18, 59))))
    checked = as_text(inspection_blocks(xref.check("36 H7/s6", hole=36.01, shaft=36.05)))
    assert words in checked and "has 40 µm interference" in checked


def test_the_sheet_has_the_sizes_and_the_change():
    entry = entry_of(xref.convert("Ø40 А/Н"), "en")
    changes = "\n".join([*entry.sizes, *entry.changes])
    for words in ("up to 20 µm interference →", "hole 40.000 … 40.027 mm"):
        assert words in changes


def test_the_pages():
    client = create_app().test_client()
    page = client.get("/", query_string={"q": "Ø40 А/Н"}).text
    assert 'data-copy="Ø40 H7/m5"' in page and 'data-copy="Ø40 (+0.027/0) hole"' in page and "the same pair" in page
    assert "Ø40 (+0.027/0), hole" in client.get("/", query_string={"q": "Ø40 +0.027/0"}).text
