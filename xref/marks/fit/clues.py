"""The clues to whether the shape of a callout is one. The first that applies decides. See docs/reading.md."""

from ...reading.clues import Clues
from ...reading.context import CUES, FEATURE_WORDS, LOOK_ALIKE_WORDS, WEAK_CUES, Around, meanings_in
from ...reading.place import Place
from ...reading.sizes import TIMES_LETTERS, Sign, is_diameter_sign, is_times
from ...reading.tokens import Gap, Token
from .class_rules import Repair
from .grammar import FIT_LINKS, Callout

IS_CALLOUT = Clues()
_LABEL_LETTERS = frozenset("GLNPSV")  # alone, these are labels and units sooner than transliterated classes
_UNIT_LETTERS = frozenset("т г л с Т С C В B А A Н H".split())


def _letters(callout: Callout, around: Around) -> Token:
    return around.tokens[callout.first_letters]


def _number(callout: Callout, around: Around) -> Token:
    assert callout.size is not None
    return around.tokens[callout.size.numbers[0].start]


def _is_lone_class_in_document(callout: Callout, around: Around) -> bool:
    return not around.typed and bool(_letters(callout, around).letters) and not (callout.is_fit or callout.graded)


# The class stands before its size, or has none.


@IS_CALLOUT.shows("A whole fit stands before a diameter.", "А3/Х3 Ø50")
def fit_before_diameter(callout: Callout, around: Around) -> bool:
    return callout.is_class_first and callout.sign is Sign.DIAMETER and (callout.is_fit or callout.ways[0].in_words)


@IS_CALLOUT.rules_out("The number after the class may be anything.", "Посадка А3/Х3 50")
def number_after_class(callout: Callout, around: Around) -> bool:
    return callout.is_class_first and not around.typed and bool(callout.size) and callout.sign is not Sign.DIAMETER


@IS_CALLOUT.shows("The word for a fit stands beside it.", "采用D/gd配合")
def called_a_fit(callout: Callout, around: Around) -> bool:
    if not callout.is_class_first:
        return False
    if callout.is_fit and ("fit" in around.next_meanings() or around.opens_dimension()):
        return True
    first, word = _letters(callout, around), around.nearest({"fit"})
    if word is None or not around.adjoins(word) or (not around.typed and first.gap > Gap.RAISED):
        return False
    is_item = not callout.graded and around.tokens[callout.end].symbol in (")", ".")  # посадки: А) …
    is_russian_class = first.capital and around.tokens[word].script == first.script == "cyrillic" and not is_item
    return callout.is_fit or is_russian_class or (around.typed and around.alone())


@IS_CALLOUT.rules_out("With its full stop, it is a shortened word.", "г. Харьков")
def shortened_word(callout: Callout, around: Around) -> bool:
    goes_on = around.tokens[callout.end].symbol == "." and around.tokens[callout.end + 1].gap <= Gap.SPACE
    return callout.is_class_first and callout.is_bare and goes_on


@IS_CALLOUT.shows("It is all that was typed.", "А3/Х3")
def class_typed_by_itself(callout: Callout, around: Around) -> bool:
    return callout.is_class_first and around.typed_by_itself()


@IS_CALLOUT.rules_out("No size stands before it, and no word calls it a fit.", "Графа А/Н не заполнена")
def class_with_no_size(callout: Callout, around: Around) -> bool:
    return callout.is_class_first and not callout.listed


# There are limits or a grade, but no letters.


@IS_CALLOUT.rules_out("Limits with no class need no note in a document, nor beside a diameter.", "Ø20А3×40±0,5")
def limits_in_passing(callout: Callout, around: Around) -> bool:
    if callout.has_class:
        return False
    tokens = around.tokens
    is_length = is_times(tokens, callout.start - 1) or "length" in around.meanings_before or callout.sign is Sign.WEAK
    has_diameter = any(is_diameter_sign(tokens, at) for at in range(callout.end, around.closing))
    return not around.typed or (is_length and (around.previous_end > around.opening or has_diameter))


