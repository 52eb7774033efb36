"""The shapes of these marks. Each rule takes the whole mark, so that no piece of it is left to be read as a fit."""

from dataclasses import dataclass

from ...reading.sizes import is_times, size
from ...reading.tokens import EDGE, Gap, Tokens
from ..protocol import Phrase

_REACH = 40
_JOINERS = frozenset('×-/·•∙⋅"″”')
_INCH_MARKS = frozenset("\"″”'")
_FRACTIONS = frozenset("½¼¾⅛⅜⅝⅞")
_KEYWAY = frozenset({"ПШ", "Пш", "пш"})
_PIPE = frozenset({"Rc", "Rp", "RC", "ZG", "KG"})
_PIPE_OR_CLASS = frozenset({"G", "R", "K", "К", "Z"})
_INCH_SERIES = frozenset({"UN", "UNS", "UNJ", "BSF", "NC", "NF"})
_OLD_MATING = frozenset({"С", "Д", "Х", "Ш", "X", "Db", "Dc", "De"})
_MATING = frozenset("АВСЕНДABCDEH")
_FIRST_LETTERS = (
    _KEYWAY | _PIPE | _PIPE_OR_CLASS | {"D", "d", "b", "Д", "Эв", "ЭВ", "эв", "S", "T", "Т", "КМ", "MT", "W"}
)
_FIRST_SYMBOLS = frozenset("Ø#◁▷⊲⊳◅▻")
_FIRST_WORDS = frozenset(f"untabled.{word}" for word in ("degree", "taper", "morse", "pipe", "trapezoid", "buttress"))


@dataclass(frozen=True, slots=True)
class Named(Phrase):
    thing: str
    is_old: bool = False
    denominator: int | None = None  # the token that must be a power of two
    teeth: int | None = None  # the token that must be a spline's number of teeth
    is_slight: bool = False  # so little of it is written that it may be something else


def _dotted(tokens: Tokens, at: int) -> int:
    return at + 1 + (tokens[at + 1].symbol == ".")


def _follows(tokens: Tokens, at: int, meaning: str) -> bool:
    return any(meaning in token.meanings for token in tokens[max(at - 3, 0) : at])


def _run(tokens: Tokens, at: int) -> int:
    """Past the numbers, letters and signs that are written together, or with spaces round a sign."""
    end = at
    for index in range(at, at + _REACH):
        token, before = tokens[index], tokens[index - 1]
        is_joiner = token.symbol in _JOINERS or (token.symbol == "." and tokens[index + 1].glued)
        if token.gap > Gap.SPACE or not (
            token.number or token.letters or is_joiner or "untabled.left" in token.meanings
        ):
            break
        spaced = is_times(tokens, index) or is_times(tokens, index - 1) or {token.symbol, before.symbol} & set("/·")
        if not (token.glued or spaced):
            break
        if not is_joiner or token.symbol in _INCH_MARKS:
            end = index + 1
    return end


def _tail(tokens: Tokens, at: int) -> int:
    """tail = {classes | "(" pitch ")" | "кл." grade | standard}"""
    for _ in range(5):
        at = _run(tokens, at)
        token = tokens[at]
        if token.gap > Gap.SPACE:
            break
        is_class = token.capital and token.letters and ("class" in token.meanings or token.letters[0] in "SUL")
        if "numbered" in token.meanings or (is_class and tokens[at + 1].number in ("", "9")):
            at += 1
        elif "grade" in token.meanings and tokens[_dotted(tokens, at)].number == "9":
            at = _dotted(tokens, at) + 1
        elif token.number == "9" and "grade" in tokens[at + 1].meanings:
            at += 2
        elif "untabled.left" in token.meanings:
            at += 1 + (tokens[at + 1].symbol == "." and "grade" in tokens[at + 2].meanings)
        elif token.symbol == "(" and token.glued and tokens[at + 3].symbol == ")":
            at += 4
        else:
            break
    return at


