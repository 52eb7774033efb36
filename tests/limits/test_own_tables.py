import json
import sqlite3
from contextlib import closing

import openpyxl
import pytest
from helpers import OWN_HEADING, command, limits, records, write
from xref_web import create_app

import xref

MINE = OWN_HEADING + "hole,А,30,50,28,0,My handbook p. 21\nshaft,Пл,630,800,250,200,My handbook p. 48\n"


def test_own_cells_correct_and_extend_ours(folder):
    mine = write("mine.csv", MINE)
    hole = xref.convert("Ø40 А", tables=mine).hole
    assert (*limits(hole), hole.evidence, hole.source) == (28, 0, "user", "My handbook p. 21")
    assert limits(xref.convert("Ø700 Пл", tables=mine).shaft) == (250, 200)
    assert xref.convert("Ø60 А", tables=mine).hole.evidence == xref.convert("Ø40 А").hole.evidence == "secondary"
    twin = xref.convert("Ø40 D", system="gb159", tables=mine).hole
    assert (twin.upper_um, twin.evidence) == (28, "recalled")


def test_the_variable_reaches_the_library_the_command_and_the_site(folder, monkeypatch):
    write("mine.csv", MINE)
    assert "My handbook p. 21" in command("Ø40 А", XREF_TABLES="mine.csv").out
    assert command("check", "Ø40 А", "40.028", XREF_TABLES="mine.csv").returncode == 0
    monkeypatch.setenv("XREF_TABLES", "mine.csv")
    assert xref.identify("40 +0.028").matches[0].exact
    assert "My handbook p. 21" in xref.annotate("Ø40 А").annotated
    assert "My handbook p. 21" in create_app().test_client().get("/?q=40 А").text


def test_a_changed_file_is_read_again(folder):
    assert xref.convert("40 А", tables=write("mine.csv", MINE)).hole.upper_um == 28
    assert xref.convert("40 А", tables=write("mine.csv", MINE.replace(",28,", ",26.5,"))).hole.upper_um == 26.5


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (
            "Моя таблица\r\n\r\nClass; Feature ;over "
            "mm;upto_mm;upper_um;lower_um;source\r\nX3;вал;18;30,0;−26;-85;Справочник\r\n;;;;;;\r\n",
            "utf-16",
        ),
        ("sep=;\nfeature;class;over_mm;upto_mm;upper_um;lower_um;source\nвал;х3;18;30;-26;-85;Справочник\n", "cp1251"),
        ("shaft\tХ3\t1.8E+01\t30 мм\t-26 µm\t-85\tСправочник\n", "utf-8-sig"),
    ],
)
def test_tables_as_people_save_them(folder, text, encoding):
    shaft = xref.convert("25 Х3 вал", tables=write("mine.csv", text, encoding)).shaft
    assert (*limits(shaft), shaft.source) == (-26, -85, "Справочник")


def test_new_classes_of_both_systems(folder):
    mine = write("mine.csv", "system," + OWN_HEADING + ",shaft,Л3,30,50,-50,-120,b\ngb159,hole,D11,30,50,2500,0,b\n")
    assert limits(xref.convert("40 А3/Л3", tables=mine).shaft) == (-50, -120)
    assert [reading.system for reading in xref.convert("40 D11", tables=mine).readings] == ["gb159", "iso"]


def test_part_of_a_step_leaves_the_rest_ours(folder):
    mine = write("mine.csv", OWN_HEADING + "hole,А,35,40,28,0,b\n")
    assert [xref.convert(f"{size} А", tables=mine).hole.upper_um for size in (35, 35.5, 40, 40.5)] == [27, 28, 28, 27]


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("hole,А,40,65,30,0,b", "overlaps"),
        ("hole,А3,30,50,0,50,b", "swapped"),
        ("hole,А3,50,30,50,0,b", "over_mm"),
        ("hole,А3,30,50,0.05,0,b", "micrometres"),
        ('hole,А3,"1,000","1,250",200,0,b', "thousands"),
        ("hole,А3,30,50,NaN,0,b", "number"),
        ("hole,А3,30,50,,0,b", "number"),
        ("pin,А3,30,50,50,0,b", "hole, shaft"),
        ("hole,??,30,50,50,0,b", "class"),
        ("hole,А3,30,50,50,5,0,b", "more cells"),
    ],
)
def test_a_bad_row_is_refused_by_its_number(folder, row, problem):
    with pytest.raises(xref.FileError, match=f"row 4: .*{problem}"):
        xref.load_tables(write("mine.csv", MINE + row))


def test_strict_evidence_names_the_cell(folder):
    with pytest.raises(xref.CalloutError, match="OST shaft Н, 30–50 mm") as refusal:
        xref.convert("Ø40 А/Н", min_evidence="printed", tables=write("mine.csv", MINE))
    assert "hole" not in str(refusal.value)
    assert xref.convert("Ø40 Г1", feature="hole", min_evidence="printed").hole.evidence == "printed"


def test_strict_evidence_holds_for_a_class_without_a_size():
    refused = command("А3/Х3", "--min-evidence", "printed")
    assert refused.returncode == 1 and b"weaker" in refused.stderr and not refused.stdout
    assert command("H7", "--min-evidence", "printed").returncode == 0


def test_equally_used_cells_keep_the_order_of_the_list(folder):
    xref.write_proof("proof.xlsx", part_list=write("list.csv", "fit\nØ40 А3/Х3\nØ40 А/Н\nØ40 А4/Ш4\nØ40 А5/С5\n"))
    names = [row[3] for row in openpyxl.load_workbook("proof.xlsx")["Most used"].values][1:]
    assert names == ["А3", "Х3", "А", "Н", "А4", "Ш4", "А5", "С5"]


