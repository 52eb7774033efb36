"""XLSX. calamine reads a well-filled sheet, and we mend what it leaves out. It allocates a sheet's whole rectangle, so
a sparse or oddly written one is read from the XML instead."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook

from ..book import Book, Merge, ReadOptions, Row, Sheet, check_extent, column_index, workbook_row
from ..safety import parsing
from .cells import TELLING_RUN, CellReader
from .parts import CELL, ROW, attribute, block_extent, merges_in, row_blocks, shared_part, sheet_parts, workbook_part

_ALWAYS_DENSE = 500_000  # cells, 16 MB in calamine
_MAX_BLANKS_PER_CELL = 8
_SHARED_INDEX = re.compile(rb"<v>(\d+)</v>")


@dataclass
class _Survey:
    height: int = 0
    width: int = 0
    dense: bool = True
    cells: dict[int, dict[int, Any]] = field(default_factory=lambda: defaultdict(dict))  # those that we read
    merges: list[Merge] = field(default_factory=list)

    def add(self, reader: CellReader, cell: re.Match[bytes], row: int, column: int) -> int:
        """Read a cell, which stands at `row` and `column` unless it names its place. Returns its column."""
        if place := attribute(cell[1], b"r"):
            letters = place.rstrip(b"0123456789")
            row, column = int(place[len(letters) :]) - 1, column_index(letters.upper())
        if cell[2] and (value := reader.value(cell[1], cell[2])) != "":
            self.cells[row][column] = value
        return column


def _cells_to_mend(block: bytes, reader: CellReader) -> set[int]:
    """Where the errors, formulas, and cells with a telling font or format start."""
    patterns = [rb' t="e"', rb"<f[\s/>]", TELLING_RUN.pattern]
    if styles := [index for index, style in reader.styles.items() if style.needs_care]:
        patterns.append(rb' s="(?:%s)"' % b"|".join(styles))
    hits = [found.start() for pattern in patterns for found in re.finditer(pattern, block)]
    if reader.styled_strings:
        hits += [found.start() for found in _SHARED_INDEX.finditer(block) if found[1] in reader.styled_strings]
    return {block.rfind(b"<c ", 0, hit) for hit in hits} - {-1}


def _survey_dense(archive: ZipFile, part: str, reader: CellReader) -> _Survey | None:
    if b"0" in reader.styles and reader.styles[b"0"].needs_care:  # cells do not name this style
        return None
    survey, count, width = _Survey(), 0, 0
    for block in row_blocks(archive, part):
        if (extent := block_extent(block)) is None:
            return None
        survey.height, width = max(survey.height, extent.height), max(width, extent.width)
        count += extent.cells
        survey.merges += merges_in(block)
        for start in _cells_to_mend(block, reader):
            if cell := CELL.match(block, start):
                survey.add(reader, cell, 0, 0)
    return survey if survey.height * width <= max(_ALWAYS_DENSE, _MAX_BLANKS_PER_CELL * count) else None


def _survey_sparse(archive: ZipFile, part: str, reader: CellReader) -> _Survey:
    survey, number = _Survey(dense=False), 0
    for block in row_blocks(archive, part):
        survey.merges += merges_in(block)
        for row in ROW.finditer(block):
            number, column = int(attribute(row[2], b"r") or number + 1), -1
            for cell in CELL.finditer(row[3] or b""):
                column = survey.add(reader, cell, number - 1, column + 1)
    survey.height = max(survey.cells, default=-1) + 1
    return survey


def _lies_as_usual(archive: ZipFile, sheet_part: str) -> bool:
    """Whether the parts are where Excel puts them, which is where calamine looks."""
    parts = {kind: shared_part(archive, kind) for kind in ("styles", "sharedStrings")}
    parts["workbook"] = workbook_part(archive)
    is_usual = all(re.fullmatch(rf"(?i)xl[/\\]{kind}\.xml", part) for kind, part in parts.items() if part)
    return is_usual and bool(re.fullmatch(r"(?i)xl[/\\]worksheets[/\\]\w+\.xml", sheet_part, re.ASCII))


def read_xlsx(path: Path, options: ReadOptions) -> Book:
    surveys = {}
    with parsing(path), ZipFile(path) as archive:
        reader = CellReader(archive)
        for name, part in sheet_parts(archive).items():
            dense = _survey_dense(archive, part, reader) if _lies_as_usual(archive, part) else None
            survey = surveys[name] = dense or _survey_sparse(archive, part, reader)
            survey.width = max(map(max, survey.cells.values()), default=-1) + 1

    @cache
    def load(name: str) -> CalamineSheet:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
            return workbook.get_sheet_by_name(name)

    def rows(name: str) -> Iterator[Row]:
        survey = surveys[name]
        height, width, own_cells = max(survey.cells, default=-1) + 1, survey.width, survey.cells
        values: Iterator[Row] = iter(())
        margin: Row = []
        with parsing(path):
            if survey.dense and (sheet := load(name)).start and sheet.end:
                # iter_rows starts at the first row, but at the first column that has a value.
                values, margin = sheet.iter_rows(), [""] * sheet.start[1]
                height, width = max(height, sheet.end[0] + 1), max(width, sheet.end[1] + 1)
            check_extent(path, height * width, options)
            for index in range(height):
                found = next(values, [])
                if index not in own_cells and found.count("") == len(found):
                    yield []
                    continue
                row = margin + found
                row += [""] * (width - len(row))
                if index in own_cells:
                    for column, value in own_cells[index].items():
                        row[column] = value
                yield workbook_row(path, row)

    sheets = [
        Sheet(name, partial(rows, name), partial(int, survey.height), merges=survey.merges.copy)
        for name, survey in surveys.items()
    ]
    return Book(path, "xlsx", sheets, listed_as=".xlsm" * (path.suffix.lower() in (".xlsm", ".xltm")))
