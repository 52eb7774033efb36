"""requirement = term {["и"] term} {word} ["относительно" datum] [length] (limit | degree) [length] [datum]"""

from dataclasses import dataclass

from ...reading.tokens import EDGE, Gap, Token, Tokens
from ..protocol import Phrase
from .amounts import Degree, Figure, Limit, degree_at, length_at, limit_at
from .terms import Term, term_at

_REACH = 50
_SHORT_WORDS = frozenset({"abbreviation", "form.datum", "form.short", "mm"})
_OTHER_LIMITS = frozenset({"form.not", "form.over", "form.under", "form.other_size"})
_AFTER_COMMA = frozenset({"adjective", "preposition", "genitive", "diameter", "mm"})
_BEFORE_SIZES = frozenset("Ø±+(/…~÷>≥×")


@dataclass(frozen=True, slots=True)
class Requirement(Phrase):
    """Where other marks may stand in the sentence, the phrase holds only the first term, and leaves them free."""

    terms: tuple[Term, ...]
    amount: Limit | Degree
    amount_start: int
    length: Figure | None
    datum: range  # empty if none is named
    opening: int  # with a datum that stands before the term
    last: int  # the end of all that was read
    closing: int  # of the sentence, or the start of the next requirement


def _breaks(tokens: Tokens, at: int) -> bool:
    token, before = tokens[at], tokens[at - 1]
    if token.gap is Gap.PARAGRAPH or token.symbol in (";", "。", "!", "?"):
        return True
    if token.symbol == ".":
        following = tokens[at + 1]
        goes_on = not (following.is_word and following.capital) and following.gap < Gap.LINE
        return not (goes_on and (before.meanings & _SHORT_WORDS or (following.script and not following.capital)))
    is_item_number = token.is_whole and tokens[at + 1].symbol in (".", ")", "、")
    return token.gap is Gap.LINE and (is_item_number or (token.is_word and token.capital))


def _closing(tokens: Tokens, start: int) -> int:
    return next((at for at in range(start, start + _REACH) if _breaks(tokens, at)), start + _REACH)


def _is_joiner(token: Token) -> bool:
    return token.symbol in (",", "、") or ("list" in token.meanings and not token.letters.isupper())


def _terms(tokens: Tokens, first: Term) -> tuple[Term, ...]:
    terms = [first]
    while len(terms) < 6 and _is_joiner(tokens[terms[-1].end]) and (term := term_at(tokens, terms[-1].end + 1)):
        terms.append(term)
    return tuple(terms)


def _belongs_to_a_size(tokens: Tokens, at: int, limit: Limit, start: int) -> bool:
    """A size, as in “валов до 50 мм”, or a deviation, as in Ø40 -0,02."""
    number = limit.figure.number or at
    if limit.is_bounded:
        is_large = tokens[number].number[0] == "9"
        return is_large and "link" in tokens[at].meanings and bool(tokens[limit.figure.end].script)
    if number == start or (at == start and tokens[at].symbol):
        return False
    has_minus = tokens[number - 1].symbol == "-" and tokens[number].glued
    return has_minus or bool(tokens[number - 1].number) or tokens[number - 1].symbol in _BEFORE_SIZES


def _turns_away(tokens: Tokens, at: int) -> bool:
    """Whether what follows is said of something else."""
    token, before = tokens[at], tokens[at - 1]
    if term_at(tokens, at):
        return "list" not in before.meanings
    is_new_clause = before.symbol == "," and token.is_word and token.meanings.isdisjoint(_AFTER_COMMA)
    return is_new_clause or not token.meanings.isdisjoint(_OTHER_LIMITS)


def _amount(tokens: Tokens, start: int, closing: int) -> tuple[int, Limit | Degree] | None:
    for at in range(start, closing):
        limit = limit_at(tokens, at)
        if limit and not _belongs_to_a_size(tokens, at, limit, start):
            return at, limit
        if degree := degree_at(tokens, at):
            return at, degree
        if _turns_away(tokens, at):
            break
    return None


