"""What the designation says, as values."""

import re
from fractions import Fraction
from typing import NamedTuple

from ...reading.tokens import TokenLine
from ..thread.tail import Written, written_in
from .grammar import Designation
from .lead import FRACTIONS

# Each family is named by today's letters. R/Rc leaves the side open, and К is the thread of ГОСТ 6111-52.
_OLD_SIGNS = {"K": "К", "К": "К", "Z": "Z", "ZG": "R/Rc"}
_OTHER_SPELLINGS = {"RC": "Rc", "RС": "Rc", "RP": "Rp", "BSPP": "G", "BSPT": "R/Rc", "W": "BSW"}
_STANDARDS = {"6357": "G", "6211": "R/Rc", "6111": "К", "1260": "BSW"}
_SAME_THREAD = {"R": "R/Rc", "Rc": "R/Rc", "Rp": "R/Rc", "NPT": "К", "Z": "К"}
_SIZE = re.compile(r"(?:(\d)\s*[-.,\s]\s*)?(\d{1,2})\s*/\s*(2|4|8|16|32|64)|#?\s*\d{1,2}")


class Query(NamedTuple):
    families: tuple[str, ...]  # that it may belong to
    size: str  # as the tables have it: 1 1/2, or #10
    per_inch: Fraction | None
    is_old: bool
    written: Written


def _text(line: TokenLine, tokens: range) -> str:
    return " ".join(FRACTIONS.get(line.text(at), line.text(at)) for at in tokens)


def _size(text: str) -> str | None:
    found = _SIZE.fullmatch(text)
    if found and found[3]:
        return f"{found[1] or ''} {found[2]}/{found[3]}".strip()
    return text.replace(" ", "") if found else None


def _per_inch(text: str) -> Fraction | None:
    found = re.fullmatch(r"(\d{1,3}(?:[.,]\d{1,2})?)(?: ([13]) ?/ ?([24]))?", text)
    return Fraction(found[1].replace(",", ".")) + Fraction(int(found[2] or 0), int(found[3] or 1)) if found else None


def _by_words(phrase: Designation) -> tuple[str, ...]:
    meanings = phrase.meanings
    is_pipe, is_taper = "inch_thread.pipe" in meanings, "inch_thread.taper" in meanings
    if "inch_thread.taper_pipe" in meanings or (is_pipe and is_taper):
        return ("R/Rc",)
    if is_pipe or is_taper:
        return ("G",) if is_pipe else ("R/Rc", "К")
    if phrase.shape.per_inch and not phrase.tail.old:
        return "BSW", "UNC", "UNF", "G", "R/Rc", "NPT"
    # With a class it is a drawing's Whitworth thread. In speech, a “1/2" thread” is as often a pipe's.
    return ("BSW",) if phrase.tail.old and "tube" not in meanings else ("BSW", "G")


def _with_standard(families: tuple[str, ...], standard: str, is_named: bool) -> tuple[str, ...]:
    """A standard settles what the mark leaves open. Where they disagree, both are readings."""
    number = re.search(r"\d{4,}", standard)
    cited = _STANDARDS.get(number[0]) if number else None
    if cited is None:
        return families
    agreeing = tuple(family for family in families if _SAME_THREAD.get(family, family) == cited)
    return agreeing or ((*families, cited) if is_named else (cited,))


def query_of(phrase: Designation, line: TokenLine) -> Query | None:
    """None if its fraction is no part of an inch."""
    shape, tail = phrase.shape, phrase.tail
    size = _size(_text(line, shape.size))
    per_inch = _per_inch(_text(line, shape.per_inch)) if shape.per_inch else None
    if size is None or (shape.per_inch and not per_inch):
        return None
    sign = "" if shape.sign is None else line.text(shape.sign).upper()
    is_worded = not sign or (shape.has_word and sign in ("K", "К"))
    families = _by_words(phrase) if is_worded else ({**_OLD_SIGNS, **_OTHER_SPELLINGS}.get(sign, sign),)
    if families == ("G",) and "inch_thread.taper" in phrase.meanings:
        families = "G", "R/Rc"  # the word and the letter disagree
    if tail.standard is not None:
        families = _with_standard(families, line.text(tail.standard), bool(sign) or shape.has_word)
    is_old = bool(tail.old) or sign in _OLD_SIGNS or (is_worded and shape.has_word)
    return Query(families, size, per_inch, is_old, written_in(tail, line))
