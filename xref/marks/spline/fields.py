"""Which size each field of a spline belongs to, and its limits."""

from decimal import Decimal
from typing import NamedTuple

from ...messages import Message, term
from ...options import Options
from ...reading.spelling import Rank, Spelled, spellings
from ..fit.answer import result_of
from ..fit.readings import Reading
from ..toleranced import Toleranced
from .query import Classes, Spline

ELEMENTS = ("minor", "major", "width")
_CENTRED = {"d": 0, "D": 1}
_LABELS = {
    ("minor", "hole"): term("hub, minor diameter"),
    ("minor", "shaft"): term("shaft, minor diameter"),
    ("major", "hole"): term("hub, major diameter"),
    ("major", "shaft"): term("shaft, major diameter"),
    ("width", "hole"): term("hub, slot width"),
    ("width", "shaft"): term("shaft, tooth thickness"),
}


class Limits(NamedTuple):
    """Of one field."""

    element: str
    parts: list[Toleranced]
    warnings: tuple[Message, ...]

    @property
    def is_old(self) -> bool:
        return self.parts[0].zone.system != "iso"


def _class(written: str, feature: str | None, system: str, options: Options) -> Spelled | None:
    """A rare ISO class is taken only if no old class is spelled so."""
    every = spellings(options.tables, written)
    rank = min((each.rank for each in every), default=Rank.DIRECT)
    found = [each for each in every if each.rank == rank and each.system == system and feature in (None, each.feature)]
    if system == "ost" and len(found) > 1:  # a hub is always a basic hole, А
        found = [each for each in found if each.feature == "shaft"]
    return found[0] if len(found) == 1 else None


def _reading(field: Classes, feature: str | None, options: Options) -> Reading | None:
    for system in ("iso", "ost"):
        if len(field) == 1:
            if only := _class(field[0], feature, system, options):
                return Reading.single(system, only.feature, only.name)
        elif (hub := _class(field[0], "hole", system, options)) and (
            shaft := _class(field[1], "shaft", system, options)
        ):
            return Reading(system, hub.name, shaft.name)
    return None


def _limits(element: str, size_mm: Decimal, reading: Reading, options: Options) -> Limits | None:
    result = result_of("", reading, size_mm, options)
    parts = [
        Toleranced(
            f"{'hub' if part.feature == 'hole' else 'shaft'}_{element}",
            _LABELS[element, part.feature],
            size_mm,
            part,
            None if reading.system == "iso" else part.nearest,
        )
        for part in result.parts
    ]
    # An ISO field is not converted, so how it compares with the old classes does not matter.
    return Limits(element, parts, () if reading.system == "iso" else result.warnings) if parts else None


def _is_centring_field(query: Spline, reading: Reading) -> bool:
    """ГОСТ 1139-58 writes the centring diameter's field after the last size, whichever that is."""
    return not any(query.fields[:-1]) and (bool(query.flanks) or reading.system == "ost")


def field_limits(query: Spline, options: Options) -> tuple[list[Limits], list[Classes]]:
    """The fields that we have limits for, and the others."""
    if query.is_old_chinese:
        return [], [field for field in (*query.fields, query.flanks) if field]
    known, missing = [], []
    feature = {"U": "hole", "S": "shaft"}.get(query.flanks[0][0]) if len(query.flanks) == 1 else None
    for index, field in enumerate(query.fields):
        if not field:
            continue
        reading = _reading(field, feature, options)
        is_moved = reading and index == len(query.fields) - 1 and _is_centring_field(query, reading)
        owner = _CENTRED.get(query.centring) if is_moved else index
        if reading and owner is not None and (found := _limits(ELEMENTS[owner], query.sizes[owner], reading, options)):
            known.append(found)
        else:
            missing.append(field)
    return known, [*missing, *filter(None, [query.flanks])]
