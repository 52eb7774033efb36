"""What a part's name says of the callout beside it. The two are read together, as one typed line."""

import re
from functools import lru_cache
from typing import NamedTuple

from ..conversion import answer
from ..errors import CalloutError
from ..limits.zone import FEATURES
from ..messages import Message
from ..reading.context import LOOK_ALIKE_WORDS
from ..reading.tokens import line_of
from .joining import Question
from .layout import ColumnSet
from .status import status_of
from .survey import DIAMETER_SIGN

_WORD = re.compile(r"[^\W\d_]{3,}|[\u4e00-\u9fff]+")
_MOST_WORDS = 5
_PRODUCT_GRADE = re.compile(r"[\d.,]+ ?[АВСABC]")


class Name(NamedTuple):
    """Only its words, so that most names come down to few."""

    words: str
    look_alikes: frozenset[str]  # of the first word that names one
    is_fastener: bool


@lru_cache(maxsize=4096)
def _name(words: str) -> Name | None:
    meanings = [token.meanings for token in line_of(words).tokens if token.meanings]
    first = meanings[0] if meanings else frozenset()
    return Name(words, first & (LOOK_ALIKE_WORDS | {"bolt"}), bool(first & {"bolt", "stock"})) if meanings else None


@lru_cache(maxsize=4096)
def name_in(cell: str) -> Name | None:
    """None if the reader knows no word of it."""
    return _name(" ".join(_WORD.findall(cell)[:_MOST_WORDS]))


def _refusal(name: Name, asked: Question, is_headed_as_fits: bool) -> CalloutError | None:
    if not name.look_alikes:
        return None
    # Under Посадка, a washer's 17А7 is its bore; but rebar is rebar under any heading.
    if is_headed_as_fits and name.is_fastener:
        return None
    if name.is_fastener and _PRODUCT_GRADE.fullmatch(asked.text) and not DIAMETER_SIGN.search(asked.text):
        return CalloutError(
            Message(
                "not_a_callout",
                "“{text}” looks like the size and product grade of a fastener. If it is a callout, put Ø before it.",
                text=asked.text,
            )
        )
    error = answer(f"{name.words} {asked.text.replace(' кл. ', '')}", asked.options).error
    return error if isinstance(error, CalloutError) and error.code == "not_a_callout" else None


def with_name(asked: Question, name: Name, chosen: ColumnSet) -> Question:
    if asked.error:
        return asked
    if error := _refusal(name, asked, chosen.is_headed_as_fits):
        return asked._replace(error=error)
    if asked.options.feature or status_of(asked.text, asked.options) != "ambiguous":
        return asked
    # A length such as 8Н may be the width of a slot in the shaft.
    if not (chosen.holds_diameters or DIAMETER_SIGN.search(asked.text)):
        return asked
    sign = "" if DIAMETER_SIGN.search(asked.text) else "Ø"
    together = answer(f"{name.words} {sign}{asked.text}", asked.options)
    sides = [side for side in FEATURES if getattr(together, side)]
    if together.status != "ok" or len(sides) != 1:
        return asked
    why = Message(
        "by_name", "Read as: {feature}, since the part is named “{name}”.", feature=FEATURES[sides[0]], name=name.words
    )
    return asked._replace(options=asked.options._replace(feature=sides[0]), warnings=(*asked.warnings, why))
