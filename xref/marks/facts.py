"""A kind whose answer is a new callout and a list of values. It needs only its grammar, `found` and `facts`."""

from abc import abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar, cast

from ..errors import CalloutError, XrefError
from ..limits.data import source_title
from ..limits.zone import EVIDENCE, STRENGTH, weakest
from ..messages import Message, joined, translator
from ..options import Options
from ..present.blocks import Block, Line, Picture, Table, error_lines, evidence_key, warning_lines
from ..reading.tokens import TokenLine
from ..units import json_number
from .protocol import Cells, Found, Kind, LimitedSize, Phrase, Rival, Setting, SheetEntry
from .qualifiers import Qualified, qualified

P = TypeVar("P", bound=Phrase)
Q = TypeVar("Q", bound=Hashable)


def _said(text: str, lang: str) -> str:
    return text.text(lang) if isinstance(text, Message) else text


class Value(NamedTuple):
    key: str  # in JSON
    label: Message
    text: str  # with its unit; a Message, if it has words
    evidence: str
    numbers: Mapping[str, Decimal | int] = {}  # for programs, with the unit in each name, as in `max_mm`
    source: str = ""  # ids, parted by spaces
    is_main: bool = False  # it goes on the sheet and into a note, which have room for two or three

    def line(self, lang: str) -> str:
        return f"{self.label.text(lang)} {_said(self.text, lang)}"

    def to_dict(self, lang: str) -> dict[str, Any]:
        numbers = {name: json_number(number) for name, number in self.numbers.items()}
        return {"label": self.label.text(lang), "text": _said(self.text, lang), **numbers, "evidence": self.evidence}


@dataclass(frozen=True)
class Facts:
    thing: str  # in JSON, as in `pipe_thread`
    name: Message  # the same for people
    iso: str | None = None
    iso_evidence: str | None = None  # of the step from the old mark to `iso`
    values: tuple[Value, ...] = ()
    change: Message | None = None  # one line
    remarks: tuple[Message, ...] = ()  # only for the full answer
    warnings: tuple[Message, ...] = ()  # with what is missing
    is_old: bool = True
    size_mm: Decimal | None = None
    limited: tuple[LimitedSize, ...] = ()
    readings: tuple["Facts", ...] = ()
    spelling: str | None = None  # of one reading
    traits: frozenset[str] = field(default_factory=frozenset)  # that `--prefer` may choose a reading by
    error: XrefError | None = None

    @property
    def status(self) -> str:
        return "error" if self.error else "ambiguous" if self.readings else "ok"

    @property
    def evidence(self) -> str | None:
        levels = [*filter(None, [self.iso_evidence]), *(value.evidence for value in self.values)]
        return weakest(*levels) if levels else None

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "status": self.status,
            "thing": self.thing,
            "callout": self.spelling,
            "iso": self.iso,
            "iso_evidence": self.iso_evidence,
            "evidence": self.evidence,
            "values": {value.key: value.to_dict(lang) for value in self.values},
            "change": self.change and self.change.text(lang),
            "remarks": [remark.text(lang) for remark in self.remarks],
            "warnings": [warning.text(lang) for warning in self.warnings],
            "readings": [reading.to_dict(lang) for reading in self.readings],
            "error": self.error.to_dict(lang) if self.error else None,
        }


def _with_evidence(text: str, level: str | None, lang: str) -> str:
    return f"{text} ({EVIDENCE[level].text(lang)})" if level else text


def _headline(facts: Facts, lang: str) -> str:
    return _with_evidence(facts.iso, facts.iso_evidence, lang) if facts.iso else facts.name.text(lang)


def _reading_blocks(facts: Facts, lang: str) -> list[Block]:
    _ = translator(lang)
    if facts.error:
        return [*error_lines(facts.error, lang)]
    rows = [
        [each.label.text(lang), _said(each.text, lang), EVIDENCE[each.evidence].text(lang)] for each in facts.values
    ]
    return [
        Line(
            f"{facts.spelling or facts.name.text(lang)} → {_headline(facts, lang)}"
            if facts.iso
            else facts.name.text(lang),
            "lead",
        ),
        *(Line(each.text(lang)) for each in filter(None, [facts.change])),
        *warning_lines(facts.warnings, lang),
        *([Table(["", _("value"), _("evidence")], rows)] if rows else []),
        *(Line(remark.text(lang)) for remark in facts.remarks),
    ]


