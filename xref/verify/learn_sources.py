"""Quotations from a user's lists and documents: the old callouts that state their limits."""

import hashlib
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from glob import glob
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from ..annotation.run import read_document
from ..annotation.task import Task
from ..batch.plan import Job, plan_sheets
from ..batch.several import files_inside, is_pattern
from ..columns.rows import questions_in
from ..conversion import MAX_CALLOUT_LENGTH, read_marks
from ..errors import FileError, XrefError
from ..formats.book import Sheet, cell_text
from ..formats.database.url import is_database_url, without_password
from ..formats.encoding import readable_name
from ..formats.known import is_database, open_book, suffixes
from ..formats.safety import reading
from ..keeping import READ_AS
from ..limits.zone import EVIDENCE_MEANING, Zone
from ..marks.fit.answer import Query
from ..marks.protocol import Mark
from ..marks.reader import marks_in
from ..messages import LANGUAGES, Message, term
from ..options import Options
from ..own_tables.seen import QUOTATIONS_MARK, SEEN_MARK
from ..own_tables.sheets import BOOK_MARK, GRID_MARK, PRINTED_COLUMN
from ..reading.markup import plain_text

_DOCUMENTS = suffixes(lambda each: each.document or each.pages)
_LISTS = tuple(suffix for suffix in suffixes(lambda each: each.table) if suffix not in _DOCUMENTS)
_SQLITE_URL = "sqlite:///"
# Headings that only our workbooks, indexes, exports and JSON have.
_OUR_HEADINGS = (
    *({mark} for mark in (SEEN_MARK, QUOTATIONS_MARK, BOOK_MARK, GRID_MARK, PRINTED_COLUMN, READ_AS)),
    {"start", "end", "text", "kind", "status", "iso"},
    {"over_mm", "upto_mm", "upper_um", "lower_um"},
)
_OUR_MARKUP = re.compile(rb'<section class="?sheet"?><h1>|<div class="annotated"><pre class="source">|"warning_codes":')
_NOTE = re.compile("⟦[^⟦⟧]{0,4000}⟧")  # even one that was edited, and so no longer proves to be ours
_LOOSE_LIMIT = re.compile(r"[^\d\s/;,]\d?[аa]?([ \t\r\n]+)[-+–−] ?[\d.,]+(?: ?\w+)?$")  # one, unbracketed, set apart
_CONTEXT = 35  # characters on each side, by which a person judges a quotation
_OURS = Message("our_own", "we wrote it, so it is no evidence")


@dataclass(frozen=True)
class Quotation:
    cell: Zone  # with the limits that it states
    text: str
    place: str  # the first
    doubt: str = ""  # `ocr`, `reading` or `loose`, if a person must look at it
    count: int = 1


@dataclass(frozen=True)
class Witness:
    """One file, and what it says."""

    name: str
    address: str  # digests of where it lies and of what it holds: either makes it the same file again
    content: str
    quotations: list[Quotation]
    skipped_pages: bool = False


def _digest(text: str) -> str:
    return "h" + hashlib.sha256(text.encode(errors="replace")).hexdigest()[:20]  # a letter, so it stays text


def _is_read_freely(cell: Zone, text: str, options: Options) -> bool:
    """Likeness to our own table may choose between hole and shaft, but not the size, the class or the old system."""
    queries = [placed.found.query for placed in marks_in(text, options)[0]]
    if len(queries) != 1 or not isinstance(query := queries[0], Query) or len(query.sizes) != 1 or query.warnings:
        return False
    readings = [choice.reading for choice in query.readings.likely if choice.reading.system != "iso"]
    return len({(each.system, each.classes) for each in readings}) == 1 and any(
        each.system == cell.system and (cell.feature, cell.name) in each.halves for each in readings
    )


def _quoted(
    mark: Mark, source: str, place: str, options: Options, count: int = 1, doubt: str = ""
) -> Iterator[Quotation]:
    before = source[max(mark.start - _CONTEXT, 0) : mark.start].rpartition("\n")[2]
    after = source[mark.end : mark.end + _CONTEXT].partition("\n")[0]
    loose = _LOOSE_LIMIT.search(mark.text)
    if loose and (loose[1] != " " or after.lstrip()[:1].isalpha()):  # it may be an allowance, a runout or wear
        doubt = doubt or "loose"
    is_contested = any(warning.code in ("other_feature", "unread_class") for warning in mark.answer.warnings)
    for cell in mark.mark_kind.stated_cells(mark.answer):
        is_free = not is_contested and _is_read_freely(cell, mark.text, options)
        ours = options.tables.zone(*cell.key, (cell.over_mm + cell.upto_mm) / 2)
        needs_words = doubt == "loose" or (ours is not None and ours.deviations != cell.deviations)
        text = plain_text(before + mark.text + after if needs_words else mark.text)[:200]
        yield Quotation(cell, text, place, doubt or ("" if is_free else "reading"), count)


def _is_our_sheet(sheet: Sheet) -> bool:
    rows = ({cell_text(cell).strip() for cell in row} for row in islice(sheet.rows(), 5))
    return any(headings <= row for row in rows for headings in _OUR_HEADINGS)


