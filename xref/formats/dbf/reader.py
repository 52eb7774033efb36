"""DBF of dBase III, IV and 7, Clipper, FoxPro and Visual FoxPro (see its manual's “Table File Structure”)."""

import datetime
import re
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from ...messages import Message, term
from .. import encoding as encodings
from ..book import Book, ReadOptions, Row, Sheet
from ..safety import MAX_CELL_CHARACTERS, cell_too_long, damaged, parsing, protected
from .memo import MemoFile, find_memo_file, open_memos

_NUMBER = re.compile(rb"-?(?:0|[1-9]\d*)?(\.\d+)?")
_VISUAL_FOXPRO, _FOXPRO, _DBASE_III_MEMO, _DBASE_7 = (0x30, 0x31, 0x32), 0xF5, 0x83, (0x04, 0x8C)
_NULLABLE, _NULL_FLAGS_TYPE = 0x02, "0"
_JULIAN_DAY_BEFORE_YEAR_1 = 1_721_425
_LOGICAL = dict.fromkeys("TtYy", True) | dict.fromkeys("FfNn", False) | dict.fromkeys(("?", ""))
_LANGUAGE_DRIVERS = {
    "cp437": b"\x01\x09\x0b\x0d\x0f\x11\x15\x18\x19\x1b", "cp850": b"\x02\x0a\x0e\x10\x12\x14\x16\x1a\x1d\x25\x37",
    "cp852": b"\x1f\x22\x23\x40\x64", "cp866": b"\x26\x65", "cp865": b"\x08\x17\x66", "cp863": b"\x1c",
    "cp860": b"\x24", "cp861": b"\x67", "cp737": b"\x6a", "cp857": b"\x6b", "cp874": b"\x50\x7c", "cp932": b"\x13\x7b",
    "gb18030": b"\x4d\x7a", "cp949": b"\x4e\x79", "cp950": b"\x4f\x78", "cp1250": b"\xc8", "cp1251": b"\xc9",
    "cp1252": b"\x03\x57\x58\x59", "cp1253": b"\xcb", "cp1254": b"\xca", "cp1255": b"\x7d", "cp1256": b"\x7e",
    "mac-roman": b"\x04", "mac-cyrillic": b"\x96", "mac-latin2": b"\x97", "mac-greek": b"\x98",
}  # fmt: skip


@dataclass
class Field:
    name: bytes
    type: str
    length: int
    short_bit: int = 0  # masks into the record's hidden _NullFlags field
    null_bit: int = 0

    @property
    def is_memo(self) -> bool:
        return self.type in "MGPW" or (self.type == "B" and self.length != 8)  # B of 8 bytes is a Double


@dataclass
class Table:
    path: Path
    version: int
    records: int
    start: int
    record_length: int
    fields: list[Field]
    declared_encoding: str | None
    memo_path: Path | None = None


def _fields(header: bytes, version: int, record_length: int) -> list[Field]:
    first, layout = (68, struct.Struct("32scBBB12x")) if version in _DBASE_7 else (32, struct.Struct("11sc4xBBB13x"))
    fields, high_bytes, bits = [], [], (1 << position for position in count())
    for offset in range(first, len(header) - layout.size + 1, layout.size):
        if header[offset] in b"\r\n\0":
            break
        name, kind, length, decimals, flags = layout.unpack_from(header, offset)
        field = Field(name.partition(b"\0")[0], kind.decode("latin-1"), length)
        if version in _VISUAL_FOXPRO:  # a field with both bits has the length's first
            field.short_bit = next(bits) if field.type in "VQ" else 0
            field.null_bit = next(bits) if flags & _NULLABLE and field.type != _NULL_FLAGS_TYPE else 0
        fields.append(field)
        high_bytes.append(decimals if field.type == "C" else 0)
    # Clipper keeps a long text's high length byte as its decimals; other programs leave rubbish there.
    if sum(field.length for field in fields) + 256 * sum(high_bytes) < record_length:
        for field, high in zip(fields, high_bytes, strict=True):
            field.length += 256 * high
    return fields


def _open(path: Path) -> Table:
    with path.open("rb") as file:
        header = file.read(1 << 16).ljust(32, b"\0")
    version, records, start, length, encrypted, driver = struct.unpack_from("<B3xIHH3xB13xB", header)
    fields = _fields(header[:start], version, length)
    fits = 0 < sum(field.length for field in fields) < length
    if not fits or path.stat().st_size < start + records * length:
        raise damaged(path, term("it is shorter than its header says"))
    if encrypted == 1:
        raise protected(path)
    if unknown := {field.type for field in fields} - set("CNFDLMGPWBOI+YT@VQ0"):
        raise damaged(path, Message("term", "it has a field of the unknown type {type}", type=ascii(min(unknown))))
    declared = next((name for name, drivers in _LANGUAGE_DRIVERS.items() if driver in drivers), None)
    table = Table(path, version, records, start, length, fields, declared)
    if any(field.is_memo for field in fields):
        table.memo_path = find_memo_file(path, version in (*_VISUAL_FOXPRO, _FOXPRO))
    return table


def _records(table: Table) -> Iterator[list[Any] | None]:
    """Each record's raw fields, or None if it is deleted. Records that a stale count leaves out are read too."""
    fields, length = table.fields, table.record_length
    spare = length - 1 - sum(field.length for field in fields)
    layout = struct.Struct("x" + "".join(f"{field.length}s" for field in fields) + f"{spare}x")
    flags_at = next((index for index, field in enumerate(fields) if field.type == _NULL_FLAGS_TYPE), None)
    with table.path.open("rb") as file:
        file.seek(table.start)
        number = 0
        while len(record := file.read(length)) == length:
            number += 1
            if number > table.records and record[:1] not in b" *":
                return
            if record.startswith(b"*"):
                yield None
                continue
            values = list(layout.unpack(record))
            if flags_at is not None and (flags := int.from_bytes(values[flags_at], "little")):
                for index, field in enumerate(fields):
                    if flags & field.null_bit:
                        values[index] = None
                    elif flags & field.short_bit:
                        values[index] = values[index][:-1][: values[index][-1]]
            yield values


