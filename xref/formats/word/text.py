"""The text of a Word paragraph as a reader sees it (ECMA-376, part 1, 17.3, 17.16 and 22.1)."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...reading.markup import RAISED
from ..runs import Look, Run
from ..symbol_fonts import in_font
from .fields import LEFT_OUT, field_text, left_out, symbol
from .package import W
from .styles import Styles

_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_EMPTY_ELEMENTS = {f"{W}tab": "\t", f"{W}br": "\n", f"{W}cr": "\n", f"{W}noBreakHyphen": "-"}
_REMOVED = (f"{W}del", f"{W}moveFrom")


class Anchor(NamedTuple):
    """A run's place in the file."""

    first: Any  # the run or equation; a field goes from one run to another
    last: Any
    divisible: Any = None  # the w:t, where the text is that element's, character for character


@dataclass
class _Field:
    first: Any
    code: str = ""
    result: list[Run] | None = None  # None until the code has ended


def _is_in_removed_text(paragraph: Any) -> bool:
    return any(
        holder.tag in _REMOVED or holder.find(f"{W}trPr/{W}del") is not None
        for holder in paragraph.iterancestors(*_REMOVED, f"{W}tr")
    )


def _runs(text: str, first: Any, last: Any) -> list[Run]:
    """Of a field or an equation."""
    parts = enumerate(LEFT_OUT.split(text))
    return [Run(part, Look(left_out=number % 2 == 1), Anchor(first, last)) for number, part in parts if part]


class _Reader:
    """One paragraph's walk, with the fields that are open at each point."""

    def __init__(self, paragraph: Any, styles: Styles) -> None:
        self._styles, self._around = styles, styles.around(paragraph)
        self._fields: list[_Field] = []
        self.runs: list[Run] = []
        self._walk(paragraph, _is_in_removed_text(paragraph))
        while self._fields:  # such as a table of contents, which goes on in the next paragraph
            self._end_field(paragraph[-1])

    def _add(self, runs: list[Run]) -> None:
        if not self._fields:
            self.runs += runs
        elif (result := self._fields[-1].result) is not None:
            result += runs
        else:
            self._fields[-1].code += "".join(left_out(run.text) if run.look.left_out else run.text for run in runs)

    def _end_field(self, last: Any) -> None:
        ended = self._fields.pop()
        text = field_text(ended.code)
        self._add(ended.result or [] if text is None else _runs(text, ended.first, last))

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
                text = in_font(child.text or "", look.font)
                text = text.upper() if look.in_capitals and len(text.upper()) == len(text) else text
            elif child.tag in (f"{W}instrText", f"{W}delInstrText") and self._fields:
                text = child.text or ""
                text = in_font(text, look.font) if len(text.strip()) == 1 else text
            elif child.tag == f"{W}sym":
                text = symbol(int(child.get(f"{W}char", "20"), 16), child.get(f"{W}font", ""))
            elif child.tag == f"{W}fldChar":
                self._field_mark(child.get(f"{W}fldCharType"), run)
                continue
            else:
                text = _EMPTY_ELEMENTS.get(child.tag, "")
            if text:
                self._add([Run(text, Look(removed or look.left_out, look.script), Anchor(run, run, divisible))])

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
            self._add(_runs(left_out(text) if is_gone else text, element, element))

    def _walk(self, parent: Any, removed: bool) -> None:
        for child in parent:
            if child.tag == f"{W}r":
                self._run(child, removed)
            elif child.tag in (f"{_M}oMath", f"{_M}oMathPara"):
                text = self._equation(child)
                self._add(_runs(left_out(text) if removed else text, child, child))
            elif child.tag == f"{W}fldSimple":
                self._simple_field(child, removed)
            elif child.tag not in (f"{W}pPr", _FALLBACK):  # links, insertions, content controls
                self._walk(child, removed or child.tag in _REMOVED)


def runs_of(paragraph: Any, styles: Styles) -> list[Run]:
    return _Reader(paragraph, styles).runs


def paragraphs_of(root: Any) -> list[Any]:
    """A text box is stored twice, for new and for old programs; the second copy is left out."""
    return [paragraph for paragraph in root.iter(f"{W}p") if next(paragraph.iterancestors(_FALLBACK), None) is None]
