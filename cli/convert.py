"""xref convert, read and search."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from xref.conversion import MAX_TEXT_LENGTH, Marks, answer, fit_query, read_marks
from xref.errors import CalloutError
from xref.marks.fit.class_table import class_tables
from xref.marks.fit.result import Result
from xref.marks.fit.wording import brief_blocks, class_table_blocks, result_blocks, search_blocks
from xref.marks.kinds import KIND_OPTIONS, with_choices
from xref.marks.why import reason_blocks, reasons_in
from xref.messages import translator
from xref.options import Options, make_options
from xref.present.blocks import Line, as_text

from . import options
from .console import input_lines, say, say_json

_FILE_NAME = r"(?i)\.(?:txt|md|html?|docx|dxf|pdf|jpe?g|png|heic|tiff?)$"  # so that a mistyped one is not read as marks


def _decoded(arguments: tuple[str, ...]) -> tuple[str, ...]:
    """Under an ASCII locale, UTF-8 arguments arrive as escaped bytes."""
    if sys.getfilesystemencoding() != "ascii":
        return arguments
    return tuple(os.fsencode(argument).decode(errors="replace") for argument in arguments)


def _callouts(arguments: tuple[str, ...], chosen: Options) -> Iterator[str]:
    """`xref Ø50 А3/Х3` without quotes is one callout, as a size alone is none."""
    arguments = _decoded(arguments)
    if len(arguments) > 1 and "-" not in arguments:
        errors = [error.code for argument in arguments if (error := answer(argument, chosen).error)]
        is_in_pieces = bool({"missing_class", "empty", "unknown_class"}.intersection(errors))
        if is_in_pieces and not answer(" ".join(arguments), chosen).error:
            arguments = (" ".join(arguments),)
    for argument in arguments:
        yield from input_lines() if argument == "-" else [argument]


def _as_one_text(words: tuple[str, ...], chosen: Options) -> str:
    """Arguments that each hold a mark are lines, so that a word in one does not govern the next."""
    words = _decoded(words)
    counts = [len(read_marks(word, chosen).marks) for word in words] if len(words) > 1 else [0]
    are_lines = all(counts) or (sum(map(bool, counts)) > 1 and any(" " in word for word in words))
    return ("\n" if are_lines else " ").join(words)


def _all_ok(found: Marks) -> bool:
    return bool(found.marks) and all(mark.status == "ok" for mark in found.marks)


def _print_text(result: Result, chosen: Options, full: bool, explain: bool, lang: str) -> bool:
    """Whether the callout got one answer."""
    if result.error and result.error.code == "missing_size":
        try:
            found = class_tables(fit_query(result.input, chosen), chosen)
        except CalloutError as error:
            result = Result(result.input, "error", error=error)
        else:
            say(as_text((block for table in found for block in class_table_blocks(table, lang)), lang))
            return True
    blocks = (result_blocks if full or explain else brief_blocks)(result, lang)
    if result.error and result.error.code in ("no_table", "weak_evidence") and result.system != "iso":
        blocks = [*blocks, Line(translator(lang)("Give the values from your handbook with --tables."))]
    if explain:
        from xref.marks.fit.explain import explanation

        blocks = blocks + explanation(result, chosen, lang)
    text = as_text(blocks, lang)
    say(f"{result.input[:60]}: {text}" if result.error else text, err=bool(result.error))
    return result.status == "ok"


@click.command(short_help="Convert callouts to ISO. This is the default command.")
@click.argument("callouts", nargs=-1, required=True, metavar="CALLOUT...")
@options.together(options.system, options.feature, options.classes, options.min_evidence, options.tables)
@click.option(
    "--explain", is_flag=True, help="Show the clues that decided, each number's source, and why the class won."
)
@click.option("--full", is_flag=True, help="Also print the tables of limits, the other classes and the diagram.")
@options.output_form
def convert(callouts: tuple[str, ...], full: bool, explain: bool, as_json: bool, lang: str, **settings: Any) -> None:
    """Give each callout's old limits, the ISO class to use, and what that changes.

    A class without a size prints its whole table. A dash reads callouts from standard input, one a line.

    \b
      xref "Ø50 А3/Х3" "40 D/gc"
      xref "Ø30 Х" --feature shaft --explain
      xref --json - < callouts.txt
    """
    if explain:
        from xref.marks.fit.explain import explained_dict
    chosen = make_options(**settings)
    shows_all = click.get_current_context().meta.get("bare") and "-" not in callouts
    all_ok = True
    for index, callout in enumerate(_callouts(callouts, chosen)):
        result = answer(callout, chosen)
        if as_json:
            say_json(explained_dict(result, chosen, lang) if explain else result.to_dict(lang))
            all_ok &= result.status == "ok"
        else:
            if index:
                say("")
            found = read_marks(callout, chosen) if shows_all and len(callout) <= MAX_TEXT_LENGTH else None
            if found and not found.is_for_convert:
                say(as_text(found.blocks(lang) + (reason_blocks(callout, chosen, lang) if explain else []), lang))
                all_ok &= _all_ok(found)
            else:
                all_ok &= _print_text(result, chosen, full, explain, lang)
    sys.exit(0 if all_ok else 1)


@click.command(short_help="Give every mark in a text.")
@click.argument("words", nargs=-1, required=True, metavar="TEXT...")
@options.together(options.system, options.feature, options.classes, options.min_evidence, options.tables)
@click.option("--report", metavar="FILE", help="Also write the conversion sheet: one HTML page that prints on A4.")
@options.corrections
@click.option("--title", default="", metavar="TEXT", help="The drawing's number, for the sheet's title line.")
@click.option("--explain", is_flag=True, help="Name the clues that decided what is a mark, and whose.")
@options.together(options.of_kinds, options.output_form)
def read(
    words: tuple[str, ...],
    report: str | None,
    corrections: str | None,
    title: str,
    explain: bool,
    as_json: bool,
    lang: str,
    **settings: Any,
) -> None:
    """Give every mark in a text or a file, and what else it holds. A dash reads standard input.

    Exits 1 if there is no mark, or one is ambiguous or wrong.

    \b
      xref read "Втулка Ø25 А3, Ø32 Пр13, ∇6"
      xref read drawing.txt --report sheet.html
    """
    choices = {name: settings.pop(name) for name in KIND_OPTIONS}
    chosen = with_choices(make_options(**settings), **choices)
    source = words[0] if len(words) == 1 and (os.path.isfile(words[0]) or re.search(_FILE_NAME, words[0])) else None
    if source:
        from xref.sheet.files import read_file

        found = read_file(Path(source), chosen, Path(corrections) if corrections else None, with_views=bool(report))
    elif corrections:
        raise click.UsageError(translator(lang)("Give the drawing's file with its corrections."))
    else:
        found = read_marks("\n".join(input_lines()) if words == ("-",) else _as_one_text(words, chosen), chosen)
    if report:
        from xref.annotation.corrections import read_corrections
        from xref.keeping import protect
        from xref.sheet.files import write_sheet

        protect([report], [source, corrections], settings["tables"])
        title = title or (read_corrections(Path(corrections)).title if corrections else "")
        write_sheet(found, report, title=title, lang=lang)
    if explain and as_json:
        reasons = [reason.to_dict(lang) for reason in reasons_in(found.input, chosen, found.place)]
        say_json(found.to_dict(lang) | {"reasons": reasons})
    else:
        why = reason_blocks(found.input, chosen, lang, found.place) if explain else []
        options.show(found, lambda: as_text(found.blocks(lang) + why, lang), as_json, lang)
    if report and not as_json:
        say(translator(lang)("Wrote {name}", name=report))
    sys.exit(0 if _all_ok(found) else 1)


@click.command(short_help="Find a class by its name in Russian, Chinese or English.")
@click.argument("words", nargs=-1, required=True)
@options.together(options.tables, options.output_form)
def search(words: tuple[str, ...], tables: str | None, as_json: bool, lang: str) -> None:
    """Find a class by what its fit is called. Typos are forgiven. Exits 1 if nothing is found.

    \b
      xref search ходовая 3 класса
      xref search shrink fit
    """
    import xref

    hits = xref.search(" ".join(words), tables=tables)
    if as_json:
        say_json({"results": [hit.to_dict() for hit in hits]})
    else:
        say(as_text(search_blocks(hits, lang), lang))
    sys.exit(0 if hits else 1)
