"""How much of a document OCR could see, and what the summary says of the rest."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ..formats.pages.document import page_ranges
from ..messages import Message, translator

_GOOD_DIGIT_PIXELS = 18


@dataclass(frozen=True)
class Coverage:
    """Each field holds numbers of pages."""

    recognised: Sequence[int] = ()
    in_part: Sequence[int] = ()  # their text was read, but not their pictures or outlines
    small_digits: Mapping[int, float] = field(default_factory=dict)  # with the height in pixels
    blank: Sequence[int] = ()  # OCR found no lettering
    with_hidden_text: Sequence[int] = ()

    def lines(self, labels: int, unsure: int, lang: str) -> Iterator[str]:
        _ = translator(lang)
        if self.recognised:
            yield _(
                "Other labels with a digit: {count} (not read surely {unsure}). "
                "OCR may have missed marks: look over the page.",
                count=labels,
                unsure=unsure,
            )
        if self.small_digits:
            pixels = min(self.small_digits.values())
            yield _(
                "Digits are only about {pixels} pixels high, too small to read well, on pages: {pages}. "
                "Scan again at {times} times the resolution. For most drawings 300 dpi is enough.",
                pixels=round(pixels),
                pages=page_ranges(sorted(self.small_digits)),
                times=math.ceil(_GOOD_DIGIT_PIXELS / pixels),
            )
        if self.blank:
            yield _(
                "OCR found no lettering on pages: {pages}. If they have some, scan again at 300 dpi or more.",
                pages=page_ranges(list(self.blank)),
            )

    def not_read(self) -> Iterator[Message]:
        if self.in_part:
            yield Message(
                "pictures",
                "Pictures or lettering in outlines were not read on pages: {pages}. "
                "OCR is off or not installed, or there are too many pages or pixels for it.",
                pages=page_ranges(list(self.in_part)),
            )
        if self.with_hidden_text:
            yield Message(
                "hidden_text",
                "Text that is covered, invisible or on a hidden layer was left out on pages: {pages}.",
                pages=page_ranges(list(self.with_hidden_text)),
            )
