"""The gaps that struck, deleted and hidden text leaves in a Word document or a web page."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, fields
from typing import NamedTuple

from ..messages import translator
from ..reading.markup import plain_text
from .hits import Hit

BARRIER = " … "  # no callout reads across it
_ANOTHER_SIZE = re.compile(r"(?:[ØФф∇]\s?|[^\d\s][,;]|\S\s|[\u4e00-\u9fff])[1-9]|^[ØФф]")
_ENDS_IN_SIZE = re.compile(r"(?<![A-Za-zА-УХ-ух-я\d])\d+\s*(?:мм|mm)?\s*$")
_CONTINUES_CLASS = re.compile(r"\s*[\d/]|[A-Za-zА-я]")


class Gap(NamedTuple):
    position: int  # in the text that stands
    text: str


def filler(before: str, left_out: str) -> str:
    """What takes a gap's place. In `Ø50 [А3 и Ø60] Х4`, the class belongs to the size that has gone."""
    parts_size_from_class = _ENDS_IN_SIZE.search(before[-20:]) and _ANOTHER_SIZE.search(plain_text(left_out))
    return BARRIER if parts_size_from_class or "\n" in left_out else ""


@dataclass(frozen=True, slots=True)
class _AmendedHit(Hit):
    left_out: str = ""

    def note(self, lang: str = "en") -> str:
        caution = translator(lang)(
            "Struck, deleted or hidden text was left out ({text}): check the mark.", text=self.left_out
        )
        return f"{Hit.note(self, lang).rstrip('.。')}; {caution}"


def _alters(gap: Gap, hit: Hit, text: str) -> bool:
    if gap.position <= hit.start:
        return hit.text[0].isdigit() and gap.text[-1].isdigit()
    if gap.position < hit.end:
        return True
    between = text[hit.end : gap.position]
    return between in ("", " ", "\xa0") and bool(_CONTINUES_CLASS.match(between + gap.text))


def with_cautions(hits: Sequence[Hit], gaps: Sequence[Gap], text: str) -> list[Hit]:
    """A hit that a gap has changed, such as `Ø50 А[3]`, says so in its note. Gaps are in order."""
    positions = [gap.position for gap in gaps]
    noted: list[Hit] = []
    for hit in hits:
        near = gaps[bisect_left(positions, hit.start) : bisect_right(positions, hit.end + 1)]
        left_out = [plain_text(gap.text)[:40] for gap in near if gap.text.strip() and _alters(gap, hit, text)]
        if left_out:
            values = {field.name: getattr(hit, field.name) for field in fields(hit)}
            values["answer"] = copy(hit.answer)  # hits that share an answer share a note
            noted.append(_AmendedHit(**values, left_out=", ".join(left_out[:5])))
        else:
            noted.append(hit)
    return noted
