"""What a rerun needs to know of a row, as it is stored in the column xref_state. This is format 2."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import unquote
from zlib import crc32

from ..formats.book import Displayed, cell_text, text_to_read
from ..marks.protocol import Cells
from ..units import plain
from .result_columns import COLUMNS

_NUMBER = re.compile(r"[-+]?[0-9]{1,9}(?:[.,][0-9]{1,20})?")
# A spreadsheet or a code page may change these, and the text is still the same.
_NO_DIFFERENCE = re.compile(r"[\s'?Øø⌀∅φΦϕ]|[.,]0+\b")
_CHINESE = re.compile("[\u4e00-\u9fff]")
_LONGEST_SEARCHED_NOTE = 5000


class State(NamedTuple):
    sources: tuple[tuple[str, str], ...] = ()  # each role, and the heading of its column
    text: str = ""  # fingerprints: of the cells that were read,
    answer: str = ""  # of our status and ISO callout,
    limits: str = ""  # of our limits,
    note: str = ""  # and of our part of the note, after its length
    prefer: str = ""  # what settled the row
    decision: str = ""
    repeated: str = ""  # the answer of a ditto row, which holds only while the rows keep their order
    was: str = ""  # hand work that was made for another text


def read_state(cell: Any) -> State | None:
    """None if it is missing, as in format 1, or spoiled."""
    pairs = (part.strip().partition("=") for part in cell_text(cell).split("|"))
    values = {key: unquote(value) for key, _, value in pairs}
    own = [values.pop(name, "") for name in State._fields[1:]]
    return State(tuple(values.items()), *own) if own[0] and own[1] else None


def _fingerprint(text: str) -> str:
    return f"{crc32(text.encode(errors='replace')):08x}"


def text_fingerprint(cells: Mapping[str, Any], roles: Iterable[str]) -> str:
    text = "\t".join([_NO_DIFFERENCE.sub("", text_to_read(cells.get(role))) for role in roles])
    return _fingerprint(text.replace(",", "."))


def status_in(cells: Cells) -> str:
    return (cells.status or "").strip().casefold()


def _answer_fingerprint(cells: Cells) -> str:
    return _fingerprint(f"{status_in(cells)} {(cells.iso or '').strip()}")


def _limits_fingerprint(cells: Cells) -> str:
    """With the inside class and the evidence. Nothing if those columns are blank or gone."""
    if not cells.evidence or cells[4:8] == (None,) * 4:
        return ""
    limits = *cells[4:9], cells.evidence
    return _fingerprint(" ".join([plain(each) if isinstance(each, Decimal) else str(each) for each in limits]))


def _tidy(note: str | None) -> str:
    return " ".join((note or "").split()).lstrip("'")


def _note_fingerprint(note: str) -> str:
    """Of what is left of it in the code page that a spreadsheet would save it in."""
    data = note.encode("gbk" if _CHINESE.search(note) else "cp1251", "replace")
    return f"{len(note)}:{crc32(data):08x}" if note else ""


def _pairs(pairs: Iterable[tuple[str, str]]) -> str:
    return " | ".join(f"{key}={value.replace('%', '%25').replace('|', '%7C')}" for key, value in pairs if value)


@lru_cache(maxsize=16384)
def _shared_part(sources: tuple[tuple[str, str], ...], answer: tuple[Any, ...]) -> str:
    cells = Cells(*answer)
    return _pairs([*sources, ("answer", _answer_fingerprint(cells)), ("limits", _limits_fingerprint(cells))])


def state_cell(state: State, cells: Cells) -> str:
    """With the fingerprints of the cells that we write. A note that the state has already is kept."""
    cell = f"{_shared_part(state.sources, cells[:11])} | text={state.text}"
    if note := state.note or _note_fingerprint(_tidy(cells.note)):
        cell += f" | note={note}"
    return f"{cell} | {_pairs(zip(State._fields[5:], state[5:], strict=True))}" if any(state[5:]) else cell


def stored_cells(values: Iterable[Any]) -> Cells:
    cells: list[Any] = []
    for value, kind in zip(values, COLUMNS.values(), strict=False):
        text = cell_text(value.value if isinstance(value, Displayed) else value)
        is_number = kind == "NUMERIC" and _NUMBER.fullmatch(text)
        cells.append(Decimal(text.replace(",", ".")) if is_number else text or None)
    return Cells(*cells)


def is_manual(stored: Cells, state: State) -> bool:
    """Whether a person set the status, or typed over our answer. Cells that were only cleared are filled again."""
    if status_in(stored) == "manual" or not (stored.iso or "").strip():
        return status_in(stored) == "manual"
    return _answer_fingerprint(stored) != state.answer or _limits_fingerprint(stored) not in ("", state.limits)


def typed_text(stored: Cells, state: State) -> str:
    """The note without our part. If that was edited too, all of it is the person's."""
    note, length = _tidy(stored.note), state.note.partition(":")[0]
    if length.isdecimal() and len(length) < 7:
        for start in range(min(len(note) - int(length), _LONGEST_SEARCHED_NOTE) + 1):
            if _note_fingerprint(note[start : start + int(length)]) == state.note:
                return f"{note[:start].strip()} {note[start + int(length) :].strip()}".strip()
    return note
