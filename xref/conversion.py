"""From a callout to its result: notation, then limits, then the match."""

from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from .errors import CalloutError, require_choice
from .limits import iso
from .limits.legacy import Tables
from .limits.zone import EVIDENCE, FEATURES, STRENGTH, SYSTEMS, class_label, describe_cell
from .marks.fit.cautions import fit_warnings, part_warnings
from .marks.fit.match import match_class, match_fit
from .marks.fit.result import Fit, Part, Result
from .marks.fit.stated_limits import narrow_by_stated, with_stated
from .messages import Message, joined
from .notation.clean import clean
from .notation.foreign import foreign_class
from .notation.readings import Reading, Readings, designation, read_classes
from .notation.size import split_size
from .notation.suggest import mend_size, near_classes
from .notation.words import take_words
from .own_tables import TablesArgument, load_tables
from .units import plain

MAX_CALLOUT_LENGTH = 200
MAX_SUGGESTIONS = 4
EVIDENCE_FLOORS = ("uncertain", "recalled", "printed")


@dataclass(frozen=True, slots=True)
class Options:
    """Checked options, with the tables loaded."""

    tables: Tables
    hints: frozenset[str]
    classes: str
    min_evidence: str | None


def make_options(
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
    min_evidence: str | None = None,
) -> Options:
    return _options(system, feature, classes, load_tables(tables), min_evidence)


@lru_cache(maxsize=256)
def _options(system: str | None, feature: str | None, classes: str, tables: Tables, floor: str | None) -> Options:
    require_choice("classes", classes, iso.SELECTIONS)
    for option, value, choices in (
        ("system", system, SYSTEMS),
        ("feature", feature, FEATURES),
        ("min_evidence", floor, EVIDENCE_FLOORS),
    ):
        if value is not None:
            require_choice(option, value, choices)
    return Options(tables, frozenset(filter(None, (system, feature))), classes, floor)


def convert(
    text: str,
    *,
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
    min_evidence: str | None = None,
) -> Result:
    """Convert one callout. The result's status is `ok` or `ambiguous`; anything else raises CalloutError."""
    result = answer(text, make_options(system, feature, classes, tables, min_evidence))
    if result.error:
        raise result.error
    return result


def answer(text: str, options: Options) -> Result:
    """Like `convert`, but a bad callout gives a result with status `error`."""
    try:
        sizes, rest, hints = split_callout(text, options)
    except CalloutError as error:
        return Result(text, "error", error=CalloutError(error.message))
    try:
        readings = read_classes(options.tables, rest, hints)
        if not sizes:
            raise CalloutError(
                Message("missing_size", "The size is missing. Put it first, as in Ø50 {rest}.", rest=rest)
            )
    except CalloutError as error:
        return Result(text, "error", error=_unreadable(text, error.message, sizes, rest, hints, options))
    return _decide(text, sizes, readings, options)


def step_key(text: str, options: Options) -> tuple[Decimal, Hashable] | None:
    """The size, and a key shared by callouts whose `ok` results differ in nothing but that size."""
    try:
        sizes, rest, hints = split_callout(text, options)
        # Stated limits may be limit sizes, which depend on the size itself.
        if len(sizes) != 1 or read_classes(options.tables, rest, hints).stated:
            return None
    except CalloutError:
        return None
    return sizes[0], (rest, hints, options.tables.probe(sizes[0]))


def read_callout(text: str, options: Options) -> tuple[tuple[Decimal, ...], Readings]:
    """Only the notation: the possible sizes and readings, with no limits looked up."""
    sizes, rest, hints = split_callout(text, options)
    return sizes, read_classes(options.tables, rest, hints)


def split_callout(text: str, options: Options) -> tuple[tuple[Decimal, ...], str, frozenset[str]]:
    """The possible sizes, the text after them, and the hints."""
    bare, hints = split_words(text, options)
    return *split_size(bare), hints


def split_words(text: str, options: Options) -> tuple[str, frozenset[str]]:
    """The cleaned text without its words, and the systems and features named by words and options."""
    if len(text) > MAX_CALLOUT_LENGTH:
        raise CalloutError(
            Message(
                "too_long", "A callout is at most {limit} characters. Give one at a time.", limit=MAX_CALLOUT_LENGTH
            )
        )
    bare, words = take_words(clean(text))
    if not bare:
        raise CalloutError(Message("empty", "There is no callout. Write a size and a class, as in Ø50 А3/Х3."))
    return bare, (options.hints | words if words else options.hints)


def _unreadable(
    text: str, why: Message, sizes: tuple[Decimal, ...], rest: str, hints: frozenset[str], options: Options
) -> CalloutError:
    """The error for text that has no reading, with callouts that do have one."""
    if why.code not in ("unknown_class", "swapped_fit", "bad_fit", "missing_class"):
        return CalloutError(why)
    cleaned = clean(text)
    if foreign := foreign_class(cleaned):
        return CalloutError(foreign)
    tables = options.tables
    attempts = [(sizes, rest)]
    if (mended := mend_size(bare := take_words(cleaned)[0])) != bare:
        try:
            attempts.insert(0, split_size(mended))
        except CalloutError:
            return CalloutError(why)
    suggestions: list[str] = []
    for tried_sizes, tried_rest in attempts:
        for near in near_classes(tables, tried_rest, hints):
            if not tried_sizes:
                suggestions.append(near)
            elif _has_value(tables, near, hints, tables.probe(tried_sizes[0])):
                suggestions.append(f"Ø{plain(tried_sizes[0])} {near}")
        if suggestions:
            break
    return CalloutError(why, suggestions[:MAX_SUGGESTIONS])


