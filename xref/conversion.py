"""Typed text: the one fit in it, or every mark."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from .errors import CalloutError
from .marks.fit.answer import Query, result_for
from .marks.fit.kind import FIT
from .marks.fit.refusal import foreign_class, missing_size, why_no_callout
from .marks.fit.result import Result
from .marks.kinds import with_choices
from .marks.protocol import Found, Mark, Setting
from .marks.reader import Placed, candidates_in, found_in, ignored, marks_in
from .messages import Message, translator
from .options import Options, make_options
from .own_tables import TablesArgument
from .present.blocks import Block, Line, ignored_lines
from .reading.place import Place
from .reading.tokens import TokenLine, line_of

if TYPE_CHECKING:
    from .formats.document import View

MAX_CALLOUT_LENGTH, MAX_TEXT_LENGTH = 200, 20_000


@dataclass(frozen=True, slots=True)
class Marks:
    """The marks in a text, and all the rest of it."""

    input: str
    marks: tuple[Mark, ...]
    ignored: tuple[str, ...]
    place: Place = Place.TYPED
    views: tuple["View", ...] = field(default=(), repr=False)  # of the drawing that they are on

    @property
    def is_for_convert(self) -> bool:
        """Whether `convert` says all there is to say: of one fit, or of why there is none."""
        return len(self.marks) < 2 and all(mark.mark_kind is FIT for mark in self.marks)

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "input": self.input,
            "marks": [mark.to_dict(lang) for mark in self.marks],
            "ignored": list(self.ignored),
        }

    def blocks(self, lang: str = "en") -> list[Block]:
        blocks: list[Block] = [] if self.marks else [Line(translator(lang)("No mark was found."), "fail")]
        for mark in self.marks:
            blocks += [Line(" ".join(mark.text.split()), "heading", is_quotation=True)] if len(self.marks) > 1 else []
            blocks += mark.mark_kind.blocks(mark.answer, lang)
        return [*blocks, *([Line("")] if len(self.marks) > 1 else []), *ignored_lines(self.ignored, lang)]


def convert(
    text: str,
    *,
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
    min_evidence: str | None = None,
) -> Result:
    """Convert one callout. The result's status is `ok` or `ambiguous`; anything else raises CalloutError."""
    result = answer(text, make_options(system, feature, classes, tables, min_evidence))
    if result.error:
        raise result.error
    return result


def read(
    text: str,
    *,
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
    min_evidence: str | None = None,
    **choices: str | None,
) -> Marks:
    """Every mark in a text, each with its own status. `choices` are the options of single kinds, such as `finish`."""
    return read_marks(text, with_choices(make_options(system, feature, classes, tables, min_evidence), **choices))


def checked_line(text: str) -> TokenLine:
    """A text that should hold one callout."""
    if len(text) > MAX_CALLOUT_LENGTH:
        raise CalloutError(
            Message(
                "too_long", "A callout is at most {limit} characters. Give one at a time.", limit=MAX_CALLOUT_LENGTH
            )
        )
    return line_of(text)


def _one_fit(line: TokenLine, options: Options) -> tuple[Query, Found]:
    marks = found_in(line, Setting(options, line.shown.source))
    fits = [found for found in marks if found.kind is FIT]
    if not fits:
        if other := next(filter(None, (found.kind.refusal(found.query) for found in marks)), None):
            raise CalloutError(other)
        raise why_no_callout(line, (candidate.phrase for candidate in candidates_in(line)), options)
    if len(fits) > 1:
        texts = [line.typed(found.start, found.end) for found in fits]
        message = Message(
            "several_callouts", "There are several callouts here. Give one at a time, or use read to get them all."
        )
        raise CalloutError(message, texts)
    (found,) = fits
    assert isinstance(found.query, Query)
    if found.is_misspelled and (foreign := foreign_class(line.shown.text)):
        raise CalloutError(foreign)
    return found.query, found


def fit_query(text: str, options: Options) -> Query:
    """What the one callout in a text asks, with no limits looked up. It may have no size."""
    return _one_fit(checked_line(text), options)[0]


def answer(text: str, options: Options) -> Result:
    """Like `convert`, but a bad callout gives a result with status `error`."""
    try:
        line = checked_line(text)
        query, found = _one_fit(line, options)
    except CalloutError as error:
        return Result(text, "error", error=CalloutError(error.message, error.suggestions))
    if not query.sizes and not query.readings.problem:
        return Result(text, "error", error=missing_size(query.written))
    is_whole = line.is_all(found.start, found.end)
    others = () if is_whole else ignored(text, [line.span(found.start, found.end, with_markup=True)])
    return result_for(query, text, options, others)


def read_marks(text: str, options: Options) -> Marks:
    if len(text) > MAX_TEXT_LENGTH:
        message = Message(
            "too_long", "A text to read is at most {limit} characters. Annotate a longer one.", limit=MAX_TEXT_LENGTH
        )
        raise CalloutError(message)
    return answered(text, *marks_in(text, options), options)


def answered(text: str, placed: Iterable[Placed], others: tuple[str, ...], options: Options) -> Marks:
    marks = (
        Mark(start, end, text[start:end], found.kind, found.kind.answer(found.query, text[start:end], options))
        for found, start, end in placed
    )
    return Marks(text, tuple(marks), others)


def as_one_mark(text: str, options: Options) -> Mark:
    """The whole text as a fit, or as the error that says why it is none."""
    return Mark(0, len(text), text, FIT, answer(text, options))
