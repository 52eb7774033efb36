"""What follows the size of a thread that is not metric: its classes, its hand and its standard."""

from typing import NamedTuple

from ...reading.clues import Clue
from ...reading.context import Around, is_count
from ...reading.place import Place
from ...reading.sizes import is_times
from ...reading.tokens import TokenLine, Tokens
from ...reading.whose import Words, whose
from ..protocol import Phrase
from .grammar import NOUNS, ROMAN, is_engagement, old_class, unread_end, word_end
from .parts import Parts
from .words import left_end, near, past_stop, read_words, says_left, says_starts, starts_thread, words_before

PIPE_CLASSES = frozenset("ABАВ")
_LOOSE = frozenset("ХXхx")  # of the class 3Х
_LATIN = str.maketrans("АВНесХхx", "ABHecXXX", " ")
_MOST_PARTS = 7


class Tail(Parts):
    standard: int | None = None
    end = 0


class Written(NamedTuple):
    """What a tail says, as values."""

    classes: str | None  # as in 7H/7e, or A
    old: tuple[str, ...]  # the nut's first, if there are two
    left: bool
    may_be_left: bool
    engagement: str | None
    feature: str | None
    unread: str | None
    is_multi_start: bool


def _is_last_letter(tokens: Tokens, at: int, letters: frozenset[str]) -> bool:
    """It starts no other mark, as the В of В20 or the х of х40 would."""
    following = tokens[at + 1]
    runs_on = (following.glued and following.number) or is_times(tokens, at)
    is_preposition = not tokens[at].glued and near(following) and following.is_word and not following.meanings
    return tokens[at].letters in letters and near(tokens[at]) and not (runs_on or is_preposition)


def _old_end(tokens: Tokens, at: int, is_joined: bool, tail: Tail) -> int | None:
    """old class = "кл." (digit ["Х"] | "А" | "В") | digit "класса" | "-" digit"""
    if worded := old_class(tokens, at):
        number, tail.old_word, end = worded
    elif "grade" in tokens[at].meanings:
        letter = past_stop(tokens, at)
        letter = past_stop(tokens, letter) if "accuracy" in tokens[letter].meanings else letter
        if tokens[letter].letters not in PIPE_CLASSES:
            return None
        number, tail.old_word, end = range(letter, letter + 1), at, letter + 1
    elif is_joined and tokens[at].number == "9" and not is_count(tokens, at):
        number, end = range(at, at + 1), at + 1
    else:
        return None
    if end == number.stop and _is_last_letter(tokens, end, _LOOSE):
        number, end = range(number.start, end + 1), end + 1
    tail.old.append(number)
    return end


def _class_end(tokens: Tokens, at: int) -> int | None:
    """class = digit letters | "A" | "B" """
    if tokens[at].number == "9" and tokens[at + 1].glued and tokens[at + 1].letters:
        return None if tokens[at + 1].letters in _LOOSE else at + 2
    return at + 1 if _is_last_letter(tokens, at, PIPE_CLASSES) else None


def _classes_end(tokens: Tokens, at: int, has_dash: bool, tail: Tail) -> int | None:
    """classes = class ["/" class] | old class ["/" old class]"""
    is_class = has_dash or tokens[at].letters in PIPE_CLASSES or tokens[at + 1].letters in ("e", "g", "c", "h", "H")
    if is_class and not old_class(tokens, at) and (end := _class_end(tokens, at)):
        end = (tokens[end].symbol == "/" and _class_end(tokens, end + 1)) or end
        tail.classes = range(at, end)
        return end
    end = _old_end(tokens, at, has_dash, tail)
    return (end and tokens[end].symbol == "/" and _old_end(tokens, end + 1, True, tail)) or end


def _part_end(tokens: Tokens, at: int, tail: Tail) -> int | None:
    lead = tokens[at].symbol
    first = at + (lead in ("-", ",", "("))
    if not (near(tokens[at]) and near(tokens[first])):
        return None
    standard = first + ("by" in tokens[first].meanings)
    end = None
    if {"standard", "numbered"} <= tokens[standard].meanings and tail.standard is None:
        tail.standard, end = standard, standard + 1
    elif not tail.has_class:
        end = _classes_end(tokens, first, lead == "-", tail)
    elif lead == "-" and tail.engagement is None and is_engagement(tokens, first):
        tail.engagement, end = first, first + 1
    if not end and (end := left_end(tokens, first)):
        if lead == "," and starts_thread(tokens, end):
            return None
        tail.left = True
    if not end and lead != "," and (end := word_end(tokens, first, tail)) and near(tokens[end]) and tokens[end].script:
        is_own = "grade" in tokens[end].meanings or "numbered" in tokens[end].meanings or left_end(tokens, end)
        end = end if is_own else None  # else the word belongs to the next mark
    return end and end + (lead == "(" and tokens[end].symbol == ")")


def tail_at(
    tokens: Tokens, start: int, at: int, previous: Phrase | None, place: Place
) -> tuple[Tail, Around, tuple[Clue, ...]]:
    """tail = {classes | left hand | engagement | standard | word}, with the sentence and the clues to its side."""
    tail = Tail(start, start, None)
    for _ in range(_MOST_PARTS):
        if not (further := _part_end(tokens, at, tail)):
            break
        at = further
    tail.end = unread_end(tokens, at)
    if tail.end == at and near(tokens[at]) and "grade" in tokens[at].meanings and not tail.has_class:
        letter = past_stop(tokens, at)  # a class that we do not know is not dropped in silence
        tail.end = letter + 1 if tokens[letter].letters or tokens[letter].number else at
    tail.unread = range(at, tail.end) or None
    limit = previous.end if previous else 0
    tail.words = words_before(tokens, start, limit)
    read_words(tokens, tail.words, tail)
    tail.may_be_left |= says_left(tokens, tail.end)
    tail.is_multi_start |= says_starts(tokens, tail.end)
    around = Around.of(tokens, start, tail.end, limit, place)
    clues, tail.feature = whose(Words.of(around, NOUNS))
    return tail, around, clues


def _old_name(line: TokenLine, number: range) -> str:
    first = line.text(number.start)
    rest = line.text(number.start + 1, number.stop)
    return ((line.tokens[number.start].value or ROMAN.get(first, first)) + rest).translate(_LATIN)


def written_in(tail: Tail, line: TokenLine) -> Written:
    classes = line.text(tail.classes.start, tail.classes.stop).translate(_LATIN) if tail.classes else ""
    left = tail.left or classes.endswith("LH")
    return Written(
        classes.removesuffix("LH") or None,
        tuple(_old_name(line, number) for number in tail.old),
        left,
        tail.may_be_left and not left,
        None if tail.engagement is None else line.text(tail.engagement),
        tail.feature,
        line.text(tail.unread.start, tail.unread.stop) if tail.unread else None,
        tail.is_multi_start,
    )
