"""Annotating a file: telling its format, and writing every output whole or not at all."""

import os
import re
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

from ..errors import FileError, UsageError
from ..files import encoding as encodings
from ..files.safety import (
    OLE_MAGIC,
    ZIP_MAGIC,
    atomic,
    checked_zip_names,
    is_encrypted_office_file,
    protected,
    reading,
    too_large,
    unused_name,
    wrong_suffix,
)
from ..keeping import protect
from ..marks.kinds import with_choices
from ..messages import Message
from ..options import make_options
from ..own_tables import TablesArgument
from .hits import Annotation
from .html_page import annotate_html, declared_encoding
from .report import INDEX_SUFFIXES, index_text, report_page
from .text import Task, annotate_plain

MAX_FILE_BYTES = 50_000_000
_PICTURE_MAGIC = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*", b"RIFF", b"AT&TFORM")
_PICTURE_SUFFIXES = (".pdf", ".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".bmp", ".webp", ".heic", ".djvu")
# Each line can match in one way only, or a text of blank lines would take exponential time.
_DXF_START = re.compile(rb"(?:\xef\xbb\xbf)?(?:\s*999[^\S\n]*\n.*\n)*\s*0[^\S\n]*\n\s*SECTION|AutoCAD Binary DXF")
_HTML_START = re.compile(rb"(?i)(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)")
_HTML_SUFFIXES = (".html", ".htm", ".xhtml")


def _unsupported(path: Path) -> FileError:
    return FileError(
        Message(
            "unknown_format",
            "{name} is not a document that we read. Save it as text, HTML, DOCX or DXF.",
            name=path.name,
        )
    )


def document_format(path: Path, task: Task) -> str:
    with reading(path), path.open("rb") as file:
        head, size = file.read(4096), os.fstat(file.fileno()).st_size
    suffix = path.suffix.lower()
    if head.startswith(_PICTURE_MAGIC) or suffix in _PICTURE_SUFFIXES:
        raise FileError(
            Message(
                "needs_ocr",
                "{name} is a PDF or an image. Run OCR on it, or extract its text, and annotate that.",
                name=path.name,
            )
        )
    if size > MAX_FILE_BYTES:
        raise too_large(path.name, MAX_FILE_BYTES)
    if head.startswith(OLE_MAGIC) and is_encrypted_office_file(path):
        raise protected(path)
    entries = checked_zip_names(path, task.max_unpacked_bytes) if head.startswith(ZIP_MAGIC) else []
    if any(name.startswith("word/") for name in entries):
        return "docx"
    if suffix == ".dxf" or _DXF_START.match(head):
        return "dxf"
    binary = len(re.findall(rb"[\0-\x08]", head)) > len(head) // 50 + 2 and not encodings.marked_encoding(head)
    if binary or head.startswith((ZIP_MAGIC, OLE_MAGIC, b"{\\rtf")) or suffix in (".docx", ".dwg"):
        raise _unsupported(path)
    return "html" if suffix in _HTML_SUFFIXES or _HTML_START.match(head) else "text"


def _annotate_into(source: Path, kind: str, scratch: Path, task: Task) -> Annotation:
    if kind == "docx":
        from .word import annotate_docx

        return annotate_docx(source, scratch, task)
    if kind == "dxf":
        try:
            from .drawing import annotate_dxf
        except ModuleNotFoundError:
            raise UsageError(
                Message("missing_extra", "DXF needs the optional ezdxf package. Run: pip install ezdxf")
            ) from None
        return annotate_dxf(source, scratch, task)
    with reading(source):
        data = source.read_bytes()
    declared = None
    with suppress(UsageError):
        declared = encodings.checked(declared_encoding(data) or "") if kind == "html" else None
    text, encoding = encodings.decode(data, source.name, task.encoding, declared)
    found = (annotate_html if kind == "html" else annotate_plain)(text, task)
    # A page keeps its encoding, which its tags may name. Text becomes UTF-8, as no code page has ⟦ and ⟧.
    unproven = data.isascii() and encoding == "utf-8" != declared
    written_as = "utf-8" if kind == "text" else "ascii" if unproven else encoding
    scratch.write_bytes((found.annotated or "").encode(written_as, "xmlcharrefreplace"))
    return replace(found, annotated=None, encoding=encoding)


def run(
    source: Path, target: Path | None, task: Task, index: Path | None = None, report: Path | None = None
) -> Annotation:
    kind = document_format(source, task)
    target = target or unused_name(source, "stripped" if task.strip else "annotated", source.suffix)
    suffix = target.suffix.lower()
    if (kind in ("docx", "dxf") or suffix in (".docx", ".dxf", ".pdf")) and suffix not in (
        f".{kind}",
        source.suffix.lower(),
    ):
        raise wrong_suffix(target, source.suffix or ".txt")
    if index and index.suffix.lower() not in INDEX_SUFFIXES:
        raise wrong_suffix(index, *INDEX_SUFFIXES)
    with ExitStack() as finished:  # no file is replaced until all are written
        found = _annotate_into(source, kind, finished.enter_context(atomic(target)), task)
        if index:
            finished.enter_context(atomic(index)).write_bytes(
                index_text(found, index.suffix.lower(), task.lang).encode()
            )
        if report:
            finished.enter_context(atomic(report)).write_bytes(
                report_page(found, source.name, task.lang).encode(errors="replace")
            )
    return replace(found, output=target)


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
    **choices: str | None,
) -> Annotation:
    """Annotate text, Markdown, HTML, DOCX or DXF, or with `strip` take our notes out again."""
    task = Task(with_choices(make_options(system, feature, classes, tables), **choices), lang, strip, encoding)
    protect([output, index, report], [source], tables)
    target, index_path, report_path = (None if name is None else Path(name) for name in (output, index, report))
    return run(Path(source), target, task, index_path, report_path)
