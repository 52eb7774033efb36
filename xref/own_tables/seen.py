"""The cells of the workbook that `tables learn` writes. Only a ticked row is the user's."""

import re
from collections.abc import Callable, Iterator

from ..messages import Message
from .cells import Entry

SEEN_BOOK, USE = "fitxref seen", "use"
SEEN_MARK, QUOTATIONS_MARK = f"{SEEN_BOOK} cells 1", f"{SEEN_BOOK} quotations 1"  # each heads a hidden column
CELL_COLUMNS = ("system", "feature", "class", "over_mm", "upto_mm", "upper_um", "lower_um")
TICK = re.compile(r"(?i)[✓✔√v+]\ufe0f?|ok|ок|y|yes|да|true|[对對是]")
DOUBT = re.compile(r"(?i).*[?？].*|[-–—xх×✗✘]|n|no|wrong|false|нет|неверно|[否错錯]|不[对對]")


def records(rows: list[list[str]], mark: str) -> Iterator[tuple[int, dict[str, str]]]:
    """The numbered rows under the heading that holds `mark`. A person may have moved, added or sorted columns."""
    start = next((number for number, row in enumerate(rows[:50], 1) if mark in row), len(rows))
    for number, row in enumerate(rows[start:], start + 1):
        names = rows[start - 1] + [""] * (len(row) - len(rows[start - 1]))
        if any(row):
            cells = row + [""] * (len(names) - len(row))
            yield number, {name or f"#{at + 1}": cells[at] for at, name in enumerate(names) if name or cells[at]}


def ticked_entries(rows: list[list[str]], place: Callable[[int], Message]) -> Iterator[Entry]:
    for number, record in records(rows, SEEN_MARK):
        entry = Entry(place(number), *(record.get(name, "") for name in (*CELL_COLUMNS, "source")))
        mark = record.get(USE)
        if mark is None:
            raise entry.refused(Message("bad_table", "The column “use” is missing. Put its heading back."))
        if TICK.fullmatch(mark):
            yield entry
        elif mark and not DOUBT.fullmatch(mark):
            raise entry.refused(
                Message("bad_table", "“{mark}” is neither a tick nor a cross. Write ok or no.", mark=mark[:40])
            )
