"""What the words around a callout say of it, and how far they vouch for it. See docs/notation.md."""

from dataclasses import replace

from ...reading.context import CUES, FEATURE_WORDS, LOOK_ALIKE_WORDS, WEAK_CUES, Around
from ...reading.look_alikes import SECTION, STEEL, LookAlike, Needs, look_alikes
from ...reading.sizes import (
    STRAY_UNIT,
    TIMES_LETTERS,
    Sign,
    is_diameter_sign,
    is_times,
    size,
)
from ...reading.stated import looks_like_limits
from ...reading.tokens import Gap, Tokens
from ...reading.vocabulary import UNITS
from ..protocol import Phrase
from .class_rules import Repair, grade_words, with_grade
from .grammar import VOUCHING_LINKS, Callout, callout_shape

_TRANSLITERATED = frozenset("GLNPSV")  # alone, these are labels and units sooner than classes


def _with_unclaimed_diameter(callout: Callout, around: Around) -> Callout:
    """In `Ø10 глуб. 20 А3` the class may be the diameter's."""
    tokens, own = around.tokens, callout.size
    if own is None or own.sign is Sign.DIAMETER or not callout.has_class:
        return callout
    for at in reversed(range(max(around.opening, around.previous_end), callout.start)):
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
    places = (*range(max(around.opening, around.previous_end), callout.start), *range(callout.end, around.closing))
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


def _is_code(callout: Callout, tokens: Tokens) -> bool:
    """8133-0930 А3"""
    assert callout.size is not None
    numbers = callout.size.numbers
    dashed = any(tokens[number.start - 1].symbol == "-" for number in numbers[1:])
    shapes = [tokens[number.start].number for number in numbers]
    return dashed and (len(numbers) > 2 or any(shape == "9999" or shape.startswith("09") for shape in shapes))


def _stands_out_in_prose(callout: Callout, tokens: Tokens) -> bool:
    """Alone, a small letter is a word or a unit, and one that stands apart is a label."""
    letters = tokens[callout.first_letters].letters
    if not letters or callout.is_fit:
        return True
    if letters in _TRANSLITERATED or letters == "III":
        return False
    if callout.graded:
        return True
    if stated := callout.ways[0].halves[0].limits:  # 2d + 15 is a formula
        is_bracketed = tokens[stated.end - 1].symbol in (")", "]")
        return callout.signed or is_bracketed or any(tokens[limit.at].number == "0.9" for limit in stated.limits)
    assert callout.size is not None
    links = tokens[callout.size.end : callout.first_letters]
    if links or tokens[callout.first_letters].gap > Gap.RAISED:
        return any(token.meanings & VOUCHING_LINKS for token in links)
    if letters == "de":  # a word in French and Spanish
        return callout.signed and (tokens[callout.first_letters].glued or tokens[callout.end].script != "latin")
    return not letters.islower() or (letters.isascii() and (len(letters) > 1 or letters == "d"))


def _is_small_class(callout: Callout, around: Around) -> bool:
    """Ø22х, where ØØ or the word for a fit stands before it."""
    assert callout.size is not None
    fit, first = around.nearest(frozenset({"fit"})), around.tokens[callout.first_letters]
    is_named = callout.size.is_plural or (callout.signed and fit is not None and around.adjoins(fit))
    return (
        is_named and first.glued and first.script == "cyrillic" and not is_times(around.tokens, callout.first_letters)
    )


