"""The clues to whether some grades make a note on untoleranced sizes. The first that applies decides."""

from dataclasses import replace

from ...reading.clues import Clues
from ...reading.context import Around
from ...reading.place import Place
from ...reading.tokens import EDGE, Gap, Tokens
from .grammar import Note, note_shape

IS_NOTE = Clues()


def _roles(note: Note) -> set[str]:
    """Of its classes, such as А7."""
    return {role for item in note.items if item.system for role in item.roles}


def _stands_alone(around: Around) -> bool:
    tokens, start = around.tokens, around.start
    end = around.end + (tokens[around.end].symbol in (".", "。"))
    opens = tokens[start - 1] is EDGE or tokens[start].gap >= Gap.LINE or tokens[start - 1].symbol == ";"
    return opens and (tokens[end].gap >= Gap.LINE or tokens[end].symbol == ";")


def _is_typed_grade(note: Note, around: Around) -> bool:
    names_side = note.said & {"hole", "shaft", "inner", "outer"}
    return around.typed and note.is_plain and not (_roles(note) or names_side)


@IS_NOTE.shows("Its words name the untoleranced sizes.", "Свободные размеры по 7 классу точности")
def named(note: Note, around: Around) -> bool:
    return not note.is_bare


@IS_NOTE.shows("Only such a note lists СМ beside А or В.", "А7, В7, СМ7")
def symmetric_class(note: Note, around: Around) -> bool:
    return note.is_plain and "other" in _roles(note) and len(_roles(note)) > 1


@IS_NOTE.shows("The basic hole and shaft were typed with no size.", "А7, В7")
def hole_and_shaft(note: Note, around: Around) -> bool:
    is_soviet = all(item.system != "gb159" for item in note.items)
    return around.typed and note.is_plain and len(_roles(note)) > 1 and is_soviet and _stands_alone(around)


@IS_NOTE.shows("A grade or a standard of large tolerances was typed with no size.", "по 7 классу точности")
def grade_alone(note: Note, around: Around) -> bool:
    if not _is_typed_grade(note, around):
        return False
    if note.systems and note.items:  # after a size or a word, it would be that thing's grade
        before = around.tokens[note.start - 1]
        return before.symbol in (",", ";", ".") or before is EDGE or around.inside[0].gap >= Gap.LINE
    return bool(note.systems or "general.by" in note.said) and _stands_alone(around)


@IS_NOTE.rules_out("No word says that it is about untoleranced sizes.", "Изготовить по 7 классу точности")
def nothing_shows_it(note: Note, around: Around) -> bool:
    return True


def note_at(tokens: Tokens, at: int, place: Place) -> Note | None:
    note = note_shape(tokens, at, place)
    return note and replace(note, clues=IS_NOTE.deciding(note, Around.of(tokens, at, note.end, 0, place)))
