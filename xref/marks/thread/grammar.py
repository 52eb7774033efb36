"""thread = [words] [series] "M" number {"×" number | classes | old classes | left hand | engagement} [word]"""

from dataclasses import dataclass

from ...reading.sizes import is_times
from ...reading.tokens import Gap, Token, Tokens
from ..protocol import Phrase

M_LETTERS = frozenset("MМmм")
ROMAN = {"I": "1", "II": "2", "III": "3"}
_POSITIONS = frozenset("efghеGHН")
_FEATURE_OF = {"thread.bolt": "shaft", "outer": "shaft", "thread.nut": "hole", "inner": "hole", "hole": "hole"}
_THREAD_WORDS = frozenset({"thread", "thread.bolt", "thread.nut"})
_OWN_WORDS = _THREAD_WORDS.union(_FEATURE_OF, {"thread.inside", "thread.outside"})
_OTHER_THINGS = frozenset({"motor", "model", "rebar", "cable", "quantity", "bearing"})
_REACH = 10  # tokens
_MOST_PARTS = 8


class Parts:
    """Which tokens say what. It is filled in as the thread is read."""

    def __init__(self, diameter: int, series: int | None) -> None:
        self.diameter, self.series = diameter, series
        self.factors: list[int] = []  # each a pitch or a length
        self.classes: range | None = None
        self.old: list[range] = []  # the nut's first, if there are two
        self.old_word: int | None = None  # None in M16-2
        self.engagement: int | None = None
        self.left = False
        self.unread: range | None = None
        self.is_multi_start = False
        self.features: set[str] = set()
        self.is_named = False  # a word says that it is a thread

    @property
    def has_class(self) -> bool:
        return bool(self.classes or self.old)


@dataclass(frozen=True, slots=True)
class Designation(Phrase):
    parts: Parts


def _near(token: Token) -> bool:
    return token.gap <= Gap.RAISED


def _past_stop(tokens: Tokens, word: int) -> int:
    """The end of a word, with its full stop if it is cut short."""
    is_short = tokens[word].meanings & {"abbreviation", "thread.short"}
    return word + 1 + bool(is_short and tokens[word + 1].symbol == "." and tokens[word + 1].glued)


def _class_end(tokens: Tokens, at: int, any_letters: bool) -> int | None:
    """class = digit position [digit position]"""
    end = at
    while end < at + 4 and tokens[end].number == "9" and _near(tokens[end]):
        letters = tokens[end + 1]
        is_position = letters.letters.removesuffix("LH") in _POSITIONS and _near(letters)
        is_other = any_letters and letters.glued and letters.letters and letters.letters not in "aаxх"
        if not (is_position or is_other) or (end > at and not tokens[end].glued and not is_position):
            break
        end += 2
    return end if end > at else None


def _old_number_end(tokens: Tokens, at: int) -> int | None:
    """old number = digit ["а"] | Roman numeral | numeral word"""
    token, following = tokens[at], tokens[at + 1]
    if not _near(token) or not (token.number == "9" or token.letters in ROMAN or "numerals" in token.meanings):
        return None
    stands_last = _near(following) and (not _near(tokens[at + 2]) or "grade" in tokens[at + 2].meanings)
    return at + 1 + (following.letters in ("а", "a", "А", "A") and (following.glued or stands_last))


def _old_class(tokens: Tokens, at: int) -> tuple[range, int, int] | None:
    """The number, the word for class and the end of `кл. точн. 2а` or `3-го класса точности`."""
    if "grade" in tokens[at].meanings and _near(tokens[at]):
        word, first = at, _past_stop(tokens, at)
        first = _past_stop(tokens, first) if "accuracy" in tokens[first].meanings else first
        first += tokens[first].symbol in (":", "-")
        end = stop = _old_number_end(tokens, first)
    else:
        first, stop = at, _old_number_end(tokens, at)
        if stop is None:
            return None
        word = stop + (tokens[stop].symbol == "-")
        word += tokens[word].glued and tokens[word].script == "cyrillic" and "grade" not in tokens[word].meanings
        end = _past_stop(tokens, word) if "grade" in tokens[word].meanings and _near(tokens[word]) else None
    if end is None or stop is None or "other_grade" in tokens[end].meanings:
        return None
    return range(first, stop), word, _past_stop(tokens, end) if "accuracy" in tokens[end].meanings else end


def _old_classes(tokens: Tokens, at: int, after_dash: bool, parts: Parts) -> int | None:
    """old classes = old class ["/" old class]"""
    if worded := _old_class(tokens, at):
        number, parts.old_word, end = worded
    elif after_dash and tokens[at].number == "9" and (stop := _old_number_end(tokens, at)):
        if tokens[stop].is_word and "count" in tokens[stop].meanings:  # М10 - 2 шт.
            return None
        number, end = range(at, stop), stop
    else:
        return None
    parts.old.append(number)
    if tokens[end].symbol == "/":
        if worded := _old_class(tokens, end + 1):
            number, parts.old_word, end = worded
            parts.old.append(number)
        elif stop := _old_number_end(tokens, end + 1):
            parts.old.append(range(end + 1, stop))
            end = stop
    return end