@IS_CALLOUT.shows("It is a size with its limits.", "вал 40 -0,025/-0,05")
def size_with_limits(callout: Callout, around: Around) -> bool:
    return not callout.has_class and (callout.signed or around.alone() or around.nearest(CUES | WEAK_CUES) is not None)


@IS_CALLOUT.shows("A grade with no letter means the basic hole or shaft.", "отверстие Ø40 по 3 классу точности")
def grade_of_basic_part(callout: Callout, around: Around) -> bool:
    if callout.ways[0].repair is not Repair.BASIC or around.meanings & {"fits", "fit", "bearing", "thread"}:
        return False
    has_class = any(
        token.capital and "class" in token.meanings for token in around.tokens[callout.end : around.closing]
    )
    return callout.signed and not has_class and bool(callout.named.feature or (around.typed and around.alone()))


@IS_CALLOUT.rules_out("It has no class, and nothing shows what it is.", "Подшипник Ø40 3 класса")
def no_class(callout: Callout, around: Around) -> bool:
    return not callout.has_class or callout.ways[0].repair is Repair.BASIC


@IS_CALLOUT.shows("It continues a list of fits.", "посадки А/Х, А/Н")
def listed_fit(callout: Callout, around: Around) -> bool:
    return callout.is_class_first


# From here on, a size stands before a class. Things that are written alike come first.


@IS_CALLOUT.rules_out("ПР is the GO side of a gauge here.", "Калибр Ø20 ПР")
def gauge_side(callout: Callout, around: Around) -> bool:
    first = _letters(callout, around)
    is_bare = "gauge_side" in first.meanings and first.letters.isupper() and not (callout.graded or callout.is_fit)
    return is_bare and bool(around.meanings & {"gauge", "gauge_side", "plug"})


@IS_CALLOUT.rules_out("It counts the things after it.", "4X Ø10 H7")
def count(callout: Callout, around: Around) -> bool:
    if callout.signed or not callout.is_bare or _letters(callout, around).letters not in TIMES_LETTERS:
        return False
    following = around.tokens[callout.end : min(callout.end + 4, around.closing)]
    names_things = bool(following) and following[0].is_word and not following[0].meanings & {"hole", "shaft", "fit"}
    has_own_size = any(token.symbol == "Ø" or token.letters in ("M", "М", "R") for token in following)
    is_small = _number(callout, around).number == "9" or _letters(callout, around).letters in "xх"
    return (has_own_size or (names_things and is_small)) and not (callout.listed or around.follows(CUES - {"hole"}))


@IS_CALLOUT.rules_out("It is an aluminium alloy, and its Д is no diameter.", "Д16Т")
def alloy(callout: Callout, around: Around) -> bool:
    is_glued = all(token.glued for token in around.inside[1:])
    may_be_alloy = around.inside[0].letters == "Д" and is_glued and callout.sign is Sign.WEAK
    return may_be_alloy and (not callout.named.feature or _letters(callout, around).letters == "Т")


@IS_CALLOUT.rules_out("Beside a Chinese word for stock, A3 is a steel.", "圆钢φ20 A3")
def chinese_steel(callout: Callout, around: Around) -> bool:
    beside = [around.nearest({"steel", "stock"}), around.end]
    words = [around.tokens[at] for at in beside if at is not None and (at == around.end or around.adjoins(at))]
    is_named = any(word.script == "chinese" and word.meanings & {"steel", "stock"} for word in words)
    return is_named and _letters(callout, around).letters == "A" and not (callout.is_fit or callout.states_limits)


