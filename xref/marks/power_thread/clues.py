"""The clues to whether this shape is a thread. The first that applies decides. See docs/reading.md."""

from ...reading.clues import Clues
from ...reading.context import Around
from ...reading.tokens import Tokens
from ..thread.tail import Tail

IS_POWER_THREAD = Clues()


def sign_is_weak(tokens: Tokens, at: int) -> bool:
    """S is also a thickness, T a steel section, Тр a pipe and уп. a pack."""
    sign = tokens[at]
    return sign.letters in ("S", "T", "Т", "Тр") or ("power_thread.buttress" in sign.meanings and not sign.capital)


@IS_POWER_THREAD.shows("Its shape is like nothing else.", "Трап. 40×6")
def own_sign(tail: Tail, around: Around) -> bool:
    return not sign_is_weak(around.tokens, around.start)


@IS_POWER_THREAD.shows("It has a thread's class or hand, or a word for a thread.", "T36×6-2左")
def class_or_word(tail: Tail, around: Around) -> bool:
    return tail.has_class or tail.left or tail.is_named


@IS_POWER_THREAD.shows("It stands alone, typed or on a dimension line.", "S 48 x 8")
def alone(tail: Tail, around: Around) -> bool:
    is_plain = not tail.unread and tail.standard is None
    return is_plain and (around.typed_by_itself() or around.opens_dimension())


@IS_POWER_THREAD.rules_out("Nothing shows that it is a thread.", "Полоса S 40×4")
def nothing_shows_it(tail: Tail, around: Around) -> bool:
    return True