def _datum(tokens: Tokens, start: int, stop: int) -> range:
    """datum = "относительно" word {word}"""
    word = next((at for at in range(start, stop) if "form.datum" in tokens[at].meanings), None)
    if word is None:
        return range(0)
    first = end = word + 1 + (tokens[word + 1].symbol == ".")
    while end < stop and not length_at(tokens, end) and not term_at(tokens, end):
        if tokens[end].symbol == "," and tokens[end + 1].is_word:
            break
        end += 1
    while end > first and (tokens[end - 1].symbol in (",", "-", ":") or "link" in tokens[end - 1].meanings):
        if tokens[end - 1].letters.isupper():
            break
        end -= 1
    return range(first, end)


def _datum_before(tokens: Tokens, term: int) -> tuple[int, range]:
    """Chinese names both surfaces first: A面对B面的不平行度. Gives the start of that, and the datum."""
    for at in range(term - 1, max(term - 12, -1), -1):
        if tokens[at] is EDGE or tokens[at].symbol in (",", ";", "。", "、") or tokens[at + 1].gap >= Gap.LINE:
            break
        if "form.datum" in tokens[at].meanings:
            is_lettered = at > 1 and len(tokens[at - 2].letters) == 1 and not tokens[at - 3].number
            return at - 2 * is_lettered, _datum(tokens, at, term)
    return term, range(0)


def _length_before(tokens: Tokens, start: int, stop: int) -> Figure | None:
    return next(filter(None, (length_at(tokens, at) for at in range(start, stop))), None)


def _leading_length(tokens: Tokens, opening: int) -> Figure | None:
    """It opens its sentence: На длине 300 мм непрямолинейность…, 每米不直度…"""
    for at in range(max(opening - 5, 0), opening):
        length = length_at(tokens, at) if "form.along" in tokens[at].meanings else None
        opens = at == 0 or tokens[at].gap >= Gap.LINE or tokens[at - 1].symbol in (".", ";", "。", ")")
        if length and opens and length.end + (tokens[length.end].symbol == ",") == opening:
            return length
    return None


def _may_hold_marks(tokens: Tokens, start: int, stop: int, length: Figure | None) -> bool:
    return any(tokens[at].number and not (length and at == length.number) for at in range(start, stop))


def requirement_shape(tokens: Tokens, at: int) -> Requirement | None:
    first = term_at(tokens, at)
    if not first:
        return None
    terms = _terms(tokens, first)
    body = terms[-1].end
    closing = _closing(tokens, body)
    found = _amount(tokens, body, closing)
    if not found:
        return None
    amount_start, amount = found
    last = amount.end if isinstance(amount, Degree) else amount.figure.end
    closing = next((index for index in range(last, closing) if term_at(tokens, index)), max(closing, last))
    length = length_at(tokens, last) if last < closing else None
    last = length.end if length else last
    length = length or _length_before(tokens, body, amount_start)
    opening, datum = _datum_before(tokens, at) if tokens[at].script == "chinese" else (at, range(0))
    leading = _leading_length(tokens, opening)
    length = length or leading
    datum = datum or _datum(tokens, body, amount_start)
    if not datum and "form.datum" in tokens[last].meanings and (datum := _datum(tokens, last, closing)):
        last = last if _may_hold_marks(tokens, last, datum.stop, None) else datum.stop
    if "form.terms" in tokens[last + 2].meanings and "inside" in tokens[last].meanings:
        last += 3
    shares_amount = any(term_at(tokens, index) for index in range(body, amount_start))
    end = body if shares_amount or _may_hold_marks(tokens, body, amount_start, length) else last
    if shares_amount:  # the datum may be only the later term's
        datum = _datum(tokens, body, next(index for index in range(body, amount_start) if term_at(tokens, index)) - 1)
    return Requirement(at, end, terms, amount, amount_start, length, datum, opening, last, closing)
