import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils import range_boundaries
from test_workbook_reading import prefixed, rewritten, without_places

import xref
from xref.formats.xlsx.patch import SheetPatch, patch_workbook
from xref.formats.xlsx.writer import new_workbook

SHEET = "Д'1 & 2"
ADDED = [("status", "iso"), ("ok", "30 H11"), ("ok", "50 H9"), ("empty", None)]
COLUMNS = [{"header": "Деталь"}, {"header": "Посадка"}]
pytestmark = pytest.mark.usefixtures("folder")


def make(prepare=lambda sheet: None):
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet(SHEET)
        for number, row in enumerate([["Деталь", "Посадка"], ["Ось", "Ø30 А4"], ["Втулка", "Ø50 А3"], ["Итого"]]):
            sheet.write_row(number, 0, row)
        prepare(sheet)


def patch(source="in.xlsx", target="out.xlsx", free=2, kept=(None, None), rows=ADDED, heading=0, read=()):
    return patch_workbook(Path(source), Path(target), {SHEET: SheetPatch(list(kept), free, heading, rows, read)})


def part(name, path="out.xlsx"):
    with zipfile.ZipFile(path) as archive:
        return archive.read(name).decode()


def sound_tables(path="out.xlsx"):
    """Each table's range, once it has passed the checks that make Excel repair a file."""
    sheet = openpyxl.load_workbook(path).active
    for table in sheet.tables.values():
        left, top, right, _ = range_boundaries(table.ref)
        names = [column.name for column in table.tableColumns]
        assert len({column.id for column in table.tableColumns}) == len(set(map(str.lower, names))) == right - left + 1
        assert f'tableColumns count="{len(names)}"' in part(f"xl/tables/table{table.id}.xml", path)
        if table.headerRowCount:
            assert names == [sheet.cell(top, column).value for column in range(left, right + 1)]
            assert range_boundaries(table.autoFilter.ref)[:3] == (left, top, right)
    return [table.ref for table in sheet.tables.values()]


def test_a_table_grows_once_and_keeps_its_totals_row_clear(office, folder):
    make(lambda sheet: sheet.add_table("A1:B4", {"columns": COLUMNS, "total_row": True}))
    state = b'<sortState ref="A2:B3"><sortCondition ref="A2:A3"/></sortState><tableColumns'
    rewritten("in.xlsx", "sorted.xlsx", lambda _, xml: xml.replace(b"<tableColumns", state))
    assert patch("sorted.xlsx") == patch("out.xlsx", "again.xlsx", free=4, kept=(2, 3)) == []
    assert sound_tables() == sound_tables("again.xlsx") == ["A1:D4"]
    assert re.findall(r' ref="(.*?)"', part("xl/tables/table1.xml")) == ["A1:D4", "A1:D3", "A2:D3", "A2:A3"]
    assert openpyxl.load_workbook("again.xlsx").active["C4"].value is None
    assert openpyxl.load_workbook(office(folder / "again.xlsx", "xlsx")).active.tables["Table1"].ref == "A1:D4"


def test_a_table_with_no_header_row_grows():
    make(lambda sheet: sheet.add_table("A2:B3", {"header_row": False}))
    patch(heading=None, rows=[None, *ADDED[1:]])
    assert sound_tables() == ["A2:D3"]
    assert openpyxl.load_workbook("out.xlsx").active["C2"].value == "ok"


def test_tables_above_one_another_each_get_headings():
    make(lambda sheet: [sheet.add_table(cells, {"columns": COLUMNS}) for cells in ("A1:B3", "A6:B7")])
    patch(rows=[*ADDED, None, ADDED[3], ADDED[1]])
    assert sound_tables() == ["A1:D3", "A6:D7"]


@pytest.mark.parametrize(
    ("beside", "grown"),
    [(["Цех", 1, 2], "A1:E3"), (["STATUS", 1], "A1:E3"), ([None] * 7 + ["x"], "A1:E3"), ([None, "заметка"], "A1:B3")],
)
def test_a_table_grows_over_headed_or_blank_columns_only(beside, grown):
    make(lambda sheet: (sheet.add_table("A1:B3", {"columns": COLUMNS}), sheet.write_column("C1", beside)))
    warnings = patch(free=3)
    assert sound_tables() == [grown]
    assert len(warnings) == (grown == "A1:B3")


