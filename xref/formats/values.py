"""Values as CSV, JSON and SQLite cells. Text always stays text."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from .book import Displayed, cell_text

_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")
_HARMLESS = re.compile(r"[+-]?[0-9]*(?:[.,][0-9]+)?")


def inert(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front. Plain numbers are safe."""
    return f"'{text}" if _FORMULA_START.match(text) and not _HARMLESS.fullmatch(text) else text


def inert_text(value: Any) -> str:
    if isinstance(value, Displayed):
        value = value.value
    return inert(value) if isinstance(value, str) else cell_text(value)


def csv_line(cells: Iterable[str], delimiter: str) -> str:
    """One record as RFC 4180 has it, without its line end."""
    return delimiter.join(
        [
            '"' + cell.replace('"', '""') + '"'
            if delimiter in cell or '"' in cell or "\n" in cell or "\r" in cell
            else cell
            for cell in cells
        ]
    )


def csv_document(rows: Iterable[Iterable[Any]]) -> str:
    """A whole table of our own, with the BOM that Excel needs to read UTF-8."""
    return "\ufeff" + "".join(csv_line(map(inert_text, row), ",") + "\r\n" for row in rows)


def plain_value(value: Any) -> Any:
    """A value that JSON and SQLite hold without loss; what they cannot is written as text."""
    if value is None or type(value) is str or isinstance(value, bytes):
        return value
    if isinstance(value, int):
        return value if -(2**63) <= value < 2**63 else str(value)
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, Decimal) and Decimal(repr(float(value))) == value:
        return int(value) if value == value.to_integral_value() and abs(value) < 2**63 else float(value)
    return plain_value(value.value) if isinstance(value, Displayed) else cell_text(value)
