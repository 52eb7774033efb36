"""The one reader: it tries every kind's grammar along a text, and accounts for what is left."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from ..options import Options
from ..reading.place import Place
from ..reading.tokens import EDGE, TokenLine, Tokens, line_of, lines_of
from .kinds import KINDS
from .protocol import AnyKind, Found, Phrase, Setting

_CACHED_TOKENS = 60
# What only parts a mark from the words beside it.
_LOOSE_ENDS = re.compile(r"^(?:[\s,;:.)、，。；：]|[-–—](?!\d))+|(?:[\s,;:(、，。；：–—-]|(?<!\w)\.)+$")


class Candidate(NamedTuple):
    kind: AnyKind
    phrase: Phrase


def parse(tokens: Tokens, place: Place, with_rejected: bool = False) -> tuple[Candidate, ...]:
    candidates: list[Candidate] = []
    at, previous = 0, None
    while tokens[at] is not EDGE:
        if place.in_document and tokens[at].number and all(token.number for token in tokens[at + 1 : at + 4]):
            at += 1  # a table of numbers, in which each kind would try every one
            continue
        for kind in KINDS:
            phrase = kind.find(tokens, at, previous, place)
            if phrase and (phrase.holds_its_tokens or with_rejected):
                candidates.append(Candidate(kind, phrase))
            if phrase and phrase.holds_its_tokens:
                at, previous = phrase.end, phrase
                break
        else:
            at += 1
    return tuple(candidates)


_parse_short = lru_cache(maxsize=20_000)(parse)


def candidates_in(line: TokenLine, place: Place = Place.TYPED) -> tuple[Candidate, ...]:
    return (_parse_short if len(line.tokens) <= _CACHED_TOKENS else parse)(line.tokens, place)


def found_in(line: TokenLine, setting: Setting) -> list[Found]:
    return _bound(candidates_in(line, setting.place), line, setting)


def _bound(candidates: Iterable[Candidate], line: TokenLine, setting: Setting) -> list[Found]:
    marks: list[Found] = []
    follows_mark, taken = False, 0
    for kind, phrase in candidates:
        if phrase.start < taken:  # a longer reading of the mark before has it
            continue
        found = kind.bind(phrase, line, setting, follows_mark) if phrase.is_believed else None
        follows_mark = found is not None and not found.is_misspelled
        if found:
            marks.append(found._replace(start=taken) if found.start < taken else found)
            taken = found.end
    return marks


def document_setting(text: str, options: Options, place: Place) -> Setting:
    """A setting in which a text's other marks count as context."""
    alone = Setting(options, text, place)

    def others() -> Iterator[Found]:
        return (found for line in lines_of(text) for found in found_in(line, alone))

    return replace(alone, others=others, _facts={})


class Placed(NamedTuple):
    found: Found
    start: int  # in the text as typed
    end: int


def marks_in(text: str, options: Options) -> tuple[list[Placed], tuple[str, ...]]:
    """A typed text's marks, and all the rest of it."""
    line = line_of(text)
    candidates = candidates_in(line)
    setting = document_setting(text, options, Place.TYPED) if len(candidates) > 1 else Setting(options, text)
    marks = _bound(candidates, line, setting)
    if len(marks) == 1 and line.is_all(marks[0].start, marks[0].end):
        return [Placed(marks[0], 0, len(text))], ()
    placed, done = [], 0
    for found in marks:
        start, end = line.span(found.start, found.end, with_markup=True)
        start, done = max(start, done), max(end, done)
        placed.append(Placed(found, start, done))
    return placed, ignored(text, [(mark.start, mark.end) for mark in placed])


def ignored(text: str, spans: Iterable[tuple[int, int]]) -> tuple[str, ...]:
    """Everything outside the marks, apart from space and punctuation."""
    pieces: list[str] = []
    done = 0
    for start, end in (*spans, (len(text), len(text))):
        if done < start:
            for piece in text[done:start].splitlines():
                piece = piece.strip()
                if not (piece[:1].isalnum() and piece[-1].isalnum()):
                    piece = _LOOSE_ENDS.sub("", piece)
                    if all(unicodedata.category(char)[0] in "PZ" for char in piece):
                        continue
                pieces.append(piece)
        done = end
    return tuple(pieces)
