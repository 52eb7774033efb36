"""The values of a taper's mark."""

from decimal import Decimal
from typing import NamedTuple

from ...reading.tokens import TokenLine
from .grammar import TaperPhrase


class Ratio(NamedTuple):
    is_slope: bool
    rise: Decimal
    run: Decimal


class ToolTaper(NamedTuple):
    family: str
    size: str  # 3, B16, or the old 2b
    is_short: bool  # by a word beside it
    grade: str


def ratio_of(phrase: TaperPhrase, line: TokenLine) -> Ratio | None:
    """None for a ratio such as 2:1, which is a scale."""
    rise, run = (Decimal(line.text(at)[:12].replace(",", ".")) for at in (phrase.number, phrase.number + 2))
    return Ratio(phrase.family == "slope", rise, run) if run and (rise == 1 or 1 < rise < run) else None


def tool_taper_of(phrase: TaperPhrase, line: TokenLine) -> ToolTaper:
    half = "" if phrase.half is None else "a" if line.text(phrase.half).lower() in "aа" else "b"
    near = line.tokens[phrase.start : phrase.end + 1]
    return ToolTaper(
        phrase.family,
        "B" * (phrase.family == "short Morse") + line.text(phrase.number)[:12] + half,
        any("taper.short" in token.meanings for token in near),
        "" if phrase.grade is None else f"AT{line.text(phrase.grade)[:12]}",
    )
