"""The pieces that a report is made of, and their plain-text form."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..errors import XrefError
from ..limits.zone import EVIDENCE, EVIDENCE_MEANING, FEATURES, Zone
from ..messages import translator
from ..units import Microns
from .typography import typeset


@dataclass(frozen=True)
class Line:
    text: str
    role: str = "plain"  # or lead, heading, warning, pass, fail, note
    is_quotation: bool = False  # the user's own text, shown as it was written


@dataclass(frozen=True)
class Link:
    """A table cell that stands for a callout."""

    text: str
    callout: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[str | Link]]


@dataclass(frozen=True)
class Bar:
    """A zone in a picture. Any of it outside `reference` is marked."""

    feature: str
    name: str
    upper_um: Microns
    lower_um: Microns
    reference: "Bar | None" = None
    marks_um: tuple[Microns, ...] = ()  # measurements
    evidence: str | None = None  # of an old zone

    @staticmethod
    def of(zone: Zone, reference: "Bar | None" = None, marks_um: Iterable[Microns] = ()) -> "Bar":
        evidence = None if zone.source == "iso-286" else zone.evidence
        return Bar(zone.feature, zone.name, zone.upper_um, zone.lower_um, reference, tuple(marks_um), evidence)

    def feature_name(self, lang: str) -> str:
        return FEATURES[self.feature].text(lang) if self.feature else ""

    @property
    def outside(self) -> list[tuple[Microns, Microns]]:
        """The upper and lower ends of each piece outside the reference."""
        if self.reference is None:
            return []
        above = (self.upper_um, max(self.lower_um, self.reference.upper_um))
        below = (min(self.upper_um, self.reference.lower_um), self.lower_um)
        return [piece for piece in (above, below) if piece[0] > piece[1]]


@dataclass(frozen=True)
class Picture:
    bars: tuple[Bar, ...]

    @property
    def levels_um(self) -> list[Microns]:
        return [level for bar in self.bars for level in (bar.upper_um, bar.lower_um, *bar.marks_um)]


Block = Line | Table | Picture
_PICTURE_WIDTH = 48


def warning_lines(warnings: Iterable[object], lang: str) -> list[Line]:
    return [Line(translator(lang)("Warning: {text}", text=warning), "warning") for warning in warnings]


def error_lines(error: XrefError, lang: str) -> list[Line]:
    lines = [Line(typeset(error.message.text(lang), lang), "fail")]
    if error.suggestions:
        lines.append(Line(translator(lang)("Did you mean: {callouts}?", callouts=", ".join(error.suggestions))))
    return lines


def ignored_text(ignored: Iterable[str], lang: str) -> str:
    return translator(lang)("Not part of the callout: {texts}", texts="; ".join(ignored))


def ignored_lines(ignored: Sequence[str], lang: str) -> list[Line]:
    return [Line(ignored_text(ignored, lang), "note")] if ignored else []


def evidence_key(levels: Iterable[str], lang: str) -> list[Line]:
    """What the evidence words in a report mean."""
    used = set(levels)
    return [
        Line(f"{word.text(lang)}: {EVIDENCE_MEANING[level].text(lang)}", "note")
        for level, word in EVIDENCE.items()
        if level in used
    ]


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)


def _aligned(rows: Sequence[Sequence[object]]) -> list[str]:
    texts = [list(map(str, row)) for row in rows]
    widths = [max(map(_width, column)) for column in zip(*texts, strict=True)]
    return [
        "  ".join(cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in texts
    ]


def _drawn(picture: Picture, lang: str) -> list[str]:
    """ASCII only, so that it survives any code page."""
    low, high = min(0, *picture.levels_um), max(0, *picture.levels_um)

    def column(level: Microns) -> int:
        return round((level - low) * _PICTURE_WIDTH / (high - low))

    zero = column(0)
    rows = [["", "", "-" + " " * zero + "0" + " " * (_PICTURE_WIDTH - zero) + "+"]]
    for bar in picture.bars:
        cells = [" "] * _PICTURE_WIDTH
        pieces = [
            ((bar.upper_um, bar.lower_um), "=" if bar.reference else "#"),
            *((piece, "!") for piece in bar.outside),
        ]
        for (upper, lower), char in pieces:
            # The thinnest piece still gets a character, on its own side of the zero line.
            start = min(column(lower), _PICTURE_WIDTH - 1, zero - 1 if upper <= 0 < zero else _PICTURE_WIDTH)
            end = max(column(upper), start + 1)
            cells[start:end] = char * (end - start)
        for mark in bar.marks_um:
            cells[min(column(mark), _PICTURE_WIDTH - 1)] = "o"
        rows.append([bar.feature_name(lang), bar.name, " " + "".join([*cells[:zero], "|", *cells[zero:]])])
    _ = translator(lang)
    key = [_("! outside the zone above")] if any(bar.outside for bar in picture.bars) else []
    key += [_("o measured")] if any(bar.marks_um for bar in picture.bars) else []
    return _aligned([*rows, ["", "", "  ".join(key)]] if key else rows)


def as_text(blocks: Iterable[Block], lang: str = "en") -> str:
    lines: list[str] = []
    for block in blocks:
        if isinstance(block, Line):
            text = block.text if block.is_quotation else typeset(block.text, lang)
            lines += ["", text] if block.role == "heading" else [text]
        elif isinstance(block, Table):
            rows = [[typeset(str(cell), lang) for cell in row] for row in (block.headings, *block.rows)]
            lines += ["", *_aligned(rows), ""]
        else:
            lines += ["", *_drawn(block, lang), ""]
    return "\n".join(line for index, line in enumerate(lines) if line or (index and lines[index - 1])).strip("\n")
