import re
import struct
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest
import xlsxwriter
from helpers import write, write_dbf

import xref
from xref.formats.book import ReadOptions, text_to_read
from xref.formats.encoding import decode
from xref.formats.known import open_book

ROWS = [["Деталь", "Посадка"], ["Втулка", "Ø50 А3"], ["Вал", "Ø40 А/Н"]]


def read(path, **options):
    with open_book(Path(path), ReadOptions(**options)) as book:
        return book.sheets[0].name, [list(map(text_to_read, row)) for row in book.sheets[0].rows()]


def test_a_long_line_is_not_blamed_on_a_cell(folder):
    write("a.csv", "Деталь;Посадка\n" + ("x" * 999 + ";") * 5000)
    with pytest.raises(xref.XrefError, match=r"A line of a\.csv is over the limit"):
        read("a.csv")


JAPANESE = ["品名,はめあい\nブッシュ,φ25 А3", "部品名,寸法\n軸受,φ40 А/Н\n歯車,φ50 А3", "name,fit\nｼｬﾌﾄ ｶﾊﾞｰ,φ25 А3"]
KOREAN = ["품명,끼워맞춤\n부싱,φ25 А3", "부품,치수\n축,40 A3", "name,fit\nbush,φ25 А3"]
CHINESE = ["名称,配合\n轴,φ40 D/gc", "孔,公差\n1,40 D", "fit\nφ40 D"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((text, encoding) for text in JAPANESE for encoding in ("cp932", "euc_jp")),
        ("name,fit\nbush,φ25 А3", "cp932"),
        *((text, "cp949") for text in KOREAN),
        *((text, "gb18030") for text in CHINESE),
        ("名稱,配合\n孔,φ40 D", "cp950"),
        *(("ДЕТАЛЬ;ПОСАДКА\nОСЬ;25 А3", encoding) for encoding in ("cp1251", "cp866", "koi8-r")),
    ],
)
def test_the_code_page_is_found(folder, text, encoding):
    assert decode(text.encode(encoding), "a.txt") == (text, encoding)
    rows = [re.split("[,;]", line) for line in text.splitlines()]
    assert read(write("a.csv", text, encoding))[1] == rows
    names = ["A", "B"][: len(rows[0])]
    assert read(write_dbf("a.dbf", names, rows, encoding))[1] == [names, *rows]


def record(kind, data=b""):
    return struct.pack("<HH", kind, len(data)) + data


def xls(version, head, name, cells):
    """A bare BIFF stream of one sheet ([MS-XLS] 2.4)."""
    start = record(0x809, struct.pack("<4H8x", version, 5, 0, 0)) + head
    entry = record(0x85, struct.pack("<I2x", len(start) + 14 + len(name)) + name)
    sheet = record(0x809, struct.pack("<4H8x", version, 0x10, 0, 0)) + b"".join(cells) + record(10)
    Path("a.xls").write_bytes(start + entry + record(10) + sheet)
    return "a.xls"


def excel_95(page, name, font, cell):
    head = record(0x42, struct.pack("<H", page)) if page else b""
    head += record(0x31, struct.pack("<5H4xB", 200, 0, 0x7FFF, 400, 0, len(font)) + font)
    head += record(0xE0, struct.pack("<3H10x", 0, 0, 0xFFF5)) * 16
    return xls(0x500, head, bytes([len(name)]) + name, [record(0x204, struct.pack("<4H", 0, 0, 0, len(cell)) + cell)])


@pytest.mark.parametrize(
    ("page", "encoding", "name", "font", "cell"),
    [
        (1251, "cp1251", "Лист1", b"Arial", "25 A3"),
        (0, "cp1251", "Лист1", b"Arial", "25 A3"),
        (936, "gbk", "明细表", b"Arial", "25 D4"),
        (1252, "ascii", "Sheet1", "宋体".encode("gbk"), "25 D4"),
        (1251, "cp1251", "Sheet1", b"\x98", "Втулка 25 А3"),
    ],
)
def test_excel_95_names_in_a_code_page(folder, page, encoding, name, font, cell):
    assert read(excel_95(page, name.encode(encoding), font, cell.encode(encoding))) == (name, [[cell]])


