"""Files as the first release wrote them. Never make them again: later releases must open them as they are."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from helpers import ROOT, read_csv, records, write

import xref

STORED = ROOT / "tests/files/format-1"


@pytest.mark.parametrize("name", ["own-cells.csv", "proof.xlsx", "export-excerpt.db"])
def test_own_tables(name):
    cells = [(cell.name, cell.step, cell.deviations, cell.source) for cell in xref.load_tables(STORED / name).own_cells]
    assert cells == [("А", "30–50", "+28/0", "Example"), ("В4", "18–30", "0/-140", "Example, p. 2")]


def test_notes():
    assert xref.strip_notes((STORED / "annotated.txt").read_text(encoding="utf-8")) == "Вал Ø25 С3, ∇6.\n"


def test_result_tables(folder):
    xref.convert_file(STORED / "converted.csv", "again.csv")
    assert read_csv("again.csv")[0] == [*read_csv(STORED / "converted.csv")[0], "xref_state"]
    xref.convert_file(shutil.copy(STORED / "converted.db", "parts.db"))
    with closing(sqlite3.connect("parts.db")) as database:
        assert database.execute("SELECT id, xref_iso FROM parts_xref").fetchall() == [(1, "40 H7")]


@pytest.mark.parametrize(("since", "bush"), [("SELECT 1", "30 f7"), ("VACUUM", None)])
def test_results_that_join_on_rowid(folder, since, bush):
    """After a VACUUM nothing tells whose a manual result was, so it is put aside."""
    with closing(sqlite3.connect(shutil.copy(STORED / "rowid.db", "parts.db"), isolation_level=None)) as database:
        database.executescript(f"""UPDATE parts_xref SET xref_status = 'manual', xref_iso = '30 f7' WHERE rowid = 2;
        CREATE VIEW report AS SELECT name, xref_iso FROM parts p JOIN parts_xref x ON x.rowid = p.rowid; {since}""")
        xref.convert_file("parts.db")
        assert dict(database.execute("SELECT * FROM report")) == {"bush": bush, "pin": "30 f7", "lid": "50 H9"}
        if bush is None:
            assert database.execute("SELECT xref_iso FROM parts_xref_kept").fetchall() == [("30 f7",)]


def test_an_output_database(folder):
    """It does not name its input, so the rows that a refresh would remove are put aside."""
    with closing(sqlite3.connect(shutil.copy(STORED / "output.db", "out.db"), isolation_level=None)) as database:
        database.execute("CREATE INDEX mine ON parts (name)")
        xref.convert_file(write("parts.csv", "name,fit\nlid,Ø50 А3\npin,Ø40 А\n"), "out.db")
        assert dict(database.execute("SELECT name, xref_iso FROM parts INDEXED BY mine")) == {
            "lid": "50 H9",
            "pin": "40 H7",
        }
        assert database.execute("SELECT name, fit FROM parts_xref_kept").fetchall() == [("bush", "Ø30 Х")]


@pytest.mark.parametrize("lang", ["ru", "zh"])
def test_a_list_with_hand_work_decisions_and_preferences(folder, lang):
    xref.convert_file(STORED / f"settled-{lang}.csv", "once.csv")
    summary = xref.convert_file("once.csv", "twice.csv")
    rows = records("twice.csv")
    assert [row["xref_iso"] for row in rows] == ["40 H6/k5", "40 H9", "30 f7", "30 f7", "50 H9", "60 H11"]
    assert (summary.manual, summary.changed, dict(summary.settled)) == (1, 0, {"decision": 1, "prefer": 2})
    assert rows[4]["xref_note"] == "спросить мастера" and rows[5]["xref_note"].count("черт") == 1
