"""DBF, HTML, XML Spreadsheet 2003, JSON and stray quotes in CSV, read straight into rows."""

import datetime
import struct
import zipfile
from decimal import Decimal

import pytest
from helpers import REFERENCE

from xref.errors import FileError
from xref.formats.book import Displayed, Merge, ReadOptions, text_to_read
from xref.formats.json.values import json_text
from xref.formats.known import open_book

LISTS = REFERENCE / "lists"


@pytest.fixture
def read(tmp_path):
    def read(content, name="list.xls", encoding="utf-8", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        with open_book(tmp_path / name, ReadOptions(**options)) as book:
            book.rows = list(book.sheets[0].rows())
            return book

    return read


def dbf(version, fields, records):
    """Each field is a name, type, length, decimals and flags."""
    tail = b"\r" + bytes(263 if version in (0x30, 0x32) else 0)
    start = 32 + 32 * len(fields) + len(tail)
    head = struct.pack("<4BIHH17xB2x", version, 99, 5, 4, len(records), start, 1 + len(records[0]), 0xC9)
    described = b"".join(struct.pack("<11sc4xBBB13x", *field) for field in fields)
    return head + described + tail + b"".join(b" " + record for record in records) + b"\x1a"


@pytest.mark.parametrize("block", [512, 1024])
@pytest.mark.parametrize("memo_name", ["p[1].dbt", "P[1].DBT"])
def test_a_dbase_iv_memo_ends_at_its_length(read, tmp_path, block, memo_name):
    memos = ["Партия 10", "Шлифовать"]
    blocks = [b"\xff\xff\x08\x00" + struct.pack("<I", len(memo) + 8) + memo.encode("cp1251") + b"00" for memo in memos]
    parts = [struct.pack("<I16xH", 3, block), *blocks]
    (tmp_path / memo_name).write_bytes(b"".join(part.ljust(block, b"\0") for part in parts))
    table = dbf(0x8B, [(b"NOTE", b"M", 10, 0, 0)], [b"1".rjust(10), b"2".rjust(10), b" " * 10])
    assert read(table, "p[1].dbf").rows[1:] == [[memos[0]], [memos[1]], [None]]


def test_memos_of_dbase_iii_and_foxpro_and_a_missing_one(read, tmp_path):
    (tmp_path / "a.dbt").write_bytes(bytes(512) + b"x" * 600 + b"\x1a\x1aold")
    assert read(dbf(0x83, [(b"N", b"M", 10, 0, 0)], [b"1".rjust(10)]), "a.dbf").rows[1] == ["x" * 600]
    foxpro = dbf(0x30, [(b"N", b"M", 4, 0, 0)], [struct.pack("<I", 32)])  # its byte is also a space
    with pytest.raises(FileError, match="needs its memo file"):
        read(foxpro, "b.dbf")
    content = struct.pack(">I2xH504xII", 33, 16, 1, 4) + b"noteold"
    (tmp_path / "b.FPT").write_bytes(content)
    assert read(foxpro, "b.dbf").rows[1] == ["note"]
    (tmp_path / "b.FPT").write_bytes(content[:-5])
    with pytest.raises(FileError, match="shorter"):
        read(foxpro, "b.dbf")


def test_visual_foxpro_nulls_varchars_and_doubles(read):
    fields = [(b"Q", b"I", 4, 0, 2), (b"V", b"V", 6, 0, 2), (b"M", b"B", 8, 3, 2), (b"_NullFlags", b"0", 1, 0, 5)]
    # From the lowest bit: Q is null, V is short, V is null, M is null.
    records = [(7, b"abcdef", 1.5, 0), (7, b"abold\x02", 1.5, 0b0011), (0, b"stale\0", 0, 0b1110)]
    rows = read(dbf(0x32, fields, [struct.pack("<i6sdB", *record) for record in records]), "v.dbf").rows
    assert rows == [["Q", "V", "M"], [7, "abcdef", 1.5], [None, "ab", 1.5], [0, None, None]]


def test_other_dbf_fields(read):
    fields = [(b"C", b"C", 44, 1, 0), (b"D", b"D", 8, 0, 0), (b"T", b"T", 8, 0, 0), (b"Y", b"Y", 8, 4, 0)]
    record = b"x" * 300 + b"19870230" + struct.pack("<IIq", 2451545, 3_600_000, -12_345)
    expected = ["x" * 300, "19870230", datetime.datetime(2000, 1, 1, 1), Decimal("-1.2345")]
    assert read(dbf(0x30, fields, [record]), "v.dbf").rows[1] == expected


@pytest.mark.parametrize(
    ("name", "kind"), [("1c_html.xls", "html"), ("1c_xml.xls", "xml2003"), ("parts.jsonl", "jsonl")]
)
def test_the_reference_lists(read, name, kind):
    book = read((LISTS / name).read_bytes(), name)
    assert book.format == kind and book.rows[1][-1].endswith("25 А3")


def spreadsheet(rows, styles=""):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0" encoding="UTF-8"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>{styles}</Styles>'
        f'<Worksheet ss:Name="Лист"><Table>{rows}</Table></Worksheet></Workbook>'
    )


