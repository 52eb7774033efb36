"""The text of a Word paragraph as a reader sees it (ECMA-376, part 1, 17.3, 17.16 and 22.1)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from ..reading.markup import RAISED
from .word_fields import LEFT_OUT, SYMBOL_FONT, field_text, left_out, symbol
from .word_gaps import filler
from .word_package import W
from .word_styles import Styles

_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_EMPTY_ELEMENTS = {f"{W}tab": "\t", f"{W}br": "\n", f"{W}cr": "\n", f"{W}noBreakHyphen": "-"}
_REMOVED = (f"{W}del", f"{W}moveFrom")


@dataclass(frozen=True)
class Piece:
    text: str
    first: Any  # the run or equation; a field goes from one run to another
    last: Any
    divisible: Any = None  # the w:t, where the text is that element's, character for character
    raised: bool = False
    left_out: str = ""  # struck, deleted or hidden text that stood here


@dataclass
class _Field:
    first: Any
    code: str = ""
    result: list[Piece] | None = None  # None until the code has ended


def _is_in_removed_text(paragraph: Any) -> bool:
    return any(
        holder.tag in _REMOVED or holder.find(f"{W}trPr/{W}del") is not None
        for holder in paragraph.iterancestors(*_REMOVED, f"{W}tr")
    )


def _pieces(text: str, first: Any, last: Any) -> list[Piece]:
    """Of a field or an equation."""
    return [
        Piece("", first, last, left_out=part) if number % 2 else Piece(part, first, last)
        for number, part in enumerate(LEFT_OUT.split(text))
        if part
    ]


class _Reader:
    """One paragraph's walk, with the fields that are open at each point."""

    def __init__(self, paragraph: Any, styles: Styles) -> None:
        self._styles, self._around = styles, styles.around(paragraph)
        self._fields: list[_Field] = []
        self.pieces: list[Piece] = []
        self._walk(paragraph, _is_in_removed_text(paragraph))
        while self._fields:  # such as a table of contents, which goes on in the next paragraph
            self._end_field(paragraph[-1])

    def _add(self, pieces: list[Piece]) -> None:
        if not self._fields:
            self.pieces += pieces
        elif (result := self._fields[-1].result) is not None:
            result += pieces
        else:
            self._fields[-1].code += "".join(piece.text + left_out(piece.left_out) for piece in pieces)

    def _end_field(self, last: Any) -> None:
        ended = self._fields.pop()
        text = field_text(ended.code)
        self._add(ended.result or [] if text is None else _pieces(text, ended.first, last))

    def _field_mark(self, kind: str, run: Any) -> None:
        if kind == "begin":
            self._fields.append(_Field(run))
        elif kind == "separate" and self._fields:
            self._fields[-1].result = []
        elif kind == "end" and self._fields:
            self._end_field(run)

    def _run(self, run: Any, removed: bool) -> None:
        look = self._styles.look(run.find(f"{W}rPr"), self._around)
        for child in run:
            divisible = child if child.tag == f"{W}t" else None
            if child.tag in (f"{W}t", f"{W}delText"):
                text = (child.text or "").translate(SYMBOL_FONT) if look.symbol_font else child.text or ""
            elif child.tag in (f"{W}instrText", f"{W}delInstrText") and self._fields:
                text = child.text or ""
                text = text.translate(SYMBOL_FONT) if look.symbol_font and len(text.strip()) == 1 else text
            elif child.tag == f"{W}sym":
                text = symbol(int(child.get(f"{W}char", "20"), 16), child.get(f"{W}font", ""))
            elif child.tag == f"{W}fldChar":
                self._field_mark(child.get(f"{W}fldCharType"), run)
                continue
            else:
                text = _EMPTY_ELEMENTS.get(child.tag, "")
            if text and (removed or look.left_out):
                self._add([Piece("", run, run, left_out=text)])
            elif text:
                self._add([Piece(text, run, run, divisible, look.raised)])

    def _is_left_out(self, own: Any) -> bool:
        return self._styles.look(own, self._around).left_out

    def _equation(self, element: Any) -> str:
        if element.tag in (f"{_M}t", f"{W}t", f"{W}delText"):
            return str(element.text or "")
        if element.tag in (f"{_M}f", f"{_M}sSubSup"):
            parts = {child.tag.removeprefix(_M): self._equation(child) for child in element.iterchildren(f"{_M}*")}
            base, lowered, raised = (parts.get(name, "") for name in ("e", "sub", "sup"))
            if "num" in parts:
                text = f" {parts['num']}/{parts.get('den', '')}"
            elif re.fullmatch(r"[1-9]\d?[аa]?", LEFT_OUT.sub("", lowered)):  # a grade with a raised mark
                text = f"{base}{lowered}{RAISED}{raised}"
            else:  # two deviations
                text = f"{base}({raised}/{lowered})"
        else:
            text = "".join(map(self._equation, element))
            text = f"({text})" if element.tag == f"{_M}d" else RAISED + text if element.tag == f"{_M}sup" else text
        is_struck = element.tag == f"{_M}r" and self._is_left_out(element.find(f".//{W}rPr"))
        is_deleted = element.tag in _REMOVED or element.find(f"*/{_M}ctrlPr/{W}del") is not None
        all_gone = element.tag in _REMOVED or not re.search(r"\w", LEFT_OUT.sub("", text))
        return left_out(text) if is_struck or (is_deleted and all_gone) else text

    def _simple_field(self, element: Any, removed: bool) -> None:
        text = field_text(element.get(f"{W}instr", ""))
        if text is None:
            self._walk(element, removed)
        else:
            is_gone = removed or self._is_left_out(element.find(f".//{W}rPr"))
            self._add(_pieces(left_out(text) if is_gone else text, element, element))

    def _walk(self, parent: Any, removed: bool) -> None:
        for child in parent:
            if child.tag == f"{W}r":
                self._run(child, removed)
            elif child.tag in (f"{_M}oMath", f"{_M}oMathPara"):
                text = self._equation(child)
                self._add(_pieces(left_out(text) if removed else text, child, child))
            elif child.tag == f"{W}fldSimple":
                self._simple_field(child, removed)
            elif child.tag not in (f"{W}pPr", _FALLBACK):  # links, insertions, content controls
                self._walk(child, removed or child.tag in _REMOVED)


