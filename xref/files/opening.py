"""Telling a table file's format from its content, since exports are often misnamed."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ..errors import FileError
from ..messages import Message, term
from .book import Book, ReadOptions
from .encoding import marked_encoding, readable_name
from .safety import OLE_MAGIC, ZIP_MAGIC, checked_zip_names, damaged, is_encrypted_office_file, protected, reading

SQLITE_MAGIC = b"SQLite format 3\0"
SQLITE_SUFFIXES = (".db", ".sqlite", ".sqlite3", ".db3")
_OLD_XLS_MAGIC = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08")
_ACCESS_MAGIC = (b"\0\x01\0\0Standard Jet DB", b"\0\x01\0\0Standard ACE DB")
_PACKED_FORMATS = {"xl/workbook.bin": "XLSB", "index/document.iwa": "Apple Numbers"}
_SNIFF_BYTES = 1 << 16
_HTML = r"<(?:!doctype\s+html|html|head|body|meta|table|style)[\s>]"
_JSON = r'\{\s*(?:"(?:[^"\\]|\\.)*"\s*:|\}\s*$)|\[\s*(?:\{\s*["}]|\[\s*["\d\]n-]|\]\s*$)'
_JSON_ARRAY_LINE = r'\[\s*(?:"|(?:-?[\d.]+|null)\s*,\s*["\dn-])'


def _not_a_table(path: Path) -> FileError:
    return FileError(
        Message(
            "unknown_format",
            "{name} is not a table that we read. Save it as CSV, XLSX, XLS, ODS, DBF or SQLite.",
            name=path.name,
        )
    )


def _other_format(path: Path, name: str) -> FileError:
    return FileError(
        Message(
            "unknown_format",
            "{name} is in the format {format}, which we do not read. Export the table as CSV or XLSX from the program "
            "that made it.",
            name=path.name,
            format=name,
        )
    )


def _looks_like_dbf(head: bytes) -> bool:
    return len(head) > 48 and head[2] <= 12 and 0 < head[3] <= 31 and head[43:44].isupper() and 0 in head[4:16]


def _head(path: Path, size: int = 512) -> bytes:
    with reading(path), path.open("rb") as file:
        return file.read(size)


def is_sqlite(path: Path) -> bool:
    return _head(path).startswith(SQLITE_MAGIC)


def _text_format(path: Path) -> str | None:
    """Markup and JSON start in ASCII, so only a wide encoding needs to be known."""
    head, suffix = _head(path, _SNIFF_BYTES), path.suffix.lower()
    text = head.decode(marked_encoding(head) or "latin-1", "replace").lstrip("\ufeff \t\r\n")
    if text[:13].lower() == "mime-version:":
        raise _other_format(path, "MHTML")
    if text.startswith("<"):
        if "urn:schemas-microsoft-com:office:spreadsheet" in text and re.search(r"<(?:\w+:)?Workbook\s", text):
            return "xml2003"
        if re.search(_HTML, text, re.IGNORECASE):
            return "html"
    if text[:5].lower() in ("%pdf-", "<?xml"):
        raise _not_a_table(path)
    if suffix in (".json", ".jsonl", ".ndjson") and text.startswith(("//", "/*", "```", "#")):
        return "json"  # to be refused at its first line, rather than cut up as CSV
    if not text.startswith(("{", "[")):
        return "html" if suffix in (".htm", ".html") and re.search(_HTML, text, re.IGNORECASE) else None
    if suffix in (".jsonl", ".ndjson") and not re.match(r"\[\s*[{[]|[{[][ \t]*[\r\n]", text):
        return "jsonl"
    if suffix == ".json" or re.match(_JSON, text) or re.match(_JSON_ARRAY_LINE, text):
        # Within one document, a comma stands between a closing bracket and the next opening one.
        return "jsonl" if re.match(r"[^\r\n]*[]}][ \t]*[\r\n]\s*[{[]", text) else "json"
    return None


def _table_format(path: Path, options: ReadOptions) -> str:
    head, suffix = _head(path), path.suffix.lower()
    if not head:
        raise FileError(Message("empty_file", "{name} is empty.", name=path.name))
    if head.startswith(SQLITE_MAGIC):
        return "sqlite"
    if head.startswith(ZIP_MAGIC):
        names = {name.lower().replace("\\", "/") for name in checked_zip_names(path, options.max_unpacked_bytes)}
        if "xl/workbook.xml" in names or "content.xml" in names:
            return "ods" if "content.xml" in names else "xlsx"
        for entry in names & _PACKED_FORMATS.keys():
            raise _other_format(path, _PACKED_FORMATS[entry])
        raise _not_a_table(path)
    if head.startswith(_ACCESS_MAGIC):
        raise _other_format(path, "Microsoft Access")
    if head.startswith((b"PAR1", b"PARE")) and (suffix == ".parquet" or head[4:5] == b"\x15"):
        raise _other_format(path, "Parquet")
    if head.startswith(OLE_MAGIC) and is_encrypted_office_file(path):
        raise protected(path)
    if head.startswith((OLE_MAGIC, *_OLD_XLS_MAGIC)):
        return "xls"
    if _looks_like_dbf(head):
        return "dbf"
    if head[0] == 2 and suffix == ".dbf" and head[8:9].isalpha() and head[19:20] in (b"C", b"N", b"L"):
        raise _other_format(path, "dBase II")
    if found := _text_format(path):
        return found
    if suffix == ".dbf":
        return "dbf"
    if suffix in (".xlsx", ".xlsm", ".ods", *SQLITE_SUFFIXES):
        raise damaged(path, term("it does not start as that format does; it may be encrypted"))
    return "csv"


@contextmanager
def open_book(path: Path, options: ReadOptions, table: str | None = None) -> Iterator[Book]:
    """Each reader is imported only for its own format."""
    found = _table_format(path, options)
    if found == "sqlite":
        from .sqlite import connect, read_sqlite

        with connect(path, options.encoding) as database:
            yield read_sqlite(path, database, table)
        return
    if found == "xlsx":
        from .xlsx_reader import read_xlsx as read
    elif found == "xls":
        from .xls_reader import read_xls as read
    elif found == "ods":
        from .ods_reader import read_ods as read
    elif found == "dbf":
        from .dbf_reader import read_dbf as read
    elif found == "html":
        from .html_reader import read_html as read
    elif found == "xml2003":
        from .xml2003_reader import read_xml2003 as read
    elif found == "json":
        from .json_reader import read_json as read
    elif found == "jsonl":
        from .json_reader import read_json_lines as read
    else:
        from .csv_reader import read_csv as read
    with reading(path):
        book = read(path, options)
    book.sheets = [replace(sheet, name=readable_name(sheet.name)) for sheet in book.sheets]
    yield book
