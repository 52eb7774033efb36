"""Why a text holds no callout, and what would work."""

import re
from collections.abc import Iterable

from ...errors import CalloutError, XrefError
from ...messages import Message
from ...options import Options
from ...reading.look_alikes import not_a_callout, unmistakable
from ...reading.markup import plain_text
from ...reading.sizes import Sign, Size, size, sizes_mm, stands_free
from ...reading.tokens import TokenLine, line_of
from ...units import plain
from ..not_fits import BEARING_CLASS, THREAD_CLASS
from ..protocol import Phrase, Setting
from .answer import result_for
from .binding import look_alike_of, query_of
from .grammar import Callout
from .readings import unknown_class
from .suggest import mend_size, suggestions

_THREAD = re.compile(
    r"(?<![\w.])(?:[1-4]?[MМ]|м|Tr|Трап\.?|Уп\.?|Сп\.? ?[MМ]) ?\d|^m\d|^(?:G|Rc?|[КK]) ?\d+(?: \d)?/\d"
    r"|^\d.*(?:UN[CF]|NPT|BSW)"
    r"|(?i:резьб|thread|труб\.? ?\d+(?:/|$)|\d ?труб)|螺[纹紋]|\d ?- ?\d[HGhgeНн](?:\d[HGhgeН])?(?:/\d[hge])?$"
)
_BEARING = re.compile(
    r"(?<![^\W\dØ])[ГТНПСДХРTHCXPΓΠгтнпсдхр] ?[1-3]? ?[пПΠn](?![^\W\d])|\b[GTNSX][13]?p\b"
    r"|(?<![^\W\dØ])L[0-6] ?/|/ ?l[0-6]\b|\bKB ?/|/ ?hB\b"
)


def foreign_class(text: str) -> Message | None:
    """Thread and bearing classes look like fits, but have tables of their own."""
    if _BEARING.search(text):
        return BEARING_CLASS
    if _THREAD.search(text):
        return THREAD_CLASS
    return None


def missing_size(classes: str) -> CalloutError:
    return CalloutError(Message("missing_size", "The size is missing. Put it first, as in Ø50 {rest}.", rest=classes))


def _unbelieved(callout: Callout, line: TokenLine, options: Options) -> XrefError | None:
    """Why a phrase with the shape of a callout was not taken for one."""
    bound = query_of(callout, line, Setting(options, ""), None)
    if bound is None or not callout.has_class:
        return None
    query, end = bound
    typed = line.typed(callout.start, end)
    if thing := look_alike_of(callout, line):
        return CalloutError(not_a_callout(typed, thing.name))
    if query.readings.problem:
        return None if unmistakable(line.shown.text) else result_for(query, typed, options).error
    if not query.sizes:
        return None
    message = Message(
        "not_a_callout", "Nothing shows that “{text}” is a callout. If it is, put Ø before it.", text=typed
    )
    return CalloutError(message, [f"Ø{plain(query.sizes[0])} {query.written}"])


def first_size(line: TokenLine) -> Size | None:
    """The first size with a diameter sign, or else the one that the text starts with."""
    found = [each for at in range(len(line)) if (each := size(line.tokens, at)) and stands_free(line.tokens, at, 0)]
    signed = (each for each in found if each.sign is Sign.DIAMETER)
    return next(signed, None) or next((each for each in found if not _has_letters(line, 0, each.start)), None)


def _has_letters(line: TokenLine, start: int, end: int) -> bool:
    words = {"hole", "shaft", "system_name", "fit", "size"}
    return any(token.script and not token.meanings & words for token in line.tokens[start:end])


def _no_class(line: TokenLine, options: Options) -> CalloutError:
    found = first_size(line)
    if found is None and not _has_letters(line, 0, len(line)):
        return CalloutError(Message("empty", "There is no callout. Write a size and a class, as in Ø50 А3/Х3."))
    sizes = sizes_mm(found, line) if found else ()
    rest = found.end if found else 0
    if found and not any(token.letters for token in line.tokens[rest:]) and not _has_letters(line, rest, rest + 2):
        return CalloutError(
            Message(
                "missing_class", "There is no class after the size. Add it, as in Ø50 А3, or use identify to find it."
            )
        )
    near = suggestions(line.text(rest, len(line)), sizes[0] if sizes else None, options)
    return CalloutError(unknown_class(line.typed(rest, len(line))), near)


def _mended(line: TokenLine, options: Options) -> list[str]:
    """Ø4O АЗ"""
    text = plain_text(line.shown.source)
    mended = line_of(mend_size(text))
    found = first_size(mended) if mended.shown.source != text else None
    return suggestions(mended.text(found.end, len(mended)), sizes_mm(found, mended)[0], options) if found else []


def why_no_callout(line: TokenLine, phrases: Iterable[Phrase], options: Options) -> XrefError:
    if foreign := foreign_class(line.shown.text):
        return CalloutError(foreign)
    try:
        errors = (_unbelieved(phrase, line, options) for phrase in phrases if isinstance(phrase, Callout))
        error = next(filter(None, errors), None)
        if error is None and (thing := unmistakable(line.shown.text)):
            return CalloutError(not_a_callout(line.shown.source.strip(), thing))
        error = error or _no_class(line, options)
        mended = _mended(line, options) if error.code in ("unknown_class", "missing_class") else ()
    except CalloutError as bad_size:
        return CalloutError(bad_size.message)
    return CalloutError(error.message, mended) if mended else error
