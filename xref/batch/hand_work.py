"""An earlier output is replaced only if the source has all that a person typed into it."""

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Any
from zlib import crc32

from ..columns.headings import TITLE_ROWS
from ..columns.layout import Layout, cell_at
from ..errors import FileError, XrefError
from ..formats.book import Book, ReadOptions, Sheet, cell_text
from ..formats.known import open_book
from ..messages import Message
from . import format_1
from .earlier import our_columns, set_numbers, stored_places, stored_values
from .results import hand_result
from .state import State, is_manual, read_state, stored_cells, typed_text

_HASHES = 1 << 25


def is_typed_in(*values: Any) -> bool:
    """Whether a person made a set's result."""
    stored, state = stored_cells(values), read_state(values[-1])
    return is_manual(stored, state) if state else format_1.is_manual(stored)


def _layout_of(sheet: Sheet) -> Layout:
    top = list(islice(sheet.rows(), TITLE_ROWS))
    at = next((at for at, row in enumerate(top) if "xref_status" in row), None)
    layout = Layout(at, [] if at is None else list(map(cell_text, top[at])))
    layout.widen(max(map(len, top), default=0))
    layout.ours = our_columns(layout, top[layout.first_row :])
    return layout


def _typed_in(sheet: Sheet) -> Iterator[str]:
    """Results and notes, and cells to the right of ours."""
    layout = _layout_of(sheet)
    if not layout.ours:
        return
    sets, kept = [stored_places(layout, number) for number in set_numbers(layout)], layout.kept

    @lru_cache(maxsize=4096)
    def in_results(values: tuple[Any, ...]) -> tuple[State | None, list[str]]:
        stored, state = stored_cells(values), read_state(values[-1])
        work = [hand_result(stored)] * is_typed_in(*values)
        return state, [*work, typed_text(stored, state), *state.was.split("; ")] if state else work

    last = max(layout.ours.values())
    for row in islice(sheet.rows(), layout.first_row, None):
        yield from map(cell_text, row[last + 1 :])
        for places in sets:
            values = stored_values(row, places)
            state, work = in_results(values)
            yield from work
            if state is None:
                yield format_1.typed_text(cell_text(values[-2]), " ".join(cell_at(row, at) for at in kept))


def _work_in(book: Book) -> Counter[str]:
    return Counter(filter(None, map(str.strip, chain.from_iterable(map(_typed_in, book.sheets)))))


def _sealed_time(status: os.stat_result, has_work: bool) -> int:
    second = status.st_mtime_ns // 10**9
    return second * 10**9 + 100 * (crc32(f"{second} {status.st_size} {has_work}".encode()) % 9_999_999 + 1)


def seal(output: Path, has_work: bool) -> None:
    """Mark an output as we wrote it, by the fraction of a second in its time. Saving it again unmarks it."""
    with suppress(OSError):
        os.utime(output, ns=(_sealed_time(output.stat(), has_work),) * 2)


def _cells_of(sheet: Sheet, layout: Layout | None = None) -> Iterator[str]:
    ours = set(layout.ours.values()) if layout else ()
    rows = islice(sheet.rows(), layout.first_row if layout else 0, None)
    return (cell_text(cell).strip().lstrip("'") for row in rows for at, cell in enumerate(row) if at not in ours)


def _new_cells(earlier: Book, source: Book) -> Iterator[str]:
    """What a list of format 2 has and the source lacks: a row, a column, a sheet or a correction."""
    layouts = list(map(_layout_of, earlier.sheets))
    if not any("xref_state" in layout.ours for layout in layouts):
        return
    seen = bytearray(_HASHES)  # in place of a set of millions
    for text in chain([""], *map(_cells_of, source.sheets)):
        seen[hash(text) % _HASHES] = 1
    yield from (text for text in chain(*map(_cells_of, earlier.sheets, layouts)) if not seen[hash(text) % _HASHES])


def refuse_to_lose_work(source: Book, target: Path) -> None:
    status = target.stat()
    if status.st_mtime_ns == _sealed_time(status, has_work=False):
        return
    try:
        with open_book(target, ReadOptions()) as earlier:
            work = _work_in(earlier)
            is_saved_again = status.st_mtime_ns != _sealed_time(status, has_work=True)
            added = Counter(islice(_new_cells(earlier, source), is_saved_again))
    except XrefError as error:
        if error.code == "unreadable_file":  # another program holds it, and may let go before we replace it
            raise
        return  # not a list, so not an output of ours
    for sheet in source.sheets if work else ():
        work -= Counter(text for row in sheet.rows() for cell in row if (text := cell_text(cell).strip()) in work)
    if work := (work and work - _work_in(source)) or added:
        raise FileError(
            Message(
                "same_file",
                "{name} holds your work, such as “{example}”, which this run would lose. To carry it over, convert "
                "{name} itself to a new name. Or choose another name, or delete it.",
                name=target.name,
                example=next(iter(work))[:60],
            )
        )
