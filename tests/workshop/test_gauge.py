"""Expected sizes are worked by hand from T1 and Z1 of GB/T 1957."""

from decimal import Decimal

import pytest
from xref_web import create_app

import xref


def sizes(text):
    return tuple(map(Decimal, text.split()))


@pytest.mark.parametrize(
    ("callout", "kind", "expected"),
    [
        ("25 H8", "plug", "25.0033 25.0067 25.0296 25.033 25"),  # T1 3.4, Z1 5
        ("25 f7", "snap", "24.9754 24.9778 24.959 24.9614 24.98"),  # T1 2.4, Z1 3.4
        ("3 H6", "plug", "3.0005 3.0015 3.005 3.006 3"),  # the top of a step: T1 1, Z1 1
    ],
)
def test_sizes(callout, kind, expected):
    (gauge,) = xref.gauge(callout, system="iso").gauges
    assert (gauge.kind, (*gauge.go, *gauge.no_go, gauge.worn_mm)) == (kind, sizes(expected))
    assert gauge.wrongly_passed == gauge.wrongly_rejected == ()


def test_an_old_fit_gives_both_gauges_on_its_own_limits():
    plug, snap = xref.gauge("Ø50 А3/Х3").gauges  # +50/0 and -32/-100
    assert (plug.no_go.max_mm, snap.worn_mm, snap.no_go.min_mm) == tuple(map(Decimal, ("50.05", "49.968", "49.9")))
    assert (plug.to_dict()["iso_class"], plug.wrongly_passed, snap.evidence) == ("H9", (), "recalled")
    assert [gauge.kind for gauge in xref.gauge("Ø50 А3/Х3", feature="shaft").gauges] == ["snap"]


def test_stated_limits_are_gauged():
    (gauge,) = xref.gauge("Ø25 H8(+0,030)").gauges
    assert gauge.no_go.max_mm == Decimal("25.03")


def test_an_ambiguous_callout_has_only_readings():
    found = xref.gauge("Ø30 Х")
    assert (found.status, found.gauges) == ("ambiguous", ())
    assert [reading.gauges[0].kind for reading in found.readings] == ["snap", "plug"]


@pytest.mark.parametrize("callout", ["600 H7", "25 H5", "25 H17", "25 H6/h5", "R25 H8"])
def test_outside_the_table(callout):
    with pytest.raises(xref.CalloutError) as caught:
        xref.gauge(callout)
    assert caught.value.code == "no_gauge"


def test_a_cell_whose_copies_differ_is_warned_of():
    assert "gauge_copies_differ" in [warning.code for warning in xref.gauge("5 H15").warnings]


def test_the_site():
    client = create_app().test_client()
    assert "25.0033 … 25.0067" in client.get("/gauge?q=25+H8").text
    assert "/gauge?q=" in client.get("/?q=25+H8").text
    assert client.get("/api/v1/gauge?q=25+H8").json["gauges"][0]["go"] == {"min_mm": 25.0033, "max_mm": 25.0067}
    assert [client.get(f"/api/v1/gauge{query}").status_code for query in ("?q=600+H7", "")] == [422, 400]


def test_a_bearing_seat_suggests_its_class():
    with pytest.raises(xref.CalloutError) as caught:
        xref.gauge("вал Ø35 Нп")
    assert caught.value.suggestions == ("Ø35 k6",)
