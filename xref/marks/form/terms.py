"""The old names of faults of form and position."""

from typing import NamedTuple

from ...reading.tokens import Tokens

# Each key of [marks.form] that is a whole name, with its Russian and its Chinese row in form_words.csv.
ROWS = {
    "straightness": ("непрямолинейность", "不直度"),
    "flatness": ("неплоскостность", "不平度"),
    "roundness": ("некруглость", "不圆度"),
    "cylindricity": ("нецилиндричность", ""),
    "ovality": ("овальность", "椭圆度"),
    "lobing": ("огранка", ""),
    "cone": ("конусообразность", ""),
    "taper": ("конусность", ""),
    "barrel": ("бочкообразность", ""),
    "saddle": ("седлообразность", ""),
    "lengthwise": ("", "不柱度"),
    "bend": ("изогнутость", ""),
    "parallelism": ("непараллельность", "不平行度"),
    "perpendicularity": ("неперпендикулярность", "不垂直度"),
    "coaxiality": ("несоосность", "不同轴度"),
    "symmetry": ("несимметричность", "不对称度"),
    "position": ("", "位移度"),
    "crossing": ("непересечение осей", ""),
    "runout": ("радиальное биение", "径向跳动"),
}
_FACE_RUNOUT = ("торцовое биение", "端面跳动")
RUNOUTS = frozenset({*_FACE_RUNOUT, *ROWS["runout"]})  # still so named, and with the same value
_NAMES = frozenset(f"form.{key}" for key in ROWS)
_DIRECTIONS = frozenset({"form.radial", "form.face"})
_PROFILE = ("form.deviation", "form.profile", "form.longitudinal", "form.section")
OPENERS = _NAMES | _DIRECTIONS | {"form.shift", "form.deviation"}


class Term(NamedTuple):
    word: str  # its row
    end: int


def _runout(tokens: Tokens, at: int) -> Term | None:
    """runout = [direction ["и" direction]] "биение". Either direction is circular run-out."""
    word = at
    if "form.runout" not in tokens[at].meanings:
        word += 1 + 2 * ("list" in tokens[at + 1].meanings and bool(tokens[at + 2].meanings & _DIRECTIONS))
    if "form.runout" not in tokens[word].meanings:
        return None
    is_face = any("form.face" in token.meanings for token in tokens[at : word + 2])
    return Term((_FACE_RUNOUT if is_face else ROWS["runout"])[tokens[word].script == "chinese"], word + 1)


def _shift(tokens: Tokens, at: int) -> Term | None:
    """shift = "смещение" "осей" {word} "номинального" "расположения" """
    if "form.axis" in tokens[at + 1].meanings:
        for index in range(at + 2, at + 12):
            if "form.nominal" in tokens[index].meanings and "form.location" in tokens[index + 1].meanings:
                return Term("смещение осей от номинального расположения", at + 2)
    return None


def term_at(tokens: Tokens, at: int) -> Term | None:
    meanings = tokens[at].meanings
    if OPENERS.isdisjoint(meanings):
        return None
    if "form.runout" in meanings or meanings & _DIRECTIONS:
        return _runout(tokens, at)
    if names := meanings & _NAMES:
        return Term(ROWS[min(names).removeprefix("form.")][tokens[at].script == "chinese"], at + 1)
    if "form.shift" in meanings:
        return _shift(tokens, at)
    is_profile = all(meaning in tokens[at + step].meanings for step, meaning in enumerate(_PROFILE))
    return Term("отклонение профиля продольного сечения", at + 4) if is_profile else None