def pieces_of(paragraph: Any, styles: Styles) -> Iterator[Piece]:
    """However the text is cut into runs, it comes out the same."""
    before, raised = "", False
    for is_gap, group in groupby(_Reader(paragraph, styles).pieces, lambda piece: bool(piece.left_out)):
        pieces = list(group)
        if is_gap:
            gone = "".join(piece.left_out for piece in pieces)
            pieces = [replace(pieces[0], text=filler(before, gone), left_out=gone, raised=raised)]
        for piece in pieces:
            if piece.raised and not raised:
                yield Piece(RAISED, piece.first, piece.last)
            elif raised and not piece.raised and before[-1:].isdigit() and piece.text[:1].isdigit():
                yield Piece(" ", piece.first, piece.last)  # digits at different heights are different numbers
            before, raised = (before + piece.text)[-20:], piece.raised
            yield piece


def paragraphs_of(root: Any) -> list[Any]:
    """A text box is stored twice, for new and for old programs; the second copy is left out."""
    return [paragraph for paragraph in root.iter(f"{W}p") if next(paragraph.iterancestors(_FALLBACK), None) is None]


def column_heading(paragraph: Any, styles: Styles) -> str:
    """The text at the top of the table column that a paragraph stands in."""
    cell = paragraph.getparent()
    row = cell.getparent()
    if cell.tag != f"{W}tc" or row.tag != f"{W}tr":
        return ""
    top_cells, cells = row.getparent().find(f"{W}tr").findall(f"{W}tc"), row.findall(f"{W}tc")
    if len(top_cells) != len(cells) or cell in top_cells:
        return ""
    lines = paragraphs_of(top_cells[cells.index(cell)])
    return "".join(piece.text for line in lines for piece in pieces_of(line, styles))[:60] + " "
