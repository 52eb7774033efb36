"""The clues to whether the shape of a seat is one. The first that applies decides. See docs/reading.md."""

from dataclasses import replace

from ...reading.clues import Clues
from ...reading.context import CUES, Around
from ...reading.named import naming
from ...reading.place import Place
from ...reading.sizes import Sign
from ...reading.stated import looks_like_limits
from ...reading.tokens import Tokens
from ...reading.word_groups import Nouns
from ..protocol import Phrase
from .grammar import SeatPhrase, seat_shape

IS_SEAT = Clues()
# A housing's seat is its bore.
_NOUNS = Nouns(hole=Nouns().hole | {"housing"}, is_for_seat=True)


def _is_called_a_seat(seat: SeatPhrase, around: Around) -> bool:
    return bool(seat.named.feature or around.meanings & {"bearing", "fit"}) or around.place is Place.DIMENSION_LINE


@IS_SEAT.rules_out("A dash and a number follow, as in the grade of a welding wire.", "проволокой Ø2 Нп-65Г")
def welding_wire(seat: SeatPhrase, around: Around) -> bool:
    dash, number = around.tokens[around.end : around.end + 2]
    return dash.symbol == "-" and dash.glued and number.glued and number.number == "99"


@IS_SEAT.shows("It is all that was typed.", "Нп")
def typed_by_itself(seat: SeatPhrase, around: Around) -> bool:
    return seat.size is None and around.typed_by_itself()


@IS_SEAT.rules_out("No size stands before it.", "Графа Нп пуста")
def no_size(seat: SeatPhrase, around: Around) -> bool:
    return seat.size is None


@IS_SEAT.shows("It follows a diameter sign.", "Ø35 Нп")
def diameter_sign(seat: SeatPhrase, around: Around) -> bool:
    is_clear = seat.classes.is_distinct or around.typed or _is_called_a_seat(seat, around)
    return seat.size is not None and seat.size.sign is Sign.DIAMETER and is_clear


@IS_SEAT.shows("It names the class of a bearing's ring.", "35 L0/k6")
def ring_class(seat: SeatPhrase, around: Around) -> bool:
    return bool(seat.classes.ring)


@IS_SEAT.rules_out("The number is a bearing's, and no size.", "подшипник 207 Нп")
def bearing_number(seat: SeatPhrase, around: Around) -> bool:
    return seat.size is not None and "bearing" in around.tokens[seat.size.start - 1].meanings


@IS_SEAT.shows("A word names a shaft, a housing, a bearing or a fit.", "шейка вала 35 Нп")
def called_a_seat(seat: SeatPhrase, around: Around) -> bool:
    if around.typed:
        return bool(seat.named.feature)
    return seat.classes.is_distinct and _is_called_a_seat(seat, around)


@IS_SEAT.rules_out("A word beside it gives it another meaning.", "Сталь 20 Сп")
def other_thing(seat: SeatPhrase, around: Around) -> bool:
    return bool(around.meanings_before & {"steel", "model"})


@IS_SEAT.shows("It was typed with no other words, or with a word for a size.", "35 Нп")
def typed_plainly(seat: SeatPhrase, around: Around) -> bool:
    if not around.typed or seat.size is None:
        return False
    if seat.classes.is_distinct:
        return around.alone() or bool(around.meanings & (CUES | {"bearing"}))
    return around.alone() and around.tokens[seat.size.end].capital


@IS_SEAT.rules_out("No sign and no word shows that the number is a size.", "Бригада 12 Нп")
def nothing_shows_it(seat: SeatPhrase, around: Around) -> bool:
    return True


def seat_at(tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> SeatPhrase | None:
    previous_end = previous.end if previous else 0
    seat = seat_shape(tokens, at, previous_end)
    if seat is None:
        return None
    around = Around.of(tokens, at, seat.end, previous_end, place)
    named, whose, with_words = naming(around, _NOUNS)
    unread = seat.limits is None and looks_like_limits(tokens, seat.end, around.closing)
    seat = replace(seat, named=named, with_words=with_words, unread_limits=unread)
    return replace(seat, clues=IS_SEAT.deciding(seat, around) + whose)
