"""What a spelling of a label would mean, and how believable that is on a drawing."""

import re
from collections.abc import Hashable, Iterator
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from xref.limits.legacy import built_in
from xref.limits.zone import FEATURES
from xref.marks.thread.tables import coarse_pitch, is_pitch
from xref.ocr.alphabet import as_label_symbols

_SIZE = r"(?:[1-9]\d{0,3}(?:,\d{1,3})?|0,\d{1,3})"
_SIZED = re.compile(rf"(Ø{{0,2}}|□)({_SIZE})(\D.*)?")
_ISO_CLASS = r"(?:[A-Za-zАВСЕНКМПРТХИ]|[Jj]S)(?:[5-9]|1[0-7])"
_ISO = re.compile(rf"{_ISO_CLASS}(?:/{_ISO_CLASS})?")
_THREAD = re.compile(r"([1-5]?)М([1-9]\d{0,2})(?:Х([0-5],?(?:[27]5|[34578])|[1-6])(?=\D|$|[1-3]А?КЛ))?-?(.*)")
_THREAD_GRADE = re.compile(r"КЛ,?([1-3]А?)|([1-3]А?)КЛ")
_FINISH = re.compile(r"(∇{1,4})(?:([1-9]|1[0-4])([АБВ]?))?")
_OTHER = re.compile(
    rf"(?:{_SIZE}Х)?\d{{1,3}}°(?:\d\d)?|R{_SIZE}|М?\d:\d+|\d{{5,}}|Ø?{_SIZE}[-Х]{_SIZE}|\d+(?:ОТВ|ШТ|ММ)|[^\dØ∇]*"
)
_DEVIATION = re.compile(r"([-+±]?)(?:0,?(\d{1,3})|([1-4])(?:,(\d{1,2}))?)")
_TO_LATIN = str.maketrans("АВСЕНКМПРТХИ", "ABcEHkMnpmxu")
_AS_DIGITS = str.maketrans("ОЗЧФ", "034Ø")
_FINEST_WITH_TRIANGLES = 3, 6, 9, 14

# How often each stands on a drawing, against how often the reader met it in training.
_MALFORMED = 0.01
_LOST_SIGN = 0.05
_AGREES_WITH_TABLE = 90, 1500  # with one limit and with two
_DISAGREES_WITH_TABLE = 0.3
_UNLIKE_ITS_CLASS = 0.03
_SHAFT_BASIS = 0.2  # a hole other than А
_COARSE_PITCH, _FINE_PITCH = 20, 5


class Meaning(NamedTuple):
    text: str  # as the ordinary reader takes it
    kind: str  # "ost", "gb159", "thread" or "finish" for an old mark; or else "iso", "size", "other" or "malformed"
    key: Hashable  # the same for spellings that would get the same answer
    weight: float = 1
    agrees: bool | None = None  # whether the limits that it states are those of our table
    name: Hashable = None  # its size and class, which a sheet may repeat with no limits
    has_own_pitch: bool = False  # a thread, with a pitch that its diameter can have

    @property
    def is_old(self) -> bool:
        return self.kind in ("ost", "gb159", "thread", "finish")


@cache
def _classes() -> dict[str, tuple[str, str]]:
    """The system and name of each old class, by its spelling."""
    return {as_label_symbols(name.replace("_", "")): (system, name) for system, _, name in built_in().old_classes()}


def _deviation(spelling: str) -> tuple[str, float] | None:
    """Commas vanish, so one is put back after a leading 0."""
    if spelling == "0":
        return "0", 1
    found = _DEVIATION.fullmatch(spelling.translate(_AS_DIGITS).strip("(),"))
    if not found or (found[3] and not found[1]):
        return None
    sign, fraction, whole, rest = found.groups()
    return sign + (f"0,{fraction}" if fraction else f"{whole},{rest or 0}"), 1 if sign else _LOST_SIGN


@lru_cache(maxsize=4096)
def _limits(upper: str, lower: str) -> list[tuple[str, tuple[Decimal, ...], float]]:
    """Each way to read the two rows as deviations: its text, its values in µm and its weight."""
    if not upper and not lower:
        return [("", (), 1)]
    ways: list[tuple[tuple[str, ...], float]] = [((), 1 if upper else _LOST_SIGN)]
    for row in filter(None, (upper, lower)):
        if not (read := _deviation(row)):
            return []
        text, weight = read
        signs = ("+", "-") if weight < 1 else ("",)
        ways = [((*texts, sign + text), so_far * weight) for texts, so_far in ways for sign in signs]
    found = []
    for texts, weight in ways:
        values = [1000 * Decimal(text.replace(",", ".").lstrip("±")) for text in texts]
        if "±" in "".join(texts):
            values = [values[0], -values[0]] * (len(texts) == 1)
        values = sorted((values + [Decimal(0)] * bool(values))[:2], reverse=True)
        if len(set(values)) == 2:
            found.append((f"({'/'.join(texts)})", tuple(values), weight))
    return found


@lru_cache(maxsize=4096)
def _in_tables(system: str, name: str, size: str) -> dict[tuple[Decimal, ...], float]:
    """The limits of the class as a hole and as a shaft, and how usual each is."""
    hole, shaft = (built_in().zone(system, feature, name, Decimal(size.replace(",", "."))) for feature in FEATURES)
    zones = (hole, _SHAFT_BASIS if shaft else 1), (shaft, 1)
    return {(Decimal(zone.upper_um), Decimal(zone.lower_um)): weight for zone, weight in zones if zone}


def _side(limits: tuple[Decimal, ...]) -> tuple[int, ...]:
    return tuple((value > 0) - (value < 0) for value in limits)


