"""The rules for a whole callout: a size, links and classes. See docs/notation.md."""

from dataclasses import dataclass, replace

from ...reading.context import CUES, FEATURE_WORDS, LOOK_ALIKE_WORDS, is_count, parts_list
from ...reading.look_alikes import LookAlike
from ...reading.named import Named
from ...reading.sizes import (
    QUOTES,
    TIMES_LETTERS,
    Sign,
    Size,
    size,
    size_group,
    stands_free,
)
from ...reading.stated import limits
from ...reading.tokens import EDGE, Gap, Tokens
from ..protocol import Phrase
from .class_rules import Half, Way, class_ways, grade_alone, grade_words, is_word, named_fit, with_grade

_LINK_WORDS = frozenset({"link", "fit", "size", "system_name", "hole", "shaft", "accuracy"})
_LINK_SYMBOLS = frozenset("(,:-=") | QUOTES
FIT_LINKS = frozenset({"fit", "size"})  # these say that a class follows
_BEFORE_A_SIZE = frozenset({"preposition", "basis", "hole", "shaft", "link", "size", "adjective", "fit", "system_name"})
_LIKE_DIGITS = frozenset({"like_digit", "leads_like_digit"})
_MAX_LINKS, _MAX_OTHER_WORDS, _MAX_IN_ROW = 8, 3, 12


@dataclass(frozen=True, slots=True)
class Callout(Phrase):
    size: Size | None
    ways: tuple[Way, ...]
    first_letters: int  # the token that the classes start at
    named: Named = Named()  # noqa: RUF009 - immutable
    with_words: range = range(0)
    listed: bool = False  # it continues a list of callouts
    shares_sign: bool = False  # with the rest of a row that ØØ opens
    borrows_class: bool = False  # from the last size of its row
    look_alikes: tuple[LookAlike, ...] = ()
    may_be_both: bool = False  # a callout, and a look-alike that no word names
    unread_limits: bool = False
    has_mistyped_digit: bool = False

    @property
    def holds_its_tokens(self) -> bool:
        """Even where it is no callout, its letters must not be read again as a class alone."""
        return self.is_believed or not self.is_class_first

    @property
    def sign(self) -> Sign:
        return self.size.sign if self.size else Sign.NONE

    @property
    def signed(self) -> bool:
        return self.sign is not Sign.NONE

    @property
    def is_class_first(self) -> bool:
        return self.first_letters == self.start

    @property
    def links(self) -> range:
        """The tokens between the size and the class."""
        return range(self.size.end, self.first_letters) if self.size else range(0)

    @property
    def is_bare(self) -> bool:
        """Whether its class is only letters, as many other things are."""
        return not (self.graded or self.is_fit or self.states_limits)

    @property
    def is_fit(self) -> bool:
        return len(self.ways[0].halves) == 2

    @property
    def graded(self) -> bool:
        return any(half.graded for half in self.ways[0].halves)

    @property
    def states_limits(self) -> bool:
        return any(half.limits for half in self.ways[0].halves)

    @property
    def has_class(self) -> bool:
        return bool(self.ways[0].halves[0].spelling)


def _closed(tokens: Tokens, start: int, way: Way) -> Way:
    """With the bracket or quote that closes one opened since `start`."""
    symbols = [token.symbol for token in tokens[start : way.end]]
    closer = tokens[way.end].symbol
    is_open = symbols.count("(") > symbols.count(")") if closer == ")" else closer in QUOTES and QUOTES & set(symbols)
    return replace(way, end=way.end + 1) if is_open else way


def _graded_in_words(tokens: Tokens, ways: list[Way]) -> list[Way]:
    """А 3 кл., А/Х третьего класса"""
    plain = next((way for way in ways if not all(half.graded for half in way.halves)), None)
    grade = plain and grade_words(tokens, plain.end)
    if plain is None or not grade:
        return ways
    way = with_grade(plain, grade, grade.end)
    if stated := limits(tokens, way.end):
        way = replace(way, halves=(*way.halves[:-1], replace(way.halves[-1], limits=stated)), end=stated.end)
    return [way]


