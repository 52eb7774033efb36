"""Words joined into lines, with their subscripts, raised text and stacks. Distances are in sizes of the font.

A file's own order of characters cannot be trusted for this: it parts Ø40 А from its grade on a turned page.
"""

import re
from bisect import bisect_left, bisect_right
from dataclasses import replace

from ...reading.markup import RAISED
from .words import WORD_GAP, Letter, Ruling, Word

_SPACE, _STRETCHED_SPACE = 0.85, 2.0  # a wider gap parts cells or columns
_SMALLER = 0.9
_GRADE = re.compile(r"[1-9]\d?[аa]?")
_TAKES_GRADE = re.compile(r"[^\W\d_]$|[рp][123]$")  # as in А₃ and Пр1₃
_DEVIATION = re.compile(r"[-+−–±]\s?\d.*|0")


def _stacked(upper: Word, lower: Word) -> list[Letter]:
    if _GRADE.fullmatch(lower.text) and lower.size < 1.1 * upper.size and not upper.text[0].isalnum():
        return [*lower.letters, Letter(RAISED), *upper.letters]
    fraction = [*upper.letters, Letter("/"), *lower.letters]
    if _DEVIATION.fullmatch(upper.text) and _DEVIATION.fullmatch(lower.text):
        return [Letter("("), *fraction, Letter(")", lower.letters[-1].quad)]
    return [Letter(" "), *fraction]


def _lowered(line: Word, word: Word) -> list[Letter]:
    """After anything but a letter, the reader is told that it is lowered, so that it joins no number."""
    joins = _TAKES_GRADE.search(line.text[-2:]) and word.text[0].isalnum() and word.text[0] != "0"
    return word.letters if joins else [Letter("_" if word.text[0].isalnum() else " "), *word.letters]


