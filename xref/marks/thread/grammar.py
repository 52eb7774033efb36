"""thread = [words] [series] "M" number {"×" number | degree | classes | old classes | left hand | engagement} [word]"""

from dataclasses import dataclass

from ...reading.context import Around, is_count
from ...reading.place import Place
from ...reading.sizes import is_times
from ...reading.tokens import Gap, Tokens
from ...reading.whose import Words, whose
from ...reading.word_groups import Nouns
from ..protocol import Phrase
from ..qualifiers import sentence_round
from .clues import IS_THREAD
from .lead import M_LETTERS
from .parts import Parts
from .words import (
    OWN_WORDS,
    REACH,
    THREAD_WORDS,
    left_end,
    near,
    past_stop,
    read_words,
    says_left,
    says_starts,
    starts_thread,
    words_before,
)

ROMAN = {"I": "1", "II": "2", "III": "3"}
_POSITIONS = frozenset("efghеGHН")
_DEGREES = frozenset("CDEFHKСДЕНКcdefhkсдек")
# A pin, a key or a piston may have a threaded hole.
NOUNS = Nouns(hole=Nouns().hole | {"nut"}, shaft=Nouns().shaft - {"pin"})
_MOST_PARTS = 8


@dataclass(frozen=True, slots=True)
class Designation(Phrase):
    parts: Parts


def _class_end(tokens: Tokens, at: int, any_letters: bool) -> int | None:
    """class = digit position [digit position]"""
    end = at
    while end < at + 4 and tokens[end].number == "9" and near(tokens[end]):
        letters = tokens[end + 1]
        is_position = letters.letters.removesuffix("LH") in _POSITIONS and near(letters)
        is_other = any_letters and letters.glued and letters.letters and letters.letters not in "aаxх"
        if not (is_position or is_other) or (end > at and not tokens[end].glued and not is_position):
            break
        end += 2
    return end if end > at else None


def _old_number_end(tokens: Tokens, at: int) -> int | None:
    """old number = digit ["а"] | Roman numeral | numeral word"""
    token, following = tokens[at], tokens[at + 1]
    if not near(token) or not (token.number == "9" or token.letters in ROMAN or "numerals" in token.meanings):
        return None
    stands_last = near(following) and (not near(tokens[at + 2]) or "grade" in tokens[at + 2].meanings)
    return at + 1 + (following.letters in ("а", "a", "А", "A") and (following.glued or stands_last))


def old_class(tokens: Tokens, at: int) -> tuple[range, int, int] | None:
    """The number, the word for class and the end of `кл. точн. 2а` or `3-го класса точности`."""
    if "grade" in tokens[at].meanings and near(tokens[at]):
        word, first = at, past_stop(tokens, at)
        first = past_stop(tokens, first) if "accuracy" in tokens[first].meanings else first
        first += tokens[first].symbol in (":", "-")
        end = stop = _old_number_end(tokens, first)
    else:
        first, stop = at, _old_number_end(tokens, at)
        if stop is None:
            return None
        word = stop + (tokens[stop].symbol == "-")
        word += tokens[word].glued and tokens[word].script == "cyrillic" and "grade" not in tokens[word].meanings
        end = past_stop(tokens, word) if "grade" in tokens[word].meanings and near(tokens[word]) else None
    if end is None or stop is None or "other_grade" in tokens[end].meanings:
        return None
    return range(first, stop), word, past_stop(tokens, end) if "accuracy" in tokens[end].meanings else end


def _old_classes(tokens: Tokens, at: int, after_dash: bool, parts: Parts) -> int | None:
    """old classes = old class ["/" old class]"""
    if worded := old_class(tokens, at):
        number, parts.old_word, end = worded
    elif after_dash and tokens[at].number == "9" and (stop := _old_number_end(tokens, at)):
        if tokens[stop].is_word and "count" in tokens[stop].meanings:  # М10 - 2 шт.
            return None
        number, end = range(at, stop), stop
    else:
        return None
    parts.old.append(number)
    if tokens[end].symbol == "/":
        if worded := old_class(tokens, end + 1):
            number, parts.old_word, end = worded
            parts.old.append(number)
        elif stop := _old_number_end(tokens, end + 1):
            parts.old.append(range(end + 1, stop))
            end = stop
    return end


