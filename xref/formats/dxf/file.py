"""A text or binary DXF as records that know their place in its bytes, so that it can be added to without rewriting."""

import re
import struct
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ezdxf.lldxf import types

BINARY_MAGIC = b"AutoCAD Binary DXF\r\n\x1a\0"
R12, R2000, R2007 = "AC1009", "AC1015", "AC1021"
_WIDTHS = {"<h": types.INT16, "<d": types.DOUBLE, "<i": types.INT32, "<q": types.INT64, "<B": types.BYTES}
_NUMBERS = {code: struct.Struct(layout) for layout, codes in _WIDTHS.items() for code in codes}
_NUMBER = re.compile(rb"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")
_FOLLOWERS = ("ATTRIB", "VERTEX", "SEQEND")

Value = bytes | str | float
Pairs = list[tuple[int, Value]]


class Tag(NamedTuple):
    code: int
    raw: bytes
    start: int
    value_start: int
    end: int


class Edit(NamedTuple):
    start: int
    end: int
    new: bytes = b""


@dataclass(slots=True, eq=False)
class Record:
    """The tags from one group 0 to the next."""

    kind: str
    start: int
    end: int
    section: str
    parent: "Record | None"  # the BLOCK or TABLE that it lies in
    leader: "Record | None"  # the INSERT that an ATTRIB follows


def replacing(tag: Tag, raw: bytes) -> Edit:
    return Edit(tag.value_start, tag.value_start + len(tag.raw), raw)


class DrawingFile:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.binary = data.startswith(BINARY_MAGIC)
        first = len(BINARY_MAGIC) if self.binary else 3 * data.startswith(b"\xef\xbb\xbf")
        self._short_codes = data[first + 1 : first + 2] != b"\0"  # of an old binary file
        line = rb"[ \t]*\r*\n([^\n]*?)\r*(?:\n|\Z)" if b"\n" in data[:4096] else rb"[ \t]*\r([^\r]*)(?:\r|\Z)"
        self._pair = re.compile(rb"\s*+(-?\d+)" + line)
        line_end = re.search(rb"\r*\n|\r", data)
        self._line_end = line_end[0] if line_end else b"\n"
        self.records = self._records(first)
        self.header = self._header()
        self.version = self.header["$ACADVER"].raw.strip().decode("latin-1") if "$ACADVER" in self.header else R12

    def _text_tags(self, at: int, end: int) -> Iterator[Tag]:
        while at < end and (found := self._pair.match(self.data, at)):
            yield Tag(int(found[1]), found[2], at, found.start(2), found.end())
            at = found.end()

    def _binary_tags(self, at: int, end: int) -> Iterator[Tag]:
        data = self.data
        while at < end:
            start = at
            if self._short_codes and data[at] != 255:
                code, at = data[at], at + 1
            else:
                at += self._short_codes + 2
                code = int.from_bytes(data[at - 2 : at], "little")
            if code in types.BINARY_DATA:
                stop = following = at + 1 + data[at]
            elif code in _NUMBERS:
                stop = following = at + _NUMBERS[code].size
            else:
                stop = data.index(0, at)
                following = stop + 1
            yield Tag(code, data[at:stop], start, at, following)
            at = following

    def _tags(self, start: int, end: int) -> Iterator[Tag]:
        return self._binary_tags(start, end) if self.binary else self._text_tags(start, end)

    def _records(self, first: int) -> list[Record]:
        records: list[Record] = []
        section, parent, leader, reached = "", None, None, first
        for tag in self._tags(first, len(self.data)):
            reached = tag.end
            if tag.code == 2 and not section and records and records[-1].kind == "SECTION":
                section = records[-1].section = tag.raw.strip().upper().decode("latin-1")
            if tag.code != 0:
                continue
            if records:
                records[-1].end = tag.start
            kind = tag.raw.strip(b" \t\x1a\0").upper().decode("latin-1")
            record = Record(kind, tag.start, tag.end, section, parent, leader if kind in _FOLLOWERS else None)
            records.append(record)
            leader = record.leader or record
            if kind in ("BLOCK", "TABLE") and section in ("BLOCKS", "TABLES"):
                parent = record
            elif kind in ("ENDBLK", "ENDTAB"):
                parent = None
            elif kind == "ENDSEC":
                section, parent = "", None
            elif kind == "EOF":
                return records
        if not records or records[-1].kind != "ENDSEC" or self.data[reached:].strip(b" \r\n\x1a\0"):
            raise ValueError(f"DXF, byte {reached}")
        return records

    def _header(self) -> dict[str, Tag]:
        tags = [tag for record in self.find("SECTION", "HEADER") for tag in self.tags(record)]
        return {name.raw.strip().decode("latin-1"): value for name, value in pairwise(tags) if name.code == 9}

    def find(self, kind: str, section: str = "TABLES") -> list[Record]:
        return [record for record in self.records if record.kind == kind and record.section == section]

    def tags(self, record: Record) -> Iterator[Tag]:
        return self._tags(record.start, record.end)

    def tag(self, record: Record, code: int) -> Tag | None:
        """The first with this code that is the record's own, and not in a list of reactors."""
        in_group = False
        for tag in self.tags(record):
            if tag.code == 102:
                in_group = tag.raw.startswith(b"{")
            elif tag.code == code and not in_group:
                return tag
        return None

    def raw(self, record: Record, code: int) -> bytes:
        tag = self.tag(record, code)
        return tag.raw.strip() if tag else b""

    def name(self, record: Record, code: int = 2) -> bytes:
        """Names and handles are compared without case."""
        return self.raw(record, code).upper()

    def value(self, tag: Tag, encoding: str) -> str | float:
        if tag.code not in _NUMBERS:
            return tag.raw.decode(encoding, "replace")
        return self.number(tag)

    def number(self, tag: Tag | None) -> float:
        if tag is None:
            return 0
        if self.binary:
            number: float = _NUMBERS[tag.code].unpack(tag.raw)[0]
            return number
        found = _NUMBER.search(tag.raw.replace(b",", b"."))
        number = float(found[0]) if found else 0.0
        return number if tag.code in types.DOUBLE else int(number)

    def written(self, code: int, value: Value) -> bytes:
        if isinstance(value, bytes | str):
            return value.encode("ascii") if isinstance(value, str) else value
        if self.binary:
            return _NUMBERS[code].pack(value)
        return repr(round(float(value), 9) if code in types.DOUBLE else value).encode()

    def encoded(self, pairs: Pairs) -> bytes:
        pieces = []
        for code, value in pairs:
            if not self.binary:
                pieces += [b"%3d" % code, self._line_end, self.written(code, value), self._line_end]
                continue
            short = self._short_codes and code < 255
            pieces.append(bytes([code]) if short else b"\xff" * self._short_codes + code.to_bytes(2, "little"))
            pieces += [self.written(code, value), b"" if code in _NUMBERS else b"\0"]
        return b"".join(pieces)

    def edited(self, edits: Iterable[Edit]) -> bytes:
        """Insertions at one place keep their order."""
        pieces, done = [], 0
        for edit in sorted(edits, key=lambda edit: edit.start):
            pieces += [self.data[done : edit.start], edit.new]
            done = max(done, edit.end)
        return b"".join([*pieces, self.data[done:]])