def test_the_whole_round_from_part_list_to_user_evidence(folder, office):
    write("list.csv", "fit\nØ25 В4\nØ40 А\nØ45 А\nØ35 А\nØ20 В4\nØ70 А3\n")
    assert command("tables", "proof", "--for", "list.csv").returncode == 0
    workbook = openpyxl.load_workbook("proof.xlsx")
    sheet = workbook["Most used"]
    assert [(row[0], row[3]) for row in sheet.values][1:] == [(3, "А"), (2, "В4"), (1, "А3")]
    workbook["Read me"]["B1"], sheet["G2"], sheet["I3"] = "Myagkov 1966", 26, "ok"
    workbook.save("proof.xlsx")
    for saved in ("proof.xlsx", office(folder / "proof.xlsx", "ods"), office(folder / "proof.xlsx", "xls")):
        assert (
            command("batch", "list.csv", "-o", "out.csv", "--tables", saved, "--min-evidence", "printed").returncode
            == 0
        )
        confirmed, corrected, *_, untouched = records("out.csv")
        assert (corrected["xref_hole_upper_um"], corrected["xref_evidence"]) == ("26", "user")
        assert (confirmed["xref_shaft_lower_um"], confirmed["xref_evidence"]) == ("-140", "user")
        assert "Myagkov 1966" in confirmed["xref_note"] and "А3, 50–80 mm" in untouched["xref_note"]
    assert command("tables", "proof").returncode == 2  # it would overwrite that work


def test_the_grid_takes_corrections_marks_and_nothing_else(folder):
    xref.write_proof("proof.xlsx", lang="ru")
    assert xref.load_tables("proof.xlsx").own_cells == ()
    workbook = openpyxl.load_workbook("proof.xlsx")
    sheet = workbook["ОСТ отверстие 2"]
    row = next(cells for cells in sheet.iter_rows(min_row=5) if cells[0].value == 30)
    assert (sheet["C3"].value, row[2].value) == ("А", 27)
    row[2].value, row[8].value = 26, "с. 21"
    workbook.save("proof.xlsx")
    found = [(z.name, z.step, z.deviations, z.source) for z in xref.load_tables("proof.xlsx").own_cells]
    assert found == [("А", "30–50", "+26/0", "proof.xlsx"), ("Г", "30–50", "-7/-35", "с. 21")]
    row[8].value = "?"
    workbook.save("doubt.xlsx")
    with pytest.raises(xref.FileError, match="confirms nothing"):
        xref.load_tables("doubt.xlsx")


def test_a_proof_without_its_hidden_columns_confirms_nothing(folder):
    xref.write_proof("proof.xlsx", part_list=write("list.csv", "fit\nØ40 А\n"))
    workbook = openpyxl.load_workbook("proof.xlsx")
    workbook["OST hole 2"]["F5"] = workbook["Most used"]["K2"] = None
    workbook.save("proof.xlsx")
    assert xref.load_tables("proof.xlsx").own_cells == ()


def test_the_audit_passes_our_data_with_the_six_known_exceptions():
    audit = xref.audit_tables()
    assert audit.passed and audit.checked["fit_formula"] == 687
    assert len(audit.known_exceptions) == 6 and {finding.zone.name for finding in audit.known_exceptions} == {
        "Пл",
        "Пр1_1",
        "Пр2_1",
    }


@pytest.mark.parametrize(
    "row",
    [
        "hole,А,30,50,72,0",
        "shaft,Х3,18,30,85,25",
        "shaft,Х,30,50,-52,-77",
        "hole,А3,0.3,0.6,150,0",
        "hole,А4,630,800,5000,0",
        "shaft,ТХ,18,30,-11,-143",
    ],
)
def test_the_audit_catches_a_planted_typo(folder, row):
    write("mine.csv", f"{OWN_HEADING}hole,А3,50,80,60,0,b\n{row},b\n")
    done = command("tables", "check", "--tables", "mine.csv", "--json")
    assert done.returncode == 1 and {problem["class"] for problem in json.loads(done.out)["problems"]} == {
        row.split(",")[1]
    }


def test_a_small_correction_or_a_new_size_is_only_noted(folder):
    audit = xref.audit_tables(write("mine.csv", MINE))
    assert audit.passed and {note.check for note in audit.notes} == {"difference", "gap"}


def test_export_to_sqlite(folder):
    for _ in range(2):
        xref.export_tables("all.db", tables=write("mine.csv", MINE))
    with closing(sqlite3.connect("all.db")) as database:
        assert database.execute("SELECT value FROM meta WHERE key = 'format_version'").fetchall() == [("1",)]
        query = """SELECT old_upper_um, nearest_class, evidence, title, name_ru FROM cross_reference
            JOIN names USING (system, feature, class) JOIN sources ON id = source WHERE class = 'А' AND over_mm = 30"""
        assert database.execute(query).fetchall() == [(28, "H7", "user", "My handbook p. 21", "основное отверстие")]
        assert database.execute(
            "SELECT upper_um, lower_um FROM limits WHERE class = 'js7' AND upto_mm = 30"
        ).fetchall() == [(10.5, -10.5)]


@pytest.mark.parametrize("name", ["all.csv", "all.xlsx"])
def test_an_export_read_back_raises_no_evidence(folder, name):
    xref.export_tables(name, tables=write("mine.csv", MINE + "hole,А3,35,40,51,0,b\n"))
    assert xref.load_tables(name).own_cells == xref.load_tables("mine.csv").own_cells
