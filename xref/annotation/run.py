"""Annotating a file: telling its format, and writing every output whole or not at all."""

import os
import re
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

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
from ..pages.document import PICTURE_SUFFIXES
from .hits import Annotation
from .html_page import annotate_html, declared_encoding
from .report import INDEX_SUFFIXES, index_text, report_page
from .text import Task, annotate_plain

MAX_FILE_BYTES = 50_000_000
_PAGED_MAGIC = {
    "pdf": rb"%PDF-",
    "djvu": rb"AT&TFORM",
    "picture": rb"(?s)\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]"
    rb"|RIFF....WEBP|BM....\0\0\0\0|....ftyp(?:he[iv][cxms]|m[is]f1)",
}
_PAGED_SUFFIXES = {"pdf": (".pdf",), "djvu": (".djvu", ".djv"), "picture": PICTURE_SUFFIXES}
_OTHER_PICTURE_MAGIC, _OTHER_PICTURE_SUFFIXES = (b"GIF8", b"RIFF"), (".gif", ".avif")
_WORD_SUFFIXES = (".docx", ".docm", ".dotx", ".dotm")
# Each line can match in one way only, or a text of blank lines would take exponential time.
_DXF_START = re.compile(rb"(?:\xef\xbb\xbf)?(?:\s*999[^\S\n]*\n.*\n)*\s*0[^\S\n]*\n\s*SECTION|AutoCAD Binary DXF")
_HTML_START = re.compile(rb"(?i)(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)")
_HTML_SUFFIXES = (".html", ".htm", ".xhtml")


def _unsupported(path: Path) -> FileError:
    return FileError(
        Message(
            "unknown_format",
            "{name} is not a document that we read. Save it as text, HTML, DOCX, DXF or PDF.",
            name=path.name,
        )
    )


def _paged_format(path: Path) -> str | None:
    with reading(path), path.open("rb") as file:
        head = file.read(12)
    by_content = (kind for kind, magic in _PAGED_MAGIC.items() if re.match(magic, head))
    by_name = (kind for kind, suffixes in _PAGED_SUFFIXES.items() if path.suffix.lower() in suffixes)
    return next(by_content, None) or next(by_name, None)


def output_suffix(source: Path) -> str:
    return ".pdf" if _paged_format(source) else source.suffix


def document_format(path: Path, task: Task) -> str:
    with reading(path), path.open("rb") as file:
        head, size = file.read(4096), os.fstat(file.fileno()).st_size
    suffix = path.suffix.lower()
    if paged := _paged_format(path):
        if size > task.page_limits.file_bytes:
            raise too_large(path.name, task.page_limits.file_bytes)
        return paged
    if head.startswith(_OTHER_PICTURE_MAGIC) or suffix in _OTHER_PICTURE_SUFFIXES:
        raise FileError(
            Message(
                "unknown_format",
                "{name} is a picture that we do not read. Save it as PNG, JPEG or TIFF.",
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
    if binary or head.startswith((ZIP_MAGIC, OLE_MAGIC, b"{\\rtf")) or suffix in (*_WORD_SUFFIXES, ".dwg"):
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


def _check_suffix(source: Path, kind: str, target: Path) -> None:
    suffix, own = target.suffix.lower(), source.suffix.lower()
    if kind in _PAGED_MAGIC:
        if suffix != ".pdf":
            raise wrong_suffix(target, ".pdf")
    elif kind == "docx" and own in _WORD_SUFFIXES:  # Word refuses a template or macros under another suffix
        if suffix != own:
            raise wrong_suffix(target, source.suffix)
    elif kind in ("docx", "dxf") or suffix in (*_WORD_SUFFIXES, ".dxf", ".pdf"):
        allowed = _WORD_SUFFIXES if kind == "docx" else (f".{kind}",)
        if suffix not in (*allowed, own):
            raise wrong_suffix(target, source.suffix or ".txt")


def run(
    source: Path, target: Path | None, task: Task, index: Path | None = None, report: Path | None = None
) -> Annotation:
    kind = document_format(source, task)
    target = target or unused_name(source, "stripped" if task.strip else "annotated", output_suffix(source))
    _check_suffix(source, kind, target)
    if task.pages is not None and kind not in _PAGED_MAGIC:
        raise UsageError(Message("bad_option", "Pages can be chosen only in a PDF, a DjVu or a TIFF."))
    if index and index.suffix.lower() not in INDEX_SUFFIXES:
        raise wrong_suffix(index, *INDEX_SUFFIXES)
    with ExitStack() as finished:  # no file is replaced until all are written
        index_scratch, report_scratch = (path and finished.enter_context(atomic(path)) for path in (index, report))
        if kind in _PAGED_MAGIC:
            from .paged import annotate_pages

            task = replace(task, with_crops=task.with_crops or report is not None)
            found = annotate_pages(source, kind, target, task, finished)
        else:
            found = replace(_annotate_into(source, kind, finished.enter_context(atomic(target)), task), output=target)
        if index and index_scratch:
            index_scratch.write_bytes(index_text(found, index.suffix.lower(), task.lang).encode())
        if report_scratch:
            page = report_page(replace(found, output=None), source.name, task.lang)
            report_scratch.write_bytes(page.encode(errors="replace"))
    return found


def read_document(source: Path, task: Task) -> Annotation:
    """A document's text and hits. Its annotated copy is thrown away."""
    with TemporaryDirectory(prefix="xref-") as folder:
        return run(source, Path(folder, f"unused{output_suffix(source)}"), task)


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
    progress: Callable[[int, int], None] | None = None,
    **choices: str | None,
) -> Annotation:
    """Annotate text, Markdown, HTML, Word, DXF, PDF, DjVu or a picture, or with `strip` take our notes out again."""
    options = with_choices(make_options(system, feature, classes, tables), **choices)
    task = Task(options, lang, strip, encoding, ocr=ocr, pages=pages, progress=progress)
    protect([output, index, report], [source], tables)
    target, index_path, report_path = (None if name is None else Path(name) for name in (output, index, report))
    return run(Path(source), target, task, index_path, report_path)
