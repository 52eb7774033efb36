"""Putting an exploded dimension together. A text joins only where it continues both the line and the callout."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import replace
from typing import NamedTuple

from .labels import Label, text_width

_SIGN = "[Øø⌀∅φΦФ]"
_NUMBER = r"\d+(?:[.,]\d+)?"
_LETTERS = "[A-Za-zА-я]{1,2}"
_GRADE = r"\d{1,3}[аa]?"
_CLASS = rf"{_LETTERS}(?:{_GRADE})?"
_FIT = rf"{_CLASS}(?: ?/ ?(?:{_CLASS})?)?"
_DEVIATION = rf"(?:[-+−±] ?{_NUMBER}|0)"
_IN_BRACKETS = r"(?: ?\([-+−±\d.,/ ]+\))"
_STARTS = re.compile(rf"(?:^|\D){_NUMBER} ?(?:{_FIT})?$|{_SIGN}$")
_PIECE = re.compile(rf"(?:{_NUMBER})? ?/? ?(?:{_FIT})?{_IN_BRACKETS}?|{_DEVIATION}|{_GRADE}(?:/{_CLASS})?")
_MAX_PIECES = 8


class _Neighbour(NamedTuple):
    """Lengths are in heights of the text that it follows."""

    label: Label
    text: str
    left: float
    rise: float
    height: float


def _continues(text: str, piece: _Neighbour) -> bool:
    in_line = abs(piece.rise) <= 0.25 and 0.8 <= piece.height <= 1.25
    if re.search(f"(?:^|[^A-Za-zА-я]){_SIGN}$", text):
        return in_line and piece.text[0].isdigit()
    if re.search(r"(?:[A-Za-zА-я]|[рp][123])$", text) and re.fullmatch(rf"{_GRADE}(?:/{_CLASS})?", piece.text):
        return piece.text != "0" and (in_line or (-0.75 <= piece.rise <= 0.15 and 0.35 <= piece.height <= 1.05))
    if text.endswith("/") or re.search(rf"(?:^|{_SIGN} ?){_NUMBER}$", text):
        on_baseline = abs(piece.rise) <= 0.25 and 0.6 <= piece.height <= 1.25
        return on_baseline and bool(re.fullmatch(f"{_FIT}{_IN_BRACKETS}?", piece.text))
    if re.fullmatch(_DEVIATION, piece.text):
        return piece.text != "0" and -0.8 <= piece.rise <= 1 and piece.height <= 1.05
    return in_line and bool(re.fullmatch(rf"/ ?(?:{_CLASS})?|{_IN_BRACKETS}", piece.text))


class _Joiner:
    def __init__(self, pieces: list[Label]) -> None:
        self._pieces = sorted(pieces, key=lambda piece: piece.origin.x)
        self._xs = [piece.origin.x for piece in self._pieces]
        self.used: set[Label] = set()

    def _after(self, last: Label, line: Label) -> list[_Neighbour]:
        """The texts that start where `last` ends, as nearly as its width is known."""
        reach = 1.3 * last.width + 3 * line.height
        near = self._pieces[
            bisect_left(self._xs, last.origin.x - reach) : bisect_right(self._xs, last.origin.x + reach)
        ]
        found = []
        for piece in near:
            if piece is last or piece in self.used or piece.along.dot(line.along) < 0.999:
                continue
            left = (piece.origin - last.origin).dot(line.along)
            rise = (piece.origin - line.origin).dot(line.up) / line.height
            if 0.65 * last.width <= left <= 1.25 * last.width + 0.7 * line.height and abs(rise) < 1.6:
                found.append(
                    _Neighbour(piece, piece.text.strip(), left / line.height, rise, piece.height / line.height)
                )
        return found

    def _stack(self, near: list[_Neighbour], pattern: str) -> list[_Neighbour]:
        halves = [piece for piece in near if re.fullmatch(pattern, piece.text) and piece.height <= 1.25]
        if len(halves) != 2:
            return []
        lower, upper = sorted(halves, key=lambda piece: piece.rise)
        straddles = 0.2 <= upper.rise <= 1.35 and lower.rise <= 0.15
        is_close = 0.9 <= (upper.rise - lower.rise) / upper.height <= 2.4 and abs(upper.left - lower.left) <= 1
        return [upper, lower] if straddles and is_close and abs(upper.height - lower.height) < 0.15 else []

    def _under_its_class(self, line: Label) -> list[Label]:
        """A class that stands alone below the end of a line may be the lower half of a fraction."""
        found = []
        reach = line.width + 3 * line.height
        for piece in self._pieces[
            bisect_left(self._xs, line.origin.x - reach) : bisect_right(self._xs, line.origin.x + reach)
        ]:
            left, rise = ((piece.origin - line.origin).dot(axis) for axis in (line.along, line.up))
            is_below = 0.3 * line.width <= left <= 1.1 * line.width and -2 <= rise / line.height <= -0.9
            if (
                is_below
                and piece not in self.used
                and piece.along.dot(line.along) >= 0.999
                and re.fullmatch(_CLASS, piece.text.strip())
            ):
                found.append(piece)
        return found

    def joined(self, first: Label, is_half: bool = False) -> Label:
        text, last = first.text.strip(), first
        parts: list[Label] = []
        while len(parts) < _MAX_PIECES:
            near = [] if text.endswith(")") else self._after(last, first)
            if not is_half and re.search(rf"(?:^|{_SIGN} ?){_NUMBER}$", text) and (fit := self._stack(near, _CLASS)):
                self.used.update(half.label for half in fit)
                halves = [self.joined(half.label, is_half=True) for half in fit]
                text += " " + "/".join(half.text.strip() for half in halves)
                parts += halves
                break
            following = [piece for piece in near if _continues(text, piece) and (piece.text.isalnum() or not is_half)]
            grades = [piece for piece in following if piece.text.isalnum() and piece.text[0].isdigit()]
            if not (is_half or grades) and (deviations := self._stack(near, _DEVIATION)):
                text += f"({'/'.join(half.text for half in deviations)})"
                following = deviations
            elif len(following := grades or following) == 1:
                piece = following[0].text
                text += f"({piece})" if piece[0] in "-+−±" else piece
            else:
                break
            parts += [piece.label for piece in following]
            self.used.update(parts)
            last = parts[-1]
        if re.search(rf"{_SIGN} ?{_NUMBER} ?{_CLASS}$", text) and len(below := self._under_its_class(first)) == 1:
            self.used.add(below[0])
            parts.append(self.joined(below[0], is_half=True))
            text += " " + parts[-1].text.strip()  # with no bar, the reader gives both readings
        return replace(first, text=text, parts=tuple(parts)) if parts else first


def with_pieces_joined(labels: list[Label]) -> list[Label]:
    loose = [label for label in labels if label.record.kind in ("TEXT", "MTEXT", "ATTRIB") and "\n" not in label.text]
    joiner = _Joiner([label for label in loose if _PIECE.fullmatch(label.text.strip())])
    joined = {}
    starts = (label for label in loose if text_width(label.text) < 20 and _STARTS.search(label.text.strip()))
    for label in sorted(starts, key=lambda label: label.origin.dot(label.along)):
        if label not in joiner.used:
            joined[label] = joiner.joined(label)
    return [joined.get(label, label) for label in labels if label not in joiner.used]
