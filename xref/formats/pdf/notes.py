"""Our notes as Highlight annotations (ISO 32000-1, 12.5.6.10)."""

import logging
import shutil
import zlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pypdf import PdfReader
from pypdf.generic import ArrayObject, ByteStringObject, TextStringObject

from ..pages.document import Highlight
from .structure import under
from .update import cut_our_updates, update
from .writer import ObjectWriter, stream

_YELLOW, _ORANGE = (1, 0.9, 0.3), (1, 0.65, 0.4)
_PRINTED = 4

# pypdf logs each flaw that it gets round, and with no handler Python would print them.
logging.getLogger("pypdf").addHandler(logging.NullHandler())


@contextmanager
def opened(path: Path) -> Iterator[Any]:
    with path.open("rb") as file:  # given a path, pypdf would read all of it
        yield PdfReader(file)


def _signature(text: str) -> str:
    return f"fitxref-{zlib.crc32(text.encode(errors='replace')):08x}"


def _name(note: Highlight) -> str:
    x, y = note.quads[0].top_left
    return f"{_signature(note.text)}-{x:.1f}-{y:.1f}"


def _annotations(page: Any) -> list[Any]:
    listed = under(page, "/Annots")
    return list(listed) if isinstance(listed, ArrayObject) else []


def _is_ours(annotation: Any) -> bool:
    """Its name holds a checksum of its text, so a note that has been edited is the user's."""
    return str(under(annotation, "/NM")).startswith(_signature(str(under(annotation, "/Contents"))))


def _without_ours(listed: list[Any]) -> list[Any]:
    """A note with a reply stays, and a viewer's pop-up window goes with its note."""
    answered = {str(under(under(item.get_object(), "/IRT"), "/NM")) for item in listed}

    def goes(annotation: Any) -> bool:
        return _is_ours(annotation) and under(annotation, "/NM") not in answered

    return [item for item in listed if not goes(item.get_object()) and not goes(under(item.get_object(), "/Parent"))]


def _count_ours(reader: Any) -> int:
    return sum(_is_ours(item.get_object()) for page in reader.pages for item in _annotations(page))


def _highlight(note: Highlight, page: Any, writer: ObjectWriter) -> Any:
    xs, ys = zip(*(corner for quad in note.quads for corner in quad), strict=True)
    box, colour = [min(xs), min(ys), max(xs), max(ys)], _ORANGE if note.is_doubtful else _YELLOW
    outlines = (
        "{:.2f} {:.2f} m {:.2f} {:.2f} l {:.2f} {:.2f} l {:.2f} {:.2f} l h".format(*sum(quad, ()))
        for quad in note.quads
    )
    drawing = f"/Marker gs {' '.join(map(str, colour))} rg {' '.join(outlines)} f"
    form = {"/Type": "/XObject", "/Subtype": "/Form", "/BBox": box}
    form["/Resources"] = {"/ExtGState": {"/Marker": {"/BM": "/Multiply"}}}  # type: ignore[assignment]
    # Viewers take the corners in this order, whatever the standard's figure shows.
    corners = ((*quad.top_left, *quad.top_right, *quad.bottom_left, *quad.bottom_right) for quad in note.quads)
    return writer.write(
        {
            "/Type": "/Annot",
            "/Subtype": "/Highlight",
            "/P": page.indirect_reference,
            "/Rect": box,
            "/QuadPoints": [value for quad in corners for value in quad],
            "/C": colour,
            "/F": _PRINTED,
            "/T": TextStringObject("fitxref"),
            "/NM": TextStringObject(_name(note)),
            "/Contents": ByteStringObject(("\ufeff" + note.text).encode("utf-16-be", "replace")),
            "/AP": {"/N": writer.write(stream(form, drawing.encode()))},
        }
    )


def _replace_notes(path: Path, notes: Mapping[int, Sequence[Highlight]], numbers: Collection[int] | None) -> None:
    with opened(path) as reader:
        changes = []
        for number in numbers if numbers is not None else range(1, len(reader.pages) + 1):
            page = reader.pages[number - 1]
            listed = _annotations(page)
            kept = _without_ours(listed)
            names = {str(under(item.get_object(), "/NM")) for item in kept}
            new = [note for note in notes.get(number, ()) if _name(note) not in names]
            if new or len(kept) < len(listed):
                changes.append((page, kept, new))
        if not changes:
            return
        with update(path, reader) as writer:
            for page, kept, new in changes:
                # The page gets a list of its own, since other pages may share an indirect one.
                entries = {key: value for key, value in page.items() if key != "/Annots"}
                if listed := kept + [_highlight(note, page, writer) for note in new]:
                    entries["/Annots"] = listed
                writer.write(entries, page.indirect_reference)


def write_notes(
    source: Path, target: Path, notes: Mapping[int, Sequence[Highlight]], pages: Collection[int] | None
) -> None:
    """Replace our notes on `pages`, or on all."""
    shutil.copyfile(source, target)
    if pages is None:
        cut_our_updates(target)
    _replace_notes(target, notes, pages)


def strip_notes(source: Path, target: Path, pages: Collection[int] | None) -> int:
    """How many were removed."""
    write_notes(source, target, {}, pages)
    with opened(source) as before, opened(target) as after:
        return _count_ours(before) - _count_ours(after)
