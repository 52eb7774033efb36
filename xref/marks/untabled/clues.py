"""The clues to whether one of these shapes is a mark. The first that applies decides. See docs/reading.md."""

from dataclasses import replace

from ...reading.clues import Clues
from ...reading.place import Place
from ...reading.tokens import Tokens
from .grammar import Named, named_at

IS_UNTABLED = Clues()


@IS_UNTABLED.shows("Its shape is like nothing else.", "Эв. 50×2,5×18")
def own_shape(named: Named, place: Place) -> bool:
    return True


def untabled_at(tokens: Tokens, at: int, place: Place) -> Named | None:
    named = named_at(tokens, at)
    return named and replace(named, clues=IS_UNTABLED.deciding(named, place))
