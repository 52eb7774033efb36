"""The proof workbook: our old tables, laid out for checking against a printed handbook."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from ..batch.library import named_columns
from ..batch.plan import Job
from ..errors import FileError
from ..formats.book import ReadOptions
from ..formats.safety import wrong_suffix
from ..formats.xlsx.writer import Workbook, new_workbook
from ..keeping import holds_work, protect
from ..limits.names import grade_order, letter_and_grade, names_of
from ..limits.zone import EVIDENCE, EVIDENCE_MEANING, FEATURES, STRENGTH, SYSTEMS, Zone
from ..messages import translator
from ..options import make_options
from ..own_tables import TablesArgument
from ..own_tables.sheets import BOOK_MARK, COLUMNS, GRID_COLUMNS, GRID_MARK, PRINTED_COLUMN, read_own_cells
from ..units import plain
from .usage import cells_used

# Each level also differs in type, for a black-and-white print.
_STYLES: dict[str, dict[str, Any]] = {
    "printed": {"bold": True},
    "user": {"bold": True, "bg_color": "#D9EAD3"},
    "secondary": {"bg_color": "#DDE6F3"},
    "recalled": {"bg_color": "#FFF2CC"},
    "uncertain": {"italic": True, "bg_color": "#F8CBAD"},
}
_HIDDEN = {"hidden": True}


@dataclass(frozen=True)
class ProofSummary:
    output: Path
    cells: int
    unconfirmed: int

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {"output": str(self.output), "cells": self.cells, "unconfirmed": self.unconfirmed}

    def text(self, lang: str = "en") -> str:
        return translator(lang)(
            "Wrote {name}: {cells} cells, {unconfirmed} of them unconfirmed. Fill it in, then give it to --tables.",
            name=self.output,
            cells=self.cells,
            unconfirmed=self.unconfirmed,
        )


def _as_printed(cell: Zone) -> str:
    return "|".join(map(plain, (cell.over_mm, cell.upto_mm, cell.upper_um, cell.lower_um)))


def _mark(cell: Zone) -> str:
    """The user's earlier work is carried into the new workbook."""
    return cell.source if cell.evidence == "user" else ""


class _ProofWriter:
    def __init__(self, workbook: Workbook, lang: str) -> None:
        self._workbook, self._lang = workbook, lang
        style = workbook.book.add_format
        boxed = {"border": 1, "border_color": "#999999", "align": "center", "valign": "vcenter"}
        number = boxed | {"num_format": "+General;-General;0"}
        self._values = {level: style(number | look) for level, look in _STYLES.items()}
        self._blank, self._plain = style(number), style(boxed)
        self._text, self._heading = style(boxed | {"num_format": "@"}), style(boxed | {"bold": True, "text_wrap": True})
        self._unseen = style({"shrink": True})  # or long text would spill out of its hidden column
        self._wrapped = style({"text_wrap": True, "valign": "top"})

    def instructions(self) -> None:
        _ = translator(self._lang)
        sheet, write = self._workbook.add_sheet(_("Read me")), self._workbook.write_row
        sheet.set_column(0, 0, 14)
        sheet.set_column(1, 1, 90)
        sheet.set_column(2, 2, None, None, _HIDDEN)
        write(sheet, 0, [_("Your book:")], self._workbook.bold)
        write(sheet, 0, [""], self._text, start=1)
        write(sheet, 0, [BOOK_MARK], self._unseen, start=2)
        sheet.fit_to_pages(1, 0)
        steps = (
            _("Write your handbook's title and year in the box above. Results will cite it."),
            _("Where the book agrees with us, write ok or the page number in the empty box beside the value."),
            _("Where it differs, type the book's value over ours. Limits are in µm."),
            _("Save, then run: xref tables check --tables THIS-FILE. Cells that you leave alone stay ours."),
        )
        for row, step in enumerate(steps, 2):
            write(sheet, row, [f"{row - 1}.", step], self._wrapped)
        for row, (level, word) in enumerate(
            ((level, EVIDENCE[level]) for level in EVIDENCE if level in self._values), 7
        ):
            write(sheet, row, [word.text(self._lang)], self._values[level])
            write(sheet, row, [EVIDENCE_MEANING[level].text(self._lang)], start=1)

    def most_used(self, used: Counter[Zone]) -> None:
        _ = translator(self._lang)
        sheet, write = self._workbook.add_sheet(_("Most used")), self._workbook.write_row
        write(sheet, 0, ["rows", "system", *COLUMNS, "evidence", PRINTED_COLUMN], self._heading)
        sheet.set_column(0, 9, 12)
        sheet.set_column(8, 8, 28)
        sheet.set_column(10, 10, None, None, _HIDDEN)
        sheet.freeze_panes(1, 0)
        sheet.fit_to_pages(1, 0)
        for row, (cell, count) in enumerate(used.most_common(), 1):
            write(sheet, row, [count, *cell.key, cell.over_mm, cell.upto_mm], self._plain)
            write(sheet, row, [cell.upper_um, cell.lower_um], self._values[cell.evidence], start=6)
            write(sheet, row, [_mark(cell), EVIDENCE[cell.evidence].text(self._lang)], self._text, start=8)
            write(sheet, row, [_as_printed(cell)], self._unseen, start=10)

    def grid(self, system: str, feature: str, grade: str, press: bool, cells: list[Zone]) -> None:
        _ = translator(self._lang)
        title = f"{SYSTEMS[system].text(self._lang)} {FEATURES[feature].text(self._lang)} {grade}"
        title += f" {_('press fits')}" if press else ""
        sheet, write = self._workbook.add_sheet(title), self._workbook.write_row
        edges = sorted({edge for cell in cells for edge in (cell.over_mm, cell.upto_mm)})
        steps = [(a, b) for a, b in pairwise(edges) if any(cell.over_mm <= a and b <= cell.upto_mm for cell in cells)]
        write(sheet, 0, [GRID_MARK])
        sheet.set_row(0, None, None, _HIDDEN)
        write(sheet, 1, [title], self._workbook.bold)
        write(sheet, 3, [_("over, mm"), _("up to, mm")], self._heading)
        for row, step in enumerate(steps, 4):
            write(sheet, row, step, self._plain)
        for index, name in enumerate(dict.fromkeys(cell.name for cell in cells)):
            column = 2 + GRID_COLUMNS * index
            write(sheet, 0, [f"{system}|{feature}|{name}"], start=column)
            sheet.merge_range(2, column, 2, column + 2, name, self._heading)
            write(sheet, 3, [_("upper, µm"), _("lower, µm"), _("ok or page")], self._heading, start=column)
            sheet.set_column(column + 3, column + 3, None, None, _HIDDEN)
            self._class_column(sheet, column, steps, [cell for cell in cells if cell.name == name])
        sheet.freeze_panes(4, 2)
        sheet.set_row(3, 32)
        sheet.set_landscape()
        sheet.set_print_scale(80)
        sheet.repeat_rows(1, 3)
        sheet.repeat_columns(0, 1)
        sheet.set_v_pagebreaks(list(range(2 + 4 * GRID_COLUMNS, column + 1, 4 * GRID_COLUMNS)))

    def _class_column(self, sheet: Any, column: int, steps: list[tuple[Any, Any]], cells: list[Zone]) -> None:
        write = self._workbook.write_row
        for row in range(4, 4 + len(steps)):
            write(sheet, row, ["", "", ""], self._blank, start=column)
        for cell in cells:
            rows = [row for row, (a, b) in enumerate(steps, 4) if cell.over_mm <= a and b <= cell.upto_mm]
            for merged in range(column, column + 3) if len(rows) > 1 else ():
                sheet.merge_range(rows[0], merged, rows[-1], merged, "", self._blank)
            write(sheet, rows[0], [cell.upper_um, cell.lower_um], self._values[cell.evidence], start=column)
            write(sheet, rows[0], [_mark(cell)], self._text, start=column + 2)
            write(sheet, rows[0], [_as_printed(cell)], self._unseen, start=column + 3)


