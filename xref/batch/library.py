"""The batch job as the library offers it."""

import os
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from ..columns.layout import Columns
from ..errors import UsageError, require_choice
from ..formats.book import ReadOptions
from ..formats.database.url import is_database_url
from ..formats.safety import atomic, wrong_suffix
from ..keeping import PathArgument, protect
from ..marks.kinds import with_choices
from ..messages import LANGUAGES, Message
from ..options import make_options
from ..own_tables import TablesArgument, tables_path
from .plan import Job, Progress
from .review import Review
from .run import run, run_url
from .settling import make_settling, read_decisions
from .several import is_pattern, list_files, run_several
from .summary import BatchSummary


def _names(given: str | Iterable[str] | None) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(dict.fromkeys(given or ()))


def named_columns(callouts: str | Iterable[str] | None, *others: str | None) -> Columns:
    """`others` are in the order of the fields of Columns."""
    names = _names(callouts)
    size, classes, feature, system, grade, hole, shaft = others
    return Columns(names[0] if names else None, size, classes, feature, system, grade, hole, shaft, names[1:])


def convert_file(
    source: PathArgument | Iterable[PathArgument],
    output: PathArgument | None = None,
    *,
    column: str | Iterable[str] | None = None,
    table: str | None = None,
    size_column: str | None = None,
    class_column: str | None = None,
    feature_column: str | None = None,
    system_column: str | None = None,
    grade_column: str | None = None,
    hole_column: str | None = None,
    shaft_column: str | None = None,
    limits_column: str | Iterable[str] = (),
    ignore_column: str | Iterable[str] = (),
    encoding: str | None = None,
    delimiter: str | None = None,
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
    min_evidence: str | None = None,
    prefer: Iterable[str] = (),
    review: PathArgument | None = None,
    decisions: PathArgument | None = None,
    lang: str = "en",
    progress: Progress | None = None,
    processes: int = 1,
    **choices: str | None,
) -> BatchSummary:
    """Convert a part list, a database URL, or several files and folders.

    With no `output`, a database gains a table and anything else gets a new file beside it. With several
    `processes`, a script needs the main guard that `multiprocessing` asks for.
    """
    require_choice("lang", lang, LANGUAGES)
    if delimiter is not None:
        require_choice("delimiter", delimiter, (",", ";", "|", "\t"))
    if review is not None and Path(review).suffix.lower() != ".xlsx":
        raise wrong_suffix(Path(review), ".xlsx")
    if len(_names(limits_column)) > 2:
        raise UsageError(Message("bad_option", "Name one column of deviations, or the upper and then the lower."))
    columns = named_columns(
        column, size_column, class_column, feature_column, system_column, grade_column, hole_column, shaft_column
    )
    job = Job(
        with_choices(make_options(system, feature, classes, tables, min_evidence), **choices),
        replace(columns, limits=_names(limits_column), ignored=_names(ignore_column)),
        table,
        ReadOptions(encoding, delimiter),
        lang,
        progress,
        make_settling(prefer, {} if decisions is None else read_decisions(Path(decisions))),
        None if review is None else Review(),
        processes,
    )
    names = [os.fspath(source)] if isinstance(source, str | os.PathLike) else [os.fspath(each) for each in source]
    target = None if output is None else Path(output)
    with ExitStack() as finished:
        # Claimed first, so that a long run does not end in a review that cannot be written.
        scratch = None if review is None else finished.enter_context(atomic(Path(review)))
        if len(names) == 1 and is_database_url(names[0]):
            protect([target, review], [decisions], tables)
            summary = run_url(names[0], target, job)
        elif len(names) == 1 and not (os.path.isdir(names[0]) or is_pattern(names[0])):
            protect([target, review], [names[0], decisions], tables)
            summary = run(Path(names[0]), target, job)
        else:
            listing = list_files(names, target, [decisions, review, tables_path(tables)])
            protect([review], [*listing.sources, decisions], tables)
            summary = run_several(listing, target, job, [decisions, review, tables_path(tables)])
        if job.review and scratch and review:
            job.review.write(scratch, job.settling, lang)
            summary.notices += job.review.notices(Path(review).name)
    return summary
