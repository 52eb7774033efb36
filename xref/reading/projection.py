"""A text with parts of it replaced, and the way back to places in the source."""

import re
from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple


class _Replacement(NamedTuple):
    end: int
    source_start: int
    source_end: int


class Projection:
    """`source` with each match of a pattern replaced."""

    def __init__(self, source: str, pattern: re.Pattern[str], replacement: Callable[[re.Match[str]], str]) -> None:
        pieces: list[str] = []
        self._starts, self._replacements = [0], [_Replacement(0, 0, 0)]
        self._source_length = len(source)
        done = length = 0
        for found in pattern.finditer(source):
            new = replacement(found)
            pieces += (source[done : found.start()], new)
            start = length + found.start() - done
            done, length = found.end(), start + len(new)
            self._starts.append(start)
            self._replacements.append(_Replacement(length, found.start(), done))
        self.text = "".join([*pieces, source[done:]])

    def _source_of(self, position: int) -> range:
        """The part of the source that one character came from."""
        last = self._replacements[bisect_right(self._starts, position) - 1]
        if position < last.end:
            return range(last.source_start, last.source_end)
        offset = last.source_end + position - last.end
        return range(offset, offset + 1)

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        return self._source_of(start).start, self._source_of(end - 1).stop

    def widest_span(self, start: int, end: int) -> tuple[int, int]:
        """With any markup on either side that was replaced by nothing."""
        first, last = self.source_span(start, end)
        before = self._source_of(start - 1).stop if start else 0
        after = self._source_of(end).start if end < len(self.text) else self._source_length
        return min(first, before), max(last, after)
