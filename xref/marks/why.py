"""Why a text was read as it was: each shape that was found, and the clues that decided."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..messages import Message, term, translator
from ..options import Options
from ..present.blocks import Block, Line
from ..reading.clues import Clue
from ..reading.place import Place
from ..reading.tokens import lines_of
from .reader import document_setting, found_in, parse

_AFTER_NO_MARK = term("It could only go on a list, and what stands before it is no mark.")


class Reason(NamedTuple):
    text: str
    kind: str
    is_mark: bool
    clues: tuple[Clue, ...]
    objection: Message | None  # from its values, where the clues were for it
    head: str | None  # the noun that a clue went by

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "text": self.text,
            "kind": self.kind,
            "is_mark": self.is_mark,
            "clues": [{"name": clue.name, "says": clue.sentence.text(lang)} for clue in self.clues],
            "head": self.head,
            "objection": self.objection and self.objection.text(lang),
        }


def reasons_in(text: str, options: Options, place: Place = Place.TYPED) -> Iterator[Reason]:
    setting = document_setting(text, options, place)
    for line in lines_of(text):
        marks = found_in(line, setting)
        for kind, phrase in parse(line.tokens, place, with_rejected=True):
            overlapping = [found for found in marks if found.start < phrase.end and phrase.start < found.end]
            is_mark = phrase.is_believed and any(found.kind is kind for found in overlapping)
            if is_mark or not overlapping:
                objection = None
                if phrase.is_believed and not is_mark:
                    objection = _AFTER_NO_MARK if kind.bind(phrase, line, setting, True) else kind.why_not(phrase, line)
                clues = phrase.clues if is_mark else phrase.clues[:1]
                head = next((line.typed(clue.word, clue.word + 1) for clue in clues if clue.word is not None), None)
                yield Reason(line.typed(phrase.start, phrase.end), kind.name, is_mark, clues, objection, head)


def reason_blocks(text: str, options: Options, lang: str, place: Place = Place.TYPED) -> list[Block]:
    _ = translator(lang)
    blocks: list[Block] = [Line(_("How the text was read"), "heading")]
    for reason in reasons_in(text, options, place):
        written = " ".join(reason.text.split())
        blocks.append(
            Line(_("“{text}” is a mark:", text=written) if reason.is_mark else _("“{text}” is no mark:", text=written))
        )
        blocks += [Line(f"  {clue.sentence.text(lang)} ({clue.name})", "note") for clue in reason.clues]
        blocks += [Line("  " + _("That noun is “{word}”.", word=reason.head), "note")] if reason.head else []
        blocks += (
            [Line("  " + _("But: {reason}", reason=reason.objection.text(lang)), "note")] if reason.objection else []
        )
    return blocks if len(blocks) > 1 else [*blocks, Line(_("Nothing in it has the shape of a mark."))]
