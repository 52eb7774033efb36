"""RapidOCR's reader: it names the Chinese characters, and is a second opinion on digits and Latin letters."""

from functools import cache
from itertools import groupby

from onnxruntime import InferenceSession

from xref.ocr.alphabet import HANZI
from xref.ocr.lines import Cut, Line, cut_strip
from xref.ocr.models import Array, Models, run_shipped
from xref.ocr.recogniser import Character


def is_hanzi(text: str) -> bool:
    return "一" <= text <= "鿿"


@cache
def symbols_of(model: InferenceSession) -> list[str]:
    return ["", *model.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]


def read_shipped(models: Models, ink: Array, line: Line, zoom: float = 1.4) -> list[Character]:
    """What RapidOCR's reader sees on the line. It has no Cyrillic."""
    chances = run_shipped(models.chinese, cut_strip(ink, line, Cut(zoom)))
    best, symbols = chances.argmax(axis=1), symbols_of(models.chinese)
    characters = []
    for symbol, run in groupby(range(len(best)), best.__getitem__):
        columns = list(run)
        along = line.start + (sum(columns) / len(columns) + 0.5) * line.length / len(best)
        if symbols[symbol]:
            characters.append(Character(symbols[symbol], along, float(chances[columns, symbol].max())))
    return characters


def read_chinese(models: Models, ink: Array, line: Line, ours: list[Character]) -> list[Character]:
    """The Chinese characters and stops of a line in which our recogniser found any."""
    if not any(character.text == HANZI for character in ours):
        return []
    sure = [item.along for item in ours if item.text != HANZI and item.text.isalnum() and item.confidence > 0.9]
    return [
        character
        for character in read_shipped(models, ink, line.widened(1.2))
        if (is_hanzi(character.text) or character.text in "。、")
        and not any(abs(character.along - along) < 0.4 * line.height for along in sure)
    ]
