"""The results of an earlier run: where they stand, which column they came from, and whether a person changed them."""

import re
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from itertools import count, islice
from typing import Any

from ..columns.finding import Earlier
from ..columns.joining import RowReader
from ..columns.layout import ColumnSet, Layout, cell_at
from ..formats.book import Displayed, Row, cell_text
from ..limits import iso
from ..marks.protocol import Cells
from ..options import Options
from .result_columns import COLUMNS, set_columns
from .summary import STATUS_WORDS
from .verdict import judge

_STATUS_HEADING = re.compile(r"xref([2-9]|[1-9][0-9]{1,2})?_status")
_NUMBER = re.compile(r"[-+]?[0-9]{1,9}(?:[.,][0-9]{1,20})?")
_ISO_CALLOUT = re.compile(r"([0-9]+(?:\.[0-9]+)?) ([A-Za-z]{1,2}[0-9]{1,2}(?:/[a-z]{1,2}[0-9]{1,2})?)")
_COMPARED_ROWS = 100


def our_columns(layout: Layout, data: list[Row]) -> dict[str, int]:
    places = {heading.strip(): column for column, heading in enumerate(layout.headings)}
    ours: dict[str, int] = {}
    for status in filter(None, map(_STATUS_HEADING.fullmatch, places)):
        found = {name: places[name] for name in set_columns(int(status[1] or 1)) if name in places}
        if len(found) > 1:
            ours |= found
    if not any(layout.headings):  # a workbook with no room for a heading row
        for column in range(1, layout.width - 1):
            statuses = {cell_at(row, column) for row in data if row} - {""}
            has_system = any(cell_at(row, column + 2) in ("ost", "gb159", "iso") for row in data)
            if statuses and statuses <= set(STATUS_WORDS) and (has_system or column - 1 in ours.values()):
                layout.widen(column + len(COLUMNS))
                ours |= zip(set_columns(len(ours) // len(COLUMNS) + 1), count(column))
    return ours


def stored_places(layout: Layout, number: int) -> list[int | None]:
    return [layout.ours.get(name) for name in set_columns(number)]


def stored_values(row: Row, places: list[int | None]) -> tuple[Any, ...]:
    return tuple([None if place is None or place >= len(row) else row[place] for place in places])


def stored_cells(values: Iterable[Any]) -> Cells:
    cells: list[Any] = []
    for value, kind in zip(values, COLUMNS.values(), strict=True):
        text = cell_text(value.value if isinstance(value, Displayed) else value)
        is_number = kind == "NUMERIC" and _NUMBER.fullmatch(text)
        cells.append(Decimal(text.replace(",", ".")) if is_number else text or None)
    return Cells(*cells)


def _status(stored: Cells) -> str:
    return (stored.status or "").strip().casefold()


def _follows_from_its_limits(stored: Cells, written: str) -> bool:
    limits = {
        "hole": (stored.hole_upper_um, stored.hole_lower_um),
        "shaft": (stored.shaft_upper_um, stored.shaft_lower_um),
    }
    limits = {feature: pair for feature, pair in limits.items() if pair != (None, None)}
    callout = _ISO_CALLOUT.search(written)
    if not callout or callout.end() < len(written) or Decimal(callout[1]) != stored.size_mm:
        return False
    names = callout[2].split("/")
    if list(map(iso.feature_of, names)) != list(limits):
        return False
    shifts = []
    for name, (upper, lower) in zip(names, limits.values(), strict=True):
        zone = iso.zone(name, Decimal(callout[1])) if iso.split_name(name) else None
        if zone is None or not isinstance(upper, Decimal) or not isinstance(lower, Decimal):
            return False
        shifts += [abs(zone.upper_um - upper), abs(zone.lower_um - lower)]
    # An ISO callout stays itself even where it states other limits.
    return stored.max_shift_um in (max(shifts), None) or (stored.system == "iso" and stored.evidence == "stated")


def is_manual(stored: Cells, fresh: Cells) -> bool:
    """Whether a person set the status, or typed a result that no run can have written."""
    written = (stored.iso or "").strip()
    if _status(stored) == "manual" or not written:
        return _status(stored) == "manual"
    if _status(stored) != "ok" or not (stored.system or stored.evidence or stored.size_mm):
        return True
    if _answer(stored) == _answer(fresh) and stored.max_shift_um == fresh.max_shift_um:
        return False
    if stored.size_mm is None:  # several marks, or a finish: the note names each result
        return not all(each == "?" or each in (stored.note or written) for each in written.split("; "))
    return not _follows_from_its_limits(stored, written)


def _answer(cells: Cells) -> tuple[object, ...]:
    limits = cells.hole_upper_um, cells.hole_lower_um, cells.shaft_upper_um, cells.shaft_lower_um
    return _status(cells), cells.iso, *limits


def has_changed(stored: Cells, fresh: Cells) -> bool:
    return _status(stored) not in ("", "empty") and _answer(stored) != _answer(fresh)


def _likeness(stored: Cells, fresh: Cells | None) -> int:
    """How much a stored result looks like that of a cell, whatever the options and language of the two runs."""
    if fresh is None or _status(stored) == "empty":
        return 0 if fresh is None and _status(stored) == "empty" else -1
    if (stored.iso or stored.note) == (fresh.iso or fresh.note):
        return 4
    before, now = (set(_ISO_CALLOUT.findall(cells.iso or cells.note or "")) for cells in (stored, fresh))
    return 3 if before & now else int(bool({size for size, _ in before} & {size for size, _ in now}))


def _sources(
    layout: Layout, numbers: list[int], offered: list[ColumnSet], data: list[Row], options: Options
) -> dict[int, ColumnSet]:
    """The columns behind each earlier set. Files do not record them, so the results are compared."""
    used = {column for each in offered for column in each.joined}
    others = [ColumnSet({"callout": column}) for column in layout.kept if column not in used]
    candidates = offered + others
    scores: dict[tuple[int, int], int] = {}
    for number in numbers:
        places = stored_places(layout, number)
        stored = ((row + [""] * layout.width, stored_cells(stored_values(row, places))) for row in data)
        rows = list(
            islice(((row, cells) for row, cells in stored if _status(cells) not in ("", "empty")), _COMPARED_ROWS)
        )
        for place, candidate in enumerate(candidates):
            reader = RowReader(candidate, Options(options.tables))
            score = 0
            for row, cells in rows:
                asked = reader.question(reader.key(row))
                fresh = asked and judge(asked.text, asked.options, "en")[1]
                # Errors read alike in any column, so they are no reason to take up an unlikely one.
                if place < len(offered) or fresh is None or fresh.status != "error":
                    score += _likeness(cells, fresh)
            scores[number, place] = score
    taken: dict[int, int] = {}
    for (number, place), score in sorted(scores.items(), key=lambda item: -item[1]):
        if score > 0 and number not in taken and place not in taken.values():
            taken[number] = place
    # A set that shows nothing, as when all its callouts were mended, goes with the first column still free.
    free = [place for place in range(len(offered)) if place not in taken.values()]
    taken |= zip([number for number in numbers if number not in taken], free, strict=False)
    return {number: candidates[place] for number, place in taken.items()}


def numbered(
    layout: Layout, asked: list[ColumnSet], unasked: list[ColumnSet], data: list[Row], options: Options
) -> list[ColumnSet]:
    """The sets to write. Earlier ones keep their numbers; those that the user did not ask for stay as they stand."""
    numbers = sorted(int(found[1] or 1) for found in map(_STATUS_HEADING.fullmatch, layout.ours) if found)
    sources = _sources(layout, numbers, asked + unasked, data, options) if numbers else {}
    sets = []
    for number in numbers:
        source = sources.get(number)
        sets.append(
            replace(source, number=number)
            if source and (source in asked or not asked)
            else ColumnSet({}, number=number)
        )
    new = [each for each in asked or unasked if each not in sources.values()]
    sets += [replace(each, number=number) for number, each in enumerate(new, max(numbers, default=0) + 1)]
    return sets


class EarlierRun(Earlier):
    columns = staticmethod(our_columns)
    sets = staticmethod(numbered)
