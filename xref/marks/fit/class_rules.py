"""The rules for what follows a size: a class, a fit, or a class in words. Each gives every way to read its tokens."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from ...reading.context import is_count
from ...reading.named import Named
from ...reading.sizes import QUOTES, Size, is_diameter_sign, is_times, size, unit
from ...reading.spelling import is_class_letters
from ...reading.stated import Limits, limits, two_limits
from ...reading.tokens import EDGE, Gap, Tokens

Spelling = tuple[int | str, ...]  # tokens, or the text that they stand for
_HALF_GRADE = frozenset("аaАAαΑ")
_PRESS = frozenset({"ПР", "ПP", "ΠP", "ΠР", "ΠΡ", "PR"})
_GRADES_OF_FITS = "2", "3", "2а", "1", "4", "5"  # commonest first
_ROMAN = frozenset({"I", "II", "III", "IV", "V", "VI", "І", "ІІ", "ІІІ"})
_LABELS = frozenset("LlHНhSR")  # L 50 is a length, and Н 30 a height
_WORDS = frozenset({"preposition", "list", "link", "abbreviation", "gauge_side"})


class Repair(Enum):
    """What a way supplies that the text lacks."""

    LOOSE_GRADE = auto()
    LOST_BAR = auto()
    FAR_GRADE = auto()  # a grade in words, elsewhere in the sentence
    BASIC = auto()  # a grade with no letter


@dataclass(frozen=True, slots=True)
class Half:
    spelling: Spelling
    name_end: int
    graded: bool
    limits: Limits | None = None
    loose: bool = False

    @property
    def end(self) -> int:
        return self.limits.end if self.limits else self.name_end


@dataclass(frozen=True, slots=True)
class Way:
    halves: tuple[Half, ...]  # a class, or the hole and the shaft
    end: int
    repair: Repair | None = None
    old_only: bool = False  # only the old systems have such grades
    needs_rival: bool = False  # it ends in the middle of a word, so it stands only beside a reading of the whole
    second_size: Size | None = None  # Ø50А3/Ø50Х3
    grade_in_words: Spelling = ()  # of a fit that is called by its name

    @property
    def in_words(self) -> bool:
        return bool(self.grade_in_words)


@dataclass(frozen=True, slots=True)
class GradeWords:
    spelling: Spelling
    end: int


def is_word(tokens: Tokens, at: int) -> bool:
    """Whether letters that could be a class are a word here, as in `Ø20 в корпусе` or `Ø8 В корпусе`."""
    token, following = tokens[at], tokens[at + 1]
    if not token.capital:
        if following.symbol == "." and tokens[at + 2].script == token.script and tokens[at + 2].glued:  # т.е.
            return True
        goes_on = following.script or following.number or following.symbol == "Ø"
        return bool(token.meanings & _WORDS and following.gap and following is not EDGE and goes_on)
    if following.is_whole and following.gap is Gap.SPACE:  # В 3 местах
        following = tokens[at + 2]
    if (
        token.glued
        or not following.is_word
        or following.gap > Gap.SPACE
        or following.meanings & {"length", "preposition"}
    ):
        return False
    if tokens[at - 1].symbol == "." and "mm" in tokens[at - 2].meanings and len(token.letters) == 1:
        return True  # it opens the next sentence
    if "inside" in token.meanings and token.script == "cyrillic":
        return "locative" in following.meanings
    return "with" in token.meanings and "instrumental" in following.meanings


def _with_half_grade(tokens: Tokens, spelling: Spelling, end: int) -> tuple[Spelling, int]:
    token = tokens[end]
    if token.letters in _HALF_GRADE and tokens[end - 1].number != "999" and not tokens[end + 1].number.startswith("9"):
        if token.glued or (token.gap is Gap.SPACE and not token.capital and not is_word(tokens, end)):
            return (*spelling, end), end + 1
    elif token.letters in _HALF_GRADE and token.glued and tokens[end + 1].gap:
        return (*spelling, end), end + 1
    return spelling, end


def _is_explained(tokens: Tokens, at: int) -> bool:
    """Whether a number after a class has a job of its own: a count, a length, an angle, a steel or a size."""
    following = tokens[at + 1]
    if (
        is_count(tokens, at)
        or unit(tokens, at + 1)[0]
        or following.symbol in ("°", "%")
        or "steel" in following.meanings
    ):
        return following.script != "cyrillic" or "steel" not in following.meanings
    if is_times(tokens, at + 1) or following.symbol == "-":
        return is_diameter_sign(tokens, at + 2) or tokens[at + 3].symbol == "°"
    if (
        following.meanings & {"other_grade"}
        or "other_grade" in tokens[at + 2 + (tokens[at + 2].symbol == ".")].meanings
    ):
        return True
    return following.glued and bool(following.letters) and following.letters not in _HALF_GRADE


def _loose_digits(tokens: Tokens, at: int, joints: tuple[str, ...] = ("-",)) -> int | None:
    """A number that stands a little apart, and may be a grade."""
    is_joint = tokens[at].symbol in joints or (tokens[at].symbol, tokens[at + 2].symbol) == ("(", ")")
    at += is_joint and tokens[at].glued and tokens[at + 1].glued
    token = tokens[at]
    return at if token.number in ("9", "99") and token.gap <= Gap.RAISED and not _is_explained(tokens, at) else None


def _class_name(tokens: Tokens, at: int) -> Half | None:
    """class = letters [grade]; grade = digits ["а"]; a press fit has its number before its grade"""
    letters = tokens[at].letters
    if not letters or is_word(tokens, at):
        return None
    spelling: Spelling = (at,)
    end, second = at + 1, tokens[at + 1]
    stands_apart = second.letters and not second.capital and second.gap is Gap.SPACE and not is_word(tokens, end)
    if stands_apart and is_class_letters(letters + second.letters):  # a scan's П р
        spelling, end, letters = (at, end), end + 1, letters + second.letters
    is_press = letters.upper() in _PRESS
    if tokens[end].number and tokens[end].glued:
        if not tokens[end].is_whole:
            return None
        spelling, end = (*spelling, end), end + 1
    elif is_press and tokens[end].number == "9" and _loose_digits(tokens, end + 1) is not None:  # Пр 1 3
        spelling, end = (*spelling, end), end + 1
    graded = bool(tokens[end - 1].number)
    if graded and is_press and tokens[end - 1].number == "9":
        grade = _loose_digits(tokens, end, ("-", ".", ","))
        if grade is not None and tokens[grade].number == "9":
            spelling, end = (*spelling, grade), grade + 1
    if graded:
        spelling, end = _with_half_grade(tokens, spelling, end)
    if tokens[end].letters == "п" and tokens[end].gap <= Gap.SPACE and tokens[end + 1].symbol != ".":  # a bearing's Н п
        spelling, end = (*spelling, end), end + 1
    return Half(spelling, end, graded)


def _with_limits(tokens: Tokens, half: Half) -> Half:
    at = half.name_end + (tokens[half.name_end].symbol in QUOTES)
    if (counted := at + is_count(tokens, at)) and "hole" in tokens[counted].meanings:  # А3 4 отв. (+0,04)
        bracket = counted + 1 + (tokens[counted + 1].symbol == ".")
        at = bracket if tokens[bracket].symbol == "(" and limits(tokens, bracket) else at
    # After a comma or a colon, only a sign or a label shows that numbers are limits.
    following = tokens[at + 1]
    at += tokens[at].symbol in (",", ":") and (
        following.symbol in ("+", "-", "±", "(") or "limit" in following.meanings
    )
    return replace(half, limits=limits(tokens, at))


def _halves(tokens: Tokens, at: int) -> list[Half]:
    """half = class [limits]. A digit that stands apart gives a second reading."""
    name = _class_name(tokens, at)
    if name is None:
        return []
    plain, letters, following = _with_limits(tokens, name), tokens[at].letters, tokens[name.name_end]
    if name.graded or plain.limits:
        return [plain]
    is_label = letters in _LABELS and following.number not in ("", "9") and not _is_explained(tokens, name.name_end)
    times = is_times(tokens, at) and not (tokens[at].capital and tokens[at + 1].number == "9")
    grade = _loose_digits(tokens, name.name_end)
    if times:
        return []
    if "like_digit" in following.meanings and following.gap <= Gap.SPACE and not tokens[name.name_end + 1].script:
        return [Half((*name.spelling, name.name_end), name.name_end + 1, True)]  # Х з, which is an error
    if grade is None:
        return [] if is_label and following.gap <= Gap.SPACE else [plain]
    loose = _with_limits(tokens, Half(*_with_half_grade(tokens, (*name.spelling, grade), grade + 1), True, loose=True))
    # Nothing else explains the digit before limits or a bar, or at the very end after a code such as gb.
    ends_code = tokens[loose.end] is EDGE and letters.isascii() and letters[1:].islower()
    return [loose] if loose.limits or _bar(tokens, loose.end) or ends_code or is_label else [plain, loose]


def _bar(tokens: Tokens, at: int) -> bool:
    token = tokens[at]
    return token.symbol == "/" or (token.symbol in ("\\", "|") and token.glued and tokens[at + 1].glued)


def _runs_on(tokens: Tokens, half: Half) -> bool:
    """Whether the class is only the start of something longer: А3钢, L=100, А-III, G1/2, 16К20Ф3."""
    if half.limits:
        return False
    token, following = tokens[half.end], tokens[half.end + 1]
    if token.symbol == "=" or (not half.graded and token.letters in _ROMAN):
        return True
    if not token.glued or is_times(tokens, half.end) or is_diameter_sign(tokens, half.end):
        return False
    if token.script == "chinese":
        is_material = token.meanings & {"steel", "model"} and "part" not in following.meanings
        could_be_steel = not half.graded or tokens[half.end - 2].letters in ("A", "А")
        is_counted = half.graded and "count" in token.meanings and "hole" not in token.meanings
        return bool(is_material and could_be_steel) or is_counted
    if token.script:
        return not token.meanings & {"standard", "shaft"}
    if token.symbol == "-" and following.glued and not half.graded:
        is_code = bool(following.number) and not is_count(tokens, half.end + 1)
        return is_code or following.letters in _ROMAN or following.letters == tokens[half.end - 1].letters
    return token.symbol in ("°", "·", "⋅") or (token.symbol == "." and following.glued and bool(following.number))


def _limits_in_order(tokens: Tokens, hole: Half, shaft: Half) -> tuple[tuple[Half, Half], int]:
    """Of two sets of limits after a fit, the first is the hole's. Gives the halves and their end."""
    if not hole.limits and (both := two_limits(tokens, shaft.name_end)):
        hole, shaft = replace(hole, limits=both[0]), replace(shaft, limits=both[1])
    return (hole, shaft), shaft.end


