"""DXF: each note is a text on a layer of its own, added to the file's own bytes."""

from dataclasses import replace
from pathlib import Path

from ..files import encoding as encodings
from ..files.safety import parsing, reading
from ..messages import translator
from .drawing_exploded import with_pieces_joined
from .drawing_file import BINARY_MAGIC, DrawingFile
from .drawing_labels import Label, Reader
from .drawing_layout import placed
from .drawing_notes import LAYER, signed_lines, with_notes, without_notes
from .drawing_text import actual_encoding
from .hits import Annotation
from .text import Task


def _warnings(label: Label, lang: str) -> list[str]:
    if not (label.dimension and label.dimension.stale_picture):
        return []
    _ = translator(lang)
    return [
        _(
            "Check this dimension: it is drawn as “{drawn}” but defined as “{defined}”.",
            drawn=" ".join(label.dimension.stale_picture.split()),
            defined=" ".join(label.dimension.defined.split()),
        )
    ]


def _annotated(file: DrawingFile, source: Path, encoding: str, task: Task) -> tuple[bytes, Annotation]:
    with parsing(source):
        spaces = Reader(file, encoding).spaces(LAYER)
        for space in spaces.values():
            space.labels = with_pieces_joined(space.labels)
    finder = task.finder("\n\n".join(label.text for space in spaces.values() for label in space.labels))
    wanted = {}
    for space in spaces.values():
        for label in space.labels:
            handle, warnings = file.raw(label.record, 5).decode("latin-1"), _warnings(label, task.lang)
            where = f"({round(label.origin.x, 4):g}, {round(label.origin.y, 4):g})"
            place = " ".join(filter(None, [space.name, label.record.kind, handle and f"#{handle}", where, *warnings]))
            if hits := finder.add(label.text, place, label.context):
                wanted[label] = signed_lines(
                    [*(f"{hit.text}: {hit.written_note(task.lang)}" for hit in hits), *warnings]
                )
    with parsing(source):
        return with_notes(file, placed(spaces, wanted) if wanted else [], encoding), finder.annotation()


def annotate_dxf(source: Path, scratch: Path, task: Task) -> Annotation:
    with reading(source):
        data = source.read_bytes()
    marked = None if data.startswith(BINARY_MAGIC) else encodings.marked_encoding(data[:4096])
    wide = None if marked == "utf-8" else marked  # UTF-16 is worked on as UTF-8, and put back
    with parsing(source):
        file = DrawingFile(data.decode(wide).encode() if wide else data)
        named = task.encoding and encodings.checked(task.encoding)
        encoding = "utf-8" if wide else named or marked or actual_encoding(file, LAYER)
        data, removed = without_notes(file, encoding)
    if task.strip:
        found = replace(task.finder("").annotation(), removed=removed)
    else:
        data, found = _annotated(DrawingFile(data) if removed else file, source, encoding, task)
    scratch.write_bytes(data.decode().encode(wide) if wide else data)
    return replace(found, encoding=wide or encoding)
