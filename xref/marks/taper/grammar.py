"""The shapes of a taper, a slope and a tool taper."""

from dataclasses import dataclass

from ...reading.tokens import Gap, Token, Tokens
from ..protocol import Phrase

TAPER_SIGNS = frozenset("◁▷⊲⊳◅▻◃▹")
SLOPE_SIGNS = frozenset("∠⦣")
TAPER_LETTERS = frozenset("КK")
SHORT_LETTERS = frozenset("BВ")
_NUMBER_SIGNS = frozenset("№#")
_HALVES = frozenset("aаbбв")  # of an old short Morse taper, as in 2b


@dataclass(frozen=True, slots=True)
class TaperPhrase(Phrase):
    family: str  # `taper` or `slope` for a ratio; else as in tool_tapers.csv
    number: int  # the ratio's first, or the size
    is_named: bool = True  # by a word or a sign, and not only by a letter or two
    half: int | None = None
    grade: int | None = None  # of the angle, as in АТ8


def _means(token: Token, meaning: str) -> bool:
    return f"taper.{meaning}" in token.meanings


def _is_ratio(tokens: Tokens, at: int) -> bool:
    return tokens[at].is_whole and tokens[at + 1].symbol in (":", "∶") and bool(tokens[at + 2].number)


def _ratio_family(token: Token) -> str | None:
    if _means(token, "taper") or token.symbol in TAPER_SIGNS:
        return "taper"
    return "slope" if _means(token, "slope") or token.symbol in SLOPE_SIGNS else None


def ratio(tokens: Tokens, at: int) -> TaperPhrase | None:
    """ratio = ("конусность" | "уклон" | "◁" | "∠" | "К") [sign] ["="] number ":" number | number ":" number "锥度" """
    if _is_ratio(tokens, at):
        word = tokens[at + 3]
        family = _ratio_family(word) if word.script in ("chinese", "latin") and word.gap <= Gap.SPACE else None
        return TaperPhrase(at, at + 4, family, at) if family and not tokens[at + 4].number else None
    family, number = _ratio_family(tokens[at]), at + 1
    if family is None and tokens[at].letters not in TAPER_LETTERS:
        return None
    if family and tokens[number].symbol and _ratio_family(tokens[number]):
        family, number = _ratio_family(tokens[number]), number + 1
    number += bool(family) and tokens[number].letters in ("К", "K", "C")
    number += tokens[number].symbol in ("=", ":") or "link" in tokens[number].meanings
    if not _is_ratio(tokens, number) or tokens[number].gap > Gap.LINE:
        return None
    return TaperPhrase(at, number + 3, family or "taper", number, is_named=bool(family))


def _is_number_sign(token: Token) -> bool:
    return token.symbol in _NUMBER_SIGNS or _means(token, "number")


def _past_number_sign(tokens: Tokens, at: int) -> int:
    is_sign = _is_number_sign(tokens[at]) or tokens[at].letters == "N"
    return at + 1 + (tokens[at + 1].symbol == ".") if is_sign else at


def _with_tail(tokens: Tokens, at: int, family: str, number: int, is_named: bool) -> TaperPhrase | None:
    """tail = ["a" | "b"] ["号"] ["АТ" grade] [standard]"""
    end, half, grade = number + 1, None, None
    if not tokens[number].is_whole or tokens[number].gap > Gap.SPACE or _is_ratio(tokens, number):
        return None
    if family == "Morse" and tokens[end].glued and tokens[end].letters.lower() in _HALVES:
        half, end = end, end + 1
    if tokens[end].glued and _is_number_sign(tokens[end]):
        end += 1 + _means(tokens[end + 1], "taper")
    if tokens[end].letters in ("АТ", "AT") and tokens[end + 1].is_whole:
        grade, end = end + 1, end + 2
    if tokens[end].glued and (tokens[end].letters or tokens[end].symbol in ("°", "×")):
        return None
    standard = end + ("by" in tokens[end].meanings)
    is_steep, is_cited = _means(tokens[standard], "steep"), _means(tokens[standard], "standard")
    if family == "7:24" and not is_steep:
        return None
    end = standard + 1 if is_cited or is_steep else end
    return TaperPhrase(at, end, family, number, is_named or is_cited, half, grade)


def tool_taper(tokens: Tokens, at: int) -> TaperPhrase | None:
    """tool_taper = ["конус"] ("Морзе" ["№"] | "КМ" | ["Морзе"] "B" | "Метр.") number tail | "конус" number standard"""
    words = at
    while words < at + 4 and tokens[words].meanings & {"taper.taper", "taper.morse", "taper.metric", "taper.short"}:
        words += 1 + (tokens[words + 1].symbol == "." and not tokens[words].meanings & {"taper.taper", "taper.morse"})
    said = frozenset().union(*(token.meanings for token in tokens[at:words]))
    is_named, token = bool(said & {"taper.taper", "taper.morse"}), tokens[words]
    if token.letters in SHORT_LETTERS and tokens[words + 1].glued:
        return _with_tail(tokens, at, "short Morse", words + 1, is_named)
    if _means(token, "initials") and token.capital:
        return _with_tail(tokens, at, "Morse", words + 1 + (tokens[words + 1].symbol == "-"), is_named)
    family = "Morse" if "taper.morse" in said else "metric" if "taper.metric" in said else "7:24"
    return _with_tail(tokens, at, family, _past_number_sign(tokens, words), is_named) if said else None


def morse_after_number(tokens: Tokens, at: int) -> TaperPhrase | None:
    """morse_after_number = ["#" | "No."] digit ["号"] "莫氏" ["锥度"]"""
    number = _past_number_sign(tokens, at)
    word = number + 1 + _is_number_sign(tokens[number + 1])
    if tokens[number].number not in ("0", "9") or not _means(tokens[word], "morse") or tokens[word].gap > Gap.SPACE:
        return None
    if tokens[word].script == "cyrillic" or tool_taper(tokens, word):  # the first number is an item's
        return None
    return TaperPhrase(at, word + 1 + _means(tokens[word + 1], "taper"), "Morse", number)
