"""What the designation says, as values."""

from decimal import Decimal
from typing import NamedTuple

from ...reading.tokens import TokenLine
from ..protocol import Setting
from ..thread.tail import Written, written_in
from . import tables
from .grammar import Designation

_LONGEST_NUMBER = 7


class Query(NamedTuple):
    is_buttress: bool
    system: str  # of its spelling: ost, gb159 or iso
    diameter_mm: Decimal
    pitch_mm: Decimal
    lead_mm: Decimal
    written: Written

    @property
    def has_room(self) -> bool:
        """Whether the thread leaves a core."""
        return 0 < self.pitch_mm < self.diameter_mm / 2


def _system(phrase: Designation, line: TokenLine, setting: Setting) -> str:
    sign, tail = line.tokens[phrase.start], phrase.tail
    if tail.old and setting.options.system in ("ost", "gb159"):
        return str(setting.options.system)
    script = "" if tail.old_word is None else line.tokens[tail.old_word].script
    if script == "cyrillic" or (sign.script == "cyrillic" and not sign.letters):
        return "ost"
    return "gb159" if tail.old or (sign.letters in ("T", "Т") and not tail.classes) else "iso"


def query_of(phrase: Designation, line: TokenLine, setting: Setting) -> Query | None:
    """None if the values show that it is no thread, as those of the floor drain Трап 150×150 do."""
    at, sign = phrase.pitch, line.tokens[phrase.start]
    texts = [
        line.text(phrase.diameter),
        line.text(at.pitch.start, at.pitch.stop) if at.pitch else "0",
        line.text(at.lead) if at.lead else "0",
        line.text(at.starts) if at.starts else "1",
    ]
    if max(map(len, texts)) > _LONGEST_NUMBER or any(text.replace(",", ".").count(".") > 1 for text in texts):
        return None
    diameter_mm, pitch_mm, lead_mm, starts = (Decimal(text.replace(",", ".")) for text in texts)
    if not starts:
        return None
    pitch_mm = pitch_mm if at.pitch else lead_mm / starts
    lead_mm = lead_mm if at.lead else pitch_mm * starts
    is_buttress = sign.letters == "S" or "power_thread.buttress" in sign.meanings
    written = written_in(phrase.tail, line)
    query = Query(is_buttress, _system(phrase, line, setting), diameter_mm, pitch_mm, lead_mm, written)
    if not phrase.is_weak:
        return query
    is_shown = phrase.tail.has_class or phrase.tail.is_named
    if sign.letters in ("T", "Т", "Тр") and not is_shown:
        return query if tables.size(diameter_mm, pitch_mm) else None
    return query if query.has_room and (is_shown or tables.by_pitch(pitch_mm)) else None
