"""All limits, names, sources and the cross-reference, as SQLite, CSV or XLSX."""

import os
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..formats.known import suffixes
from ..formats.safety import atomic, wrong_suffix
from ..formats.values import csv_document, plain_value
from ..formats.xlsx.writer import new_workbook
from ..keeping import protect
from ..limits import iso
from ..limits.data import sources
from ..limits.names import letter_and_grade, names_of, twins_of
from ..limits.zone import EVIDENCE_MEANING, FEATURES
from ..marks.fit.class_table import table_of
from ..marks.fit.readings import Reading
from ..marks.fit.result import Match
from ..messages import translator
from ..options import Options, make_options
from ..own_tables import TablesArgument
from .mark_tables import mark_tables
from .pocket import pocket_page

FORMAT_VERSION = 1
_CLASS = ("system", "feature", "class")
_MATCH = ("class", "upper_um", "lower_um", "upper_shift_um", "lower_shift_um")
_COLUMNS = {
    "limits": (*_CLASS, "over_mm", "upto_mm", "upper_um", "lower_um", "evidence", "source"),
    "cross_reference": (
        *(*_CLASS, "over_mm", "upto_mm", "old_upper_um", "old_lower_um", "evidence", "source"),
        *(f"{answer}_{key}" for answer in ("nearest", "inside") for key in _MATCH),
        *("customary", "warnings"),
    ),
    "names": (*_CLASS, "grade", "kind", "name_ru", "name_zh", "name_en", "twin"),
    "sources": ("id", "title", "url"),
    "meta": ("key", "value"),
}
_KEY_LENGTHS = {"limits": 4, "cross_reference": 4, "names": 3, "sources": 1, "meta": 1}
Contents = dict[str, list[tuple[Any, ...]]]
Headings = dict[str, tuple[str, ...]]
_NUMBERS = ("_mm", "_um")


@dataclass(frozen=True)
class ExportSummary:
    outputs: tuple[Path, ...]
    rows: dict[str, int]  # by table

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {"outputs": list(map(str, self.outputs)), "format_version": FORMAT_VERSION, "rows": self.rows}

    def text(self, lang: str = "en") -> str:
        wrote = [translator(lang)("Wrote {name}", name=path) for path in self.outputs]
        return "\n".join([*(f"{count:>7}  {table}" for table, count in self.rows.items()), *wrote])


def _match_cells(match: Match | None) -> tuple[Any, ...]:
    if match is None:
        return (None,) * len(_MATCH)
    return match.name, match.upper_um, match.lower_um, match.upper_shift_um, match.lower_shift_um


def _cross_reference(options: Options) -> Iterator[tuple[Any, ...]]:
    for key in options.tables.old_classes():
        for step in table_of(Reading.single(*key), options).steps:
            (part,) = step.result.parts
            old = (*key, step.over_mm, step.upto_mm, part.upper_um, part.lower_um, part.evidence, part.source)
            remarks = (" ".join(part.customary) or None, " ".join(step.result.warnings) or None)
            yield *old, *_match_cells(part.nearest), *_match_cells(part.inside), *remarks


def _names(options: Options) -> Iterator[tuple[Any, ...]]:
    for key in options.tables.old_classes():
        names, twins = names_of(*key), " ".join(twin for _system, _feature, twin in twins_of(*key))
        texts = (letter_and_grade(key[0], key[2])[1], names.kind, names.ru, names.zh, names.en, twins)
        yield *key, *(text or None for text in texts)


def _columns() -> Headings:
    return _COLUMNS | {table.name: tuple(table.rows()[0]) for table in mark_tables()}


def _typed(row: dict[str, str]) -> tuple[Any, ...]:
    return tuple(Decimal(text) if text and name.endswith(_NUMBERS) else text or None for name, text in row.items())


def _contents(options: Options) -> Contents:
    modern = (zone for feature in FEATURES for name in iso.class_names(feature, "all") for zone in iso.zones(name))
    own_sources = dict.fromkeys(cell.source for cell in options.tables.own_cells if cell.source not in sources())
    return {
        "limits": [
            (*zone.key, zone.over_mm, zone.upto_mm, zone.upper_um, zone.lower_um, zone.evidence, zone.source)
            for zone in (*options.tables.old_cells(), *modern)
        ],
        "cross_reference": list(_cross_reference(options)),
        "names": list(_names(options)),
        "sources": [(source.id, str(source.title), source.url or None) for source in sources().values()]
        + [(source, source, None) for source in own_sources],
        "meta": [
            ("format_version", str(FORMAT_VERSION)),
            ("fitxref_version", version("fitxref")),
            ("classes", options.classes),
            (
                "size_steps",
                "over_mm < size <= upto_mm; in ost and gb159, 0.1 and 1 mm belong to the step that starts there",
            ),
            *((f"evidence_{level}", str(meaning)) for level, meaning in EVIDENCE_MEANING.items()),
        ],
        **{table.name: list(map(_typed, table.rows())) for table in mark_tables()},
    }


def _write_sqlite(target: Path, headings: Headings, contents: Contents) -> None:
    from ..formats.database import sqlite

    with sqlite.writing(target) as database:
        for table, rows in contents.items():
            columns = {name: "NUMERIC" if name.endswith(_NUMBERS) else "TEXT" for name in headings[table]}
            sqlite.replace_table(database, table, columns, headings[table][: _KEY_LENGTHS.get(table, 0)])
            sqlite.insert(database, table, len(columns), (list(map(plain_value, row)) for row in rows))


def _write_xlsx(target: Path, headings: Headings, contents: Contents) -> None:
    with new_workbook(target) as workbook:
        for table, rows in contents.items():
            sheet = workbook.add_sheet(table)
            sheet.set_column(0, len(headings[table]) - 1, 16)
            sheet.freeze_panes(1, 0)
            workbook.write_row(sheet, 0, headings[table], workbook.bold)
            for number, row in enumerate(rows, 1):
                workbook.write_row(sheet, number, row)


def _write_csv(targets: list[Path], headings: Headings, contents: Contents) -> None:
    with ExitStack() as finished:  # no file is replaced until all are written
        for target, (table, rows) in zip(targets, contents.items(), strict=True):
            finished.enter_context(atomic(target)).write_bytes(csv_document([headings[table], *rows]).encode())


def export_tables(
    output: str | os.PathLike[str], *, classes: str = "selected", tables: TablesArgument = None
) -> ExportSummary:
    """The format follows the name. A CSV holds the limits, and each other table goes in a file beside it."""
    target, options = Path(output), make_options(classes=classes, tables=tables)
    suffix = target.suffix.lower()
    if suffix in (".html", ".htm"):
        protect([target], tables=tables)
        with atomic(target) as scratch:
            scratch.write_bytes(pocket_page(options).encode(errors="replace"))
        return ExportSummary((target,), {})
    if suffix not in (*suffixes(lambda each: each.is_database), ".csv", ".xlsx"):
        raise wrong_suffix(target, ".db", ".csv", ".xlsx", ".html")
    headings = _columns()
    targets = [
        target,
        *(target.with_stem(f"{target.stem}_{table}") for table in list(headings)[1:] if suffix == ".csv"),
    ]
    protect(targets, tables=tables)
    contents = _contents(options)
    if suffix == ".csv":
        _write_csv(targets, headings, contents)
    else:
        (_write_xlsx if suffix == ".xlsx" else _write_sqlite)(target, headings, contents)
    return ExportSummary(tuple(targets), {table: len(rows) for table, rows in contents.items()})
