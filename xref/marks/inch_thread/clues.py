"""The clues to whether this shape is a thread. The first that applies decides. See docs/reading.md."""

from ...reading.clues import Clues
from ...reading.context import Around
from ..thread.tail import Tail
from .shape import Shape

IS_INCH_THREAD = Clues()


def _letters(shape: Shape, around: Around) -> str:
    return "" if shape.sign is None else around.tokens[shape.sign].letters


def _is_in_inches(shape: Shape) -> bool:
    return shape.has_fraction or shape.has_mark


@IS_INCH_THREAD.shows("It names a series of inch threads.", "1/4-20 UNC")
def series(shape: Shape, tail: Tail, around: Around) -> bool:
    return shape.sign is not None and (shape.sign > around.start or not _letters(shape, around))


@IS_INCH_THREAD.rules_out("Nothing shows that its number is in inches.", "G2")
def plain_number(shape: Shape, tail: Tail, around: Around) -> bool:
    letters, is_small = _letters(shape, around), around.tokens[shape.size.start].number == "9"
    is_named = "thread" in around.tokens[around.start - 1].meanings or tail.classes or tail.old_word or tail.left
    is_shown = len(letters) > 1 or ((letters == "G" or shape.has_word) and is_named)
    return not (_is_in_inches(shape) or (is_small and is_shown))


@IS_INCH_THREAD.shows("It has the letters of a pipe or inch thread.", 'К 1/4"')
def own_sign(shape: Shape, tail: Tail, around: Around) -> bool:
    letters = _letters(shape, around)
    is_alone = around.typed_by_itself() or around.opens_dimension()
    is_shown = shape.has_mark or shape.has_word or tail.is_named or tail.standard is not None or is_alone
    return bool(letters) and (is_shown or letters not in ("К", "K", "Z"))


@IS_INCH_THREAD.shows("It has the word for a pipe thread.", 'Труб. 1/2"')
def pipe_word(shape: Shape, tail: Tail, around: Around) -> bool:
    """In “для труб 1/2"” the word is no abbreviation."""
    own = around.tokens[around.start : shape.end]
    is_marked = own[0].capital or any(token.symbol == "." or "thread" in token.meanings for token in own)
    is_alone = around.typed_by_itself() or around.opens_dimension()
    return shape.has_word and (is_marked or is_alone or tail.is_named or tail.has_class)


@IS_INCH_THREAD.shows("It is in inches, with a class, a pitch or a word for a thread.", '1/2" кл.3')
def inches_with_more(shape: Shape, tail: Tail, around: Around) -> bool:
    is_named = tail.is_named and (shape.has_mark or around.follows({"thread"}))
    has_pitch = shape.per_inch is not None and around.tokens[shape.per_inch.start - 1].symbol == "-"
    is_part_of_word = not shape.has_fraction and around.tokens[shape.size.start].number != "9"  # "Салют 12" кл.2
    return shape.sign is None and not is_part_of_word and (is_named or tail.old_word is not None or has_pitch)


@IS_INCH_THREAD.rules_out("Nothing shows that it is a thread.", 'Шланг 1/2"')
def nothing_shows_it(shape: Shape, tail: Tail, around: Around) -> bool:
    return True
