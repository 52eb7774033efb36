"""From what a designation says to the thread, or to its readings."""

from dataclasses import replace
from decimal import Decimal

from ...errors import CalloutError
from ...limits.zone import EVIDENCE, STRENGTH, weakest
from ...messages import Message
from ...options import Options
from ...units import plain
from . import tables
from .limits import basic_sizes, side_of, unknown_class
from .query import Query
from .result import Side, Thread

_COARSEST_MM = 8
_FEATURE_WORDS = {"ost": {"shaft": "болт ", "hole": "гайка "}, "gb159": {"shaft": "螺栓 ", "hole": "螺母 "}}
NO_CLASS = Message("no_thread_class", "It names no class, so these are basic sizes, not limits.")
RECALLED = Message("thread_replacement", "The replacement is model-recalled, and no old limits were compared.")
MAY_BE_LEFT = Message(
    "maybe_left_hand", "A word for left stands near. If it means the thread, add LH: it is read as right-hand."
)
CONFLICT = Message("thread_feature", "The class, the words and --feature disagree on whether it is a bolt or a nut.")
_SERIES_PITCH = Message(
    "series_pitch",
    "No pitch is drawn, and this one is model-recalled for the series: check it on the part. "
    "On a standard fastener the digit may be a design variant, with a coarse pitch.",
)


def _pitch_and_length(query: Query) -> tuple[Decimal | None, Decimal | None]:
    """As written. The 40 of M10×40 is too great for a pitch, so it is the bolt's length."""
    factors = list(query.factors)
    is_length = factors and (factors[-1] > _COARSEST_MM or factors[-1] >= query.diameter_mm / 2)
    length = factors.pop() if is_length or len(factors) > 1 else None
    if query.named_pitch_mm is not None and query.named_pitch_mm not in factors:
        factors.append(query.named_pitch_mm)
    if len(factors) > 1 or (factors and not (tables.is_pitch(factors[0]) and factors[0] <= query.diameter_mm / 4)):
        written = "×".join(map(plain, factors))
        raise CalloutError(Message("bad_pitch", "{pitch} mm is no pitch of this metric thread.", pitch=written))
    return (factors[0] if factors else None), length


def _series_pitch(query: Query, series: str, length: Decimal | None) -> tables.Pitch:
    if length or query.systems == ("gb159",):  # Болт 2М12×60, or the two holes of 2M12-2
        message = Message(
            "no_pitch",
            "The digit before М may be a fine series, a design variant or a count. "
            "Write the pitch, as in 1М12×1,25, or leave the digit out for a coarse thread.",
        )
        raise CalloutError(message)
    if pitch := tables.fine_pitch(series, query.diameter_mm):
        return pitch
    message = Message(
        "no_pitch",
        "We have no pitch for {series}М{diameter}. Write the pitch.",
        series=series,
        diameter=plain(query.diameter_mm),
    )
    raise CalloutError(message)


def _pitch(query: Query, written: Decimal | None, length: Decimal | None) -> tables.Pitch:
    if written:
        return tables.Pitch(written, None)
    if query.series:
        return _series_pitch(query, query.series, length)
    if query.is_called_fine:
        raise CalloutError(Message("no_pitch", "A word calls this thread fine. Write its pitch, as in M16×1,5."))
    if coarse := tables.coarse_pitch(query.diameter_mm):
        return tables.Pitch(coarse, "secondary")
    raise CalloutError(
        Message(
            "no_pitch", "We have no coarse pitch for M{diameter}. Write the pitch.", diameter=plain(query.diameter_mm)
        )
    )


def weak_evidence(evidence: str, floor: str) -> CalloutError:
    message = Message(
        "weak_evidence",
        "The evidence for this thread is “{evidence}”, weaker than “{floor}”. Look it up in the standard.",
        evidence=EVIDENCE[evidence],
        floor=EVIDENCE[floor],
    )
    return CalloutError(message)


def _requiring_evidence(floor: str | None, thread: Thread) -> Thread:
    if floor and thread.evidence and STRENGTH[thread.evidence] < STRENGTH[floor]:
        raise weak_evidence(thread.evidence, floor)
    return thread


def _with_sides(blank: Thread, query: Query, sides: list[Side]) -> Thread:
    parts = (blank.iso, "/".join(side.name for side in sides), query.engagement, "LH" * query.left)
    return replace(blank, iso="-".join(filter(None, parts)), sides=tuple(sides))


def _modern(blank: Thread, query: Query, options: Options) -> Thread:
    assert blank.basic and query.classes
    sides = [side_of(name, blank.basic) for name in query.classes.split("/")]
    features = [side.feature for side in sides]
    if len(sides) > 1 and features != ["hole", "shaft"]:
        raise unknown_class(query.classes)
    if options.feature and options.feature not in features:
        raise CalloutError(CONFLICT)
    warnings = (CONFLICT,) if query.feature and query.feature not in features else ()
    return replace(_with_sides(blank, query, sides), system="iso", warnings=warnings)