def word_end(tokens: Tokens, at: int, parts: Parts) -> int | None:
    """A word for bolt, nut or thread after the size, unless it belongs to the next mark."""
    end = at
    while end < at + 4 and tokens[end].meanings & OWN_WORDS and near(tokens[end]):
        end = past_stop(tokens, end)
    following = tokens[end + (tokens[end].symbol == ":")]
    starts_mark = following.letters in M_LETTERS or following.symbol == "Ø" or following.number
    if end == at or (starts_mark and near(following) and (parts.has_class or not old_class(tokens, end))):
        return None
    parts.is_named = True
    return end


def is_engagement(tokens: Tokens, at: int) -> bool:
    """engagement = number | "S" | "N" | "L" """
    token, following = tokens[at], tokens[at + 1]
    runs_on = following.glued and (following.number or (following.letters and not is_times(tokens, at + 1)))
    is_length = token.is_whole and not is_count(tokens, at)
    return token.glued and not runs_on and (is_length or token.letters in ("S", "N", "L"))


def _pitch_end(tokens: Tokens, at: int, parts: Parts) -> int | None:
    """pitch = ("шаг" | "P") ["резьбы"] ["="] number ["мм"]. The P of M16×3(P1,5) belongs to a multi-start thread."""
    is_letter = tokens[at].letters in ("P", "Р") and not parts.factors and tokens[at - 1].symbol != "("
    if parts.pitch or not (is_letter or tokens[at].meanings & {"pitch", "thread.pitch"}):
        return None
    first = at + 1 + ("thread" in tokens[at + 1].meanings)
    first += tokens[first].letters in ("P", "Р", "S")
    first += tokens[first].symbol in ("=", ":")
    if tokens[first].number.partition(".")[0] not in ("0", "9") or not near(tokens[first]):  # шаг 50 spaces holes
        return None
    mark, fraction = tokens[first + 1], tokens[first + 2]
    is_cut = mark.symbol in (".", ",") and mark.glued and fraction.glued and fraction.is_whole
    parts.pitch = range(first, first + (3 if is_cut else 1))
    return parts.pitch.stop + ("mm" in tokens[parts.pitch.stop].meanings)


def _depth_end(tokens: Tokens, at: int) -> int | None:
    """depth = "глуб." number ["мм"], where a class or a pitch follows"""
    word = at + ("preposition" in tokens[at].meanings)
    number = past_stop(tokens, word)
    if not tokens[word].meanings & {"length", "depth"} or not tokens[number].number:
        return None
    end = number + 1 + ("mm" in tokens[number + 1].meanings)
    following = end + (tokens[end].symbol == ",")
    names_pitch = tokens[following].meanings & {"pitch", "thread.pitch"}
    return end if names_pitch or old_class(tokens, following) or _class_end(tokens, following, False) else None


def _is_degree(tokens: Tokens, at: int, parts: Parts) -> bool:
    """degree = a letter after the size of an old fine thread, as in 1М8×1F or 1М14Е"""
    token, following = tokens[at], tokens[at + 1]
    is_after_size = parts.factors == [at - 1] or (at == parts.diameter + 1 and token.glued)
    is_letter = token.letters in _DEGREES and not (following.glued and following.number)
    return parts.series is not None and is_after_size and is_letter


def _part_end(tokens: Tokens, at: int, parts: Parts) -> int | None:
    """Read one more part of the designation."""
    if not near(tokens[at]):
        return None
    if is_times(tokens, at) and tokens[at + 1].number and near(tokens[at + 1]):
        parts.factors.append(at + 1)
        return at + 2
    if _is_degree(tokens, at, parts):
        parts.degree = at
        return at + 1
    lead = tokens[at].symbol
    first = at + (lead in ("-", ",", "("))
    token = tokens[first]
    if not near(token):
        return None
    if end := _pitch_end(tokens, first + ("with" in token.meanings), parts):
        return end + (lead == "(" and tokens[end].symbol == ")")
    if not parts.has_class:
        if end := _depth_end(tokens, first):
            return end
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
            while number < first + 3 and tokens[number].meanings & {"by", "link", "accuracy", "standard"}:
                if "grade" in tokens[number].meanings:
                    break
                number += 1
            end = _old_classes(tokens, number, lead == "-" and number == first, parts)
    elif lead == "-" and parts.engagement is None and is_engagement(tokens, first):
        parts.engagement, end = first, first + 1
    if not end and (end := left_end(tokens, first + (lead == "," and "thread" in token.meanings))):
        if lead == "," and starts_thread(tokens, end):
            return None
        parts.left = True
    if not end and lead != ",":
        end = word_end(tokens, first, parts)
    return end and end + (lead == "(" and tokens[end].symbol == ")")


