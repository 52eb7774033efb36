"""xref tables: proof, learn, check and export."""

import sys
from typing import Any

import click

import xref
from xref.options import OCR_MODES

from . import options

_output = click.option("-o", "--output", metavar="FILE", help="The same as OUT.")


@click.group(short_help="Proofread, audit or export the tables.")
def tables() -> None:
    """Check our tables against your handbook, and overrule them."""


@tables.command(short_help="Write a workbook to check against a printed handbook.")
@click.argument("out", default="proof.xlsx")
@_output
@click.option("--for", "part_list", metavar="FILE", help="Only the cells that this part list uses, most used first.")
@options.together(options.part_list, options.system, options.feature, options.tables, options.output_form)
def proof(out: str, output: str | None, as_json: bool, lang: str, **settings: Any) -> None:
    """Write the old tables to OUT (proof.xlsx), laid out as handbooks print them, with unconfirmed cells marked.

    Correct or confirm cells in it, then give it to any command with --tables.
    """
    summary = xref.write_proof(output or out, lang=lang, **settings)
    options.show(summary, lambda: summary.text(lang), as_json, lang)


@tables.command(short_help="Confirm cells from the limits that your own documents state.")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("-o", "--output", metavar="OUT", default="seen.xlsx", help="The workbook to write or add to (seen.xlsx).")
@click.option(
    "--ocr", type=click.Choice(OCR_MODES), default="auto", help="Which pages to read by OCR. Default: auto, the scans."
)
@options.together(options.part_list, options.system, options.feature, options.output_form)
def learn(files: tuple[str, ...], output: str, as_json: bool, lang: str, **settings: Any) -> None:
    """Collect the old callouts that state their limits, and hold them against our cells.

    FILE is anything that batch or annotate reads. Tick rows in the workbook, then give it to any command with --tables.
    """
    summary = xref.learn_tables(files, output, lang=lang, **settings)
    options.show(summary, lambda: summary.text(lang), as_json, lang)
    sys.exit(2 if summary.unread else 0)


@tables.command(short_help="Hold every cell against the 1957 handbook's formulas.")
@options.together(options.tables_to_audit, options.output_form)
def check(tables: str | None, as_json: bool, lang: str) -> None:
    """Hold every old cell against the 1957 handbook's formulas and against invariants. Exits 1 on a likely typo."""
    audit = xref.audit_tables(tables)
    options.show(audit, lambda: audit.text(lang), as_json, lang)
    sys.exit(0 if audit.passed else 1)


@tables.command(short_help="Write all tables to SQLite, CSV or XLSX.")
@click.argument("out", default="fitxref.db")
@_output
@options.together(options.classes, options.tables, options.output_form)
def export(out: str, output: str | None, as_json: bool, lang: str, **settings: Any) -> None:
    """Write all limits, names, sources and the cross-reference to OUT: a .db, .csv or .xlsx file.

    An .html file is the pocket page, which looks up classes and fits offline in any browser.
    """
    summary = xref.export_tables(output or out, **settings)
    options.show(summary, lambda: summary.text(lang), as_json, lang)
