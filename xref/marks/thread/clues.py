"""The clues to whether the shape of a thread is one. The first that applies decides. See docs/reading.md."""

from ...reading.clues import Clues
from ...reading.context import Around, is_count
from ...reading.tokens import Token
from .parts import Parts

IS_THREAD = Clues()
_OTHER_THINGS = frozenset({"motor", "model", "rebar", "cable", "quantity", "bearing", "thread.other"})


def _sign(parts: Parts, around: Around) -> Token:
    return around.tokens[parts.diameter - 1]


def _follows_number(parts: Parts) -> bool:
    return parts.first < parts.diameter - 1


def _has_pitch(parts: Parts, around: Around) -> bool:
    return bool(parts.pitch) or any(around.tokens[at].number.endswith(".9") for at in parts.factors)


@IS_THREAD.rules_out("A colon and a number make it a scale.", "М1:2")
def scale(parts: Parts, around: Around) -> bool:
    colon, after = around.tokens[parts.diameter + 1], around.tokens[parts.diameter + 2]
    return colon.symbol == ":" and bool(after.number) and colon.glued == after.glued


@IS_THREAD.shows("A count stands before it.", "4 отв. М8")
def counted(parts: Parts, around: Around) -> bool:
    tokens, at = around.tokens, parts.first
    is_counted = is_count(tokens, at) or (tokens[at].number == "9" and tokens[at + 1].symbol == "-")
    return is_counted and _sign(parts, around).capital and tokens[around.end].symbol != "/" and not parts.unread


@IS_THREAD.shows("It has the class of an ISO thread.", "M10-6g")
def iso_class(parts: Parts, around: Around) -> bool:
    if not parts.classes:
        return False
    return bool(parts.factors) or around.tokens[parts.classes.start - 1].symbol == "-" or not _follows_number(parts)


@IS_THREAD.rules_out("A word beside it gives it another meaning.", "Кирпич М150 кл.2")
def other_thing(parts: Parts, around: Around) -> bool:
    return not parts.is_named and any(around.tokens[at].meanings & _OTHER_THINGS for at in parts.words[:3])


@IS_THREAD.shows("It has the class of an old thread.", "М10 кл.2")
def old_class(parts: Parts, around: Around) -> bool:
    return parts.old_word is not None or bool(parts.old and (parts.is_named or _has_pitch(parts, around)))


@IS_THREAD.shows("It has the series and the pitch of an old fine thread.", "1М8×1")
def fine_series(parts: Parts, around: Around) -> bool:
    return parts.series is not None and _sign(parts, around).capital and bool(parts.factors)


@IS_THREAD.shows("A pitch or a word shows that the number before it is no size.", "Ø8,5 М10×1,5")
def thread_after_number(parts: Parts, around: Around) -> bool:
    is_shown = _has_pitch(parts, around) or (parts.is_named and parts.series is not None)
    return _follows_number(parts) and around.typed and _sign(parts, around).capital and is_shown


@IS_THREAD.shows("It has an old fine series, and stands alone or after a word for a thread.", "3М 42")
def bare_fine_series(parts: Parts, around: Around) -> bool:
    if parts.series is None or _sign(parts, around).letters != "М" or parts.unread:
        return False
    may_be_class = around.tokens[parts.diameter].number == "9"  # 2М8 is also Ø2 M8
    is_alone = (around.typed and not parts.words) or around.opens_dimension()
    return parts.is_named or (is_alone and not may_be_class)


@IS_THREAD.rules_out("After a number, it is the class of a fit.", "40 M6")
def fit_class(parts: Parts, around: Around) -> bool:
    return _follows_number(parts)


@IS_THREAD.shows("A class follows its dash, and no word says otherwise.", "M16-2")
def class_after_dash(parts: Parts, around: Around) -> bool:
    is_in_place = not parts.words or parts.feature or around.tokens[parts.words[0]].script == "chinese"
    return bool(parts.old and is_in_place) and _sign(parts, around).capital


@IS_THREAD.shows("It was typed with a pitch, a hand or a word for a thread.", "болт М10")
def typed_with_more(parts: Parts, around: Around) -> bool:
    is_plain = around.typed and not parts.old and (_sign(parts, around).capital or parts.factors)
    return bool(is_plain and (parts.is_named or parts.factors or parts.pitch or parts.left))


@IS_THREAD.shows("It was typed, and is no class of a hole.", "М10")
def typed_bare(parts: Parts, around: Around) -> bool:
    sign = _sign(parts, around)
    may_be_class = around.tokens[parts.diameter].number == "9" and (sign.script == "latin" or parts.unread)
    is_in_place = not parts.words or bool(parts.feature)
    return around.typed and sign.capital and is_in_place and not (may_be_class or parts.old)


@IS_THREAD.rules_out("Nothing shows that its M stands for a thread.", "Автомобиль М20")
def nothing_shows_it(parts: Parts, around: Around) -> bool:
    return True
