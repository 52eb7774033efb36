"""The links of a dimension chain, from marks or from a table."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..conversion import MAX_CALLOUT_LENGTH, as_one_mark, read_marks
from ..errors import CalloutError, FileError
from ..formats.book import ReadOptions, text_to_read
from ..formats.known import open_book
from ..limits.zone import Zone
from ..messages import Message
from ..options import Options
from ..reading.markup import plain_text
from ..units import limit_size

MAX_LINKS = 200
_NUMBER = r"\d{1,6}(?:[.,]\d{1,9})?"
_RATIO = re.compile(rf"\s*([-+]?{_NUMBER})\s*\*")
_UNKNOWN = re.compile(rf"(?:{_NUMBER})?\s*\?")
# Unlike a mark, a link may have a size of 0, or no tolerance.
_PLAIN = re.compile(rf"({_NUMBER})\s*(?:±\s*({_NUMBER})|\(([-+]?{_NUMBER}) ?/ ?([-+]?{_NUMBER}) mm\))")
_HEADINGS = {
    "text": "callout mark size размер обозначение 尺寸 标注",
    "ratio": "ratio sign direction коэффициент знак 系数 方向",
    "name": "link name звено наименование 环 名称",
    "nominal": "nominal nominal_mm номинал 基本尺寸",
    "upper": "upper upper_mm верхнее 上偏差",
    "lower": "lower lower_mm нижнее 下偏差",
}


class Span(NamedTuple):
    min_mm: Decimal
    max_mm: Decimal

    @property
    def width_mm(self) -> Decimal:
        return self.max_mm - self.min_mm

    def lies_in(self, other: "Span") -> bool:
        return other.min_mm <= self.min_mm and self.max_mm <= other.max_mm


class Link(NamedTuple):
    text: str
    ratio: Decimal  # by how much the closing link grows with it
    size_mm: Decimal = Decimal(0)
    drawn: Span | None = None  # None for the link to solve for
    converted: Span | None = None
    iso: str | None = None  # the class that replaces an old one
    evidence: str = "stated"
    warnings: tuple[Message, ...] = ()


def _number(text: str) -> Decimal:
    return Decimal(text.replace(",", "."))


def _span(size_mm: Decimal, zone: Zone) -> Span:
    return Span(limit_size(size_mm, zone.lower_um), limit_size(size_mm, zone.upper_um))


def _of_mark(text: str, ratio: Decimal, options: Options) -> Link:
    marks = read_marks(text, options).marks or (as_one_mark(text, options),)
    kind = marks[0].mark_kind
    answer = kind.needing_no_choice(marks[0].answer)
    sizes = kind.limited_sizes(answer) if answer.status == "ok" else []
    if answer.status == "ambiguous":
        message = Message("ambiguous", "The link “{text}” has several readings. Say which, as in вал Ø30 Х.", text=text)
        raise CalloutError(message, tuple(filter(None, (rival.spelling for rival in kind.rivals(answer)))))
    if (error := getattr(answer, "error", None)) and error.code == "no_table":
        raise error
    if len(marks) > 1 or len(sizes) != 1:
        raise CalloutError(
            Message("bad_link", "The link “{text}” is not one size with limits, such as 120А5 or 40±0,1.", text=text)
        )
    size_mm, zone, new, remarks = sizes[0]
    new = new if zone.name else None  # limits with no class stay as drawn
    remarks = tuple(each for each in remarks if zone.name or each.code not in ("far_off", "rare_class"))
    spans = _span(size_mm, zone), _span(size_mm, new or zone)
    return Link(text, ratio, size_mm, *spans, new.name if new else None, zone.evidence, remarks)


def read_link(written: str, sign: int, options: Options) -> Link:
    """A ratio may stand before it, as in 0.5*40±0,1."""
    text, ratio = written[:MAX_CALLOUT_LENGTH], Decimal(sign)
    if found := _RATIO.match(text):
        text, ratio = text[found.end() :], ratio * _number(found[1])
    text = plain_text(text).strip()
    if not ratio:
        raise CalloutError(Message("bad_link", "The link “{text}” has a ratio of 0. Leave it out.", text=text))
    if _UNKNOWN.fullmatch(text):
        return Link(text, ratio, _number(text.rstrip("? ") or "0"))
    found = _PLAIN.fullmatch(text)
    # A whole number after ± may be µm, which the reader knows how to ask.
    if found is None or (found[2] and found[2].isdigit() and int(found[2])):
        return _of_mark(text, ratio, options)
    size_mm = _number(found[1])
    deviations = (-_number(found[2]), _number(found[2])) if found[2] else sorted(map(_number, found.group(3, 4)))
    span = Span(*(size_mm + each for each in deviations))
    return Link(text, ratio, size_mm, span, span)


def links_in_table(path: Path) -> Iterator[str]:
    """Each row of the first sheet, as a link with its ratio."""
    with open_book(path, ReadOptions()) as book:
        rows = (row for sheet in book.sheets[:1] for row in sheet.rows())
        texts = ([text_to_read(cell).strip() for cell in row] for row in rows)
        heading, *data = list(islice(filter(any, texts), MAX_LINKS + 2)) or [[]]
    roles = [next((role for role, words in _HEADINGS.items() if cell.lower() in words.split()), "") for cell in heading]
    if not {"text", "nominal", "name"}.intersection(roles):
        raise FileError(
            Message(
                "bad_table",
                "{name} needs a heading row with the columns {columns}.",
                name=path.name,
                columns="callout, ratio",
            )
        )
    for cells in (dict(zip(roles, row, strict=False)) for row in data):
        text = cells.get("text") or cells.get("nominal") or cells.get("name", "")
        if cells.get("upper") or cells.get("lower"):
            text += f" ({cells.get('upper') or 0}/{cells.get('lower') or 0} mm)"
        ratio = plain_text(cells.get("ratio") or "+")
        yield f"{ratio}1*{text}" if ratio in ("+", "-") else f"{ratio}*{text}"
