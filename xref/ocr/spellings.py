"""What the label reader sees in a strip: its likeliest letters, and every spelling of a stretch with its chance."""

from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

import numpy as np

from xref.ocr.alphabet import LABEL_DIGIT_HEIGHT, LABEL_HEIGHT, LABEL_SYMBOLS
from xref.ocr.lines import Cut, Line, cut_strip
from xref.ocr.models import Array, Models
from xref.ocr.recogniser import ROWS, Character

Chances = dict[str, float]
_LEAST_CHANCE, _MOST_SYMBOLS, _BEAM = 3e-4, 6, 40

# What a hand's symbol may be, besides what it looks like. Only the grammar can tell these apart.
_MAY_BE = "О0 D0 З3 Ч4 У4 ФØ /1 (1 S5 Г2 e2 Б6 b6 g9 ЯА RА ПЛ ЛП НК МК ДD"
_ALIKE = np.eye(len(LABEL_SYMBOLS), dtype=np.float32)
for _seen, _meant in (map(LABEL_SYMBOLS.index, pair) for pair in _MAY_BE.split()):
    _ALIKE[_seen, [_seen, _meant]] = 0.9, 0.1


class Glance(NamedTuple):
    """One reading of a label. Its rows are the line, a lone or upper deviation or class, and the lower one."""

    # By row, half column and symbol. First halves hold little but commas, so a blank there parts no two like symbols.
    chances: Array
    along: Array
    upside_down: float  # log odds
    below: Array  # by column and row: how far the row lies below the line's middle

    def characters(self, row: int) -> list[Character]:
        best, found = self.chances[row].argmax(axis=1), []
        halves = [at for at, symbol in enumerate(best) if symbol or at % 2]
        for symbol, run in groupby(halves, best.__getitem__):
            if symbol:
                columns = list(run)
                confidence = float(self.chances[row, columns, symbol].max())
                found.append(Character(LABEL_SYMBOLS[symbol], float(self.along[columns].mean()), confidence, ROWS[row]))
        return found

    def spellings(self, row: int, start: float, end: float) -> Chances:
        """A beam search over the paths of CTC. Spaces are left out, as a hand's are uneven."""
        beam = {("", 0): 1.0}  # the text so far, and the symbol of the last column
        for at in np.flatnonzero((start <= self.along) & (self.along < end)):
            column = self.chances[row, at] @ _ALIKE
            if column[0] > 1 - _LEAST_CHANCE and not (at % 2 and any(last for _, last in beam)):
                continue
            likely = np.flatnonzero(column > _LEAST_CHANCE)
            options = sorted(zip(column[likely].tolist(), likely.tolist(), strict=True), reverse=True)[:_MOST_SYMBOLS]
            grown: dict[tuple[str, int], float] = defaultdict(float)
            for (text, last), so_far in beam.items():
                for chance, symbol in options:
                    if symbol < 2:
                        grown[text, 0 if at % 2 or symbol else last] += so_far * chance
                    else:
                        grown[text if symbol == last else text + LABEL_SYMBOLS[symbol], symbol] += so_far * chance
            beam = dict(sorted(grown.items(), key=lambda item: -item[1])[:_BEAM])
        texts: Chances = defaultdict(float)
        for (text, _), chance in beam.items():
            texts[text] += chance
        return texts


def glance(models: Models, ink: Array, line: Line, cut: Cut) -> Glance:
    strip = cut_strip(ink, line, cut.for_label())
    symbols, upside_down, levels = models.label_reader.run(None, {"ink": strip[None, None]})
    columns = symbols.shape[2]
    along = (line.start + np.arange(columns) * line.length / columns).astype(np.float32)
    below = ((levels[0] - LABEL_HEIGHT / 2) / (LABEL_DIGIT_HEIGHT * cut.zoom) + cut.lift) * line.height
    return Glance(np.exp(symbols[0]), along, float(upside_down.mean()), below.repeat(2, axis=0))


def pooled(glances: list[Glance], row: int, start: float, end: float) -> Chances:
    texts: Chances = defaultdict(float)
    for each in glances:
        for text, chance in each.spellings(row, start, end).items():
            texts[text] += chance / len(glances)
    return dict(sorted(texts.items(), key=lambda item: -item[1])[:_BEAM])