@lru_cache(maxsize=16384)
def _has_value(tables: Tables, classes: str, hints: frozenset[str], size_mm: Decimal) -> bool:
    try:
        readings = read_classes(tables, classes.replace("_", " "), hints).likely
    except CalloutError:
        return False
    return any(all(tables.zone(one.system, *half, size_mm) for half in one.halves) for one in readings)


def _decide(text: str, sizes: tuple[Decimal, ...], readings: Readings, options: Options) -> Result:
    results = [result_of(text, reading, size, options) for size in sizes for reading in readings.likely]
    if readings.stated:
        outranked = [result_of(text, reading, size, options) for size in sizes for reading in readings.unlikely]
        results = [with_stated(one, readings.stated) for one in narrow_by_stated(results, outranked, readings.stated)]
    if len(results) > 1:
        # ISO defines what exists, so its gaps rule a reading out. A gap in our old tables rules out nothing.
        results = [one for one in results if not (one.error and one.system == "iso")] or results
    if options.min_evidence:
        results = [held_to(options.min_evidence, one) for one in results]
    if len(results) == 1 or all(one.error for one in results):
        return results[0]
    return Result(text, "ambiguous", size_mm=sizes[0] if len(sizes) == 1 else None, readings=tuple(results))


@dataclass(frozen=True, slots=True)
class _StepAnswer:
    """All of a result that depends only on the classes and the size step."""

    designation: str
    hole: Part | None = None
    shaft: Part | None = None
    fit: Fit | None = None
    warnings: tuple[Message, ...] = ()
    gap: Message | None = None
    vanishes_at_mm: Decimal = Decimal(0)  # at this size the lower limit size is zero


def result_of(text: str, reading: Reading, size_mm: Decimal, options: Options) -> Result:
    step = _step_answer(options.tables, reading, options.classes, options.tables.probe(size_mm))
    if step.gap:
        return Result(text, "error", reading.system, size_mm, step.designation, error=CalloutError(step.gap))
    warnings = step.warnings
    if size_mm <= step.vanishes_at_mm:
        warnings += (Message("no_material", "The lower limit size is not above zero. Check the size and the class."),)
    return Result(text, "ok", reading.system, size_mm, step.designation, step.hole, step.shaft, step.fit, warnings)


@lru_cache(maxsize=16384)
def _step_answer(tables: Tables, reading: Reading, selection: str, size_mm: Decimal) -> _StepAnswer:
    spelled = designation(tables, reading)
    zones = []
    for feature, name in reading.halves:
        zone = tables.zone(reading.system, feature, name, size_mm)
        if zone is None:
            return _StepAnswer(spelled, gap=gap_message(tables, reading.system, feature, name))
        zones.append(zone)
    fit = None
    if len(zones) == 2:
        *parts, fit = match_fit(tables, zones[0], zones[1], selection, size_mm)
    else:
        parts = [match_class(tables, zones[0], selection, size_mm)]
    warnings = [*(fit_warnings(fit) if fit else ()), *(one for part in parts for one in part_warnings(part, size_mm))]
    return _StepAnswer(
        spelled,
        parts[0] if reading.hole else None,
        parts[-1] if reading.shaft else None,
        fit,
        tuple(dict.fromkeys(warnings)),
        vanishes_at_mm=Decimal(-min(zone.lower_um for zone in zones)).scaleb(-3),
    )


@lru_cache(maxsize=2048)
def gap_message(tables: Tables, system: str, feature: str, name: str) -> Message:
    spans: list[list[Decimal]] = []
    for zone in tables.zones(system, feature, name):
        if spans and spans[-1][1] == zone.over_mm:
            spans[-1][1] = zone.upto_mm
        else:
            spans.append([zone.over_mm, zone.upto_mm])
    label = class_label(system, feature, name)
    ranges = ", ".join(f"{plain(over)}–{plain(upto)}" for over, upto in spans)
    if not spans:
        return Message("no_table", "The standard defines no {label} at any size.", label=label)
    if system == "iso":
        return Message("no_table", "The standard defines {label} only for {ranges} mm.", label=label, ranges=ranges)
    return Message(
        "no_table",
        "Our table for {label} has no value at this size; it covers {ranges} mm. "
        "Check the size, or add the value from a handbook with --tables.",
        label=label,
        ranges=ranges,
    )


def held_to(floor: str, result: Result) -> Result:
    cells = [describe_cell(part) for part in result.parts if STRENGTH[part.evidence] < STRENGTH[floor]]
    if not cells:
        return result
    message = Message(
        "weak_evidence",
        "The evidence is weaker than “{floor}”. Look up in a handbook, and enter with --tables: {cells}.",
        floor=EVIDENCE[floor],
        cells=joined(cells),
    )
    return Result(result.input, "error", result.system, result.size_mm, result.designation, error=CalloutError(message))
