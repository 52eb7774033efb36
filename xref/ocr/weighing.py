"""Settle each figure of a sheet's labels, in the light of the sheet's other labels."""

import re
from collections import Counter
from collections.abc import Hashable
from itertools import pairwise

import numpy as np

from xref.ocr.alphabet import HANZI
from xref.ocr.label_grammar import Meaning, classes_with
from xref.ocr.label_reading import Label, Part, likeliest
from xref.ocr.passages import ReadLine
from xref.ocr.recogniser import LOWER, MIDDLE, UPPER, Character, text_of
from xref.ocr.voting import Word

_SURE = 0.93
_SURE_OF_A_SLIP = 0.97
_PROBABLY_A_MARK = 0.6
_CLEAR = 0.6
_LEAST_SEEN = 0.004  # below this the strokes do not allow a reading, whatever else speaks for it
_REPEATED = 5  # for the size and class, and again for the limits
_UNUSUAL = 0.1
_MOST_CANDIDATES = 4
_AS_WRITTEN = str.maketrans(
    {"e": "е", "g": "д", "r": "г", "b": "ь", HANZI: "?"} | dict(zip("0123456789", "оигзчбблвд", strict=True))
)


def _is_bare(meaning: Meaning) -> bool:
    """60А or ∇4: a stray stroke beside a number is enough to make one."""
    return meaning.is_old and bool(re.fullmatch(r"□?[\d,]+[^\W\d]+|∇\d+\w?", meaning.text))


def _keys(meaning: Meaning) -> list[Hashable]:
    return [meaning.key, meaning.name] if meaning.name else [meaning.key]


