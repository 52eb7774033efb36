"""From the readings of a callout to its result: limits, then the match."""

from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ...errors import CalloutError
from ...limits.customary import customary
from ...limits.legacy import UNTABLED, Tables
from ...limits.zone import EVIDENCE, STRENGTH, Zone, class_label, describe_cell
from ...messages import Message, joined
from ...options import Options
from ...reading.stated import Stated
from ...units import plain
from .cautions import fit_warnings, part_warnings, typo_warnings
from .match import match_class, match_fit
from .readings import NO_SYSTEM, Choice, Reading, Readings, designation
from .result import Result
from .stated_limits import Likeness, from_stated_alone, likeness, overruled, shared_out
from .suggest import suggestions

_FIT_RANGE = Message("fit_range", "The stated numbers are the fit's clearance or interference, and no part's limits.")
_NO_MATERIAL = Message("no_material", "The lower limit size is not above zero. Check the size and the class.")
_SUGGESTED_FOR = ("unknown_class", "swapped_fit", "bad_fit")


class Query(NamedTuple):
    sizes: tuple[Decimal, ...]
    readings: Readings
    written: str  # the classes
    stated: tuple[tuple[Stated | None, ...], ...] = ()  # for each way and half; empty if the callout states none
    warnings: tuple[Message, ...] = ()
    rival: Message | None = None  # what else the text may be
    prefix: str = "Ø"


class _Step(NamedTuple):
    """All that depends only on the limits and the size step."""

    result: Result  # with no text or size
    vanishes_at_mm: Decimal = Decimal(0)  # at this size the lower limit size is zero


def _system_of(reading: Reading) -> str | None:
    return None if reading.system == NO_SYSTEM else reading.system


def _gap(tables: Tables, reading: Reading, why: Message) -> _Step:
    return _Step(Result("", "error", _system_of(reading), None, designation(tables, reading), error=CalloutError(why)))


def _matched(tables: Tables, reading: Reading, zones: list[Zone], selection: str, size_mm: Decimal) -> _Step:
    fit = None
    if len(zones) == 2:
        *parts, fit = match_fit(tables, zones[0], zones[1], selection, size_mm)
    else:
        parts = [match_class(tables, zones[0], selection, size_mm)]
    warnings = [warning for part in parts for warning in typo_warnings(tables, part)]
    warnings += fit_warnings(fit) if fit else ()
    warnings += [warning for part in parts for warning in part_warnings(part, size_mm)]
    result = Result(
        "",
        "ok",
        _system_of(reading),
        designation=designation(tables, reading),
        hole=None if reading.hole is None else parts[0],
        shaft=None if reading.shaft is None else parts[-1],
        fit=fit,
        warnings=tuple(dict.fromkeys(warnings)),
    )
    return _Step(result, Decimal(-min(zone.lower_um for zone in zones)).scaleb(-3))


@lru_cache(maxsize=16384)
def _from_tables(tables: Tables, reading: Reading, selection: str, size_mm: Decimal) -> _Step:
    """`size_mm` stands for its whole step."""
    zones = []
    for feature, name in reading.halves:
        zone = tables.zone(reading.system, feature, name, size_mm)
        if zone is None:
            return _gap(tables, reading, gap_message(tables, reading.system, feature, name))
        zones.append(zone)
    return _matched(tables, reading, zones, selection, size_mm)


def _from_stated(reading: Reading, stated: tuple[Stated | None, ...], size_mm: Decimal, options: Options) -> _Step:
    tables = options.tables
    ours = [tables.zone(reading.system, *half, size_mm) for half in reading.halves]
    zones, names = [], []
    warnings: list[Message] = []
    try:
        if stated[0] is None and stated[-1] and ours[0] and ours[-1]:
            stated = shared_out(ours[0], ours[-1], stated[-1], size_mm)
            warnings += [] if any(stated) else [_FIT_RANGE]
        for (feature, name), zone, limits in zip(reading.halves, ours, stated, strict=True):
            new = limits and (
                overruled(zone, limits, size_mm)
                if zone
                else from_stated_alone(reading.system, feature, name, limits, size_mm)
            )
            kept = new.zone if new else zone
            if kept is None:
                raise CalloutError(gap_message(tables, reading.system, feature, name))
            zones.append(kept)
            names.append(name + new.written if new else name)
            warnings += new.warnings if new else ()
    except CalloutError as error:
        return _gap(tables, reading, error.message)
    found = _matched(tables, reading, zones, options.classes, tables.probe(size_mm))
    result = found.result
    words = str(result.designation).removeprefix(reading.classes).strip()
    spelling = f"{'/'.join(names)} {words}".strip()
    return found._replace(result=replace(result, warnings=(*warnings, *result.warnings), spelling=spelling))


def result_of(
    text: str,
    reading: Reading,
    size_mm: Decimal,
    options: Options,
    stated: tuple[Stated | None, ...] = (),
    warnings: tuple[Message, ...] = (),
    ignored: tuple[str, ...] = (),
) -> Result:
    if any(stated):
        step = _from_stated(reading, stated, size_mm, options)
    else:
        step = _from_tables(options.tables, reading, options.classes, options.tables.probe(size_mm))
    result = step.result._at(text, size_mm)
    if result.error:  # a raised error keeps its traceback, so none is shared
        return replace(result, error=CalloutError(result.error.message), ignored=ignored)
    vanishes = (_NO_MATERIAL,) if size_mm <= step.vanishes_at_mm else ()
    if warnings or vanishes or ignored:
        return replace(result, warnings=warnings + result.warnings + vanishes, ignored=ignored)
    return result


