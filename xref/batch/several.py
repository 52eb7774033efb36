"""Several files and folders in one run, with one summary. A bad file does not stop the others."""

import glob
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import FileError, UsageError, XrefError
from ..formats.database.url import is_database_url
from ..formats.encoding import readable_name
from ..formats.known import FORMATS, suffixes
from ..formats.safety import cannot_write, unused_name
from ..keeping import PathArgument, protect
from ..messages import Message, term, translator
from .plan import Job
from .run import run
from .summary import BatchSummary

_DATABASES = suffixes(lambda each: each.is_database)
# The lists that a folder is searched for, and what each is written as. A Word file is seldom one.
_WRITTEN_AS = (
    {
        suffix: each.listed_as
        for each in FORMATS
        if each.table and (each.is_text or not each.document)
        for suffix in each.suffixes.split()
    }
    | {suffix: suffix for suffix in (".tsv", ".xlsm", *_DATABASES)}
    | {".xltm": ".xlsm"}
)
_OUR_OUTPUT = re.compile(r"(.+)_xref(?:_\d+)?")
_NOT_A_LIST, _EARLIER_OUTPUT = term("its name is not that of a list"), term("it is an earlier output")
_SHOWN_SKIPPED = 20


class Source(NamedTuple):
    path: Path
    folder: Path | None  # the one that it was found in, if it was not named itself


@dataclass
class Listing:
    files: list[Source] = field(default_factory=list)
    skipped: dict[Path, Message] = field(default_factory=dict)

    @property
    def sources(self) -> list[Path]:
        return [source.path for source in self.files]


def is_pattern(name: str) -> bool:
    """Windows leaves *.csv to the program."""
    return ("*" in name or "?" in name) and not os.path.exists(name)


def files_inside(folder: Path, target: Path | None) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        shown = (name for name in folders if not name.startswith("."))
        folders[:] = sorted(name for name in shown if not target or Path(parent, name).resolve() != target.resolve())
        # Hidden files, and the lock files of office programs.
        yield from (Path(parent, name) for name in sorted(names) if not name.startswith((".", "~$")))


def _is_earlier_output(path: Path) -> bool:
    """Named as ours, and beside the list that it was made from."""
    made_from = _OUR_OUTPUT.fullmatch(path.stem)
    return bool(made_from and any(path.parent.glob(f"{glob.escape(made_from[1])}.*")))


def list_files(names: Sequence[str], target: Path | None, others: Iterable[PathArgument | None]) -> Listing:
    """`others` are the files of other options, which may lie in the same folder."""
    if any(map(is_database_url, names)):
        raise UsageError(Message("bad_option", "Give a database address alone, in a run of its own."))
    listing, seen = Listing(), {Path(path).resolve() for path in (*others, target) if path}
    for name in names:
        for path in map(Path, (is_pattern(name) and sorted(glob.glob(name))) or [name]):
            found = (
                [Source(each, path) for each in files_inside(path, target)] if path.is_dir() else [Source(path, None)]
            )
            for source in found:
                if source.folder and source.path.resolve() in seen:
                    continue
                if source.folder and source.path.suffix.lower() not in _WRITTEN_AS:
                    listing.skipped[source.path] = _NOT_A_LIST
                elif source.folder and _is_earlier_output(source.path):
                    listing.skipped[source.path] = _EARLIER_OUTPUT
                elif source not in listing.files:
                    listing.files.append(source)
                seen.add(source.path.resolve())
    if not listing.files:
        raise FileError(Message("no_file", "There is no part list in {name}.", name=", ".join(names)))
    return listing


@dataclass
class SeveralSummary(BatchSummary):
    files: dict[Path, BatchSummary] = field(default_factory=dict)
    unread: dict[Path, XrefError] = field(default_factory=dict)
    skipped: dict[Path, Message] = field(default_factory=dict)

    @property
    def _own_notices(self) -> list[Message]:
        return self.notices[sum(len(each.notices) for each in self.files.values()) :]

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        converted = [{"input": str(path), **each.to_dict(lang), "error": None} for path, each in self.files.items()]
        unread = [{"input": str(path), "error": error.to_dict(lang)} for path, error in self.unread.items()]
        skipped = {str(path): why.text(lang) for path, why in self.skipped.items()}
        return super().to_dict(lang) | {"files": converted + unread, "skipped_files": skipped}

    def text(self, lang: str = "en") -> str:
        _ = translator(lang)
        lines = []
        for path, each in self.files.items():
            lines += [f"{path} → {each.output}", *(f"  {line}" for line in each.how_read(lang))]
        for path, why in list(self.skipped.items())[:_SHOWN_SKIPPED]:
            lines.append(_("Skipped {name}: {why}", name=path, why=why))
        lines += [_("Failed {name}: {why}", name=path, why=error.message) for path, error in self.unread.items()]
        counts = {"done": len(self.files), "failed": len(self.unread), "skipped": len(self.skipped)}
        lines.append(_("Files: converted {done}, failed {failed}, skipped {skipped}", **counts))
        return "\n".join([*lines, *self.totals(lang), *(notice.text(lang) for notice in self._own_notices)])


def _output_of(source: Source, target: Path | None, taken: set[Path]) -> Path | None:
    path, suffix = source.path, _WRITTEN_AS.get(source.path.suffix.lower(), ".csv")
    if target is None:
        # A database that was only come across in a folder is not written to.
        return unused_name(path, "xref", suffix) if source.folder and suffix in _DATABASES else None
    if target.suffix.lower() in _DATABASES:
        return target
    folder = target / path.parent.relative_to(source.folder) if source.folder else target
    output, number = folder / f"{path.stem}_xref{suffix}", 1
    while Path(str(output).casefold()) in taken:
        number += 1
        output = folder / f"{path.stem}_xref_{number}{suffix}"
    taken.add(Path(str(output).casefold()))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(folder, error.strerror) from error
    return output


def run_several(
    listing: Listing, target: Path | None, job: Job, others: Iterable[PathArgument | None]
) -> SeveralSummary:
    if (
        target
        and not target.is_dir()
        and target.suffix.lower() in suffixes(lambda each: each.sink and not each.is_database)
    ):
        raise UsageError(Message("bad_option", "With several files, the output is a folder or one .db file."))
    summary = SeveralSummary(target, skipped=dict(listing.skipped))
    taken: set[Path] = set()
    kept = [*listing.sources, *others]
    for source in listing.files:
        if job.review:
            job.review.file = readable_name(source.path.name)
        try:
            output = _output_of(source, target, taken)
            protect([output], kept if output and output.exists() else ())
            summary.files[source.path] = run(source.path, output, job)
        except XrefError as error:
            if source.folder and error.code == "no_column":
                summary.skipped[source.path] = term("no column looks like callouts")
            else:
                summary.unread[source.path] = error
        else:
            summary.add(summary.files[source.path], str(source.path))
    return summary
