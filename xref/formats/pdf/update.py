"""Adding to a PDF after its last byte (ISO 32000-1, 7.5.6), and taking that addition off again."""

import mmap
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from .writer import FREE_LIST_HEAD, Entry, ObjectWriter

# Our update opens with its own length, which shows whether anything was added after it.
_OPENING, _OPENING_LENGTH = b"\n%fitxref update of ", 31
_CROSS_REFERENCES = re.compile(rb"\s*(?:(xref)|\d+\s+\d+\s+obj)")


def cut_our_updates(path: Path) -> None:
    """Take off those that end the file."""
    with path.open("rb+") as file:
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
            end = len(content)
            while (start := content.rfind(_OPENING, 0, end)) >= 0:
                if content[start : start + _OPENING_LENGTH] != _opening(end - start):
                    break
                end = start
        file.truncate(end)


def _opening(length: int) -> bytes:
    return _OPENING + b"%010d\n" % length


class _CrossReferences(NamedTuple):
    origin: int  # where offsets count from, as a mail program or server may have put something before the header
    offset: int | None  # None if the file's own is wrong
    is_table: bool


def _last_cross_references(file: BinaryIO) -> _CrossReferences:
    header = max(file.read(1024).find(b"%PDF-"), 0)
    file.seek(max(file.seek(0, os.SEEK_END) - 2048, 0))
    offset = int([b"0", *re.findall(rb"startxref\s+(\d{1,12})", file.read())][-1])
    for origin in (header, 0):
        file.seek(origin + offset)
        if offset and (found := _CROSS_REFERENCES.match(file.read(64))):
            return _CrossReferences(origin, offset, bool(found[1]))
    return _CrossReferences(header, None, False)


def _entries(reader: Any, origin: int) -> dict[int, Entry]:
    entries = {number: Entry(2, *place) for number, place in reader.xref_objStm.items()}
    for generation, offsets in reader.xref.items():
        if generation < FREE_LIST_HEAD.generation:
            entries |= {number: Entry(1, at - origin, generation) for number, at in offsets.items() if at >= origin}
    return entries


@contextmanager
def update(path: Path, reader: Any) -> Iterator[ObjectWriter]:
    """`reader` is pypdf's, on the same file."""
    with path.open("rb+") as file:
        previous = _last_cross_references(file)
        start = file.seek(0, os.SEEK_END)
        file.write(_opening(0))
        known = _entries(reader, previous.origin)
        size = max(int(reader.trailer.get("/Size", 0)), max(known, default=0) + 1)
        writer = ObjectWriter(
            file, size, reader._encryption.encrypt_object if reader.is_encrypted else None, previous.origin
        )
        trailer = {key: value for key, value in reader.trailer.items() if key in ("/Root", "/Info", "/ID", "/Encrypt")}
        if previous.offset is None:  # pypdf had to search for the objects, so list them all
            writer.entries = known | writer.entries
        else:
            trailer["/Prev"] = previous.offset
        yield writer
        writer.finish(trailer, as_stream=not previous.is_table)
        length = file.tell() - start
        file.seek(start)
        file.write(_opening(length))
