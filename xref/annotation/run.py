"""Annotating a file, with every output written whole or not at all."""

import os
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ..errors import UsageError
from ..formats.known import annotated_suffix, check_annotated_name, document_format, open_document
from ..formats.safety import atomic, unused_name, wrong_suffix
from ..keeping import protect
from ..marks.kinds import with_choices
from ..messages import Message
from ..options import make_options
from ..own_tables import TablesArgument
from .corrections import read_corrections
from .hits import Annotation
from .report import INDEX_SUFFIXES, index_text, report_page
from .running_text import annotate_document
from .task import Task


def run(
    source: Path, target: Path | None, task: Task, index: Path | None = None, report: Path | None = None
) -> Annotation:
    kind = document_format(source, task.reading, task.page_limits)
    if task.corrections:
        task.corrections.require_made_for(source)
    target = target or unused_name(source, "stripped" if task.strip else "annotated", annotated_suffix(source))
    check_annotated_name(source, kind, target)
    if task.pages is not None and not kind.pages:
        raise UsageError(Message("bad_option", "Pages can be chosen only in a PDF, a DjVu or a TIFF."))
    if index and index.suffix.lower() not in INDEX_SUFFIXES:
        raise wrong_suffix(index, *INDEX_SUFFIXES)
    with ExitStack() as finished:  # no file is replaced until all are written
        index_scratch, report_scratch = (path and finished.enter_context(atomic(path)) for path in (index, report))
        if kind.pages:
            from .paged import annotate_pages

            task = replace(task, with_crops=task.with_crops or report is not None)
            found = annotate_pages(source, kind, target, task, finished)
        else:
            document = open_document(source, kind, task.reading)
            found = replace(annotate_document(document, finished.enter_context(atomic(target)), task), output=target)
        if index and index_scratch:
            index_scratch.write_bytes(index_text(found, index.suffix.lower(), task.lang).encode())
        if report_scratch:
            page = report_page(replace(found, output=None), source.name, task.lang)
            report_scratch.write_bytes(page.encode(errors="replace"))
    return found


def read_document(source: Path, task: Task) -> Annotation:
    """A document's text and hits. Its annotated copy is thrown away."""
    with TemporaryDirectory(prefix="xref-") as folder:
        return run(source, Path(folder, f"unused{annotated_suffix(source)}"), task)


def annotate_file(
    source: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    strip: bool = False,
    index: str | os.PathLike[str] | None = None,
    report: str | os.PathLike[str] | None = None,
    encoding: str | None = None,
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
    lang: str = "en",
    ocr: str = "auto",
    pages: str | None = None,
    corrections: str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
    **choices: str | None,
) -> Annotation:
    """Annotate text, Markdown, HTML, Word, DXF, PDF, DjVu or a picture, or with `strip` take our notes out again."""
    options = with_choices(make_options(system, feature, classes, tables), **choices)
    corrected = None if corrections is None else read_corrections(Path(corrections))
    task = Task(options, lang, strip, encoding, ocr=ocr, pages=pages, progress=progress, corrections=corrected)
    protect([output, index, report], [source, corrections], tables)
    target, index_path, report_path = (None if name is None else Path(name) for name in (output, index, report))
    return run(Path(source), target, task, index_path, report_path)
