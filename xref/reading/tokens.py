"""Cutting text into tokens.

A token holds only what the grammar may go by: a number's shape and not its value, a word's meanings and not its
spelling. So all texts of one shape share one parse. Values and places stay in the `TokenLine`.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache
from itertools import accumulate

from ..messages import Message
from .markup import RAISED, Shown
from .spelling import is_class_letters
from .vocabulary import CHINESE, chinese_words, look_up, words_for


class Gap(IntEnum):
    """What stands before a token."""

    NONE = 0
    SPACE = 1
    RAISED = 2
    WIDE = 3  # a tab, or a run of spaces
    LINE = 4
    PARAGRAPH = 5


@dataclass(frozen=True, slots=True, eq=False)
class Token:
    gap: Gap
    number: str = ""  # its shape: 9, 99, 999 or 9999, with any leading 0 kept and .9 for a fraction; or 0
    letters: str = ""  # a few letters that may be a class
    symbol: str = ""
    script: str = ""  # of a word or letters: latin, cyrillic or chinese
    capital: bool = False
    meanings: frozenset[str] = frozenset()  # the vocabulary's; `class` for such letters; `numbered` for ISO 286
    value: str = ""  # what a fit's name or a numeral stands for

    @property
    def glued(self) -> bool:
        return not self.gap

    @property
    def is_word(self) -> bool:
        return bool(self.script and not self.letters)

    @property
    def is_whole(self) -> bool:
        return self.number.isdigit()


Tokens = tuple[Token, ...]
EDGE = Token(Gap.PARAGRAPH)
_MARGIN = (EDGE,) * 16  # lets a rule look past either end
_shared = lru_cache(maxsize=16384)(Token)  # equal tokens are one object, so that a parse is quick to look up

_LETTER = "A-Za-zÀ-ÖÙ-öù-ÿЀ-УХ-ух-ӿΑ-Ωα-ω\u0300-\u036f"  # without Ф, which before a digit is a diameter sign
_SIGN_LETTERS = "xXхХdDдДRrSLlMМOoОо"  # a number after any other letter is a grade, and has no fraction
_LIKE_DIGITS = "OoОоЗзЧч"
_MISTYPED = re.compile(rf"[{_LIKE_DIGITS}]*+(?:[A-ZА-Я][рлrl]?[ЗзЧч]?)?")  # АЗ for А3, or the О of Ø4О
_BEYOND_EUROPE = re.compile("[^\0-ӿ∇□]")
_BLOCK = (  # compiled on first use
    r"(?s).{1,3000}\Z|.{1,3000}(?:[。;!?]|\n(?=\s*\n)|\.(?=\s+[A-ZА-Я][a-zа-я]{3}))|.{1,3000}\n"
    rf"|.{{1,3000}}(?:, |\s(?=Ø|[^\W\d]{{6}})|(?=[{CHINESE}]{{4}}))|.{{1,3000}}"
)


def _standard_rule() -> str:
    """A standard with its number. After a system's name, a number with a class is a size: ISO 120 H7."""

    def spellings(words: set[str]) -> str:
        return "|".join(sorted({cased(word) for word in words for cased in (str.upper, str.lower, str.title)}))

    standards = set(words_for("standard"))
    systems = standards.intersection(words_for("system_name"))
    number = r"(?: ?/ ?T| Р| НКМ| ISO| 1(?= \d{5}))? ?[0-9]{3,}+(?:[-.:][0-9]++)*+"
    return (
        rf"(?:{spellings(standards - systems)}){number}"
        rf"|(?:{spellings(systems)})(?: ?286(?:-[12])?(?![0-9])|{number}(?! ?[{_LETTER}]{{1,3}}(?![{_LETTER}])))"
    )


def _chinese_rule() -> str:
    """A word that we know, or a run of characters up to the next that may start one."""
    words = chinese_words()
    return rf"(?=[{CHINESE}])(?:{'|'.join(words)}|.(?:(?![{''.join({word[0] for word in words})}])[{CHINESE}])*+)"


@cache
def _piece(with_chinese: bool) -> re.Pattern[str]:
    """The Chinese rule is slow to compile, so only a text that needs it gets it."""
    rules = (
        r"[Ø/()]|[A-Za-zА-УХ-ух-я](?![^\W\d]|[\u0300-\u036f])",  # only a short cut for the commonest tokens
        rf"(?<=[{_LETTER}])(?<![{_SIGN_LETTERS}])[0-9]++",
        r"[0-9]++(?:[.,][0-9]++)?+",
        r"(?<![^Ø+±(-])[.,][0-9]++|(?<= )\.[0-9]++",
        rf"(?=[{_LETTER}Фф])(?:{_standard_rule()}"
        r"|(?<=[0-9])(?:мм|mm|[аa](?=[A-ZА-Я]))"  # 50ммА3, А2аХ2а
        rf"|[{_LETTER}]{{1,2}}(?=[xх][0-9])"  # 10Гх60
        rf"|(?:[{_LETTER}]++|[Фф](?![0-9]))++|[Фф])",
        *([_chinese_rule()] if with_chinese else []),
        r"\.{2,}+",
        r"\S",
    )
    return re.compile(rf"\s*+(?:{'|'.join(rules)})")