class FactsKind(Kind[P, Q, Facts]):
    title: Message  # in a document's summary, as in “Keys”

    @abstractmethod
    def found(self, phrase: P, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        """As `bind`, without regard to qualifiers."""

    @abstractmethod
    def facts(self, query: Q, text: str, options: Options) -> Facts:
        """As `answer`, without regard to qualifiers."""

    def bind(self, phrase: P, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        found = self.found(phrase, line, setting, follows_mark)
        if found is None or found.kind is not self:
            return found
        return found._replace(query=qualified(found.query, self.name, line, found.start, found.end))

    def answer(self, query: Q | Qualified, text: str, options: Options) -> Facts:
        plain = cast(Q, query.query) if isinstance(query, Qualified) else query
        facts = _with_evidence_floor(self.facts(plain, text, options), options)
        if not isinstance(query, Qualified):
            return facts
        if query.is_changed:
            why = Message(
                "changed_by_word",
                "The word “{word}” changes this mark in a way that we cannot work out. Look it up in a handbook.",
                word=query.word,
            )
            return Facts(facts.thing, facts.name, is_old=facts.is_old, error=CalloutError(why))
        unread = Message(
            "unread_word", "The answer leaves out what “{word}” says. Check it on the drawing.", word=query.word
        )
        readings = tuple(replace(each, warnings=(*each.warnings, unread)) for each in facts.readings)
        return replace(facts, warnings=(*facts.warnings, unread), readings=readings)

    def note(self, answer: Facts, lang: str) -> str:
        if answer.error:
            return answer.error.message.text(lang)
        if answer.readings:
            readings = " ".join(f"({n}) {self.note(each, lang)}" for n, each in enumerate(answer.readings, 1))
            return translator(lang)("ambiguous: {readings}", readings=readings)
        main = (_with_evidence(value.line(lang), value.evidence, lang) for value in answer.values if value.is_main)
        said = (each.text(lang) for each in (answer.change, *answer.warnings) if each)
        return "; ".join(filter(None, [_headline(answer, lang), *main, " ".join(said)]))

    def blocks(self, answer: Facts, lang: str) -> list[Block]:
        _, readings = translator(lang), answer.readings or (answer,)
        asked = [Line(_("This mark has several readings. Write it as one of these."), "warning")] * bool(
            answer.readings
        )
        values = [value for reading in readings for value in reading.values]
        levels = [*(value.evidence for value in values), *filter(None, (each.iso_evidence for each in readings))]
        cited = dict.fromkeys(source for value in values for source in value.source.split() if source != "model-recall")
        return [
            *asked,
            *(block for reading in readings for block in _reading_blocks(reading, lang)),
            *evidence_key(levels, lang),
            *(Line(_("Source: {source}", source=source_title(source)), "note") for source in cited),
        ]

    def entry(self, answer: Facts, lang: str) -> SheetEntry:
        main = [value for value in answer.values if value.is_main]
        evidence = [(value.label.text(lang), value.evidence) for value in main]
        evidence += [(answer.iso or "", answer.iso_evidence)] if answer.iso_evidence else []
        changes = [answer.change.text(lang)] if answer.change else []
        return SheetEntry([value.line(lang) for value in main], answer.iso, changes, evidence, answer.warnings)

    def summary(self, answers: Sequence[Facts], lang: str) -> list[str]:
        return [f"{self.title.text(lang)}: {len(answers)}"] if answers else []

    def cells(self, answer: Facts, lang: str) -> Cells:
        return super().cells(answer, lang)._replace(size_mm=answer.size_mm)

    def rivals(self, answer: Facts) -> list[Rival]:
        return [Rival(reading, reading.spelling, reading.traits) for reading in answer.readings]

    def suggestions(self, answer: Facts) -> Sequence[str]:
        return answer.error.suggestions if answer.error else ()

    def is_old(self, answer: Facts) -> bool:
        return answer.is_old

    def limited_sizes(self, answer: Facts) -> list[LimitedSize]:
        return list(answer.limited)

    def pictures(self, answer: Facts) -> list[Picture]:
        return []


def _with_evidence_floor(facts: Facts, options: Options) -> Facts:
    """--min-evidence refuses an answer whose main values are weaker."""
    floor = options.min_evidence
    if not floor:
        return facts
    if facts.readings:
        return replace(facts, readings=tuple(_with_evidence_floor(each, options) for each in facts.readings))
    weak: list[Message] = [
        value.label for value in facts.values if value.is_main and STRENGTH[value.evidence] < STRENGTH[floor]
    ]
    weak += [facts.name] if facts.iso_evidence and STRENGTH[facts.iso_evidence] < STRENGTH[floor] else []
    if not weak:
        return facts
    message = Message(
        "weak_evidence",
        "The evidence is weaker than “{floor}”. Look up in a handbook: {cells}.",
        floor=EVIDENCE[floor],
        cells=joined(weak),
    )
    return Facts(facts.thing, facts.name, is_old=facts.is_old, spelling=facts.spelling, error=CalloutError(message))