def cell(text, kind="String", attributes=""):
    return f'<Cell {attributes}><Data ss:Type="{kind}">{text}</Data></Cell>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251", "cp866"])
@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("html", "\n<meta charset=utf-8><TABLE><TR><TD>Посадка<TR><TD>Втулка 25 А3</TABLE>"),
        ("xml2003", spreadsheet(f"<Row>{cell('Посадка')}</Row><Row>{cell('Втулка 25 А3')}</Row>")),
        ("json", '[\n{"Посадка": "Втулка 25 А3"}\n]'),
        ("json", '[["Посадка"],\n["Втулка 25 А3"]]'),
        ("json", '{"result": {"n": 1, "parts": [{"Посадка": "Втулка 25 А3"}]}}'),
        ("json", '{"columns": ["Посадка"], "index": [0], "data": [["Втулка 25 А3"]]}'),
        ("jsonl", '["Посадка"]\r\n\r\n["Втулка 25 А3"]\r\n'),
    ],
)
def test_told_by_content_in_any_encoding(read, kind, text, encoding):
    book = read(text, "list.xlsx", encoding)
    assert (book.format, book.rows) == (kind, [["Посадка"], ["Втулка 25 А3"]])


@pytest.mark.parametrize("heading", ["[Код];[Посадка]", "<Код>;Посадка", "{id};fit", "[1];fit", "PAR1;PAR2"])
def test_a_csv_that_starts_like_something_else(read, heading):
    assert read(f"{heading}\n1;25 А3\n", "list.csv").format == "csv"


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("25 А<sub>3</sub>/Пр1<font><sub>3</sub></font>", "25 А3/Пр13"),
        ("25 А<span class=low>3</span>", "25 А3"),
        ("25 А<sup>3</sup>", "25 А³"),
        ("25<sup>+0,021</sup><sub>0</sub>", "25+0,021 0"),
        ("25<sub>0</sub><sup>+0,021</sup>", "25 0+0,021"),
        ("&nbsp;007\n a<br>b<p>&Oslash;</p>", "007 a\nb\nØ"),
        ("<s>25 А3</s> 30 А4", "30 А4"),
        ("<del>25 А3", ""),
        ("<span style='TEXT-DECORATION: line-through'>25</span>30", "30"),
        ("<font class=gone>25 А3</font>", ""),
        ("25<a class=msocomanch>[1]</a><script>'<td>'</script><!-- 1 -->", "25"),
        ("<table><tr><td>25<td>А3</table>", "25 А3"),
    ],
)
def test_what_an_html_cell_reads_as(read, markup, text):
    styles = "<style><!-- .gone, i.x {text-decoration:line-through} .low{vertical-align:sub} --></style>"
    [[first, second]] = read(f"{styles}<table><tr><td>{markup}<td>next</table>").rows
    assert (text_to_read(first), second) == (text, "next")


def test_1c_strikes_a_cell_by_its_row_and_column(read):
    style = "<style>tr.R1 td.C0{text-decoration: line-through}</style>"
    rows = read(f"{style}<table><tr class=R1><td class=C0>a<td>b<tr class=R2><td class=C0>c</table>").rows
    assert rows == [[Displayed("a", ""), "b"], ["c"]]


def test_html_spans_and_a_layout_table(read):
    inner = "<caption>Parts</caption><tr><th colspan=2>a<td rowspan=9>b<tr><td rowspan=2>c<td>d<tr><td>e<td>f"
    book = read(f"<html>Title<table><tr><td><table>{inner}</table></table>")
    [sheet] = book.sheets
    assert (sheet.name, book.rows) == ("Parts", [["a", "", "b"], ["c", "d"], ["", "e", "", "f"]])
    assert sheet.merges() == [Merge(range(1), range(2)), Merge(range(3), range(2, 3)), Merge(range(1, 3), range(1))]
    assert list(book.notices) == ["outside_tables"]
    assert list(read("<table><tr><td>25 А").notices) == ["cut_short"]


def test_xml_spreadsheet_cells(read):
    styles = (
        '<Style ss:ID="s"><Font ss:StrikeThrough="1"/></Style><Style ss:ID="t" ss:Parent="s"/>'
        '<Style ss:ID="z"><NumberFormat ss:Format="000"/></Style>'
        '<Style ss:ID="f"><NumberFormat ss:Format="0.0"/></Style>'
        '<Style ss:ID="h"><NumberFormat ss:Format="[h]:mm"/></Style>'
    )
    cells = {
        cell("7", "Number", 'ss:StyleID="z"'): "007",
        cell("12.0", "Number"): 12,
        cell("24.96", "Number", 'ss:StyleID="f" ss:Formula="=RC[1]"'): Displayed(24.96, "25.0"),
        cell("1", "Boolean"): True,
        cell("1987-05-12T00:00:00.000", "DateTime"): datetime.date(1987, 5, 12),
        cell("1900-01-01T02:00:00.000", "DateTime", 'ss:StyleID="h"'): datetime.timedelta(hours=26),
        cell("25 А3", attributes='ss:StyleID="t"'): Displayed("25 А3", ""),
        '<Cell><ss:Data ss:Type="String" xmlns="http://www.w3.org/TR/REC-html40"><S>20 </S>25 А<Sub>3</Sub></ss:Data>'
        "<Comment><Data>30 А4</Data></Comment></Cell>": Displayed("20 25 А3", "25 А3"),
    }
    merged = cell("a", attributes='ss:Index="2" ss:MergeAcross="1" ss:MergeDown="1"')
    book = read(spreadsheet(f'<Row>{"".join(cells)}</Row><Row ss:Index="3">{merged}{cell("b")}</Row>', styles))
    assert book.rows == [list(cells.values()), [], ["", "a", "", "b"]]
    assert book.sheets[0].merges() == [Merge(range(2, 4), range(1, 3))]


