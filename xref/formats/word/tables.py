"""A Word table's cells in their rows and columns (ECMA-376, part 1, 17.4)."""

from collections.abc import Mapping
from typing import Any

from ..book import Merge
from ..document import Paragraph, Stretch
from ..grid import Grid
from .package import W

_MOST_COLUMNS = 63  # Word's own limit


def _number(holder: Any, path: str, default: int) -> int:
    found = holder.find(path)
    return default if found is None else min(max(int(found.get(f"{W}val", default)), default), _MOST_COLUMNS)


def _own(parent: Any, tag: str) -> list[Any]:
    """Content controls may stand between, but a table in a cell is another table."""
    return [each for each in parent.iter(W + tag) if next(each.iterancestors(parent.tag)) is parent]


def grid_of(table: Any, paragraphs: Mapping[Any, Paragraph]) -> Grid:
    grid, tops = Grid(), {}  # by column, the row at which a vertical merge starts
    merges: dict[tuple[int, int], Merge] = {}
    for number, row in enumerate(_own(table, "tr")):
        grid.start_row()
        if skipped := _number(row, f"{W}trPr/{W}gridBefore", 0):
            grid.add_cell("", skipped, is_merged=False)
        for cell in _own(row, "tc"):
            own = [paragraphs[each] for each in _own(cell, "p") if each in paragraphs]
            across, merge = _number(cell, f"{W}tcPr/{W}gridSpan", 1), cell.find(f"{W}tcPr/{W}vMerge")
            column = grid.add_cell([Stretch(each, 0, len(each.text)) for each in own], across)
            if merge is None or merge.get(f"{W}val") == "restart" or column not in tops:
                tops[column] = number
            else:
                merges[tops[column], column] = Merge(range(tops[column], number + 1), range(column, column + across))
    grid.merges += merges.values()
    return grid