def _fits(tokens: Tokens, hole: Half) -> list[Way] | None:
    """fit = half "/" [size] half. None if the bar is no fraction's."""
    at = hole.end + 1
    second_size = size(tokens, at)
    if second_size and "class" not in tokens[second_size.end].meanings:
        second_size = None
    shafts = _halves(tokens, second_size.end if second_size else at + (tokens[at].symbol in QUOTES))
    if not shafts:
        apart = tokens[at].is_word and (tokens[at].meanings or tokens[at].gap)
        return None if apart or is_count(tokens, at) or is_diameter_sign(tokens, at) or second_size else []
    ways = [
        Way(
            *_limits_in_order(tokens, hole, shaft), Repair.LOOSE_GRADE if shaft.loose else None, second_size=second_size
        )
        for shaft in shafts
        if not _runs_on(tokens, shaft) and not (_bar(tokens, shaft.end) and tokens[shaft.end + 1].letters)
    ]
    return [Way((hole,), hole.end), *ways] if second_size else ways


def _lost_bar(tokens: Tokens, hole: Half, capital: bool) -> Way | None:
    """Two classes side by side may be a fraction whose bar was lost."""
    at = hole.end + (tokens[hole.end].symbol in ("-", ":", ",", "|", "\\"))
    token = tokens[at]
    if "class" not in token.meanings or token.gap > Gap.LINE or token.letters in _ROMAN:
        return None
    is_length = is_times(tokens, at) and capital and not token.capital and token.script == "cyrillic"
    is_gauge = "gauge_side" in token.meanings and token.letters.isupper() and hole.graded
    shafts = [] if is_length or (is_gauge and not tokens[at + 1].number) else _halves(tokens, at)
    if not shafts or _runs_on(tokens, shafts[-1]) or _bar(tokens, shafts[-1].end):
        return None
    return Way((hole, shafts[-1]), shafts[-1].end, Repair.LOST_BAR)


