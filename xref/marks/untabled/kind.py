"""Marks with no table yet, as a kind of mark."""

from collections.abc import Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from ...errors import CalloutError
from ...messages import Message, term, translator
from ...options import Options
from ...present.blocks import Block, Line
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from ..protocol import Found, Kind, Phrase, Setting
from .clues import untabled_at
from .grammar import Named

THINGS = {"spline": term("a straight-sided spline"), "involute_spline": term("an involute spline")}
_TEETH = ("4", "6", "8", "10", "16", "20")


class Untabled(NamedTuple):
    """Both the query and its answer, since nothing is looked up."""

    thing: str
    is_old: bool

    @property
    def status(self) -> str:
        return "error"

    @property
    def iso(self) -> None:
        return None

    @property
    def evidence(self) -> None:
        return None

    @property
    def warnings(self) -> Sequence[Message]:
        return ()

    @property
    def error(self) -> CalloutError:
        return CalloutError(_no_table(self.thing))

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "status": self.status,
            "thing": self.thing,
            "iso": None,
            "evidence": None,
            "warnings": [],
            "readings": [],
            "error": self.error.to_dict(lang),
        }


def _no_table(thing: str) -> Message:
    return Message(
        "no_table_yet",
        "This is {thing}, not a plain fit. We have no table for it yet: see its standard.",
        thing=THINGS[thing],
    )


class UntabledKind(Kind[Named, Untabled, Untabled]):
    name = "untabled"
    is_size = False  # so that a fit in the same cell keeps its columns
    words = MappingProxyType(
        {
            "spline": "spline, or a standard of straight-sided splines with its number",
            "involute": "a standard of involute splines with its number",
        }
    )

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> Named | None:
        return untabled_at(tokens, at, place)

    def bind(self, phrase: Named, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        if phrase.teeth and line.text(phrase.teeth) not in _TEETH:
            return None
        return Found(self, phrase.start, phrase.end, Untabled(phrase.thing, phrase.is_old), weight=0)

    def answer(self, query: Untabled, text: str, options: Options) -> Untabled:
        return query

    def refusal(self, query: Untabled) -> Message:
        return _no_table(query.thing)

    def note(self, answer: Untabled, lang: str) -> str:
        return answer.error.message.text(lang)

    def blocks(self, answer: Untabled, lang: str) -> list[Block]:
        return [Line(self.note(answer, lang), "fail")]

    def is_old(self, answer: Untabled) -> bool:
        return answer.is_old

    def summary(self, answers: Sequence[Untabled], lang: str) -> list[str]:
        return [translator(lang)("Marks with no table yet: {count}", count=len(answers))] if answers else []


UNTABLED = UntabledKind()