def _after_links(tokens: Tokens, start: int, surely_size: bool) -> tuple[int, list[Way]]:
    """links = {"по" | "посадке" | "(" | …}. A few other words may stand before a link that names the class."""
    other_words, last_link = 0, frozenset[str]()
    for at in range(start, start + _MAX_LINKS):
        token = tokens[at]
        if token.gap is Gap.PARAGRAPH or (token.gap is Gap.LINE and at > start and not tokens[at - 1].is_word):
            break
        if at == start and token.gap is Gap.RAISED and token.number == "9" and tokens[at + 1].gap:
            continue  # a footnote on the size
        if tokens[at - 1].meanings & {"link", "with"} and (ways := named_fit(tokens, at)):
            return at, ways
        if not other_words or last_link & (FIT_LINKS | {"by"}):
            if token.letters and not is_word(tokens, at):
                return at, _graded_in_words(tokens, class_ways(tokens, at))
            if ways := named_fit(tokens, at):
                return at, ways
            if not (other_words or "fit" in last_link) and (ways := grade_alone(tokens, at)):  # else a fit is named
                return at, ways
        if token.meanings & _LINK_WORDS or token.symbol in _LINK_SYMBOLS:
            last_link = token.meanings or last_link
        elif token.symbol in (".", ")") and ("abbreviation" in tokens[at - 1].meanings or tokens[at - 1].symbol == "."):
            continue
        elif surely_size and (is_count(tokens, at) or is_count(tokens, at - 1)):
            continue  # Ø20 (4 отв.) А3
        elif token.is_word and not token.meanings & (
            CUES | LOOK_ALIKE_WORDS | {"part", "preposition", "list", "count", "grade"}
        ):
            other_words, last_link = other_words + 1, frozenset()
        else:
            break
        if other_words > (_MAX_OTHER_WORDS if surely_size else 0):
            break
    return start, []


def _size_first(tokens: Tokens, found: Size, is_in_row: bool = False) -> Callout | None:
    """callout = (group | size) [limits] links classes | size limits"""
    if group := size_group(tokens, found):
        at = group.end
        if tokens[at].letters not in TIMES_LETTERS or (tokens[at].capital and tokens[at + 1].number != "99"):
            ways = class_ways(tokens, at) if "class" in tokens[at].meanings else []
            if ways:
                return Callout(found.start, ways[0].end, group, tuple(_graded_in_words(tokens, ways)), at)
    early = limits(tokens, found.end)
    at, ways = _after_links(tokens, early.end if early else found.end, bool(found.sign or found.unit or is_in_row))
    if early:
        is_one_class = ways and len(ways[0].halves) == 1 and "class" in tokens[at].meanings
        if ways and not is_one_class and "class" in tokens[at].meanings:  # whose limits would they be?
            return Callout(found.start, ways[0].end, found, tuple(ways), at, unread_limits=True)
        half = replace(ways[0].halves[0], limits=early) if is_one_class else Half((), found.end, False, early)
        ways = [Way((half,), ways[0].end if is_one_class else early.end)]
    ways = [_closed(tokens, found.start, way) for way in ways]
    return Callout(found.start, ways[0].end, found, tuple(ways), at) if ways else None


def _mistyped(tokens: Tokens, found: Size) -> Callout | None:
    """A letter stands for a digit of the size or of the grade, as in Ø4O А3 or Ø25 Пр1з."""
    end, spaces = found.end, 0
    for token in tokens[found.end : found.end + _MAX_LINKS]:
        spaces += not token.glued
        goes_on = token.glued and (token.number or token.symbol == "/" or token.meanings & _LIKE_DIGITS)
        if not (token.letters or goes_on) or token.gap > Gap.SPACE or spaces > 1:
            break
        end += 1
    typed = tokens[found.end : end]
    if not any(token.glued and token.meanings & _LIKE_DIGITS for token in typed):
        return None
    way = Way((Half(tuple(range(found.end, end)), end, True),), end)
    return Callout(found.start, end, found, (way,), found.end, has_mistyped_digit=True)


def _with_letter_for_first_digit(tokens: Tokens, at: int) -> Callout | None:
    """ØЗ5 А3 must not be read as 5 А3."""
    letter = tokens[at + 1]
    is_letter = len(letter.letters) == 1 or "like_digit" in letter.meanings
    is_mistyped = tokens[at].symbol == "Ø" and is_letter and tokens[at + 2].glued
    rest = size(tokens, at + 2) if is_mistyped and tokens[at + 2].number else None
    callout = rest and _size_first(tokens, rest)
    if not (rest and callout):
        return None
    found = replace(rest, start=at, sign=Sign.DIAMETER, numbers=(range(at + 1, rest.end),), prefix="Ø")
    return replace(callout, start=at, size=found, has_mistyped_digit=True)


def _with_class_of_row(tokens: Tokens, found: Size, is_in_row: bool) -> Callout | None:
    """callout = size {("," | "и") size} links classes. With no link, it takes “и”, ØØ or three sizes."""
    last, is_shared = found, found.is_plural or is_in_row
    for earlier in range(_MAX_IN_ROW):
        at = last.end + (tokens[last.end].symbol in (",", "、"))
        is_shared |= "list" in tokens[at].meanings
        at += "list" in tokens[at].meanings
        following = size(tokens, at) if parts_list(tokens[last.end]) else None
        if following is None or following.prefix not in (found.prefix, ""):
            return None
        last = following
        if callout := _size_first(tokens, last, is_in_row=True):
            is_apart = not tokens[callout.first_letters].glued or tokens[found.end].symbol == "、"
            is_shared = ((is_shared or earlier > 0) and is_apart) or any(tokens[at].script for at in callout.links)
            if not (is_shared and callout.has_class) or callout.states_limits:
                return None
            return replace(callout, start=found.start, end=found.end, size=found, borrows_class=True)
    return None


