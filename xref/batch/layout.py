"""Finding a sheet's heading row and its callout column."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from ..conversion import MAX_CALLOUT_LENGTH
from ..errors import UsageError
from ..files.book import Row, Sheet, cell_text
from ..files.xlsx_parts import column_index, column_letters
from ..marks.protocol import Setting
from ..marks.reader import found_in
from ..messages import Message
from ..options import Options
from ..reading.tokens import line_of
from .summary import STATUS_WORDS
from .verdict import COLUMNS

SAMPLE_ROWS, TITLE_ROWS = 300, 50
# How far down a list is searched when its first rows hold no callout.
SEARCH_ROWS = 50_000
_CALLOUT_HEADING = re.compile(
    r"(?i)посадк|допуск|размер|диаметр|квалитет|callout|fit|toleran|size|dim|posad|razmer|dopusk|配合|公差|尺寸|标注|標註"
)
_PLAIN_HEADING = re.compile(r"(?i)callouts?|fits?|посадк[аи]|配合")
_OTHER_HEADING = re.compile(
    r"(?i)материал|марка|сталь|mater|marka|steel|材料|材质|材質|牌号|牌號|钢号|\bток\b|напряжение|усилие|current|volt|force|формат|модель|model|型号|型號"
)
_IN_A_NAME = 0.3
_HAS_DIGIT = re.compile(r"\d")


@dataclass(frozen=True)
class Columns:
    """The columns that the user named, each by its heading, its letter or its number."""

    callout: str | None = None
    size: str | None = None
    classes: str | None = None
    feature: str | None = None
    system: str | None = None
    grade: str | None = None
    hole: str | None = None
    shaft: str | None = None
    more: tuple[str, ...] = ()  # further callout columns


@dataclass
class Layout:
    heading_row: int | None
    headings: list[str]  # as long as the widest row seen
    ours: dict[str, int]  # columns from an earlier run
    inputs: dict[str, int]  # by the field names of Columns

    @property
    def first_row(self) -> int:
        """Where the data starts."""
        return 0 if self.heading_row is None else self.heading_row + 1

    @property
    def width(self) -> int:
        return len(self.headings)

    @property
    def kept(self) -> list[int]:
        return [column for column in range(self.width) if column not in self.ours.values()]

    @property
    def added_columns(self) -> dict[str, str]:
        return dict(COLUMNS)

    def widen(self, width: int) -> None:
        self.headings += [""] * (width - self.width)

    def describe(self, column: int) -> str:
        return self.headings[column].strip() or column_letters(column)


def _cell(row: Row, column: int) -> str:
    return cell_text(row[column]).strip() if column < len(row) else ""


def _weigher(options: Options) -> Callable[[str], float]:
    """How much one cell says that its column holds callouts."""
    unnarrowed = Options(options.tables)

    @lru_cache(maxsize=4096)
    def weigh(text: str) -> float:
        if text.isdigit() or not _HAS_DIGIT.search(text) or len(text) > MAX_CALLOUT_LENGTH:
            return 0
        line = line_of(text)
        marks = found_in(line, Setting(unnarrowed, text))
        weight = max((found.weight for found in marks), default=0)
        # A name with a callout in it counts for less than a callout alone.
        return min(weight, _IN_A_NAME) if sum(found.end - found.start for found in marks) < len(line) else weight

    return weigh


def _named(name: str, headings: list[str]) -> int | None:
    for same in (str, lambda text: " ".join(text.casefold().split())):
        found = [column for column, heading in enumerate(headings) if same(heading) == same(name)]
        if len(found) > 1:
            raise UsageError(
                Message(
                    "which_column",
                    "Several columns are headed “{name}”. Name one by its letter: {letters}.",
                    name=name,
                    letters=", ".join(map(column_letters, found)),
                )
            )
        if found:
            return found[0]
    if re.fullmatch(r"[0-9]{1,5}|[A-Za-z]{1,2}", name):
        column = int(name) - 1 if name.isdigit() else column_index(name.upper().encode())
        return column if 0 <= column < len(headings) else None
    return None


def _heading_row(rows: list[Row], names: Iterable[str], weigh: Callable[[str], float]) -> int | None:
    """The fullest row of words above the first callout; of several, the one that names our columns."""
    wanted = {name.casefold().strip() for name in names if not name.isdigit()} | {"xref_status"}
    fullest = max(sum(bool(cell_text(cell).strip()) for cell in row) for row in rows)
    best, best_rank = None, (False, False, 0, False)
    for index, row in enumerate(rows[:TITLE_ROWS]):
        cells = [text for cell in row if (text := cell_text(cell).strip())]
        named = any(text.casefold() in wanted for text in cells)
        if not named and any(weigh(text) >= 0.3 for text in cells):
            break
        hinted = any(_CALLOUT_HEADING.search(text) for text in cells)
        wordy = 2 * sum(bool(_HAS_DIGIT.search(text)) for text in cells) < len(cells) + hinted
        wordy &= hinted or not (cells and cells[0].isdigit())  # a numbered row is data
        full = 2 * len(cells) > fullest or (hinted and len(cells) > 1) or any(map(_PLAIN_HEADING.fullmatch, cells))
        rank = (named, hinted and len(cells) > 1, len(cells), hinted)
        if cells and (named or (wordy and full)) and (rank > best_rank or (rank == best_rank and fullest == 1)):
            best, best_rank = index, rank
    return best


def _our_columns(headings: list[str], data: list[Row]) -> dict[str, int]:
    ours = {name: column for column, heading in enumerate(headings) if (name := heading.strip()) in COLUMNS}
    if "xref_status" in ours and len(ours) > 1:
        return ours
    if not any(headings):  # a workbook with no room for a heading row
        for column in range(1, len(headings) - 1):
            if {_cell(row, column) for row in data} <= set(STATUS_WORDS) and any(
                _cell(row, column + 2) in ("ost", "gb159", "iso") for row in data
            ):
                headings += [""] * (column + len(COLUMNS) - len(headings))
                return {name: column + offset for offset, name in enumerate(COLUMNS)}
    return {}


def _callout_column(layout: Layout, rows: list[Row], weigh: Callable[[str], float], sheet: str) -> int | None:
    scores = {}
    for column in set(layout.kept) - set(layout.inputs.values()):
        heading = layout.headings[column]
        weights = [weigh(text) for row in rows if (text := _cell(row, column))]
        hinted = bool(_CALLOUT_HEADING.search(heading))
        if _OTHER_HEADING.search(heading) and not hinted:
            weights = [weight for weight in weights if weight > 0.2]
        # Look-alikes alone are not enough, unless the heading vouches for them.
        if max(weights, default=0) > 0.2 or (hinted and any(weights)):
            scores[column] = sum(weights)
    if not scores:
        return None
    likely = sorted(column for column, score in scores.items() if score > 0.65 * max(scores.values()))
    if len(likely) > 1:
        raise UsageError(
            Message(
                "which_column",
                "In {sheet}, these columns are equally likely to hold the callouts: {columns}. Choose one with "
                "--column.",
                sheet=sheet,
                columns=", ".join(f"{layout.headings[column]} ({column_letters(column)})".strip() for column in likely),
            )
        )
    return likely[0]


def find_layout(sheet: Sheet, columns: Columns, options: Options) -> Layout | None:
    """None if the sheet has no callout column, or lacks a column that was named."""
    rows = sheet.rows()
    sample = list(islice(rows, SAMPLE_ROWS))
    if not any(sample):
        return None
    weigh = _weigher(options)
    names = {role: name for role, name in vars(columns).items() if name}
    heading_row = 0 if sheet.has_fields else _heading_row(sample, names.values(), weigh)
    headings = [] if heading_row is None else list(map(cell_text, sample[heading_row]))
    headings += [""] * (max(map(len, sample)) - len(headings))
    layout = Layout(heading_row, headings, {}, {})
    data = sample[layout.first_row :]
    layout.ours = _our_columns(headings, data)
    for role, name in names.items():
        if (column := _named(name, headings)) is None:
            return None
        layout.inputs[role] = column
    for _ in range(SEARCH_ROWS // SAMPLE_ROWS):
        if "callout" in layout.inputs or "classes" in layout.inputs:
            return layout
        if (column := _callout_column(layout, data, weigh, sheet.name)) is not None:
            layout.inputs["callout"] = column
        elif not (data := list(islice(rows, SAMPLE_ROWS))):
            break
    if "callout" not in layout.inputs:
        # A list whose callouts are all blank or wrong is still a list.
        headed = [c for c in layout.kept if _PLAIN_HEADING.fullmatch(headings[c].strip())]
        if len(headed) != 1:
            return None
        layout.inputs["callout"] = headed[0]
    return layout


def first_headings(sheet: Sheet) -> list[str]:
    """A sheet's likely headings, to show when none is the one wanted."""
    rows = [[text[:40] for cell in row if (text := cell_text(cell).strip())] for row in islice(sheet.rows(), 10)]
    return max(rows, key=len, default=[])[:20]
