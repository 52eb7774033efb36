"""thread = ("Tr" | "Трап." | "T" | "Уп." | "S") ["резьба"] ["Ø"] diameter "×" pitch tail"""

from dataclasses import dataclass
from typing import NamedTuple

from ...reading.place import Place
from ...reading.sizes import TIMES_LETTERS, is_times
from ...reading.tokens import Tokens
from ..protocol import Phrase
from ..thread.tail import Tail, tail_at
from ..thread.words import near
from .clues import IS_POWER_THREAD, sign_is_weak


class Pitch(NamedTuple):
    """Which tokens say what. Any two of them give the third."""

    end: int
    pitch: range | None = None
    lead: int | None = None
    starts: int | None = None


@dataclass(frozen=True, slots=True)
class Designation(Phrase):
    diameter: int
    pitch: Pitch
    tail: Tail
    is_weak: bool  # only its values can show that it is a thread


def _times(tokens: Tokens, at: int) -> bool:
    is_before_bracket = tokens[at].letters in TIMES_LETTERS and tokens[at + 1].symbol == "("
    return near(tokens[at]) and (is_times(tokens, at) or is_before_bracket or tokens[at].symbol in ("·", "•", "∙", "⋅"))


def starts_and_pitch(tokens: Tokens, at: int) -> Pitch | None:
    """ "(" starts "×" pitch ")", as in Трап. 90×(3×12)"""
    is_bracketed = tokens[at].symbol == "(" and tokens[at + 4].symbol == ")"
    if is_bracketed and tokens[at + 1].is_whole and _times(tokens, at + 2) and tokens[at + 3].number:
        return Pitch(at + 5, range(at + 3, at + 4), starts=at + 1)
    return None


def lead_and_pitch(tokens: Tokens, at: int) -> Pitch | None:
    """lead "(P" pitch ")" or lead "P" pitch, as in Tr40×14(P7)"""
    is_bracketed = tokens[at + 1].symbol == "("
    letter = at + 1 + is_bracketed
    if not (tokens[at].number and tokens[letter].letters in ("P", "Р") and tokens[letter + 1].number):
        return None
    is_cut = tokens[letter + 2].symbol in (".", ",") and tokens[letter + 3].glued and tokens[letter + 3].is_whole
    end = letter + 2 + 2 * is_cut
    return Pitch(end + (is_bracketed and tokens[end].symbol == ")"), range(letter + 1, end), lead=at)


def lead_and_starts(tokens: Tokens, at: int) -> Pitch | None:
    """lead "/" starts, as in T36×12/2"""
    is_written = tokens[at].number and tokens[at + 1].symbol == "/" and tokens[at + 2].number == "9"
    return Pitch(at + 3, lead=at, starts=at + 2) if is_written else None


def single_pitch(tokens: Tokens, at: int) -> Pitch | None:
    return Pitch(at + 1, range(at, at + 1)) if tokens[at].number else None


def designation_at(tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> Designation | None:
    if at and tokens[at].glued and tokens[at].letters and (tokens[at - 1].number or tokens[at - 1].symbol == "/"):
        return None  # a class, as in 40Т3×60
    diameter = at + 1 + (tokens[at + 1].symbol == ".")
    diameter += "thread" in tokens[diameter].meanings and not tokens[diameter].meanings & {"power_thread.trapezoid"}
    diameter += tokens[diameter].symbol == "Ø"
    if not (tokens[diameter].number and near(tokens[diameter]) and _times(tokens, diameter + 1)):
        return None
    for rule in (starts_and_pitch, lead_and_pitch, lead_and_starts, single_pitch):
        if pitch := rule(tokens, diameter + 2):
            tail, around, whose = tail_at(tokens, at, pitch.end, previous, place)
            clues = IS_POWER_THREAD.deciding(tail, around) + whose
            is_weak = sign_is_weak(tokens, at) or not (tail.has_class or tail.is_named or around.typed)
            return Designation(at, tail.end, diameter, pitch, tail, is_weak, clues=clues)
    return None
