"""Finding a user's cells in a file: in plain rows, or in the lists and grids of a proof workbook."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from ..errors import FileError
from ..formats.book import ReadOptions, cell_text
from ..formats.known import open_book
from ..limits.zone import FEATURES, Zone
from ..messages import Message
from ..reading.tokens import choice_named
from .cells import Entry, read_number, without_copies, without_overlaps, zones_of
from .seen import DOUBT, SEEN_MARK, TICK, ticked_entries

COLUMNS = ("feature", "class", "over_mm", "upto_mm", "upper_um", "lower_um", "source")
MAX_ROWS = 100_000
# A proof workbook. Each class of a grid has four columns: upper, lower, the checker's mark, and, hidden, what we
# printed there. Only a comparison with that tells a correction from a value that a later release has changed.
GRID_MARK, BOOK_MARK, PRINTED_COLUMN, GRID_COLUMNS = "fitxref proof grid 1", "fitxref proof book 1", "as_printed", 4

Rows = list[list[str]]
Place = Callable[[int], Message]


def _at(row: list[str], column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""


def _proofread(entry: Entry, printed: str, book: str) -> Iterator[Entry]:
    """A proof cell is the user's only once it is changed or marked."""
    shown = printed.split("|")[-2:] if printed else ["", ""]
    written = [entry.upper_um, entry.lower_um]
    if not any(written):
        written = shown
    unchanged = all(
        a == b or (read_number(a) is not None and read_number(a) == read_number(b))
        for a, b in zip(written, shown, strict=False)
    )
    if unchanged and not entry.source:
        return
    if DOUBT.fullmatch(entry.source):
        raise entry.refused(
            Message(
                "bad_table",
                "The mark “{mark}” confirms nothing. Write ok or the page, or clear it.",
                mark=entry.source[:40],
            )
        )
    mark = "" if TICK.fullmatch(entry.source) else entry.source
    source = mark if book in mark else ", ".join(filter(None, (book, mark)))
    yield replace(
        entry, upper_um=written[0], lower_um=written[-1], source=source, untouched_if_ours=not (printed or entry.source)
    )


def _grid_entries(rows: Rows, place: Place, book: str) -> Iterator[Entry]:
    for column, key in enumerate(rows[0]):
        if key.count("|") != 2:
            continue
        system, feature, name = key.split("|")
        for number, row in enumerate(rows[4:], 5):
            upper, lower, mark, printed = (_at(row, column + offset) for offset in range(GRID_COLUMNS))
            over, upto = printed.split("|")[:2] if printed.count("|") == 3 else (_at(row, 0), _at(row, 1))
            where = Message("place", "{place}, {name}", place=place(number), name=name)
            yield from _proofread(Entry(where, system, feature, name, over, upto, upper, lower, mark), printed, book)


def _heading(text: str) -> str:
    return re.sub(r"[\s_-]+", "_", text.casefold().lstrip("\ufeff")).replace("μm", "um").replace("up_to", "upto")


def _find_columns(rows: Rows) -> tuple[int, list[str]] | None:
    """Where the data starts, and the columns' names."""
    for number, row in enumerate(rows[:50]):
        names = list(map(_heading, row))
        if set(COLUMNS[:-1]) <= set(names):
            return number + 1, names
        if len(row) >= 6 and choice_named(row[0], FEATURES) and read_number(row[2]) is not None:
            return number, [*COLUMNS, "system"]
    return None


def _list_entries(rows: Rows, start: int, names: list[str], place: Place, book: str) -> Iterator[Entry]:
    columns = [names.index(name) if name in names else None for name in ("system", *COLUMNS, "evidence")]
    for number, row in enumerate(rows[start:], start + 1):
        cells = [_at(row, column) for column in columns]
        if not any(cells) or _heading(cells[1]) == "feature" or row[0].startswith("#"):
            continue
        entry = Entry(place(number), *cells)
        if any(row[len(names) :]):  # an unquoted comma, in a number or in the source
            if names[-1] != "source" or read_number(entry.source) is not None:
                raise entry.refused(Message("bad_table", "The row has more cells than the heading. Quote any comma."))
            entry = replace(entry, source=", ".join(filter(None, row[len(names) - 1 :])))
        if PRINTED_COLUMN in names:
            yield from _proofread(replace(entry, evidence=""), _at(row, names.index(PRINTED_COLUMN)), book)
        else:
            yield entry


def read_sheets(path: Path) -> dict[str, Rows]:
    with open_book(path, ReadOptions(max_unpacked_bytes=200_000_000, max_sheet_cells=5_000_000)) as book:
        sheets = {
            sheet.name: [[cell_text(cell).strip() for cell in row] for row in islice(sheet.rows(), MAX_ROWS + 1)]
            for sheet in book.sheets
        }
    if sum(map(len, sheets.values())) > MAX_ROWS:
        raise FileError(
            Message("too_large", "{name} is over the limit of {limit} rows. Split it.", name=path.name, limit=MAX_ROWS)
        )
    return sheets


def read_own_cells(file: str | Path) -> list[Zone]:
    path = Path(file)
    sheets = read_sheets(path)
    book = next((_at(row, 1) for rows in sheets.values() for row in rows[:30] if BOOK_MARK in row), "")
    entries: list[Entry] = []
    recognised = False
    for name, rows in sheets.items():
        where = path.name if len(sheets) == 1 else f"{path.name}, {name}"

        def place(number: int, where: str = where) -> Message:
            return Message("place", "{sheet}, row {row}", sheet=where, row=number)

        if rows and _at(rows[0], 0) == GRID_MARK:
            entries += _grid_entries(rows, place, book)
        elif any(SEEN_MARK in row for row in rows[:50]):
            entries += ticked_entries(rows, place)
        elif found := _find_columns(rows):
            entries += _list_entries(rows, *found, place, book)
        else:
            continue
        recognised = True
    if not recognised:
        raise FileError(
            Message(
                "bad_table",
                "{name} needs a heading row with the columns {columns}.",
                name=path.name,
                columns=", ".join(COLUMNS),
            )
        )
    return without_overlaps(without_copies([(entry, zone) for entry in entries for zone in zones_of(entry, path.name)]))
