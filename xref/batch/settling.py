"""Settling rows in bulk: by preference, or by a person's decisions."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from ..errors import FileError, require_choice
from ..formats.book import ReadOptions, Sheet, text_to_read
from ..formats.known import open_book
from ..keeping import READ_AS
from ..limits.zone import FEATURES, SYSTEMS
from ..marks.protocol import Answer, AnyKind
from ..messages import LANGUAGES, Message, term

PREFERENCES = (*FEATURES, *SYSTEMS)
CALLOUT = "callout"
NO_CALLOUT = term("not a callout")
MAX_DECISIONS, _KEY_LENGTH, _TITLE_ROWS = 200_000, 1000, 20


def key_of(callout: str) -> str:
    """What survives a trip through a spreadsheet."""
    return " ".join("".join(char if char.isprintable() else " " for char in callout[:_KEY_LENGTH]).split())


def says_no_callout(decision: str) -> bool:
    return decision.casefold() in ("-", "–", "—", *(NO_CALLOUT.text(lang) for lang in LANGUAGES))


@dataclass(frozen=True, eq=False)
class Settling:
    prefer: tuple[str, ...] = ()  # strongest first
    decisions: Mapping[str, str] = field(default_factory=dict)

    def decision(self, callout: str) -> str | None:
        return self.decisions.get(key_of(callout)) if self.decisions else None

    def preferred(self, kind: AnyKind, answer: Answer) -> tuple[Answer, tuple[str, ...]]:
        """The one reading that the preferences leave, and those that chose it; or else the answer as it was."""
        rivals, used = kind.rivals(answer) if self.prefer else [], []
        for word in self.prefer:
            kept = [rival for rival in rivals if word in rival.traits]
            if 0 < len(kept) < len(rivals):
                rivals = kept
                used.append(word)
        return (rivals[0].answer, tuple(used)) if len(rivals) == 1 else (answer, ())


NO_SETTLING = Settling()


def _pairs(sheet: Sheet) -> Iterator[tuple[str, str]] | None:
    """None if the sheet has no such columns."""
    rows = sheet.rows()
    for row in islice(rows, _TITLE_ROWS):
        names = [text_to_read(cell).strip().casefold().replace(" ", "_") for cell in row]
        if CALLOUT in names and READ_AS in names:
            callout, read_as = names.index(CALLOUT), names.index(READ_AS)
            return (
                (key_of(text_to_read(row[callout])), key_of(text_to_read(row[read_as])))
                for row in rows
                if len(row) > max(callout, read_as)
            )
    return None


def read_decisions(path: Path, limits: ReadOptions = ReadOptions()) -> dict[str, str]:  # noqa: B008 - frozen
    """From a review workbook, or any table with the two columns."""
    decisions: dict[str, str] = {}
    with open_book(path, limits) as book:
        tables = [pairs for sheet in book.sheets if (pairs := _pairs(sheet)) is not None]
        if not tables:
            columns = f"{CALLOUT}, {READ_AS}"
            raise FileError(
                Message(
                    "bad_table",
                    "{name} needs a heading row with the columns {columns}.",
                    name=path.name,
                    columns=columns,
                )
            )
        for callout, read_as in (pair for pairs in tables for pair in pairs if all(pair)):
            if decisions.setdefault(callout, read_as) != read_as:
                raise FileError(
                    Message(
                        "bad_table",
                        "{name} decides “{callout}” in two ways. Keep one.",
                        name=path.name,
                        callout=callout[:60],
                    )
                )
            if len(decisions) > MAX_DECISIONS:
                raise FileError(
                    Message(
                        "too_large",
                        "{name} is over the limit of {limit} rows. Split it.",
                        name=path.name,
                        limit=MAX_DECISIONS,
                    )
                )
    return decisions


def make_settling(prefer: Iterable[str], decisions: Mapping[str, str]) -> Settling:
    words = (prefer,) if isinstance(prefer, str) else tuple(prefer)
    for word in words:
        require_choice("prefer", word, PREFERENCES)
    return Settling(words, decisions) if words or decisions else NO_SETTLING
