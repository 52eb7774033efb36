"""The drawing page. The browser holds the work and sends it with each request, so the server stores nothing."""

from base64 import b64encode
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Blueprint, Response, request, send_file

from xref.annotation import run as annotation
from xref.annotation.corrections import (
    Correction,
    Corrections,
    annotation_of,
    correction_of,
    hits_of,
    marks_of,
    parse_corrections,
    with_their_finish,
)
from xref.annotation.task import Task
from xref.conversion import read_marks
from xref.errors import FileError
from xref.limits.zone import FEATURES, SYSTEMS
from xref.messages import Message
from xref.options import Options
from xref.present.typography import typeset
from xref.sheet.drawing import Drawing, open_drawing
from xref.sheet.files import marks_of_drawing
from xref.sheet.page import sheet_page
from xref.sheet.rows import evidence_lines, row_of
from xref.sheet.table import write_table

from .api import json_response
from .pages import page
from .query import language, options
from .uploads import MAX_UNPACKED_BYTES, PAGE_LIMITS, received

routes = Blueprint("drawing", __name__, url_prefix="/drawing")


@routes.get("")
def drawing() -> Response:
    return page("drawing.html")


@routes.after_request
def _never_cached(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    return response


def _corrections() -> Corrections | None:
    upload = request.files.get("corrections")
    return parse_corrections(upload.read(), Path(upload.filename or "").name[:60]) if upload else None


def _task() -> Task:
    return Task(
        options(request.form),
        language(),
        max_unpacked_bytes=MAX_UNPACKED_BYTES,
        pages=request.form.get("pages", "").strip() or None,
        page_limits=PAGE_LIMITS,
        corrections=_corrections(),
    )


def _opened(task: Task) -> Drawing:
    if "file" in request.files:
        with received("") as (source, _):
            return open_drawing(source, task)
    if task.corrections:
        return Drawing(task.corrections)
    marks = []
    for line in filter(str.strip, request.form.get("text", "").splitlines()[:1000]):
        found = read_marks(line, task.options).marks
        marks += [correction_of(mark, task.options, task.lang) for mark in found] or [Correction(line.strip()[:200])]
    return Drawing(Corrections(tuple(marks)))


@routes.post("/read")
def read() -> Response:
    task = _task()
    opened = _opened(task)
    views = [
        {"number": view.number, "size": view.size, "type": view.media_type, "data": b64encode(view.data).decode()}
        for view in opened.views
    ]
    return json_response(
        {
            "corrections": opened.corrections.to_dict(),
            "labels": [label.to_dict() for label in opened.labels],
            "views": views,
            "notices": opened.found.omissions(task.lang) if opened.found else [],
        }
    )


def _choices(correction: Correction, chosen: Options, lang: str) -> list[dict[str, Any]]:
    """The readings of the text as it is drawn. They stay on offer once one is chosen."""
    mark, *more = marks_of(correction._replace(read_as=""), chosen)
    if more or mark.status != "ambiguous":
        return []
    rivals = mark.mark_kind.rivals(mark.mark_kind.needing_no_choice(mark.answer))
    shared = frozenset.intersection(*(rival.traits for rival in rivals)) if rivals else frozenset()
    choices = []
    for rival in (rival for rival in rivals if rival.spelling and rival.answer.status == "ok"):
        names = [name.text(lang) for trait, name in (FEATURES | SYSTEMS).items() if trait in rival.traits - shared]
        label = ", ".join(names) or rival.spelling
        new = mark.mark_kind.entry(rival.answer, lang).new
        choices.append({"label": label, "new": new, "read_as": rival.spelling, "traits": sorted(rival.traits)})
    return choices


def _row(correction: Correction, chosen: Options, lang: str) -> dict[str, Any]:
    hit, *more = hits_of(correction, chosen)
    row = row_of(hit, lang)
    entry = row.entries[0]
    lines = {
        "sizes": entry.sizes,
        "changes": entry.changes,
        "warnings": [warning.text(lang) for warning in entry.warnings],
        "remarks": row.remarks,
        "evidence": evidence_lines(entry, lang),
    }
    return {
        "status": row.status,
        "new": entry.new,
        "is_size": hit.mark_kind.is_size,
        **{key: [typeset(text, lang) for text in texts] for key, texts in lines.items()},
        "contradiction": row.contradicts_class,
        "choices": _choices(correction, chosen, lang),
        "several": [correction_of(each, chosen, lang).to_dict() for each in (hit, *more)] if more else None,
    }


@routes.post("/rows")
def rows() -> Response:
    task = _task()
    corrections = task.corrections or Corrections(())
    chosen = with_their_finish(task.options, corrections)
    return json_response([_row(mark, chosen, task.lang) for mark in corrections.marks])


def _download(data: bytes, name: str) -> Response:
    return send_file(BytesIO(data), "application/octet-stream", True, name)


@routes.post("/sheet")
def sheet() -> Response:
    task = _task()
    opened = _opened(task)
    html = sheet_page(marks_of_drawing(opened, task.options), opened.corrections.title, task.lang)
    return _download(html.encode(errors="replace"), "sheet.html")


@routes.post("/table.<any(csv, xlsx):suffix>")
def table(suffix: str) -> Response:
    task = _task()
    with TemporaryDirectory(prefix="xref-") as folder:
        hits = annotation_of(task.corrections or Corrections(()), task.options).hits
        write_table(hits, target := Path(folder, f"marks.{suffix}"), task.lang)
        return _download(target.read_bytes(), target.name)


@routes.post("/annotated")
def annotated() -> Response:
    with received("text.txt") as (source, _):
        output = annotation.run(source, None, _task()).output
        if output is None:
            raise FileError(Message("notes_forbidden", "This PDF forbids notes. Take the sheet or the table instead."))
        return _download(output.read_bytes(), f"annotated{output.suffix}")
