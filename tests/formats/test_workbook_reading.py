import datetime
import re
import tracemalloc
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from xref.formats.book import Displayed, Merge, ReadOptions, cell_text, text_to_read
from xref.formats.known import open_book
from xref.formats.values import inert_text, plain_value
from xref.formats.xlsx.writer import new_workbook

# The value or formula, its result, its format, and how it reads.
NUMBERS = [
    ("=1.1*50", 1.1 * 50, "General", "55"),
    ("=100.1-100", 100.1 - 100, "General", "0.1"),
    ("=25/2", 12.5, "0", "13"),
    ("=100/3", 100 / 3, "0.0", "33.3"),
    ("=10*4", 40, "0.00", "40"),
    (None, 12.5, "0", "12.5"),
    (None, 25, '"Ø"0" А3"', "Ø25 А3"),
    (None, 12.5, '"Ø"0" А3"', "Ø12.5 А3"),
    (None, 25, '"Ø"General;[Red]\\-0', "Ø25"),
    (None, 1234.5, "#,##0.00", "1234.5"),
    (None, 0.25, "0%", "0.25"),
    (None, 7, "0000", "0007"),
]


def sheets_of(path):
    with open_book(Path(path), ReadOptions()) as book:
        return {sheet.name: (list(sheet.rows()), list(sheet.merges())) for sheet in book.sheets}


def rewritten(source, target, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return target


def write_sample(path, **options):
    with xlsxwriter.Workbook(path, options) as book:
        numbers, texts, times = (book.add_worksheet(name) for name in ("numbers", "texts", "times"))
        for row, (formula, value, code, _) in enumerate(NUMBERS):
            style = book.add_format({"num_format": code})
            numbers.write_formula(row, 0, formula, style, value) if formula else numbers.write(row, 0, value, style)
        struck, bold = book.add_format({"font_strikeout": True}), book.add_format({"bold": True})
        texts.write(0, 0, "Ø30 А4", struck)
        texts.write_rich_string(1, 0, "Ø25 ", struck, "А3", bold, "А4")
        texts.write(2, 0, 40, struck)
        texts.write(3, 0, "Ø8 <А> & _x0041_", bold)
        texts.write(4, 0, "25 А3", book.add_format({"num_format": '"Ø"@'}))
        texts.merge_range(5, 0, 5, 2, "Ø25 А3", bold)
        for row, (value, code) in enumerate([(1.25, "[h]:mm"), (0.25, "[h]:mm"), (0.25, "hh:mm"), (31811, "d.m.yy")]):
            times.write(row, 0, value, book.add_format({"num_format": code}))
    return path


def without_places(name, xml):
    return re.sub(rb' r="[A-Z]*\d+"', b"", xml) if "worksheets" in name else xml


def prefixed(name, xml):
    return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=") if "worksheets" in name else xml


@pytest.fixture(scope="module", params=["shared", "inline", "no places", "prefixed", "xlsx", "xls", "ods"])
def sample(request, tmp_path_factory):
    folder, kind = tmp_path_factory.mktemp("sample"), request.param
    path = write_sample(folder / "sample.xlsx", constant_memory=kind == "inline")
    if change := {"no places": without_places, "prefixed": prefixed}.get(kind):
        path = rewritten(path, folder / "other.xlsx", change)
    return sheets_of(request.getfixturevalue("office")(path, kind) if kind in ("xlsx", "xls", "ods") else path)


def test_computed_numbers_read_as_shown_and_typed_ones_keep_their_digits(sample):
    rows, _ = sample["numbers"]
    assert [text_to_read(row[0]) for row in rows] == [text for *_, text in NUMBERS]
    assert [plain_value(rows[index][0]) for index in (2, 4, 6)] == [12.5, 40, 25]
    assert (rows[4][0], rows[5][0]) == (40, 12.5)


def test_struck_out_text_is_copied_but_not_read(sample):
    rows, merges = sample["texts"]
    cells = [row[0] for row in rows]
    assert cells[:4] == [
        Displayed("Ø30 А4", ""),
        Displayed("Ø25 А3А4", "Ø25 А4"),
        Displayed(40, ""),
        "Ø8 <А> & _x0041_",
    ]
    assert text_to_read(cells[4]) == "Ø25 А3"
    assert merges == [Merge(range(5, 6), range(3))]


def test_durations_stay_durations(sample):
    hours = [datetime.timedelta(hours=30), datetime.timedelta(hours=6)]
    assert [row[0] for row in sample["times"][0]] == [*hours, datetime.time(6), datetime.date(1987, 2, 3)]


def test_writers_copy_what_is_stored(tmp_path):
    long = datetime.timedelta(hours=30, seconds=5)
    with new_workbook(tmp_path / "out.xlsx") as book:
        book.write_row(book.add_sheet("list"), 0, [Displayed(12.5, "13"), Displayed("Ø30 А4", ""), long])
    assert next(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values) == (12.5, "Ø30 А4", long)
    assert (cell_text(long), cell_text(-long), inert_text(Displayed("=A1", ""))) == ("30:00:05", "-30:00:05", "'=A1")


def test_a_date_in_a_chinese_built_in_format_is_a_date(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet("list").write(0, 0, 31811, book.add_format({"num_format": 14}))
    path = rewritten(tmp_path / "a.xlsx", tmp_path / "b.xlsx", lambda _, xml: xml.replace(b'Id="14"', b'Id="58"'))
    assert sheets_of(path)["list"][0] == [[datetime.date(1987, 2, 3)]]


def test_a_far_cell_is_read_without_the_rectangle(tmp_path, monkeypatch):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("list")
        sheet.write_row(0, 0, ["Ø25 А3", 2.5, True])
        sheet.write("AV50000", "x")
    monkeypatch.delattr("xref.formats.xlsx.reader.CalamineWorkbook")
    tracemalloc.start()
    rows, _ = sheets_of(tmp_path / "a.xlsx")["list"]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(rows), rows[0][:3], rows[1], rows[-1][47]) == (50_000, ["Ø25 А3", 2.5, True], [], "x")
    assert peak < 10_000_000


def test_a_linked_files_cache_is_no_sheet(tmp_path):
    names = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    row = "<table:table-row><table:table-cell><text:p>Ø25 А3</text:p></table:table-cell></table:table-row>"
    tables = "".join(
        f'<table:table table:name="{name}"><table:table-source/>{row}</table:table>'
        for name in ("Linked in full", "'file:///parts.ods'#Sheet1")
    )
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("content.xml", f"<office:document-content {names}>{tables}</office:document-content>")
    assert sheets_of(tmp_path / "a.ods") == {"Linked in full": ([["Ø25 А3"]], [])}
