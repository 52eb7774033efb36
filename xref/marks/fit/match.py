"""Choosing the nearest and the inside class of the other system. docs/matching.md gives the rules."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from ...limits import iso, legacy
from ...limits.customary import customary
from ...limits.legacy import Tables
from ...limits.zone import Zone, weakest
from ...units import Microns
from .result import Fit, Match, Part

SHORTLIST = 6
UNFAMILIAR_CLASS_PERCENT = 10  # of the old zone's width
# Both are percentages of the old fit's span, added to a pair's distance.
UNSELECTED_FIT_PERCENT = 10
CHANGED_KIND_PERCENT = 50
# Ranking works in whole hundredths of a µm. An entry is the upper and lower limits, the handicap, and the zone.
_Entry = tuple[int, int, int, Zone]


class _Shape(NamedTuple):
    """All that a ranking depends on. Twin classes have the same shape, and so share the work."""

    is_iso: bool
    feature: str
    family: str | None
    upper_um: Microns
    lower_um: Microns


@dataclass(frozen=True, slots=True)
class Ranking:
    shortlist: tuple[Match, ...]  # nearest first
    distances: tuple[int, ...]
    inside: Match | None


@cache
def family(system: str, feature: str, name: str) -> str | None:
    """`basic` or `symmetric`, for the classes that must stay so."""
    if system == "iso":
        return {"h": "basic", "js": "symmetric"}.get(iso.letter_of(name).lower())
    letter, _ = legacy.split_name(legacy.ost_name(system, feature, name))
    return {"А": "basic", "В": "basic", "С": "basic", "D": "basic", "d": "basic", "СМ": "symmetric"}.get(letter)


def _family(zone: Zone) -> str | None:
    return family(zone.system, zone.feature, zone.name)


def _hundredths(value: Microns) -> int:
    return int(value * 100)


def _entry(zone: Zone) -> _Entry:
    return _hundredths(zone.upper_um), _hundredths(zone.lower_um), handicap_percent(*zone.key), zone


def _distances(old: Zone | _Shape, entries: list[_Entry]) -> list[int]:
    """|Δupper| + |Δlower|, plus half of any width lost, plus any handicap unless the limits are the same."""
    top, bottom = _hundredths(old.upper_um), _hundredths(old.lower_um)
    width = top - bottom
    return [
        (apart := abs(upper - top) + abs(lower - bottom))
        and apart + (width * handicap + 50 * (width - upper + lower if width > upper - lower else 0)) // 100
        for upper, lower, handicap, _ in entries
    ]


def distance_um(old: Zone, new: Zone) -> Decimal:
    return Decimal(_distances(old, [_entry(new)])[0]) / 100


@cache
def handicap_percent(system: str, feature: str, name: str) -> int:
    """Shops hold gauges for the classes of the standards' selected fits, so another must be clearly nearer to win."""
    if system != "iso" or family(system, feature, name):
        return 0
    return 0 if any(name in fit.split("/") for fit in iso.selected_fits()) else UNFAMILIAR_CLASS_PERCENT


@lru_cache(maxsize=1024)
def _candidates(
    tables: Tables, from_iso: bool, feature: str, selection: str, size_mm: Decimal
) -> dict[str | None, list[_Entry]]:
    """The classes to choose from, by family, in the order that breaks ties. The key None has them all."""
    zones = tables.zones_at("ost", feature, size_mm) if from_iso else iso.candidates(feature, selection, size_mm)
    preferred, selected = iso.class_names(feature, "preferred"), iso.class_names(feature, "selected")
    # А and В go before the sliding fit С, which has the same limits.
    everything = sorted(
        zones, key=lambda z: z.name[0] == "С" if from_iso else (z.name not in preferred, z.name not in selected)
    )
    entries = list(map(_entry, everything))
    return {name: [one for one in entries if name in (None, _family(one[3]))] for name in (None, "basic", "symmetric")}


def _match(old: _Shape, new: Zone) -> Match:
    return Match(*_fields(new), new.upper_um - old.upper_um, new.lower_um - old.lower_um)


def _fields(zone: Zone) -> tuple[str, str, str, Decimal, Decimal, Microns, Microns, str, str]:
    identity = (zone.system, zone.feature, zone.name, zone.over_mm, zone.upto_mm)
    return (*identity, zone.upper_um, zone.lower_um, zone.evidence, zone.source)


