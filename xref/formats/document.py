"""What every format of running text gives, and how notes go back into it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ..messages import Message
from ..reading.place import IN_PROSE, Context
from .book import Sheet
from .grid import Grid
from .held import held_sheet
from .runs import Gap


@dataclass(eq=False)
class Paragraph:
    text: str
    place: str = ""
    context: Context = IN_PROSE
    gaps: Sequence[Gap] = ()
    is_aside: bool = False  # a header or a footnote, which says nothing of the document's language or system
    holder: Any = None  # the format's own


class Stretch(NamedTuple):
    paragraph: Paragraph
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.paragraph.text[self.start : self.end]


class Note(NamedTuple):
    on: Stretch
    text: str


class View(NamedTuple):
    """A page as a browser can show it. Places on it count from its top left, in the units of its size."""

    number: int
    size: tuple[float, float]
    media_type: str
    data: bytes


class Document(ABC):
    """Opened without our earlier notes, as far as they would be read as text."""

    paragraphs: list[Paragraph]
    encoding: str | None = None
    tables: Sequence[Grid] = ()  # each filled cell is a list of stretches
    not_read: Sequence[Message] = ()

    @abstractmethod
    def remove_notes(self, possible: Callable[[], Iterable[tuple[str, Note]]]) -> int:
        """How many of ours there were. `possible` gives each note that we might have written, with its language."""

    @abstractmethod
    def save(self, notes: Sequence[Note], target: Path, lang: str) -> None: ...

    def view(self) -> tuple[View, dict[Paragraph, tuple[float, float, float, float]]] | None:
        """Its picture, and where each paragraph stands on it. Running text has none."""
        return None

    def places(self, stretches: Sequence[Stretch], lang: str) -> Iterator[str]:
        """Where each stands, for a person. They come in order."""
        return (each.paragraph.place for each in stretches)


def sheet_of(table: Grid, name: str) -> Sheet:
    rows = [["\n".join(each.text for each in cell).strip() for cell in row] for row in table.rows]
    return held_sheet(name, rows, table.merges)


def embedded(name: str) -> Message:
    return Message(
        "embedded", "The embedded part {name} was not read. Save it as a file, and annotate that.", name=name
    )


def pictures_not_read(count: int) -> Message:
    return Message(
        "pictures",
        "Pictures that were not read: {count}. To read them by OCR, annotate a PDF of the file.",
        count=count,
    )