@IS_CALLOUT.rules_out("It is a multiple of a diameter.", "滑轮直径不小于16d")
def multiple(callout: Callout, around: Around) -> bool:
    before = around.tokens[callout.first_letters - 2]
    is_compared = before.symbol in ("=", "≥", "≤", ">", "<") or "bound" in before.meanings
    is_diameter = callout.sign is Sign.DIAMETER
    return is_compared and callout.is_bare and _letters(callout, around).letters in ("d", "D") and not is_diameter


@IS_CALLOUT.rules_out("Its Ø is the empty set of a formula.", "Dann gilt ∅ =6 { C ⊆ X }")
def empty_set(callout: Callout, around: Around) -> bool:
    equals, number = around.inside[1:3] if len(around.inside) > 2 else around.inside[:1] * 2
    is_unequal = equals.symbol == "=" and not equals.glued and number.glued  # as TeX's ≠ comes out of a PDF
    has_set_sign = any(token.symbol and token.symbol in "⊂⊃⊆⊇∈∉∪∩∀∃" for token in around.others)
    return not around.typed and callout.is_bare and (is_unequal or has_set_sign)


@IS_CALLOUT.rules_out("It is the size of a tyre.", "185/70 R14")
def tyre(callout: Callout, around: Around) -> bool:
    return not callout.signed and _letters(callout, around).letters == "R" and around.inside[1].symbol == "/"


@IS_CALLOUT.rules_out("It stands in an address, or in the marking of an abrasive.", "ул. Заводская, д. 25А")
def address_or_abrasive(callout: Callout, around: Around) -> bool:
    is_house = around.inside[0].letters == "д" and around.inside[1].symbol == "."
    if is_house or callout.is_fit or (callout.signed and not around.meanings_before & {"address"}):
        return is_house
    word = around.nearest(CUES | {"address", "abrasive"})
    meanings = around.meanings if word is None else around.tokens[word].meanings
    return bool(meanings & {"address", "abrasive"}) or ("address" in around.next_meanings() and callout.is_bare)


@IS_CALLOUT.rules_out("Its letter is the unit of a quantity that the sentence names.", "Масса вала 12 т")
def quantity_with_unit(callout: Callout, around: Around) -> bool:
    first = _letters(callout, around)
    if callout.signed or not callout.is_bare or first.letters not in _UNIT_LETTERS:
        return False
    word = around.nearest({"quantity", "diameter", "size", "fit", "machining"})
    return word is not None and "quantity" in around.tokens[word].meanings


@IS_CALLOUT.rules_out("A small letter that stands apart from its number is a unit.", "Вал Ø40Х, 40 т")
def unit_apart(callout: Callout, around: Around) -> bool:
    first = _letters(callout, around)
    is_unit = first.letters in _UNIT_LETTERS and first.letters.islower() and not first.glued and not callout.links
    return is_unit and callout.is_bare and not callout.signed and bool(around.previous_end or not around.alone())


@IS_CALLOUT.rules_out("Nothing in a title block is a dimension.", "Вал 30Х3")
def in_title_block(callout: Callout, around: Around) -> bool:
    return around.place is Place.TITLE_BLOCK and callout.sign is not Sign.DIAMETER


@IS_CALLOUT.shows("Its class is lettered small, where nothing else could stand.", "шейки ØØ22х и 24Н")
def small_class(callout: Callout, around: Around) -> bool:
    first = _letters(callout, around)
    is_small = first.glued and first.script == "cyrillic" and first.letters.islower() and callout.is_bare
    is_named = around.follows(FEATURE_WORDS | {"fit"}) or around.opens_dimension()
    return is_small and ((callout.sign is Sign.DIAMETER and is_named) or (callout.shares_sign and callout.signed))


@IS_CALLOUT.rules_out("Its letter is a label, such as L for a length.", "Штанга Ø20 L по месту")
def label_letter(callout: Callout, around: Around) -> bool:
    letters = _letters(callout, around).letters
    if callout.is_fit or (around.typed and around.alone()):
        return False
    return letters in _LABEL_LETTERS or (letters == "III" and not around.typed)


