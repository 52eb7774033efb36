"""Advice that somebody will act on. The limits are those of ОСТ 1012 and 1013, and of ISO 286."""

from decimal import Decimal

import pytest
from helpers import command

import xref


def test_a_good_pair_needs_no_repair_and_a_bad_one_has_two():
    assert xref.check("Ø50 А/Пр", hole=50.02, shaft=50.04).mates == ()
    assert len(xref.check("Ø50 А/Пр", hole=50.06, shaft=50.04).mates) == 2


def test_a_measurement_far_from_the_size_gets_no_mate():
    found = xref.check("Ø40 А/Х", hole=45)
    assert not found.mates and found.warnings[-1].code == "far_measurement"


@pytest.mark.parametrize(
    ("mark", "size", "passes"),
    [("вал Ø35 Нп", 35.01, True), ("вал Ø35 Нп", 35.0, False), ("M10-6g", 9.9, True), ("M10-6g", 9.7, False)],
)
def test_any_mark_with_limits_can_be_checked(mark, size, passes):
    assert xref.check(mark, size).passes is passes


def test_a_gauge_is_on_the_drawing_s_own_limits():
    (gauge,) = xref.gauge("Ø60 А3").gauges
    assert (gauge.worn_mm, gauge.no_go.max_mm, gauge.grade) == (60, Decimal("60.06"), 9)


@pytest.mark.parametrize(
    ("callout", "iso"), [("Ø30 А/Х3", "30 H7/f9"), ("Ø100 А/Пр", "100 H7/s6"), ("отв. Ø28-0,14", None)]
)
def test_the_class_to_use(callout, iso):
    assert xref.convert(callout).iso == iso


def test_no_safe_choice_is_much_harder_to_make():
    assert xref.convert("Ø60 А/Н").iso_inside is None


def test_no_warning_for_a_change_too_small_to_measure():
    assert not xref.read("вал Ø40Нп").marks[0].answer.warnings


def test_the_commonest_classes_come_first():
    names = [match.zone.name for match in xref.identify("34.98").matches if match.size_mm == 35]
    assert names[0] == "Д" and "g6" in names


def test_the_answer_is_short_unless_it_is_asked_for_in_full():
    assert len(command("Ø50 А3/Х3").stdout.splitlines()) <= 12 < len(command("Ø50 А3/Х3", "--full").stdout.splitlines())
