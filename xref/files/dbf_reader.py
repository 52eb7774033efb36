"""DBF. dbfread parses the header, fields and memos; records are walked here, as it skips or invents damaged ones."""

import re
import struct
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from dbfread import DBF, FieldParser, MissingMemoFile
from dbfread.codepages import guess_encoding
from dbfread.memo import FakeMemoFile, open_memofile

from ..errors import FileError
from ..messages import Message, term
from . import encoding as encodings
from .book import Book, ReadOptions, Row, Sheet
from .safety import MAX_CELL_CHARACTERS, cell_too_long, damaged, parsing, protected

_NUMBER = re.compile(rb"-?(?:0|[1-9]\d*)?(\.\d+)?")


def _open(path: Path) -> Any:
    try:
        table = DBF(str(path), encoding="latin-1", ignorecase=False)  # latin-1 keeps every byte for later
    except MissingMemoFile:
        raise FileError(
            Message("no_file", "{name} needs its memo file (.fpt or .dbt). Put that beside it.", name=path.name)
        ) from None
    header = table.header
    if header.encryption_flag == 1:
        raise protected(path)
    fits = sum(field.length for field in table.fields) < header.recordlen
    if not table.fields or not fits or path.stat().st_size < header.headerlen + header.numrecords * header.recordlen:
        raise damaged(path, term("it is shorter than its header says"))
    return table


def _records(path: Path, table: Any) -> Iterator[tuple[bytes, ...]]:
    """The deletion flag and the raw fields of each record, also those that a stale count leaves out."""
    length = table.header.recordlen
    spare = length - 1 - sum(field.length for field in table.fields)
    layout = struct.Struct("1s" + "".join(f"{field.length}s" for field in table.fields) + f"{spare}x")
    with path.open("rb") as file:
        file.seek(table.header.headerlen)
        number = 0
        while len(record := file.read(length)) == length:
            number += 1
            if number > table.header.numrecords and record[:1] not in b" *":
                return
            yield layout.unpack(record)


def _memos(table: Any) -> Any:
    return open_memofile(table.memofilename, table.header.dbversion) if table.memofilename else FakeMemoFile(None)


def _find_encoding(path: Path, table: Any) -> str:
    def texts() -> Iterator[bytes]:
        yield from (field.name.encode("latin-1") for field in table.fields)
        with _memos(table) as memos:
            parser = FieldParser(table, memos)
            textual = [(index, field) for index, field in enumerate(table.fields, 1) if field.type in "CVM"]
            for record in _records(path, table):
                for index, field in textual:
                    if (field.type == "M" or not record[index].isascii()) and isinstance(
                        text := parser.parse(field, record[index]), str
                    ):
                        yield text.encode("latin-1")

    try:
        declared = encodings.checked(guess_encoding(table.header.language_driver))
    except LookupError:
        declared = None
    return encodings.best_encoding(encodings.sample_of(texts()), "gb18030" if declared == "gbk" else declared)


def _field_reader(path: Path, parser: Any, field: Any) -> Callable[[bytes], Any]:
    encoding: str = parser.encoding

    def text(raw: bytes) -> str:
        return raw.rstrip(b"\0 ").decode(encoding)

    def number(raw: bytes) -> Any:
        digits = raw.strip(b"\0 ")
        found = _NUMBER.fullmatch(digits) if digits.strip(b"-") else None
        if not found:
            return text(digits) or None  # leading zeros and overflow stars stay as written
        return Decimal(digits.decode()) if found[1] else int(digits)

    def other(raw: bytes) -> Any:
        if field.type == "V" and raw[-1] < len(raw) and not raw[raw[-1] : -1].strip(b"\0 "):
            raw = raw[: raw[-1]]  # a short varchar ends with its length
        try:
            value = parser.parse(field, raw)
        except UnicodeError:
            raise
        except ValueError:
            return text(raw)  # a date such as 19870230
        if isinstance(value, str) and len(value) > MAX_CELL_CHARACTERS:
            raise cell_too_long(path)
        return value

    return {"C": text, "N": number, "F": number}.get(field.type, other)


def _rows(book: Book, table: Any) -> Iterator[Row]:
    path, deleted = book.path, 0
    with parsing(path), _memos(table) as memos:
        parser = FieldParser(table, memos)
        shown = [(index, field) for index, field in enumerate(table.fields, 1) if field.type != "0"]  # not _NullFlags
        readers = [(index, _field_reader(path, parser, field)) for index, field in shown]
        try:
            yield [field.name.encode("latin-1").decode(table.encoding, "replace") for _, field in shown]
            for record in _records(path, table):
                if record[0] == b"*":
                    deleted += 1
                else:
                    yield [read(record[index]) for index, read in readers]
        except UnicodeError:
            raise encodings.undecodable(path.name, table.encoding) from None
    if deleted:
        book.notice(Message("deleted_records", "Records marked as deleted, and left out: {count}.", count=deleted))


def read_dbf(path: Path, options: ReadOptions) -> Book:
    with parsing(path):
        table = _open(path)
        table.encoding = encodings.checked(options.encoding) if options.encoding else _find_encoding(path, table)
    book = Book(path, "dbf", [], table.encoding)
    book.sheets.append(Sheet(path.stem, partial(_rows, book, table), lambda: table.header.numrecords, has_fields=True))
    return book
