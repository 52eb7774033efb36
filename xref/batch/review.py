"""The review workbook: each distinct callout that needs a person, with a drop-down of what it may mean."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, product
from pathlib import Path

from ..columns.joining import Question
from ..columns.status import row_marks
from ..conversion import MAX_CALLOUT_LENGTH, answer, read_marks
from ..formats.book import Row, cell_text
from ..formats.xlsx.writer import Workbook, new_workbook
from ..keeping import READ_AS
from ..limits.zone import FEATURES
from ..messages import Message, translator
from ..options import Options
from .settling import CALLOUT, NO_CALLOUT, Settling, key_of
from .verdict import judge

MAX_CALLOUTS = 50_000  # Excel opens no more than 65,534 drop-downs on a sheet
_SAMPLES, _SAMPLE_LENGTH, _MAX_CHOICES, _MAX_LIST_LENGTH = 3, 120, 12, 255
_COLUMN_WIDTHS = {CALLOUT: 28, READ_AS: 28, "count": 8, "status": 12, "note": 70, "sample_rows": 70}


@dataclass(slots=True)
class _Entry:
    options: Options
    problem: Message | None  # of the cells, where they make no callout to suggest readings of
    count: int = 0
    samples: list[str] = field(default_factory=list)


def _spellings(text: str, options: Options) -> Iterator[str]:
    """The text once for each way to settle all its marks."""
    marks = row_marks(read_marks(text, options)) if len(text) <= MAX_CALLOUT_LENGTH else []
    if not marks and (error := answer(text, options).error):
        yield from error.suggestions
    each = [
        [mark.text]
        if mark.status == "ok"
        else [*filter(None, (rival.spelling for rival in mark.mark_kind.rivals(mark.answer)))]
        or mark.mark_kind.suggestions(mark.answer)
        for mark in marks
    ]
    if any(mark.status != "ok" for mark in marks):
        yield from map("; ".join, product(*each))


def choices_for(text: str, options: Options, lang: str) -> list[str]:
    """As many as a drop-down holds. Its items are parted by commas, so they can have none."""
    choices: list[str] = []
    last = NO_CALLOUT.text(lang)
    for spelling in islice(_spellings(text, options), _MAX_CHOICES):
        choice = " ".join(FEATURES[word].text(lang) if word in FEATURES else word for word in spelling.split())
        if not set(choice) & set(',"') and len(",".join([*choices, choice, last])) <= _MAX_LIST_LENGTH:
            choices.append(choice)
    return [*dict.fromkeys(choices), last]


class Review:
    """Collects the rows of one run, which may span several files."""

    def __init__(self) -> None:
        self._entries: dict[str, _Entry] = {}
        self._unlisted_rows = 0
        self.file = ""  # the one being read, where there are several

    def __len__(self) -> int:
        return len(self._entries)

    def __bool__(self) -> bool:
        return True

    def add(self, asked: Question, sheet: str, number: int, row: Row) -> None:
        """One row that needs a person."""
        key = key_of(asked.text)
        if key not in self._entries and len(self._entries) >= MAX_CALLOUTS:
            self._unlisted_rows += 1
            return
        entry = self._entries.setdefault(key, _Entry(asked.options, asked.error.message if asked.error else None))
        entry.count += 1
        if len(entry.samples) < _SAMPLES:
            cells = " | ".join(filter(None, (key_of(cell_text(cell)) for cell in row[:12])))
            place = " ".join(filter(None, (self.file, sheet)))
            entry.samples.append(f"{place}, {number}: {cells[:_SAMPLE_LENGTH]}")

    def write(self, target: Path, settling: Settling, lang: str) -> None:
        with new_workbook(target, streamed=False) as workbook:
            self._write_callouts(workbook, settling, lang)
            # Carried over, so that the newest review is the only one that a rerun needs.
            earlier = [pair for pair in settling.decisions.items() if pair[0] not in self._entries]
            if earlier:
                sheet = workbook.add_sheet(translator(lang)("Decided"))
                sheet.set_column(0, 1, _COLUMN_WIDTHS[CALLOUT])
                for number, pair in enumerate([(CALLOUT, READ_AS), *earlier]):
                    workbook.write_row(sheet, number, pair, None if number else workbook.bold)

    def notices(self, name: str) -> list[Message]:
        said = [
            Message(
                "review",
                "Callouts to review in {name}: {count}. Fill in its column read_as, then give it to --decisions.",
                name=name,
                count=len(self),
            )
        ]
        if self._unlisted_rows:
            said.append(
                Message(
                    "review_full",
                    "A review holds {limit} callouts, so {rows} rows must wait for the next one.",
                    limit=MAX_CALLOUTS,
                    rows=self._unlisted_rows,
                )
            )
        return said

    def _write_callouts(self, workbook: Workbook, settling: Settling, lang: str) -> None:
        sheet = workbook.add_sheet(translator(lang)("Review"))
        wrapped = workbook.book.add_format({"text_wrap": True, "valign": "top"})
        to_fill = workbook.book.add_format({"num_format": "@", "bg_color": "#FFF2CC", "border": 1, "valign": "top"})
        for column, width in enumerate(_COLUMN_WIDTHS.values()):
            sheet.set_column(column, column, width)
        sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        workbook.write_row(sheet, 0, _COLUMN_WIDTHS, workbook.bold)
        commonest = sorted(self._entries.items(), key=lambda item: -item[1].count)
        for number, (text, entry) in enumerate(commonest, 1):
            note: str | None
            if entry.problem:
                status, note, choices = "error", entry.problem.text(lang), [NO_CALLOUT.text(lang)]
            else:
                verdict, cells = judge(text, entry.options, lang, settling)
                # A row may need a person for a reason outside its callout, such as an unknown word beside it.
                status, note = (cells.status, cells.note) if verdict.needs_person else ("error", None)
                choices = choices_for(text, entry.options, lang)
            workbook.write_row(sheet, number, [text, "", entry.count, status, note, "\n".join(entry.samples)], wrapped)
            workbook.write_row(sheet, number, [settling.decision(text)], to_fill, start=1)
            drop_down = {"validate": "list", "source": choices, "show_error": False}
            sheet.data_validation(number, 1, number, 1, drop_down)