def _replaced(blank: Thread, query: Query, system: str, features: tuple[str, ...]) -> Thread:
    """One reading of an old class. It is an error if the tables lack the replacement's limits."""
    assert blank.basic
    sides, warnings = [], [RECALLED]
    lead = _FEATURE_WORDS[system][features[0]] if len(features) == 1 else ""
    classes = "/".join(f"кл.{name}" if system == "ost" else f"{name}级" for name in query.old)
    tail = f"-{query.engagement}" if query.engagement else ""
    reading = replace(
        blank, system=system, features=features, spelling=f"{lead}{blank.iso} {classes}{tail}{' LH' * query.left}"
    )
    for feature, old_class in zip(features, query.old, strict=True):
        old = tables.replacement(system, old_class, feature)
        if old is None:
            message = Message(
                "unknown_thread_class",
                "Old threads have the classes 1, 2, 2a and 3, not {name}. It may be a strength class.",
                name=old_class,
            )
            raise CalloutError(message)
        try:
            side = side_of(old.classes[0], blank.basic)
        except CalloutError as error:
            return replace(reading, status="error", iso=None, error=error)
        evidence = weakest(side.evidence, blank.basic_evidence or side.evidence)  # limits rest on the pitch
        sides.append(replace(side, replaces=old, evidence=evidence))
        warnings += [
            Message("other_replacement", "{other} is also used in place of this class.", other=other)
            for other in old.classes[1:]
        ]
    if query.after_dash and not query.factors and query.old[0].isdigit() and int(query.old[0]) < blank.basic.pitch_mm:
        warnings.append(Message("class_or_pitch", "The number after the dash is read as a class, not as a pitch."))
    return replace(_with_sides(reading, query, sides), warnings=tuple(warnings))


def _either_side(blank: Thread, query: Query, bolt: Thread, nut: Thread) -> Thread:
    """A fine thread's new size holds for both sides, so it is given with the class of each."""
    which = Message(
        "either_side",
        "Nothing says which side it is. Write {bolt} on a bolt, or {nut} on a nut.",
        bolt=bolt.iso,
        nut=nut.iso,
    )
    warnings = tuple(dict.fromkeys((which, *bolt.warnings, *nut.warnings)))
    return replace(_with_sides(blank, query, []), system=bolt.system, sides=bolt.sides + nut.sides, warnings=warnings)


def _old(blank: Thread, query: Query, options: Options) -> Thread:
    choices: list[tuple[str, ...]] = [("hole", "shaft")]
    if len(query.old) == 1:
        choices = [(feature,) for feature in ("shaft", "hole") if {query.feature, options.feature} <= {feature, None}]
    if not choices:
        raise CalloutError(CONFLICT)
    distinct: dict[object, Thread] = {}
    for system in query.systems:
        for features in choices:
            reading = _requiring_evidence(options.min_evidence, _replaced(blank, query, system, features))
            distinct.setdefault((features, reading.iso), reading)
    readings = tuple(distinct.values())
    if len(readings) == 1 or all(reading.error for reading in readings):
        return readings[0]
    if query.series and len(readings) == len(choices) == 2 and not any(reading.error for reading in readings):
        return _either_side(blank, query, *readings)
    return replace(blank, status="ambiguous", iso=None, readings=readings, basic_evidence=None)


def _thread(query: Query, options: Options) -> Thread:
    if query.is_multi_start:
        raise CalloutError(Message("unread_thread", "We have no table for multi-start threads."))
    if query.unread:
        message = Message(
            "unread_thread",
            "We cannot read “{text}” in this thread. We have no table for multi-start or interference threads.",
            text=query.unread,
        )
        raise CalloutError(message)
    written, length = _pitch_and_length(query)
    pitch_mm, evidence = _pitch(query, written, length)
    basic = basic_sizes(query.diameter_mm, pitch_mm)
    size = f"M{plain(query.diameter_mm)}" + (f"×{plain(pitch_mm)}" if written or query.series else "")
    blank = Thread("ok", query.is_old, size, basic, left=query.left, length_mm=length, basic_evidence=evidence)
    blank = replace(blank, series=query.series and f"{query.series}М", degree=query.degree)
    thread = _with_class(blank, query, options)
    if query.degree:
        message = Message(
            "letter_class",
            "Its old class is the letter {letter}. "
            "We have no source for its limits or its replacement, so we give none.",
            letter=query.degree,
        )
        thread = _warned(thread, message)
    return _warned(thread, _SERIES_PITCH) if query.series and not written else thread


def _with_class(blank: Thread, query: Query, options: Options) -> Thread:
    if query.old:
        return _old(blank, query, options)
    if query.classes:
        return _requiring_evidence(options.min_evidence, _modern(blank, query, options))
    warnings = () if query.degree else (NO_CLASS,)
    return _requiring_evidence(options.min_evidence, replace(_with_sides(blank, query, []), warnings=warnings))


def _warned(thread: Thread, warning: Message) -> Thread:
    readings = tuple(_warned(reading, warning) for reading in thread.readings)
    return replace(thread, warnings=(warning, *thread.warnings), readings=readings)


def thread_for(query: Query, options: Options) -> Thread:
    try:
        thread = _thread(query, options)
    except CalloutError as error:
        return Thread("error", query.is_old, error=error)
    return _warned(thread, MAY_BE_LEFT) if query.may_be_left else thread
