"""DXF: each note is a text on a layer of its own, added to the file's own bytes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from ...messages import Message, translator
from .. import encoding as encodings
from ..book import ReadOptions
from ..document import Document, Note, Paragraph, Stretch, View, embedded, pictures_not_read
from ..safety import parsing, reading
from .exploded import with_pieces_joined
from .file import BINARY_MAGIC, DrawingFile
from .labels import Label, Reader
from .layout import placed
from .notes import LAYER, signed_lines, with_notes, without_notes
from .text import actual_encoding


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


class Drawing(Document):
    def __init__(self, path: Path, options: ReadOptions) -> None:
        with reading(path):
            data = path.read_bytes()
        marked = None if data.startswith(BINARY_MAGIC) else encodings.marked_encoding(data[:4096])
        self._path, self._wide = path, None if marked == "utf-8" else marked  # UTF-16 is worked on as UTF-8
        with parsing(path):
            file = DrawingFile(data.decode(self._wide).encode() if self._wide else data)
            named = options.encoding and encodings.checked(options.encoding)
            self._encoding = "utf-8" if self._wide else named or marked or actual_encoding(file, LAYER)
            data, self._removed = without_notes(file, self._encoding)
            self._file = DrawingFile(data) if self._removed else file
            self._spaces = Reader(self._file, self._encoding).spaces(LAYER)
            for space in self._spaces.values():
                space.labels = with_pieces_joined(space.labels)
        self.encoding = self._wide or self._encoding
        self.paragraphs = [
            Paragraph(label.text, self._place(space.name, label), label.context, holder=label)
            for space in self._spaces.values()
            for label in space.labels
        ]
        self.not_read = list(self._not_read())

    def _place(self, space: str, label: Label) -> str:
        handle = self._file.raw(label.record, 5).decode("latin-1")
        where = f"({round(label.origin.x, 4):g}, {round(label.origin.y, 4):g})"
        return " ".join(filter(None, [space, label.record.kind, handle and f"#{handle}", where]))

    def _not_read(self) -> Iterator[Message]:
        hidden = [label for space in self._spaces.values() for label in space.hidden]
        if count := sum(any(map(str.isdigit, label.text)) for label in hidden):
            yield Message(
                "hidden_text",
                "Texts with a digit that are invisible, or on a layer that is off or frozen, were left out: {count}. "
                "To have them read, show them and save the drawing.",
                count=count,
            )
        kinds = [record.kind for record in self._file.records if record.section in ("BLOCKS", "ENTITIES")]
        yield from map(embedded, sorted({"OLE2FRAME", "ACAD_PROXY_ENTITY", "PDFUNDERLAY"}.intersection(kinds)))
        yield from [pictures_not_read(kinds.count("IMAGE"))] * ("IMAGE" in kinds)

    def view(self) -> tuple[View, dict[Paragraph, tuple[float, float, float, float]]]:
        from .view import view_of

        view, boxes = view_of(self._file.data, self._spaces)
        return view, {each: boxes[each.holder] for each in self.paragraphs if each.holder in boxes}

    def remove_notes(self, possible: Callable[[], Iterable[tuple[str, Note]]]) -> int:
        return self._removed

    def places(self, stretches: Sequence[Stretch], lang: str) -> Iterator[str]:
        return (" ".join([each.paragraph.place, *_warnings(each.paragraph.holder, lang)]) for each in stretches)

    def save(self, notes: Sequence[Note], target: Path, lang: str) -> None:
        wanted = {
            label: signed_lines([*(f"{note.on.text}: {note.text}" for note in own), *_warnings(label, lang)])
            for label, own in groupby(notes, lambda note: note.on.paragraph.holder)
        }
        with parsing(self._path):
            data = with_notes(self._file, placed(self._spaces, wanted) if wanted else [], self._encoding)
        target.write_bytes(data.decode().encode(self._wide) if self._wide else data)
