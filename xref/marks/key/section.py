"""A row of today's sections as values."""

from decimal import Decimal

from ...messages import Message, term
from ..facts import Value
from ..toleranced import in_mm
from .tables import Row

_DEPTHS = {"shaft": term("depth in the shaft"), "hub": term("depth in the hub")}


def section_value(key: str, label: Message, row: Row) -> Value:
    numbers = {name: Decimal(row[name]) for name in ("width_mm", "height_mm")}
    return Value(key, label, in_mm(f"{row['width_mm']}×{row['height_mm']}"), row["evidence"], numbers, row["source"])


def _depth(row: Row, part: str, is_main: bool) -> Value:
    column = f"{part}_depth_mm"
    depth_mm, plus_mm = Decimal(row[column]), Decimal(row["depth_plus_mm"])
    is_recalled = {column, "depth_plus_mm"} & set(row["recalled_cells"].split())
    return Value(
        f"{part}_depth",
        _DEPTHS[part],
        in_mm(f"{depth_mm} (+{plus_mm})"),
        "recalled" if is_recalled else row["evidence"],
        {"min_mm": depth_mm, "max_mm": depth_mm + plus_mm},
        row["source"],
        is_main,
    )


def section_values(row: Row, with_main_depths: bool) -> list[Value]:
    over, upto = row["shaft_over_mm"], row["shaft_upto_mm"]
    shafts = Message("term", "over {over} to {upto} mm", over=over, upto=upto)
    numbers = {"over_mm": Decimal(over), "upto_mm": Decimal(upto)}
    return [
        section_value("section", term("today's section"), row),
        *(_depth(row, part, with_main_depths) for part in _DEPTHS),
        Value("shafts", term("today's shaft diameters"), shafts, row["evidence"], numbers, row["source"]),
    ]