def _sizeless(text: str, reading: Reading, options: Options) -> Result:
    """With no size there are no limits to compare, so only the published lists can answer."""
    spelled, names = designation(options.tables, reading), []
    for half in reading.halves:
        zones = options.tables.zones(reading.system, *half)
        listed = (half[1],) if reading.system == "iso" else zones and customary(zones[-1], zones[-1].upto_mm)[0]
        names.append(listed[0] if listed else "")
    if not all(names):
        message = Message(
            "missing_size", "The published lists give no ISO class for {name}. Give it a size.", name=spelled
        )
        return Result(text, "error", reading.system, None, spelled, error=CalloutError(message))
    caution = Message("no_size", "With no size, this is only what the published lists give. No limits were compared.")
    return Result(text, "ok", reading.system, None, spelled, warnings=(caution,), customary="/".join(names))


class _Candidate(NamedTuple):
    size_mm: Decimal
    choice: Choice


def _narrowed_by_stated(query: Query, tables: Tables) -> list[_Candidate]:
    def likeness_of(candidate: _Candidate) -> Likeness:
        reading = candidate.choice.reading
        halves = zip(reading.halves, query.stated[candidate.choice.way], strict=True)
        return min(
            (
                likeness(tables.zone(reading.system, *half, candidate.size_mm), limits, candidate.size_mm)
                for half, limits in halves
                if limits
            ),
            default=Likeness.NONE,
        )

    likely, outranked = (
        [_Candidate(size, choice) for size in query.sizes for choice in choices]
        for choices in (query.readings.likely, query.readings.unlikely)
    )
    best = max(map(likeness_of, likely))
    if best is not Likeness.AGREES and (
        revived := [each for each in outranked if likeness_of(each) is Likeness.AGREES]
    ):
        return revived
    return [candidate for candidate in likely if likeness_of(candidate) is best]


def _results(query: Query, text: str, options: Options, ignored: tuple[str, ...]) -> list[Result]:
    if not query.sizes:
        return [_sizeless(text, choice.reading, options) for choice in query.readings.likely]
    warnings = query.warnings + query.readings.warnings
    if not query.stated:
        return [
            result_of(text, choice.reading, size_mm, options, (), warnings, ignored)
            for size_mm in query.sizes
            for choice in query.readings.likely
        ]
    return [
        result_of(text, choice.reading, size_mm, options, query.stated[choice.way], warnings, ignored)
        for size_mm, choice in _narrowed_by_stated(query, options.tables)
    ]


def _is_basic_hole_by_limits(result: Result) -> bool:
    """Ø40 +0,025 is likelier a hole, though a class that may be either is likelier a shaft."""
    return result.system == NO_SYSTEM and any(part.feature == "hole" and not part.lower_um for part in result.parts)


def result_for(query: Query, text: str, options: Options, ignored: tuple[str, ...] = ()) -> Result:
    size_mm = query.sizes[0] if len(query.sizes) == 1 else None
    if problem := query.readings.problem:
        near = suggestions(query.written, size_mm, options, query.prefix) if problem.code in _SUGGESTED_FOR else ()
        return Result(text, "error", error=CalloutError(problem, near), ignored=ignored)
    results = _results(query, text, options, ignored)
    if len(results) > 1:
        # ISO defines what exists, so its gaps rule a reading out. A gap in our old tables rules out nothing.
        results = [result for result in results if not (result.error and result.system == "iso")] or results
        results.sort(key=lambda result: not _is_basic_hole_by_limits(result))
    if query.prefix != "Ø":
        results = [replace(result, prefix=query.prefix) for result in results]
    if options.min_evidence:
        results = [requiring_evidence(options.min_evidence, result) for result in results]
    if query.rival:
        results.append(Result(text, "error", error=CalloutError(query.rival)))
    if len(results) == 1 or all(result.error for result in results):
        return results[0]
    return Result(text, "ambiguous", size_mm=size_mm, readings=tuple(results), ignored=ignored)


def gap_message(tables: Tables, system: str, feature: str, name: str) -> Message:
    spans: list[list[Decimal]] = []
    for zone in tables.zones(system, feature, name):
        if spans and spans[-1][1] == zone.over_mm:
            spans[-1][1] = zone.upto_mm
        else:
            spans.append([zone.over_mm, zone.upto_mm])
    label = class_label(system, feature, name)
    ranges = ", ".join(f"{plain(over)}–{plain(upto)}" for over, upto in spans)
    if not spans and (system, feature, name) in UNTABLED:
        return Message(
            "no_table",
            "{name} is a known ОСТ class, but we have no table for it. "
            "Write its limits in brackets after it, or add its cells from a handbook to your own tables.",
            name=name,
        )
    if not spans:
        return Message("no_table", "The standard defines no {label} at any size.", label=label)
    if system == "iso":
        return Message("no_table", "The standard defines {label} only for {ranges} mm.", label=label, ranges=ranges)
    return Message(
        "no_table",
        "Our table for {label} has no value at this size; it covers {ranges} mm. "
        "Check the size, or look in a handbook.",
        label=label,
        ranges=ranges,
    )


def requiring_evidence(floor: str, result: Result) -> Result:
    cells = [describe_cell(part) for part in result.parts if STRENGTH[part.evidence] < STRENGTH[floor]]
    if not cells:
        return result
    message = Message(
        "weak_evidence",
        "The evidence is weaker than “{floor}”. Look up in a handbook: {cells}.",
        floor=EVIDENCE[floor],
        cells=joined(cells),
    )
    refused = Result(result.input, "error", result.system, result.size_mm, result.designation)
    return replace(refused, error=CalloutError(message), ignored=result.ignored)
