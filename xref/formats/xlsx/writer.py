"""A new workbook. Text always stays text."""

import datetime
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZipFile

from ...errors import FileError
from ...messages import Message
from ..book import Displayed, cell_text, unique_names
from ..safety import atomic, cannot_write
from .package import copy_package

XLSX_MAX_COLUMNS = 16_384


def exceeds_xlsx() -> FileError:
    return FileError(
        Message(
            "too_large",
            "XLSX is limited to 1,048,576 rows, 16,384 columns and 32,767 characters in a cell. Write CSV or SQLite.",
        )
    )


class Workbook:
    """A new XLSX, written row by row."""

    def __init__(self, book: Any) -> None:
        self.book = book
        self.bold = book.add_format({"bold": True})
        self._dates = {
            datetime.datetime: book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
            datetime.date: book.add_format({"num_format": "yyyy-mm-dd"}),
            datetime.time: book.add_format({"num_format": "hh:mm:ss"}),
        }
        self._duration = book.add_format({"num_format": "[h]:mm:ss"})

    def add_sheet(self, name: str) -> Any:
        allowed = re.sub(r"[][:*?/\\\x00-\x1f]", "_", name)[:31].strip("'")
        taken = [sheet.name for sheet in self.book.worksheets()]
        if not allowed or allowed.casefold() in map(str.casefold, taken):
            allowed = unique_names([allowed[:27]], taken)[0]
        return self.book.add_worksheet(allowed)

    def write_row(self, sheet: Any, row: int, values: Iterable[Any], style: Any = None, start: int = 0) -> None:
        for column, value in enumerate(values, start):
            if isinstance(value, Displayed):
                value = value.value
            if value is None or value == "":
                if style is None:
                    continue
                status = sheet.write_blank(row, column, None, style)
            elif isinstance(value, bool):
                status = sheet.write_boolean(row, column, value, style)
            elif isinstance(value, int | float | Decimal) and _fits_a_double(value):
                status = sheet.write_number(row, column, float(value), style)
            elif isinstance(value, datetime.timedelta):
                status = sheet.write_number(row, column, value / datetime.timedelta(days=1), self._duration)
            elif (
                type(value) in self._dates
                and getattr(value, "year", 1901) > 1900
                and not getattr(value, "tzinfo", None)
            ):
                status = sheet.write_datetime(row, column, value, self._dates[type(value)])
            else:
                status = sheet.write_string(row, column, cell_text(value), style)
            if status:  # XlsxWriter drops or cuts what does not fit, and only returns a code
                raise exceeds_xlsx()


def _fits_a_double(value: int | float | Decimal) -> bool:
    """Spreadsheets keep 15 digits, which would round a long part number."""
    return math.isfinite(value) if isinstance(value, float) else len(Decimal(value).as_tuple().digits) <= 15


@contextmanager
def new_workbook(target: Path, streamed: bool = True) -> Iterator[Workbook]:
    """With `streamed`, each sheet's rows must be written in order, and memory stays flat."""
    import xlsxwriter

    with atomic(target) as scratch, TemporaryDirectory() as spool:
        # XlsxWriter knows only the content type of .xlsx.
        written = scratch if target.suffix.lower() == ".xlsx" else Path(spool, "plain.xlsx")
        book = xlsxwriter.Workbook(str(written), {"constant_memory": streamed, "tmpdir": spool})
        try:
            yield Workbook(book)
            book.close()
            if written != scratch:
                with ZipFile(written) as archive:
                    copy_package(archive, scratch, target.suffix, {})
        except xlsxwriter.exceptions.XlsxFileError as error:
            raise cannot_write(target, error) from error
        finally:
            for sheet in book.worksheets() if streamed else ():
                with suppress(OSError):
                    sheet.row_data_fh.close()  # Windows cannot remove the spool while this is open
