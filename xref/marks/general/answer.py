"""From a note's grades to its classes, their listed replacements and their limits."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from ...errors import CalloutError
from ...limits import iso
from ...limits.customary import customary
from ...limits.data import read_rows
from ...limits.legacy import Tables, ost_name, split_name
from ...limits.zone import EVIDENCE, STRENGTH, SYSTEMS, weakest
from ...messages import Message, joined
from ...options import Options
from .query import Grade, Query
from .result import Comparison, General, Part, Span, Step

LETTERS = {"hole": "А", "shaft": "В", "other": "СМ"}
SIZES = Span(Decimal(1), Decimal(500))  # all that our symmetric classes cover
FREE_GRADES = {"ost": (7, 8, 9), "gb159": (8, 9, 10)}
_GB_LETTERS = {"hole": "D", "shaft": "d"}


def _class_name(system: str, role: str, grade: int) -> str:
    digit = "" if grade == 2 else str(grade)
    if system == "ost":
        return LETTERS[role] + digit
    if role in _GB_LETTERS:
        return _GB_LETTERS[role] + digit
    return "СМ" + split_name(ost_name(system, "hole", f"D{digit}"))[1]


def _part(system: str, role: str, name: str, tables: Tables) -> Part | None:
    feature = "hole" if role == "hole" else "shaft"
    zones = tables.zones("ost" if role == "other" else system, feature, name)
    if not zones:
        return None
    listed, source = customary(zones[0], SIZES.upto_mm)
    by_twin = system == "gb159" and (role == "other" or not listed)
    if by_twin:
        twin = replace(zones[0], system="ost", name=ost_name(system, feature, name))
        listed, source = customary(twin, SIZES.upto_mm)
    if not listed or not source:
        return None
    steps: list[Step] = []
    for old in zones:
        for new in iso.zones(listed[0]):
            over, upto = max(old.over_mm, new.over_mm, SIZES.over_mm), min(old.upto_mm, new.upto_mm, SIZES.upto_mm)
            if over >= upto:
                continue
            if steps and steps[-1].old is old and steps[-1].new.deviations == new.deviations:
                over = steps.pop().over_mm
            steps.append(Step(over, upto, old, new))
    return Part(role, name, listed[0], "recalled" if by_twin else "secondary", source, tuple(steps))


def merged(spans: Iterable[Span]) -> tuple[Span, ...]:
    runs: list[Span] = []
    for span in spans:
        joins = runs and runs[-1].upto_mm == span.over_mm
        runs.append(Span(runs.pop().over_mm, span.upto_mm) if joins else span)
    return tuple(runs)


def _compared(symmetric: Part) -> Iterator[Comparison]:
    rows = [row for row in read_rows("modern", "general_iso2768_1") if row["kind"] == "linear"]
    for name in dict.fromkeys(row["class"] for row in rows):
        inside: list[Span] = []
        outside: list[Span] = []
        cells = [row for row in rows if row["class"] == name]
        for row in cells:
            half_um = Decimal(row["plus_minus"]) * 1000
            for step in symmetric.steps:
                span = Span(max(step.over_mm, Decimal(row["over_mm"])), min(step.upto_mm, Decimal(row["upto_mm"])))
                if span.over_mm < span.upto_mm:
                    (inside if step.old.lower_um <= -half_um and half_um <= step.old.upper_um else outside).append(span)
        yield Comparison(name, merged(inside), merged(outside), weakest(*(row["evidence"] for row in cells)))


def _grades_by_role(grades: Sequence[Grade]) -> dict[str, int]:
    """A grade for all sizes yields to one for holes, shafts or the rest."""
    by_role = {}
    for role in LETTERS:
        own = {grade.number for grade in grades if role in grade.roles}
        numbers = own or {grade.number for grade in grades if not grade.roles}
        if len(numbers) > 1:
            raise CalloutError(
                Message("several_grades", "The note gives the same sizes several grades. Read one grade at a time.")
            )
        if numbers:
            by_role[role] = numbers.pop()
    return by_role


def _hold_to(floor: str, parts: Sequence[Part]) -> None:
    weak = [
        f"{part.name} → {part.iso}"
        for part in parts
        if min(STRENGTH[part.limits_evidence], STRENGTH[part.replacement_evidence]) < STRENGTH[floor]
    ]
    if weak:
        raise CalloutError(
            Message(
                "weak_evidence",
                "The evidence is weaker than “{floor}” for: {classes}. Lower --min-evidence to see them.",
                floor=EVIDENCE[floor],
                classes=joined(weak),
            )
        )


def _parts(system: str, grades: Sequence[Grade], options: Options) -> tuple[list[Part], list[Message]]:
    parts, warnings = [], []
    by_role = _grades_by_role(grades)
    if options.feature in by_role:
        by_role = {role: grade for role, grade in by_role.items() if role == options.feature}
    for role, grade in by_role.items():
        name = _class_name(system, role, grade)
        if part := _part(system, role, name, options.tables):
            parts.append(part)
        elif role == "other" and not any(role in each.roles for each in grades):
            warnings.append(
                Message("no_symmetric", "Our tables have no symmetric class of this grade, so other sizes get none.")
            )
        else:
            raise CalloutError(Message("no_value", "Our tables have no limits or replacement for {name}.", name=name))
    if system == "gb159" and any(part.role == "other" for part in parts):
        warnings.append(
            Message(
                "symmetric_twin", "Our GB 159-59 table has no symmetric class. That of the ОСТ twin grade is shown."
            )
        )
    if options.min_evidence:
        _hold_to(options.min_evidence, parts)
    return parts, warnings


def _reading(system: str, grades: Sequence[Grade], options: Options) -> General:
    spelling = None
    if len(grades) == 1 and not grades[0].roles:
        number = grades[0].number
        spelling = (
            f"свободные размеры по {number} классу ОСТ 1010" if system == "ost" else f"自由尺寸按GB159-59 {number}级"
        )
    try:
        parts, warnings = _parts(system, grades, options)
    except CalloutError as error:
        return General("error", system, spelling, error=error)
    compared = tuple(comparison for part in parts if part.role == "other" for comparison in _compared(part))
    return General("ok", system, spelling, tuple(parts), compared, tuple(warnings))


def _systems(query: Query, options: Options) -> tuple[Sequence[str], bool]:
    """The systems that it may be in, and whether that rests on its language alone where the other is possible."""
    named = query.systems | {grade.system for grade in query.grades if grade.system}
    if named:
        return sorted(named, reverse=True), False
    if options.system in FREE_GRADES:
        return [str(options.system)], False
    numbers = {grade.number for grade in query.grades}
    if query.language == "cyrillic" or (query.language is None and numbers == {7}):
        return ["ost"], False
    if query.language == "chinese" and numbers.issubset(FREE_GRADES["gb159"]):
        return ["gb159"], True
    return ["ost", "gb159"], False


def general_for(query: Query, options: Options) -> General:
    systems, is_assumed = _systems(query, options)
    if query.grades:
        readings = [_reading(system, query.grades, options) for system in systems]
    else:
        readings = [
            _reading(system, [Grade(number, frozenset(), None)], options)
            for system in systems
            for number in FREE_GRADES[system]
        ]
    if len(readings) > 1 and not all(reading.error for reading in readings):
        no_grade = Message(
            "no_grade", "The note names no grade, and the standard has several. Look for it on the drawing."
        )
        return General("ambiguous", warnings=() if query.grades else (no_grade,), readings=tuple(readings))
    if is_assumed and not readings[0].error:
        assumed = Message(
            "system_assumed",
            "Read as {system}. A drawing to the 1957 ministry standard has ОСТ grades, one step coarser: "
            "use --system ost.",
            system=SYSTEMS["gb159"],
        )
        return replace(readings[0], warnings=(assumed, *readings[0].warnings))
    return readings[0]
