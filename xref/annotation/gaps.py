"""The gaps that struck, deleted and hidden text leaves in a document."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace

from ..formats.runs import Gap
from ..messages import Message
from ..reading.markup import plain_text
from .hits import Hit

_CONTINUES_CLASS = re.compile(r"\s*[\d/]|[A-Za-zА-я]")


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
            caution = Message(
                "left_out",
                "Struck, deleted or hidden text was left out ({text}): check the mark.",
                text=", ".join(left_out[:5]),
            )
            hit = replace(hit, remarks=(*hit.remarks, caution))
        noted.append(hit)
    return noted
