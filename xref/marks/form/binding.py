"""From a requirement's tokens to its values."""

import re
from decimal import Decimal
from typing import NamedTuple

from ...reading.context import meanings_in, parts_list
from ...reading.tokens import TokenLine
from ..protocol import Setting
from .amounts import Degree, Figure
from .grammar import Requirement

ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_MM: dict[str, int | Decimal] = {
    "": 1,
    "mm": 1,
    "cm": 10,
    "m": 1000,
    "um": Decimal("0.001"),
    "hundredth": Decimal("0.01"),
}
_WIDEST_MM = 50


class Query(NamedTuple):
    words: tuple[str, ...]  # rows of form_words.csv
    value_mm: Decimal | None
    degree: str | None
    diameter_mm: Decimal | None  # that a degree is looked up at
    length_mm: Decimal | None
    datum: str  # as written
    datum_letter: str
    measure: str | None  # diametral or radial, where the text says which
    cites_1981: bool
    has_more_figures: bool
    has_second_value: bool


def _millimetres(line: TokenLine, figure: Figure) -> Decimal:
    number = "1" if figure.number is None else line.text(figure.number)
    return Decimal(number.replace(",", ".")) * _MM[figure.unit]


def _degree(line: TokenLine, degree: Degree) -> str | None:
    written = line.text(degree.number).replace("Х", "X").replace("І", "I")
    if written.isdigit():  # without the old standard, an Arabic number is a grade of today's
        return ROMAN[int(written) - 1] if degree.has_standard and len(written) < 3 and 0 < int(written) <= 12 else None
    return written if written in ROMAN else None


def _diameter(mark: Requirement, line: TokenLine) -> Decimal | None:
    """Only if the subject has one size, and that is a diameter."""
    subject = range(mark.start, mark.datum.start if mark.start < mark.datum.start < mark.last else mark.amount_start)
    tokens = line.tokens
    sizes = [at for at in subject if tokens[at].number and not (tokens[at].glued and tokens[at - 1].letters)]
    is_one = len(sizes) == 1 and sizes[0] < mark.amount_start and tokens[sizes[0] - 1].symbol == "Ø"
    return _millimetres(line, Figure(sizes[0], "", 0)) if is_one else None


def _datum_letter(mark: Requirement, line: TokenLine) -> str:
    """Only if one letter names all of it."""
    if any(
        line.tokens[at].number or (parts_list(line.tokens[at]) and not line.tokens[at].capital) for at in mark.datum
    ):
        return ""
    letters = [line.text(at) for at in mark.datum if line.tokens[at].capital and len(line.text(at)) == 1]
    is_last = bool(letters) and (line.text(mark.datum[-1]) == letters[0] or line.tokens[mark.start].script == "chinese")
    return letters[0] if len(letters) == 1 and is_last else ""


def _measure(mark: Requirement, line: TokenLine) -> str | None:
    said = meanings_in(line.tokens[mark.start : mark.closing])
    if "form.terms" in said and said & {"form.diametral", "form.radius_terms"}:
        return "diametral" if "form.diametral" in said else "radial"
    return "diametral" if not isinstance(mark.amount, Degree) and mark.amount.is_diameter else None


def _cites_1981(setting: Setting) -> bool:
    return bool(re.search(r"(?i)ГОСТ ?2464[23]", setting.text))


def _has_more_figures(mark: Requirement, line: TokenLine) -> bool:
    """After the value; or before it, as where it is measured: на радиусе 100."""
    tokens, length = line.tokens, mark.length.number if mark.length else None
    after = any(tokens[at].number and at not in mark.datum for at in range(mark.last, mark.closing))
    before = range(
        max(mark.opening - 6, 0) if tokens[mark.start].script == "chinese" else mark.start, mark.amount_start
    )
    return after or any(
        tokens[at].number and at != length and "form.along" in meanings_in(tokens[max(at - 3, 0) : at]) for at in before
    )


def query_of(mark: Requirement, line: TokenLine, setting: Setting) -> Query | None:
    value_mm = degree = None
    if isinstance(mark.amount, Degree):
        if not (degree := _degree(line, mark.amount)):
            return None
    elif not 0 < (value_mm := _millimetres(line, mark.amount.figure)) <= _WIDEST_MM:
        return None
    return Query(
        tuple(term.word for term in mark.terms),
        value_mm,
        degree,
        _diameter(mark, line) if degree else None,
        _millimetres(line, mark.length) if mark.length else None,
        " ".join(line.text(mark.datum.start, mark.datum.stop).split()) if mark.datum else "",
        _datum_letter(mark, line),
        _measure(mark, line),
        setting.fact(_cites_1981),
        _has_more_figures(mark, line),
        mark.last < mark.closing and parts_list(line.tokens[mark.last]) and line.tokens[mark.last + 1].number == "0.9",
    )
