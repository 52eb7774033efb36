"""The memo file beside a DBF: FoxPro's .fpt, or the .dbt of dBase III or IV."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ...errors import FileError
from ...messages import Message, term
from ..safety import MAX_CELL_CHARACTERS, cell_too_long, damaged

_DBASE_IV_MARK, _DBASE_III_BLOCK, _FOXPRO_TEXT = b"\xff\xff\x08\x00", 512, 1
_MAX_TEXT_BYTES = 4 * MAX_CELL_CHARACTERS


class Memo(NamedTuple):
    content: bytes
    is_text: bool = True


def find_memo_file(table: Path, is_foxpro: bool) -> Path:
    """Files copied from DOS have their names in either case."""
    neighbours = sorted(table.parent.iterdir(), key=lambda path: (path.stem != table.stem, path.name))
    for suffix in (".fpt", ".dbt") if is_foxpro else (".dbt", ".fpt"):
        for path in neighbours:
            if path.name.casefold() == (table.stem + suffix).casefold():
                return path
    raise FileError(
        Message("no_file", "{name} needs its memo file (.fpt or .dbt). Put that beside it.", name=table.name)
    )


class MemoFile:
    def __init__(self, path: Path, file: BinaryIO, is_dbase_iii: bool) -> None:
        self._path, self._file, self._size = path, file, path.stat().st_size
        self._is_foxpro = path.suffix.lower() == ".fpt"
        header = file.read(22)
        if self._is_foxpro:
            self._block = int.from_bytes(header[6:8], "big")
        elif is_dbase_iii:
            self._block = _DBASE_III_BLOCK
        else:
            self._block = int.from_bytes(header[20:22], "little") or _DBASE_III_BLOCK

    def read(self, block: int) -> Memo:
        start = block * self._block
        if not 0 < start < self._size:
            raise self._cut_short()
        self._file.seek(start)
        head = self._file.read(8)
        if self._is_foxpro:
            kind, length = struct.unpack(">II", head)
            return Memo(self._exactly(length), kind == _FOXPRO_TEXT)
        if head.startswith(_DBASE_IV_MARK):
            return Memo(self._exactly(int.from_bytes(head[4:], "little") - len(head)))
        content = head
        while b"\x1a" not in content and (more := self._file.read(_DBASE_III_BLOCK)):
            content += more
            if len(content) > _MAX_TEXT_BYTES:
                raise cell_too_long(self._path)
        return Memo(content.partition(b"\x1a")[0])

    def _exactly(self, length: int) -> bytes:
        if not 0 <= length <= self._size - self._file.tell():
            raise self._cut_short()
        return self._file.read(length)

    def _cut_short(self) -> FileError:
        return damaged(self._path, term("it is shorter than its header says"))


@contextmanager
def open_memos(path: Path | None, is_dbase_iii: bool) -> Iterator[MemoFile | None]:
    if path is None:
        yield None
        return
    with path.open("rb") as file:
        yield MemoFile(path, file, is_dbase_iii)
