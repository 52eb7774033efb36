"""Stretches of a text that a note must not break into."""

import re
from bisect import bisect_right

_FORMULA = re.compile(
    r"\$\$[^$]{1,4000}+\$\$|(?<!\\)\$(?:(?! )[^$\n]{1,1000}+(?<! )|(?=[^$\n\\_^]{0,200}+[\\_^])[^$\n]{1,1000}+)\$(?!\d)"
    r"|\\\((?:[^\\\n]|\\[^()\n]){1,1000}+\\\)|\\\[(?:[^\\]|\\[^][]){1,2000}+\\\]"
)


class Spans:
    """By default, the formulas."""

    def __init__(self, text: str, pattern: re.Pattern[str] = _FORMULA) -> None:
        self._spans = [found.span() for found in pattern.finditer(text)]

    def next_free(self, position: int) -> int:
        index = bisect_right(self._spans, (position, -1)) - 1
        return max(position, self._spans[index][1]) if index >= 0 else position