@IS_CALLOUT.rules_out("It is a formula.", "посадка N = 2d + 15")
def formula(callout: Callout, around: Around) -> bool:
    stated = callout.ways[0].halves[0].limits
    if not stated or callout.signed or not _is_lone_class_in_document(callout, around):
        return False
    is_bracketed = around.tokens[stated.end - 1].symbol in (")", "]")
    return not (is_bracketed or any(around.tokens[limit.at].number == "0.9" for limit in stated.limits))


@IS_CALLOUT.rules_out("Its letter stands apart, and no word calls it a fit.", "отверстие Ø20, А")
def letter_apart(callout: Callout, around: Around) -> bool:
    is_apart = callout.links or _letters(callout, around).gap > Gap.RAISED
    is_called_fit = meanings_in(around.tokens[callout.links.start : callout.links.stop]) & FIT_LINKS
    return _is_lone_class_in_document(callout, around) and callout.is_bare and bool(is_apart) and not is_called_fit


@IS_CALLOUT.rules_out("In a document, a lone small letter is a word or a unit.", "Груз Ø20 т")
def small_letter(callout: Callout, around: Around) -> bool:
    first = _letters(callout, around)
    if callout.links or callout.shares_sign or not (callout.is_bare and _is_lone_class_in_document(callout, around)):
        return False
    if first.letters == "de":  # a word in French and Spanish
        return not (callout.signed and (first.glued or around.tokens[callout.end].script != "latin"))
    return first.letters.islower() and not (
        first.letters.isascii() and (len(first.letters) > 1 or first.letters == "d")
    )


@IS_CALLOUT.shows("It follows a diameter sign.", "Втулка Ø25А3")
def diameter_sign(callout: Callout, around: Around) -> bool:
    return callout.sign is Sign.DIAMETER


@IS_CALLOUT.shows("It follows a sign such as R or L=.", "Сухарь R20 А3")
def other_sign(callout: Callout, around: Around) -> bool:
    return callout.sign is Sign.WEAK and (around.typed or not callout.is_bare)


# From here on, no sign shows that the number is a size.


@IS_CALLOUT.rules_out("It is a factor, such as a share of a load.", "посадка вала 0,07С")
def factor(callout: Callout, around: Around) -> bool:
    return not around.typed and callout.is_bare and _number(callout, around).number == "0.9"


@IS_CALLOUT.rules_out("Its numbers are a code, or a range.", "Пробка 8133-0930 А3")
def code(callout: Callout, around: Around) -> bool:
    assert callout.size is not None
    tokens, numbers = around.tokens, callout.size.numbers
    is_dashed = any(tokens[number.start - 1].symbol == "-" for number in numbers[1:])
    shapes = [tokens[number.start].number for number in numbers]
    is_code = len(numbers) > 2 or any(shape == "9999" or shape.startswith("09") for shape in shapes)
    return (is_dashed and is_code) or (not around.typed and callout.size.end > numbers[0].stop + 1 and len(numbers) > 1)


@IS_CALLOUT.rules_out("It stands among other numbers, as in a table.", "отверстие 12 20 А3")
def among_numbers(callout: Callout, around: Around) -> bool:
    assert callout.size is not None
    tokens, start = around.tokens, callout.start
    if around.typed or start == around.previous_end:
        return False
    is_after_steel = start - 1 > around.opening and "steel" in tokens[start - 2].meanings and not callout.is_bare
    return bool(tokens[start - 1].number or len(callout.size.numbers[-1]) > 1) and not is_after_steel


@IS_CALLOUT.shows("It was typed with a grade, a whole fit or limits, or with no other words.", "Сухарь 25 А3")
def typed_plainly(callout: Callout, around: Around) -> bool:
    return around.typed and (not callout.is_bare or around.alone())


@IS_CALLOUT.rules_out("Its parts stand far apart, as the cells of a table do.", "вал 25\tС3")
def table_cells(callout: Callout, around: Around) -> bool:
    return not around.typed and any(token.gap > Gap.RAISED for token in around.inside[1:])


