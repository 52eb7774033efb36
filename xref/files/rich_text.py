"""A cell's text put together from runs that may be struck out, raised or lowered."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from .book import Displayed

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_DEVIATION = re.compile(r"\s*(?:[-+−–±＋－]|0)")
_NUMBERED_PRESS_FIT = re.compile(r"(?:П[рp]|Pr)\s*\d$", re.IGNORECASE)


class Look(NamedTuple):
    struck: bool = False
    script: str = ""  # "sub", "sup" or nothing


class Run(NamedTuple):
    text: str
    look: Look


def _joined(runs: Iterable[Run]) -> str:
    """А with a lowered 3 is А3. A raised number is a power or a footnote, unless it is a deviation."""
    text, script, is_deviation = "", "", False
    for run in runs:
        piece = run.text
        if run.look.script != script:
            is_deviation = bool(_DEVIATION.match(piece))
            # Digits at different heights are different numbers, except in a class such as Пр1₃.
            if text[-1:].isdecimal() and piece[:1].isdecimal() and not _NUMBERED_PRESS_FIT.search(text[-8:]):
                text += " "
            script = run.look.script
        text += piece.translate(_RAISED) if script == "sup" and not is_deviation else piece
    return text


def cell_of(runs: list[Run], tidy: Callable[[str], str] = str) -> str | Displayed:
    whole = tidy(_joined(runs))
    if not any(run.look.struck for run in runs):
        return whole
    standing = tidy(_joined(run for run in runs if not run.look.struck))
    return whole if standing == whole else Displayed(whole, standing)
