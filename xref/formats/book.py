"""A table file of any format, as sheets of rows."""

import datetime
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import FileError
from ..messages import Message
from .safety import MAX_CELL_CHARACTERS, MAX_UNPACKED_BYTES, cell_too_long

Row = list[Any]  # str, int, float, Decimal, bool, a date or time, bytes, Displayed or None
MAX_SHEET_CELLS = 50_000_000


@dataclass(frozen=True)
class ReadOptions:
    encoding: str | None = None
    delimiter: str | None = None
    max_unpacked_bytes: int = MAX_UNPACKED_BYTES
    max_sheet_cells: int = MAX_SHEET_CELLS


@dataclass(frozen=True)
class Displayed:
    """A cell that reads otherwise than it is stored: it has struck-out text, or is a number rounded by its format."""

    value: Any  # what a copy keeps
    text: str  # what is read


class Merge(NamedTuple):
    """Merged cells, counted from 0. Only the first holds the value."""

    rows: range
    columns: range


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: Callable[[], Iterator[Row]]  # starts again at each call
    count: Callable[[], int]  # about how many rows, for a progress bar
    has_fields: bool = False  # a database: the first row is the field names, and all rows are as long
    blocks: Callable[[], Iterator[list[Row]]] | None = None  # the same rows, where the reader has them in blocks
    merges: Callable[[], Sequence[Merge]] = tuple


@dataclass
class Book:
    path: Path
    format: str
    sheets: list[Sheet]
    encoding: str | None = None
    delimiter: str = ","
    listed_as: str = ""  # the suffix of its converted copy
    is_database: bool = False  # whose other tables are not copied
    names_sheets: bool = True
    notices: dict[str, Message] = field(default_factory=dict)  # by code; reading the rows may add some

    def notice(self, message: Message) -> None:
        self.notices.setdefault(message.code, message)


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, Displayed):
        return cell_text(value.value)
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    if isinstance(value, datetime.timedelta):
        return _duration_text(value)
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def text_to_read(value: Any) -> str:
    return value.text if isinstance(value, Displayed) else cell_text(value)


def _duration_text(duration: datetime.timedelta) -> str:
    """As a spreadsheet shows it, with the days counted in the hours."""
    minutes, seconds = divmod(abs(duration) // datetime.timedelta(seconds=1), 60)
    fraction = f".{abs(duration).microseconds:06d}".rstrip(".0")
    return f"{'-' if duration.days < 0 else ''}{minutes // 60}:{minutes % 60:02d}:{seconds:02d}{fraction}"


def workbook_number(value: float) -> Any:
    """Workbooks store every number as a float and show 15 digits of it. Whole ones become ints again."""
    if value.is_integer():
        return int(value) if abs(value) < 1e15 else value
    if len(repr(value)) < 17 or float(shown := f"{value:.15g}") == value:
        return value
    return Displayed(value, shown)


def workbook_row(path: Path, values: Iterable[Any]) -> Row:
    row = []
    for value in values:
        if type(value) is str:
            if len(value) > MAX_CELL_CHARACTERS:
                raise cell_too_long(path)
        elif type(value) is float:
            value = workbook_number(value)
        row.append(value)
    return row


def zero_padded(value: Any, number_format: str) -> Any:
    """A number as a format such as 00000 or 000-00 shows it, where that adds leading zeros."""
    pattern = number_format.replace("\\", "").replace('"', "")
    if not is_padding_format(number_format) or type(value) not in (int, float) or value < 0 or value % 1:
        return value
    digits = f"{int(value):0{pattern.count('0')}d}"
    if not digits.startswith("0"):
        return value
    remaining = iter(digits)
    return "".join(next(remaining) if char == "0" else char for char in pattern)


def is_padding_format(number_format: str) -> bool:
    return number_format.startswith("00") and not set(number_format) - set('0-\\" /')


def check_extent(path: Path, cells: int, options: ReadOptions) -> None:
    if cells > options.max_sheet_cells:
        raise FileError(
            Message(
                "too_large",
                "A sheet of {name} spans more than the limit of {limit} cells. Delete stray cells, or save it as CSV.",
                name=path.name,
                limit=options.max_sheet_cells,
            )
        )


def unique_names(names: Iterable[str], reserved: Iterable[str] = ()) -> list[str]:
    """Names for JSON keys and SQL columns: blanks and repeats are numbered."""
    taken = {name.casefold() for name in reserved}
    unique = []
    for position, name in enumerate(names, 1):
        base = name.replace("\0", "") if name.strip() else f"column_{position}"
        candidate, number = base, 1
        while candidate.casefold() in taken:
            number += 1
            candidate = f"{base}_{number}"
        taken.add(candidate.casefold())
        unique.append(candidate)
    return unique


def column_index(letters: bytes) -> int:
    """A is 0."""
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)