def class_ways(tokens: Tokens, at: int) -> list[Way]:
    """classes = fit | half. The plain reading, if there is one, comes first."""
    ways: list[Way] = []
    for half in _halves(tokens, at):
        if _bar(tokens, half.end) and (fits := _fits(tokens, half)) is not None:
            return fits
        rival = _lost_bar(tokens, half, tokens[at].capital)
        runs_on = _runs_on(tokens, half)
        if rival or not runs_on:
            ways.append(Way((half,), half.end, Repair.LOOSE_GRADE if half.loose else None, needs_rival=runs_on))
        elif tokens[half.end].symbol == "-" and _loose_digits(tokens, half.end) is not None:  # А-3
            ways.append(Way((half,), half.end, needs_rival=True))
        ways += [rival] if rival else []
    return ways


def _ordinal(tokens: Tokens, at: int) -> tuple[Spelling, int] | None:
    """3, 2а, 3-го, третьего, 三"""
    token = tokens[at]
    if "numerals" in token.meanings:
        return (token.value,), at + 1
    if token.number not in ("9", "99"):
        return None
    spelling, end = _with_half_grade(tokens, (at,), at + 1)
    ending = end + (tokens[end].symbol == "-")
    has_ending = tokens[ending].glued and tokens[ending].script and not tokens[ending].meanings & {"grade", "fits"}
    return spelling, (ending + 1 if has_ending and tokens[ending].script != "chinese" else end)


