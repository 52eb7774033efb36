"""What the readers of HTML, XML and JSON share: each holds its whole file in memory."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ..errors import FileError, UsageError
from ..messages import Message
from . import encoding as encodings
from .book import Merge, ReadOptions, Row, Sheet
from .safety import too_large

MAX_DOCUMENT_BYTES = 100_000_000
_DECLARED = re.compile(rb"""<(?:meta[^>]*?charset|\?xml[^>]*?encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)


def declared_encoding(head: bytes) -> str | None:
    if found := _DECLARED.search(head):
        with suppress(UsageError):
            name = encodings.checked(found[1].decode())
            # A declaration that can be read byte by byte is not in UTF-16, whatever it says.
            return None if name.startswith("utf") else {"gb2312": "gb18030", "gbk": "gb18030"}.get(name, name)
    return None


def read_document(path: Path, options: ReadOptions) -> tuple[str, str]:
    """The text and its encoding."""
    limit = min(MAX_DOCUMENT_BYTES, options.max_unpacked_bytes)
    if path.stat().st_size > limit:
        raise too_large(path.name, limit)
    data = path.read_bytes()
    text, encoding = encodings.decode(data, path.name, options.encoding, declared_encoding(data[:8192]))
    return text.lstrip("\ufeff \t\r\n").removesuffix("\x1a"), encoding


def no_table(path: Path) -> FileError:
    return FileError(Message("unknown_format", "{name} holds no table. Save the list as CSV or XLSX.", name=path.name))


def held_sheet(name: str, rows: list[Row], merges: Sequence[Merge] = (), has_fields: bool = False) -> Sheet:
    def copies() -> Iterator[Row]:
        return map(list, rows)

    return Sheet(name, copies, rows.__len__, has_fields, merges=lambda: merges)
