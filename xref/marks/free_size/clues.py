"""The clues to whether a ± figure is the tolerance of all free sizes. The first that applies decides."""

from dataclasses import replace

from ...reading.clues import Clues
from ...reading.context import Around
from ...reading.place import Place
from ...reading.tokens import Tokens
from .grammar import FigureNote, note_shape

IS_FIGURE_NOTE = Clues()


@IS_FIGURE_NOTE.rules_out("It is about castings, forgings or angles.", "Свободные размеры отливки ±1")
def not_machined(note: FigureNote, around: Around) -> bool:
    return "general.foreign" in note.said | around.meanings_before | around.next_meanings()


@IS_FIGURE_NOTE.shows("Its words name the untoleranced sizes.", "Допуски на свободные размеры ±0,25")
def named(note: FigureNote, around: Around) -> bool:
    if "general.free" in note.said:
        return not note.said.isdisjoint({"general.size", "general.tolerance"})
    has_none = "general.rest" in note.said or {"general.without", "general.tolerance"} <= note.said
    return "general.size" in note.said and has_none


@IS_FIGURE_NOTE.rules_out("No word says that it is about untoleranced sizes.", "Допуск на размер ±0,25")
def nothing_shows_it(note: FigureNote, around: Around) -> bool:
    return True


def note_at(tokens: Tokens, at: int, place: Place) -> FigureNote | None:
    note = note_shape(tokens, at)
    return note and replace(note, clues=IS_FIGURE_NOTE.deciding(note, Around.of(tokens, at, note.end, 0, place)))