def _grouped(cells: Iterable[Zone]) -> list[tuple[tuple[str, str, str, bool], list[Zone]]]:
    """Handbooks give each grade a table, and its press fits another, as they have finer steps."""
    groups = defaultdict(list)
    for cell in cells:
        press = names_of(*cell.key).kind == "interference"
        groups[cell.system, cell.feature, letter_and_grade(cell.system, cell.name)[1], press].append(cell)
    return sorted(
        groups.items(), key=lambda item: (item[0][0] != "ost", grade_order(item[0][2]), item[0][1], item[0][3])
    )


def _protect_work(target: Path) -> None:
    filled: list[Zone] | None = None
    with suppress(FileError):
        filled = read_own_cells(target)
    if filled != []:
        raise holds_work(target)


def write_proof(
    output: str | os.PathLike[str],
    *,
    part_list: str | os.PathLike[str] | None = None,
    column: str | Iterable[str] | None = None,
    table: str | None = None,
    size_column: str | None = None,
    class_column: str | None = None,
    feature_column: str | None = None,
    system_column: str | None = None,
    grade_column: str | None = None,
    hole_column: str | None = None,
    shaft_column: str | None = None,
    encoding: str | None = None,
    system: str | None = None,
    feature: str | None = None,
    tables: TablesArgument = None,
    lang: str = "en",
) -> ProofSummary:
    """Write all the old tables, or only the cells that `part_list` uses, which is read as `convert_file` reads it."""
    target, options = Path(output), make_options(system, feature, tables=tables)
    if target.suffix.lower() != ".xlsx":
        raise wrong_suffix(target, ".xlsx")
    protect([target], [part_list], tables)
    if target.exists() and target.stat().st_size:
        _protect_work(target)
    used = None
    if part_list is None:
        cells = [
            cell
            for cell in options.tables.old_cells()
            if system in (None, cell.system) and feature in (None, cell.feature)
        ]
    else:
        columns = named_columns(
            column, size_column, class_column, feature_column, system_column, grade_column, hole_column, shaft_column
        )
        used = cells_used(part_list, Job(options, columns, table, ReadOptions(encoding)))
        cells = [cell for cell in options.tables.old_cells() if cell in used]
    with new_workbook(target, streamed=False) as workbook:
        writer = _ProofWriter(workbook, lang)
        writer.instructions()
        if used is not None:
            writer.most_used(used)
        for group, members in _grouped(cells):
            writer.grid(*group, members)
    return ProofSummary(target, len(cells), sum(STRENGTH[cell.evidence] < STRENGTH["printed"] for cell in cells))