def _has_grade(tokens: Tokens, start: int, end: int) -> bool:
    return any("grade" in token.meanings for token in tokens[start:end])


def keyway(tokens: Tokens, at: int) -> Named | None:
    """keyway = [size ["×" number]] [class "/"] "ПШ" ["1"] ["/" class]"""
    if not any(token.letters in _KEYWAY for token in tokens[at : at + 9]):
        return None
    found = size(tokens, at)
    letters = found.end if found else at
    if found:
        letters += 2 * (is_times(tokens, letters) and bool(tokens[letters + 1].number))
        bar = letters + 1 + (tokens[letters + 1].number == "9")
        if tokens[letters].letters not in _KEYWAY and tokens[letters].letters and tokens[bar].symbol == "/":
            letters = bar + 1
    if tokens[letters].letters not in _KEYWAY or (letters > at and tokens[letters].gap > Gap.SPACE):
        return None
    if tokens[letters + 1].symbol == "-":
        return None
    is_slight = not (found or _follows(tokens, at, "hole_name"))
    return Named(at, _run(tokens, letters + 1), "keyway", True, is_slight=is_slight)


def _spline_run(tokens: Tokens, at: int) -> int:
    """Classes may stand apart from their sizes: 8×36 H7/e8×40 H12/a11."""
    end = _run(tokens, at)
    for _ in range(3):
        if end == at or not tokens[end].letters or tokens[end].gap > Gap.SPACE or not tokens[end + 1].glued:
            break
        further = _run(tokens, end + 1)
        if not any(is_times(tokens, index) for index in range(end, further)):
            break
        end = further
    return end


def spline(tokens: Tokens, at: int) -> Named | None:
    """spline = ["D" | "d" | "b" | "Эв."] ["-"] number "×" number [classes] "×" number tail"""
    letters = tokens[at].letters
    is_involute, is_centred = letters.lower() == "эв", letters in ("D", "d", "b", "Д")
    first = _dotted(tokens, at) if is_involute else at + is_centred
    has_dash = first > at and tokens[first].symbol == "-"
    first += has_dash
    if not tokens[first].number:
        return None
    run = _spline_run(tokens, first + 1)
    signs = [index for index in range(first, run) if is_times(tokens, index)]
    if len(signs) < 2 - is_involute:
        return None
    end = _tail(tokens, run)
    is_old = any(token.script == "cyrillic" and token.capital and token.letters for token in tokens[run:end])
    has_flank_class = any(
        tokens[sign + 1].number and tokens[sign + 2].letters in ("H", "g", "h") and not tokens[sign + 3].number
        for sign in signs[1:2]
    )
    if (
        is_involute
        or "untabled.involute" in tokens[end - 1].meanings
        or (has_flank_class and tokens[run - 3].symbol == "/")
    ):
        return Named(at, end, "involute_spline", is_involute)
    classes = sum(bool(tokens[index].letters) for index in range(first, run) if index not in signs)
    is_named = _follows(tokens, at, "untabled.spline") or "untabled.spline" in tokens[end - 1].meanings
    is_chinese = tokens[first + 1].letters in ("D", "d", "b") and (
        tokens[first + 2].symbol == "-" or (first + 2 in signs and len(signs) > 2)  # 6D-28×23×6, 6D×26×23×6
    )
    if is_named or has_dash or is_chinese or (classes > 1 and (len(signs) > 2 or tokens[first + 1].symbol == "-")):
        return Named(at, end, "spline", is_old)
    return Named(at, end, "spline", is_old, teeth=first) if is_centred and tokens[first].is_whole else None


