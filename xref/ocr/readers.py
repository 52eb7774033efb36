"""Share a page between the two readers: one knows print and prose, the other hand lettering and labels."""

import re
from statistics import mean

from xref.ocr.alphabet import HANZI, as_label_symbols
from xref.ocr.detection import find_lines
from xref.ocr.dimensions import stands_on_dimension_line
from xref.ocr.fitting import Fitted, fit_lines, page_turn
from xref.ocr.label_reading import read_labels
from xref.ocr.lines import Line
from xref.ocr.models import Array, Models
from xref.ocr.passages import ReadLine
from xref.ocr.recogniser import printed, read_line, text_of
from xref.ocr.shipped import is_hanzi
from xref.ocr.spotting import Spot, spot_labels
from xref.ocr.voting import read_words
from xref.ocr.weighing import Sheet

_PROSE_LETTERS = 8
_CLEAR_PRINT = 0.96  # the recogniser's mean confidence
_MOST_SAMPLED = 60
_FIGURE = re.compile(r"[\dØ∇]")


def read_lines(models: Models, ink: Array) -> tuple[list[ReadLine], float]:
    """The page's lines, and the angle at which its level text runs."""
    spots = spot_labels(models, ink)
    fitted, turn = fit_lines(models, ink, _lines_in_print(models, ink, spots))
    in_print = [
        (each, ReadLine(each.line, read_words(models, ink, each), stands_on_dimension_line(ink, each.line)))
        for each in fitted
    ]
    settled = [each for each, read in in_print if _is_prose(each) and (_is_sure(read) or _has_hanzi(read))]
    labels = read_labels(models, ink, [spot for spot in spots if not _lies_on(spot.line, settled)])
    sheet = Sheet(labels)
    lettered = [(label.fitted, _with_times_doubted(sheet.line_of(label), in_print)) for label in labels]

    def gives_way(each: Fitted, read: ReadLine) -> bool:
        rivals = [other for place, other in lettered if _lies_on(place.line, [each]) or _lies_on(each.line, [place])]
        if each in settled or not rivals:
            return False
        marks = [word.text for other in rivals for word in other.words if word.is_old_mark or word.rivals]
        has_words = any(word.is_sure and word.text.isalpha() and len(word.text) > 2 for word in read.words)
        printed_text = as_label_symbols("".join(word.text for word in read.words))
        if has_words and _is_sure(read) and all(as_label_symbols(mark) in printed_text for mark in marks):
            return False
        has_mark = any(word.is_old_mark or "×" in "".join(word.rivals) for other in rivals for word in other.words)
        return has_mark or not (_is_sure(read) or _is_prose(each) or _has_hanzi(read))

    kept = [(each, read) for each, read in in_print if not gives_way(each, read)]
    places = [each for each, _ in kept]
    others = [
        read
        for place, read in lettered
        if not _lies_on(place.line, places) and not any(_lies_on(each.line, [place]) for each in places)
    ]
    return [read for _, read in kept] + others, turn if fitted else page_turn([place for place, _ in lettered])


def _with_times_doubted(read: ReadLine, in_print: list[tuple[Fitted, ReadLine]]) -> ReadLine:
    """The label reader has one symbol for Х and ×, so a tube's Ø108×4 is a fit to it."""
    near = (other for each, other in in_print if _lies_on(read.line, [each]))
    products = {word.text for other in near for word in other.words if word.is_sure and "×" in word.text}
    return read._replace(
        words=[
            word._replace(rivals=[rival], is_sure=False, is_old_mark=False)
            if word.is_old_mark and (rival := word.text.replace("Х", "×")) in products and word.text[-1].isdigit()
            else word
            for word in read.words
        ]
    )


def _lines_in_print(models: Models, ink: Array, spots: list[Spot]) -> list[Line]:
    """All lines of a printed page. On a hand-lettered one, only those that are in print or in Chinese."""
    longest = sorted(spots, key=lambda spot: -spot.line.length / spot.line.height)
    clear, letters, clear_letters = [], 0, 0
    for number, spot in enumerate(longest):
        if number == _MOST_SAMPLED and clear_letters > letters / 2:
            break
        characters = printed(read_line(models, ink, spot.line.widened(1)).characters)
        letters += len(characters)
        is_clear = len(characters) > 2 and mean(item.confidence for item in characters) > _CLEAR_PRINT
        clear_letters += is_clear * len(characters)
        if is_clear and (HANZI in text_of(characters) or len(characters) > 2 * _PROSE_LETTERS):
            clear.append(spot.line)
    return find_lines(models, ink) if clear_letters >= 0.4 * letters else clear


def _is_prose(fitted: Fitted) -> bool:
    letters = [item for item in fitted.characters if item.text.isalpha()]
    weight = sum(3 if item.text == HANZI else 1 for item in letters)
    return weight >= _PROSE_LETTERS and mean(item.confidence for item in letters) > 0.9


def _is_sure(read: ReadLine) -> bool:
    return all(word.is_sure for word in read.words if _FIGURE.search("".join([word.text, *word.rivals])))


def _has_hanzi(read: ReadLine) -> bool:
    return any(is_hanzi(word.text) for word in read.words if word.text)


def _lies_on(line: Line, others: list[Fitted]) -> bool:
    points = [line.point(line.start + share * line.length) for share in (0.1, 0.3, 0.5, 0.7, 0.9)]
    return sum(any(other.covers(point) for other in others) for point in points) >= 3