def test_json_lines_keep_late_keys_nested_values_and_every_digit(read):
    values = ['{"a": [1.10, null, "я"]}', "123456789012345678901234567890", "0.12345678901234567890123", "1e999"]
    book = read('{"id": 1}\n' + "".join(f'{{"late": {value}}}\n' for value in values))
    assert book.rows[:2] == [["id", "late"], [1, None]]
    assert [json_text(row[1]) for row in book.rows[2:]] == values
    assert read('[{"a": 1, "a": 2}]').rows == [["a", "a_2"], [1, 2]]


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        (b"\0\x01\0\0Standard Jet DB\0" + bytes(99), {}, "format Microsoft Access.*Export"),
        (b"\0\x01\0\0Standard ACE DB\0" + bytes(99), {}, "format Microsoft Access"),
        (b"PAR1\x15\x04" + bytes(99), {}, "format Parquet"),
        ("MIME-Version: 1.0\n", {}, "format MHTML"),
        ("<html><p>Hello", {}, "holds no table"),
        ("[]", {}, "holds no table"),
        ('{"a": 1}\n{"a": 2}\n{"a": ', {}, "Line 3 "),
        ('[{"a": "\\ud83d"}]', {}, "Line 1 "),
        ('[{"a": 1}, [2]]', {}, "only some"),
        ("<table><td>1</table>", {"max_unpacked_bytes": 10}, "over the limit"),
        ("<table><td colspan=50>1</table>", {"max_sheet_cells": 10}, "limit of 10 cells"),
        (spreadsheet(f'<Row ss:Index="99">{cell("a")}</Row>'), {"max_sheet_cells": 10}, "limit of 10 cells"),
        (spreadsheet("")[:-9], {}, "damaged"),
        (spreadsheet("").replace("?>", '?><!DOCTYPE Workbook [<!ENTITY a "b">]>'), {}, "entities"),
    ],
)
def test_refusals_name_the_cause(read, content, options, said):
    with pytest.raises(FileError, match=said):
        read(content, **options)


def test_json_under_a_comment_is_not_read_as_csv(read):
    with pytest.raises(FileError, match="Line 1 "):
        read('// exported\n[{"a": 1, "b": 2}]', "list.json")


def test_dbase_ii_is_named_and_dbase_7_is_read(read):
    with pytest.raises(FileError, match="format dBase II"):
        read(struct.pack("<BH3xH11scB", 2, 0, 9, b"FIT", b"C", 8) + bytes(512), "old.dbf")
    fields = struct.pack("32scB14x32scB14x", b"COUNT", b"I", 4, b"MASS", b"O", 8)
    head = struct.pack("<4BIHH56x", 4, 99, 5, 4, 1, 68 + len(fields) + 1, 13) + fields + b"\r"
    assert read(head + b" " + bytes.fromhex("7fffffff bff8000000000000"), "new.dbf").rows[1] == [-1, 1.5]


def test_xlsb_is_named(read, tmp_path):
    with zipfile.ZipFile(tmp_path / "made", "w") as archive:
        archive.writestr("xl/workbook.bin", "")
    with pytest.raises(FileError, match="format XLSB"):
        read((tmp_path / "made").read_bytes())


@pytest.mark.parametrize(
    "text",
    [(LISTS / "stray_quote.csv").read_text(encoding="utf-8"), 'n;fit\r\n1;25 А3\r\n2;"\r\n3;"\r\n4;"\r\n5;30 А\r\n'],
)
def test_rows_between_two_stray_quotes_stay_rows(read, text):
    book = read(text, "list.csv")
    assert book.rows == [line.split(";") for line in text.splitlines()]
    assert "row 3" in book.notices["stray_quote"]


def test_uneven_rows_in_one_cell_are_reported(read):
    book = read('n;name;fit\n1;"Штуцер;25 А3\n2;Ось\n3;Вал;20 В\n4;Труба 3/4";30 А\n', "list.csv")
    assert len(book.rows) == 2 and "row 2" in book.notices["swallowed_rows"]


@pytest.mark.parametrize("note", ["a\nb", "\r,,", "one, two\nthree, four", "one,two\nthree,four", "a\n\nb, c\nd"])
def test_a_true_cell_of_several_lines_reads_whole(read, note):
    assert read(f'n,note,fit\n1,"{note}",25 А3\n', "list.csv").rows[1:] == [["1", note, "25 А3"]]
