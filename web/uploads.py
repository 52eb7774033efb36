"""Pasting or uploading a part list or a text. Each is handled in a folder that goes when the request ends."""

import re
from base64 import b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Blueprint, Response, request, send_file
from markupsafe import Markup

from xref.annotation import run as annotation
from xref.annotation.report import highlighted
from xref.annotation.task import Task
from xref.batch import run as batch
from xref.batch.library import named_columns
from xref.batch.plan import Job
from xref.batch.review import Review
from xref.batch.settling import Settling, make_settling, read_decisions
from xref.batch.summary import MAX_LISTED_ROWS, STATUS_WORDS
from xref.columns.layout import Columns
from xref.errors import FileError, UsageError, XrefError
from xref.formats.book import ReadOptions
from xref.formats.known import is_database
from xref.formats.pages.document import PageLimits
from xref.messages import Message

from .pages import page
from .query import MAX_ROWS, language, options

routes = Blueprint("uploads", __name__)
MAX_UNPACKED_BYTES, MAX_CELLS, MAX_SHOWN_HITS = 50_000_000, 3_000_000, 500
PAGE_LIMITS = PageLimits(pages=200, ocr_pages=3, pixels=52_000_000)
_UNSAFE_IN_NAME = re.compile(r'[\x00-\x1f\x7f-\x9f<>:"|?*;%\u2028-\u202e\ud800-\udfff]')
_WINDOWS_DEVICE = re.compile(r"(?i)(?:con|prn|aux|nul|com\d|lpt\d)(?=\.|$)")


def _safe_name(name: str) -> str:
    """The user's own file name, as far as it is harmless on a disk and in a header."""
    path = Path(_UNSAFE_IN_NAME.sub("_", re.split(r"[/\\]", name)[-1]).strip(". ") or "upload")
    stem = f"_{path.stem}" if _WINDOWS_DEVICE.match(path.name) else path.stem
    return stem[:40] + path.suffix[:10]


@contextmanager
def received(pasted_name: str) -> Iterator[tuple[Path, bool]]:
    """The upload or the pasted text as a file, and whether it was pasted."""
    upload, text = request.files.get("file"), request.form.get("text", "")
    with TemporaryDirectory(prefix="xref-") as folder:
        if upload and upload.filename:
            upload.save(path := Path(folder, _safe_name(upload.filename)))
        elif text.strip():
            (path := Path(folder, pasted_name)).write_bytes(text.encode(errors="replace"))
        else:
            raise UsageError(Message("nothing_given", "Choose a file, or paste some text."))
        yield path, not (upload and upload.filename)


def _delivered(template: str, output: Path | None, values: Callable[[], dict[str, Any]]) -> Response:
    """The file travels inside the page, since the server keeps nothing to fetch later."""
    assert output is not None
    data = output.read_bytes()
    if "download" in request.form:
        response = send_file(BytesIO(data), "application/octet-stream", True, output.name, max_age=0)
    else:
        response = page(template, download=(output.name, b64encode(data).decode()), **values())
    response.headers["Cache-Control"] = "no-store"
    return response


def _limit_rows(done: int, expected: int) -> None:
    if max(done, expected) > MAX_ROWS + 1:  # and the heading
        raise FileError(
            Message("too_large", "The site takes up to {limit} rows. Use the xref batch command.", limit=MAX_ROWS)
        )


def _field(name: str) -> str | None:
    return request.form.get(name, "").strip() or None


def _settling(folder: Path, limits: ReadOptions) -> Settling:
    upload, decisions = request.files.get("decisions"), {}
    if upload and upload.filename:
        (folder := folder / "decisions").mkdir()  # it may have the list's own name
        upload.save(path := folder / _safe_name(upload.filename))
        decisions = read_decisions(path, replace(limits, encoding=None))
    return make_settling(filter(None, request.form.getlist("prefer")), decisions)


def _convert(source: Path, pasted: bool) -> Response:
    reading = ReadOptions(None if pasted else _field("encoding"), None, MAX_UNPACKED_BYTES, MAX_CELLS)
    named = (_field(f"{role}_column") for role in ("size", "class", "feature", "system", "grade", "hole", "shaft"))
    columns = named_columns(filter(None, map(str.strip, request.form.getlist("column"))), *named)
    review, lang = Review(), language()
    with TemporaryDirectory(prefix="xref-") as folder:
        settling = _settling(Path(folder), reading)
        job = Job(options(request.form), columns, _field("table"), reading, lang, _limit_rows, settling, review)
        try:
            summary = batch.run(source, None, job)
        except UsageError as error:
            if not pasted or columns != Columns() or error.code not in ("no_column", "which_delimiter"):
                raise
            # Pasted lines that make no table are callouts.
            lines = replace(job, columns=Columns("1"), reading=replace(reading, delimiter="\t"))
            summary = batch.run(source, None, lines)
        to_review = None
        if len(review) and "download" not in request.form:
            review.write(workbook := Path(folder, f"{source.stem}_review.xlsx"), settling, lang)
            to_review = workbook.name, b64encode(workbook.read_bytes()).decode()
    output = summary.output
    if output and is_database(source):
        output = output.rename(output.with_stem(f"{output.stem}_xref"))
    shown = {"summary": summary, "status_words": STATUS_WORDS, "listed_rows": MAX_LISTED_ROWS, "review": to_review}
    return _delivered("batch.html", output, lambda: shown)


def _annotate(source: Path, pasted: bool) -> Response:
    lang = language()
    task = Task(
        options(request.form),
        lang,
        encoding=None if pasted else _field("encoding"),
        max_unpacked_bytes=MAX_UNPACKED_BYTES,
        ocr=_field("ocr") or "auto",
        pages=_field("pages"),
        page_limits=PAGE_LIMITS,
        with_crops="download" not in request.form,
    )
    found = annotation.run(source, None, task)
    first = replace(found, hits=found.hits[:MAX_SHOWN_HITS])
    lines = replace(found, output=None).text(lang).splitlines()

    def shown() -> dict[str, Any]:
        return {"lines": lines, "marked": Markup(highlighted(first, lang)), "cut": len(found.hits) > MAX_SHOWN_HITS}

    if found.notes_forbidden:
        response = page("annotate.html", **shown())
        response.headers["Cache-Control"] = "no-store"
        return response
    return _delivered("annotate.html", found.output, shown)


def _upload_page(template: str, pasted_name: str, work: Callable[[Path, bool], Response]) -> Response:
    if request.method != "POST":
        return page(template)
    try:
        with received(pasted_name) as upload:
            return work(*upload)
    except XrefError as error:
        return page(template, 413 if error.code == "too_large" else 400, error=error)


@routes.route("/batch", methods=["GET", "POST"])
def convert_list() -> Response:
    return _upload_page("batch.html", "list.csv", _convert)


@routes.route("/annotate", methods=["GET", "POST"])
def annotate_text() -> Response:
    return _upload_page("annotate.html", "text.txt", _annotate)