@IS_CALLOUT.shows("Words inside it call it a fit, or its shape is like nothing else.", "Шкив 40 А3/Х3")
def named_inside(callout: Callout, around: Around) -> bool:
    inside = meanings_in(around.inside)
    is_called_fit = inside & FIT_LINKS and (inside & {"by", "mm"} or around.typed)
    return bool(is_called_fit) or (callout.graded and (callout.is_fit or "mm" in inside))


@IS_CALLOUT.shows("It has a grade or limits, and a word for a size or a part stands near.", "Втулка длинная 25А3")
def graded_near_a_cue(callout: Callout, around: Around) -> bool:
    has_cue = around.nearest(CUES | WEAK_CUES) is not None or around.next_meanings() & (FEATURE_WORDS | {"fit"})
    is_after_steel = around.tokens[callout.start - 1].number and "steel" in around.tokens[callout.start - 2].meanings
    return not callout.is_bare and bool(has_cue or is_after_steel)


@IS_CALLOUT.rules_out("A word beside it gives it another meaning.", "вал 20 А двигателя")
def other_meaning(callout: Callout, around: Around) -> bool:
    is_named_before = not around.typed and around.meanings_before & {"quantity", "steel", "thread"}
    return (
        callout.is_bare
        and not callout.listed
        and bool(around.next_meanings() & LOOK_ALIKE_WORDS - {"steel"} or is_named_before)
    )


@IS_CALLOUT.shows("It stands on a dimension line.", "36Х")
def on_dimension_line(callout: Callout, around: Around) -> bool:
    is_near = len(around.before) <= 2 and _letters(callout, around).glued
    return around.opens_dimension() or (around.place is Place.DIMENSION_LINE and (is_near or not callout.is_bare))


@IS_CALLOUT.shows("The word for a hole, a shaft or a fit follows it.", "Шлифуют 30Х (вал)")
def cue_after(callout: Callout, around: Around) -> bool:
    word = around.next_word()
    is_english_prose = (
        word is not None and around.tokens[word].script == "latin" and not (around.typed or around.alone())
    )
    return bool(around.next_meanings() & {"hole", "shaft", "fit"}) and not is_english_prose


@IS_CALLOUT.shows("A word for a size, a part or an operation stands just before it.", "Расточить до 40А")
def cue_before(callout: Callout, around: Around) -> bool:
    cues = CUES | WEAK_CUES if around.typed else CUES
    if around.nearest(cues) is None:
        return around.follows({"machining"})
    return around.follows(cues) or around.follows({"mm"})  # Диаметр пиноли, мм: 70Д


@IS_CALLOUT.shows("A word for a size or a part heads the words before it.", "Диаметр отверстия в корпусе 100П")
def cue_further_back(callout: Callout, around: Around) -> bool:
    cue = around.nearest(CUES | WEAK_CUES if around.typed else CUES)
    if cue is None or not _letters(callout, around).glued:
        return False
    between = around.tokens[cue + 1 : callout.start]
    if "preposition" in meanings_in(between):
        return bool(callout.named.feature) and len(between) <= 3 and not meanings_in(between) & LOOK_ALIKE_WORDS
    return around.typed or (len(between) <= 2 and all(token.is_word for token in between))


@IS_CALLOUT.shows("It continues a list of callouts.", "Шейки вала: 25Н, 30Н и 35Г")
def listed(callout: Callout, around: Around) -> bool:
    return callout.listed


@IS_CALLOUT.rules_out("No sign and no word shows that the number is a size.", "Шкаф 40Н")
def nothing_shows_it(callout: Callout, around: Around) -> bool:
    return True


def rests_on_its_list(callout: Callout) -> bool:
    """Then it is a callout only if the phrase before it is one."""
    return callout.clues[0].test in (listed, listed_fit)
