"""Plain text and Markdown with LaTeX."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from .book import ReadOptions
from .document import Document, Note, Paragraph, Stretch
from .encoding import decode
from .inline_notes import line_numbers, with_notes, without_notes
from .safety import reading
from .spans import Spans


class Text(Document):
    def __init__(self, text: str, encoding: str | None = None) -> None:
        self.source, self._removed = without_notes(text)
        self.paragraphs, self.encoding = [Paragraph(self.source)], encoding

    def remove_notes(self, possible: Callable[[], Iterable[tuple[str, Note]]]) -> int:
        return self._removed

    def places(self, stretches: Sequence[Stretch], lang: str) -> Iterator[str]:
        return line_numbers((each.start for each in stretches), self.source)

    def with_notes(self, notes: Sequence[Note]) -> str:
        formulas = Spans(self.source)
        return with_notes(self.source, ((formulas.next_free(note.on.end), note.text) for note in notes))

    def save(self, notes: Sequence[Note], target: Path, lang: str) -> None:
        """As UTF-8, since no code page has ⟦ and ⟧."""
        target.write_bytes(self.with_notes(notes).encode(errors="xmlcharrefreplace"))


def open_text(path: Path, options: ReadOptions) -> Text:
    with reading(path):
        return Text(*decode(path.read_bytes(), path.name, options.encoding))
