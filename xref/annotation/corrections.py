"""A drawing's marks as a person has left them. The file lists them all, so it needs no OCR to be opened again."""

import hashlib
import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from ..conversion import MAX_CALLOUT_LENGTH, as_one_mark, read_marks
from ..errors import FileError
from ..formats.pages.passage import Quad
from ..formats.safety import reading, too_large
from ..marks.kinds import with_choices
from ..marks.protocol import Mark
from ..messages import Message, joined
from ..options import Options
from ..reading.markup import plain_text
from .hits import Annotation, Box, Hit, Unsettled

FORMAT, MAX_MARKS, MAX_BYTES = 1, 1000, 1_000_000


class Correction(NamedTuple):
    text: str  # as drawn
    read_as: str = ""  # a spelling that leaves one reading, where the text has several
    page: int | None = None
    box: Box | None = None
    span: tuple[int, int] | None = None  # in a document's text
    candidates: tuple[str, ...] = ()  # while nobody has chosen one
    ocr: bool = False  # and nobody has confirmed it
    remarks: tuple[str, ...] = ()  # on how it was read

    def to_dict(self) -> dict[str, Any]:
        return {key: list(value) if isinstance(value, tuple) else value for key, value in self._asdict().items()}


@dataclass(frozen=True)
class Corrections:
    marks: tuple[Correction, ...]
    title: str = ""
    sha256: str = ""  # of the file that they were made for
    finish: str = ""  # the table of finishes that its language chose

    def to_dict(self) -> dict[str, Any]:
        marks = [mark.to_dict() for mark in self.marks]
        return {"fitxref_corrections": FORMAT, **vars(self), "marks": marks}

    def require_made_for(self, source: Path) -> None:
        if self.sha256 != fingerprint(source):
            raise FileError(
                Message(
                    "other_file",
                    "These corrections were made for another file than {name}. Give them with that file, unchanged.",
                    name=source.name,
                )
            )


def fingerprint(source: Path) -> str:
    with reading(source), source.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _text(value: Any, limit: int = MAX_CALLOUT_LENGTH) -> str:
    if not isinstance(value, str | None):
        raise TypeError
    return (value or "")[:limit]


def _correction(fields: dict[str, Any]) -> Correction:
    box, span = fields.get("box") and Box(*map(float, fields["box"])), fields.get("span")
    page = None if fields.get("page") is None else int(fields["page"])
    if (box and not all(math.isfinite(edge) and abs(edge) < 1e7 for edge in box)) or not 0 <= (page or 0) < 1e6:
        raise ValueError
    return Correction(
        _text(fields["text"]),
        _text(fields.get("read_as")),
        page,
        box or None,
        (int(span[0]), int(span[1])) if span else None,
        tuple(map(_text, (fields.get("candidates") or ())[:8])),
        bool(fields.get("ocr")),
        tuple(_text(remark, 500) for remark in (fields.get("remarks") or ())[:8]),
    )


def parse_corrections(data: bytes, name: str) -> Corrections:
    if len(data) > MAX_BYTES:
        raise too_large(name, MAX_BYTES)
    try:
        fields = orjson.loads(data.removeprefix(b"\xef\xbb\xbf"))
        if fields["fitxref_corrections"] != FORMAT or len(fields["marks"]) > MAX_MARKS:
            raise ValueError
        marks = tuple(map(_correction, fields["marks"]))
        return Corrections(marks, *(_text(fields.get(key)) for key in ("title", "sha256", "finish")))
    except (ValueError, TypeError, LookupError, AttributeError):
        raise FileError(
            Message(
                "bad_corrections",
                "{name} is not a corrections file of up to {limit} marks. Save one from the drawing page.",
                name=name,
                limit=MAX_MARKS,
            )
        ) from None


def read_corrections(path: Path) -> Corrections:
    with reading(path), path.open("rb") as file:
        return parse_corrections(file.read(MAX_BYTES + 1), path.name)


def with_their_finish(options: Options, corrections: Corrections) -> Options:
    is_chosen = "finish" in dict(options.choices) or not corrections.finish
    return options if is_chosen else with_choices(options, **dict(options.choices), finish=corrections.finish)


def marks_of(correction: Correction, options: Options) -> list[Mark]:
    """What it says, read as if it were typed. Text that is no mark is an error that says why."""
    text = correction.read_as or correction.text
    if correction.candidates:
        return [replace(as_one_mark(text, options), answer=Unsettled(correction.candidates))]
    return list(read_marks(text, options).marks) or [as_one_mark(text, options)]


def correction_of(mark: Mark, options: Options, lang: str) -> Correction:
    """Read alone, a mark would lose what its document said of it. So that goes into its spelling and remarks."""
    text = " ".join(plain_text(mark.text).split())
    made, remarks = Correction(text), mark.remarks if isinstance(mark, Hit) else ()
    if isinstance(mark, Hit):
        span = None if mark.page else (mark.start, mark.end)
        made = Correction(text, mark.read_as, mark.page, mark.box, span, mark.candidates, mark.by_ocr)
    if made.candidates or mark.status != "ok":
        return made
    spellings = [made.read_as, getattr(mark.answer, "callout", None)]
    spellings += [rival.spelling for each in marks_of(made, options) for rival in each.mark_kind.rivals(each.answer)]
    for spelling in (each for each in spellings if each is not None):
        again, *more = marks_of(made._replace(read_as=spelling), options)
        if not more and (again.status, again.iso, again.kind) == ("ok", mark.iso, mark.kind):
            lost = (warning for warning in mark.answer.warnings if warning not in again.answer.warnings)
            return made._replace(read_as=spelling, remarks=tuple(each.text(lang) for each in (*remarks, *lost)))
    return made


def hits_of(correction: Correction, options: Options, start: int = 0) -> list[Hit]:
    box, marks = correction.box, marks_of(correction, options)
    quads = (Quad((box.x0, box.y0), (box.x1, box.y0), (box.x1, box.y1), (box.x0, box.y1)),) if box else ()
    where: dict[str, Any] = {"place": str(correction.page or ""), "page": correction.page, "box": box, "quads": quads}
    remarks = tuple(joined([remark]) for remark in correction.remarks)
    return [
        Hit(
            start,
            start + len(correction.text),
            mark.text if marks[1:] else correction.text,
            mark.mark_kind,
            mark.answer,
            by_ocr=correction.ocr,
            remarks=remarks,
            **where,
        )
        for mark in marks
    ]


def annotation_of(corrections: Corrections, options: Options) -> Annotation:
    """Its text is the marks, one to a line."""
    found, start = Annotation("\n".join(mark.text for mark in corrections.marks)), 0
    for correction in corrections.marks:
        found.hits += hits_of(correction, with_their_finish(options, corrections), start)
        start += len(correction.text) + 1
    return replace(found, finish_mapping=corrections.finish or found.finish_mapping)