@pytest.mark.parametrize(("read", "second", "warned"), [((), "D1:E3", 2), ((1,), "D1:E3", 1), ((4,), "D1:G3", 0)])
def test_tables_side_by_side_never_overlap(read, second, warned):
    make(lambda sheet: [sheet.add_table(cells, {"columns": COLUMNS}) for cells in ("A1:B3", "D1:E3")])
    assert len(patch(free=5, read=read)) == warned
    assert sound_tables() == ["A1:B3", second]


def test_both_forms_of_the_filter_grow():
    make(lambda sheet: (sheet.autofilter("A1:B3"), sheet.print_area("A1:B3")))
    patch()
    assert openpyxl.load_workbook("out.xlsx").active.auto_filter.ref == "A1:D3"
    assert re.findall(r"!([$\w:]+)<", part("xl/workbook.xml")) == ["$A$1:$D$3", "$A$1:$B$3"]


@pytest.mark.parametrize("hiding", [b'width="9" hidden="1"', b'width="0"'])
def test_our_columns_are_never_hidden(hiding):
    make()
    hidden = b'<cols><col min="2" max="16384" %s/></cols><sheetData' % hiding
    patch(rewritten("in.xlsx", "hidden.xlsx", lambda _, xml: xml.replace(b"<sheetData", hidden)))
    columns = openpyxl.load_workbook("out.xlsx").active.column_dimensions.values()
    spans = [(column.min, column.max, column.hidden or column.width < 1) for column in columns]
    assert spans == [(2, 2, True), (3, 3, False), (4, 4, False), (5, 16384, True)]


def test_our_columns_show_where_the_default_width_is_zero():
    make()
    rewritten(
        "in.xlsx", "zero.xlsx", lambda _, xml: xml.replace(b"<sheetFormatPr", b'<sheetFormatPr defaultColWidth="0"')
    )
    patch("zero.xlsx")
    assert '<cols><col min="3" max="3" width="16"' in part("xl/worksheets/sheet1.xml")


@pytest.mark.parametrize("change", [lambda _, xml: xml, without_places, prefixed])
def test_any_number_of_columns_is_added_and_none_leaves_a_row(change):
    make()
    values = [*(f" <{number}> & " for number in range(35)), 7]
    patch(rewritten("in.xlsx", "other.xlsx", change), kept=[None] * 36, rows=[values, None, values])
    rows = [list(row[1:]) for row in openpyxl.load_workbook("out.xlsx").active.values]
    assert rows[:3] == [["Посадка", *values], ["Ø30 А4", *[None] * 36], ["Ø50 А3", *values]]


@pytest.mark.parametrize(
    ("suffix", "kind"),
    [(".xlsm", "sheet.macroEnabled"), (".xltx", "ml.template"), (".XLTM", "template.macroEnabled")],
)
def test_the_content_type_fits_the_extension(suffix, kind):
    make()
    patch(target=f"out{suffix}")
    patch(f"out{suffix}", "back.xlsx")
    with new_workbook(Path(f"new{suffix}")) as book:
        book.add_sheet("list")
    assert all(f"{kind}.main+xml" in part("[Content_Types].xml", name + suffix) for name in ("out", "new"))
    assert "spreadsheetml.sheet.main+xml" in part("[Content_Types].xml", "back.xlsx")


def test_macros_are_kept_or_the_output_is_refused():
    make()
    with zipfile.ZipFile("in.xlsx", "a") as archive:
        archive.writestr("xl/vbaProject.bin", "macros")
    with pytest.raises(xref.UsageError, match=r"\.xlsm"):
        patch()
    patch(target="out.xlsm")
    assert part("xl/vbaProject.bin", "out.xlsm") == "macros" and not Path("out.xlsx").exists()


def test_a_converted_table_can_be_converted_again():
    make(lambda sheet: sheet.add_table("A1:B4", {"columns": COLUMNS, "total_row": True}))
    xref.convert_file("in.xlsx", "out.xlsx")
    xref.convert_file("out.xlsx", "again.xlsx")
    assert sound_tables() == sound_tables("again.xlsx") == ["A1:O4"]
    assert openpyxl.load_workbook("again.xlsx").active["D3"].value == "50 H9"
