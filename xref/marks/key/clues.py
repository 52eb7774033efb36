"""The clues to whether a shape is a slot's class or a parallel key. The first that applies decides."""

from dataclasses import replace

from ...reading.clues import Clues
from ...reading.place import Place
from ...reading.tokens import Tokens
from .grammar import SLOT_LETTERS, KeyPhrase, SlotPhrase, key, slot

IS_SLOT = Clues()
IS_KEY = Clues()


@IS_SLOT.rules_out("It is part of a code, such as a model's name.", "14ПШ-250")
def part_of_code(phrase: SlotPhrase, tokens: Tokens, place: Place) -> bool:
    after, first, before = tokens[phrase.end], tokens[phrase.start], tokens[phrase.start - 1]
    goes_on = after.glued and after.symbol == "-"
    return goes_on or (first.glued and (bool(before.letters) or (before.symbol == "-" and before.glued)))


@IS_SLOT.rules_out("In a document, so few letters may be anything.", "Цех ПШ")
def no_width(phrase: SlotPhrase, tokens: Tokens, place: Place) -> bool:
    names_slot = any("hole_name" in token.meanings for token in tokens[max(phrase.start - 3, 0) : phrase.start])
    return place.in_document and not (phrase.size or names_slot)


@IS_SLOT.shows("Only a key's slot has this class.", "14ПШ")
def slot_class(phrase: SlotPhrase, tokens: Tokens, place: Place) -> bool:
    return True


@IS_KEY.rules_out("A word or a standard says that it is no parallel key.", "Сегментная шпонка 6×9")
def other_key(phrase: KeyPhrase, tokens: Tokens) -> bool:
    near = tokens[max(phrase.start - 1, 0) : phrase.end + 1]
    return any("key.other" in token.meanings for token in near)


@IS_KEY.shows("Its sizes follow the word for a key.", "Шпонка 8×7×32")
def key_word(phrase: KeyPhrase, tokens: Tokens) -> bool:
    return True


def key_at(tokens: Tokens, at: int, place: Place) -> SlotPhrase | KeyPhrase | None:
    token = tokens[at]
    if "key.key" in token.meanings or "key.standard" in token.meanings:
        named = key(tokens, at)
        return named and replace(named, clues=IS_KEY.deciding(named, tokens))
    if not (token.number or token.letters or token.symbol == "Ø"):
        return None
    for near in tokens[at : at + 8]:
        if near.letters in SLOT_LETTERS:
            found = slot(tokens, at)
            return found and replace(found, clues=IS_SLOT.deciding(found, tokens, place))
    return None
