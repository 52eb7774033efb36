"""DOCX: each note is a Word comment."""

from copy import deepcopy
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml

from ..files.safety import parsing
from ..messages import translator
from .hits import Annotation, Hit
from .text import Task
from .word_text import W, column_heading, paragraphs_of, pieces_of

AUTHOR = "fitxref"
_SIDE_PARTS = {
    RELATIONSHIP_TYPE.HEADER: "header",
    RELATIONSHIP_TYPE.FOOTER: "footer",
    RELATIONSHIP_TYPE.FOOTNOTES: "footnote",
    RELATIONSHIP_TYPE.ENDNOTES: "endnote",
}
_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"


def _element(beside: Any, tag: str, **attributes: str) -> Any:
    return beside.makeelement(W + tag, {W + name: value for name, value in attributes.items()})


def _nested(parent: Any, *tags: str) -> Any:
    for tag in tags:
        parent.append(child := _element(parent, tag))
        parent = child
    return parent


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


def _anchors(paragraph: Any, hits: list[Hit]) -> list[tuple[Any, Any]]:
    """The first and last element of each hit, once runs are cut at the hits' ends."""

    def walk(positions: list[int]) -> list[tuple[Any, int]]:
        """The piece that holds each of some ascending positions, and the offset in it."""
        found, start, waiting = [], 0, positions[::-1]
        for piece in pieces_of(paragraph):
            while waiting and waiting[-1] < start + len(piece.text):
                found.append((piece, waiting.pop() - start))
            start += len(piece.text)
        return found

    for piece, offset in reversed(walk(sorted({edge for hit in hits for edge in (hit.start, hit.end)}))):
        if offset and piece.divisible is not None:
            _split_run(piece.holder, piece.divisible, offset)
    holders = [piece.holder for piece, _ in walk([edge for hit in hits for edge in (hit.start, hit.end - 1)])]
    return list(zip(holders[::2], holders[1::2], strict=True))


class _Comments:
    """Not python-docx's add_comment, which searches all comments for each new one and cannot mark an equation."""

    def __init__(self, document: Any) -> None:
        self._document, self._root = document, None
        self.removed = 0
        if any(link.reltype == RELATIONSHIP_TYPE.COMMENTS for link in document.part.rels.values()):
            self._open()

    def _open(self) -> Any:
        self._document.comments  # noqa: B018 - makes the part if there is none
        root = self._root = self._document.part.part_related_by(RELATIONSHIP_TYPE.COMMENTS).element
        ours = {comment.get(f"{W}id"): comment for comment in root if comment.get(f"{W}author") == AUTHOR}
        for comment in ours.values():
            root.remove(comment)
        marks = (f"{W}commentRangeStart", f"{W}commentRangeEnd", f"{W}commentReference")
        for mark in [element for element in self._document.element.iter(*marks) if element.get(f"{W}id") in ours]:
            parent = mark.getparent()
            parent.remove(mark)
            if parent.tag == f"{W}r" and all(child.tag == f"{W}rPr" for child in parent):
                parent.getparent().remove(parent)
        self.removed = len(ours)
        self._numbers = count(max((int(comment.get(f"{W}id", 0)) for comment in root), default=-1) + 1)
        return root

    def add(self, first: Any, last: Any, text: str) -> None:
        root = self._open() if self._root is None else self._root
        number = str(next(self._numbers))
        root.append(comment := _element(root, "comment", id=number, author=AUTHOR, initials="xref"))
        _nested(comment, "p", "r", "t").text = text
        # Word allows no comment inside a text box, so the run that holds the box takes it.
        boxed = list(first.iterancestors(f"{W}r"))
        first, last = (boxed[-1], boxed[-1]) if boxed else (first, last)
        first.addprevious(_element(root, "commentRangeStart", id=number))
        reference = _element(root, "r")
        reference.append(_element(root, "commentReference", id=number))
        last.addnext(reference)
        last.addnext(_element(root, "commentRangeEnd", id=number))


def _text(paragraph: Any) -> str:
    return "".join(piece.text for piece in pieces_of(paragraph))


def annotate_docx(source: Path, scratch: Path, task: Task) -> Annotation:
    """For a file that `document_format` has passed, which checks its unpacked size."""
    _ = translator(task.lang)
    with parsing(source):
        document = docx.Document(str(source))
        comments = _Comments(document)
        paragraphs = paragraphs_of(document.element.body)
        texts = list(map(_text, paragraphs))
        side_texts = [
            (_SIDE_PARTS[link.reltype], _text(paragraph))
            for link in document.part.rels.values()
            if link.reltype in _SIDE_PARTS
            for paragraph in paragraphs_of(parse_xml(link.target_part.blob))
        ]
    finder = task.finder("\n\n".join(texts))
    if not task.strip:
        for number, (paragraph, text) in enumerate(zip(paragraphs, texts, strict=True), 1):
            hits = finder.add(text, f"paragraph {number}", column_heading(paragraph) if text[:1].isdigit() else "")
            for hit, anchor in zip(hits, _anchors(paragraph, hits) if hits else (), strict=True):
                comments.add(*anchor, f"{hit.text}: {hit.note(task.lang)}")
        for place, text in side_texts:  # nor in a header; those go at the start
            for hit in finder.add(text, place):
                start = _element(document.element, "r")
                top = paragraphs[0] if paragraphs else document.add_paragraph()._p
                top.insert(len(top.findall(f"{W}pPr")), start)
                comments.add(
                    start,
                    start,
                    _("In a header, footer or note, {text}: {note}", text=hit.text, note=hit.note(task.lang)),
                )
    document.save(str(scratch))
    return replace(finder.annotation(), removed=comments.removed if task.strip else None)
