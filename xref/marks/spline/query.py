"""The values of a spline's mark, and its row of ГОСТ 1139-80."""

from decimal import Decimal
from functools import cache
from typing import NamedTuple

from ...limits.data import read_rows
from ...reading.tokens import TokenLine
from .grammar import Field, SplinePhrase

Classes = tuple[str, ...]


class Spline(NamedTuple):
    centring: str  # d, D or b; empty if it is not written
    teeth: int
    sizes: tuple[Decimal, ...]  # the minor diameter, the major, and perhaps the width
    fields: tuple[Classes, ...]
    flanks: Classes
    is_old_chinese: bool
    names_old_standard: bool


@cache
def _rows() -> dict[tuple[int, Decimal, Decimal], dict[str, str]]:
    rows = read_rows("modern", "spline_sizes")
    return {(int(row["teeth"]), Decimal(row["minor_mm"]), Decimal(row["major_mm"])): row for row in rows}


def row_of(query: Spline) -> dict[str, str] | None:
    return _rows().get((query.teeth, query.sizes[0], query.sizes[1]))


def spline_of(phrase: SplinePhrase, line: TokenLine) -> Spline:
    def classes(field: Field) -> Classes:
        return tuple("".join(map(line.text, each)) for each in field)

    sizes = [Decimal(line.text(at)[:12].replace(",", ".")) for at in phrase.sizes]
    fields = [classes(field) for field in phrase.fields]
    standard = "" if phrase.standard is None else line.text(phrase.standard)
    is_old_chinese = phrase.is_old_chinese or standard.endswith("1144-74")
    if sizes[0] > sizes[1] and (is_old_chinese or line.tokens[phrase.teeth + 1].symbol == "-"):
        is_old_chinese = True  # only that order puts the major diameter first
        sizes[:2], fields[:2] = sizes[1::-1], fields[1::-1]
    return Spline(
        "" if phrase.centring is None else line.text(phrase.centring).replace("Д", "D"),
        int(line.text(phrase.teeth)),
        tuple(sizes),
        tuple(fields),
        classes(phrase.flanks),
        is_old_chinese,
        standard.endswith("1139-58"),
    )
