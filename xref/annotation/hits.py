"""What annotating finds."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ..formats.encoding import display_name
from ..formats.pages.document import page_ranges
from ..formats.pages.passage import Quad
from ..marks.kinds import KINDS
from ..marks.protocol import Mark, cell_key, stated_cells_lines
from ..messages import Message, translator
from ..present.typography import typeset
from ..reading.markup import plain_text
from .coverage import Coverage

_ANSWER_KEYS = ("result", "finish")


class Box(NamedTuple):
    """From the top left of the page as it is shown, in points, or in a picture's pixels."""

    x0: float
    y0: float
    x1: float
    y1: float

    def overlaps(self, other: "Box") -> bool:
        return self.x0 < other.x1 and other.x0 < self.x1 and self.y0 < other.y1 and other.y0 < self.y1


@dataclass(frozen=True)
class Label:
    """Text with a digit that OCR read, and that is no old mark."""

    page: int
    box: Box
    text: str
    sure: bool

    def to_dict(self) -> dict[str, Any]:
        return {"page": self.page, "box": list(self.box), "text": self.text, "sure": self.sure}


@dataclass(frozen=True)
class Unsettled:
    """What a mark has in place of an answer when it reads in more than one way."""

    candidates: tuple[str, ...]
    status: str = "check"
    iso: None = None
    evidence: None = None
    warnings: tuple[Message, ...] = ()

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {"status": self.status, "candidates": list(self.candidates)}


@dataclass(frozen=True, slots=True)
class Hit(Mark):
    """A mark in a document. Offsets are in `Annotation.source`. Its answer is either `result` or `finish`."""

    place: str = ""
    page: int | None = None
    box: Box | None = None
    by_ocr: bool = False
    remarks: tuple[Message, ...] = ()  # on how it was read
    read_as: str = ""  # the cells of its row, put together
    quads: tuple[Quad, ...] = field(default=(), repr=False)  # one for each line that it covers
    crop: bytes | None = field(default=None, repr=False)  # a PNG of what OCR read

    @property
    def candidates(self) -> tuple[str, ...]:
        return self.answer.candidates if isinstance(self.answer, Unsettled) else ()

    def _under(self, key: str) -> Any:
        return self.answer if self.mark_kind.hit_key == key and not self.candidates else None

    def note(self, lang: str = "en") -> str:
        if self.candidates:
            readings = " | ".join(map(plain_text, self.candidates))
            if not self.by_ocr:
                return translator(lang)(
                    "Check the page: this mark is struck out or broken across lines. It may read: {readings}",
                    readings=readings,
                )
            return translator(lang)(
                "Check the page: OCR is not sure of this mark. It read: {readings}", readings=readings
            )
        note = Mark.note(self, lang)
        for remark in self.remarks:
            note = f"{note.rstrip('.。')}; {remark.text(lang)}"
        if not self.by_ocr:
            return note
        return translator(lang)("Read by OCR as “{text}”: {note}", text=plain_text(self.text), note=note)

    def written_note(self, lang: str) -> str:
        """The note as it goes into a document. An index has the plain one."""
        return self.note(lang) if self.candidates else typeset(self.note(lang), lang)

    @property
    def result(self) -> Any:
        return self._under("result")

    @property
    def finish(self) -> Any:
        return self._under("finish")

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        mark = Mark.to_dict(self, lang)
        answers = {key: mark["result"] if self._under(key) is not None else None for key in _ANSWER_KEYS}
        where = {"place": self.place, "page": self.page, "box": self.box and list(self.box)}
        return where | mark | answers | {"ocr": self.by_ocr, "candidates": list(self.candidates)}


@dataclass
class Annotation:
    source: str  # the document's text, without notes
    hits: list[Hit] = field(default_factory=list)
    finish_mapping: str = "gost"
    unread: list[str] = field(default_factory=list)  # look like callouts, but name no class that we know
    annotated: str | None = None  # the text with its notes; a file has `output` instead
    output: Path | None = None
    encoding: str | None = None
    removed: int | None = None  # the notes taken out, when stripping
    skipped_pages: list[int] = field(default_factory=list)  # scans with no text, left unread for want of OCR
    notes_forbidden: bool = False  # by a PDF's permissions or signature, so there is no output
    labels: list[Label] = field(default_factory=list)
    not_read: list[Message] = field(default_factory=list)  # parts of the file
    coverage: Coverage = field(default_factory=Coverage, repr=False)

    @property
    def stated_cells(self) -> int:
        """How many cells of our tables the document could confirm or dispute."""
        distinct = {id(hit.answer): hit for hit in self.hits if not hit.candidates}.values()
        return len({cell_key(cell) for hit in distinct for cell in hit.mark_kind.stated_cells(hit.answer)})

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "output": self.output and str(self.output),
            "encoding": self.encoding,
            "finish_mapping": self.finish_mapping,
            "hits": [hit.to_dict(lang) for hit in self.hits],
            "unread": self.unread,
            "annotated": self.annotated,
            "removed": self.removed,
            "skipped_pages": self.skipped_pages,
            "notes_forbidden": self.notes_forbidden,
            "stated_cells": self.stated_cells,
            "not_read": [part.text(lang) for part in self.not_read],
            "labels": [label.to_dict() for label in self.labels],
        }

    def omissions(self, lang: str) -> list[str]:
        """What was not read, or may have been missed."""
        _ = translator(lang)
        lines = list(self.coverage.lines(len(self.labels), sum(not label.sure for label in self.labels), lang))
        lines += [part.text(lang) for part in self.not_read]
        if self.skipped_pages:
            lines.append(
                _(
                    "Pages skipped, as they have no text that can be read: {pages}. "
                    'They need --ocr auto and pip install ".[ocr]".',
                    pages=page_ranges(self.skipped_pages),
                )
            )
        if self.unread:
            lines.append(
                _(
                    "Left unmarked, as they name no class that we know: {texts}",
                    texts=" ".join(", ".join(self.unread[:10]).split()),
                )
            )
        return lines

    def text(self, lang: str = "en") -> str:
        """A summary."""
        _ = translator(lang)
        lines = [_("Encoding: {encoding}", encoding=display_name(self.encoding))] if self.encoding else []
        if self.removed is not None:
            lines.append(_("Notes removed: {count}", count=self.removed))
        else:
            for kind in reversed(KINDS):
                answers = [hit.answer for hit in self.hits if hit.mark_kind is kind and not hit.candidates]
                lines += [typeset(line, lang) for line in kind.summary(answers, lang)]
        if by_ocr := sum(hit.by_ocr for hit in self.hits):
            unsure = sum(bool(hit.candidates) for hit in self.hits if hit.by_ocr)
            lines.append(
                _("Marks read by OCR: {count} (to check, with no answer {unsure})", count=by_ocr, unsure=unsure)
            )
        lines += self.omissions(lang)
        if self.notes_forbidden:
            lines.append(
                _("This PDF forbids notes, so no copy was written. --index and --report still list its marks.")
            )
        lines += stated_cells_lines(self.stated_cells, lang)
        return "\n".join([*lines, _("Wrote {name}", name=self.output)] if self.output else lines)