def _fit(sign: str, size: str, hole: str, shaft: str) -> Iterator[Meaning]:
    halves = [_classes().get(spelling) for spelling in (hole, shaft)]
    if halves[0] and halves[1] and halves[0][0] == halves[1][0]:
        system, names = halves[0][0], (halves[0][1], halves[1][1])
        if all(built_in().zones(system, *half) for half in zip(FEATURES, names, strict=True)):
            yield Meaning(f"{sign}{size}{'/'.join(names).replace('_', '')}", system, (size, names))
            return
    if _ISO.fullmatch(f"{hole}/{shaft}"):
        yield Meaning(
            f"{sign}{size}{hole.translate(_TO_LATIN)}/{shaft.translate(_TO_LATIN)}", "iso", (size, hole, shaft)
        )


def _sized(sign: str, size: str, rest: str, upper: str, lower: str) -> Iterator[Meaning]:
    if not rest and upper and lower:
        yield from _fit(sign, size, upper, lower)
    if rest.count("/") == 1 and not upper and not lower:
        yield from _fit(sign, size, *rest.split("/"))
    for text, limits, weight in _limits(upper, lower):
        if not rest:
            yield Meaning(sign + size + text, "size", (size, limits), weight)
        elif rest in _classes():
            system, name = _classes()[rest]
            ours = _in_tables(system, name, size)
            agrees = limits in ours if limits and ours else None
            if agrees:
                weight *= _AGREES_WITH_TABLE[all(limits)] * ours[limits]
            elif limits:
                alike = (usual * _DISAGREES_WITH_TABLE for zone, usual in ours.items() if _side(zone) == _side(limits))
                weight *= max(alike, default=_UNLIKE_ITS_CLASS)
            weight *= 1 if ours else _UNLIKE_ITS_CLASS
            written = sign + size + name.replace("_", "") + text
            yield Meaning(written, system, (size, name, limits), weight, agrees, (size, name))
        elif _ISO.fullmatch(rest):
            yield Meaning(sign + size + rest.translate(_TO_LATIN) + text, "iso", (size, rest, limits), weight)


def _pitch_weight(diameter: str, pitch: str) -> float:
    pitch_mm, coarse_mm = Decimal(pitch.replace(",", ".")), coarse_pitch(Decimal(diameter))
    if coarse_mm is None or not is_pitch(pitch_mm):
        return 1 if is_pitch(pitch_mm) else _UNLIKE_ITS_CLASS
    return _COARSE_PITCH if pitch_mm == coarse_mm else _FINE_PITCH if pitch_mm < coarse_mm else _UNLIKE_ITS_CLASS


def _thread(series: str, diameter: str, pitch: str | None, rest: str) -> Iterator[Meaning]:
    pitch = pitch and re.sub(r"^(\d)(?=\d)", r"\1,", pitch)  # commas vanish, and no pitch is over 6
    start = f"{series}М{diameter}" + (f"×{pitch}" if pitch else "")
    weight = _pitch_weight(diameter, pitch) if pitch else 1
    if grade := _THREAD_GRADE.fullmatch(rest):
        text = f"{start} кл.{(grade[1] or grade[2]).lower()}"
        kind = "thread"
    elif re.fullmatch(r"[4-8][gНhe]|[eЕDdFfНh]?", rest):
        text = start + "-" * (len(rest) > 1) + rest.translate(_TO_LATIN)
        kind = "iso" if len(rest) > 1 else "thread" if pitch and (series or rest) else "other"
    else:
        return
    yield Meaning(text, kind, text, weight, has_own_pitch=weight > 1)


def classes_with(triangles: str) -> list[str]:
    coarser, finest = (0, *_FINEST_WITH_TRIANGLES)[len(triangles) - 1 :][:2]
    return [f"{triangles}{grade}" for grade in range(coarser + 1, finest + 1)]


def _finish(triangles: str, grade: str | None, subrank: str | None) -> Meaning:
    if not grade:
        return Meaning(triangles, "finish" if len(triangles) > 1 else "other", triangles)
    usual = next(count for count, finest in enumerate(_FINEST_WITH_TRIANGLES, 1) if int(grade) <= finest)
    grade += (subrank or "").lower()
    return Meaning(triangles + grade, "finish", ("∇", grade), 1 if len(triangles) in (1, usual) else _UNLIKE_ITS_CLASS)


def meanings(line: str, upper: str, lower: str) -> list[Meaning]:
    """Of a spelling in the label reader's three rows."""
    line = re.sub(r"[()]|^[,:=°-]+|[,:-]+$", "", line)
    figures = re.sub(
        r"(?<=[\d,Ø∇])[ОЗЧ]|[ОЗЧФ](?=[\d,])|(?<=[СХЛШАВ])[ЗЧ]$", lambda at: at[0].translate(_AS_DIGITS), line
    )
    found: list[Meaning] = []
    if sized := _SIZED.fullmatch(figures):
        found += _sized(sized[1], sized[2], sized[3] or "", upper, lower)
    if not upper and not lower and (thread := _THREAD.fullmatch(figures)):
        found += _thread(*thread.groups())
    if finish := _FINISH.fullmatch(figures):  # any deviation is a neighbour's
        found.append(_finish(*finish.groups()))
    if found:
        return found
    limits = _limits(upper, lower)
    text = re.sub(r"(?<=\d)Х(?=\d)", "×", line) + (limits[0][0] if limits else f"({upper}/{lower})".replace("/)", ")"))
    is_known = bool(_OTHER.fullmatch(line) and limits)
    return [Meaning(text, "other" if is_known else "malformed", text, 1 if is_known else _MALFORMED)]
