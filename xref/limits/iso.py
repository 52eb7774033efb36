"""ISO 286-1:2010 (GB/T 1800.1-2020): limits from tables 1–5, by the rules of clause 4.3."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache

from ..units import Microns, microns
from .data import read_rows
from .zone import Zone

LARGEST_MM = Decimal(3150)
_CLEARANCE_LETTERS = ("a", "b", "c", "cd", "d", "e", "ef", "f", "fg", "g", "h")
LETTERS = (*_CLEARANCE_LETTERS, "js", "j", "k", "m", "n", "p", "r", "s", "t", "u", "v", "x", "y", "z", "za", "zb", "zc")
GRADES = ("01", *map(str, range(19)))
SELECTIONS = ("preferred", "selected", "all")
_NAME = re.compile(r"([a-z]{1,2}|[A-Z]{1,2})(01|1?[0-9]|2[0-8])")


@dataclass(frozen=True)
class Derivation:
    """How a class's limits follow from the tables."""

    zone: Zone
    tolerance_um: Microns
    symbol: str | None  # the limit that the fundamental deviation fixes: ES, EI, es or ei; js has none
    fundamental_um: Microns
    delta_um: Microns


@dataclass(frozen=True)
class _Table:
    edges: list[Decimal]
    rows: list[dict[str, str]]

    def row(self, size_mm: Decimal) -> dict[str, str]:
        index = bisect_left(self.edges, size_mm)
        return self.rows[index] if index < len(self.rows) else {}


@cache
def _table(name: str) -> _Table:
    rows = read_rows("modern", name)
    return _Table([Decimal(row["upto_mm"]) for row in rows], rows)


def _cell(table: str, column: str, size_mm: Decimal) -> Microns | None:
    text = _table(table).row(size_mm).get(column)
    return microns(text) if text else None


def step_edges() -> list[Decimal]:
    return [Decimal(0), Decimal(1), *_table("shaft_fundamental").edges]


def split_name(name: str) -> tuple[str, str] | None:
    """Letter and grade, if `name` is spelled as an ISO class."""
    found = _NAME.fullmatch(name)
    return (found[1], found[2]) if found and found[1].lower() in LETTERS else None


def letter_of(name: str) -> str:
    return name.rstrip("0123456789")


def grade_number(name: str) -> int:
    """The grade of a class or a bare grade, with IT01 as -1."""
    grade = name[len(letter_of(name)) :]
    return -1 if grade == "01" else int(grade)


def feature_of(name: str) -> str:
    return "hole" if name[0].isupper() else "shaft"


def tolerance_um(grade: str, size_mm: Decimal) -> Microns | None:
    if int(grade) <= 18:
        return _cell("it_grades", f"IT{grade}", size_mm)
    finer = tolerance_um(str(int(grade) - 5), size_mm)  # clause 4.1.2.3, note 2
    return None if finer is None else finer * 10


def _shaft_deviation(letter: str, grade: int, size_mm: Decimal) -> Microns | None:
    if letter in ("a", "b") and size_mm <= 1:
        return None
    column = letter
    if letter == "j":
        column = "j5_6" if grade in (5, 6) else f"j{grade}"
    elif letter == "k":
        column = "k4_7" if 4 <= grade <= 7 else "k_other"
    return _cell("shaft_fundamental", column, size_mm)


def _hole_deviation(letter: str, grade: int, size_mm: Decimal) -> tuple[Microns | None, Microns]:
    """The fundamental deviation and the Δ to add to it."""
    if letter == "j":
        return _cell("hole_j", f"J{grade}", size_mm), 0
    if letter == "k" and grade > 8:
        return (0 if size_mm <= 3 else None), 0
    if letter == "n" and grade > 8 and size_mm <= 500:
        return (None if size_mm <= 1 else -4 if size_mm <= 3 else 0), 0
    if (letter, grade) == ("m", 6) and 250 < size_mm <= 315:
        return -9, 0  # table 2, note b
    mirrored = _shaft_deviation(letter, 7 if letter == "k" else grade, size_mm)
    if mirrored is None:
        return None, 0
    takes_delta = letter not in _CLEARANCE_LETTERS and grade <= (8 if letter in ("k", "m", "n") else 7)
    if takes_delta and 3 < size_mm <= 500:
        delta = _cell("delta", f"IT{grade}", size_mm)
        return (None, 0) if delta is None else (-mirrored, delta)
    return -mirrored, 0


