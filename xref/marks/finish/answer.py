"""From a class to its roughness, and back."""

from dataclasses import replace
from decimal import Decimal
from functools import cache

from ...errors import CalloutError
from ...limits.data import read_rows
from ...limits.zone import EVIDENCE, STRENGTH
from ...messages import Message
from .country import GOST, MAPPINGS
from .query import Query
from .result import Finish, span

# Model-recalled.
_CLASSES_OF_TRIANGLES = {1: range(1, 4), 2: range(4, 7), 3: range(7, 10), 4: range(10, 15)}


@cache
def _limits_um(mapping: str, parameter: str) -> dict[int, Decimal]:
    """The greatest roughness of each class, coarsest first. The Chinese tables have no Rz."""
    name = parameter.lower()
    column = f"gost_2789_59_{name}_max_um" if mapping == GOST else f"{mapping.replace('-', '_')}_{name}_um"
    rows = read_rows("legacy", "surface_finish")
    return {int(row["class"]): Decimal(row[column]) for row in rows if row.get(column)}


@cache
def _subranks_um() -> dict[tuple[int, str], Decimal]:
    rows = read_rows("legacy", "finish_subranks")
    return {(int(row["class"]), row["subrank"]): Decimal(row["ra_max_um"]) for row in rows}


def _no_value(mapping: str) -> CalloutError:
    return CalloutError(Message("no_table", "no value in the {mapping}", mapping=MAPPINGS[mapping]))


def _triangle_warnings(query: Query, classes: range) -> tuple[Message, ...]:
    usual = _CLASSES_OF_TRIANGLES.get(query.triangles)
    if query.triangles < 2 or usual is None or set(classes) <= set(usual):  # one triangle goes with any number
        return ()
    message = Message(
        "triangles_disagree",
        "{triangles} stands for classes {classes} (recalled), but the number is {number}. The values are the "
        "number's; check the drawing.",
        triangles="∇" * query.triangles,
        classes=span(usual[0], usual[-1]),
        number=span(classes[0], classes[-1]),
    )
    return (message,)


def _of_class(query: Query, mapping: str) -> Finish:
    numbers = list(map(int, query.numbers))
    classes = range(numbers[0], numbers[-1] + 1) if numbers else _CLASSES_OF_TRIANGLES[query.triangles]
    coarsest, finest = classes[0], classes[-1]
    ra, rz = _limits_um(mapping, "Ra"), _limits_um(mapping, "Rz")
    evidence = "secondary" if numbers else "recalled"
    finish = Finish(
        coarsest if numbers else None,
        mapping,
        ra.get(coarsest),
        rz.get(coarsest),
        written=f"∇{span(coarsest, finest)}{query.subrank}" if numbers else "∇" * query.triangles,
        subrank=query.subrank,
        classes=tuple(classes),
        finest_ra_um=ra.get(finest) if finest > coarsest else None,
        finest_rz_um=rz.get(finest) if finest > coarsest else None,
        ra_evidence=evidence if coarsest in ra else None,
        rz_evidence=evidence if coarsest in rz else None,
        warnings=_triangle_warnings(query, classes),
        error=None if coarsest in ra and finest in ra else _no_value(mapping),
    )
    if not query.subrank:
        return finish
    if mapping == GOST and (limit_um := _subranks_um().get((coarsest, query.subrank))):
        return replace(finish, ra_um=limit_um, ra_evidence="recalled")
    warning = Message(
        "no_subrank",
        "We have subranks only for classes 6–14 of ГОСТ 2789-59. These values are the whole class's, and may be "
        "too rough.",
    )
    return replace(finish, warnings=(*finish.warnings, warning))


def _of_roughness(query: Query, mapping: str) -> Finish:
    value_um, least_um = max(query.numbers), min(query.numbers)
    limits = _limits_um(mapping, query.parameter)
    number = max((number for number, limit_um in limits.items() if limit_um >= value_um), default=None)
    finish = Finish(
        number,
        mapping,
        None,
        None,
        written=f"{query.parameter} {span(least_um, value_um)}",
        classes=(number,) if number else (),
        is_modern=True,
        class_limit_um=limits[number] if number else None,
        meeting_class=min((number for number, limit_um in limits.items() if limit_um <= value_um), default=None),
        error=None if number else _no_value(mapping),
    )
    finest_um = least_um if least_um < value_um else None
    if query.parameter == "Ra":
        return replace(finish, ra_um=value_um, finest_ra_um=finest_um, ra_evidence="stated")
    return replace(finish, rz_um=value_um, finest_rz_um=finest_um, rz_evidence="stated")


def _requiring(floor: str | None, finish: Finish) -> Finish:
    if not floor or not finish.evidence or STRENGTH[finish.evidence] >= STRENGTH[floor]:
        return finish
    message = Message(
        "weak_evidence",
        "The evidence for {mark} is “{evidence}”, and you asked for at least “{floor}”.",
        mark=finish.written,
        evidence=EVIDENCE[finish.evidence],
        floor=EVIDENCE[floor],
    )
    return Finish(
        finish.number,
        finish.mapping,
        None,
        None,
        finish.written,
        is_modern=finish.is_modern,
        error=CalloutError(message),
    )


def finish_for(query: Query, min_evidence: str | None) -> Finish:
    work_out = _of_roughness if query.parameter else _of_class
    mappings = (GOST,) if query.parameter == "Rz" else query.mappings
    readings = [
        replace(_requiring(min_evidence, work_out(query, mapping)), is_for_rest=query.is_for_rest)
        for mapping in mappings
    ]
    answered = [reading for reading in readings if not reading.error]
    return replace(answered[0], readings=tuple(readings)) if answered and len(readings) > 1 else readings[0]
