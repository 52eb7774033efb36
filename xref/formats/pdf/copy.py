"""The annotated copy of any pages, which is a PDF."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from ...errors import FileError
from ...messages import Message
from ..pages.document import Highlight, PageLimits, Pages
from ..pages.passage import Quad
from ..safety import cannot_write, parsing
from .notes import opened, strip_notes, write_notes
from .reader import Pdf
from .structure import forbids_notes


class PdfCopy:
    def __init__(self, pages: Pages, source: Path, limits: PageLimits) -> None:
        self._pages, self._source, self._limits = pages, source, limits
        self.is_forbidden = False
        if isinstance(pages, Pdf):
            with parsing(source), opened(source) as reader:
                self.is_forbidden = forbids_notes(reader)

    @contextmanager
    def _writing(self, target: Path) -> Iterator[None]:
        """Tell a full disk from a file that pypdf cannot follow."""
        with parsing(self._source):
            try:
                yield
            except OSError as error:
                raise cannot_write(target, error.strerror or error) from error

    def strip(self, scratch: Path, target: Path, numbers: Collection[int] | None) -> int:
        if not isinstance(self._pages, Pdf):
            name = self._source.name
            raise FileError(
                Message("unknown_format", "{name} holds no notes of ours. Strip the annotated PDF.", name=name)
            )
        with self._writing(target):
            return strip_notes(self._source, scratch, numbers)

    def write(
        self, notes: Mapping[int, Sequence[Highlight]], scratch: Path, target: Path, folder: Path, read: Collection[int]
    ) -> None:
        with self._writing(target):
            path = self._pages.as_pdf(folder)
            with closing(Pdf(path, self._limits)) as pdf:
                placed = {}
                for number, on_page in notes.items():
                    own = pdf.to_own_coordinates(number, self._pages.size(number))
                    placed[number] = [
                        note._replace(quads=[Quad(*map(own, quad)) for quad in note.quads]) for note in on_page
                    ]
            # Notes of an earlier run stay on the pages that this one did not read.
            write_notes(path, scratch, placed, None if len(read) == self._pages.page_count else sorted(read))
