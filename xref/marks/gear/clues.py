"""The clues to whether degrees and a letter are a gear's accuracy. The first that applies decides."""

from dataclasses import replace

from ...reading.clues import Clues
from ...reading.context import Around, meanings_in
from ...reading.place import Place
from ...reading.tokens import Tokens
from .grammar import Accuracy, accuracy_shape, is_old_mating

IS_GEAR = Clues()


@IS_GEAR.shows("It names a standard of gear accuracy.", "7-С ГОСТ 1643-81")
def standard(mark: Accuracy, around: Around) -> bool:
    return mark.standard is not None


@IS_GEAR.shows("Only a gear has three degrees and a letter.", "8-7-7-Dc")
def three_degrees(mark: Accuracy, around: Around) -> bool:
    is_small = all(around.tokens[at].number == "9" for at in mark.degrees)
    return len(mark.degrees) == 3 and (is_small or mark.has_word or around.typed_by_itself())


@IS_GEAR.rules_out("It is written as a steel is.", "Ст3-С")
def steel(mark: Accuracy, around: Around) -> bool:
    inside = meanings_in(around.inside)
    is_glued = around.tokens[mark.start + 1].number and around.tokens[mark.start + 1].glued
    is_steel_number = around.tokens[mark.degrees[0]].number == "99"
    if "steel" in around.tokens[mark.start - 1].meanings:
        return True
    return "steel" in inside and "accuracy" not in inside and bool(is_glued or is_steel_number or not mark.has_dash)


@IS_GEAR.shows("A word for degree stands by a degree and a kind of mating.", "Ст. 7-Х")
def degree_word(mark: Accuracy, around: Around) -> bool:
    is_old = is_old_mating(around.tokens[mark.mating].letters)
    is_named = "accuracy" in meanings_in(around.inside) or "gear.part" in around.meanings
    return mark.has_word and mark.has_dash and (is_old or is_named or around.typed_by_itself())


@IS_GEAR.rules_out("Nothing says that it is about a gear.", "согласно ст. 7-В устава")
def nothing_shows_it(mark: Accuracy, around: Around) -> bool:
    return True


def accuracy_at(tokens: Tokens, at: int, place: Place) -> Accuracy | None:
    mark = accuracy_shape(tokens, at)
    return mark and replace(mark, clues=IS_GEAR.deciding(mark, Around.of(tokens, at, mark.end, 0, place)))
