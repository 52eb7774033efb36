"""xref batch and xref annotate."""

import gc
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import click

import xref
from xref.errors import UsageError
from xref.limits.zone import FEATURES, SYSTEMS
from xref.machine import cores
from xref.messages import Message
from xref.options import OCR_MODES

from . import options
from .console import fail_to_write, say

_MOST_PROCESSES = 4  # beyond that, they would wait for the one that reads and writes


@contextmanager
def _through_files(
    source: str, output: str | None, suffix: str, output_suffix: Callable[[Path], str] | None = None
) -> Iterator[tuple[str, str | None, bool]]:
    """Paths in place of dashes, and whether output goes to the pipe. Encodings are found by reading twice."""
    piped = output == "-" or (source == "-" and output is None)
    if source != "-" and not piped:
        yield source, output, False
        return
    import shutil
    from tempfile import TemporaryDirectory

    from xref.formats.safety import cannot_write

    with TemporaryDirectory(prefix="xref-") as folder:
        try:
            if source == "-":
                source = str(Path(folder, f"stdin{suffix}"))
                with open(source, "wb") as spool:
                    # One system call at a time, so that a signal is not left waiting for a full buffer.
                    spool.writelines(iter(lambda: os.read(sys.stdin.fileno(), 1 << 16), b""))
            result = Path(folder, f"stdout{output_suffix(Path(source)) if output_suffix else suffix}")
            yield source, str(result) if piped else output, piped
            if piped and result.exists():  # a PDF that forbids notes has no output
                with result.open("rb") as written:
                    try:
                        shutil.copyfileobj(written, sys.stdout.buffer)
                        sys.stdout.buffer.flush()
                    except OSError as error:
                        fail_to_write(sys.stdout, error)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise cannot_write("-", error.strerror) from error


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    """On a terminal, a bar that appears once a run has proved long."""
    if not sys.stderr.isatty():
        yield None
        return
    from time import monotonic

    started = monotonic()
    bars: list[Any] = []
    with ExitStack() as stack:

        def report(done: int, expected: int) -> None:
            if not bars and monotonic() > started + 0.3:
                from rich.console import Console
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
                bars.append((bar, bar.add_task("xref")))
            for bar, task in bars:
                bar.update(task, completed=done, total=max(done, expected))

        yield report


def _report(summary: Any, piped: bool, as_json: bool, lang: str) -> None:
    if piped:
        summary.output = None
        say(summary.text(lang), err=True)
    else:
        options.show(summary, lambda: summary.text(lang), as_json, lang)


@click.command(short_help="Convert a whole part list or database.")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    help="A .csv, .tsv, .xlsx, .jsonl or .db file; for several files, a folder. Default: a new file beside FILE.",
)
@options.part_list
@click.option(
    "--limits-column", metavar="NAME", multiple=True, help="The column of deviations. Repeat it for upper, then lower."
)
@click.option("--ignore-column", metavar="NAME", multiple=True, help="A column not to read. Repeat it for several.")
@click.option(
    "--delimiter",
    type=click.Choice([",", ";", "|", "tab"]),
    metavar="CHAR",
    help="The input's delimiter: , ; | or tab. Default: found from its text.",
)
@options.together(options.system, options.feature, options.classes, options.min_evidence, options.tables)
@click.option(
    "--prefer",
    type=click.Choice([*FEATURES, *SYSTEMS], case_sensitive=False),
    multiple=True,
    help="Settle ambiguous rows this way. Repeat it, strongest first.",
)
@click.option("--review", metavar="FILE", help="Also write an .xlsx of the callouts that need a person.")
@click.option("--decisions", metavar="FILE", help="Apply a filled-in review, or any table of callout,read_as.")
@options.of_kinds
@click.option("--strict", is_flag=True, help="Exit 1 if any row is ambiguous or an error.")
@options.output_form
def batch(
    files: tuple[str, ...],
    output: str | None,
    delimiter: str | None,
    strict: bool,
    as_json: bool,
    lang: str,
    **settings: Any,
) -> None:
    """Add twelve xref_ columns for each callout column of a list, and say which rows need a person.

    FILE is CSV, XLSX, XLS, ODS, DBF, HTML, XML, JSON or SQLite; a folder of them; or a database URL. It is never
    overwritten. Without -o, a database gains a table, <table>_xref. A dash is standard input or output, as CSV.
    """
    delimiter = "\t" if delimiter == "tab" else delimiter
    if (len(files) > 1 and "-" in files) or (output == "-" and (len(files) > 1 or Path(files[0]).is_dir())):
        raise UsageError(Message("bad_option", "With several files, the output is a folder or one .db file."))
    with _through_files(files[0], output, ".csv") as (first, target, piped), _progress_bar() as progress:
        sources = [first, *files[1:]]
        gc.set_threshold(100_000)  # a long list keeps many small objects, and makes few cycles
        settings |= {"processes": min(cores(), _MOST_PROCESSES), "progress": progress}
        summary = xref.convert_file(sources, target, delimiter=delimiter, lang=lang, **settings)
    _report(summary, piped, as_json, lang)
    sys.exit(2 if getattr(summary, "unread", None) else 1 if strict and summary.needs_attention else 0)


@click.command(short_help="Explain each old callout in a document, drawing or scan.")
@click.argument("file")
@click.option("-o", "--output", metavar="OUT", help="Default: a new file beside FILE.")
@click.option("--strip", is_flag=True, help="Remove our notes.")
@click.option("--index", metavar="FILE", help="Also list every hit, as .csv or .json.")
@click.option("--report", metavar="FILE", help="Also write one HTML page with the hits and their diagrams.")
@click.option(
    "--ocr", type=click.Choice(OCR_MODES), default="auto", help="Which pages to read by OCR. Default: auto, the scans."
)
@options.corrections
@click.option("--pages", metavar="1-5,9", help="Read only these pages of a PDF, DjVu or TIFF.")
@options.of_kinds
@options.together(
    options.encoding, options.system, options.feature, options.classes, options.tables, options.output_form
)
def annotate(file: str, output: str | None, as_json: bool, lang: str, **settings: Any) -> None:
    """Put a note on each old mark in text, Markdown, HTML, Word, DXF, PDF, DjVu or a picture, such as JPEG or HEIC.

    The source text is not changed. DjVu and pictures come out as PDF. A dash is standard input or output.
    """
    from xref.formats.known import annotated_suffix

    files = _through_files(file, output, Path(file).suffix or ".txt", annotated_suffix)
    with files as (source, target, piped), _progress_bar() as progress:
        summary = xref.annotate_file(source, target, lang=lang, progress=progress, **settings)
    _report(summary, piped, as_json, lang)
