"""The values of a slot's class and of a key's designation."""

from decimal import Decimal
from typing import NamedTuple

from ...errors import CalloutError
from ...messages import Message
from ...reading.sizes import sizes_mm
from ...reading.stated import Stated, stated_in
from ...reading.tokens import TokenLine
from .grammar import KeyPhrase, SlotPhrase

_LATIN = str.maketrans("АВС", "ABC")


class Slot(NamedTuple):
    sizes: tuple[Decimal, ...]  # several where any of them may be the width
    classes: tuple[str, ...]
    stated: tuple[Stated | None, ...]
    problem: Message | None = None


class Key(NamedTuple):
    numbers: tuple[Decimal, ...]
    form: str  # of its ends, as it stands before the sizes: 2- or B
    is_chinese: bool
    is_old: bool
    other_standard: str  # one that we do not know


def _number(line: TokenLine, at: int) -> Decimal:
    return Decimal(line.text(at)[:12].replace(",", "."))


def slot_of(phrase: SlotPhrase, line: TokenLine) -> Slot:
    classes = tuple("".join(map(line.text, each)) for each in phrase.classes)
    stated = tuple(stated_in(each, line) if each else None for each in phrase.limits)
    try:
        sizes = sizes_mm(phrase.size, line) if phrase.size else ()
    except CalloutError as error:
        return Slot((), classes, stated, error.message)
    return Slot((*sizes, _number(line, phrase.second)) if phrase.second else sizes, classes, stated)


def key_of(phrase: KeyPhrase, line: TokenLine) -> Key:
    meanings = frozenset() if phrase.standard is None else line.tokens[phrase.standard].meanings
    form = "" if phrase.form is None else line.text(phrase.form).translate(_LATIN)
    is_known = phrase.standard is None or meanings & {"key.standard", "key.old_standard"}
    return Key(
        tuple(_number(line, at) for at in phrase.numbers),
        form + "-" * form.isdigit(),
        "key.chinese_standard" in meanings or (not meanings and line.tokens[phrase.word].script == "chinese"),
        "key.old_standard" in meanings,
        "" if is_known or phrase.standard is None else line.text(phrase.standard),
    )
