"""The text of a Word paragraph as a reader sees it (ECMA-376, part 1, 17.3 and 22.1).

python-docx's own `.text` drops Symbol-font characters and equations.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..reading.markup import RAISED

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_SYMBOL_FONT = str.maketrans("ÆfFjÑ´±GP", "ØØØØ∇×±ГП")
_EMPTY_ELEMENTS = {f"{W}tab": "\t", f"{W}br": "\n", f"{W}cr": "\n", f"{W}noBreakHyphen": "-"}
_FRACTION_FIELD = re.compile(r"(?i)\bEQ\s+\\f\s*\(([^;,()]+)[;,]([^()]+)\)")
_SYMBOL_FIELD = re.compile(r'(?i)\bSYMBOL\s+(\d{2,3})\s+\\f\s+"?Symbol')


@dataclass(frozen=True)
class Piece:
    text: str
    holder: Any  # the run or equation
    divisible: Any = None  # the w:t, where the text is that element's, character for character


def _field(code: str) -> str:
    if fraction := _FRACTION_FIELD.search(code):
        return f" {fraction[1].strip()}/{fraction[2].strip()}"
    symbol = _SYMBOL_FIELD.search(code)
    return chr(int(symbol[1])).translate(_SYMBOL_FONT) if symbol else ""


def _run_pieces(run: Any) -> Iterator[Piece]:
    fonts, position = run.find(f"{W}rPr/{W}rFonts"), run.find(f"{W}rPr/{W}vertAlign")
    is_symbol = fonts is not None and "Symbol" in (fonts.get(f"{W}ascii"), fonts.get(f"{W}hAnsi"))
    if position is not None and position.get(f"{W}val") == "superscript":
        yield Piece(RAISED, run)
    for child in run:
        if child.tag == f"{W}t":
            text = child.text or ""
            yield Piece(text.translate(_SYMBOL_FONT) if is_symbol else text, run, child)
        elif child.tag == f"{W}sym":
            code = int(child.get(f"{W}char", "20"), 16)
            char = chr(code & 0xFF if code >> 8 == 0xF0 else code)
            yield Piece(
                char.translate(_SYMBOL_FONT)
                if child.get(f"{W}font") == "Symbol" or (code > 0xFF and code >> 8 != 0xF0)
                else " ",
                run,
            )
        elif child.tag == f"{W}instrText":
            yield Piece(_field(child.text or ""), run)
        elif child.tag in _EMPTY_ELEMENTS:
            yield Piece(_EMPTY_ELEMENTS[child.tag], run)


def _equation(element: Any) -> str:
    if element.tag in (f"{_M}t", f"{W}t"):
        return str(element.text or "")
    parts = {
        child.tag.removeprefix(_M): _equation(child) for child in element if element.tag in (f"{_M}f", f"{_M}sSubSup")
    }
    if "num" in parts:
        return f" {parts['num']}/{parts.get('den', '')}"
    if parts:  # a lowered grade with a raised mark, or else two deviations
        base, lowered, raised = (parts.get(name, "") for name in ("e", "sub", "sup"))
        is_grade = re.fullmatch(r"[1-9]\d?[аa]?", lowered)
        return f"{base}{lowered}{RAISED}{raised}" if is_grade else f"{base}({raised}/{lowered})"
    text = "".join(map(_equation, element))
    return f"({text})" if element.tag == f"{_M}d" else RAISED + text if element.tag == f"{_M}sup" else text


def pieces_of(paragraph: Any) -> Iterator[Piece]:
    for child in paragraph:
        if child.tag == f"{W}r":
            yield from _run_pieces(child)
        elif child.tag in (f"{_M}oMath", f"{_M}oMathPara"):
            yield Piece(_equation(child), child)
        elif child.tag not in (f"{W}del", f"{W}moveFrom", f"{W}pPr"):  # links, fields, insertions, content controls
            yield from pieces_of(child)


def paragraphs_of(root: Any) -> list[Any]:
    """A text box is stored twice, for new and for old programs; the second copy is left out."""
    return [paragraph for paragraph in root.iter(f"{W}p") if next(paragraph.iterancestors(_FALLBACK), None) is None]


def column_heading(paragraph: Any) -> str:
    """The text at the top of the table column that a paragraph stands in."""
    cell = paragraph.getparent()
    row = cell.getparent()
    if cell.tag != f"{W}tc" or row.tag != f"{W}tr":
        return ""
    top_cells, cells = row.getparent().find(f"{W}tr").findall(f"{W}tc"), row.findall(f"{W}tc")
    if len(top_cells) != len(cells) or cell in top_cells:
        return ""
    return "".join(text.text or "" for text in top_cells[cells.index(cell)].iter(f"{W}t"))[:60] + " "
