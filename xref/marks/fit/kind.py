"""Fits, as a kind of mark."""

from collections import Counter
from collections.abc import Sequence

from ...limits.zone import FEATURES, Zone
from ...messages import Message, translator
from ...options import Options
from ...present.blocks import Block, Picture, evidence_key
from ...reading.look_alikes import Needs, not_a_callout
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from ..protocol import Cells, Found, Kind, LimitedSize, Phrase, Rival, Setting, SheetEntry
from .answer import Query, result_for
from .binding import is_only_a_rival, look_alike_of, mistyped_query, query_of
from .clues import rests_on_its_list
from .entry import entry_of, states_only_limits
from .grammar import Callout
from .notes import cells_of, note_of
from .result import Result
from .stated_cells import as_tabled, stated_cells
from .surroundings import callout_at
from .wording import picture_of, result_blocks

# How strongly a cell says that its column holds callouts.
_OLD, _ISO, _MISSPELLED, _DOUBTFUL = 1, 0.6, 0.3, 0.2


def _is_misspelled(callout: Callout, line: TokenLine) -> bool:
    """Ø40 Ш7 nearly reads. Ø50 Ст3 and Ø14 А500 are something else."""
    first, digits = line.tokens[callout.first_letters], line.tokens[callout.first_letters + 1]
    is_mistyped = any(
        token.meanings & {"mistyped_class", "like_digit"} for token in line.tokens[callout.start : callout.end]
    )
    if is_mistyped and not (digits.glued and digits.number == "99"):  # СЧ20 is a cast iron
        return callout.signed or bool(callout.named.feature)
    if not callout.signed or first.letters in ("x", "х"):
        return False
    return (
        callout.is_fit
        or not first.letters
        or ("class" in first.meanings and (not digits.glued or digits.number in ("", "9")))
    )


def _weight(callout: Callout, query: Query) -> float:
    if not query.sizes or not callout.has_class:
        return 0
    if query.rival or not (callout.signed or callout.graded or callout.is_fit):
        return _DOUBTFUL
    return _OLD if query.readings.likely[0].reading.system != "iso" else _ISO


def _traits(reading: Result) -> frozenset[str]:
    """A reading with no value in our tables has no parts, so it might be either."""
    if not reading.designation:  # it is no callout at all
        return frozenset()
    named = FEATURES.keys() & reading.designation.split()
    features = {part.feature for part in reading.parts} or named or FEATURES.keys()
    return frozenset({*features, reading.system or ""})


class FitKind(Kind[Callout, Query, Result]):
    name = "callout"

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> Callout | None:
        return callout_at(tokens, at, previous, place)

    def bind(self, phrase: Callout, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        if rests_on_its_list(phrase) and not follows_mark:
            return None
        if phrase.has_mistyped_digit:
            mistyped = mistyped_query(phrase, line, setting)
            return mistyped and Found(self, phrase.start, phrase.end, mistyped, _MISSPELLED, is_misspelled=True)
        rival = look_alike_of(phrase, line)
        if rival and not is_only_a_rival(rival, phrase):
            return None
        if rival and rival.needs is Needs.NOTHING and (setting.options.feature or setting.options.system):
            rival = None  # the user has said that it is a callout
        bound = query_of(phrase, line, setting, rival)
        if bound is None:
            return None
        query, end = bound
        start, end = phrase.with_words.start, max(end, phrase.with_words.stop)
        if problem := query.readings.problem:
            is_unknown = problem.code in ("unknown_class", "bad_fit", "swapped_fit")
            is_misspelled = is_unknown or setting.place.in_document
            if is_misspelled and not _is_misspelled(phrase, line):
                return None
            return Found(self, start, end, query, _MISSPELLED * phrase.signed, is_misspelled)
        return Found(self, start, end, query, _weight(phrase, query))

    def why_not(self, phrase: Callout, line: TokenLine) -> Message:
        thing = look_alike_of(phrase, line)
        return (
            not_a_callout(line.typed(phrase.start, phrase.end), thing.name) if thing else super().why_not(phrase, line)
        )

    def answer(self, query: Query, text: str, options: Options) -> Result:
        return result_for(query, text, options)

    def entry(self, answer: Result, lang: str) -> SheetEntry:
        return entry_of(answer, lang)

    def rivals(self, answer: Result) -> list[Rival]:
        return [Rival(reading, reading.callout, _traits(reading)) for reading in answer.readings]

    def limited_sizes(self, answer: Result) -> list[LimitedSize]:
        size_mm, is_iso = answer.size_mm, answer.system == "iso"
        parts = answer.parts if size_mm else ()
        return [
            LimitedSize(size_mm, part, None if is_iso else part.nearest, answer.warnings) for part in parts if size_mm
        ]

    def needing_no_choice(self, answer: Result) -> Result:
        limits = {(each.classes, *(part.deviations for part in each.parts)) for each in answer.readings}
        return answer.readings[0] if len(limits) == 1 and states_only_limits(answer.readings[0]) else answer

    def suggestions(self, answer: Result) -> Sequence[str]:
        return answer.error.suggestions if answer.error else ()

    def is_old(self, answer: Result) -> bool:
        return any(reading.system != "iso" for reading in answer.readings or (answer,))

    def is_vague(self, answer: Result) -> bool:
        first = answer.readings[0] if answer.readings else answer
        return first.system is not None and first.size_mm is None

    def note(self, answer: Result, lang: str) -> str:
        return note_of(answer, lang)

    def blocks(self, answer: Result, lang: str) -> list[Block]:
        return result_blocks(answer, lang)

    def pictures(self, answer: Result) -> list[Picture]:
        return [picture_of(reading.parts) for reading in answer.readings or (answer,) if reading.parts]

    def cells(self, answer: Result, lang: str) -> Cells:
        return cells_of(answer, lang)

    def stated_cells(self, answer: Result) -> tuple[Zone, ...]:
        return stated_cells(answer) if answer.spelling else ()

    def as_tabled(self, answer: Result) -> Result:
        return as_tabled(answer)

    def alert(self, answer: Result) -> str | None:
        return f"{answer.shown} → {answer.iso}" if answer.fit and answer.fit.changes_kind else None

    def summary(self, answers: Sequence[Result], lang: str) -> list[str]:
        statuses = Counter(answer.status for answer in answers)
        counted = translator(lang)(
            "Callouts: {count} (ambiguous {ambiguous}, with no value in our tables {error})",
            count=len(answers),
            ambiguous=statuses["ambiguous"],
            error=statuses["error"],
        )
        distinct = {id(answer): answer for answer in answers}.values()
        readings = (reading for answer in distinct for reading in answer.readings or (answer,))
        used = (part.evidence for reading in readings for part in reading.parts if part.system != "iso")
        return [counted, *(line.text for line in evidence_key(used, lang))]


FIT = FitKind()
