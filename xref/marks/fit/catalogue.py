"""Whole systems at a glance: classes by letter and grade, and the wall chart."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from ...limits import iso
from ...limits.legacy import Tables, built_in
from ...limits.names import Names, grade_order, letter_and_grade, names_of
from ...options import Options
from ...units import plain, signed
from .class_table import Step, table_of
from .readings import Reading

# None looks like a digit.
EVIDENCE_MARKS = {"printed": "✓", "user": "◆", "secondary": "†", "recalled": "*", "uncertain": "?"}


@dataclass(frozen=True)
class ClassGrid:
    grades: list[str]
    rows: list[tuple[str, Names, dict[str, str]]]  # a letter, its names, and its class in each grade


@dataclass(frozen=True)
class ChartEntry:
    upto: str  # only where a step is subdivided
    upper: str
    lower: str
    mark: str
    nearest: str
    warned: bool


def class_names(tables: Tables, system: str, feature: str) -> list[str]:
    """For ISO, only the classes in real use."""
    if system == "iso":
        return [name for name in iso.class_names(feature, "all") if name in iso.in_use() and iso.zones(name)]
    return [
        name for key_system, key_feature, name in tables.old_classes() if (key_system, key_feature) == (system, feature)
    ]


@lru_cache(maxsize=16)
def class_grid(tables: Tables, system: str, feature: str) -> ClassGrid:
    letters: dict[str, dict[str, str]] = defaultdict(dict)
    for name in class_names(tables, system, feature):
        letter, grade = letter_and_grade(system, name)
        letters[letter.rstrip("_")][grade] = name
    rows = [
        (letter, names_of(system, feature, classes.get("2") or next(iter(classes.values()))), classes)
        for letter, classes in letters.items()
    ]
    kinds = ["basic", "interference", "transition", "clearance", "free", ""]
    rows.sort(key=lambda row: (kinds.index(row[1].kind), row[0] if row[1].kind == "interference" else ""))
    return ClassGrid(sorted({grade for classes in letters.values() for grade in classes}, key=grade_order), rows)


def _chart_cell(steps: list[Step]) -> list[ChartEntry]:
    def shown(step: Step) -> tuple[str, str, str, str, bool]:
        (part,), result = step.result.parts, step.result
        far_off = any(warning.code == "far_off" for warning in result.warnings)
        return (
            signed(part.upper_um),
            signed(part.lower_um),
            EVIDENCE_MARKS[part.evidence],
            result.nearest_classes or "—",
            far_off,
        )

    runs = [(list(run)[-1].upto_mm, entry) for entry, run in groupby(steps, shown)]
    return [ChartEntry(plain(end) if len(runs) > 1 else "", *entry) for end, entry in runs]


@lru_cache(maxsize=16)
def wall_chart(options: Options, system: str, feature: str) -> tuple[list[str], dict[str, list[list[ChartEntry]]]]:
    """The twelve steps from 1 to 500 mm, and each class's entries in them."""
    columns = [zone for zone in built_in().zones("ost", "hole", "А") if zone.over_mm >= 1 and zone.upto_mm <= 500]
    rows = {}
    for name in class_names(options.tables, system, feature):
        steps = table_of(Reading.single(system, feature, name), options).steps
        rows[name] = [
            _chart_cell([step for step in steps if step.over_mm < column.upto_mm and step.upto_mm > column.over_mm])
            for column in columns
        ]
    return [column.step for column in columns], rows


def evidence_counts(tables: Tables) -> Counter[str]:
    """ОСТ cells. A symmetric class is one cell, though it serves both features."""
    cells = (cell for cell in tables.old_cells() if cell.system == "ost")
    return Counter(cell.evidence for cell in cells if names_of(*cell.key).kind != "free" or cell.feature == "hole")
