"""Choosing the nearest and the inside class of the other system. docs/matching.md gives the rules."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ...limits import iso, legacy
from ...limits.customary import customary
from ...limits.legacy import Tables
from ...limits.names import names_of
from ...limits.zone import STATED, Zone, weakest
from ...units import Microns
from .result import Fit, Match, Part

SHORTLIST = 6
ALTERNATIVES = 3
LOST_WIDTH_PERCENT = 100
LOST_GRIP_PERCENT = 100
UNFAMILIAR_CLASS_PERCENT = 25  # of the old zone's width
# Both are percentages of the old fit's span, added to a pair's distance.
UNSELECTED_FIT_PERCENT = 10
CHANGED_KIND_PERCENT = 50


@dataclass(frozen=True, slots=True)
class _Limits:
    """In whole hundredths of a µm, so that ranking is exact without the cost of Decimal."""

    upper: int
    lower: int


class _Shape(NamedTuple):
    """All that a ranking depends on. Twin classes have the same shape, and so share the work."""

    is_iso: bool
    feature: str
    family: str | None
    runs_or_presses: bool
    upper_um: Microns
    lower_um: Microns


@dataclass(frozen=True, slots=True)
class _Candidate:
    zone: Zone
    limits: _Limits
    family: str | None
    handicap_percent: int


class _Ranked(NamedTuple):
    match: Match
    distance: int  # in hundredths of a µm


@dataclass(frozen=True, slots=True)
class Ranking:
    shortlist: tuple[_Ranked, ...]  # nearest first
    offered: tuple[Match, ...]  # those that may be shown as alternatives
    inside: Match | None


def family(system: str, feature: str, name: str) -> str | None:
    """`basic` or `symmetric`, for the classes that must stay so."""
    if system == "iso":
        return {"h": "basic", "js": "symmetric"}.get(iso.letter_of(name).lower())
    letter, _ = legacy.split_name(legacy.ost_name(system, feature, name))
    return {"А": "basic", "В": "basic", "С": "basic", "D": "basic", "d": "basic", "СМ": "symmetric"}.get(letter)


def _family(zone: Zone) -> str | None:
    named = family(zone.system, zone.feature, zone.name)
    if zone.source != STATED:
        return named
    # Stated limits belong to a family only if they have its shape.
    on_zero_line = zone.lower_um if zone.feature == "hole" else zone.upper_um
    shaped = "basic" if on_zero_line == 0 else "symmetric" if zone.upper_um == -zone.lower_um else None
    return shaped if named == shaped or not zone.name else None


def _is_running_or_press(system: str, feature: str, name: str) -> bool:
    if system == "iso":
        return iso.letter_of(name).lower() not in ("h", "js", "j", "k", "m", "n")
    return bool(name) and names_of(system, feature, name).kind in ("clearance", "interference")


def _side(limits: Zone | _Shape) -> int:
    """1 wholly above the zero line, -1 wholly below, and 0 if it touches or crosses it."""
    return (limits.lower_um > 0) - (limits.upper_um < 0)


def runs_or_presses(zone: Zone) -> bool:
    """A sliding fit touches the zero line, and so may the limits that a callout states."""
    return _is_running_or_press(*zone.key) and _side(zone) != 0


def _shape(old: Zone) -> _Shape:
    return _Shape(old.system == "iso", old.feature, _family(old), runs_or_presses(old), old.upper_um, old.lower_um)


def _limits(zone: Zone | _Shape) -> _Limits:
    return _Limits(upper=int(zone.upper_um * 100), lower=int(zone.lower_um * 100))


def _lost_grip(shape: _Shape, old: _Limits, new: _Limits) -> int:
    """How far a press class's least interference falls."""
    if not shape.runs_or_presses or _side(shape) != (1 if shape.feature == "shaft" else -1):
        return 0
    return max(old.lower - new.lower if shape.feature == "shaft" else new.upper - old.upper, 0)


