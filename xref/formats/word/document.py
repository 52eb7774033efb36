"""Word documents and templates, with or without macros: each note is a comment."""

import io
import posixpath
from collections.abc import Callable, Iterable, Sequence
from copy import deepcopy
from itertools import groupby
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from ...errors import UsageError
from ...messages import Message, translator
from ..book import Book, ReadOptions
from ..document import Document, Note, Paragraph, Stretch, embedded, pictures_not_read, sheet_of
from ..encoding import decode
from ..held import declared_encoding, no_table
from ..html.page import Page
from ..runs import Piece, pieces, shown
from ..safety import damaged, parsing, reading
from .comments import Comments, new_element
from .package import Package, W
from .styles import Styles
from .tables import grid_of
from .text import paragraphs_of, runs_of

_SIDE_PARTS = {"header": "header", "footer": "footer", "footnotes": "footnote", "endnotes": "endnote"}
_EMBEDDED = ("aFChunk", "oleObject", "package", "diagramData", "subDocument")
_STRICT_DOCUMENT = "{http://purl.oclc.org/ooxml/wordprocessingml/main}document"
_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"


def _split_run(run: Any, text_element: Any, offset: int) -> None:
    """Cut a run in two within one of its texts. Both keep its formatting."""
    second, index = deepcopy(run), run.index(text_element)
    copied = second[index]
    for child in second[:index]:
        if child.tag != f"{W}rPr":
            second.remove(child)
    del run[index + 1 :]
    text_element.text, copied.text = text_element.text[:offset], text_element.text[offset:]
    for element in (text_element, copied):
        element.set(_KEEP_SPACES, "preserve")
    run.addnext(second)


def _anchors(paragraph: Any, spans: list[Stretch], styles: Styles) -> list[tuple[Any, Any]]:
    """The first and last element of each stretch, once runs are cut at the stretches' ends."""

    def walk(positions: list[int]) -> list[tuple[Piece, int]]:
        """The piece that holds each of some ascending positions, and the offset in it."""
        found, start, waiting = [], 0, positions[::-1]
        for piece in pieces(runs_of(paragraph, styles)):
            while waiting and waiting[-1] < start + len(piece.text):
                found.append((piece, waiting.pop() - start))
            start += len(piece.text)
        return found

    for piece, offset in reversed(walk(sorted({edge for span in spans for edge in (span.start, span.end)}))):
        if offset and piece.is_own and piece.run.place.divisible is not None:
            _split_run(piece.run.place.first, piece.run.place.divisible, offset)
    ends = [piece.run.place for piece, _ in walk([edge for span in spans for edge in (span.start, span.end - 1)])]
    return [(opening.first, closing.last) for opening, closing in zip(ends[::2], ends[1::2], strict=True)]


def _comment_at_start(body: Any, comments: Comments, text: str) -> None:
    """For a hit in a header, footer or note, where Word allows no comment."""
    if next(body.iter(f"{W}p"), None) is None:
        body.insert(0, new_element(body, "p"))
    top, placeholder = next(body.iter(f"{W}p")), new_element(body, "r")
    top.insert(len(top.findall(f"{W}pPr")), placeholder)
    comments.add(placeholder, placeholder, text)
    top.remove(placeholder)


def _comment(note: Note, lang: str) -> str:
    if not note.on.paragraph.is_aside:
        return f"{note.on.text}: {note.text}"
    _ = translator(lang)
    if note.on.paragraph.place == "embedded":
        return _("In an embedded part, {text}: {note}", text=note.on.text, note=note.text)
    return _("In a header, footer or note, {text}: {note}", text=note.on.text, note=note.text)


class WordDocument(Document):
    def __init__(self, path: Path, archive: ZipFile) -> None:
        self._path, self._package = path, (package := Package(archive))
        if package.root(package.main).tag == _STRICT_DOCUMENT:
            raise UsageError(
                Message(
                    "strict_word_file",
                    "{name} is a Strict Open XML file, which is not read. "
                    "Save it as an ordinary Word document (.docx).",
                    name=path.name,
                )
            )
        self._body, styles = package.root(package.main).find(f"{W}body"), package.part("styles")
        if self._body is None:
            raise damaged(path, package.main)
        self._styles, self._comments = Styles(package.root(styles) if styles else None), Comments(package)
        own = {each: self._paragraph(each, f"paragraph {n}") for n, each in enumerate(paragraphs_of(self._body), 1)}
        self.paragraphs, self.tables = list(own.values()), [grid_of(each, own) for each in self._body.iter(f"{W}tbl")]
        self.not_read = []
        links = list(package.links(package.main))
        for kind, part in links:
            if kind in _SIDE_PARTS:
                self.paragraphs += [
                    self._paragraph(p, _SIDE_PARTS[kind], True) for p in paragraphs_of(package.root(part))
                ]
            elif kind == "aFChunk" and part.lower().endswith((".htm", ".html", ".xhtml", ".txt")):
                self.paragraphs.append(self._embedded_text(part))
            elif kind in _EMBEDDED:
                self.not_read.append(embedded(posixpath.basename(part)))
        if pictures := sum(kind == "image" for kind, _ in links):
            self.not_read.append(pictures_not_read(pictures))

    def _paragraph(self, element: Any, place: str, is_aside: bool = False) -> Paragraph:
        text, gaps = shown(runs_of(element, self._styles))
        return Paragraph(text, place, gaps=gaps, is_aside=is_aside, holder=element)

    def _embedded_text(self, part: str) -> Paragraph:
        data = self._package.read(part)
        text, _ = decode(data, part, None, declared_encoding(data[:8192]))
        whole = Paragraph(text) if part.lower().endswith(".txt") else Page(text).paragraphs[0]
        return Paragraph(whole.text, "embedded", gaps=whole.gaps, is_aside=True)

    def remove_notes(self, possible: Callable[[], Iterable[tuple[str, Note]]]) -> int:
        with parsing(self._path):
            return self._comments.remove_ours(lambda: [_comment(note, lang) for lang, note in possible()])

    def save(self, notes: Sequence[Note], target: Path, lang: str) -> None:
        with parsing(self._path):
            for paragraph, group in groupby(notes, lambda note: note.on.paragraph):
                own = list(group)
                if paragraph.is_aside:
                    for note in own:
                        _comment_at_start(self._body, self._comments, _comment(note, lang))
                    continue
                anchors = _anchors(paragraph.holder, [note.on for note in own], self._styles)
                for note, anchor in zip(own, anchors, strict=True):
                    self._comments.add(*anchor, _comment(note, lang))
        self._package.save(self._path, target)


def open_word(path: Path, options: ReadOptions) -> WordDocument:
    """For a file that has been recognised, which checks its unpacked size."""
    with reading(path):
        data = io.BytesIO(path.read_bytes())
    with parsing(path):
        return WordDocument(path, ZipFile(data))


def read_tables(path: Path, options: ReadOptions) -> Book:
    tables = open_word(path, options).tables
    if not tables:
        raise no_table(path)
    book = Book(path, "word", [sheet_of(table, f"table_{number}") for number, table in enumerate(tables, 1)])
    book.notice(Message("outside_tables", "What {name} holds outside its tables was left out.", name=path.name))
    return book