def _in_list(path: Path, job: Job) -> list[Quotation]:
    quotations: list[Quotation] = []
    with open_book(path, job.reading, job.table) as book:
        sheets = [sheet for sheet in book.sheets if not _is_our_sheet(sheet)]
        if book.sheets and not sheets:
            raise FileError(_OURS)
        for sheet, layout in plan_sheets(replace(book, sheets=sheets), job):
            for asked, row, count in questions_in(sheet, layout, job.options):
                if len(asked.text) <= MAX_CALLOUT_LENGTH:
                    place = f"{sheet.name}:{row}" if len(book.sheets) > 1 else str(row)
                    read, doubt = (
                        read_marks(_NOTE.sub(" ", asked.text), asked.options),
                        "reading" * bool(asked.warnings),
                    )
                    for mark in read.marks:
                        quotations += _quoted(mark, read.input, place, asked.options, count, doubt)
    return quotations


def _is_our_answer(text: str) -> bool:
    """Whatever we print explains its evidence, and still does when it is pasted elsewhere or printed to PDF."""
    packed = "".join(text.split())
    meanings = (EVIDENCE_MEANING[level] for level in ("uncertain", "recalled", "secondary", "stated", "user"))
    return any("".join(meaning.text(lang).split()) in packed for meaning in meanings for lang in LANGUAGES)


def _in_document(path: Path, job: Job, witness: Witness, ocr: str) -> Witness:
    found = read_document(path, Task(job.options, encoding=job.reading.encoding, ocr=ocr))
    if _is_our_answer(found.source):
        raise FileError(_OURS)
    in_notes = {at for note in _NOTE.finditer(found.source) for at in range(*note.span())}
    quotations = [
        quotation
        for hit in found.hits
        if not hit.candidates and hit.start not in in_notes
        for quotation in _quoted(
            replace(hit, text=hit.read_as or hit.text),
            found.source,
            hit.place,
            job.options,
            doubt="ocr" if hit.by_ocr else "",
        )
    ]
    # The text without our notes, so that an annotated copy is the same file.
    return replace(
        witness, content=_digest(found.source), quotations=quotations, skipped_pages=bool(found.skipped_pages)
    )


def _in_file(path: Path, job: Job, ocr: str) -> Witness:
    with reading(path), path.open("rb") as file:
        head = file.read(1 << 20)
        file.seek(0)
        content = _digest(hashlib.file_digest(file, "sha256").hexdigest())
    if _OUR_MARKUP.search(head):
        raise FileError(_OURS)
    witness, suffix = Witness(readable_name(path.name), _digest(str(path.resolve())), content, []), path.suffix.lower()
    if suffix in _LISTS or is_database(path) or b"xref_status" in head.replace(b"\0", b""):
        return replace(witness, quotations=_in_list(path, job))
    listed: list[Quotation] = []
    if suffix == ".txt" and "⟦".encode() not in head:
        try:
            listed = _in_list(path, job)
        except XrefError as error:
            if error.code == _OURS.code:
                raise
    witness = _in_document(path, job, witness, ocr)
    # Read as a list, a table also gives the limits that stand in columns of their own.
    known = {quotation.cell for quotation in witness.quotations}
    if suffix == ".txt" and b"\t" not in head and b";" not in head and b"|" not in head:
        listed = []  # prose is not cut at its commas
    return replace(witness, quotations=witness.quotations + [each for each in listed if each.cell not in known])


def shown_name(source: str) -> str:
    return without_password(source, source) if is_database_url(source) else readable_name(source)


def _in_database(url: str, job: Job) -> Witness:
    from ..batch.run import run_url

    with TemporaryDirectory(prefix="xref-") as folder:
        run_url(url, copy := Path(folder, "copy.xlsx"), job)
        quotations = _in_list(copy, replace(job, table=None))
    name = shown_name(url).partition("?")[0].rpartition("@")[2]
    return Witness(name, _digest(name), _digest(name), quotations)


def read_witness(source: str, job: Job, ocr: str) -> Witness:
    if source.startswith(_SQLITE_URL) and os.path.isfile(source.removeprefix(_SQLITE_URL)):
        source = source.removeprefix(_SQLITE_URL)
    witness = _in_database(source, job) if is_database_url(source) else _in_file(Path(source), job, ocr)
    counts: Counter[tuple[Zone, str, str]] = Counter()
    first: dict[tuple[Zone, str, str], Quotation] = {}
    for quotation in witness.quotations:
        key = quotation.cell, quotation.text, quotation.doubt
        counts[key] += quotation.count
        first.setdefault(key, quotation)
    return replace(witness, quotations=[replace(first[key], count=count) for key, count in counts.items()])


def list_sources(names: Iterable[str]) -> tuple[dict[str, bool], dict[str, Message]]:
    """Each file to read, with whether it was only come across in a folder; and those passed over, with the reason."""
    sources: dict[str, bool] = {}
    skipped: dict[str, Message] = {}
    for given in names:
        for name in (not is_database_url(given) and is_pattern(given) and sorted(glob(given))) or [given]:
            if not os.path.isdir(name):
                sources[name] = False
                continue
            for path in files_inside(Path(name), None):
                if path.is_file() and path.suffix.lower() in (*_LISTS, *_DOCUMENTS):
                    sources.setdefault(str(path), True)
                else:
                    skipped[shown_name(str(path))] = term("its name is not that of a list or a document")
    return sources, skipped
