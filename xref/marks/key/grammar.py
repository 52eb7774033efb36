"""The shapes of a slot's class and of a key's designation."""

from dataclasses import dataclass

from ...reading.sizes import Size, is_times, size
from ...reading.stated import Limits, limits
from ...reading.tokens import Gap, Tokens
from ..protocol import Phrase

SLOT_LETTERS = frozenset({"ПШ", "Пш", "пш"})
_FORMS = frozenset("ABCАВС")


@dataclass(frozen=True, slots=True)
class SlotPhrase(Phrase):
    size: Size | None
    second: int | None  # the other number of 14×9
    classes: tuple[range, ...]
    limits: tuple[Limits | None, ...]  # after each class


@dataclass(frozen=True, slots=True)
class KeyPhrase(Phrase):
    word: int
    form: int | None
    numbers: tuple[int, ...]
    standard: int | None


def _class_end(tokens: Tokens, at: int) -> int | None:
    """class = letters [digit ["а"]]"""
    if not tokens[at].letters or tokens[at].gap > Gap.SPACE:
        return None
    digit, after = tokens[at + 1], tokens[at + 2]
    is_count = "count" in after.meanings or after.is_word
    if digit.is_whole and (digit.glued or (digit.number == "9" and digit.gap == Gap.SPACE and not is_count)):
        return at + 2 + (after.glued and after.letters in ("а", "a"))
    return at + 1


def slot(tokens: Tokens, at: int) -> SlotPhrase | None:
    """slot = [size ["×" number]] class [limits] ["/" class [limits]], where one class is ПШ or ПШ1"""
    found = size(tokens, at)
    start, second = found.end if found else at, None
    if found and is_times(tokens, start) and tokens[start + 1].number and tokens[start + 2].symbol != "/":
        start, second = start + 2, start + 1
    end = _class_end(tokens, start) if found else _class_end(tokens, start) or start + 1
    if end is None:
        return None
    classes, stated = [range(start, end)], [limits(tokens, end)]
    end = stated[0].end if stated[0] else end
    if tokens[end].symbol == "/" and (mate_end := _class_end(tokens, end + 1)):
        classes.append(range(end + 1, mate_end))
        stated.append(limits(tokens, mate_end))
        end = stated[1].end if stated[1] else mate_end
    if not any(tokens[each.start].letters in SLOT_LETTERS for each in classes):
        return None
    return SlotPhrase(at, end, found, second, tuple(classes), tuple(stated))


def _standard(tokens: Tokens, at: int) -> int | None:
    at += "by" in tokens[at].meanings
    return at if "numbered" in tokens[at].meanings and tokens[at].gap <= Gap.LINE else None


def key(tokens: Tokens, at: int) -> KeyPhrase | None:
    """key = [standard] "шпонка" ["призматическая"] [digit "-" | letter] number "×" number ["×" number] [standard]"""
    standard = at if "key.standard" in tokens[at].meanings else None
    word = at + (standard is not None)
    if "key.key" not in tokens[word].meanings:
        return None
    first = word + 1 + ("key.parallel" in tokens[word + 1].meanings)
    form = None
    if tokens[first].letters in _FORMS or (tokens[first].number == "9" and tokens[first + 1].symbol == "-"):
        form, first = first, first + 1 + (tokens[first + 1].symbol == "-")
    if not tokens[first].number or tokens[first].gap > Gap.LINE:
        return None
    numbers = [first]
    while len(numbers) < 4 and is_times(tokens, numbers[-1] + 1) and tokens[numbers[-1] + 2].number:
        numbers.append(numbers[-1] + 2)
    end = numbers[-1] + 1
    after = tokens[end]
    has_class = "class" in after.meanings and (after.glued or (after.capital and tokens[end + 1].number == "9"))
    if len(numbers) not in (2, 3) or has_class:  # with a class, it is a fit
        return None
    end += "mm" in after.meanings
    if standard is None and (standard := _standard(tokens, end)):
        end = standard + 1
    return KeyPhrase(at, end, word, form, tuple(numbers), standard)