class Sheet:
    """What a sheet's clear labels say of its habits."""

    def __init__(self, labels: list[Label]) -> None:
        parts = [part for label in labels for part in label.parts]
        firsts = (likeliest(part.rivals)[0] for part in parts if part.rivals)
        clear = [meaning for meaning, chance in firsts if chance > _SURE]
        self._repeats: Counter[Hashable] = Counter(
            key for each in clear if each.is_old and not _is_bare(each) for key in _keys(each)
        )
        kinds = Counter(meaning.kind for meaning in clear if not _is_bare(meaning))
        words = [text_of(part.characters) for part in parts if not part.rivals]
        russian = sum(bool(re.fullmatch(r"[А-Яe]{5,}", word)) for word in words)
        self._is_soviet = russian + kinds["ost"] >= 3 + 2 * (kinds["gb159"] + sum(HANZI in word for word in words))
        self._is_chinese = kinds["gb159"] >= 2 + 2 * kinds["ost"]
        self._is_modern = kinds["iso"] >= 2 + 2 * (kinds["ost"] + kinds["gb159"])
        self._states_limits = sum(meaning.agrees is not None for meaning in clear) > max(1, 0.7 * kinds["ost"])
        finishes = [meaning.text for meaning in clear if meaning.text.startswith("∇")]
        self._has_bare_triangles = sum(text.endswith("∇") for text in finishes) > max(2, 0.7 * len(finishes))
        self._numbers_finishes = sum(not text.endswith("∇") for text in finishes) > max(2, 0.7 * len(finishes))

    def _times_repeated(self, meaning: Meaning, own: list[Hashable]) -> int:
        return sum(self._repeats[key] > (key in own) for key in _keys(meaning))

    def _weight(self, meaning: Meaning, own: list[Hashable]) -> float:
        if meaning.kind == "iso":
            oddities = int(self._states_limits and not self._is_modern)
        elif not meaning.is_old or meaning.agrees:
            oddities = 0
        elif meaning.kind == "finish":
            oddities = 2 * (self._has_bare_triangles and not meaning.text.endswith("∇")) + self._is_modern
        else:
            oddities = _is_bare(meaning) * (1 + self._states_limits) + 2 * self._is_modern
            oddities += 3 * (self._is_soviet and meaning.kind == "gb159") + (self._is_chinese and meaning.kind == "ost")
        return float(meaning.weight * _UNUSUAL**oddities * _REPEATED ** self._times_repeated(meaning, own))

    def line_of(self, label: Label) -> ReadLine:
        words = [self._figure(part, label) if part.rivals else _word(part) for part in label.parts]
        for before, word in pairwise(words):
            # Else the reader would take a stray number and the size for one.
            gap = "; " if word.is_old_mark and before.text[-1].isdigit() and not before.is_old_mark else " "
            gap = ", " if word.is_old_mark and before.is_old_mark else gap
            word.characters[:0] = [word.characters[0]._replace(text=each) for each in gap]
        first = likeliest(label.parts[0].rivals)[0][0] if label.parts[0].rivals else None
        is_dimension = bool(
            first and (first.agrees is not None or (label.spot.on_dimension_line > 0.5 and not label.is_in_cell))
        )
        return ReadLine(label.line, words, is_dimension, is_label=True, is_in_cell=label.is_in_cell)

    def _figure(self, part: Part, label: Label) -> Word:
        alone, chance = likeliest(part.rivals)[0]
        own = _keys(alone) if chance > _SURE and not _is_bare(alone) else []  # a label does not repeat itself
        ranked = likeliest(part.rivals, lambda meaning: self._weight(meaning, own))
        best, chance = ranked[0]
        seen = _seen(part, best)
        is_sure = chance > (_SURE_OF_A_SLIP if best.agrees is False else _SURE) and best.kind != "malformed"
        is_repeated = bool(best.name and self._times_repeated(best, own))
        is_sure &= seen > (
            _LEAST_SEEN if best.agrees else 0.04 if best.has_own_pitch else 0.25 if is_repeated else _CLEAR
        )
        is_sure &= not (self._states_limits and best.name and _is_bare(best) and not is_repeated)
        is_sure &= not (best.is_old and label.is_in_cell and not best.agrees)
        old = [(meaning, share) for meaning, share in ranked if meaning.is_old and re.search(r"\d", meaning.text)]
        slips = [each for each, _ in old if each.agrees is False and each is not best and _seen(part, each) > _CLEAR]
        if slips:  # what is clearly drawn is never mended to our table
            is_sure, old = False, [(slips[0], 1), *(pair for pair in old if pair[0] is not slips[0])]
        if label.is_in_cell:  # there, 40Х is a steel
            old = [(meaning, share) for meaning, share in old if "Ø" in meaning.text]
        seen_old = sum(rival.seen for rival in part.rivals if rival.meaning.is_old)
        if is_sure and self._numbers_finishes and best.is_old and best.text.endswith("∇"):  # its digit was missed
            return Word(_spread(best.text, part), classes_with(best.text), False)
        if is_sure:
            unaided, unaided_chance = likeliest(part.rivals, _without_table)[0]
            has_leaned = bool(best.agrees) and (unaided.key != best.key or unaided_chance < _SURE)
            return Word(_spread(best.text, part), [], True, has_leaned, best.is_old)
        if sum(share for _, share in old) > _PROBABLY_A_MARK and (seen_old > 0.1 or best.agrees):
            first, *others = [meaning.text for meaning, share in old[:_MOST_CANDIDATES] if share > 0.03 * old[0][1]]
            return Word(_spread(first, part), others, False)
        plain = next((meaning.text for meaning, _ in ranked if not meaning.is_old and meaning.text), best.text or "?")
        return Word(_spread(plain, part), [], False, may_be_mark=False)


def _seen(part: Part, meaning: Meaning) -> float:
    return sum(rival.seen for rival in part.rivals if rival.meaning.key == meaning.key)


def _without_table(meaning: Meaning) -> float:
    return 1 if meaning.agrees is not None else meaning.weight


def _word(part: Part) -> Word:
    text = text_of(part.characters).translate(_AS_WRITTEN).lower()
    is_sure = min(item.confidence for item in part.characters) > 0.6
    return Word(_spread(text, part), [], is_sure, may_be_mark=is_sure)


def _spread(text: str, part: Part) -> list[Character]:
    """The text laid evenly over the part, and into its rows, so that a box round the one covers the other."""
    places = [item.along for item in part.characters]
    rows = [row for row in (UPPER, LOWER) if any(item.row == row for item in part.characters)]
    rows = [MIDDLE] * len(text) + rows
    alongs = np.linspace(min(places), max(places), len(text)).tolist()
    return [
        Character(letter, along, 1, row) for letter, along, row in zip(text, alongs, rows[-len(text) :], strict=True)
    ]
