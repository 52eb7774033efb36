"""The laws behind the ОСТ tables, from tables 1–3 of 公差与配合手册 (1957).

They check and explain the tables. No limit is ever computed from them, so floats will do.
"""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from ..messages import term
from .data import read_rows
from .legacy import Tables, ost_name, split_name
from .zone import Zone

QUANTITIES = {
    "tolerance": term("tolerance"),
    "min_clearance": term("least clearance"),
    "min_interference": term("least interference"),
    "mean_interference": term("mean interference"),
    "max_interference": term("greatest interference"),
}
_NOT_IN_HANDBOOK = ("ТХ", "Х1", "Х2а", "Пр1_2а", "Пр2_2а", "СМ")
_TERMS = (("d", "·d", 1), ("sqrt_d", "·√d", 1 / 2), ("cbrt_d", "·∛d", 1 / 3), ("constant", "", 0))


@dataclass(frozen=True)
class Law:
    """One of the handbook's formulas beside what a table gives. `d_mm` is the middle of the size step."""

    quantity: str
    formula: str
    d_mm: float
    expected_um: float
    tabled_um: float
    span_um: float  # what the difference is judged against

    @property
    def miss(self) -> float:
        return abs(self.tabled_um - self.expected_um) / self.span_um


@cache
def _units() -> dict[tuple[str, str, str], dict[str, str]]:
    return {(row["sizes"], row["grade"], row["letter"]): row for row in read_rows("legacy", "tolerance_units_1957")}


@cache
def _formulas() -> dict[str, dict[str, str]]:
    return {row["fit"]: row for row in read_rows("legacy", "formulas_1957")}


def _middle(zone: Zone) -> float:
    return float(zone.over_mm + zone.upto_mm) / 2


def _tolerance_law(zone: Zone, tables: Tables) -> Law | None:
    """Table 1: a tolerance is the grade's number of units, times the unit for the size."""
    letter, grade = split_name(ost_name(*zone.key))
    # A press fit's finer steps share the tolerance of the whole step.
    d = _middle(tables.zone("ost", "hole", "А", (zone.over_mm + zone.upto_mm) / 2) or zone)
    sizes = "0.1-1" if d < 1 else "1-10000"
    rows = (_units().get((sizes, grade, letter)), _units().get((sizes, grade, "")))
    units = next((int(count) for row in rows if row and (count := row[f"{zone.feature}_units"])), None)
    if units is None:
        return None
    if d < 1:
        formula, unit = "(0.45·∛d + 0.02/(d + 0.1))", 0.45 * d ** (1 / 3) + 0.02 / (d + 0.1)
    elif d <= 500:
        formula, unit = "0.5·∛d", 0.5 * d ** (1 / 3)
    else:
        formula, unit = "(0.45·∛d + 0.001·d)", 0.45 * d ** (1 / 3) + 0.001 * d
    return Law("tolerance", f"{units} × {formula}", d, units * unit, float(zone.width_um), units * unit)


def _fit_law(zone: Zone, tables: Tables) -> Law | None:
    """Table 2: the clearance or interference of a class with the basic part of its grade, from 1 to 500 mm."""
    name, d = ost_name(*zone.key), _middle(zone)
    row = _formulas().get(name)
    mate_feature, mate_letter = ("hole", "А") if zone.feature == "shaft" else ("shaft", "В")
    grade = split_name(name)[1]
    mate = tables.zone("ost", mate_feature, mate_letter + ("" if grade == "2" else grade), Decimal(str(d)))
    if row is None or mate is None or not 1 < d < 500:
        return None
    hole, shaft = (mate, zone) if zone.feature == "shaft" else (zone, mate)
    least, most = float(shaft.lower_um - hole.upper_um), float(shaft.upper_um - hole.lower_um)
    tabled = {
        "min_clearance": -most,
        "min_interference": least,
        "mean_interference": (least + most) / 2,
        "max_interference": most,
    }
    terms = [(row[column], symbol, power) for column, symbol, power in _TERMS if float(row[column])]
    formula = " + ".join(factor + symbol for factor, symbol, _ in terms)
    expected = sum(float(factor) * d**power for factor, _, power in terms)
    return Law(row["quantity"], formula, d, expected, tabled[row["quantity"]], most - least)


def laws(zone: Zone, tables: Tables) -> list[Law]:
    if zone.system == "iso" or ost_name(*zone.key).startswith(_NOT_IN_HANDBOOK):
        return []
    return list(filter(None, (_tolerance_law(zone, tables), _fit_law(zone, tables))))


@cache
def standard_sizes() -> dict[Decimal, int]:
    """Table 3: each standard size, with its coarsest series. The decade that the scan has whole is scaled by ten."""
    rows = read_rows("legacy", "standard_sizes_1957")
    sizes = {Decimal(row["size_mm"]) * 10**power: int(row["series"]) for power in range(5) for row in rows}
    return sizes | {Decimal(10_000): 5}