def unread_end(tokens: Tokens, at: int) -> int:
    """Whatever else is joined on may change the meaning: (P1), /2, 2Н5С(2), or the А0/Т0 of a tight thread."""
    token, following = tokens[at], tokens[at + 1]
    is_lead = token.symbol == "(" and following.letters in ("P", "Р", "Ph")
    is_lead |= is_times(tokens, at) or (token.letters in ("Ph", "P", "Р") and bool(following.number))
    is_tight = following.glued and following.number and token.letters in ("Т", "T", "А", "A")
    is_tight = is_tight and (token.letters in "ТT" or following.number[0] == "0" or tokens[at + 2].symbol == "/")
    end = at + bool(near(token) and (is_lead or is_tight or "fits" in token.meanings))
    while end < at + 14 and tokens[end].glued:
        token, following = tokens[end], tokens[end + 1]
        joins = token.symbol in ("-", "/", "×", "(") or (end > at and token.symbol in (".", ","))
        continues = following.glued and not following.is_word and not is_count(tokens, end + 1)
        closes = token.symbol == ")" and any(earlier.symbol == "(" for earlier in tokens[at:end])
        if not (token.number or token.letters or closes or (joins and continues)):
            break
        end += 1
    return end


def _class_before(tokens: Tokens, start: int, limit: int, parts: Parts) -> int:
    """Read резьба 2 класса М10 or 2级螺纹 M16, and say where it starts."""
    for at in range(max(limit, start - REACH), start):
        if worded := old_class(tokens, at):
            number, word, end = worded
            between = [token.meanings for token in tokens[end:start]]
            is_named = any(meanings & THREAD_WORDS for meanings in (tokens[at - 1].meanings, *between))
            if is_named and near(tokens[start]) and all(meanings & OWN_WORDS for meanings in between):
                parts.old, parts.old_word, parts.is_named = [number], word, True
                read_words(tokens, words_before(tokens, at, limit), parts)
                return at
    return start


def designation_at(tokens: Tokens, at: int, letter: int, previous: Phrase | None, place: Place) -> Designation | None:
    """`letter` is the M. From `at` to it stands what would otherwise be taken for the size of a fit."""
    sign, size = tokens[letter], tokens[letter + 1]
    if not size.number or size.gap > Gap.SPACE or not (size.glued or sign.capital):
        return None
    has_series = letter > at and sign.glued and bool(tokens[letter - 1].number)
    if has_series and (tokens[at].number != "9" or letter > at + 1):
        return None
    start = at if has_series else letter
    before = tokens[start - 1]
    if start and tokens[start].glued and (before.number or before.symbol in ("/", "Ø")):
        return None
    parts, end = Parts(at, letter + 1, at if has_series else None), letter + 2
    for _ in range(_MOST_PARTS):
        if not (further := _part_end(tokens, end, parts)):
            break
        end = further
    limit = previous.end if previous else 0
    parts.words = words_before(tokens, start, limit)
    read_words(tokens, parts.words, parts)
    start = start if parts.has_class else _class_before(tokens, start, limit, parts)
    if (further := unread_end(tokens, end)) > end:
        parts.unread, end = range(end, further), further
    parts.may_be_left |= says_left(tokens, end)
    parts.is_multi_start |= says_starts(tokens, end)
    parts.is_called_fine = any("thread.fine" in tokens[at].meanings for at in sentence_round(tokens, start, end))
    around = Around.of(tokens, start, end, limit, place)
    whose_clues, parts.feature = whose(Words.of(around, NOUNS))
    clues = IS_THREAD.deciding(parts, around) + whose_clues
    return Designation(_with_own_words(tokens, start, parts.words), end, parts, clues=clues)


def _with_own_words(tokens: Tokens, start: int, words: list[int]) -> int:
    """Where the mark starts, with the words for bolt, nut or thread that adjoin it."""
    for word in words:
        is_count_word = tokens[word - 1].number and "count" in tokens[word].meanings  # 4 отв.
        if is_count_word or not (tokens[word].meanings & OWN_WORDS and past_stop(tokens, word) == start):
            break
        start = word
    return start
