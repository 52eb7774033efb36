import datetime

import openpyxl
import pytest
from helpers import read_csv, records, write
from openpyxl.styles import Font

import xref

TRICKY = ["=1+1", "+7 495", "@SUM(A1)", "-2+3", "<r>a</r>", "{=1}"]


@pytest.fixture
def workbook(folder, office):
    """Three sheets with a title, formulas and formats, as LibreOffice saves them."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Детали"
    for row in (
        ["Ведомость"],
        ["№", "Посадка", "Кол.", "Всего", "Дата"],
        [7, "Ø40 А/Н", 2, "=C3*2", datetime.date(1987, 2, 3)],
        [],
        [8, "Ø30 Х", 1, "=C5*2"],
    ):
        sheet.append(row)
    sheet.merge_cells("A1:E1")
    sheet["A3"].number_format, sheet["B2"].font, sheet.column_dimensions["B"].width = "0000", Font(bold=True), 33
    book.create_sheet("Итог")["A1"] = "=Детали!D3+1"
    book.create_sheet("Запас").append(["Посадка"])
    book["Запас"].append(["Ø25 В4"])
    book.save("parts.xlsx")
    return office(folder / "parts.xlsx", "xlsx")


def test_xlsx_keeps_its_sheets_formulas_and_formats(workbook, office, folder):
    assert list(xref.convert_file(workbook, "out.xlsx").columns) == ["Детали", "Запас"]
    book = openpyxl.load_workbook("out.xlsx")
    sheet = book["Детали"]
    assert (sheet["D3"].value, sheet["A3"].number_format, sheet["B2"].font.b) == ("=C3*2", "0000", True)
    assert (
        round(sheet.column_dimensions["B"].width) == 33
        and "A1:E1" in sheet.merged_cells
        and "D3+1" in book["Итог"]["A1"].value
    )
    assert [sheet[cell].value for cell in ("F2", "G3", "J3", "F4", "F5")] == [
        "xref_status",
        "40 H7/k6",
        27,
        "empty",
        "ambiguous",
    ]
    assert book["Запас"]["C2"].value == "25 h11"
    shown = read_csv(office(folder / "out.xlsx", "csv:Text - txt - csv (StarCalc):44,34,76"))[2]
    assert (shown[0], shown[3], shown[6]) == ("0007", "4", "40 H7/k6")


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_values_are_read_as_shown(workbook, office, kind):
    source = office(workbook, kind)
    with pytest.raises(xref.UsageError, match="--table"):
        xref.convert_file(source, "out.csv")
    xref.convert_file(source, "out.csv", table="Детали")
    assert read_csv("out.csv")[2][:7] == ["0007", "Ø40 А/Н", "2", "4", "1987-02-03", "ok", "40 H7/k6"]
    assert openpyxl.load_workbook(xref.convert_file(source).output).sheetnames == ["Детали", "Итог", "Запас"]


def test_text_never_becomes_a_formula(folder, office):
    write("list.csv", "fit,note\nØ40 А,a\n" + "".join(f"{text},{text}\n" for text in TRICKY))
    xref.convert_file("list.csv", "same.csv")
    assert [row["note"] for row in records("same.csv")[1:]] == TRICKY
    assert not any(row["xref_note"].startswith(tuple("=+-@")) for row in records("same.csv"))
    xref.convert_file("list.csv", "out.xlsx")
    shown = records(office(folder / "out.xlsx", "csv:Text - txt - csv (StarCalc):44,34,76"))
    assert [row["note"] for row in shown[1:]] == TRICKY
    xref.convert_file("out.xlsx", "back.csv")
    assert [row["note"] for row in records("back.csv")[1:5]] == [f"'{text}" for text in TRICKY[:4]]