def _feature_at(tokens: Tokens, at: int) -> str | None:
    meanings = tokens[at].meanings
    if "thread" in tokens[at + 1].meanings and meanings & {"thread.inside", "thread.outside"}:  # 内螺纹
        return "hole" if "thread.inside" in meanings else "shaft"
    return next((feature for meaning, feature in _FEATURE_OF.items() if meaning in meanings), None)


def _left_end(tokens: Tokens, at: int) -> int | None:
    token, following = tokens[at], tokens[at + 1]
    if token.letters.upper() in ("LH", "LН"):
        return at + 1
    is_longer_word = token.script == "chinese" and following.glued and following.is_word and not following.meanings
    if "thread.left" not in token.meanings or is_longer_word:  # 左端 is the left end
        return None
    hand = at + 1 + (following.symbol == "-")
    return hand + 1 if "thread.hand" in tokens[hand].meanings else _past_stop(tokens, at)


def _word_end(tokens: Tokens, at: int, parts: Parts) -> int | None:
    """A word for bolt, nut or thread after the size, unless it belongs to the next mark."""
    end, features = at, set()
    while end < at + 4 and tokens[end].meanings & _OWN_WORDS and _near(tokens[end]):
        features.add(_feature_at(tokens, end))
        end = _past_stop(tokens, end)
    following = tokens[end + (tokens[end].symbol == ":")]
    starts_mark = following.letters in M_LETTERS or following.symbol == "Ø" or following.number
    if end == at or (starts_mark and _near(following) and (parts.has_class or not _old_class(tokens, end))):
        return None
    parts.features.update(filter(None, features))
    parts.is_named = True
    return end


def _part_end(tokens: Tokens, at: int, parts: Parts) -> int | None:
    """Read one more part of the designation."""
    if not _near(tokens[at]):
        return None
    if is_times(tokens, at) and tokens[at + 1].number and _near(tokens[at + 1]):
        parts.factors.append(at + 1)
        return at + 2
    lead = tokens[at].symbol
    first = at + (lead in ("-", ",", "("))
    token, following = tokens[first], tokens[first + 1]
    if not _near(token):
        return None
    end = None
    if not parts.has_class:
        if end := _class_end(tokens, first, any_letters=lead == "-"):
            if tokens[end].symbol == "/":
                end = _class_end(tokens, end + 1, any_letters=True) or end
            parts.classes = range(first, end)
            parts.left |= tokens[end - 1].letters.endswith("LH")
        elif lead == "-" and token.number.endswith(".9") and not parts.factors and token.glued:  # M10-1.5
            parts.factors.append(first)
            end = first + 1
        else:
            number = first
            while number < first + 3 and tokens[number].meanings & {"by", "link", "accuracy"}:
                if "grade" in tokens[number].meanings:
                    break
                number += 1
            end = _old_classes(tokens, number, lead == "-" and number == first, parts)
    elif lead == "-" and token.glued and parts.engagement is None and not (following.glued and following.letters):
        if token.is_whole or (token.letters in ("S", "N", "L") and not (following.glued and following.number)):
            parts.engagement, end = first, first + 1
    if not end and (end := _left_end(tokens, first + (lead == "," and "thread" in token.meanings))):
        parts.left = True
    if not end and lead != ",":
        end = _word_end(tokens, first, parts)
    return end and end + (lead == "(" and tokens[end].symbol == ")")


def _unread_end(tokens: Tokens, at: int) -> int:
    """Whatever else is joined on may change the meaning: (P1), /2, 2Н5С(2), or the А0/Т0 of a tight thread."""
    token, following = tokens[at], tokens[at + 1]
    is_lead = token.symbol == "(" and following.letters in ("P", "Р", "Ph")
    is_lead |= is_times(tokens, at) or token.letters in ("Ph", "P", "Р") and bool(following.number)
    is_tight = following.glued and following.number and token.letters in ("Т", "T", "А", "A")
    is_tight = is_tight and (token.letters in "ТT" or following.number[0] == "0" or tokens[at + 2].symbol == "/")
    end = at + bool(_near(token) and (is_lead or is_tight))
    while end < at + 14 and tokens[end].glued:
        token, following = tokens[end], tokens[end + 1]
        joins = token.symbol in ("-", "/", "×", "(") or (end > at and token.symbol in (".", ","))
        closes = token.symbol == ")" and any(earlier.symbol == "(" for earlier in tokens[at:end])
        if not (token.number or token.letters or closes or (joins and following.glued and not following.is_word)):
            break
        end += 1
    return end


