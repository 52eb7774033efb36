"""Telling a table file's format from its content, since exports are often misnamed."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import FileError
from ..messages import Message, term
from .book import Book, ReadOptions
from .safety import OLE_MAGIC, ZIP_MAGIC, checked_zip_names, damaged, is_encrypted_office_file, protected, reading

SQLITE_MAGIC = b"SQLite format 3\0"
SQLITE_SUFFIXES = (".db", ".sqlite", ".sqlite3", ".db3")
_OLD_XLS_MAGIC = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08")


def _not_a_table(path: Path) -> FileError:
    return FileError(
        Message(
            "unknown_format",
            "{name} is not a table that we read. Save it as CSV, XLSX, XLS, ODS, DBF or SQLite.",
            name=path.name,
        )
    )


def _looks_like_dbf(head: bytes) -> bool:
    return len(head) > 48 and head[2] <= 12 and 0 < head[3] <= 31 and head[43:44].isupper() and 0 in head[4:16]


def _head(path: Path) -> bytes:
    with reading(path), path.open("rb") as file:
        return file.read(512)


def is_sqlite(path: Path) -> bool:
    return _head(path).startswith(SQLITE_MAGIC)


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
        raise _not_a_table(path)
    if head.startswith(OLE_MAGIC) and is_encrypted_office_file(path):
        raise protected(path)
    if head.startswith((OLE_MAGIC, *_OLD_XLS_MAGIC)):
        return "xls"
    if suffix == ".dbf" or _looks_like_dbf(head):
        return "dbf"
    if suffix in (".xlsx", ".xlsm", ".ods", *SQLITE_SUFFIXES):
        raise damaged(path, term("it does not start as that format does; it may be encrypted"))
    if head.lstrip(b"\xef\xbb\xbf \r\n").lower().startswith((b"%pdf", b"<?xml", b"<html", b"<!doctype", b"<table")):
        raise _not_a_table(path)
    return "csv"


@contextmanager
def open_book(path: Path, options: ReadOptions) -> Iterator[Book]:
    """Each reader is imported only for its own format."""
    found = _table_format(path, options)
    if found == "sqlite":
        from .sqlite import connect, read_sqlite

        with connect(path, options.encoding) as database:
            yield read_sqlite(path, database)
        return
    if found == "xlsx":
        from .xlsx_reader import read_xlsx as read
    elif found == "xls":
        from .xls_reader import read_xls as read
    elif found == "ods":
        from .ods_reader import read_ods as read
    elif found == "dbf":
        from .dbf_reader import read_dbf as read
    else:
        from .csv_reader import read_csv as read
    with reading(path):
        book = read(path, options)
    yield book