def _distance(shape: _Shape, new: _Limits, handicap_percent: int) -> int:
    """How far both limits move, plus any width or grip lost, plus the handicap. Equal limits have none."""
    old = _limits(shape)
    moved = abs(new.upper - old.upper) + abs(new.lower - old.lower)
    if moved == 0:
        return 0
    old_width, new_width = old.upper - old.lower, new.upper - new.lower
    lost_width = old_width - new_width if new_width < old_width else 0
    losses = LOST_WIDTH_PERCENT * lost_width + LOST_GRIP_PERCENT * _lost_grip(shape, old, new)
    if shape.runs_or_presses and (new.lower > 0) - (new.upper < 0) != _side(shape):
        handicap_percent += CHANGED_KIND_PERCENT
    return moved + (losses + handicap_percent * old_width) // 100


def distance_um(old: Zone, new: Zone) -> Decimal:
    return Decimal(_distance(_shape(old), _limits(new), handicap_percent(*new.key))) / 100


def handicap_percent(system: str, feature: str, name: str) -> int:
    """Shops hold gauges for the classes of the standards' selected fits, so another must be clearly nearer to win."""
    if system != "iso" or family(system, feature, name):
        return 0
    return 0 if any(name in fit.split("/") for fit in iso.selected_fits()) else UNFAMILIAR_CLASS_PERCENT


@lru_cache(maxsize=1024)
def _candidates(tables: Tables, from_iso: bool, feature: str, selection: str, size_mm: Decimal) -> list[_Candidate]:
    """The classes to choose from, in the order that breaks ties."""
    if from_iso:
        # А and В go before the sliding fit С, which has the same limits.
        zones = sorted(tables.zones_at("ost", feature, size_mm), key=lambda zone: zone.name.startswith("С"))
    else:
        preferred, selected = iso.class_names(feature, "preferred"), iso.class_names(feature, "selected")
        zones = sorted(
            iso.candidates(feature, selection, size_mm),
            key=lambda zone: (zone.name not in preferred, zone.name not in selected),
        )
    return [_Candidate(zone, _limits(zone), _family(zone), handicap_percent(*zone.key)) for zone in zones]


def _match(old: _Shape, new: Zone) -> Match:
    return Match(
        system=new.system,
        feature=new.feature,
        name=new.name,
        over_mm=new.over_mm,
        upto_mm=new.upto_mm,
        upper_um=new.upper_um,
        lower_um=new.lower_um,
        evidence=new.evidence,
        source=new.source,
        upper_shift_um=new.upper_um - old.upper_um,
        lower_shift_um=new.lower_um - old.lower_um,
    )


def rank(tables: Tables, old: Zone, selection: str, size_mm: Decimal) -> Ranking:
    return _rank(tables, _shape(old), selection, size_mm)


@lru_cache(maxsize=8192)
def _rank(tables: Tables, old: _Shape, selection: str, size_mm: Decimal) -> Ranking:
    candidates = _candidates(tables, old.is_iso, old.feature, selection, size_mm)
    limits = _limits(old)
    within = [new for new in candidates if limits.lower <= new.limits.lower and new.limits.upper <= limits.upper]
    # The sort is stable, so of two classes at one distance the one that lies inside comes first.
    beyond = [new for new in candidates if new.limits.lower < limits.lower or limits.upper < new.limits.upper]
    shortlist, offered = _shortlist(old, within + beyond)
    return Ranking(shortlist, offered, None if old.is_iso else _widest(old, within))


def _shortlist(old: _Shape, candidates: list[_Candidate]) -> tuple[tuple[_Ranked, ...], tuple[Match, ...]]:
    """The classes that may be the nearest, and those that may be offered beside it."""
    # ОСТ has symmetric classes only for free sizes; a fine js is nearest to П.
    if old.family and not (old.is_iso and old.family == "symmetric"):
        candidates = [new for new in candidates if new.family == old.family]

    def distance(new: _Candidate) -> int:
        return _distance(old, new.limits, new.handicap_percent)

    ordered = sorted(candidates, key=distance)
    nearest = offered = ordered[:SHORTLIST]
    if old.runs_or_presses and ordered:
        # A class on the zero line has lost the clearance or the interference that this one is for.
        side = _side(old)
        offered = [new for new in ordered if _side(new.zone) == side][:SHORTLIST]
    shortlist = tuple(_Ranked(_match(old, new.zone), distance(new)) for new in nearest)
    made = {ranked.match.name: ranked.match for ranked in shortlist}
    return shortlist, tuple(made.get(new.zone.name) or _match(old, new.zone) for new in offered[: ALTERNATIVES + 1])


