"""From a taper's ratio or number to its angles and its gauge diameter."""

from decimal import Decimal
from functools import cache
from math import atan, degrees

from ...errors import CalloutError
from ...limits.data import read_rows
from ...limits.zone import weakest
from ...messages import Message, term
from ...units import plain
from ..facts import Facts, Value
from ..toleranced import in_mm
from .query import Ratio, ToolTaper

Row = dict[str, str]
_NAMES = {
    "Morse": term("Morse taper"),
    "short Morse": term("Short Morse taper"),
    "metric": term("Metric taper"),
    "7:24": term("7:24 taper"),
}
_CALLOUTS = {"Morse": "Morse {}", "short Morse": "Morse {}", "metric": "Metric taper {}", "7:24": "{} (7:24)"}
_RATIO = term("ratio")
_SLIDE = term("Set the lathe's slide to the half angle.")
_COMPUTED = term("The angles are computed from the ratio.")
_NO_LENGTHS = term("We hold no lengths, shank ends or angle tolerances.")


@cache
def _rows(name: str) -> list[Row]:
    return read_rows("modern", name)


def _rule(name: str) -> Row:
    return next(row for row in _rows("taper_rules") if row["rule"] == name)


def _angle(key: str, label: Message, angle_deg: float, evidence: str, source: str, is_main: bool = False) -> Value:
    minutes, seconds = divmod(round(angle_deg * 3600), 60)
    text = f"{minutes // 60}°{minutes % 60:02}′{seconds:02}″ ({angle_deg:.4f}°)"
    return Value(key, label, text, evidence, {"degrees": Decimal(f"{angle_deg:.6f}")}, source, is_main)


def _cone_angles(rise: Decimal, run: Decimal, evidence: str, source: str) -> tuple[Value, Value]:
    half_deg = degrees(atan(rise / run / 2))
    return (
        _angle("angle", term("cone angle"), 2 * half_deg, evidence, source),
        _angle("half_angle", term("half angle to set"), half_deg, evidence, source, is_main=True),
    )


def _ratio_value(rise: Decimal, run: Decimal, evidence: str, source: str = "") -> Value:
    numbers = {"one_in": round(run / rise, 6)}
    return Value("ratio", _RATIO, f"{plain(rise)}:{plain(run)}", evidence, numbers, source, is_main=bool(source))


def _slope_facts(query: Ratio) -> Facts:
    rule, written = _rule("slope"), _ratio_value(query.rise, query.run, "stated")
    angle_deg, cone = degrees(atan(query.rise / query.run)), query.run / query.rise / 2
    values = (
        written,
        _angle("slope_angle", term("angle to set"), angle_deg, rule["evidence"], rule["source"], is_main=True),
        Value("taper", term("taper, if it is a cone"), f"1:{plain(round(cone, 4))}", rule["evidence"]),
    )
    one_side = term("A slope is measured on one side, so on a cone it is half the taper.")
    return Facts("slope", term("Slope"), f"∠{written.text}", values=values, remarks=(one_side,), is_old=False)


def ratio_facts(query: Ratio) -> Facts:
    if query.is_slope:
        return _slope_facts(query)
    written = _ratio_value(query.rise, query.run, "stated")
    listed = next((row for row in _rows("taper_series") if row["name"] == written.text), None)
    basis = listed or _rule("taper")
    return Facts(
        "taper",
        term("Taper"),
        f"◁{written.text}",
        values=(written, *_cone_angles(query.rise, query.run, basis["evidence"], basis["source"])),
        remarks=(_SLIDE,) if listed else (_SLIDE, _COMPUTED),
        is_old=False,
    )


def _tool_facts(query: ToolTaper, row: Row) -> Facts:
    rise, run = map(Decimal, row["taper"].split(":"))
    rule, is_old = _rule("taper"), row["size"] != query.size
    callout = f"{_CALLOUTS[row['family']].format(row['size'])} {query.grade}".strip()
    gauge_mm = Decimal(row["gauge_diameter_mm"])
    values = (
        _ratio_value(rise, run, row["taper_evidence"], row["source"])._replace(text=row["taper"]),
        *_cone_angles(rise, run, weakest(row["taper_evidence"], rule["evidence"]), rule["source"]),
        Value(
            "gauge_diameter",
            term("gauge diameter"),
            in_mm(plain(gauge_mm)),
            row["evidence"],
            {"size_mm": gauge_mm},
            row["source"],
            is_main=True,
        ),
    )
    no_grade = Message("no_angle_grade", "We hold no limits for the angle grade {grade}.", grade=query.grade)
    return Facts(
        "taper",
        _NAMES[row["family"]],
        callout,
        "recalled" if is_old else None,
        values,
        remarks=(_SLIDE, _COMPUTED, _NO_LENGTHS),
        warnings=(no_grade,) if query.grade else (),
        is_old=is_old,
        spelling=f"Morse {row['old_soviet_name_recalled']}" if is_old else None,
    )


def tool_rows(query: ToolTaper) -> list[Row]:
    """Two for a short Morse taper that has only the number of the full one."""
    rows = _rows("tool_tapers")
    if query.family == "Morse" and (query.is_short or not query.size.isdigit()):
        short = (row for row in rows if row["family"] == "short Morse")
        return [row for row in short if row["old_soviet_name_recalled"].startswith(query.size)]
    return [row for row in rows if (row["family"], row["size"]) == (query.family, query.size)]


def tool_facts(query: ToolTaper) -> Facts:
    readings = tuple(_tool_facts(query, row) for row in tool_rows(query))
    if len(readings) == 1:
        return readings[0]
    if readings:
        return Facts("taper", _NAMES["short Morse"], readings=readings)
    family = "short Morse" if query.family == "Morse" and (query.is_short or query.size[-1].isalpha()) else query.family
    sizes = ", ".join(row["size"] for row in _rows("tool_tapers") if row["family"] == family)
    text = Message(
        "no_table", "{name}: we hold no size {size}, only {sizes}.", name=_NAMES[family], size=query.size, sizes=sizes
    )
    return Facts("taper", _NAMES[family], is_old=False, error=CalloutError(text))
