"""A class or fit without a size: its whole table, step by step."""

from dataclasses import dataclass, replace
from decimal import Decimal

from ...errors import CalloutError
from ...limits.zone import Zone
from ...options import Options
from .answer import Query, gap_message, requiring_evidence, result_of
from .readings import Reading, designation
from .result import Result


@dataclass(frozen=True)
class Step:
    over_mm: Decimal
    upto_mm: Decimal
    result: Result  # at a size within the step


@dataclass(frozen=True)
class ClassTable:
    reading: Reading
    designation: str
    steps: tuple[Step, ...]


def _answers(result: Result) -> object:
    def limits(zone: Zone | None) -> object:
        return zone and (zone.name, zone.upper_um, zone.lower_um, zone.evidence, zone.source)

    return [(limits(p), p.over_mm, limits(p.nearest), limits(p.inside), p.customary) for p in result.parts]


def table_of(reading: Reading, options: Options) -> ClassTable:
    """An old step is split where the ISO answer changes within it."""
    tables = options.tables
    steps: list[Step] = []
    for zone in tables.zones(reading.system, *reading.halves[0]):
        for over_mm, upto_mm in tables.subdivide(zone.over_mm, zone.upto_mm):
            result = result_of(reading.classes, reading, (over_mm + upto_mm) / 2, options)
            if result.error:
                continue
            if steps and _answers(steps[-1].result) == _answers(result):
                steps[-1] = replace(steps[-1], upto_mm=upto_mm)
            else:
                steps.append(Step(over_mm, upto_mm, result))
    return ClassTable(reading, designation(tables, reading), tuple(steps))


def class_tables(query: Query, options: Options) -> list[ClassTable]:
    """One table for each reading of a callout that has no size."""
    readings = [choice.reading for choice in query.readings.likely]
    found = [table for reading in readings if (table := table_of(reading, options)).steps]
    if not found:
        raise CalloutError(gap_message(options.tables, readings[0].system, *readings[0].halves[-1]))
    if floor := options.min_evidence:
        for step in (step for table in found for step in table.steps):
            if error := requiring_evidence(floor, step.result).error:
                raise error
    return found