def gear(tokens: Tokens, at: int) -> Named | None:
    """gear = ["Ст." ["точности"]] degree ["-" degree "-" degree] ["-"] mating [standard]"""
    has_word = "untabled.degree" in tokens[at].meanings
    first = _dotted(tokens, at) if has_word else at
    if has_word and "accuracy" in tokens[first].meanings:
        first = _dotted(tokens, first)
    if tokens[first].number not in ("9", "99") or (not has_word and tokens[at].glued and tokens[at - 1].symbol == "-"):
        return None
    has_three = all(tokens[first + step].symbol == "-" and tokens[first + step + 1].is_whole for step in (1, 3))
    mating = first + (5 if has_three else 1)
    if "untabled.degree" in tokens[mating].meanings and tokens[mating].script == "chinese":  # 8级-Dc
        has_word, mating = True, mating + 1
    elif has_word and "steel" in tokens[at].meanings and first == at + 1 and tokens[first].glued and not has_three:
        return None  # Ст3-С
    has_dash = tokens[mating].symbol == "-"
    mating += has_dash
    letters = tokens[mating].letters
    if not letters or tokens[mating].gap > Gap.SPACE:
        return None
    end = _run(tokens, mating + 1)
    standard = end + ("by" in tokens[end].meanings)
    if "untabled.gear" in tokens[standard].meanings:
        end = standard + 1
    else:
        is_mating = letters in _OLD_MATING or (letters[0] in _MATING and len(letters) < 3)
        has_small_degrees = all(token.number in ("", "9") for token in tokens[first:mating])
        if not (is_mating and has_small_degrees and (has_three or (has_word and has_dash))):
            return None
    return Named(at, end, "gear", letters in _OLD_MATING - {"С"})


def taper(tokens: Tokens, at: int) -> Named | None:
    """taper = ("конус" | "◁") number ":" number | ["конус"] "Морзе" ["№"] number | number "号" "莫氏" | "КМ" number"""
    token = tokens[at]
    if token.letters in ("КМ", "MT"):
        is_alone = at == 0 and tokens[1].number == "9" and tokens[2] is EDGE
        return Named(at, at + 2, "taper", is_slight=True) if is_alone else None
    if token.number:
        word = at + 1 + ("untabled.number" in tokens[at + 1].meanings)
        is_morse = "untabled.morse" in tokens[word].meanings and not tokens[word + 1].number
        return Named(at, word + 1 + ("untabled.taper" in tokens[word + 1].meanings), "taper") if is_morse else None
    number, is_morse = at, False
    while number < at + 4 and (
        tokens[number].meanings & {"untabled.taper", "untabled.morse", "untabled.number"}
        or (tokens[number].symbol and tokens[number].symbol in "◁▷⊲⊳◅▻№#.")
    ):
        is_morse |= "untabled.morse" in tokens[number].meanings
        number += 1
    if not tokens[number].number or token.symbol == "#" or number == at or tokens[number].gap > Gap.SPACE:
        return None
    if tokens[number + 1].symbol in (":", "∶") and tokens[number + 2].number:
        return Named(at, number + 3, "taper")
    if is_morse and tokens[number].number in ("0", "9"):
        return Named(at, number + 1 + ("untabled.number" in tokens[number + 1].meanings), "taper")
    return None