def _ordered_integer(raw: bytes) -> int | None:
    """dBase 7 stores numbers so that their bytes sort."""
    return int.from_bytes(raw, "big") - (1 << 31) if any(raw) else None


def _ordered_double(raw: bytes) -> float | None:
    plain = bytes([raw[0] ^ 0x80]) + raw[1:] if raw[0] & 0x80 else bytes(byte ^ 0xFF for byte in raw)
    return struct.unpack(">d", plain)[0] if any(raw) else None


def _timestamp(raw: bytes) -> datetime.datetime | None:
    day, milliseconds = struct.unpack("<II", raw)
    if not day or raw == b" " * 8:
        return None
    return datetime.datetime.fromordinal(day - _JULIAN_DAY_BEFORE_YEAR_1) + datetime.timedelta(0, 0, 0, milliseconds)


def _field_reader(table: Table, field: Field, memos: MemoFile | None, encoding: str) -> Callable[[bytes], Any]:
    def text(raw: bytes) -> str:
        return raw.rstrip(b"\0 ").decode(encoding)

    def number(raw: bytes) -> Any:
        digits = raw.strip(b"\0 ")
        found = _NUMBER.fullmatch(digits) if digits.strip(b"-") else None
        if not found:
            return text(digits) or None  # leading zeros and overflow stars stay as written
        return Decimal(digits.decode()) if found[1] else int(digits)

    def date(raw: bytes) -> Any:
        try:
            return datetime.date(int(raw[:4]), int(raw[4:6]), int(raw[6:]))
        except ValueError:
            return text(raw) if raw.strip(b"\0 0") else None  # a date such as 19870230

    def timestamp(raw: bytes) -> Any:
        try:
            return _timestamp(raw)
        except (ValueError, OverflowError):
            return raw

    def memo(raw: bytes) -> Any:
        is_binary = len(raw) == 4 and raw != b"    "
        block = int.from_bytes(raw, "little") if is_binary else int(raw.strip(b"\0 ") or 0)
        if not block or memos is None:
            return None
        found = memos.read(block)
        if field.type != "M" or not found.is_text:
            return found.content
        if len(decoded := found.content.decode(encoding)) > MAX_CELL_CHARACTERS:
            raise cell_too_long(table.path)
        return decoded

    readers: dict[str, Callable[[bytes], Any]] = {
        **dict.fromkeys("CV", text),
        **dict.fromkeys("NF", number),
        **dict.fromkeys("T@", timestamp),
        **dict.fromkeys("BO", lambda raw: struct.unpack("<d", raw)[0]),
        **dict.fromkeys("I+", partial(int.from_bytes, byteorder="little", signed=True)),
        "D": date,
        "L": lambda raw: _LOGICAL.get(text(raw), text(raw)),
        "Y": lambda raw: Decimal(int.from_bytes(raw, "little", signed=True)) / 10_000,
    }
    if table.version in _DBASE_7:
        readers |= {"I": _ordered_integer, "+": _ordered_integer, "O": _ordered_double, "@": bytes}
    return memo if field.is_memo else readers.get(field.type, bytes)


def _texts(table: Table) -> Iterator[bytes]:
    yield from (field.name for field in table.fields)
    with open_memos(table.memo_path, table.version == _DBASE_III_MEMO) as memos:
        plain = [index for index, field in enumerate(table.fields) if field.type in "CV"]
        in_memos = {
            index: _field_reader(table, field, memos, "latin-1")  # latin-1 keeps every byte
            for index, field in enumerate(table.fields)
            if field.type == "M"
        }
        for record in filter(None, _records(table)):
            yield from (record[index].rstrip(b"\0 ") for index in plain if record[index])
            for index, read in in_memos.items():
                if record[index] and isinstance(text := read(record[index]), str):
                    yield text.encode("latin-1")


def _rows(book: Book, table: Table, encoding: str) -> Iterator[Row]:
    deleted = 0
    with parsing(table.path), open_memos(table.memo_path, table.version == _DBASE_III_MEMO) as memos:
        shown = {index: field for index, field in enumerate(table.fields) if field.type != _NULL_FLAGS_TYPE}
        readers = [(index, _field_reader(table, field, memos, encoding)) for index, field in shown.items()]
        try:
            yield [field.name.decode(encoding, "replace") for field in shown.values()]
            for record in _records(table):
                if record is None:
                    deleted += 1
                else:
                    yield [None if record[index] is None else read(record[index]) for index, read in readers]
        except UnicodeError:
            raise encodings.undecodable(table.path.name, encoding) from None
    if deleted:
        book.notice(Message("deleted_records", "Records marked as deleted, and left out: {count}.", count=deleted))


def read_dbf(path: Path, options: ReadOptions) -> Book:
    with parsing(path):
        table = _open(path)
        if options.encoding:
            encoding = encodings.checked(options.encoding)
        else:
            encoding = encodings.best_encoding(encodings.sample_of(_texts(table)), table.declared_encoding)
    book = Book(path, "dbf", [], encoding, names_sheets=False)
    book.sheets.append(Sheet(path.stem, partial(_rows, book, table, encoding), lambda: table.records, has_fields=True))
    return book
