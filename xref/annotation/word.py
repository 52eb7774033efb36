"""Word documents and templates, with or without macros: each note is a comment."""

from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from ..errors import UsageError
from ..files.safety import damaged, parsing
from ..messages import LANGUAGES, Message, translator
from ..reading.place import Context
from .hits import Annotation, Hit
from .text import Task
from .word_comments import Comments, new_element
from .word_gaps import Gap, with_cautions
from .word_package import Package, W
from .word_styles import Styles
from .word_text import Piece, column_heading, paragraphs_of, pieces_of

_SIDE_PARTS = {"header": "header", "footer": "footer", "footnotes": "footnote", "endnotes": "endnote"}
_STRICT_DOCUMENT = "{http://purl.oclc.org/ooxml/wordprocessingml/main}document"
_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"


@dataclass
class _Passage:
    paragraph: Any
    place: str
    text: str
    gaps: list[Gap]
    lead: str

    @property
    def is_aside(self) -> bool:
        return self.place in _SIDE_PARTS.values()

    def comment(self, hit: Hit, lang: str) -> str:
        if not self.is_aside:
            return f"{hit.text}: {hit.written_note(lang)}"
        _ = translator(lang)
        return _("In a header, footer or note, {text}: {note}", text=hit.text, note=hit.written_note(lang))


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


def _anchors(paragraph: Any, hits: list[Hit], styles: Styles) -> list[tuple[Any, Any]]:
    """The first and last element of each hit, once runs are cut at the hits' ends."""

    def walk(positions: list[int]) -> list[tuple[Piece, int]]:
        """The piece that holds each of some ascending positions, and the offset in it."""
        found, start, waiting = [], 0, positions[::-1]
        for piece in pieces_of(paragraph, styles):
            while waiting and waiting[-1] < start + len(piece.text):
                found.append((piece, waiting.pop() - start))
            start += len(piece.text)
        return found

    for piece, offset in reversed(walk(sorted({edge for hit in hits for edge in (hit.start, hit.end)}))):
        if offset and piece.divisible is not None:
            _split_run(piece.first, piece.divisible, offset)
    ends = [piece for piece, _ in walk([edge for hit in hits for edge in (hit.start, hit.end - 1)])]
    return [(opening.first, closing.last) for opening, closing in zip(ends[::2], ends[1::2], strict=True)]


def _passage(paragraph: Any, place: str, styles: Styles) -> _Passage:
    text, gaps = "", []
    for piece in pieces_of(paragraph, styles):
        if piece.left_out:
            gaps.append(Gap(len(text), piece.left_out))
        text += piece.text
    return _Passage(paragraph, place, text, gaps, column_heading(paragraph, styles) if text[:1].isdigit() else "")


def _passages(package: Package, body: Any, styles: Styles) -> list[_Passage]:
    places = [(paragraph, f"paragraph {number}") for number, paragraph in enumerate(paragraphs_of(body), 1)]
    for kind, part in package.links(package.main):
        if kind in _SIDE_PARTS:
            places += [(paragraph, _SIDE_PARTS[kind]) for paragraph in paragraphs_of(package.root(part))]
    return [_passage(paragraph, place, styles) for paragraph, place in places]


def _comment_at_start(body: Any, comments: Comments, text: str) -> None:
    """For a hit in a header, footer or note, where Word allows no comment."""
    if next(body.iter(f"{W}p"), None) is None:
        body.insert(0, new_element(body, "p"))
    top, placeholder = next(body.iter(f"{W}p")), new_element(body, "r")
    top.insert(len(top.findall(f"{W}pPr")), placeholder)
    comments.add(placeholder, placeholder, text)
    top.remove(placeholder)


def _annotate(package: Package, source: Path, task: Task) -> Annotation:
    with parsing(source):
        body, styles_part = package.root(package.main).find(f"{W}body"), package.part("styles")
        if body is None:
            raise damaged(source, package.main)
        styles = Styles(package.root(styles_part) if styles_part else None)
        passages, comments = _passages(package, body, styles), Comments(package)
    finder = task.finder("\n\n".join(passage.text for passage in passages if not passage.is_aside))

    def possible_comments() -> list[str]:
        hits = (
            (passage, hit)
            for passage in passages
            for hit in finder.hits_in(passage.text, context=Context(heading=passage.lead))
        )
        return [passage.comment(hit, lang) for passage, hit in hits for lang in LANGUAGES]

    with parsing(source):
        removed = comments.remove_ours(possible_comments)
    if task.strip:
        return replace(finder.annotation(), removed=removed)
    all_gaps, start = [], 0
    for passage in passages:
        hits = with_cautions(
            finder.add(passage.text, passage.place, Context(heading=passage.lead)), passage.gaps, passage.text
        )
        all_gaps += [Gap(start + gap.position, gap.text) for gap in passage.gaps]
        start += len(passage.text) + 1
        with parsing(source):
            if passage.is_aside:
                for hit in hits:
                    _comment_at_start(body, comments, passage.comment(hit, task.lang))
            elif hits:
                for hit, anchor in zip(hits, _anchors(passage.paragraph, hits, styles), strict=True):
                    comments.add(*anchor, passage.comment(hit, task.lang))
    found = finder.annotation()
    return replace(found, hits=with_cautions(found.hits, all_gaps, found.source))


def annotate_docx(source: Path, scratch: Path, task: Task) -> Annotation:
    """For a file that `document_format` has passed, which checks its unpacked size."""
    with ZipFile(source) as archive:
        with parsing(source):
            package = Package(archive)
            is_strict = package.root(package.main).tag == _STRICT_DOCUMENT
        if is_strict:
            raise UsageError(
                Message(
                    "strict_word_file",
                    "{name} is a Strict Open XML file, which is not read. "
                    "Save it as an ordinary Word document (.docx).",
                    name=source.name,
                )
            )
        found = _annotate(package, source, task)
        package.save(source, scratch)
    return found
