"""Read the rows of a stacked fit again, each as a line of its own and so at a larger scale."""

from dataclasses import replace
from itertools import groupby

from xref.ocr.alphabet import LATIN_ONLY, SYMBOLS
from xref.ocr.lines import Cut, Line
from xref.ocr.models import Array, Models
from xref.ocr.recogniser import LOWER, MIDDLE, UPPER, Character, printed, read_line, text_of
from xref.ocr.shipped import read_shipped

_MOST_STACKED = 20  # characters; more are two rows of a table, and slow to read again


def with_rows_reread(
    models: Models, ink: Array, line: Line, characters: list[Character], zoom: float
) -> list[Character]:
    """Each row keeps the more confident of its two readings."""
    if sum(item.row != MIDDLE for item in printed(characters)) > _MOST_STACKED:
        return characters
    result = []
    for row, run in groupby((item for item in characters if item.text), lambda item: item.row):
        first = list(run)
        if row in (UPPER, LOWER):
            faint = [item for item in characters if not item.text and item.row == row and _is_near(item, first, line)]
            first += faint
            second = _reread(models, ink, line, first, characters, zoom)
            if len(printed(second)) >= len(printed(first)) and _confidence(second) > _confidence(first):
                first = second
            characters = [item for item in characters if item not in faint]
        result += first
    return result + [item for item in characters if not item.text]


def _is_near(character: Character, others: list[Character], line: Line) -> bool:
    return any(abs(character.along - other.along) < 1.5 * line.height for other in others)


def _confidence(characters: list[Character]) -> float:
    return min((character.confidence for character in characters), default=0)


def _reread(
    models: Models, ink: Array, line: Line, row: list[Character], characters: list[Character], zoom: float
) -> list[Character]:
    side = row[0].row
    places = [character.along for character in row]
    beside = [item.along for item in printed(characters) if item.row == MIDDLE and item.text != "/"]
    start = max([min(places) - line.height, *(along + 0.5 * line.height for along in beside if along < min(places))])
    end = min([max(places) + line.height, *(along - 0.5 * line.height for along in beside if along > max(places))])
    if end - start < 0.5 * line.height:
        return []
    x, y = line.point(0, 0.75 * side * line.height)
    alone = replace(line, x=x, y=y, start=start, end=end, height=0.88 * line.height)
    ours = text_of(row)
    if any(letter in LATIN_ONLY for letter in ours):
        # RapidOCR tells a small c from an e better than we do, but would turn Cyrillic into Latin.
        theirs = printed(read_shipped(models, ink, alone, 1.4 * zoom))
        is_close = len(theirs) == len(ours) and sum(a != b for a, b in zip(text_of(theirs), ours, strict=False)) <= 1
        if is_close and all(item.text in SYMBOLS for item in theirs) and _confidence(theirs) > 0.95:
            return [item._replace(row=side) for item in theirs]
    reading = read_line(models, ink, alone, Cut(zoom))
    if (
        any(item.row != MIDDLE for item in printed(reading.characters))
        or not text_of(reading.characters).strip().isalnum()
    ):
        return []
    return [item._replace(row=side) for item in reading.characters if item.text != " "]