def _says_starts(tokens: Tokens, end: int) -> bool:
    """двухзаходная, 2 захода or 双线, soon after the designation."""
    for at in range(end, end + 6):
        if not _near(tokens[at]) or tokens[at].symbol in (";", "Ø") or tokens[at].letters in M_LETTERS:
            break
        is_counted = any(token.number == "9" for token in tokens[end : at + 2])
        if "thread.multi" in tokens[at].meanings or ("thread.starts" in tokens[at].meanings and is_counted):
            return True
    return False


def _words_before(tokens: Tokens, start: int, limit: int) -> list[int]:
    """The words of the same clause, nearest first."""
    words = []
    for at in range(start - 1, max(limit, start - _REACH) - 1, -1):
        token = tokens[at]
        is_full_stop = token.symbol == "." and not tokens[at - 1].meanings & {"abbreviation", "thread.short"}
        if tokens[at + 1].gap >= Gap.LINE or token.symbol in (";", ",", "。", "、") or is_full_stop:
            break
        if token.script:
            words.append(at)
    return words


def _read_words(tokens: Tokens, words: list[int], parts: Parts) -> None:
    own = []
    for at in words:  # the words that describe this thread stand together before it
        meanings = tokens[at].meanings
        parts.is_named |= bool(meanings & _THREAD_WORDS)
        parts.is_multi_start |= "thread.multi" in meanings
        if "for" in meanings:  # a hole for a bolt may be threaded or not
            own = [word for word in own if not tokens[word].meanings & {"thread.bolt", "thread.nut"}]
            break
        if "list" in meanings and own and _feature_at(tokens, at - 1):  # болт и гайка
            own.append(at - 1)
        if "with" in meanings and own:  # болт с гайкой
            own += words[words.index(at) :]
        if not (meanings & _OWN_WORDS or meanings & {"adjective", "thread.left", "thread.hand", "with", "link"}):
            break
        own.append(at)
    parts.features.update(filter(None, (_feature_at(tokens, at) for at in own)))
    parts.left |= parts.is_named and any("thread.left" in tokens[at].meanings for at in own)


def designation_at(tokens: Tokens, at: int, previous: Phrase | None, prose: bool) -> Designation | None:
    """`at` is the M, or a number before it that would otherwise be taken for the size of a fit."""
    letter = at + bool(tokens[at].number)
    sign, size = tokens[letter], tokens[letter + 1]
    if not size.number or size.gap > Gap.SPACE or not (size.glued or sign.capital):
        return None
    has_series = letter > at and sign.glued
    if has_series and tokens[at].number != "9":
        return None
    start = at if has_series else letter
    before = tokens[start - 1]
    if start and tokens[start].glued and (before.number or before.symbol in ("/", "Ø")):
        return None
    parts, end = Parts(letter + 1, at if has_series else None), letter + 2
    for _ in range(_MOST_PARTS):
        if not (further := _part_end(tokens, end, parts)):
            break
        end = further
    words = _words_before(tokens, start, previous.end if previous else 0)
    _read_words(tokens, words, parts)
    if (further := _unread_end(tokens, end)) > end:
        parts.unread, end = range(end, further), further
    parts.is_multi_start |= _says_starts(tokens, end)
    if not _is_believed(tokens, parts, words, letter > at, prose):
        return None
    while words and tokens[words[0]].meanings & _OWN_WORDS and _past_stop(tokens, words[0]) == start:
        if tokens[words[0] - 1].number and "count" in tokens[words[0]].meanings:  # 4 отв.
            break
        start = words.pop(0)
    return Designation(start, end, parts)


def _is_believed(tokens: Tokens, parts: Parts, words: list[int], follows_number: bool, prose: bool) -> bool:
    """The less the designation shows, the more the words around it must."""
    sign, size = tokens[parts.diameter - 1], tokens[parts.diameter]
    if parts.classes and (parts.factors or tokens[parts.classes.start - 1].symbol == "-" or not follows_number):
        return True
    if not parts.is_named and any(tokens[at].meanings & _OTHER_THINGS for at in words[:3]):
        return False
    has_pitch = any(tokens[at].number.endswith(".9") for at in parts.factors)
    if parts.old_word is not None or (parts.old and (parts.is_named or has_pitch)):
        return True
    if follows_number:  # 40 M6 is a fit
        return not prose and (has_pitch or (parts.is_named and parts.series is not None))
    if parts.old:
        return sign.capital and (not words or bool(parts.features) or tokens[words[0]].script == "chinese")
    if prose or not (sign.capital or parts.factors):
        return False
    if parts.is_named or parts.factors or parts.left:
        return True
    is_iso_class = sign.script == "latin" and size.number == "9"  # M7 alone is a hole's class
    return not is_iso_class and not (parts.unread and size.number == "9") and (not words or bool(parts.features))