def rank(tables: Tables, old: Zone, selection: str, size_mm: Decimal) -> Ranking:
    shape = _Shape(old.system == "iso", old.feature, _family(old), old.upper_um, old.lower_um)
    return _rank(tables, shape, selection, size_mm)


@lru_cache(maxsize=8192)
def _rank(tables: Tables, old: _Shape, selection: str, size_mm: Decimal) -> Ranking:
    from_iso = old.is_iso
    candidates = _candidates(tables, from_iso, old.feature, selection, size_mm)
    # ОСТ has symmetric classes only for free sizes; a fine js is nearest to П.
    pool = candidates[None if from_iso and old.family == "symmetric" else old.family]
    top, bottom = _hundredths(old.upper_um), _hundredths(old.lower_um)
    outside = [upper > top or lower < bottom for upper, lower, _, _ in pool]
    near = sorted(zip(_distances(old, pool), outside, range(len(pool)), strict=True))[:SHORTLIST]
    within = [] if from_iso else [new for upper, lower, _, new in candidates[None] if upper <= top and lower >= bottom]
    inside = max(within, key=lambda new: (new.width_um, _family(new) == old.family), default=None)
    shortlist = tuple(_match(old, pool[index][3]) for _, _, index in near)
    return Ranking(shortlist, tuple(entry[0] for entry in near), _match(old, inside) if inside else None)


def _part(old: Zone, ranking: Ranking, nearest: Match | None, size_mm: Decimal) -> Part:
    alternatives = tuple(match for match in ranking.shortlist if match is not nearest)[:3]
    return Part(*_fields(old), nearest, ranking.inside, alternatives, *customary(old, size_mm))


def match_class(tables: Tables, old: Zone, selection: str, size_mm: Decimal) -> Part:
    ranking = rank(tables, old, selection, size_mm)
    return _part(old, ranking, next(iter(ranking.shortlist), None), size_mm)


def kind_of(hole: Zone, shaft: Zone) -> str:
    """GB/T 1800.1-2020, 3.3.3: limits that just touch still make a clearance or an interference fit."""
    if hole.lower_um >= shaft.upper_um:
        return "clearance"
    return "interference" if hole.upper_um <= shaft.lower_um else "transition"


def fit_of(hole: Zone, shaft: Zone) -> Fit:
    basis = "hole" if _family(hole) == "basic" else "shaft" if _family(shaft) == "basic" else "none"
    if hole.name.startswith("С") and shaft.name.startswith("В") and basis == "hole":
        basis = "shaft"
    return Fit(
        f"{hole.name}/{shaft.name}",
        kind_of(hole, shaft),
        basis,
        hole.lower_um - shaft.upper_um,
        hole.upper_um - shaft.lower_um,
        weakest(hole.evidence, shaft.evidence),
    )


def match_fit(tables: Tables, hole: Zone, shaft: Zone, selection: str, size_mm: Decimal) -> tuple[Part, Part, Fit]:
    """Choose both classes together. Each part's `nearest` is its half of the chosen pair."""
    fit = fit_of(hole, shaft)
    holes, shafts = rank(tables, hole, selection, size_mm), rank(tables, shaft, selection, size_mm)
    span = hole.width_um + shaft.width_um
    selected = iso.selected_fits()

    best: tuple[Match, Match] | None = None
    least: Microns = 0
    for (new_hole, hole_distance), (new_shaft, shaft_distance) in product(
        zip(holes.shortlist, holes.distances, strict=True),
        zip(shafts.shortlist, shafts.distances, strict=True),
    ):
        cost: Microns = hole_distance + shaft_distance
        if best and cost >= least:
            continue
        if f"{new_hole.name}/{new_shaft.name}" not in selected:
            cost += UNSELECTED_FIT_PERCENT * span
        if kind_of(new_hole, new_shaft) != fit.kind:
            cost += CHANGED_KIND_PERCENT * span
        if best is None or cost < least:
            best, least = (new_hole, new_shaft), cost

    if best is None:
        return match_class(tables, hole, selection, size_mm), match_class(tables, shaft, selection, size_mm), fit
    return (
        _part(hole, holes, best[0], size_mm),
        _part(shaft, shafts, best[1], size_mm),
        replace(fit, nearest=fit_of(*best)),
    )
