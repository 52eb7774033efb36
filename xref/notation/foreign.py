"""Thread and bearing classes, which look like fits but have tables of their own."""

import re

from ..messages import Message

# Steels such as 40Х, 65Г and 60С2А, which also read as callouts.
STEEL = re.compile(r"(?:09|[1-7][05]|38|14)(?:[ХГЛX]|Г2|[СC]2[АA]?)")
_THREAD = re.compile(
    r"^(?:\d+ ?[-x×х] ?)?(?:[MМмm]|Tr|Трап\.?|Уп\.?|Сп\.? ?[MМ]) ?\d|^(?:G|Rc?|[КK]) ?\d+(?: \d)?/\d"
    r"|^\d.*(?:UN[CF]|NPT|BSW)"
    r"|(?i:резьб|thread|труб\.? ?\d|\d ?труб)|螺[纹紋]|\d ?- ?\d[HGhgeНн](?:\d[HGhgeН])?(?:/\d[hge])?$"
)
_BEARING = re.compile(
    r"(?<![^\W\dØ])[ГТНПСДХРTHCXPΓΠгтнпсдхр] ?[1-3]? ?[пПΠn](?![^\W\d])|\b[GTNSX][13]?p\b"
    r"|(?<![^\W\dØ])L[0-6] ?/|/ ?l[0-6]\b|\bKB ?/|/ ?hB\b|(?i:подшипник|bearing)|[轴軸]承"
)


def foreign_class(text: str) -> Message | None:
    """What cleaned text that is no fit is instead, if we can tell."""
    if _THREAD.search(text):
        return Message("thread_class", "This is a thread class. Threads have their own tables, which we do not hold.")
    if _BEARING.search(text):
        return Message(
            "bearing_class", "This is a bearing seat class. Bearings have their own tables, which we do not hold."
        )
    return None
