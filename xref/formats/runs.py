"""The one step from styled runs to text, so that a footnote, a symbol or a deletion means the same in every format."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

from ..reading.markup import RAISED, plain_text
from .book import Displayed
from .symbol_fonts import in_font

BARRIER = " … "  # no callout reads across it
_ANOTHER_SIZE = re.compile(r"(?:[ØФф∇]\s?|[^\d\s][,;]|\S\s|[\u4e00-\u9fff])[1-9]|^[ØФф]")
_ENDS_IN_SIZE = re.compile(r"(?<![A-Za-zА-УХ-ух-я\d])\d+\s*(?:мм|mm)?\s*$")
_NUMBERED_PRESS_FIT = re.compile(r"(?:П[рp]|Pr)\s*\d$", re.IGNORECASE)
_RAISED_NUMBER = re.compile(rf"{RAISED}([1-9]\d*)?")
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Look(NamedTuple):
    left_out: bool = False  # struck, deleted or hidden
    script: str = ""  # "sub", "sup" or nothing
    font: str = ""
    in_capitals: bool = False


class Run(NamedTuple):
    text: str
    look: Look = Look()
    place: Any = None  # for a format that must find the run again


class Piece(NamedTuple):
    """What a run shows, or something that we put before it or in its place."""

    text: str
    run: Run
    is_own: bool = False  # the run's own text, character for character
    left_out: str = ""


class Gap(NamedTuple):
    position: int  # in the text that stands
    text: str


def filler(before: str, left_out: str) -> str:
    """What takes a gap's place. In `Ø50 [А3 и Ø60] Х4`, the class belongs to the size that has gone."""
    parts_size_from_class = _ENDS_IN_SIZE.search(before[-20:]) and _ANOTHER_SIZE.search(plain_text(left_out))
    return BARRIER if parts_size_from_class or "\n" in left_out else ""


def pieces(runs: Iterable[Run]) -> Iterator[Piece]:
    """However the text is cut into runs, it comes out the same."""
    before, script = "", ""
    for is_gap, group in groupby((run for run in runs if run.text), lambda run: run.look.left_out):
        if is_gap:
            gone = list(group)
            text = "".join(in_font(run.text, run.look.font) for run in gone)
            yield (gap := Piece(filler(before, text), gone[0], left_out=text))
            before += gap.text
            continue
        for run in group:
            text = in_font(run.text, run.look.font)
            if run.look.script != script:
                script = run.look.script
                # Digits at different heights are different numbers, except in a class such as Пр1₃.
                parts_digits = before[-1:].isdecimal() and text[0].isdecimal()
                if script == "sup" or (parts_digits and not _NUMBERED_PRESS_FIT.search(before)):
                    yield Piece(RAISED if script == "sup" else " ", run)
            before = (before + text)[-20:]
            yield Piece(text, run, is_own=True)


def shown(runs: Iterable[Run]) -> tuple[str, list[Gap]]:
    texts, gaps, length = [], [], 0
    for piece in pieces(runs):
        gaps += [Gap(length, piece.left_out)] if piece.left_out else []
        texts.append(piece.text)
        length += len(piece.text)
    return "".join(texts), gaps


def _as_cell(runs: Iterable[Run]) -> str:
    """A raised number keeps its height in characters, so that a plain copy of the cell reads the same."""

    def raised(found: re.Match[str]) -> str:
        follows_digit = found.string[found.start() - 1 : found.start()].isdecimal()
        is_number = found[1] or found.string[found.end() : found.end() + 1].isdecimal()
        return " " * bool(follows_digit and is_number) + (found[1] or "").translate(_SUPERSCRIPTS)

    return _RAISED_NUMBER.sub(raised, shown(runs)[0])


def cell_of(runs: list[Run], tidy: Callable[[str], str] = str) -> str | Displayed:
    """A copy of the cell keeps the text that is left out of its reading."""
    standing = tidy(_as_cell(runs))
    if not any(run.look.left_out for run in runs):
        return standing
    whole = tidy(_as_cell(run._replace(look=run.look._replace(left_out=False)) for run in runs))
    return whole if standing == whole else Displayed(whole, standing.strip("… \n"))
