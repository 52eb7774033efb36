"""Placing the cells of a table whose cells may span rows and columns."""

from typing import Any

from .book import Merge, Row


class Grid:
    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.merges: list[Merge] = []
        self.width = 0
        self.in_row = False
        self._covered_until: dict[int, int] = {}  # by column, the first row that no cell above reaches

    def start_row(self) -> None:
        self.rows.append([])
        self.in_row = True

    def add_cell(self, value: Any, across: int = 1, down: int = 1, is_merged: bool = True) -> int:
        """Returns its column."""
        if not self.in_row:
            self.start_row()
        number, row = len(self.rows) - 1, self.rows[-1]
        while self._covered_until.get(len(row), 0) > number:
            row.append("")
        columns, rows = range(len(row), len(row) + across), range(number, number + down)
        if down > 1:
            self._covered_until |= dict.fromkeys(columns, rows.stop)
        if across * down > 1 and is_merged:
            self.merges.append(Merge(rows, columns))
        row += [value, *[""] * (across - 1)]
        self.width = max(self.width, len(row))
        return columns.start

    def end_section(self) -> None:
        """No cell reaches below it."""
        self.in_row, end = False, len(self.rows)
        if any(until > end for until in self._covered_until.values()):
            self.merges = [Merge(range(rows.start, min(rows.stop, end)), columns) for rows, columns in self.merges]
        self._covered_until.clear()
