"""note = {word} item {{word} item}, where item = grade | class | "ОСТ 1010" | "GB159-59". See clues.py."""

from dataclasses import dataclass
from typing import NamedTuple

from ...reading.place import Place
from ...reading.tokens import Gap, Token, Tokens
from ..protocol import Phrase

_REACH, _MAX_STRANGE_WORDS = 70, 4
_CLASS_ROLES = {
    **dict.fromkeys(("А", "A", "D"), "hole"),
    **dict.fromkeys(("В", "B", "d"), "shaft"),
    **dict.fromkeys(("СМ", "CM", "См", "SM"), "other"),
}
_ROLE_WORDS = {"hole": "hole", "inner": "hole", "shaft": "shaft", "outer": "shaft", "general.rest": "other"}
_SIZE_WORDS = frozenset({"general.size", "general.tolerance"})
_OPENERS = _SIZE_WORDS | {"general.free", "general.rest", "general.standard", "general.by", "gb159", "hole", "inner"}
_FILLERS = _OPENERS.union(_ROLE_WORDS, {"general.without", "general.filler", "link", "list", "preposition", "accuracy"})
_OTHER_CLASSES = frozenset({"general.foreign", "bearing", "thread", "motor"})


class Item(NamedTuple):
    """A grade or a class."""

    number: int  # its token
    roles: frozenset[str]  # hole, shaft or other; none for all sizes
    system: str | None = None  # as a class's letter tells


@dataclass(frozen=True, slots=True)
class Note(Phrase):
    items: tuple[Item, ...]
    systems: frozenset[str]  # that it names
    script: str
    is_bare: bool  # no word says what it is about
    is_plain: bool  # it has no word that we do not know
    said: frozenset[str]  # the meanings of the words before the first item


def _is_numeral(token: Token) -> bool:
    return token.number in ("9", "99") or token.value.isdigit() or "general.roman" in token.meanings


def _past(tokens: Tokens, at: int, meaning: str) -> int:
    """Past a word with this meaning and the full stop that shortens it."""
    if meaning not in tokens[at].meanings:
        return at
    return at + 1 + (tokens[at + 1].symbol == "." and "abbreviation" in tokens[at].meanings)


def _grade(tokens: Tokens, at: int) -> tuple[int, int] | None:
    """grade = ordinal "класс" ["точности"] | "класс" ["точности"] ordinal. Gives the ordinal and the end."""
    if _is_numeral(tokens[at]):
        ending = at + 1 + (tokens[at + 1].symbol == "-")
        has_ending = tokens[ending].glued and tokens[ending].script in ("cyrillic", "latin")
        word = ending + 1 if has_ending and "grade" not in tokens[ending].meanings else at + 1
        if "grade" in tokens[word].meanings:
            return at, _past(tokens, _past(tokens, word, "grade"), "accuracy")
    elif "grade" in tokens[at].meanings:
        number = _past(tokens, _past(tokens, at, "grade"), "accuracy")
        if _is_numeral(tokens[number]) and tokens[number + 1].symbol not in ("-", "/"):
            return number, number + 1
    return None


def _class_role(tokens: Tokens, at: int, roles: set[str]) -> str | None:
    """class = ("А" | "В" | "СМ" | "D" | "d") grade"""
    grade, after = tokens[at + 1], tokens[at + 2]
    runs_on = after.glued and after.script in ("latin", "cyrillic")
    if grade.number not in ("9", "99") or grade.gap > Gap.SPACE or runs_on or "grade" in after.meanings:
        return None
    if tokens[at].letters in ("С", "C") and roles == {"shaft"}:  # the sliding shaft has the limits of В
        return "shaft"
    return _CLASS_ROLES.get(tokens[at].letters)


def _half(tokens: Tokens, at: int) -> int | None:
    """The end of the ±1/2 in “остальных ±1/2 допуска 7 класса”."""
    if tokens[at].symbol != "±":
        return None
    if tokens[at + 1].symbol == "½":
        return at + 2
    return at + 4 if (tokens[at + 1].number, tokens[at + 2].symbol, tokens[at + 3].number) == ("9", "/", "9") else None