def test_excel_95_in_the_wrong_encoding_is_not_called_damaged(folder):
    with pytest.raises(xref.XrefError, match="--encoding"):
        read(excel_95(1251, b"L", b"Arial", "Вал".encode("cp1251")), encoding="utf-8")


def miscounted(claimed, held):
    texts = [text for row in ROWS for text in row]
    strings = b"".join(struct.pack("<HB", len(text), 1) + text.encode("utf-16-le") for text in texts[:held])
    head = record(0x31, struct.pack("<5H4x", 200, 0, 0x7FFF, 400, 0) + b"\x05\x00Arial")
    head += record(0xE0, struct.pack("<3H14x", 0, 0, 0xFFF5)) * 16
    head += record(0xFC, struct.pack("<2I", claimed, claimed) + strings)
    return xls(0x600, head, b"\1\0L", [record(0xFD, struct.pack("<3HI", n // 2, n % 2, 0, n)) for n in range(6)])


@pytest.mark.parametrize("claimed", [0, 4, 7, 100_000])
def test_a_miscounted_table_of_strings(folder, claimed):
    assert read(miscounted(claimed, 6)) == ("L", ROWS)


def test_strings_that_are_really_missing(folder):
    with pytest.raises(xref.XrefError, match="damaged"):
        read(miscounted(6, 4))


def workbook():
    with xlsxwriter.Workbook("a.xlsx") as book:
        sheet = book.add_worksheet("L")
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
        sheet.write(3, 0, 7, book.add_format({"num_format": "000"}))
    return "a.xlsx"


def repacked(source, changes, added=()):
    def changed(text):
        for old, new in changes.items():
            text = text.replace(old, new)
        return text

    with ZipFile(source) as old, ZipFile("b.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(changed(name), changed(old.read(name).decode()))
        for name, text in added:
            new.writestr(name, text)
    return "b.xlsx"


@pytest.mark.parametrize(
    "moves",
    [
        {"xl/": ""},
        {"xl/": "book/"},
        {"workbook.xml": "main.xml"},
        {"sharedStrings.xml": "texts.xml", "styles.xml": "looks.xml"},
        {'"worksheets/': '"../', "xl/worksheets/": ""},
    ],
)
def test_parts_lie_where_their_links_say(folder, moves):
    assert read(repacked(workbook(), moves))[1] == [*ROWS, ["007", ""]]
    xref.convert_file("b.xlsx", "c.xlsx")
    assert "40 H7/k6" in read("c.xlsx")[1][2]


@pytest.mark.parametrize(("cell", "stays"), [("F2", False), ("A4", True)])
def test_the_calculation_chain_names_no_replaced_formula(folder, cell, stays):
    xref.convert_file(workbook(), "first.xlsx")
    link = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    changes = {
        '<c r="F2"><v>' if cell == "F2" else '<c r="A4" s="1"><v>': f'<c r="{cell}"><f>1</f><v>',
        "</Types>": '<Override PartName="/xl/calcChain.xml" ContentType="calcChain+xml"/></Types>',
        'styles.xml"/>': f'styles.xml"/><Relationship Id="c" Type="{link}/calcChain" Target="calcChain.xml"/>',
    }
    chain = f'<calcChain><c r="{cell}" i="1"/></calcChain>'
    xref.convert_file(repacked("first.xlsx", changes, [("xl/calcChain.xml", chain)]), "c.xlsx")
    with ZipFile("c.xlsx") as file:
        assert ("xl/calcChain.xml" in file.namelist()) == stays
        for part in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels"):
            assert (b"calcChain" in file.read(part)) == stays
    assert (openpyxl.load_workbook("c.xlsx")["L"][cell].value == "=1") == stays
