"""A callout's shape with all that its sentence adds: rival readings, its side, its row and its look-alikes."""

from dataclasses import replace

from ...reading.context import FEATURE_WORDS, Around, is_count
from ...reading.look_alikes import SECTION, STEEL, LookAlike, Needs, look_alikes
from ...reading.named import naming
from ...reading.place import Place
from ...reading.sizes import STRAY_UNIT, TIMES_LETTERS, Sign, is_diameter_sign, is_times, size
from ...reading.stated import looks_like_limits
from ...reading.tokens import Tokens
from ...reading.vocabulary import UNITS
from ..protocol import Phrase
from .class_rules import Repair, grade_words, parts_of_fit, with_grade
from .clues import IS_CALLOUT
from .grammar import Callout, callout_shape

_SIZE_WORDS = frozenset({"size", "gauge", "diameter", "mm", "hole", "hole_name", "surface"})


def _with_unclaimed_diameter(callout: Callout, around: Around) -> Callout:
    """In `Ø10 глуб. 20 А3` the class may be the diameter's."""
    tokens, own = around.tokens, callout.size
    if own is None or own.sign is Sign.DIAMETER or not callout.has_class:
        return callout
    for at in reversed(around.before):
        if tokens[at].meanings & (FEATURE_WORDS | {"size", "part", "list", "fit"}):
            break
        if is_diameter_sign(tokens, at) and (other := size(tokens, at)):
            has_own_word = own.sign is Sign.WEAK or any(token.script for token in tokens[other.end : callout.start])
            if has_own_word and tokens[callout.first_letters].glued:
                break
            return replace(callout, size=replace(own, numbers=other.numbers + own.numbers, unit=own.unit or other.unit))
    return callout


def _with_far_grade(callout: Callout, around: Around) -> Callout:
    """A grade in words elsewhere in the sentence may be this class's."""
    if callout.graded or not callout.has_class or "grade" not in around.meanings:
        return callout
    places = (*around.before, *range(callout.end, around.closing))
    grade = next(filter(None, (grade_words(around.tokens, at) for at in places)), None)
    if grade is None:
        return callout
    return replace(callout, ways=(*callout.ways, with_grade(callout.ways[0], grade, callout.end, Repair.FAR_GRADE)))


def _with_unit_after(callout: Callout, around: Around) -> Callout:
    """`Ø2 H7 (inch)`: a unit with no number of its own can only be the size's."""
    tokens, own = around.tokens, callout.size
    if own is None or own.unit or UNITS.isdisjoint(around.meanings):
        return callout
    for at in (*range(around.opening, callout.start), *range(callout.end, around.closing)):
        foreign = tokens[at].meanings & (UNITS - {"mm", "hundredth"})
        is_first_or_last = at == around.opening or not any(
            t.script or t.number for t in tokens[at + 1 : around.closing]
        )
        has_number = tokens[at - 1].number and at != callout.end
        is_other_word = at < callout.start and tokens[at].meanings & {"preposition", "reference"}
        if foreign and is_first_or_last and not (has_number or is_other_word or tokens[at].capital):
            return replace(callout, size=replace(own, unit=STRAY_UNIT))
    return callout


def _is_listed(callout: Callout, around: Around, previous: Callout) -> bool:
    """`25Н, 30Н и 35Г`: what continues a list of callouts is one too."""
    words = around.words_since_previous()
    if words is None or not callout.has_class:
        return False
    if callout.size is None:
        return previous.size is None and callout.is_fit and words <= 2
    if callout.is_class_first:
        return False
    if callout.graded or callout.is_fit:
        return words <= 1
    is_glued = around.tokens[callout.first_letters].glued
    if previous.borrows_class or not previous.signed:
        return previous.borrows_class or (is_glued and not words)
    return is_glued and around.is_next_in_row()


