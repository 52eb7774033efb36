"""The row of each family's table, and its values."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ...messages import Message, term
from ..facts import Value
from ..thread.values import DIAMETERS, PITCH, Diameter, Row, rows, size_value

_INCH_MM = Decimal("25.4")
_TABLES = {
    "G": ("modern", "pipe_parallel"),
    **dict.fromkeys(("R", "Rc", "R/Rc"), ("modern", "pipe_taper_55")),
    **dict.fromkeys(("К", "Z", "NPT"), ("legacy", "pipe_taper_60")),
    "BSW": ("modern", "whitworth"),
    **dict.fromkeys(("UNC", "UNF"), ("modern", "unified")),
}
_COLUMNS = {"major_diameter": "major_mm", "pitch_diameter": "pitch_dia_mm", "minor_diameter": "minor_mm"}
_LENGTHS = {
    "gauge_length": term("from the end to the gauge plane"),
    "useful_length": term("useful thread length"),
    "working_length": term("working thread length"),
}
_WHITWORTH_DEPTH = Decimal("0.640327")  # in pitches


def row_of(family: str, size: str) -> Row | None:
    table = rows(*_TABLES[family]) if family in _TABLES else []
    return next((row for row in table if row["size"] == size and row.get("series", family) == family), None)


def npt_row(size: str) -> Row:
    return next(row for row in rows("modern", "pipe_npt") if row["size"] == size)


def pitch_values(row: Row) -> Iterator[Value]:
    per_inch = Decimal(row["tpi"])
    label = term("threads per inch")
    yield Value("threads_per_inch", label, row["tpi"], row["evidence"], {"count": per_inch}, row["source"], True)
    yield size_value("pitch", PITCH, _INCH_MM / per_inch, row["evidence"], row["source"])


def basic_values(row: Row, is_main: bool = True) -> Iterator[Value]:
    """The diameters and lengths that the row has."""
    basis = row["evidence"], row["source"]
    for key, column in _COLUMNS.items():
        if column in row:
            yield size_value(key, DIAMETERS[key], Decimal(row[column]), *basis, is_main and key != "minor_diameter")
    for key, label in _LENGTHS.items():
        if f"{key}_mm" in row:
            yield size_value(key, label, Decimal(row[f"{key}_mm"]), *basis)


def npt_values(row: Row) -> Iterator[Value]:
    for value in basic_values(row, is_main=False):
        label = Message("term", "NPT: {name}", name=value.label)
        yield value._replace(key=f"npt_{value.key}", label=label)


def with_whitworth_diameters(row: Row) -> Row:
    inches = sum(map(Fraction, row["size"].split()), Fraction())
    major_mm, depth_mm = (
        _INCH_MM * inches.numerator / inches.denominator,
        _WHITWORTH_DEPTH * _INCH_MM / Decimal(row["tpi"]),
    )
    return row | {column: str(major_mm - depths * depth_mm) for depths, column in enumerate(_COLUMNS.values())}


def parallel_limits(row: Row, feature: str, letter: str = "") -> Iterator[Diameter]:
    """Every tolerance starts at the basic size: minus outside, and plus inside."""
    if feature == "shaft":
        columns = {"major_diameter": "ext_major_minus_um", "pitch_diameter": f"ext_pitch_minus_{letter.lower()}_um"}
    else:
        columns = {"pitch_diameter": "int_pitch_plus_um", "minor_diameter": "int_minor_plus_um"}
    for key, column in columns.items():
        limits = (0, -int(row[column])) if feature == "shaft" else (int(row[column]), 0)
        yield Diameter(feature, key, Decimal(row[_COLUMNS[key]]), *limits, row["evidence"], row["source"])
