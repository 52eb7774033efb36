"""The clues to whether a word and a figure are a tolerance of form or position. The first that applies decides."""

from dataclasses import replace

from ...reading.clues import Clues
from ...reading.context import Around, meanings_in
from ...reading.place import Place
from ...reading.tokens import Tokens
from .amounts import Degree
from .grammar import Requirement, requirement_shape

IS_FORM = Clues()


def _is_bounded(mark: Requirement) -> bool:
    return isinstance(mark.amount, Degree) or mark.amount.is_bounded


@IS_FORM.rules_out("The sentence is not about a machine part.", "Частота биений не более 0,5")
def other_subject(mark: Requirement, around: Around) -> bool:
    return "form.other" in around.meanings_before | meanings_in(around.tokens[mark.start : mark.amount_start])


@IS_FORM.rules_out("Total run-out is already today's term.", "Полное радиальное биение не более 0,05")
def total_runout(mark: Requirement, around: Around) -> bool:
    return "form.total" in meanings_in(around.tokens[max(mark.start - 4, 0) : mark.terms[0].end + 1])


@IS_FORM.shows("It names a fault of form or position, and the most that is allowed.", "Овальность не более 0,01")
def bounded(mark: Requirement, around: Around) -> bool:
    return _is_bounded(mark)


@IS_FORM.rules_out("With no word for a limit, конусность is a taper.", "Конусность 0,05")
def taper(mark: Requirement, around: Around) -> bool:
    return [term.word for term in mark.terms] == ["конусность"]


@IS_FORM.rules_out("Other words stand between the fault and a figure that is no limit.", "Биение устранить шайбой 0,5")
def far_figure(mark: Requirement, around: Around) -> bool:
    between = meanings_in(around.tokens[mark.terms[-1].end : mark.amount_start])
    return not between.isdisjoint({"verb", "stock", "machining"})


@IS_FORM.shows("It names a fault of form or position, and a small figure.", "不平行度0.02/100")
def small_figure(mark: Requirement, around: Around) -> bool:
    return True


def requirement_at(tokens: Tokens, at: int, place: Place) -> Requirement | None:
    mark = requirement_shape(tokens, at)
    return mark and replace(mark, clues=IS_FORM.deciding(mark, Around.of(tokens, at, mark.end, 0, place)))