def _step(letter: str, grade: int, is_hole: bool, size_mm: Decimal) -> tuple[Decimal, Decimal]:
    """The step of table 1, or its subdivision where this letter has one."""
    row = _table("it_grades").row(size_mm)
    over_mm, upto_mm = Decimal(row["over_mm"]), Decimal(row["upto_mm"])
    fine = _table("shaft_fundamental")
    if fine.row(over_mm + 1).get(letter) != fine.row(upto_mm).get(letter):
        row = fine.row(size_mm)
        return Decimal(row["over_mm"]), Decimal(row["upto_mm"])
    if letter in ("a", "b") or (is_hole and letter == "n" and grade > 8):
        over_mm = max(over_mm, Decimal(1))
    return over_mm, upto_mm


def derive(name: str, size_mm: Decimal) -> Derivation | None:
    """None where the standard defines no such class at this size."""
    parts = split_name(name)
    tolerance = tolerance_um(parts[1], size_mm) if parts and size_mm > 0 else None
    if parts is None or tolerance is None:
        return None
    letter, grade, is_hole = parts[0].lower(), grade_number(name), parts[0].isupper()
    fundamental: Microns | None
    delta: Microns = 0
    if letter == "js":
        symbol, fundamental, upper = None, 0, microns(Decimal(tolerance) / 2)
    else:
        if is_hole:
            fundamental, delta = _hole_deviation(letter, grade, size_mm)
        else:
            fundamental = _shaft_deviation(letter, grade, size_mm)
        if fundamental is None:
            return None
        fixes_upper = (letter in _CLEARANCE_LETTERS) != is_hole
        symbol = ("ES" if fixes_upper else "EI") if is_hole else ("es" if fixes_upper else "ei")
        upper = microns(fundamental + delta + (0 if fixes_upper else tolerance))
    over_mm, upto_mm = _step(letter, grade, is_hole, size_mm)
    zone = Zone(
        "iso", feature_of(name), name, over_mm, upto_mm, upper, microns(upper - tolerance), "printed", "iso-286"
    )
    return Derivation(zone, tolerance, symbol, fundamental, delta)


def zone(name: str, size_mm: Decimal) -> Zone | None:
    derivation = derive(name, size_mm)
    return derivation.zone if derivation else None


def zones(name: str) -> tuple[Zone, ...]:
    """The class at every size step."""
    return tuple(dict.fromkeys(filter(None, (zone(name, edge) for edge in step_edges()))))


@cache
def in_use() -> frozenset[str]:
    """Classes that drawings really carry. Only these rival an old class with the same spelling."""
    rows = read_rows("modern", "classes_in_use")
    ranged = {
        f"{row['letter']}{grade}"
        for row in rows
        for grade in range(int(row["finest_grade"]), int(row["coarsest_grade"]) + 1)
    }
    return frozenset(ranged.union(class_names("hole", "selected"), class_names("shaft", "selected")))


@cache
def class_names(feature: str, selection: str) -> tuple[str, ...]:
    """The candidates that `--classes` names."""
    cased = str.upper if feature == "hole" else str.lower
    if selection == "all":
        return tuple(cased(letter) + grade for letter in LETTERS for grade in GRADES)
    rows = [row for row in read_rows("modern", "selected_classes") if row["feature"] == feature]
    if selection == "preferred":
        return tuple(dict.fromkeys(row["class"] for row in rows if row["status"] == "preferred"))
    # Clause 4.4, note 3 lets j and J stand in for js and JS.
    j_classes = ("J6", "J7", "J8") if feature == "hole" else ("j5", "j6", "j7")
    return tuple(dict.fromkeys([*(row["class"] for row in rows), *j_classes]))


@cache
def selected_fits() -> frozenset[str]:
    return frozenset(row["fit"] for row in read_rows("modern", "selected_fits"))


def candidates(feature: str, selection: str, size_mm: Decimal) -> tuple[Zone, ...]:
    """Every class of a selection that exists at this size."""
    edges = step_edges()
    return _candidates(feature, selection, edges[bisect_left(edges, size_mm)]) if size_mm <= LARGEST_MM else ()


@lru_cache(maxsize=256)  # several probe sizes share one ISO step
def _candidates(feature: str, selection: str, edge_mm: Decimal) -> tuple[Zone, ...]:
    return tuple(filter(None, (zone(name, edge_mm) for name in class_names(feature, selection))))