def _gap(space: str) -> Gap:
    if len(space) < 2 and space in " ":
        return Gap.SPACE if space else Gap.NONE
    if breaks := len(f"{space}.".splitlines()) - 1:
        return Gap.LINE if breaks == 1 else Gap.PARAGRAPH
    return Gap.RAISED if RAISED in space else Gap.WIDE if len(space) > 3 or "\t" in space else Gap.SPACE


def _number_shape(text: str) -> str:
    whole, _, fraction = text.replace(",", ".").partition(".")
    if len(whole) < 2 and not (whole + fraction).strip("0"):
        return "0"
    first = "9" if whole and whole[0] != "0" else "0"
    return first + "999"[: max(len(whole) - 1, 0)] + (".9" if fraction else "")


def _standard_meanings(text: str) -> set[str]:
    name, number = re.split(r"\W|\d", text)[0], re.findall(r"\d+", text)[0]
    meanings = look_up(name + number).meanings | {"standard", "numbered"}
    if "ost" in look_up(name).meanings and re.fullmatch(r"1[01]\d\d", number):  # the standards of the fits themselves
        meanings |= {"ost", "system_name"}
    return meanings | {"system_name"} if number == "286" else meanings


@lru_cache(maxsize=16384)
def _token(piece: str) -> Token:
    text = piece.lstrip()
    gap = _gap(piece[: -len(text)])
    if "0" <= text[-1] <= "9":
        if text[0] <= "9":
            return _shared(gap, _number_shape(text))
        return _shared(gap, script="latin", meanings=frozenset(_standard_meanings(text)))
    if not text[0].isalpha() or text == "Ø":
        return _shared(gap, symbol="…" if text.startswith("..") else text)
    script = "chinese" if text >= "\u2e80" else "cyrillic" if max(text) >= "\u0400" else "latin"
    entry = look_up(text)
    may_be_class = len(text) <= 3 and script != "chinese" and not entry.meanings
    if is_class_letters(text):
        entry.meanings.add("class")
    elif len(text) <= 4 and _MISTYPED.fullmatch(text):
        rest = text.strip(_LIKE_DIGITS)
        if not rest:
            entry.meanings.add("like_digit")
        elif is_class_letters(rest):
            entry.meanings.add("mistyped_class" if text.startswith(rest) else "leads_like_digit")
    letters = text if may_be_class or entry.meanings & {"class", "mistyped_class"} else ""
    return _shared(gap, "", letters, "", script, text[0].isupper(), frozenset(entry.meanings), entry.value)


class TokenLine:
    """A stretch of text as tokens, with their values and their places."""

    __slots__ = ("_edges", "_offset", "_pieces", "shown", "tokens")

    def __init__(self, shown: Shown, text: str | None = None, offset: int = 0) -> None:
        self.shown = shown
        text = (shown.text if text is None else text).rstrip()
        self._pieces: list[str] = _piece(_BEYOND_EUROPE.search(text) is not None).findall(text)
        self._offset = offset
        self._edges: list[int] | None = None
        self.tokens: Tokens = (*map(_token, self._pieces), *_MARGIN)

    def __len__(self) -> int:
        return len(self._pieces)

    def text(self, start: int, end: int | None = None) -> str:
        """One token, or several, without markup."""
        return (self._pieces[start] if end is None else "".join(self._pieces[start:end])).lstrip()

    def is_all(self, start: int, end: int) -> bool:
        """Whether some tokens are the whole source, with not even a space beside them."""
        source = self.shown.source
        return not start and end == len(self._pieces) and not self.shown.projection and source == source.strip()

    def span(self, start: int, end: int, with_markup: bool = False) -> tuple[int, int]:
        """Where some tokens stand in the source."""
        if not self._edges:
            self._edges = list(accumulate(map(len, self._pieces), initial=self._offset))
        first, last = self._edges[start + 1] - len(self._pieces[start].lstrip()), self._edges[end]
        projection = self.shown.projection
        if projection is None:
            return first, last
        if with_markup:
            return projection.widest_span(first, last)
        source = self.shown.source
        first, last = projection.source_span(first, last)
        while source[last : last + 1] == "}" and source.count("{", first, last) > source.count("}", first, last):
            last += 1
        return first, last

    def typed(self, start: int, end: int) -> str:
        """Some tokens as they were typed."""
        return self.shown.source[slice(*self.span(start, end))] if start < end else ""


def line_of(text: str) -> TokenLine:
    return TokenLine(Shown(text))


def lines_of(text: str) -> Iterator[TokenLine]:
    """A long text in stretches that end between sentences, so that memory stays small."""
    shown = Shown(text)
    for block in re.finditer(_BLOCK, shown.text):
        yield TokenLine(shown, block[0], block.start())


def meanings_of(cell: str) -> frozenset[str]:
    """What a table cell means, if it is one word."""
    words = [token for token in line_of(cell[:60]).tokens if token is not EDGE and token.symbol != "."]
    return words[0].meanings if len(words) == 1 else frozenset()


def choice_named(cell: str, choices: Collection[str]) -> str | None:
    """The feature or system that a table cell names."""
    word = cell.strip().casefold()
    if word in choices:
        return word
    meanings = {"gb159"} if word in ("gb", "гб") else meanings_of(cell)
    return next((choice for choice in choices if choice in meanings), None)


def unknown_word(word: str, choices: Collection[str]) -> Message:
    return Message("unknown_word", "“{word}” is none of: {choices}.", word=word[:40], choices=", ".join(choices))
