"""A sheet's heading, and the other rows that are not data."""

import re
from collections.abc import Callable, Iterable
from itertools import islice, pairwise, takewhile

from ..errors import UsageError
from ..formats.book import Row, Sheet, cell_text, column_index, column_letters
from ..messages import Message
from ..reading.list_words import heading_meanings, is_only, is_total
from .grades import grade_said
from .layout import Layout, cell_at

TITLE_ROWS = 50
HAS_DIGIT = re.compile(r"\d")


def column_named(name: str, headings: list[str]) -> int | None:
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


def _is_numbered_heading(text: str) -> bool:
    is_numbered = re.fullmatch(r"\D{2,}\d", text) and heading_meanings(text) & {"callout", "grade"}
    return bool(is_numbered or (grade_said(text) and len(HAS_DIGIT.findall(text)) == 1))


def find_heading_row(rows: list[Row], names: Iterable[str], holds_callout: Callable[[str], bool]) -> int | None:
    """The fullest row of words above the first callout; of several, the one that names our columns."""
    wanted = {name.casefold().strip() for name in names if not name.isdigit()} | {"xref_status"}
    fullest = max(sum(bool(cell_text(cell).strip()) for cell in row) for row in rows)
    best, best_rank = None, (False, False, False, 0, False)
    for index, row in enumerate(rows[:TITLE_ROWS]):
        cells = [text for cell in row if (text := cell_text(cell).strip())]
        named = any(text.casefold() in wanted for text in cells)
        if not named and any(holds_callout(text) and not _is_numbered_heading(text) for text in cells):
            break
        hinted = any("callout" in heading_meanings(text) for text in cells)
        wordy = (
            2 * sum(bool(HAS_DIGIT.search(text)) and not _is_numbered_heading(text) for text in cells)
            < len(cells) + hinted
        )
        wordy &= hinted or not (cells and cells[0].isdigit())  # a numbered row is data
        full = 2 * len(cells) > fullest or (hinted and len(cells) > 1) or any(is_only(text, "plain") for text in cells)
        rank = ("xref_status" in cells, named, hinted and len(cells) > 1, len(cells), hinted)
        if cells and (named or (wordy and full)) and (rank > best_rank or (rank == best_rank and fullest == 1)):
            best, best_rank = index, rank
    return best


def _is_one_heading(upper: dict[int, str], lower: dict[int, str]) -> bool:
    """Two rows of one heading: some words span both rows, and some stand over several columns."""
    if sum(map(bool, upper.values())) < 2 or any(
        text[:1].isdigit() and not grade_said(text) for text in lower.values()
    ):
        return False
    first = next(column for column in upper if upper[column] or lower[column])
    spans_columns = any(lower[left] and lower[right] and not upper[right] for left, right in pairwise(upper))
    says_more = all(heading_meanings(text) - {"name"} or text.islower() for text in lower.values() if text)
    under_callouts = any(lower[column] and "callout" in heading_meanings(upper[column]) for column in upper)
    if spans_columns:
        return says_more or not lower[first]
    return not lower[first] and says_more and under_callouts


def read_second_heading_row(layout: Layout, rows: list[Row], holds_callout: Callable[[str], bool]) -> None:
    """Where the heading takes two rows, label each column with both."""
    if layout.heading_row is None:
        return
    kept = layout.kept
    for top in (layout.heading_row, layout.heading_row - 1):
        if not 0 <= top < len(rows) - 1:
            continue
        upper, lower = ({column: cell_at(row, column) for column in kept} for row in rows[top : top + 2])
        if any(map(holds_callout, lower.values())) or not _is_one_heading(upper, lower):
            continue
        over = ""
        for column in kept:
            over = upper[column] or (over if lower[column] else "")
            layout.labels[column] = f"{over} {lower[column]}".strip()
        if top == layout.heading_row:
            layout.subheadings = [lower.get(column, "") for column in range(layout.width)]
        return


def is_another_heading(texts: list[str], layout: Layout) -> bool:
    """Whether a row heads a table of other columns, or of the same in another order."""
    filled = [text for text in texts if text]
    if len(filled) < 2 or any(HAS_DIGIT.search(text) and not _is_numbered_heading(text) for text in filled):
        return False
    first, meanings = [layout.headings[column].strip() for column in layout.kept], list(map(heading_meanings, filled))
    if texts in (first, layout.subheadings[: len(texts)]) or not any(each & {"callout", "size"} for each in meanings):
        return False
    # A row of data may say Вал and посадка свободная, but it has no word such as Наименование.
    has_own_word = any(
        each & {"name", "number"} or is_only(text, "plain") for each, text in zip(meanings, filled, strict=True)
    )
    return (has_own_word or sum(text in first for text in filled) > 1) and sum(map(bool, meanings)) > 1


def above_another_heading(layout: Layout, data: list[Row]) -> list[Row]:
    kept = layout.kept
    above = list(takewhile(lambda row: not is_another_heading([cell_at(row, at) for at in kept], layout), data))
    return above if any(map(any, above)) else data


def is_numbering(texts: list[str]) -> bool:
    """1, 2, 3 … under the headings of a printed form."""
    filled = [text for text in texts if text]
    return len(filled) > 1 and filled == [str(number) for number in range(1, len(filled) + 1)]


def is_totals(texts: list[str]) -> bool:
    return any(map(is_total, filter(None, texts)))


def first_headings(sheet: Sheet) -> list[str]:
    """A sheet's likely headings, to show when none is the one wanted."""
    rows = [[text[:40] for cell in row if (text := cell_text(cell).strip())] for row in islice(sheet.rows(), 10)]
    return max(rows, key=len, default=[])[:20]
