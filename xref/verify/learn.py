"""Holding our old tables against the limits that a user's own documents state."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..batch.library import named_columns
from ..batch.plan import Job
from ..errors import FileError, XrefError, require_choice
from ..formats.book import ReadOptions
from ..formats.safety import wrong_suffix
from ..keeping import PathArgument
from ..limits.legacy import built_in
from ..messages import LANGUAGES, Message, term, translator
from ..options import OCR_MODES, make_options
from .learn_book import read_book
from .learn_sources import list_sources, read_witness, shown_name

_SHOWN_SKIPPED = 20


@dataclass
class LearnSummary:
    """The counts are of cells, in the whole workbook."""

    output: Path
    agree: int = 0
    disagree: int = 0
    new: int = 0
    in_use: int = 0
    files: list[str] = field(default_factory=list)
    skipped: dict[str, Message] = field(default_factory=dict)
    unread: dict[str, XrefError] = field(default_factory=dict)

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return vars(self) | {
            "output": str(self.output),
            "skipped": {name: why.text(lang) for name, why in self.skipped.items()},
            "unread": {name: error.to_dict(lang) for name, error in self.unread.items()},
        }

    def text(self, lang: str = "en") -> str:
        _, skipped = translator(lang), list(self.skipped.items())[:_SHOWN_SKIPPED]
        lines = [_("Skipped {name}: {why}", name=name, why=why) for name, why in skipped]
        lines += [_("Failed {name}: {why}", name=name, why=error.message) for name, error in self.unread.items()]
        counts = {"agree": self.agree, "disagree": self.disagree, "new": self.new}
        lines.append(_("Cells: agree {agree}, disagree {disagree}, new {new}", **counts))
        lines.append(
            _(
                "Wrote {name}. Rows ticked: {count}. Tick any others that you trust in its column “use”, then give "
                "it to --tables.",
                name=self.output,
                count=self.in_use,
            )
        )
        return "\n".join(lines)


def learn_tables(
    source: PathArgument | Iterable[PathArgument],
    output: PathArgument = "seen.xlsx",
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
    encoding: str | None = None,
    system: str | None = None,
    feature: str | None = None,
    ocr: str = "auto",
    lang: str = "en",
) -> LearnSummary:
    """Add the limits that lists and documents state to the workbook `output`, which `tables` accepts."""
    require_choice("lang", lang, LANGUAGES)
    require_choice("ocr", ocr, OCR_MODES)
    target = Path(output)
    if target.suffix.lower() != ".xlsx":
        raise wrong_suffix(target, ".xlsx")
    columns = named_columns(
        column, size_column, class_column, feature_column, system_column, grade_column, hole_column, shaft_column
    )
    job = Job(make_options(system, feature, tables=built_in()), columns, table, ReadOptions(encoding))
    names = [os.fspath(source)] if isinstance(source, str | os.PathLike) else [os.fspath(each) for each in source]
    read_book(target)  # a wrong target is refused before the slow work
    sources, skipped = list_sources(names)
    if not sources:
        raise FileError(Message("no_file", "There is no list or document in {name}.", name=", ".join(names)))
    summary, witnesses = LearnSummary(target, skipped=skipped), []
    for name, in_folder in sources.items():
        try:
            witnesses.append(witness := read_witness(name, job, ocr))
        except XrefError as error:
            if error.code == "our_own":
                summary.skipped[shown_name(name)] = error.message
            elif error.code == "no_column" and in_folder:
                summary.skipped[shown_name(name)] = term("no column looks like callouts")
            else:
                summary.unread[shown_name(name)] = error
        else:
            summary.files.append(shown_name(name))
            if witness.skipped_pages:
                summary.skipped[shown_name(name)] = term("some pages, which are scans and need OCR")
    if len(summary.unread) == len(sources) == 1:
        raise next(iter(summary.unread.values()))
    book = read_book(target)  # again, for any ticks that were saved meanwhile
    for witness in witnesses:
        book.add(witness)
    summary.in_use = book.write(target, lang)
    counts = book.counts()
    summary.agree, summary.disagree, summary.new = counts["agree"], counts["disagree"], counts["new"]
    return summary