def _has_cue(callout: Callout, around: Around) -> bool:
    """Whether a word shows a callout with no sign to be one. The less distinct its shape, the nearer that must be."""
    tokens = around.tokens
    distinct = callout.graded or callout.is_fit or callout.states_limits
    inside = frozenset().union(*(token.meanings for token in tokens[callout.start : callout.end]))
    if around.prose and any(token.gap > Gap.RAISED for token in tokens[callout.start + 1 : callout.end]):
        return False  # the cells of a table
    if (inside & VOUCHING_LINKS and (inside & {"by", "mm"} or not around.prose)) or (
        callout.graded and (callout.is_fit or "mm" in inside)
    ):
        return True
    after = around.next_word()
    after_meanings = tokens[after].meanings if after is not None else frozenset()
    if not distinct and after_meanings & LOOK_ALIKE_WORDS - {"steel"}:
        return False
    cue = around.nearest(CUES | WEAK_CUES)
    if distinct:
        return cue is not None or bool(after_meanings & (FEATURE_WORDS | {"fit"}))
    if around.prose and around.meanings_before & {"quantity", "steel", "thread"}:
        return False
    if after is not None and after_meanings & {"hole", "shaft", "fit"}:
        return not around.prose or tokens[after].script != "latin" or around.alone()
    cue = around.nearest(CUES if around.prose else CUES | WEAK_CUES)
    if cue is None:
        machining = around.nearest(frozenset({"machining"}))
        return machining is not None and around.adjoins(machining)
    after_unit = around.nearest(frozenset({"mm"}))  # Диаметр пиноли, мм: 70Д
    if around.adjoins(cue) or (after_unit is not None and around.adjoins(after_unit)):
        return True
    between = tokens[cue + 1 : callout.start]
    is_glued = tokens[callout.first_letters].glued and not any("preposition" in token.meanings for token in between)
    return is_glued and (not around.prose or (all(token.is_word for token in between) and len(between) <= 2))


def _sizeless_is_vouched(callout: Callout, around: Around) -> bool:
    tokens = around.tokens
    word, after = around.nearest(frozenset({"fit"})), around.next_word()
    if callout.is_fit and after is not None and "fit" in tokens[after].meanings:
        return True
    if word is not None and around.adjoins(word) and not (around.prose and tokens[callout.start].gap > Gap.RAISED):
        first = tokens[callout.first_letters]
        is_list_of_letters = not callout.graded and tokens[callout.end].symbol in (")", ".")
        is_russian_class = first.capital and tokens[word].script == first.script == "cyrillic"
        return callout.is_fit or (is_russian_class and not is_list_of_letters) or (not around.prose and around.alone())
    others = tokens[around.opening : callout.start] + tokens[callout.end : around.closing]
    return not around.prose and around.alone() and not any(token.number or token.letters for token in others)


def _is_vouched(callout: Callout, around: Around) -> bool:
    tokens, prose, found = around.tokens, around.prose, callout.size
    if found is None:
        return _sizeless_is_vouched(callout, around)
    if callout.first_letters == callout.start:  # the class stands first
        is_firm = found.sign is Sign.DIAMETER
        return (is_firm and callout.is_fit) or (_sizeless_is_vouched(callout, around) and (is_firm or not prose))
    if not callout.has_class:
        is_length = is_times(tokens, callout.start - 1) or "length" in around.meanings_before or found.sign is Sign.WEAK
        has_diameter = any(is_diameter_sign(tokens, at) for at in range(callout.end, around.closing))
        if prose or (is_length and (around.previous_end > around.opening or has_diameter)):
            return False
        cue = around.nearest(CUES | WEAK_CUES)
        return callout.signed or around.alone() or cue is not None
    if callout.ways[0].repair is Repair.BASIC:
        is_other_fit = around.meanings & {"fits", "fit", "bearing", "thread"} or any(
            token.letters and token.capital and "class" in token.meanings
            for token in tokens[callout.end : around.closing]
        )
        return callout.signed and not is_other_fit and bool(callout.named.feature or (not prose and around.alone()))
    if prose and not (_stands_out_in_prose(callout, tokens) or _is_small_class(callout, around)):
        return False
    if not (prose or callout.is_fit or around.alone()) and tokens[callout.first_letters].letters in _TRANSLITERATED:
        return False
    distinct = callout.graded or callout.is_fit or callout.states_limits
    if found.sign is Sign.DIAMETER or (found.sign is Sign.WEAK and (distinct or not prose)):
        return True
    if prose and not distinct and tokens[found.numbers[0].start].number == "0.9":  # 0,07С is a factor of a load
        return False
    if _is_code(callout, tokens) or (prose and len(found.numbers) > 1 and found.end > found.numbers[0].stop + 1):
        return False
    if (
        prose
        and (tokens[callout.start - 1].number or len(found.numbers[-1]) > 1)
        and callout.start > around.previous_end
    ):
        return callout.start - 1 > around.opening and "steel" in tokens[callout.start - 2].meanings and distinct
    return (not prose and (distinct or around.alone())) or _has_cue(callout, around)


