"""A finish mark, in words."""

from collections import Counter
from collections.abc import Sequence

from ...messages import Message, joined, term, translator
from ...present.blocks import Block, Line, evidence_key, warning_lines
from ...units import plain
from ..protocol import SheetEntry
from .country import MAPPINGS
from .result import Finish, span

_FOR_REST = term("for all surfaces with no mark of their own")
_UNDECIDED = term("The text does not settle whether the drawing is Soviet or Chinese. Choose with --finish.")


def _values(finish: Finish) -> str:
    return ", ".join(filter(None, (finish.ra, finish.rz)))


def _old_class(finish: Finish) -> Message:
    where = Message(
        "finish",
        "{value} lies in class ∇{number}, up to {limit} µm ({mapping}, from a secondary source)",
        value=finish.written,
        number=finish.number,
        limit=plain(finish.class_limit_um or 0),
        mapping=MAPPINGS[finish.mapping],
    )
    if finish.meeting_class in (None, finish.number):
        return where
    return joined(
        [where, Message("finish", "only ∇{number} or finer is sure to meet it", number=finish.meeting_class)], ", "
    )


def _reading(finish: Finish) -> Message:
    if finish.error:
        return finish.error.message
    if finish.is_modern:
        return _old_class(finish)
    values, mapping = _values(finish), MAPPINGS[finish.mapping]
    if finish.number is None:
        return Message(
            "finish",
            "classes {classes} (recalled), whose limits are {values} µm ({mapping}, from a secondary source)",
            classes=span(finish.classes[0], finish.classes[-1]),
            values=values,
            mapping=mapping,
        )
    if finish.ra_evidence == "recalled":
        return Message(
            "finish",
            "{ra} µm at most (subrank, recalled); the whole class has {rz} µm ({mapping}, from a secondary source)",
            ra=finish.ra,
            rz=finish.rz,
            mapping=mapping,
        )
    return Message("finish", "{values} µm at most ({mapping}, from a secondary source)", values=values, mapping=mapping)


def _answer(finish: Finish) -> Message:
    readings = joined(map(_reading, finish.readings or (finish,)), " | ")
    return joined([readings, _FOR_REST]) if finish.is_for_rest else readings


def note_of(finish: Finish) -> Message:
    remarks = [*([_UNDECIDED] if finish.status == "ambiguous" else []), *finish.warnings]
    return joined([_answer(finish), joined(remarks, " ")], ". ") if remarks else _answer(finish)


def blocks_of(finish: Finish, lang: str) -> list[Block]:
    if finish.error:
        return [Line(f"{finish.written}: {finish.error.message.text(lang)}", "fail")]
    lines = [_reading(reading).text(lang) for reading in finish.readings or (finish,)]
    blocks: list[Block] = [Line(line if finish.is_modern else f"{finish.written} → {line}", "lead") for line in lines]
    if finish.is_for_rest:
        blocks.append(Line(f"{finish.written}: {_FOR_REST.text(lang)}"))
    if finish.status == "ambiguous":
        blocks.append(Line(_UNDECIDED.text(lang), "warning"))
    return [*blocks, *warning_lines(finish.warnings, lang), *evidence_key({"secondary", finish.evidence or ""}, lang)]


def entry_of(finish: Finish, lang: str) -> SheetEntry:
    _ = translator(lang)
    values = [(finish.ra, finish.ra_evidence), (finish.rz, finish.rz_evidence)]
    evidence = [(value, level) for value, level in values if value and level]
    sizes = [_("{value} µm at most", value=value) for value, _level in evidence]
    if finish.is_modern:
        changes = [_reading(reading).text(lang) for reading in finish.readings or (finish,)]
        evidence.append((_("old class"), "secondary"))
    else:
        changes = [MAPPINGS[finish.mapping].text(lang)]
    if len(finish.classes) > 1:
        changes.append(_("classes {classes}: choose one value", classes=span(finish.classes[0], finish.classes[-1])))
    changes += [remark.text(lang) for remark in (*([_FOR_REST] if finish.is_for_rest else []), *finish.warnings)]
    return SheetEntry(sizes, finish.iso, changes, evidence)


def summary_of(answers: Sequence[Finish], lang: str) -> list[str]:
    _ = translator(lang)
    counts = Counter(None if answer.readings else answer.mapping for answer in answers)
    return [
        _(
            "Finish marks: {count}, by this table: {mapping}. Choose another with --finish.",
            count=count,
            mapping=MAPPINGS[mapping],
        )
        if mapping
        else _("Finish marks with both the Soviet and the Chinese values: {count}. Choose with --finish.", count=count)
        for mapping, count in counts.items()
    ]
