"""Lines of words as passages, with their doubts."""

import math
import re
from typing import NamedTuple

from xref.formats.pages.passage import Doubt, Passage, Quad
from xref.ocr.lines import Line
from xref.ocr.recogniser import Character, text_of
from xref.ocr.script import PageScript
from xref.ocr.shipped import is_hanzi
from xref.ocr.voting import Word
from xref.reading.place import IN_PROSE, IN_TITLE_BLOCK, ON_DIMENSION_LINE

_PROSE_LENGTH, _WIDEST_LEADING = 18, 4.5  # in digit heights
_MARK_PART = re.compile(r"[\dØ∇?/]")


class ReadLine(NamedTuple):
    line: Line
    words: list[Word]
    is_dimension: bool = False
    is_label: bool = False  # the label reader has spelled it and weighed its doubts
    is_in_cell: bool = False  # of a title block or a table


def passages_of(lines: list[ReadLine], turn: float) -> list[Passage]:
    lines = [read for read in lines if any(word.text for word in read.words)]
    script = PageScript([word.text for read in lines for word in read.words if word.is_sure or len(word.text) > 4])
    return [_passage(paragraph, script) for paragraph in _paragraphs(lines, turn)]


def _paragraphs(lines: list[ReadLine], turn: float) -> list[list[ReadLine]]:
    page = Line(0, 0, turn, 0, 0, 0)

    def reading_order(read: ReadLine) -> tuple[float, float]:
        across, down = page.place_of(read.line.point(read.line.start))
        return down, across

    paragraphs: list[list[ReadLine]] = []
    for read in sorted(lines, key=reading_order):
        for paragraph in reversed(paragraphs):
            if not (read.is_label and read.is_dimension) and _continues(paragraph[-1].line, read.line):
                paragraph.append(read)
                break
        else:
            paragraphs.append([read])
    return paragraphs


def _continues(above: Line, line: Line) -> bool:
    along, below = above.place_of(line.point(line.start))
    return (
        above.length > _PROSE_LENGTH * above.height
        and math.cos(line.angle - above.angle) > 0.99
        and 0.7 < line.height / above.height < 1.4
        and above.height < below < _WIDEST_LEADING * above.height
        and abs(along - above.start) < 6 * above.height
    )


def _passage(paragraph: list[ReadLine], script: PageScript) -> Passage:
    text = ""
    quads: list[Quad | None] = []
    doubts, leanings = [], []
    for read in paragraph:
        if text:
            text += "\n"
            quads.append(None)
        for before, word in zip([None, *read.words], read.words, strict=False):
            spell = str if read.is_label else script.spell
            spelled = spell(text_of(word.characters))
            start, end = len(text) + len(spelled) - len(spelled.lstrip()), len(text) + len(spelled)
            candidates = tuple(spell(candidate) for candidate in (word.text, *word.rivals))
            if read.is_label:
                doubts += [] if word.is_sure else [Doubt(start, end, candidates if word.may_be_mark else ())]
                leanings += [range(start, end)] * word.has_leaned
            elif not word.is_sure or script.is_stray(word.text):
                if before and _may_finish(before, candidates):
                    opening = text[len(text) - len(before.text) :] + " "
                    joined = tuple((opening + candidate).strip() for candidate in candidates)
                    doubts.append(Doubt(len(text) - len(before.text), end, joined))
                elif any(map(_may_be_in_mark, candidates)):
                    doubts.append(Doubt(start, end, candidates))
            elif before and _splits_number(before, word, read.line):
                head = text[len(text) - len(before.text) :]
                doubts.append(Doubt(len(text) - len(head), end, (head + spelled.lstrip(), head + spelled)))
            text += spelled
            quads += [_quad(read.line, character) for character in word.characters]
    first = paragraph[0]
    is_dimension = len(paragraph) == 1 and first.is_dimension
    context = IN_TITLE_BLOCK if first.is_in_cell else ON_DIMENSION_LINE if is_dimension else IN_PROSE
    return Passage(text, tuple(quads), True, tuple(doubts), context, tuple(leanings), first.line.height)


def _may_be_in_mark(word: str) -> bool:
    return bool(_MARK_PART.search(word)) or 0 < len(word.strip(".,;:")) <= 2


def _may_finish(before: Word, candidates: tuple[str, ...]) -> bool:
    """Whether an unsure word may be the grade or the deviation of the callout before it."""
    is_open = re.search(r"[^\W\d]\d?$", before.text) and (len(before.text) <= 2 or _MARK_PART.search(before.text))
    return bool(is_open and not is_hanzi(before.text)) and any(re.match(r"\da?$|[+\-±(/]", item) for item in candidates)


def _splits_number(before: Word, word: Word, line: Line) -> bool:
    """A wide 1 or a comma can look like a space, and Ø1 20А3 must not be answered as 20А3."""
    if not (re.fullmatch(r"[Ø∇]?\d+[,.]?", before.text) and word.text[:1].isdigit()):
        return False
    first = next(character for character in word.characters if character.text != " ")
    return first.along - before.characters[-1].along < 1.3 * line.height


def _quad(line: Line, character: Character) -> Quad:
    reach = (0.7 if is_hanzi(character.text) else 0.55) * line.height
    left, right = character.along - reach, character.along + reach
    top, bottom = ((0.7 * character.row + side) * line.height for side in (-0.75, 0.8))
    return Quad(line.point(left, top), line.point(right, top), line.point(right, bottom), line.point(left, bottom))