class _Words:
    """The words of one direction. Each is taken into one line."""

    def __init__(self, words: list[Word], ruling: Ruling) -> None:
        self._ruling = ruling
        self._index(words)
        self._index([*self._barred_fractions(), *words])

    def _index(self, words: list[Word]) -> None:
        self.all = sorted(words, key=lambda word: word.baseline)
        self._baselines = [word.baseline for word in self.all]

    def _band(self, top: float, bottom: float) -> list[Word]:
        return self.all[bisect_left(self._baselines, top) : bisect_right(self._baselines, bottom)]

    def _within(self, top: float, bottom: float, left: float, right: float) -> list[Word]:
        band = self._band(top, bottom)
        return sorted((word for word in band if not word.taken and left <= word.start <= right), key=lambda w: w.start)

    def _barred_fractions(self) -> list[Word]:
        """A fraction with a drawn bar is one word, wherever it stands."""
        fractions = []
        for bar in self._ruling.level.all:
            length = bar.end - bar.start
            if length > 120 or self._ruling.upright.between(bar.start - 1, bar.end + 1, bar.at, bar.at):
                continue
            near = self._within(bar.at - 30, bar.at + 40, bar.start - 1, bar.end - 1)
            above = [word for word in near if -0.1 * word.size < bar.at - word.baseline < 0.7 * word.size]
            below = [word for word in near if 0.6 * word.size < word.baseline - bar.at < 1.4 * word.size]
            if not above or not below or not (above[0].text[0].isalpha() and below[0].text[0].isalpha()):
                continue
            size = above[0].size
            if all(self._follows_text(word) for word in (above[0], below[0])):  # it underlines a word of a line
                continue
            before = [word for word in near if not word.taken]
            upper, lower = self._half(above[0]), self._half(below[0])
            centred = all(abs(half.start + half.end - bar.start - bar.end) < 0.8 * size for half in (upper, lower))
            if centred and -2 < length - max(upper.end - upper.start, lower.end - lower.start) < 1.5 * size:
                letters = [*upper.letters, Letter("/"), *lower.letters]
                fractions.append(Word(letters, bar.start, bar.end, bar.at + 0.2 * size, size, upper.order))
            else:
                for word in before:
                    word.taken = False
        return fractions

    def _follows_text(self, word: Word) -> bool:
        slack = 0.1 * word.size
        row = self._band(word.baseline - slack, word.baseline + slack)
        return any(other.start < word.start < other.end + _SPACE * word.size for other in row)

    def _may_be_stacked_on(self, word: Word, line: Word) -> bool:
        """As far off as the next line, it must be short and belong to no line there."""
        if abs(word.baseline - line.baseline) < 0.95 * line.size:
            return True
        return len(word.letters) < 8 and word.start > line.end - 0.1 * line.size and not self._follows_text(word)

    def _half(self, first: Word) -> Word:
        """One row of a stack, with its own subscript."""
        first.taken = True
        half, size = replace(first, letters=list(first.letters)), first.size
        while True:
            top, bottom = half.baseline - 0.1 * size, half.baseline + 0.45 * size
            gap = 0.4 if half.text in "+-−–" else 0.25
            for word in self._within(top, bottom, half.end - 0.25 * size, half.end + gap * size):
                is_level = word.baseline - half.baseline < 0.05 * size
                if word.size < (1.1 if is_level else _SMALLER) * size:
                    half.letters += word.letters if is_level else _lowered(half, word)
                    half.end, half.before_space, word.taken = word.end, word.before_space, True
                    break
            else:
                return half

    def _is_walled_off(self, line: Word, word: Word) -> bool:
        middle = line.baseline - 0.3 * line.size
        return word.start - line.end > 0.1 * line.size and bool(
            self._ruling.upright.between(line.end - 0.5, word.start + 0.5, middle - 0.5 * line.size, line.baseline)
        )

    def _add_stack(self, line: Word, near: list[Word]) -> bool:
        size = line.size
        upper = next((word for word in near if word.baseline - line.baseline < -0.2 * size), None)
        lower = next((word for word in near if word.baseline - line.baseline > -0.1 * size), None)
        if not upper or not lower or near[0] not in (upper, lower) or self._is_walled_off(line, near[0]):
            return False
        are_deviations = all(_DEVIATION.fullmatch(word.text) for word in (upper, lower))
        is_level = lower.baseline - line.baseline < 0.12 * size and lower.size > _SMALLER * size
        is_far = upper.baseline - line.baseline < -0.95 * size
        if not are_deviations and (is_level or (is_far and _GRADE.fullmatch(lower.text))):
            return False  # the line simply goes on
        shares_column = upper.overlaps(lower) or (lower.text == "0" and upper.start < lower.start < upper.end)
        if not shares_column or not 0.5 * min(upper.size, lower.size) < lower.baseline - upper.baseline < 2.1 * size:
            return False
        lower.taken = True
        upper, lower = self._half(upper), self._half(lower)
        line.letters += _stacked(upper, lower)
        line.end, line.before_space = max(upper.end, lower.end), upper.before_space or lower.before_space
        return True

    def _add_word(self, line: Word, word: Word) -> bool:
        size = max(line.size, word.size)
        gap, drop = (word.start - line.end) / size, (word.baseline - line.baseline) / size
        is_small = word.size < _SMALLER * line.size
        is_short = len(word.letters) < 3 and word.size < 1.1 * line.size
        is_spaced = line.before_space or line.text.endswith("/") or word.text.startswith("/")
        if gap < 0.5 and ((is_small and 0.04 < drop < 0.65) or (is_short and gap < WORD_GAP and 0.1 < drop < 0.6)):
            line.letters += _lowered(line, word)
        elif self._is_walled_off(line, word):
            return False
        elif -0.75 < drop < (-0.15 if is_small else -0.25) and gap < 0.6 and word.size < 1.1 * line.size:
            line.letters += [Letter(RAISED), *word.letters]
        elif abs(drop) < 0.45 and gap < (_STRETCHED_SPACE if is_spaced else _SPACE):
            line.letters += [Letter(" "), *word.letters] if gap > WORD_GAP or line.before_space else word.letters
            if not is_small or len(word.letters) > 6:
                line.baseline, line.size = word.baseline, word.size
        else:
            return False
        line.end, line.before_space, word.taken = max(line.end, word.end), word.before_space, True
        return True

    def line_from(self, first: Word) -> Word:
        first.taken = True
        line = replace(first, letters=list(first.letters))
        while True:
            size = line.size
            top, bottom = line.baseline - 1.5 * size, line.baseline + 1.3 * size
            near = self._within(top, bottom, line.end - 0.35 * size, line.end + _STRETCHED_SPACE * size)
            near = [word for word in near if self._may_be_stacked_on(word, line)]
            may_stack = near and near[0].start - line.end < 1.2 * size
            if not (may_stack and self._add_stack(line, near)) and not any(self._add_word(line, w) for w in near):
                return line


def lines_of(words: list[Word], ruling: Ruling) -> list[Word]:
    """Each line is given as one long word."""
    pool = _Words(words, ruling)
    return [pool.line_from(word) for word in sorted(pool.all, key=lambda word: word.start) if not word.taken]