def inch_thread(tokens: Tokens, at: int) -> Named | None:
    """inch_thread = ["G" | "Rc" | "К" | "Труб." | "#"] inches ["-" number] [series] tail"""
    token = tokens[at]
    letters = token.letters
    first = at + (token.symbol in ("#", "Ø") or letters == "W" or letters in _PIPE or letters in _PIPE_OR_CLASS)
    has_word = "untabled.pipe" in tokens[first].meanings
    first = _dotted(tokens, first) if has_word else first
    is_pipe = has_word or letters in _PIPE or letters in _PIPE_OR_CLASS
    fraction = first + (tokens[first].number == "9")
    if is_pipe and tokens[fraction].symbol in _FRACTIONS:
        return Named(at, _tail(tokens, fraction + 1), "pipe_thread", has_word)
    if letters == "Rc" and at == 0 and tokens[1] is EDGE:
        return Named(at, at + 1, "pipe_thread", is_slight=True)
    if not tokens[first].is_whole or (first > at and tokens[first].gap > Gap.SPACE):
        return None
    bar = first + 1 + (tokens[first + 1].is_whole and tokens[first + 2].symbol == "/")
    bar += 2 * (tokens[bar].symbol == "-" and tokens[bar + 2].symbol == "/")
    denominator = bar + 1 if tokens[bar].symbol == "/" and tokens[bar + 1].is_whole else None
    end = denominator + 1 if denominator else first + 1
    has_mark = tokens[end].symbol in _INCH_MARKS
    end += has_mark + (tokens[end].symbol == tokens[end + 1].symbol == "'")
    has_pitch = (tokens[end].symbol == "-" or is_times(tokens, end)) and bool(tokens[end + 1].number)
    series = end + 2 * has_pitch
    series += tokens[series].symbol == "-"
    if tokens[series].gap <= Gap.SPACE:
        if "untabled.inch" in tokens[series].meanings or (tokens[series].letters in _INCH_SERIES and has_pitch):
            return Named(at, _tail(tokens, series + 1), "inch_thread")
        if "untabled.pipe_series" in tokens[series].meanings or (
            has_mark and "untabled.pipe" in tokens[series].meanings
        ):
            return Named(at, _tail(tokens, series + 1), "pipe_thread")
    in_inches, is_named = has_mark or bool(denominator), _follows(tokens, at, "thread")
    if is_pipe:
        is_named |= tokens[end].symbol == "-" and tokens[end + 1].letters in ("A", "B", "А", "В")
        is_whole_size = tokens[first].number == "9" and (letters in _PIPE or (letters == "G" and is_named))
        if not (in_inches or is_whole_size):
            return None
        end = _tail(tokens, end)
        is_old = _has_grade(tokens, at, end) or (has_word and token.capital and tokens[first - 1].symbol == ".")
        return Named(at, end, "pipe_thread", is_old, denominator)
    graded = _has_grade(tokens, series, series + 2)
    counts_threads = has_pitch and tokens[end].symbol == "-" and has_mark
    if token.symbol != "Ø" and in_inches and (is_named or letters == "W" or counts_threads or (has_mark and graded)):
        return Named(at, _tail(tokens, end), "inch_thread", graded, denominator)
    return None


def power_thread(tokens: Tokens, at: int) -> Named | None:
    """power_thread = ("Tr" | "Трап." | "Уп." | "S" | "T") number "×" pitch tail"""
    token = tokens[at]
    is_buttress = "untabled.buttress" in token.meanings or token.letters == "S"
    if not (is_buttress or "untabled.trapezoid" in token.meanings or token.letters in ("T", "Т")):
        return None
    first = _dotted(tokens, at)
    first += tokens[first].symbol == "Ø"
    if not tokens[first].number or tokens[first].gap > Gap.SPACE:
        return None
    has_pitch = is_times(tokens, first + 1)
    if token.letters:  # alone, S is a thickness and T anything
        has_class = tokens[first + 3].symbol in ("-", "(") and tokens[first + 3].glued
        if not (has_pitch and (has_class or _follows(tokens, at, "thread"))):
            return None
    elif not has_pitch and (tokens[first - 1].symbol == "." or not tokens[first].glued):
        return None
    end = _tail(tokens, first + 1)
    is_old = (token.script == "cyrillic" and not token.letters) or _has_grade(tokens, at, end)
    return Named(at, end, "buttress_thread" if is_buttress else "trapezoid_thread", is_old, is_slight=not has_pitch)


def named_at(tokens: Tokens, at: int) -> Named | None:
    token = tokens[at]
    if not (
        token.number
        or token.letters in _FIRST_LETTERS
        or token.symbol in _FIRST_SYMBOLS
        or not _FIRST_WORDS.isdisjoint(token.meanings)
    ):
        return None
    for rule in (keyway, spline, gear, taper, inch_thread, power_thread):
        if found := rule(tokens, at):
            return found
    return None
