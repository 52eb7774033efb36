"""The GB 159-59 cells that a manual prints, and the ОСТ classes that we know only by name."""

import pytest
from xref_web import create_app

import xref

HEADING = "system,feature,class,over_mm,upto_mm,upper_um,lower_um,source\n"


def own(tmp_path, row):
    path = tmp_path / "mine.csv"
    path.write_text(HEADING + row, encoding="utf-8")
    return path


def test_a_seen_cell_is_secondary_and_its_twin_is_not():
    hole = xref.convert("Ø40 Gc", min_evidence="secondary").hole
    assert (hole.upper_um, hole.lower_um, hole.evidence, hole.source) == (7, -20, "secondary", "motor-maintenance")
    assert xref.convert("Ø40 Н", feature="hole", system="ost").hole.evidence == "recalled"
    assert xref.convert("Ø6 Gc").hole.evidence == "recalled"


@pytest.mark.parametrize(("row", "evidence"), [("gb159,hole,Gc", "user"), ("ost,hole,Н", "recalled")])
def test_a_users_cell_overrules_a_seen_one(tmp_path, row, evidence):
    hole = xref.convert("Ø40 Gc", tables=own(tmp_path, f"{row},30,50,8,-20,book")).hole
    assert (hole.upper_um, hole.evidence) == (8, evidence)


def test_the_wall_chart_marks_seen_cells():
    assert "20†" in create_app().test_client().get("/chart?system=gb159").text


@pytest.mark.parametrize("callout", ["Ø50 Л3", "Ø50 А3/Л3", "Ø50 В4а", "50 B4a", "Ø50 А4/В4а"])
def test_a_class_with_no_table_is_no_misspelling(callout):
    with pytest.raises(xref.CalloutError, match="known ОСТ class") as refusal:
        xref.convert(callout)
    assert (refusal.value.code, list(refusal.value.suggestions)) == ("no_table", [])


def test_a_class_with_no_table_is_marked_in_prose():
    assert [hit.text for hit in xref.annotate("Шейку Ø50 Л3 и вал Ø20 В4а шлифовать.").hits] == [
        "Ø50 Л3",
        "Ø20 В4а",
    ]


def test_limits_can_be_stated_or_supplied(tmp_path):
    assert xref.convert("вал Ø50 Л3(-0,05 -0,112)").shaft.lower_um == -112
    assert xref.convert("Ø50 В4а(-0,25)").shaft.evidence == "stated"
    assert xref.convert("Ø50 В4а", tables=own(tmp_path, "ost,shaft,В4а,30,50,0,-250,book")).shaft.evidence == "user"
