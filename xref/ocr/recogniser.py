"""Read one strip with our recogniser."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from xref.ocr.alphabet import BLANK, DIGIT_HEIGHT, SYMBOLS
from xref.ocr.lines import PLAIN, Cut, Line, cut_strip
from xref.ocr.models import Array, Models

ROWS = MIDDLE, UPPER, LOWER = 0, -1, 1


class Character(NamedTuple):
    text: str  # empty where the model half saw something
    along: float
    confidence: float
    row: int = MIDDLE


class Reading(NamedTuple):
    """The characters of a line, and what the model makes of the line at each column."""

    characters: list[Character]
    along: Array
    below: Array  # where the text's middle is
    height: Array
    upside_down: Array  # log odds

    def columns_near(self, characters: list[Character]) -> list[int]:
        return [int(np.abs(self.along - character.along).argmin()) for character in characters]


def read_line(models: Models, ink: Array, line: Line, cut: Cut = PLAIN) -> Reading:
    strip = cut_strip(ink, line, cut)
    symbols, geometry = (output.squeeze(0) for output in models.recogniser.run(None, {"ink": strip[None, None]}))
    along = (line.start + (np.arange(len(symbols)) + 0.5) * line.length / len(symbols)).astype(np.float32)
    middle, upper, lower = (
        _decode(np.exp(scores), along, row) for scores, row in zip(symbols.transpose(1, 0, 2), ROWS, strict=True)
    )
    shift, scale, upside_down = geometry.T
    characters = _with_stacks(middle, upper + lower, line.height)
    return Reading(
        characters, along, 4 * shift * line.height / DIGIT_HEIGHT, line.height * 2 ** (scale / 4), upside_down
    )


def _decode(chances: Array, along: Array, row: int) -> list[Character]:
    """The likeliest symbol of each column, with repeats merged."""
    best = chances.argmax(axis=1)
    characters = []
    for symbol, run in groupby(range(len(best)), best.__getitem__):
        columns = list(run)
        if SYMBOLS[symbol] != BLANK:
            confidence = float(chances[columns, symbol].max())
            characters.append(Character(SYMBOLS[symbol], float(along[columns].mean()), confidence, row))
            continue
        # A subscript or a comma that was nearly read must lower the word's confidence.
        for column in columns:
            if chances[column, symbol] < 0.9:
                explained = list({*best[max(column - 1, 0) : column + 2], SYMBOLS.index(" ")})
                characters.append(Character("", float(along[column]), float(chances[column, explained].sum()), row))
    return characters


def _with_stacks(middle: list[Character], stacked: list[Character], height: float) -> list[Character]:
    """Put each stack into the line as upper/lower."""
    stacks: list[list[Character]] = []
    for character in sorted((item for item in stacked if item.text.strip()), key=lambda item: item.along):
        if stacks and character.along - stacks[-1][-1].along < 1.6 * height:
            stacks[-1].append(character)
        else:
            stacks.append([character])
    characters = sorted(middle + [item for item in stacked if not item.text], key=lambda item: item.along)
    for stack in stacks:
        centre = (stack[0].along + stack[-1].along) / 2
        before = [item for item in characters if item.along <= centre]
        after = characters[len(before) :]
        upper, lower = ([item for item in stack if item.row == row] for row in (UPPER, LOWER))
        spelled = [*upper, Character("/", centre, float(bool(upper and lower))), *lower]
        last = max((item.along for item in before if item.text.strip()), default=-np.inf)
        before = [item for item in before if item.text != " " or item.along < last]
        if text_of(spelled).startswith(("+", "-", "0")) and not text_of(before).endswith("("):
            spelled = [Character("(", stack[0].along, 1), *spelled, Character(")", stack[-1].along, 1)]
        following = next((item for item in after if item.text.strip()), None)
        if following:
            after = [item for item in after if item.text != " " or item.along > following.along]
            if following.text not in ",.;:)":
                spelled.append(Character(" ", (stack[-1].along + following.along) / 2, 1))
        characters = before + spelled + after
    return characters


def text_of(characters: list[Character]) -> str:
    return "".join(character.text for character in characters)


def printed(characters: list[Character]) -> list[Character]:
    return [character for character in characters if character.text.strip()]
