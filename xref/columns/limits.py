"""The limits that a row states in columns of their own, as text to follow its callout."""

import re
from decimal import Decimal

from ..conversion import MAX_CALLOUT_LENGTH
from ..errors import CalloutError
from ..limits.zone import FEATURES
from ..messages import Message
from ..options import Options
from ..reading.sizes import size, sizes_mm
from ..reading.tokens import line_of
from .grades import is_fit
from .layout import ColumnSet
from .status import status_of

_BARE_NUMBER = re.compile(r"\d{1,6}(?:[.,]\d{1,20})?")
_NOT_POSITIVE = re.compile(r"[-−–].*|0[.,]?0*")
_RANGE = re.compile(r"[\d.,]*[1-9][\d.,]*[-–…÷]\d.*")
_FIT_BAR = re.compile(r"(?<=\w)\s*/\s*(?=[^\W\d])")
_FURTHEST_LIMIT_MM = 3


def leading_sizes(text: str) -> object:
    line = line_of(text[:MAX_CALLOUT_LENGTH])
    found = size(line.tokens, 0)
    try:
        return found and sizes_mm(found, line)
    except CalloutError:
        return None


def _not_read(*cells: str) -> Message:
    return Message(
        "loose_limits",
        "“{cells}” in this row may state limits, and was not read. Check the limits.",
        cells=" ".join(filter(None, cells))[:60],
    )


def _deviation(cell: str, unit: str, sign: str) -> str:
    """A deviation that is stored as a number has lost its plus."""
    signed = sign + cell if _BARE_NUMBER.fullmatch(cell) and cell.strip("0.,") else cell
    return f"{signed} {unit}".strip() if cell[-1].isdigit() else signed


def _pair(cells: dict[str, str], chosen: ColumnSet, *roles: str) -> str:
    # Below an upper deviation that is not above zero, a bare number has lost a minus.
    is_below = len(roles) > 1 and _NOT_POSITIVE.fullmatch(cells.get(roles[0], ""))
    negative = {*chosen.negative, *(roles[1:] if is_below else ())}
    numbers = [
        _deviation(cells[role], chosen.units.get(role, ""), "+-"[role in negative]) for role in roles if cells.get(role)
    ]
    return f" ({' / '.join(numbers)})" if numbers else ""


def _from_extremes(text: str, *extremes: str) -> str:
    """Nothing unless both are sizes close to the callout's."""
    written = [_BARE_NUMBER.search(each) for each in (text, *extremes)]
    if not all(written) or not all(map(_BARE_NUMBER.fullmatch, extremes)):
        return ""
    nominal, *limits = (Decimal(found[0].replace(",", ".")) for found in written if found)
    deviations = [limit - nominal for limit in limits]
    if max(map(abs, deviations)) > _FURTHEST_LIMIT_MM:
        return ""
    return f" ({' / '.join(f'{each:+f}' if each else '0' for each in deviations)} mm)"


def with_limits(
    text: str, cells: dict[str, str], chosen: ColumnSet, options: Options
) -> tuple[str, str | None, tuple[Message, ...]]:
    """The text, whose limits a single class then has, and a warning for the cells that could not be used."""
    first, shaft = _pair(cells, chosen, "upper", "lower"), _pair(cells, chosen, "shaft_upper", "shaft_lower")
    both, extremes = cells.get("limits", ""), (cells.get("greatest", ""), cells.get("least", ""))
    unused, whose = [cells.get("loose", "")], chosen.limits_of
    if both and not (first or shaft):
        # Under Допуск, a bare 0,039 may be the width of a zone that lies anywhere.
        is_stated = (chosen.has_lost_plus or not _BARE_NUMBER.fullmatch(both)) and not _RANGE.fullmatch(both)
        first, unused = (_pair({"limits": both.strip("()")}, chosen, "limits"), unused) if is_stated else ("", [both])
    elif any(extremes) and not (first or shaft):
        first = _from_extremes(text, *extremes)
        unused += () if first else extremes
    if is_fit(text):
        is_hole_alone = first and whose == "hole" and not shaft
        text, whose = _FIT_BAR.sub(lambda _: f"{first}/", text, 1) if is_hole_alone else text + first + shaft, None
    elif first and shaft:
        sides = [side for side in FEATURES if status_of(text, options._replace(feature=side)) != "error"]
        whose = sides[0] if len(sides) == 1 else options.feature
        text += {"hole": first, "shaft": shaft, None: ""}[whose]
        unused += () if whose else (first.strip(), shaft.strip())
    else:
        text, whose = text + first + shaft, "shaft" if shaft else whose if first else None
    return text, whose, (_not_read(*unused),) * any(unused)
