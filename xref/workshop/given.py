"""The numbers that `identify` is given: a size with its deviations, two limit sizes, or one measurement."""

from dataclasses import dataclass, replace
from decimal import Decimal

from ..conversion import checked_line
from ..errors import CalloutError
from ..marks.reader import ignored
from ..messages import Message
from ..reading.context import LOOK_ALIKE_WORDS, Around, is_count
from ..reading.named import Named, naming
from ..reading.place import Place
from ..reading.sizes import Sign, Size, is_times, size, stands_free
from ..reading.stated import Stated, limits, stated_in
from ..reading.tokens import TokenLine, Tokens
from .numbers import not_a_size, only_size


@dataclass(frozen=True)
class Given:
    size_mm: Decimal
    stated: Stated | None
    other_mm: Decimal | None  # the second limit size
    named: Named
    ignored: tuple[str, ...]


def _has_another_job(tokens: Tokens, at: int) -> bool:
    """A count, a length, or the number of a steel or an item."""
    word = tokens[at - 1 - (tokens[at - 1].symbol in (".", "="))]
    is_labelled = word.meanings & (LOOK_ALIKE_WORDS | {"length"}) or word.letters == "L"
    is_steel = "steel" in tokens[at + 1].meanings and tokens[at + 1].glued
    return bool(is_labelled) or is_steel or is_count(tokens, at) or is_times(tokens, at - 1)


def _nominal(line: TokenLine) -> Size:
    tokens = line.tokens
    sizes = [found for at in range(len(line)) if (found := size(tokens, at)) and stands_free(tokens, at, 0)]
    free = [found for found in sizes if found.sign is Sign.DIAMETER] or [
        found for found in sizes if not _has_another_job(tokens, found.start)
    ]
    if not free:
        raise not_a_size(line.shown.source)
    first = free[0].numbers[-1].start
    if len(free[0].numbers) > 1:  # 120 119.9 is two sizes, not 120,119.9
        return replace(free[0], end=first + 1, numbers=(range(first, first + 1),))
    return free[0]


def _second_limit_size(line: TokenLine, at: int, first_mm: Decimal) -> Size | None:
    """In 24.915-24.975 the dash is not a minus; in 25 -25 it is."""
    joint = line.tokens[at].symbol
    found = size(line.tokens, at + (joint in ("-", "/", ";", ",", "÷", "~", "…")))
    if found is None or line.tokens[found.numbers[-1].start].number == "0" or limits(line.tokens, found.end, True):
        return None
    other_mm = only_size(found, line)
    near = abs(other_mm - first_mm) < min(other_mm, first_mm) / (5 if joint == "-" else 1)
    is_last = not line.tokens[found.end].number
    return found if near and is_last and (joint != "-" or other_mm % 1 or first_mm % 1) else None


def _unreadable() -> CalloutError:
    return CalloutError(
        Message(
            "bad_limits",
            "Give a size with its deviations (25 -0.025 -0.085), two limit sizes (24.975 24.915), or one "
            "measured size.",
        )
    )


def read_given(text: str) -> Given:
    line = checked_line(text)
    tokens, nominal = line.tokens, _nominal(line)
    size_mm, end = only_size(nominal, line), nominal.end
    stated, other_mm = None, None
    written = limits(tokens, end, eager=True)
    second = None if written and len(written.limits) == 2 else _second_limit_size(line, end, size_mm)
    if second:
        other_mm, end = only_size(second, line), second.end
    elif written:
        stated, end = stated_in(written, line), written.end
        if stated is None:
            raise _unreadable()
    for at in (*range(nominal.start), *range(end, len(line))):
        is_class = (
            "class" in tokens[at].meanings and at == end and not is_times(tokens, at) and tokens[at].letters != "L"
        )
        is_stray = tokens[at].number and not _has_another_job(tokens, at) and (at >= end or nominal.sign is Sign.NONE)
        if is_class or is_stray or tokens[at].meanings & {"cm", "inch"}:
            raise _unreadable()
    named, _, read = naming(Around.of(tokens, nominal.start, end, 0, Place.TYPED))
    return Given(size_mm, stated, other_mm, named, ignored(text, [line.span(read.start, read.stop, True)]))
