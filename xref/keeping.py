"""No output takes the place of a file that the command reads, or of a workbook that a person has filled in."""

import os
from collections.abc import Iterable
from itertools import combinations, product
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from .errors import FileError
from .formats.book import ReadOptions, cell_text
from .formats.known import open_book
from .formats.safety import refuse_overwrite
from .messages import Message
from .own_tables import TablesArgument, tables_path
from .own_tables.seen import SEEN_BOOK
from .own_tables.sheets import BOOK_MARK, read_own_cells

PathArgument = str | os.PathLike[str]
READ_AS = "read_as"  # the column of a review that a person fills in


def _first_texts(workbook: Path) -> bytes:
    """Enough to tell one of our forms from a large list, without reading that."""
    try:
        with ZipFile(workbook) as archive:
            parts = [name for name in archive.namelist() if name.endswith(("sharedStrings.xml", "/sheet1.xml"))]
            return b"".join(archive.open(part).read(1 << 16) for part in parts)
    except (OSError, BadZipFile, RuntimeError):
        return b""


def _has_decisions(workbook: Path) -> bool:
    with open_book(workbook, ReadOptions()) as book:
        for sheet in book.sheets:
            column = None
            for row in sheet.rows():
                if column is not None and column < len(row) and cell_text(row[column]).strip():
                    return True
                column = row.index(READ_AS) if column is None and READ_AS in row else column
    return False


def _is_filled_in(path: Path) -> bool:
    texts = _first_texts(path) if path.is_file() else b""
    if SEEN_BOOK.encode() in texts:  # either of its sheets may come first
        return True
    try:
        if BOOK_MARK.encode() in texts:
            return bool(read_own_cells(path))
        return f">{READ_AS}<".encode() in texts and _has_decisions(path)
    except FileError:  # filled in, but with a mistake
        return True


def holds_work(path: Path) -> FileError:
    return FileError(Message("same_file", "{name} exists and may hold your work. Choose another name.", name=str(path)))


def protect(
    outputs: Iterable[PathArgument | None], inputs: Iterable[PathArgument | None] = (), tables: TablesArgument = None
) -> None:
    written = [Path(path) for path in outputs if path is not None]
    read = [Path(path) for path in (*inputs, tables_path(tables)) if path is not None]
    for kept, target in (*product(read, written), *combinations(written, 2)):
        refuse_overwrite(kept, target)
    for target in written:
        if _is_filled_in(target):
            raise holds_work(target)