def _words_first(tokens: Tokens, at: int) -> Callout | None:
    """callout = ["посадка"] class in words {links} size, as in скользящая посадка 2 класса, диаметр 80"""
    ways = named_fit(tokens, at + ("fit" in tokens[at].meanings))
    for after in range(ways[0].end, ways[0].end + _MAX_LINKS) if ways else ():
        token = tokens[after]
        if found := size(tokens, after):
            is_size = found.sign or found.unit or "size" in tokens[after - 1].meanings
            if not is_size or _size_first(tokens, found):
                break
            ways = [replace(way, end=found.end) for way in ways]
            return Callout(at, found.end, replace(found, sign=Sign.DIAMETER), tuple(ways), at)
        if token.gap > Gap.LINE or not (token.symbol in _LINK_SYMBOLS | {")"} or token.meanings & _BEFORE_A_SIZE):
            break
    return None


def _class_first(tokens: Tokens, at: int) -> Callout | None:
    """callout = classes [links signed size], as in посадка А3/Х3 Ø50"""
    before = tokens[at - 1]
    if "class" not in tokens[at].meanings or (tokens[at].glued and (before.number or before.letters)):
        return None
    if tokens[at].glued and before.symbol in ("/", "-", "."):
        return None
    ways = _graded_in_words(tokens, class_ways(tokens, at))
    if not ways:
        return None
    after = ways[0].end
    while after < ways[0].end + 3 and (
        tokens[after].symbol in (",", "(", ":") or "preposition" in tokens[after].meanings
    ):
        after += 1
    found = size(tokens, after) if tokens[after].gap < Gap.LINE else None
    ends_text = (
        found and tokens[found.end] is EDGE and tokens[after].gap and len(ways) == 1 and ways[0].halves[-1].graded
    )
    if found and (found.sign is Sign.DIAMETER or ends_text) and not _size_first(tokens, found):
        way = _closed(tokens, at, replace(ways[0], end=found.end))
        return Callout(at, way.end, found, (way,), at)
    return Callout(at, ways[0].end, None, tuple(ways), at)


def _may_start(tokens: Tokens, found: Size, previous: Phrase | None) -> bool:
    """A diameter sign starts a size anywhere but in a code such as 16К20Ф3."""
    at = found.start
    if found.sign is not Sign.DIAMETER:
        return stands_free(tokens, at, previous.end if previous else 0)
    if isinstance(previous, Callout) and previous.end == at and previous.signed:
        return True
    sign, before = tokens[at], tokens[at - 1]
    return not (sign.script == "cyrillic" and sign.glued and before.number and before.glued and tokens[at - 2].letters)


def callout_shape(tokens: Tokens, at: int, previous: Phrase | None) -> Callout | None:
    token = tokens[at]
    if token.meanings & {"fit", "fits", "numerals"}:
        return _words_first(tokens, at)
    if not (token.number or token.letters or token.symbol in ("Ø", "□", "-") or "diameter" in token.meanings):
        return None
    found = size(tokens, at)
    if not found and (mistyped := _with_letter_for_first_digit(tokens, at)):
        return mistyped
    if found and not _may_start(tokens, found, previous):
        found = None
    if found and len(found.numbers) > 1 and tokens[at - 1 - (tokens[at - 1].symbol == ".")].meanings & LOOK_ALIKE_WORDS:
        return None  # поз. 2 120 А4: the first number is the item's
    is_in_row = isinstance(previous, Callout) and previous.borrows_class
    is_surely_size = found and (found.sign is Sign.DIAMETER or tokens[at - 1].meanings & FEATURE_WORDS)
    if found and is_surely_size and (mistyped := _mistyped(tokens, found)):
        return mistyped
    callout = _size_first(tokens, found, is_in_row) if found else None
    if found and not callout and (found.sign or is_in_row or tokens[at - 1].meanings & CUES):
        callout = _with_class_of_row(tokens, found, is_in_row)
    callout = callout or _class_first(tokens, at)
    if not callout:
        return None
    first = tokens[callout.first_letters]
    is_unknown = callout.has_class and first.letters and not first.meanings & {"class", "mistyped_class"}
    return None if is_unknown and not (callout.signed or at == 0) else callout  # it may be a class of the user's own