def _widest(old: _Shape, candidates: list[_Candidate]) -> Match | None:
    widest = max(candidates, key=lambda new: (new.zone.width_um, new.family == old.family), default=None)
    # One of under half the width is much harder to make, and the exact limits serve better.
    return _match(old, widest.zone) if widest and 2 * widest.zone.width_um >= old.upper_um - old.lower_um else None


def _part(old: Zone, ranking: Ranking, nearest: Match | None, size_mm: Decimal) -> Part:
    others = [match for match in ranking.offered if not nearest or match.name != nearest.name]
    customary_names, customary_source = customary(old, size_mm)
    return Part(
        system=old.system,
        feature=old.feature,
        name=old.name,
        over_mm=old.over_mm,
        upto_mm=old.upto_mm,
        upper_um=old.upper_um,
        lower_um=old.lower_um,
        evidence=old.evidence,
        source=old.source,
        nearest=nearest,
        inside=ranking.inside,
        alternatives=tuple(others[:ALTERNATIVES]),
        customary=customary_names,
        customary_source=customary_source,
    )


def match_class(tables: Tables, old: Zone, selection: str, size_mm: Decimal) -> Part:
    ranking = rank(tables, old, selection, size_mm)
    nearest = ranking.shortlist[0].match if ranking.shortlist else None
    # Limits with no class are a callout as they stand, so only a class that is close may take their place.
    if nearest and not old.name and 4 * max(nearest.upper_shift_um, -nearest.lower_shift_um) > old.width_um:
        nearest = None
    return _part(old, ranking, nearest, size_mm)


def kind_of(hole: Zone, shaft: Zone) -> str:
    """GB/T 1800.1-2020, 3.3.3: limits that just touch still make a clearance or an interference fit."""
    if hole.lower_um >= shaft.upper_um:
        return "clearance"
    return "interference" if hole.upper_um <= shaft.lower_um else "transition"


def fit_of(hole: Zone, shaft: Zone) -> Fit:
    basis = "hole" if family(*hole.key) == "basic" else "shaft" if family(*shaft.key) == "basic" else "none"
    if hole.name.startswith("С") and shaft.name.startswith("В") and basis == "hole":
        basis = "shaft"
    return Fit(
        name=f"{hole.name}/{shaft.name}",
        kind=kind_of(hole, shaft),
        basis=basis,
        min_clearance_um=hole.lower_um - shaft.upper_um,
        max_clearance_um=hole.upper_um - shaft.lower_um,
        evidence=weakest(hole.evidence, shaft.evidence),
    )


def match_fit(tables: Tables, hole: Zone, shaft: Zone, selection: str, size_mm: Decimal) -> tuple[Part, Part, Fit]:
    """Choose both classes together. Each part's `nearest` is its half of the chosen pair."""
    fit = fit_of(hole, shaft)
    holes, shafts = rank(tables, hole, selection, size_mm), rank(tables, shaft, selection, size_mm)
    span = hole.width_um + shaft.width_um
    selected = iso.selected_fits()

    best: tuple[Match, Match] | None = None
    least: Microns = 0
    # The basic part mates with other parts too, so it keeps the class that it has alone.
    new_holes = holes.shortlist[:1] if fit.basis == "hole" else holes.shortlist
    for new_hole, new_shaft in product(new_holes, shafts.shortlist[:1] if fit.basis == "shaft" else shafts.shortlist):
        # In hundredths of a µm, which is also what a percentage times a span in µm gives.
        cost: Microns = new_hole.distance + new_shaft.distance
        if best and cost >= least:
            continue
        if f"{new_hole.match.name}/{new_shaft.match.name}" not in selected:
            cost += UNSELECTED_FIT_PERCENT * span
        if kind_of(new_hole.match, new_shaft.match) != fit.kind:
            cost += CHANGED_KIND_PERCENT * span
        if best is None or cost < least:
            best, least = (new_hole.match, new_shaft.match), cost

    if best is None:
        return match_class(tables, hole, selection, size_mm), match_class(tables, shaft, selection, size_mm), fit
    nearest_hole, nearest_shaft = best
    return (
        _part(hole, holes, nearest_hole, size_mm),
        _part(shaft, shafts, nearest_shaft, size_mm),
        replace(fit, nearest=fit_of(nearest_hole, nearest_shaft)),
    )