def _system(token: Token) -> str | None:
    if "gb159" in token.meanings:
        return "gb159"
    return (
        "ost"
        if "general.standard" in token.meanings or ("ost" in token.meanings and token.script == "chinese")
        else None
    )


def _names_free_sizes(said: set[str]) -> bool:
    if "general.free" in said:
        return not _SIZE_WORDS.isdisjoint(said)
    return "general.size" in said and ("general.rest" in said or {"general.without", "general.tolerance"} <= said)


def _breaks(tokens: Tokens, at: int, has_item: bool) -> bool:
    """Whether the sentence ends before this token."""
    token, before = tokens[at], tokens[at - 1]
    if token.gap is Gap.PARAGRAPH:
        return True
    if token.symbol == ".":
        return before.meanings.isdisjoint({"abbreviation", "general.short"})
    if "numbered" in token.meanings or not has_item:
        return False
    if "general.free" in token.meanings:  # the next note
        return True
    starts_anew = token.gap is Gap.LINE or before.symbol == "."
    is_wrapped = before.symbol in (",", ";", ":") or before.meanings & {"general.by", *_ROLE_WORDS}
    return starts_anew and not is_wrapped and (token.capital or token.script not in ("cyrillic", "latin"))


def _is_of_something_else(tokens: Tokens, at: int) -> bool:
    """класс чистоты, or a grade of another standard. In “резьба М10” the word starts the next mark."""
    token, following = tokens[at], tokens[at + 1]
    if token.gap >= Gap.LINE or following.symbol == "∇" or ("thread" in token.meanings and following.capital):
        return False
    if tokens[at - 1].symbol == "." and token.capital and token.meanings & {"thread", "bearing"}:  # a new sentence
        return False
    is_other_standard = "numbered" in token.meanings and not _system(token)
    return is_other_standard or bool(token.meanings & _OTHER_CLASSES) or "other_grade" in token.meanings


def note_shape(tokens: Tokens, start: int, place: Place) -> Note | None:
    first = tokens[start]
    is_typed_grade = not place.in_document and first.number == "9" and "grade" in tokens[start + 1].meanings
    if _OPENERS.isdisjoint(first.meanings) and first.letters not in _CLASS_ROLES and not is_typed_grade:
        return None
    items: list[Item] = []
    said: set[str] = set()  # the meanings of the words before the first item
    roles: set[str] = set()
    systems: set[str] = set()
    strange_words: list[int] = []
    at = end = start
    while at < start + _REACH and (at == start or not _breaks(tokens, at, bool(items))):
        token = tokens[at]
        if role := _class_role(tokens, at, roles):
            items.append(Item(at + 1, frozenset({role}), "gb159" if token.letters in "Dd" else "ost"))
            at = end = at + 2
            roles = set()
        elif grade := _grade(tokens, at):
            number, at = grade
            if _is_of_something_else(tokens, at + ("general.by" in tokens[at].meanings)):
                break
            items.append(Item(number, frozenset(roles if items else roles - {"other"})))
            end, roles = at, set()
        elif system := _system(token):
            systems.add(system)
            at = end = at + 1
        elif "numbered" in token.meanings or token.meanings & _OTHER_CLASSES:
            break
        elif token.meanings & _FILLERS or (token.symbol and token.symbol in ",;:-.()、"):
            if not items:
                said |= token.meanings
            roles.update(role for word, role in _ROLE_WORDS.items() if word in token.meanings)
            at += 1
        elif "other" in roles and (half_end := _half(tokens, at)):
            at = half_end
        else:
            is_word = token.is_word or token.letters.islower()
            if items:
                may_go_on = bool(roles) or "adjective" in token.meanings
            else:
                may_go_on = not said.isdisjoint({"general.free", "general.size"})
            strange_words.append(at)
            if not (is_word and may_go_on) or len(strange_words) > _MAX_STRANGE_WORDS:
                break
            at += 1
    if end == start or not (items or "ost" in systems or _names_free_sizes(said)):
        return None
    if tokens[end].symbol == ")" and any(token.symbol == "(" for token in tokens[start:end]):
        end += 1
    is_plain = all(word >= end for word in strange_words)
    is_bare = not _names_free_sizes(said)
    return Note(start, end, tuple(items), frozenset(systems), first.script, is_bare, is_plain, frozenset(said))
