"""Read a line several times, cut a little differently each time, and see which words hold."""

import math
import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from statistics import mean
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from xref.ocr.alphabet import HANZI
from xref.ocr.fitting import Fitted
from xref.ocr.lines import Cut, Line
from xref.ocr.models import Array, Models
from xref.ocr.recogniser import MIDDLE, Character, printed, read_line, text_of
from xref.ocr.shipped import read_chinese, read_shipped
from xref.ocr.stacks import with_rows_reread

_CUTS = (
    Cut(1, 1, 0),
    Cut(0.9, 1.1, 0.04),
    Cut(1.1, 1, -0.04, 0.75),
    Cut(0.92, 0.95, -0.07, 1.2),
    Cut(1.06, 1.12, 0.07),
    Cut(1, 1.18, 0, 0.7),
    Cut(1.12, 0.9, 0.02),
)
_STACK_ZOOM = 0.86  # or the lower subscript falls off the strip
_LEAST_VOTES = 6
_LEAST_CONFIDENCE = 0.8
_MARK_SHAPE = re.compile(r"[Ø∇]|^[^\W\d]|\d[^\W\d]|^[(+-]")
_CHECKED_TWICE = re.compile(r"[Ø∇]\d|\d[^\W\d]|^[^\W\d]{1,2}\d|[DGJdgj][ce](?![a-z])")


class Word(NamedTuple):
    characters: list[Character]  # with the space before it, if there is one
    rivals: list[str]  # other readings, likeliest first
    is_sure: bool
    has_leaned: bool = False  # our table of limits settled it
    is_old_mark: bool = False  # as the label reader is sure
    may_be_mark: bool = True

    @property
    def text(self) -> str:
        return text_of(self.characters).strip()


def read_words(models: Models, ink: Array, fitted: Fitted) -> list[Word]:
    line = fitted.line
    chinese = read_chinese(models, ink, line, fitted.characters)
    readings = []
    room = _STACK_ZOOM if any(character.row != MIDDLE for character in fitted.characters) else 1
    for number, cut in enumerate(_CUTS):
        fitting = cut._replace(zoom=cut.zoom * room, stretch=cut.stretch / room**0.5)
        characters = read_line(models, ink, line.widened(2.5 + number / 12), fitting).characters
        characters = with_rows_reread(models, ink, line, characters, cut.zoom)
        ours = [
            item for item in characters if line.start - 1.5 * line.height < item.along < line.end + 1.5 * line.height
        ]
        readings.append(_without(ours, chinese, line.height))
        if number == 1 and not re.search(r"[\dØ∇]", "".join(map(text_of, [fitted.characters, *readings]))):
            break  # no mark here

    spaces = _agreed_spaces(readings)
    breaks = sorted([*spaces, *chinese], key=lambda item: item.along)
    words = []
    for before, after in pairwise([Character("", -math.inf, 1), *breaks, Character("", math.inf, 1)]):
        if before in chinese:
            words.append(Word([before], [], True))
        word = _vote([[item for item in reading if before.along < item.along <= after.along] for reading in readings])
        word = _with_second_opinion(models, ink, line, word)
        if word.text or word.rivals:
            words.append(word._replace(characters=[before] * (before in spaces and bool(word.text)) + word.characters))
    return words


def _without(ours: list[Character], chinese: list[Character], height: float) -> list[Character]:
    """Leave out what the Chinese reader has named. A Chinese character that it did not see is a blot."""
    kept = []
    for character in ours:
        distance = min((abs(character.along - item.along) for item in chinese), default=math.inf) / height
        is_weak = character.confidence < 0.9 or character.text in ".,"
        if distance > (1.3 if character.text == HANZI else 0.7 if is_weak else 0.4):
            kept.append(character._replace(text="?", confidence=0) if character.text == HANZI else character)
    return kept


def _agreed_spaces(readings: list[list[Character]]) -> list[Character]:
    spaces = []
    for left, right in pairwise(printed(max(readings, key=lambda reading: text_of(reading).count(" ")))):
        votes = sum(
            any(item.text == " " and left.along < item.along < right.along for item in reading) for reading in readings
        )
        if votes >= 0.7 * len(readings):
            spaces.append(Character(" ", (left.along + right.along) / 2, 1))
    return spaces


def _gist(characters: list[Character]) -> str:
    """The text without what cannot change a mark: stops at its ends, and a space before the class or a bracket."""
    text = text_of(characters).strip(" .,:;*°").replace(".", ",")
    return re.sub(r"(?<=\d) (?=[^\d,])|(?<=[Ø∇/(]) | (?=[/()])", "", text)


def _vote(readings: list[list[Character]]) -> Word:
    def confidence(characters: list[Character]) -> float:
        last = max((item.along for item in characters if item.text.isalnum()), default=math.inf)
        telling = [
            item for item in characters if item.text != " " and not (item.text in set(".,:;") and item.along > last)
        ]
        return min((item.confidence for item in telling), default=1)

    (gist, votes), *others = Counter(map(_gist, readings)).most_common()
    agreeing = [reading for reading in readings if _gist(reading) == gist]
    characters = [item for item in max(agreeing, key=confidence) if item.text]
    while characters and characters[0].text == " ":
        characters.pop(0)
    while characters and characters[-1].text == " ":
        characters.pop()
    # Among the figures of a crowded table, one stray reading in seven is no reason to report a mark.
    others = [(other, count) for other, count in others if count > 1 or _MARK_SHAPE.search(gist)]
    rivals = [text_of(next(item for item in readings if _gist(item) == other)).strip() for other, _ in others]
    is_sure = votes >= min(_LEAST_VOTES, len(readings)) and mean(map(confidence, agreeing)) >= _LEAST_CONFIDENCE
    return Word(characters, rivals, is_sure)


def _with_second_opinion(models: Models, ink: Array, line: Line, word: Word) -> Word:
    """Doubt a word in which RapidOCR is sure of another digit, or of a c for an e."""
    ours = [item for item in printed(word.characters) if item.row == MIDDLE]
    if not (word.is_sure and ours and _CHECKED_TWICE.search(word.text)):
        return word
    alone = replace(line, start=ours[0].along, end=ours[-1].along).widened(0.8)
    theirs = printed(read_shipped(models, ink, alone))
    changes = {}
    for step in Levenshtein.editops(text_of(ours), text_of(theirs)):
        if step.tag == "replace":
            mine, other = ours[step.src_pos], theirs[step.dest_pos]
            is_same_place = abs(mine.along - other.along) < 0.4 * line.height
            if is_same_place and other.confidence > 0.95 and re.fullmatch("[0-9]{2}|ce|ec", mine.text + other.text):
                changes[mine] = other
    if not changes:
        return word
    rival = text_of([changes.get(item, item) for item in word.characters]).strip()
    return Word(word.characters, [rival, *word.rivals], is_sure=False)