def _is_listed(callout: Callout, around: Around, previous: Phrase | None) -> bool:
    """`25Н, 30Н и 35Г`: what continues a list of callouts is one too."""
    words = around.words_since_previous()
    if words is None or not isinstance(previous, Callout) or not callout.has_class:
        return False
    if callout.size is None:
        return previous.size is None and callout.is_fit and words <= 2
    if callout.first_letters == callout.start or callout.ways[0].repair is Repair.BASIC:
        return False
    if previous.among_diameters:
        return not words and around.tokens[callout.first_letters].glued
    if around.prose and not _stands_out_in_prose(callout, around.tokens):
        return False
    if callout.graded or callout.is_fit:
        return words <= 1
    # After Ø25 С3, a bare 40Х is a steel; after “диаметры 52Х” it is another diameter.
    has_sign = previous.signed and not (previous.size and around.tokens[previous.size.numbers[0].start].gap)
    return not (words or has_sign) and around.tokens[callout.first_letters].glued


def _look_alikes(callout: Callout, around: Around) -> tuple[LookAlike, ...]:
    tokens, first = around.tokens, around.tokens[callout.first_letters]
    if callout.size is None:
        return ()

    def applies(thing: LookAlike) -> bool:
        if thing.needs is not Needs.NOTHING:
            return not (callout.states_limits and callout.has_class)
        if callout.is_fit or callout.states_limits or callout.named.system or callout.first_letters != callout.size.end:  # type: ignore[union-attr]
            return False
        if thing is SECTION:  # Ø40 x8 is how an ISO class is typed
            typed_as_class = first.gap and not around.prose and around.alone()
            return first.letters in TIMES_LETTERS and not typed_as_class
        if thing is STEEL:
            word = around.nearest(frozenset({"size", "gauge", "diameter", "mm", "hole", "hole_name"}))
            is_gauge = "gauge_side" in tokens[callout.end].meanings
            is_size = is_gauge or is_times(tokens, callout.end) or (word is not None and around.adjoins(word))
            return (first.glued or around.prose) and not is_size
        return first.glued or thing.word == "quantity"

    return tuple(filter(applies, look_alikes(around, callout.signed)))


def _is_gauge_side(callout: Callout, around: Around) -> bool:
    """ПР is the GO side of a gauge, as well as a press fit."""
    first = around.tokens[callout.first_letters]
    is_bare = "gauge_side" in first.meanings and first.letters.isupper() and not callout.graded and not callout.is_fit
    return is_bare and bool(around.meanings & {"gauge", "gauge_side", "plug"})


def callout_at(tokens: Tokens, at: int, previous: Phrase | None, prose: bool) -> Callout | None:
    callout = callout_shape(tokens, at, previous)
    if callout is None:
        return None
    around = Around.of(tokens, callout.start, callout.end, previous.end if previous else 0, prose)
    if _is_gauge_side(callout, around):
        return None
    callout = _with_unit_after(_with_far_grade(_with_unclaimed_diameter(callout, around), around), around)
    if any(named := around.named()):
        callout = replace(callout, named=named)
    vouched, listed = _is_vouched(callout, around), _is_listed(callout, around, previous)
    if callout.first_letters == callout.start and not (vouched or listed):
        return None
    others = tokens[around.opening : callout.start] + tokens[callout.end : around.closing]
    has_other_callout = any(
        other.symbol == "Ø" or "diameter" in other.meanings or (other.capital and "class" in other.meanings)
        for other in others
    )
    is_only_thing = around.alone() and not is_times(tokens, callout.end)
    return replace(
        callout,
        with_words=range(callout.start, callout.end) if prose else around.with_its_words(),
        vouched=vouched,
        listed=listed,
        among_diameters=bool(callout.size and callout.size.is_plural)
        or (listed and isinstance(previous, Callout) and previous.among_diameters),
        look_alikes=_look_alikes(callout, around),
        bears_rival=not prose and not has_other_callout and (is_only_thing or callout.named.feature is not None),
        unread_limits=callout.unread_limits
        or (not callout.states_limits and looks_like_limits(tokens, callout.end, around.closing)),
    )
