"""The workbook of cells seen in a user's documents: what it holds, and what a person did to it."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..errors import FileError
from ..formats.safety import damaged
from ..formats.xlsx.writer import Workbook, new_workbook
from ..keeping import holds_work
from ..limits.legacy import built_in
from ..limits.zone import STATED, Zone
from ..marks.protocol import cell_key
from ..messages import Message, term, translator
from ..own_tables.cells import read_number
from ..own_tables.seen import CELL_COLUMNS, QUOTATIONS_MARK, SEEN_MARK, TICK, USE, records
from ..own_tables.sheets import MAX_ROWS, Rows, read_sheets
from ..units import microns, plain
from .learn_sources import Quotation, Witness

FINDINGS = {"agree": term("agrees with our cell"), "disagree": term("differs from our cell"), "new": term("new cell")}
_RIVALS = term("The documents give this cell several values. Tick one.")
_DOUBTS = {
    "ocr": term("Read only by OCR. Compare it with the page."),
    "loose": term("The number stands apart, and may be an allowance or wear. Check it."),
    "reading": term("The callout can be read in another way. Check its class."),
}
_NEW_STEP = term("The size step is that of the neighbouring classes. Check it.")
_OUR_TICK, _CROSS, _SHOWN_QUOTATIONS = "✓", "no", 5
_WIDTHS = {USE: 6, "finding": 10, **dict.fromkeys(CELL_COLUMNS, 10), "ours_um": 12, "count": 7}
_WIDTHS |= {"quotations": 55, "source": 30, "note": 45, "remark": 20}
_QUOTATION_COLUMNS = ("quotation", "count", "file", "place", "doubt", "address", "content", QUOTATIONS_MARK)


@dataclass(frozen=True)
class Seen:
    """A quotation, with the file that has it."""

    quotation: Quotation
    file: str
    address: str
    content: str

    @property
    def citation(self) -> str:
        return ", ".join(filter(None, (self.file, self.quotation.place)))


def _values(cell: Zone) -> tuple[Any, ...]:
    return astuple(cell)[: len(CELL_COLUMNS)]


def _identity(cell: Zone) -> str:
    return "|".join(value if isinstance(value, str) else plain(value) for value in _values(cell))


def _cell_of(identity: str) -> Zone:
    system, feature, name, over, upto, upper, lower = identity.split("|")
    return Zone(system, feature, name, Decimal(over), Decimal(upto), microns(upper), microns(lower), "stated", STATED)


def _ours(cell: Zone) -> Zone | None:
    return built_in().zone(*cell.key, (cell.over_mm + cell.upto_mm) / 2)


def _finding(cell: Zone) -> str:
    ours = _ours(cell)
    return "new" if ours is None else "agree" if ours.deviations == cell.deviations else "disagree"


def _as_typed(text: str) -> Any:
    number = read_number(text)
    return number if number is not None and plain(number) == text else text


@dataclass
class SeenBook:
    seen: dict[tuple[Zone, str, str, str], Seen] = field(default_factory=dict)
    earlier: dict[str, dict[str, str]] = field(default_factory=dict)  # rows as a person left them, by identity
    deleted: set[Zone] = field(default_factory=set)
    added_rows: list[dict[str, str]] = field(default_factory=list)
    other_sheets: dict[str, Rows] = field(default_factory=dict)

    def keep(self, seen: Seen) -> None:
        quotation = seen.quotation
        self.seen[quotation.cell, quotation.text, quotation.doubt, seen.address] = seen

    def add(self, witness: Witness) -> None:
        copied = next((each for each in self.seen.values() if each.content == witness.content), None)
        name, address = (copied.file, copied.address) if copied else (witness.name, witness.address)
        for quotation in witness.quotations:
            is_known = (quotation.cell, quotation.text, quotation.doubt, address) in self.seen
            if not (copied and is_known):
                self.keep(Seen(quotation, name, address, witness.content))

    def _by_value(self) -> dict[Zone, list[Seen]]:
        values = defaultdict(list)
        for each in self.seen.values():
            values[each.quotation.cell].append(each)
        return values

    def counts(self) -> Counter[str]:
        """Cells by finding. One that is both confirmed and disputed disagrees."""
        findings: dict[object, str] = {}
        for cell in self._by_value():
            if findings.get(cell_key(cell)) != "disagree":
                findings[cell_key(cell)] = _finding(cell)
        return Counter(findings.values())

    def rows(self, lang: str) -> list[dict[str, Any]]:
        values = self._by_value()
        rivals = Counter(cell_key(cell) for cell in values)
        uses: Counter[object] = Counter()
        for cell, seen in values.items():
            uses[cell_key(cell)] += _total(seen)
        commonest = sorted(values, key=lambda cell: (-uses[cell_key(cell)], cell_key(cell), -_total(values[cell])))
        rows = [self._row(cell, values[cell], rivals[cell_key(cell)] > 1, lang) for cell in commonest]
        unquoted = self.earlier.keys() - set(map(_identity, values))
        kept = [*(self.earlier[identity] for identity in sorted(unquoted)), *self.added_rows]
        return rows + [{name: _as_typed(text) for name, text in row.items()} for row in kept]

    def _row(self, cell: Zone, seen: list[Seen], has_rival: bool, lang: str) -> dict[str, Any]:
        finding, ours = _finding(cell), _ours(cell)
        sure = [each for each in seen if not each.quotation.doubt]
        notes = [_RIVALS] * has_rival + [_NEW_STEP] * (ours is None)
        notes += [] if sure else [_DOUBTS.get(seen[0].quotation.doubt, _DOUBTS["reading"])]
        row: dict[str, Any] = {
            USE: _CROSS if cell in self.deleted else _OUR_TICK if finding == "agree" and not notes else "",
            "finding": finding,
            **dict(zip(CELL_COLUMNS, _values(cell), strict=True)),
            "ours_um": ours and ours.deviations,
            "count": _total(seen),
            "quotations": _commonest(seen),
            "source": (sure or seen)[0].citation,
            "note": " ".join([f"{FINDINGS[finding].text(lang).capitalize()}.", *(note.text(lang) for note in notes)]),
        }
        # The hidden column records our own tick, which a later dispute takes back. A person's tick stays.
        is_our_tick = row[USE] == _OUR_TICK
        if earlier := self.earlier.get(_identity(cell)):
            typed = {name: _as_typed(earlier.get(name, "")) for name in CELL_COLUMNS}
            mark, was_ticked = earlier[USE], earlier[SEEN_MARK].endswith(_OUR_TICK)
            is_corrected = tuple(typed.values()) != _values(cell)
            if is_corrected or mark != (_OUR_TICK if was_ticked else ""):
                row[USE], is_our_tick = mark or (_CROSS if was_ticked else ""), False
            row |= typed | {name: text for name, text in earlier.items() if name not in row}
            if earlier.get("source") and earlier["source"] not in {each.citation for each in seen}:
                row["source"] = earlier["source"]
            if is_corrected:
                row["note"] = translator(lang)("You corrected this row; the finding is of the quoted value.")
        return row | {SEEN_MARK: _identity(cell) + _OUR_TICK * is_our_tick}

    def write(self, target: Path, lang: str) -> int:
        """Returns how many rows are ticked."""
        _, rows = translator(lang), self.rows(lang)
        if len(rows) + len(self.seen) + sum(map(len, self.other_sheets.values())) + 2 > MAX_ROWS:
            raise FileError(
                Message(
                    "too_large", "{name} is over the limit of {limit} rows. Split it.", name=target.name, limit=MAX_ROWS
                )
            )
        with new_workbook(target, streamed=False) as workbook:
            _write_cells(workbook, _("Cells seen"), rows)
            _write_quotations(workbook, _("Quotations"), self.seen.values())
            for name, kept in self.other_sheets.items():
                sheet = workbook.add_sheet(name)
                for number, row in enumerate(kept):
                    workbook.write_row(sheet, number, map(_as_typed, row))
        return sum(bool(TICK.fullmatch(str(row.get(USE, "")))) for row in rows)


def _total(seen: Iterable[Seen]) -> int:
    return sum(each.quotation.count for each in seen)


def _commonest(seen: list[Seen]) -> str:
    alike = defaultdict(list)
    for each in seen:
        alike[each.quotation.text].append(each)
    shown = sorted(alike, key=lambda text: -_total(alike[text]))[:_SHOWN_QUOTATIONS]
    return "\n".join(f"{text} ×{_total(alike[text])} ({alike[text][0].citation})" for text in shown)


def _write_cells(workbook: Workbook, title: str, rows: list[dict[str, Any]]) -> None:
    sheet, style = workbook.add_sheet(title), workbook.book.add_format
    names = list(dict.fromkeys([*_WIDTHS, SEEN_MARK, *(name for row in rows for name in row)]))
    wrapped = style({"text_wrap": True, "valign": "top"})
    to_fill = style({"num_format": "@", "bg_color": "#FFF2CC", "border": 1, "valign": "top"})
    for column, name in enumerate(names):
        sheet.set_column(column, column, _WIDTHS.get(name, 20), None, {"hidden": name == SEEN_MARK})
    workbook.write_row(sheet, 0, names, workbook.bold)
    for number, row in enumerate(rows, 1):
        workbook.write_row(sheet, number, [row.get(USE)], to_fill)
        workbook.write_row(sheet, number, map(row.get, names[1:]), wrapped, start=1)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(names) - 1)  # so that sorting takes the hidden column along
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _write_quotations(workbook: Workbook, title: str, seen: Iterable[Seen]) -> None:
    sheet = workbook.add_sheet(title)
    sheet.set_column(0, 3, 30)
    sheet.set_column(5, 7, None, None, {"hidden": True})
    workbook.write_row(sheet, 0, _QUOTATION_COLUMNS, workbook.bold)
    for number, each in enumerate(seen, 1):
        said = each.quotation
        shown = [said.text, said.count, each.file, said.place, said.doubt]
        workbook.write_row(sheet, number, [*shown, each.address, each.content, _identity(said.cell)])


def read_book(path: Path) -> SeenBook:
    """An empty one if there is no such file yet. Any other file in its place is refused."""
    book = SeenBook()
    if not path.exists() or not path.stat().st_size:
        return book
    sheets = read_sheets(path)
    marks = {name: {cell for row in rows[:50] for cell in row} for name, rows in sheets.items()}
    if not any({SEEN_MARK, USE, *CELL_COLUMNS} <= found for found in marks.values()):
        raise holds_work(path)
    for name, rows in sheets.items():
        if SEEN_MARK in marks[name]:
            for _, record in records(rows, SEEN_MARK):
                identity = record[SEEN_MARK].removesuffix(_OUR_TICK)
                if identity and identity not in book.earlier and USE in record:
                    book.earlier[identity] = record
                else:
                    book.added_rows.append(record | {SEEN_MARK: ""})
        elif QUOTATIONS_MARK in marks[name]:
            for number, record in records(rows, QUOTATIONS_MARK):
                try:
                    text, count, file, place, doubt, address, content, cell = (record[n] for n in _QUOTATION_COLUMNS)
                    book.keep(Seen(Quotation(_cell_of(cell), text, place, doubt, int(count)), file, address, content))
                except (KeyError, ValueError, ArithmeticError):
                    raise damaged(path, f"{name}:{number}") from None
        else:
            book.other_sheets[name] = rows
    book.deleted = {cell for cell, *_ in book.seen if _identity(cell) not in book.earlier}
    return book