def _in_its_row(callout: Callout, around: Around, previous: Phrase | None) -> Callout:
    """Sizes in a row share their sign and their side."""
    is_plural = callout.size is not None and callout.size.is_plural
    if not (isinstance(previous, Callout) and _is_listed(callout, around, previous)):
        return replace(callout, shares_sign=is_plural)
    return replace(callout, listed=True, shares_sign=is_plural or (previous.shares_sign and around.is_next_in_row()))


def _side_of_row(around: Around, previous: Phrase | None) -> str | None:
    """In “4 отв. Ø8А3, Ø30Х” the four holes are those of the first size."""
    if not isinstance(previous, Callout) or not around.is_next_in_row():
        return None
    is_counted = any(is_count(around.tokens, at) for at in range(max(previous.start - 3, 0), previous.start))
    is_in_row = around.tokens[previous.start - 1].symbol == "," or "list" in around.tokens[previous.start - 1].meanings
    return None if is_counted and not is_in_row else previous.named.feature


def _look_alikes(callout: Callout, around: Around, previous: Phrase | None) -> tuple[LookAlike, ...]:
    tokens, first = around.tokens, around.tokens[callout.first_letters]
    if callout.size is None or callout.borrows_class:
        return ()

    def applies(thing: LookAlike) -> bool:
        if thing.needs is not Needs.NOTHING:
            return not (callout.states_limits and callout.has_class)
        if callout.is_fit or callout.states_limits or callout.named.system or callout.links or callout.is_class_first:
            return False
        if thing is SECTION:  # Ø40 x8 is how an ISO class is typed
            return first.letters in TIMES_LETTERS and not (first.gap and around.typed and around.alone())
        if thing is STEEL:
            is_gauge = "gauge_side" in tokens[callout.end].meanings
            is_size = (
                is_gauge or is_times(tokens, callout.end) or around.follows(_SIZE_WORDS) or around.opens_dimension()
            )
            # After Ø25 С3, a bare 40Х is a steel; after Ø25Н or “диаметры 52Х” it is another diameter.
            is_in_row = callout.listed and isinstance(previous, Callout) and (previous.is_bare or not previous.signed)
            is_in_row &= "steel" not in around.meanings_before
            return (first.glued or not around.typed) and not (is_size or is_in_row or callout.shares_sign)
        return first.glued or thing.word == "quantity" or (thing.word == "multiple" and not around.typed)

    return tuple(filter(applies, look_alikes(around, callout.signed)))


def _may_be_both(callout: Callout, around: Around) -> bool:
    """Whether a look-alike that no word names is a second reading, and not the only one."""
    has_other_callout = any(
        other.symbol == "Ø" or "diameter" in other.meanings or (other.capital and "class" in other.meanings)
        for other in around.others
    )
    is_only_thing = around.alone() and not is_times(around.tokens, callout.end)
    return around.typed and not has_other_callout and (is_only_thing or callout.named.feature is not None)


def callout_at(tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> Callout | None:
    callout = callout_shape(tokens, at, previous)
    if callout is None:
        return None
    around = Around.of(tokens, callout.start, callout.end, previous.end if previous else 0, place)
    callout = _with_unit_after(_with_far_grade(_with_unclaimed_diameter(callout, around), around), around)
    named, whose, with_words = naming(around, in_row=_side_of_row(around, previous))
    if callout.ways[0].in_words:
        callout = replace(callout, ways=tuple(each for way in callout.ways for each in parts_of_fit(way, named)))
    callout = _in_its_row(replace(callout, named=named), around, previous)
    is_open = not (callout.states_limits or callout.borrows_class)
    return replace(
        callout,
        clues=IS_CALLOUT.deciding(callout, around) + whose,
        with_words=with_words,
        look_alikes=_look_alikes(callout, around, previous),
        may_be_both=_may_be_both(callout, around),
        unread_limits=callout.unread_limits or (is_open and looks_like_limits(tokens, callout.end, around.closing)),
    )
