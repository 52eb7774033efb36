"""From a seat's mark to its limits, its ISO class and its fit against the ring."""

from dataclasses import replace
from decimal import Decimal

from ...errors import CalloutError
from ...limits import iso
from ...limits.zone import STATED, Zone
from ...messages import Message
from ...options import Options
from ..fit.answer import requiring_evidence, result_of
from ..fit.cautions import fit_warnings
from ..fit.match import distance_um, fit_of
from ..fit.readings import Reading, wrong_feature
from ..fit.result import Fit, Part
from ..fit.stated_limits import Likeness, exact_limits, likeness
from .binding import Query
from .result import Seat
from .tables import OldMark, bearing_class_named, old_marks, ring_zone


def _with_bearing_class(seat: Seat, query: Query, old: OldMark | None, options: Options) -> Seat:
    """The mark's own class outranks the option. With neither, the coarsest that the mark was meant for."""
    option = bearing_class_named(options.choice("bearing_class") or "")
    warning = None
    if query.ring:
        name, origin = bearing_class_named(query.ring), "mark"
        if option not in ("", name):
            warning = Message(
                "ring_class_in_mark", "The mark names the bearing's class, so --bearing-class is not used."
            )
    elif option:
        name, origin = option, "option"
        if old and option not in old.bearing_classes:
            warning = Message(
                "other_bearing_class",
                "ГОСТ 3325-85 does not list {mark} for bearings of this class. Check the bearing's class.",
                mark=query.mark,
            )
    else:
        name, origin = old.bearing_classes[0] if old else "normal", "assumed"
    return replace(seat, bearing_class=name, bearing_class_from=origin, warnings=(warning,) if warning else ())


def _replacement(part: Part, printed: tuple[str, ...], is_redrawn: bool, size_mm: Decimal) -> Zone | None:
    """The standard's own choice stands, unless the drawing's limits are not those of its mark."""
    if part.nearest and (is_redrawn or part.nearest.name in printed):
        return part.nearest
    zones = filter(None, (iso.zone(name, size_mm) for name in printed))
    return min(zones, key=lambda zone: distance_um(part, zone), default=None)


def _disagreement(part: Part, new: Zone | None, printed: tuple[str, ...]) -> tuple[Message, ...]:
    if not (printed and new and part.nearest) or part.nearest.name in printed:
        return ()
    warning = Message(
        "printed_differs",
        "ГОСТ 3325-85 prints {printed}, but the limits are nearest to {nearest} ({limits} µm). {chosen} is given.",
        printed=", ".join(printed),
        nearest=part.nearest.name,
        limits=part.nearest.deviations,
        chosen=new.name,
    )
    return (warning,)


def _against(ring: Zone, seat: Zone, name: str) -> Fit:
    seat = replace(seat, name=name)
    fit = fit_of(ring, seat) if ring.feature == "hole" else fit_of(seat, ring)
    return replace(fit, basis=ring.feature)


def _drawn_part(seat: Seat, query: Query, reading: Reading, size_mm: Decimal, options: Options) -> Seat:
    plain_fit = result_of(seat.input, reading, size_mm, options, (query.stated,), query.warnings)
    if options.min_evidence:
        plain_fit = requiring_evidence(options.min_evidence, plain_fit)
    if plain_fit.error:
        raise plain_fit.error
    # An ISO seat is not converted, so how far it lies from the old classes does not matter.
    warnings = tuple(warning for warning in plain_fit.warnings if seat.is_old or warning.code != "far_off")
    return replace(seat, part=plain_fit.parts[0], warnings=seat.warnings + warnings)


def _worked_out(seat: Seat, query: Query, old: OldMark | None, options: Options) -> Seat:
    feature, size_mm = seat.feature, seat.size_mm
    assert feature and size_mm
    if old and feature not in old.printed:
        raise CalloutError(wrong_feature(Reading.single("ost", next(iter(old.printed)), query.mark), feature))
    reading = Reading.single("ost", feature, old.ost_class) if old else Reading.single("iso", feature, query.mark)
    ours = options.tables.zone(reading.system, *reading.halves[0], size_mm)
    if old and not (options.tables.zones("ost", feature, old.ost_class) or query.stated):
        message = Message(
            "no_table",
            "We hold no limits for {name}; add them with --tables. ГОСТ 3325-85 replaces {mark} with {printed}.",
            name=old.ost_class,
            mark=query.mark,
            printed=", ".join(name for names in old.printed.values() for name in names),
        )
        raise CalloutError(message)
    seat = _drawn_part(_with_bearing_class(seat, query, old, options), query, reading, size_mm, options)
    part, printed = seat.part, old.printed[feature] if old else ()
    assert part and seat.bearing_class
    is_redrawn = part.source == STATED and (ours is None or ours.deviations != part.deviations)
    new = _replacement(part, printed, is_redrawn, size_mm) if old else ours
    ring = ring_zone(feature, seat.bearing_class, size_mm)
    fit = replace(_against(ring, part, query.mark), nearest=_against(ring, new, new.name) if new else None)
    return replace(
        seat,
        mark=query.mark if old else fit.name,
        new=new,
        printed=printed,
        ring=ring,
        fit=fit,
        stated=exact_limits(part) if is_redrawn else "",
        warnings=(*seat.warnings, *_disagreement(part, new, printed), *fit_warnings(fit)),
    )


def _reading(seat: Seat, query: Query, old: OldMark | None, options: Options) -> Seat:
    try:
        return _worked_out(seat, query, old, options)
    except CalloutError as error:
        return replace(seat, status="error", error=CalloutError(error.message))


def _features(query: Query, old: OldMark | None, size_mm: Decimal, options: Options) -> list[str]:
    """With no word for the feature, stated limits that are clearly one feature's settle it."""
    if query.feature or not old:
        return [str(query.feature)]
    stated = query.stated
    alike = {
        feature: likeness(options.tables.zone("ost", feature, old.ost_class, size_mm), stated, size_mm)
        for feature in old.printed
        if stated
    }
    best = max([Likeness.RESEMBLES, *alike.values()])
    return [feature for feature in alike if alike[feature] is best] or list(old.printed)


def seat_for(query: Query, text: str, options: Options) -> Seat:
    is_old = query.ring is None
    old, problem = old_marks().get(query.mark), query.problem
    if is_old and not old:
        problem = Message(
            "no_table",
            "{mark} is not among the bearing seats that we hold: {marks}.",
            mark=query.mark,
            marks=", ".join(old_marks()),
        )
    if problem:
        return Seat(text, "error", is_old, query.mark, error=CalloutError(problem))
    readings = tuple(
        _reading(Seat(text, "ok", is_old, query.mark, size_mm, feature, prefix=query.prefix), query, old, options)
        for size_mm in query.sizes
        for feature in _features(query, old, size_mm, options)
    )
    if len(readings) == 1 or all(reading.error for reading in readings):
        return readings[0]
    size_mm = query.sizes[0] if len(query.sizes) == 1 else None
    return Seat(text, "ambiguous", is_old, query.mark, size_mm, readings=readings)
