"""What a workbook's cell reads as, given its number format (ECMA-376, part 1, 18.8.30 and 18.8.31)."""

import datetime
import re
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from .book import Displayed, cell_text, is_padding_format, text_to_read, workbook_number, zero_padded

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|.', re.IGNORECASE | re.DOTALL)
_LAST_SERIAL = 2_958_466  # the year 10000


class NumberFormat(NamedTuple):
    kind: str = "other"  # or number, text, date, duration
    decimals: int | None = None
    before: str = ""
    after: str = ""


@lru_cache(maxsize=512)
def parse_format(code: str) -> NumberFormat:
    """The section for positive numbers. Percents, fractions, exponents and conditions are left as `other`."""
    tokens = _TOKEN.findall(code)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    marks = [token.lower() for token in tokens]
    if any(re.fullmatch(r"\[(h+|m+|s+)\]", mark) for mark in marks):
        return NumberFormat("duration")
    if set(marks) & set("dmyhs"):
        return NumberFormat("date")
    places = [index for index, mark in enumerate(marks) if mark in ("0", "#", "?", ".", ",", "@", "general")]
    if not places or "%" in marks or any(mark.startswith(("[<", "[>", "[=")) for mark in marks):
        return NumberFormat()
    digits = "".join(marks[places[0] : places[-1] + 1])
    before, after = _literal(tokens[: places[0]]).lstrip(), _literal(tokens[places[-1] + 1 :]).rstrip()
    if digits in ("@", "general"):
        return NumberFormat("text" if digits == "@" else "number", None, before, after)
    if found := re.fullmatch(r"(?:[0#?,\\ ]*[0#?])?(?:\.([0#?]*))?", digits):
        return NumberFormat("number", len(found[1] or ""), before, after)
    return NumberFormat()


def _literal(tokens: list[str]) -> str:
    return "".join(token[1:-1] if token[0] == '"' else token[-1] for token in tokens if token[0] not in "[_*")


def changes_typed_cells(code: str) -> bool:
    style = parse_format(code)
    return bool(style.before or style.after) or is_padding_format(code)


def shown_number(value: float, code: str, computed: bool) -> Any:
    """A formula's result is rounded as its format shows it. A typed number keeps every digit that was typed."""
    if isinstance(padded := zero_padded(value, code), str):
        return padded
    style, number = parse_format(code), workbook_number(value)
    if not 0 <= value < 1e15:
        return number
    text = text_to_read(number)
    if computed and value % 1:
        if style.decimals is not None and style.decimals < 12:
            text = f"{Decimal(text).quantize(Decimal(10) ** -style.decimals, ROUND_HALF_UP).normalize():f}"
        elif value < 1e9:
            text = f"{Decimal(f'{value:.10g}'):f}"  # General shows ten digits
    text = style.before + text + style.after
    stored = number.value if isinstance(number, Displayed) else number
    return stored if text == str(stored) else Displayed(stored, text)


def shown_text(cell: str | Displayed, code: str) -> Any:
    style, (value, text) = parse_format(code), (cell_text(cell), text_to_read(cell))
    text = style.before + text + style.after if style.kind == "text" and text else text
    return value if text == value else Displayed(value, text)


def struck_out(value: Any) -> Any:
    return value if value == "" else Displayed(value.value if isinstance(value, Displayed) else value, "")


def serial_value(serial: float, code: str, computed: bool, from_1904: bool) -> Any:
    """XLS and XLSX store dates and durations as numbers of days."""
    kind = parse_format(code).kind
    if kind == "duration" and abs(serial) < _LAST_SERIAL:
        return datetime.timedelta(milliseconds=round(serial * 86_400_000))
    if kind != "date" or not 0 <= serial < _LAST_SERIAL - 1462 * from_1904:
        return shown_number(serial, code, computed)
    # Excel counts a 29 February 1900.
    start = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 31 if serial < 60 else 30)
    moment = start + datetime.timedelta(milliseconds=round(serial * 86_400_000))
    return moment.time() if serial < 1 else moment if serial % 1 else moment.date()
