"""The migration of lists that were converted before there was a state. Their cells and notes have to tell it.

format_1.txt holds the notes' wording of that time, so that today's is free to change.
"""

import re
from decimal import Decimal
from functools import cache
from importlib.resources import files

from ..limits import iso
from ..marks.protocol import Cells
from .state import State, read_state, state_cell, status_in

ISO_CALLOUT = re.compile(r"([0-9]+(?:\.[0-9]+)?) ([A-Za-z]{1,2}[0-9]{1,2}(?:/[a-z]{1,2}[0-9]{1,2})?)")
_SENTENCE_END = re.compile(r"(?<=[.?]) |(?<=[。？]) ?")
# Up to the last limits with their evidence. Such a note has no full stop, so a person's words may run on from it.
_OUR_LIMITS = re.compile(r".*(?:µm|мкм|微米|mm|мм) ?[(（][^)）]*[)）][\s.。;；|]*")
_AS_DIGITS = str.maketrans("OoОоЗзЧч", "00003344")
_WHOLE_NUMBER = re.compile(r"\d+")


@cache
def _wording() -> dict[str, list[str]]:
    """The lines under each [name]. {} stands for any text."""
    text = files(__package__).joinpath("format_1.txt").read_text(encoding="utf-8")
    return {name: lines for name, *lines in (part.splitlines() for part in re.split(r"(?m)^== ", text)[1:])}


@cache
def _pattern(name: str) -> re.Pattern[str]:
    return re.compile(
        "|".join("(.+?)".join(map(re.escape, line.split("{}"))) + r"(?<!кл\.)(?!\w)" for line in _wording()[name])
    )


def _field(name: str, note: str) -> str:
    found = _pattern(name).search(note)
    return found[found.lastindex or 0] if found else ""


@cache
def _sentences() -> list[list[str]]:
    return [line.split("{}") for line in _wording()["sentences"]]


def _is_ours(sentence: str, row_text: str) -> bool:
    # Our notes quote the row, whose own full stops cut them in two.
    mark, _, rest = sentence.partition(": ")
    if rest and mark in row_text:
        return _is_ours(rest, row_text)
    if "→" in sentence or all(part in row_text for part in re.split(r"[;；] ?", sentence.rstrip(".。"))):
        return True
    return any(
        sentence.endswith(pieces[0])
        if len(pieces) == 1
        else sentence.startswith(pieces[0])
        and (sentence.endswith(pieces[-1]) or sentence[-6:] in row_text)
        and all(piece in sentence for piece in pieces[:-1])
        for pieces in _sentences()
    )


def typed_text(note: str, row_text: str) -> str:
    """What no run can have written."""
    note = _pattern("decision").sub("", note.lstrip("'"))
    parts = (_OUR_LIMITS.sub("", part[:2000], 1) + part[2000:] for part in _SENTENCE_END.split(note.strip()))
    return " ".join(part for part in parts if part and not _is_ours(part, row_text))


def _follows_from_its_limits(stored: Cells, written: str) -> bool:
    limits = {
        "hole": (stored.hole_upper_um, stored.hole_lower_um),
        "shaft": (stored.shaft_upper_um, stored.shaft_lower_um),
    }
    limits = {feature: pair for feature, pair in limits.items() if pair != (None, None)}
    callout = ISO_CALLOUT.search(written)
    if not callout or callout.end() < len(written) or Decimal(callout[1]) != stored.size_mm:
        return False
    names = callout[2].split("/")
    if list(map(iso.feature_of, names)) != list(limits):
        return False
    shifts = []
    for name, (upper, lower) in zip(names, limits.values(), strict=True):
        zone = iso.zone(name, Decimal(callout[1])) if iso.split_name(name) else None
        if zone is None or not isinstance(upper, Decimal) or not isinstance(lower, Decimal):
            return False
        shifts += [abs(zone.upper_um - upper), abs(zone.lower_um - lower)]
    # An ISO callout stays itself even where it states other limits.
    return stored.max_shift_um in (max(shifts), None) or (stored.system == "iso" and stored.evidence == "stated")


def is_manual(stored: Cells, fresh: Cells | None = None) -> bool:
    """Whether a person set the status, or typed a result that no run can have written."""
    written = (stored.iso or "").strip()
    if status_in(stored) == "manual" or not written:
        return status_in(stored) == "manual"
    if status_in(stored) != "ok" or not (stored.system or stored.evidence or stored.size_mm):
        return True
    if fresh and stored[1:8] == fresh[1:8] and stored.max_shift_um == fresh.max_shift_um:
        return False
    if not any(each is not None for each in stored[4:8]):  # several marks, or not a fit: the note names each result
        return not all(each == "?" or each in (stored.note or written) for each in written.split("; "))
    return not _follows_from_its_limits(stored, written)


def migrated(stored: Cells, fresh: Cells, row_text: str, text_fingerprint: str) -> tuple[Cells, State]:
    """The row as format 2 has it. Only the person's part of its note is left."""
    note = stored.note or ""
    words = dict(line.split("=")[::-1] for line in _wording()["preferred words"])
    prefer = ",".join(words[word] for word in _field("preference", note).split(", ") if word in words)
    decision = _field("decision", note)
    # The text that a decision was made for is not known, but it had the decision's size.
    sizes = _WHOLE_NUMBER.findall(decision)[:1]
    if fresh.status == "ok" or (
        sizes
        and sizes[0] not in _WHOLE_NUMBER.findall(row_text.translate(_AS_DIGITS)) + _WHOLE_NUMBER.findall(row_text)
    ):
        decision = ""
    repeated = (stored.iso or "") if _field("repeats", note) else _field("moved", note)
    state = State((), text_fingerprint, prefer=prefer, decision=decision, repeated=repeated)
    stored = stored._replace(note=typed_text(note.replace(fresh.note or "", ""), row_text) or None)
    if is_manual(stored._replace(note=note), fresh):
        stored = stored._replace(status="manual", note=note or None)
    return stored, read_state(state_cell(state, stored._replace(note=None))) or state
