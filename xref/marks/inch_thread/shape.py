"""shape = [sign] {word} (inches | "#" number) ["-" threads per inch] [series | word]"""

from typing import NamedTuple

from ...reading.context import is_count
from ...reading.sizes import is_times
from ...reading.tokens import Gap, Tokens
from .lead import FRACTIONS, INCH_MARKS, SERIES_LETTERS, SIGNS

_WORDS = frozenset(f"inch_thread.{word}" for word in ("pipe", "taper_pipe", "taper", "parallel"))


class Shape(NamedTuple):
    sign: int | None  # G, К, or a series such as UNC
    has_word: bool  # for a pipe thread
    size: range
    has_fraction: bool
    has_mark: bool
    per_inch: range | None
    end: int


def _words_end(tokens: Tokens, at: int) -> int:
    """words = {"труб." | "конич." | "резьба"}"""
    for count in range(3):
        meanings = tokens[at].meanings
        is_word = meanings & _WORDS or (count and "thread" in meanings and "inch_thread.series" not in meanings)
        if not is_word or (count and tokens[at].gap > Gap.SPACE):
            break
        at += 1 + (tokens[at + 1].symbol == "." and tokens[at + 1].glued)
    return at


def _fraction_end(tokens: Tokens, at: int) -> int | None:
    """fraction = "½" | number "/" number"""
    if tokens[at].symbol in FRACTIONS:
        return at + 1
    return at + 3 if tokens[at].number and tokens[at + 1].symbol == "/" and tokens[at + 2].is_whole else None


def _inches_end(tokens: Tokens, at: int) -> int | None:
    """inches = [digit ["-" | "."]] fraction | number"""
    if tokens[at].number == "9":
        fraction = at + 1 + (tokens[at + 1].symbol in ("-", ".") and tokens[at + 2].glued)
        if tokens[fraction].gap <= Gap.RAISED and (end := _fraction_end(tokens, fraction)):
            return end
    return _fraction_end(tokens, at) or (at + 1 if tokens[at].is_whole or tokens[at].number == "0" else None)


def _per_inch(tokens: Tokens, at: int) -> range | None:
    """per inch = ("-" | "×") number [" 1/2"]. In 1/2"-2A or 1/2"-2 шт. the number is something else."""
    if not (tokens[at].symbol == "-" or is_times(tokens, at)) or not tokens[at + 1].number or is_count(tokens, at + 1):
        return None
    if tokens[at + 1].number == "9" and tokens[at + 2].glued and tokens[at + 2].letters in ("A", "B"):
        return None
    return range(at + 1, _fraction_end(tokens, at + 2) or at + 2)


def shape_at(tokens: Tokens, at: int) -> Shape | None:
    token = tokens[at]
    if at and token.glued and (tokens[at - 1].number or tokens[at - 1].letters or tokens[at - 1].symbol in ("/", "Ø")):
        return None  # part of something else, as in 40К1/2
    sign = at if token.letters in SIGNS or "inch_thread.series" in token.meanings else None
    words = at + (sign is not None)
    words += token.letters in ("К", "K") and tokens[words].symbol == "." and bool(tokens[words + 1].meanings & _WORDS)
    first = _words_end(tokens, words)
    has_word, is_numbered = first > words, token.symbol == "#"
    size_end = _inches_end(tokens, first + is_numbered)
    if size_end is None or (first > at and tokens[first].gap > Gap.SPACE):
        return None
    has_mark = tokens[size_end].symbol in INCH_MARKS and tokens[size_end].gap <= Gap.SPACE
    end = size_end + has_mark + (has_mark and tokens[size_end].symbol == tokens[size_end + 1].symbol == "'")
    per_inch = _per_inch(tokens, end)
    end = per_inch.stop if per_inch else end
    series = end + (tokens[end].symbol == "-")
    is_series = "inch_thread.series" in tokens[series].meanings or (
        per_inch and tokens[series].letters in SERIES_LETTERS
    )
    if sign is None and is_series and tokens[series].gap <= Gap.SPACE:
        sign, end = series, series + 1
    if has_mark and tokens[end].gap <= Gap.SPACE and not (has_word or sign is not None):
        last = _words_end(tokens, end + (tokens[end].letters in ("К", "K") and bool(tokens[end + 1].meanings & _WORDS)))
        has_word, end = last > end, last
    has_fraction = size_end > first + is_numbered + 1 or tokens[first].symbol in FRACTIONS
    is_unmarked = sign is None and not has_word and not has_mark
    if (is_numbered and sign is None) or (is_unmarked and not (has_fraction and "thread" in tokens[at - 1].meanings)):
        return None
    return Shape(sign, has_word, range(first, size_end), has_fraction, has_mark, per_inch, end)