def _grade_word(tokens: Tokens, at: int) -> int | None:
    if "grade" not in tokens[at].meanings:
        return None
    at += 1 + (tokens[at + 1].symbol == ".")
    if "other_grade" in tokens[at].meanings:
        return None
    return at + ("accuracy" in tokens[at].meanings)


def grade_words(tokens: Tokens, at: int) -> GradeWords | None:
    """grade in words = ["по"] (ordinal "класса" ["точности"] | "класс" ["точности"] ordinal)"""
    at += tokens[at].symbol in (",", "(")
    at += "by" in tokens[at].meanings
    at += "accuracy" in tokens[at].meanings
    if (ordinal := _ordinal(tokens, at)) and (end := _grade_word(tokens, ordinal[1])):
        return GradeWords(ordinal[0], end)
    end = None if "other_grade" in tokens[at - 1].meanings else _grade_word(tokens, at)
    if end and (ordinal := _ordinal(tokens, end + (tokens[end].symbol in (":", "-")))):
        return GradeWords(*ordinal)
    return None


def with_grade(way: Way, grade: GradeWords, end: int, repair: Repair | None = None) -> Way:
    halves = (half if half.graded else replace(half, spelling=half.spelling + grade.spelling, graded=True)
              for half in way.halves)  # fmt: skip
    return Way(tuple(halves), end, repair, old_only=True)


def named_fit(tokens: Tokens, at: int) -> list[Way]:
    """class in words = [ordinal] name [ordinal] ["посадке"] [grade in words], as in по ходовой посадке 2 класса"""
    number: Spelling = ()
    if ordinal := _ordinal(tokens, at):
        number, at = ordinal
    if "fits" not in tokens[at].meanings:
        return []
    letter, is_called_fit = tokens[at].value, "fit" in tokens[at - 1].meanings | tokens[at + 1].meanings
    at += 1 + ("fit" in tokens[at + 1].meanings)
    if not number and not grade_words(tokens, at) and (ordinal := _ordinal(tokens, at)):
        number, at = ordinal
    at += "fit" in tokens[at].meanings
    grade = grade_words(tokens, at)
    if (number and letter != "Пр") or not (grade or (is_called_fit and not number)):
        return []
    ways = []
    for each in [grade] if grade else [GradeWords((name,), at) for name in _GRADES_OF_FITS]:
        half = Half((letter, *number, *each.spelling), each.end, True, limits(tokens, each.end))
        ways.append(Way((half,), half.end, old_only=True, grade_in_words=each.spelling))
    return ways


def parts_of_fit(way: Way, named: Named) -> list[Way]:
    """A fit's name belongs to the part that is not basic. With no basis named, a hole may be either."""
    (half,) = way.halves
    basic = replace(half, spelling=("В" if named.basis == "shaft" else "А", *way.grade_in_words))
    if named.basis and not named.feature:
        basic = replace(basic, limits=None)
        return [replace(way, halves=(basic, half) if named.basis == "hole" else (half, basic))]
    if named.basis:
        return [replace(way, halves=(basic,)) if named.feature == named.basis else way]
    return [replace(way, halves=(basic,)), way] if named.feature == "hole" else [way]


def grade_alone(tokens: Tokens, at: int) -> list[Way]:
    """A grade with no letter means a basic hole or shaft. Only ОСТ's grades are called класс."""
    grade = grade_words(tokens, at)
    if grade is None:
        return []
    letters = "АВ" if any(token.script == "cyrillic" for token in tokens[at : grade.end]) else "АВDd"
    halves = (Half((letter, *grade.spelling), grade.end, True, limits(tokens, grade.end)) for letter in letters)
    return [Way((half,), half.end, Repair.BASIC, old_only=True) for half in halves]
