"""Writing PDF objects straight to a file, as a new document or as an update to one (ISO 32000-1, 7.5).

pypdf's own writer holds the whole file in memory, and cannot update an encrypted one.
"""

import struct
from collections.abc import Callable
from typing import Any, BinaryIO, NamedTuple

from pypdf import generic


def pdf_object(value: Any) -> Any:
    """Python's values as pypdf's. A `str` is a name."""
    if isinstance(value, generic.PdfObject):
        return value
    if isinstance(value, dict):
        return generic.DictionaryObject({generic.NameObject(key): pdf_object(item) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return generic.ArrayObject(map(pdf_object, value))
    if isinstance(value, str):
        return generic.NameObject(value)
    if isinstance(value, bool):
        return generic.BooleanObject(value)
    return generic.NumberObject(value) if isinstance(value, int) else generic.FloatObject(round(value, 4))


def stream(entries: dict[str, Any], data: bytes) -> Any:
    """`data` is already encoded as the entries' /Filter says."""
    result = generic.StreamObject()
    result.update(pdf_object(entries))
    result.set_data(data)
    return result


class Entry(NamedTuple):
    """A row of a cross-reference stream."""

    kind: int  # 0 is free, 1 is in the file, and 2 is in an object stream
    place: int
    generation: int


FREE_LIST_HEAD = Entry(0, 0, 65535)


class ObjectWriter:
    def __init__(
        self,
        file: BinaryIO,
        next_number: int = 1,
        encrypt: Callable[[Any, int, int], Any] | None = None,
        origin: int = 0,
    ) -> None:
        self._file, self._next_number, self._encrypt = file, next_number, encrypt
        self._origin = origin
        self.entries = {0: FREE_LIST_HEAD}

    def reserve(self) -> Any:
        self._next_number += 1
        return generic.IndirectObject(self._next_number - 1, 0, None)

    def write(self, value: Any, reference: Any = None) -> Any:
        """Write a new object, or a new version of the one at `reference`."""
        reference = self.reserve() if reference is None else reference
        number, generation, value = reference.idnum, reference.generation, pdf_object(value)
        self.entries[number] = Entry(1, self._file.tell() - self._origin, generation)
        self._file.write(b"%d %d obj\n" % (number, generation))
        (self._encrypt(value, number, generation) if self._encrypt else value).write_to_stream(self._file)
        self._file.write(b"\nendobj\n")
        return reference

    def finish(self, trailer: dict[str, Any], as_stream: bool = False) -> None:
        start = self._file.tell() - self._origin
        if as_stream:
            self._encrypt, reference = None, self.reserve()
            self.entries[reference.idnum] = Entry(1, start, 0)
            numbers = sorted(self.entries)
            index = [value for number in numbers for value in (number, 1)]
            layout = {"/Type": "/XRef", "/Size": self._next_number, "/W": [1, 4, 2], "/Index": index}
            rows = b"".join(struct.pack(">BIH", *self.entries[number]) for number in numbers)
            self.write(stream(trailer | layout, rows), reference)
        else:
            self._file.write(b"xref\n")
            for number, entry in sorted(self.entries.items()):
                use = b"n" if entry.kind else b"f"
                self._file.write(b"%d 1\n%010d %05d %s \n" % (number, entry.place, entry.generation, use))
            self._file.write(b"trailer\n")
            pdf_object(trailer | {"/Size": self._next_number}).write_to_stream(self._file)
            self._file.write(b"\n")
        self._file.write(b"startxref\n%d\n%%%%EOF\n" % start)
