"""Finding the class from its limits, or from one measurement."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from operator import itemgetter
from typing import Any, NamedTuple

from ..errors import CalloutError
from ..limits import iso
from ..limits.handbook import standard_sizes
from ..limits.legacy import ost_name, split_name
from ..limits.names import grade_order
from ..limits.zone import FEATURES, SYSTEMS, Zone
from ..marks.fit.readings import Reading, designation
from ..marks.fit.result import zone_dict
from ..messages import Message
from ..options import Options, make_options
from ..own_tables import TablesArgument
from ..units import Microns, excess_um, json_number, limit_size, plain
from .given import read_given

SHOWN_MATCHES, SHOWN_SIZES, SHOWN_PER_SIZE_AND_SYSTEM = 10, 4, 4


@dataclass(frozen=True)
class Candidate:
    zone: Zone
    size_mm: Decimal
    callout: str
    # The class's limits minus those given. None where there was only a measurement.
    upper_shift_um: Microns | None = None
    lower_shift_um: Microns | None = None

    @property
    def exact(self) -> bool:
        return self.upper_shift_um == self.lower_shift_um == 0

    @property
    def series(self) -> int | None:
        """5, 10, 20 or 40, if the nominal size is a standard one."""
        return standard_sizes().get(self.size_mm)

    def to_dict(self) -> dict[str, Any]:
        shifts = {key: getattr(self, key) for key in ("upper_shift_um", "lower_shift_um")}
        return {
            **zone_dict(self.zone),
            "size_mm": json_number(self.size_mm),
            "series": self.series,
            "callout": self.callout,
            "exact": self.exact,
            **{key: None if shift is None else json_number(shift) for key, shift in shifts.items()},
        }


@dataclass(frozen=True)
class Identification:
    input: str
    given: str  # deviations, limit_sizes or measurement
    max_mm: Decimal
    min_mm: Decimal
    matches: tuple[Candidate, ...]
    warnings: tuple[Message, ...]
    ignored: tuple[str, ...] = ()

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "input": self.input,
            "status": "ok",
            "given": self.given,
            "max_mm": json_number(self.max_mm),
            "min_mm": json_number(self.min_mm),
            "matches": [match.to_dict() for match in self.matches],
            "warnings": [warning.text(lang) for warning in self.warnings],
            "ignored": list(self.ignored),
        }


def _zones(size_mm: Decimal, options: Options, selection: str) -> Iterator[Zone]:
    for system in [options.system] if options.system else SYSTEMS:
        for feature in [options.feature] if options.feature else FEATURES:
            if system == "iso":
                yield from iso.candidates(feature, selection, size_mm)
            else:
                yield from options.tables.zones_at(system, feature, size_mm)


def _is_rare(zone: Zone) -> bool:
    return zone.system == "iso" and zone.name not in iso.in_use()


def _callout(zone: Zone, size_mm: Decimal, options: Options) -> str:
    return f"Ø{plain(size_mm)} {designation(options.tables, Reading.single(*zone.key))}"


def _roundness(size_mm: Decimal) -> int:
    """0 for a standard size, 1 for a whole or half millimetre, 2 for anything else."""
    return 0 if size_mm in standard_sizes() else 1 if size_mm % Decimal("0.5") == 0 else 2


def _round_sizes(size_mm: Decimal) -> list[Decimal]:
    """Nominal sizes that a part of this size could have been drawn to."""
    reach = min(size_mm / 2, 1 + size_mm / 200, Decimal(12))
    pitch = Decimal(1 if size_mm > 50 else "0.5" if size_mm > 10 else "0.1")
    grid = (pitch * n for n in range(int((size_mm - reach) / pitch), int((size_mm + reach) / pitch) + 1))
    near = {Decimal(plain(size)) for size in (*grid, *standard_sizes()) if abs(size - size_mm) <= reach}
    return sorted(near, key=lambda size: (_roundness(size), abs(size - size_mm), size))


class _Asked(NamedTuple):
    """One thing that the numbers can mean."""

    size_mm: Decimal
    upper_um: Microns
    lower_um: Microns


def _believable(meanings: list[_Asked]) -> list[_Asked]:
    """A whole number with no unit is µm or mm. Drawings seldom ask for finer than IT5, or coarser than IT18."""

    def is_usual(meaning: _Asked) -> bool:
        finest, coarsest = (
            iso.tolerance_um(grade, min(meaning.size_mm, Decimal(iso.LARGEST_MM))) for grade in ("5", "18")
        )
        return (finest or 0) <= meaning.upper_um - meaning.lower_um <= (coarsest or 0)

    return list(filter(is_usual, meanings)) or meanings


class _Rank(NamedTuple):
    inexact: bool
    distance: Decimal  # in widths of the zone asked for, plus a handicap for an odd nominal size
    rare: bool


def _ranked(asked: list[_Asked], options: Options) -> list[Candidate]:
    scored: list[tuple[_Rank, Zone, _Asked]] = []
    selected = {name for feature in FEATURES for name in iso.class_names(feature, "selected")}
    for meaning in asked:
        width = Decimal(meaning.upper_um - meaning.lower_um)
        for zone in _zones(meaning.size_mm, options, "all"):
            apart = zone.apart_um(meaning.upper_um, meaning.lower_um)
            if zone.system != "iso" or zone.name in selected or not apart:
                distance = apart / width + (_roundness(meaning.size_mm) if apart else 0)
                scored.append((_Rank(bool(apart), distance, _is_rare(zone)), zone, meaning))
    scored.sort(key=itemgetter(0))
    shown = max(SHOWN_MATCHES, sum(not rank.inexact for rank, _, _ in scored))
    return [
        Candidate(zone, size_mm, _callout(zone, size_mm, options), zone.upper_um - upper_um, zone.lower_um - lower_um)
        for _, zone, (size_mm, upper_um, lower_um) in scored[:shown]
    ]


def _is_fit_grade(zone: Zone) -> bool:
    if zone.system == "iso":
        return 5 <= iso.grade_number(zone.name) <= 12
    return grade_order(split_name(ost_name(*zone.key))[1]) <= 5


def _rarity(zone: Zone) -> int:
    """0 for the classes that drawings use most."""
    if zone.system == "iso":
        return int(zone.name not in iso.class_names(zone.feature, "preferred"))
    return {"2": 0, "3": 0, "4": 1, "2а": 2}.get(split_name(ost_name(*zone.key))[1], 3)


def _holding(measured_mm: Decimal, options: Options) -> list[Candidate]:
    """Free-size grades hold nearly anything, so they are offered only where no fit does."""
    for fits_only in (True, False):
        found: dict[Decimal, list[Candidate]] = {}
        for size_mm in _round_sizes(measured_mm):
            deviation = excess_um(measured_mm, size_mm)
            zones = [z for z in _zones(size_mm, options, options.classes) if z.lower_um <= deviation <= z.upper_um]
            taken: Counter[str] = Counter()
            for zone in sorted(
                zones, key=lambda zone: (list(SYSTEMS).index(zone.system), _rarity(zone), zone.width_um)
            ):
                if _is_fit_grade(zone) == fits_only and taken[zone.system] < SHOWN_PER_SIZE_AND_SYSTEM:
                    taken[zone.system] += 1
                    found.setdefault(size_mm, []).append(Candidate(zone, size_mm, _callout(zone, size_mm, options)))
        if found:
            return [candidate for size_mm in list(found)[:SHOWN_SIZES] for candidate in found[size_mm]]
    return []


def identify(
    text: str, *, system: str | None = None, feature: str | None = None, tables: TablesArgument = None
) -> Identification:
    """Rank classes by a size with its deviations, by two limit sizes, or by one measured size."""
    options = make_options(system, feature, tables=tables)
    numbers = read_given(text)
    size_mm, stated, other_mm = numbers.size_mm, numbers.stated, numbers.other_mm
    options = options._replace(system=system or numbers.named.system, feature=feature or numbers.named.feature)
    if not (stated or other_mm):
        guess = Message("worn", "This is a guess: a worn part may lie outside its class. Measure where it is not worn.")
        holding = tuple(_holding(size_mm, options))
        return Identification(text, "measurement", size_mm, size_mm, holding, (guess,), numbers.ignored)
    if stated:
        given, asked = "deviations", [_Asked(size_mm, *pair) for pair in stated.meanings(size_mm)]
    else:
        low, high = sorted((size_mm, other_mm or size_mm))
        given = "limit_sizes"
        asked = [_Asked(size, excess_um(high, size), excess_um(low, size)) for size in _round_sizes((low + high) / 2)]
    if not asked or asked[0].upper_um == asked[0].lower_um:
        raise CalloutError(Message("bad_limits", "The two limits must differ. For one measured size, give it alone."))
    likely = _believable(asked) if stated and len(stated.scales) > 1 else asked
    matches = _ranked(likely, options)
    matches += [match for match in _ranked([each for each in asked if each not in likely], options) if match.exact]
    warnings = []
    if not matches or not matches[0].exact:
        warnings.append(Message("no_exact_match", "No class in our tables has exactly these limits."))
    size_mm, upper, lower = asked[0]
    if matches:  # whole numbers may be µm or mm; show the meaning that matched
        best = matches[0]
        size_mm, upper, lower = (
            best.size_mm,
            best.zone.upper_um - (best.upper_shift_um or 0),
            best.zone.lower_um - (best.lower_shift_um or 0),
        )
    return Identification(
        text,
        given,
        limit_size(size_mm, upper),
        limit_size(size_mm, lower),
        tuple(matches),
        tuple(warnings),
        numbers.ignored,
    )
