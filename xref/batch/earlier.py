"""The results of an earlier run: where they stand, and which columns they came from."""

import re
from dataclasses import replace
from itertools import count, islice
from typing import Any

from ..columns.finding import Earlier
from ..columns.joining import RowReader
from ..columns.layout import JOINED_ROLES, WRITTEN_ROLES, ColumnSet, Layout, cell_at
from ..formats.book import Row
from ..marks.protocol import Cells
from ..options import Options
from .format_1 import ISO_CALLOUT
from .result_columns import COLUMNS, set_columns, stored_columns
from .state import State, read_state, status_in, stored_cells
from .summary import STATUS_WORDS
from .verdict import judge

_STATUS_HEADING = re.compile(r"xref([2-9]|[1-9][0-9]{1,2})?_status")
_COMPARED_ROWS = 100


def our_columns(layout: Layout, data: list[Row]) -> dict[str, int]:
    places = {heading.strip(): column for column, heading in enumerate(layout.headings)}
    ours: dict[str, int] = {}
    for status in filter(None, map(_STATUS_HEADING.fullmatch, places)):
        found = {name: places[name] for name in stored_columns(int(status[1] or 1)) if name in places}
        if len(found) > 1:
            ours |= found
    if not any(layout.headings):  # a workbook with no room for a heading row
        for column in range(1, layout.width - 1):
            statuses = {cell_at(row, column) for row in data if row} - {""}
            has_system = any(cell_at(row, column + 2) in ("ost", "gb159", "iso") for row in data)
            if statuses and statuses <= set(STATUS_WORDS) and (has_system or column - 1 in ours.values()):
                layout.widen(column + len(COLUMNS))
                ours |= zip(set_columns(len(ours) // len(COLUMNS) + 1), count(column))
        states = [at for at in range(layout.width) if any(read_state(cell_at(row, at)) for row in data[:20])]
        ours |= {stored_columns(number)[-1]: at for number, at in enumerate(states[: len(ours) // len(COLUMNS)], 1)}
    return ours


def set_numbers(layout: Layout) -> list[int]:
    return sorted(int(found[1] or 1) for found in map(_STATUS_HEADING.fullmatch, layout.ours) if found)


def stored_places(layout: Layout, number: int) -> list[int | None]:
    return [layout.ours.get(name) for name in stored_columns(number)]


def stored_values(row: Row, places: list[int | None]) -> tuple[Any, ...]:
    return tuple([None if place is None or place >= len(row) else row[place] for place in places])


def _answer(cells: Cells) -> tuple[object, ...]:
    limits = cells.hole_upper_um, cells.hole_lower_um, cells.shaft_upper_um, cells.shaft_lower_um
    return status_in(cells), cells.iso, *limits


def has_changed(stored: Cells, fresh: Cells) -> bool:
    return status_in(stored) not in ("", "empty") and _answer(stored) != _answer(fresh)


def _likeness(stored: Cells, fresh: Cells | None) -> int:
    """How much a stored result looks like that of a cell, whatever the options and language of the two runs."""
    if fresh is None or status_in(stored) == "empty":
        return 0 if fresh is None and status_in(stored) == "empty" else -1
    if (stored.iso or stored.note) == (fresh.iso or fresh.note):
        return 4
    before, now = (set(ISO_CALLOUT.findall(cells.iso or cells.note or "")) for cells in (stored, fresh))
    return 3 if before & now else int(bool({size for size, _ in before} & {size for size, _ in now}))


def source_name(layout: Layout, column: int) -> str:
    """A column's heading, or its number where that does not tell it from the others."""
    heading = layout.headings[column].strip()
    is_own = heading and [each.strip() for each in layout.headings].count(heading) == 1
    return heading if is_own else f"#{layout.kept.index(column) + 1}"


def source_columns(layout: Layout, state: State) -> dict[str, int]:
    """Nothing if one of them has gone."""
    columns = {source_name(layout, column): column for column in layout.kept}
    found = {role: columns[name] for role, name in state.sources if name in columns and role in JOINED_ROLES}
    return found if len(found) == len(state.sources) else {}


def _recorded_columns(layout: Layout, place: int | None, data: list[Row]) -> dict[str, int]:
    state = next(filter(None, (read_state(cell_at(row, place)) for row in data)), None) if place is not None else None
    return source_columns(layout, state) if state else {}


def _sources(
    layout: Layout, numbers: list[int], offered: list[ColumnSet], data: list[Row], options: Options
) -> dict[int, ColumnSet]:
    """The columns behind each earlier set. Where its state does not name them, the results are compared."""
    used = {column for each in offered for column in each.joined}
    others = [ColumnSet({"callout": column}) for column in layout.kept if column not in used]
    candidates = offered + others
    scores: dict[tuple[int, int], int] = {}
    taken: dict[int, int] = {}
    for number in numbers:
        places = stored_places(layout, number)
        if recorded := _recorded_columns(layout, places[-1], data):
            written = {column for role, column in recorded.items() if role in WRITTEN_ROLES}
            same = [place for place, each in enumerate(offered) if each.written == written]
            candidates += [] if same else [ColumnSet(recorded)]
            taken[number] = same[0] if same else len(candidates) - 1
            continue
        stored = ((row + [""] * layout.width, stored_cells(stored_values(row, places))) for row in data)
        rows = list(
            islice(((row, cells) for row, cells in stored if status_in(cells) not in ("", "empty")), _COMPARED_ROWS)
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
    numbers = set_numbers(layout)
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
