"""A text with its markup taken out, and the way back to positions in the source."""

import re
from bisect import bisect_right
from collections.abc import Callable

from ..notation.clean import LATEX_DIAMETER, LATEX_LETTERS, LATEX_STYLE

RAISED = "\u2009"  # stands before raised text, which is a footnote mark or a deviation but never a grade
_SAME_LENGTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "₀₁₂₃₄₅₆₇₈₉ₐ\xa0\u202f\u3000−–‑⁄∕øØ⌀∅⊘\uf0c6\uf066\uf046▽▿\uf0d1",
    "0123456789а   ---//ØØØØØØØØ∇∇∇",
)
_MARKUP = re.compile(
    rf"(?=[\\{{}}$_^*~%\xad\u200b\u2060 ])(?:"
    rf"(?P<sign>(?:{LATEX_DIAMETER}|%%[cC])(?! ?_)(?P<digits> ?\d(?: [\d.,]){{1,5}}(?= ))?)"
    r"|(?P<finish>\\(?:nabla|bigtriangledown|triangledown) ?)"
    r"|(?P<bar> ?\} ?\{ ?(?!\}))"
    r"|(?P<space>\\[dtc]?frac ?\{ ?|\\[,;: ]|\\q?quad|~)"
    r"|(?P<raised> ?\^ ?)"
    rf"|(?P<letter>\\(?P<command>{'|'.join(LATEX_LETTERS)})(?![A-Za-z]) ?)"
    rf"|(?:{LATEX_STYLE}) ?|\\[!()\[\]]| ?_ ?|\{{ ?| ?\}}|\$+|\*+|[\xad\u200b\u2060])"
)
_FORMULA = re.compile(
    r"\$\$[^$]{1,4000}+\$\$|(?<!\\)\$(?:(?! )[^$\n]{1,1000}+(?<! )|(?=[^$\n\\_^]{0,200}+[\\_^])[^$\n]{1,1000}+)\$(?!\d)"
    r"|\\\((?:[^\\\n]|\\[^()\n]){1,1000}+\\\)|\\\[(?:[^\\]|\\[^][]){1,2000}+\\\]"
)


class Projection:
    """`source` with each match of a pattern replaced."""

    def __init__(self, source: str, pattern: re.Pattern[str], replacement: Callable[[re.Match[str]], str]) -> None:
        pieces: list[str] = []
        # For each replacement: where it starts here, and where it ends here, starts in the source and ends there.
        self._starts, self._spans = [0], [(0, 0, 0)]
        done = length = 0
        for found in pattern.finditer(source):
            new = replacement(found)
            pieces += (source[done : found.start()], new)
            start = length + found.start() - done
            done, length = found.end(), start + len(new)
            self._starts.append(start)
            self._spans.append((length, found.start(), done))
        self.text = "".join([*pieces, source[done:]])

    def _source_of(self, position: int) -> tuple[int, int]:
        end, source_start, source_end = self._spans[bisect_right(self._starts, position) - 1]
        offset = source_end + position - end
        return (source_start, source_end) if position < end else (offset, offset + 1)

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        return self._source_of(start)[0], self._source_of(end - 1)[1]


def _plain(found: re.Match[str]) -> str:
    if found.lastgroup == "sign":  # OCR puts a space between the digits of a formula
        return "Ø" + (found["digits"] or "").replace(" ", "")
    if found.lastgroup == "letter":
        return LATEX_LETTERS[found["command"]]
    return {"finish": "∇", "bar": "/", "space": " ", "raised": RAISED}.get(found.lastgroup or "", "")


def as_read(source: str) -> Projection:
    """What a reader sees: no LaTeX, emphasis marks or full-width forms."""
    same = source.translate(_SAME_LENGTH)
    return Projection(same, _MARKUP, _plain)


class Spans:
    """Stretches of a text that a note must not break into."""

    def __init__(self, text: str, pattern: re.Pattern[str] = _FORMULA) -> None:
        self._spans = [found.span() for found in pattern.finditer(text)]

    def next_free(self, position: int) -> int:
        index = bisect_right(self._spans, (position, -1)) - 1
        return max(position, self._spans[index][1]) if index >= 0 else position
