"""finish = "∇" {"∇"} number [subclass]"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...messages import term, translator
from ...options import Options
from ...present.blocks import Block, Line
from ...reading.tokens import Gap, TokenLine, Tokens
from ..protocol import Found, Kind, KindOption, Phrase, Setting, language_of
from .result import MAPPINGS, Finish, finish_of

FINEST = 14


@dataclass(frozen=True, slots=True)
class Triangles(Phrase):
    number: int  # its token
    may_be_operator: bool  # as ∇2 φ is


class Query(NamedTuple):
    number: int
    mapping: str


def mapping_for(setting: Setting) -> str:
    """The usual Chinese mapping for a Chinese text, and the Soviet standard for any other."""
    return setting.options.choice("finish") or ("china-usual" if setting.fact(language_of) == "chinese" else "gost")


class FinishKind(Kind[Triangles, Query, Finish]):
    name = hit_key = "finish"
    is_size = False
    options = (
        KindOption(
            "finish",
            MAPPINGS,
            term("Finish marks"),
            term("by the text's language"),
            "How to read the finish marks ∇1 to ∇14. Default: china-usual for a Chinese text, else gost.",
        ),
    )

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, prose: bool) -> Triangles | None:
        if tokens[at].symbol != "∇":
            return None
        number = next((index for index in range(at, at + 4) if tokens[index].symbol != "∇"), at + 4)
        if tokens[number].number not in ("9", "99") or tokens[number].gap > Gap.SPACE:
            return None
        end = number + 1 + (tokens[number + 1].glued and tokens[number + 1].letters in ("а", "б", "в"))
        after = tokens[end]
        # Not a level (∇5 м), a temperature (▽6°), or part of a formula (∇2u, [∇2]).
        runs_on = after.glued and (after.number or after.script in ("latin", "cyrillic") or after.symbol in ("°", "%"))
        if (
            runs_on
            or "m" in after.meanings
            or after.symbol == "="
            or (tokens[at - 1].symbol, after.symbol) == ("[", "]")
        ):
            return None
        is_variable = (len(after.letters) == 1 and after.script == "latin") or after.symbol in ("(", "Ø")
        return Triangles(at, end, number, is_variable and after.gap <= Gap.SPACE and not tokens[end + 1].number)

    def bind(self, phrase: Triangles, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        number = int(line.text(phrase.number))
        if number > FINEST or (number == 2 and phrase.may_be_operator):
            return None
        return Found(self, phrase.start, phrase.end, Query(number, mapping_for(setting)), weight=0)

    def answer(self, query: Query, text: str, options: Options) -> Finish:
        return finish_of(query.number, query.mapping)

    def note(self, answer: Finish, lang: str) -> str:
        return answer.note.text(lang)

    def blocks(self, answer: Finish, lang: str) -> list[Block]:
        return [Line(f"∇{answer.number} → {self.note(answer, lang)}", "lead")]

    def summary(self, answers: Sequence[Finish], lang: str) -> list[str]:
        if not answers:
            return []
        return [
            translator(lang)(
                "Finish marks: {count}, by this table: {mapping}. Choose another with --finish.",
                count=len(answers),
                mapping=MAPPINGS[answers[0].mapping],
            )
        ]


FINISH = FinishKind()
