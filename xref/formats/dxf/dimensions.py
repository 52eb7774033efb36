"""What a dimension shows, from its text, its style and the picture that its program left in the file."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from ezdxf.math import Vec3

from ...units import plain
from .text import formatted

_ROTATED, _ALIGNED, _DIAMETER, _RADIUS = 0, 1, 3, 4
_SIGNS = {_DIAMETER: "Ø", _RADIUS: "R"}
_FEET_OR_FRACTIONS = (3, 4, 5)
_SIZE = "\ufdd0"  # stands for the measurement; Unicode keeps this code from every font

Style = dict[str, Any]


@dataclass(frozen=True)
class Reading:
    text: str
    is_size: bool
    stale_picture: str = ""  # the picture's text, where the dimension itself says otherwise
    defined: str = ""


def _measured(entity: Any) -> float | None:
    """ezdxf's own measure takes these world points for points of the dimension's plane."""
    dxf = entity.dxf
    if entity.dxftype() != "DIMENSION":
        return dxf.get("actual_measurement") if entity.dxftype() == "LARGE_RADIAL_DIMENSION" else None
    if entity.dimtype in _SIGNS:
        return float(Vec3(dxf.defpoint).distance(dxf.defpoint4))
    span = entity.ocs().from_wcs(Vec3(dxf.defpoint3) - Vec3(dxf.defpoint2))
    if entity.dimtype == _ROTATED:
        return float(abs(span.dot(Vec3.from_deg_angle(dxf.get("angle", 0)))))
    return float(span.magnitude_xy) if entity.dimtype == _ALIGNED else None


def _rounded(value: float, places: int, step: float = 0) -> Decimal:
    exact = Decimal(f"{value:.8f}")
    if step > 0:
        exact = (exact / Decimal(str(step))).to_integral_value(ROUND_HALF_UP) * Decimal(str(step))
    places = min(max(places, 0), 8)
    return exact.scaleb(places).to_integral_value(ROUND_HALF_UP).scaleb(-places)


def _deviations(style: Style) -> str:
    """Limits (DIMLIM) say the same as deviations, and the reader needs the nominal size."""
    if not (style.get("dimtol") or style.get("dimlim")):
        return ""
    places = style["dimtdec"] if "dimtdec" in style else style.get("dimdec", 4)
    upper, lower = _rounded(style.get("dimtp", 0), places), _rounded(-style.get("dimtm", 0), places)
    if upper == -lower:
        return f"±{plain(abs(upper))}" if upper else ""
    halves = (("+" if value > 0 else "") + plain(value) if value else "0" for value in (upper, lower))
    return f"({'/'.join(halves)})"


def _bare(text: str) -> str:
    return re.sub(r"[\sØø⌀∅R]", "", text)


def _pictured_size(template: str, picture: str) -> Decimal | None:
    """The number that the picture has in the measurement's place, if the rest of it agrees."""
    before, _, after = _bare(template).partition(_SIZE)
    found = re.match(re.escape(before) + r"(\d*[.,]?\d+)", _bare(picture))
    agrees = found and after in _bare(picture)[found.end() :]
    return Decimal(found[1].replace(",", ".")) if found and agrees else None


def read_dimension(entity: Any, style: Style, picture: str, on_paper: bool, font: str) -> Reading:
    written = entity.dxf.get("text") or "<>"
    measured = _measured(entity)
    if "<>" not in written:
        text = formatted(written, font)
        stale = text.strip() and sorted(_bare(text)) != sorted(_bare(picture))
        return Reading(text, measured is not None, picture if stale else "", text)
    if not measured or style.get("dimlunit") in _FEET_OR_FRACTIONS:
        return Reading(formatted(written.replace("<>", "…"), font), is_size=False)

    factor = style.get("dimlfac") or 1
    measured *= factor if factor > 0 else -factor if on_paper else 1  # a negative factor is for paper space only
    size = _rounded(measured, style.get("dimdec", 4), style.get("dimrnd", 0))
    prefix, _, suffix = (style.get("dimpost") or "").rpartition("<>")
    sign = _SIGNS.get(entity.dimtype if entity.dxftype() == "DIMENSION" else _RADIUS, "")

    def shown(deviations: str) -> str:
        text = formatted(written.replace("<>", f"{prefix or sign}{_SIZE}{suffix}{deviations}", 1), font)
        return re.sub(f"([Øø⌀∅φΦФR]) ?[ØR](?={_SIZE})", r"\1", text)

    template = shown(_deviations(style))
    defined = template.replace(_SIZE, plain(size))
    if not picture or style.get("dimlim"):
        return Reading(defined, is_size=True)
    pictured = _pictured_size(shown(""), picture)
    if pictured is None:
        return Reading(defined, True, picture, defined)
    only_rounded = pictured in (size, _rounded(measured, -int(pictured.as_tuple().exponent)))
    return Reading(template.replace(_SIZE, plain(pictured)), True, "" if only_rounded else picture, defined)
