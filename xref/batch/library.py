"""The batch job as the library offers it."""

import os
from pathlib import Path

from ..errors import require_choice
from ..files.book import ReadOptions
from ..messages import LANGUAGES
from ..options import make_options
from ..own_tables import TablesArgument
from .layout import Columns
from .plan import Job, Progress
from .run import run
from .summary import BatchSummary


def convert_file(
    source: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    column: str | None = None,
    table: str | None = None,
    size_column: str | None = None,
    class_column: str | None = None,
    feature_column: str | None = None,
    system_column: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
    min_evidence: str | None = None,
    lang: str = "en",
    progress: Progress | None = None,
) -> BatchSummary:
    """Convert a part list. With no `output`, a database gains a table and anything else gets a new file beside it."""
    require_choice("lang", lang, LANGUAGES)
    if delimiter is not None:
        require_choice("delimiter", delimiter, (",", ";", "|", "\t"))
    job = Job(
        make_options(system, feature, classes, tables, min_evidence),
        Columns(column, size_column, class_column, feature_column, system_column),
        table,
        ReadOptions(encoding, delimiter),
        lang,
        progress,
    )
    return run(Path(source), None if output is None else Path(output), job)
