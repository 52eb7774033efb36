"""The clues to whether the shape of a finish mark is one. The first that applies decides. See docs/reading.md."""

from dataclasses import replace

from ...reading.clues import Clues
from ...reading.context import Around, meanings_in
from ...reading.place import Place
from ...reading.sizes import is_times
from ...reading.tokens import Gap, Tokens
from .grammar import Shape, counts, runs_on, shape_at, word_before

IS_FINISH = Clues()
_PURITY_REACH = 5  # tokens


@IS_FINISH.rules_out("It has an exponent, as a Rayleigh number has.", "Ra = 2·10⁶")
def exponent(shape: Shape, around: Around) -> bool:
    if not shape.parameter:
        return False
    tokens, at = around.tokens, shape.numbers[-1].stop
    if tokens[at].letters in ("e", "E") and tokens[at].glued:
        return True
    at += 2 * ((is_times(tokens, at) or tokens[at].symbol in ("·", "⋅")) and tokens[at + 1].number == "99")
    return tokens[at].gap is Gap.RAISED and bool(tokens[at].number)


@IS_FINISH.rules_out("It is the cleanliness of a room or a fluid.", "Помещение 5 класса чистоты")
def cleanliness(shape: Shape, around: Around) -> bool:
    near = around.tokens[max(shape.start - _PURITY_REACH, 0) : shape.end + _PURITY_REACH]
    return not (shape.triangles or shape.parameter) and "finish.purity" in meanings_in(near)


@IS_FINISH.shows("It names a finish or a roughness.", "Ra 1,6")
def named_outright(shape: Shape, around: Around) -> bool:
    return not shape.triangles


@IS_FINISH.rules_out("It is a level, a temperature or part of a formula.", "∇5 м")
def level_or_formula(shape: Shape, around: Around) -> bool:
    return not shape.has_rest_sign and runs_on(around.tokens, shape.start, shape.end)


@IS_FINISH.shows("A class follows the triangles.", "∇∇5")
def has_class(shape: Shape, around: Around) -> bool:
    return bool(shape.numbers)


@IS_FINISH.rules_out("The triangle is an operator, or marks a level.", "∇ · F")
def operator(shape: Shape, around: Around) -> bool:
    tokens, end = around.tokens, shape.start + shape.triangles
    after = tokens[end]
    is_operand = after.symbol in ("·", "⋅", "×", "θ", "±", "+") or after.gap is Gap.RAISED
    has_height = shape.triangles == 1 and after.number and not counts(tokens, end)
    is_level = (has_height or (after.symbol == "-" and tokens[end + 1].number)) and after.gap <= Gap.SPACE
    is_applied = shape.may_be_operator and shape.rest_word is None
    return bool(is_operand or is_level or is_applied or tokens[shape.start - 1].symbol == "=")


@IS_FINISH.rules_out("Triangles with a space between them may be one mark or two.", "∇ ∇")
def spaced(shape: Shape, around: Around) -> bool:
    tokens = around.tokens
    pairs = (tokens[at - 1 : at + 1] for at in (shape.start, shape.start + 1) if at and tokens[at].gap is Gap.SPACE)
    return shape.triangles == 1 and any(first.symbol == second.symbol == "∇" for first, second in pairs)


@IS_FINISH.shows("It is a chain of triangles, or a word calls it a finish.", "∇∇")
def chain_or_named(shape: Shape, around: Around) -> bool:
    is_named = shape.rest_word is not None or word_before(around.tokens, shape.start, "finish.name") is not None
    return shape.triangles > 1 or is_named


@IS_FINISH.shows("One triangle was typed.", "∇")
def typed(shape: Shape, around: Around) -> bool:
    return around.typed and around.tokens[shape.start - 1].symbol != "("


@IS_FINISH.rules_out("One triangle alone may be anything.", "см. (∇)")
def lone_triangle(shape: Shape, around: Around) -> bool:
    return True


def finish_at(tokens: Tokens, at: int, place: Place) -> Shape | None:
    shape = shape_at(tokens, at, place)
    return shape and replace(shape, clues=IS_FINISH.deciding(shape, Around.of(tokens, at, shape.end, 0, place)))
