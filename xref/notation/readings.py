"""Every way to read the part of a callout that follows its size."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from ..errors import CalloutError
from ..limits.legacy import Tables
from ..limits.zone import FEATURES, SYSTEMS
from ..messages import Message, joined
from .spelling import Rank, Spelled, spellings
from .stated import Stated, take_stated

_BREAK = re.compile(r"[ :§-]+|(?<=[0-9])(?=[^\W\d])")
SYSTEM_WORDS = {"ost": "OST", "gb159": "GB 159-59", "iso": "ISO"}


@dataclass(frozen=True, slots=True)
class Reading:
    system: str
    hole: str | None
    shaft: str | None

    @staticmethod
    def single(system: str, feature: str, name: str) -> "Reading":
        return Reading(system, name, None) if feature == "hole" else Reading(system, None, name)

    @property
    def halves(self) -> list[tuple[str, str]]:
        """Feature and class name, hole first."""
        return [(feature, name) for feature, name in (("hole", self.hole), ("shaft", self.shaft)) if name]

    @property
    def classes(self) -> str:
        return "/".join(name for _, name in self.halves)


@dataclass(frozen=True, slots=True)
class Readings:
    likely: tuple[Reading, ...]
    unlikely: tuple[Reading, ...]  # outranked; only stated limits can revive one
    stated: tuple[Stated | None, ...]  # for each half; empty where the callout states none


def _bare(token: str) -> str:
    return token.replace("§", " ").strip(" ().,;:")


def _splits(text: str) -> Iterator[tuple[str, str]]:
    if "/" in text:
        hole, _, shaft = text.partition("/")
        yield hole, shaft
    else:
        for gap in _BREAK.finditer(text):
            yield text[: gap.end()].rstrip(" :-"), text[gap.end() :]


def _singles(tables: Tables, token: str, system: str | None) -> dict[Reading, Rank]:
    if len(token) == 1 and token.islower():  # more likely an ISO class that lost its grade than a transliteration
        spelled = [one for one in spellings(tables, token, system) if one.rank is Rank.DIRECT]
    else:
        spelled = list(spellings(tables, token, system))
    return {Reading.single(one.system, one.feature, one.name): one.rank for one in spelled}


def _pairs(tables: Tables, top: str, bottom: str, system: str | None) -> dict[Reading, Rank]:
    holes, shafts = spellings(tables, top, system), spellings(tables, bottom, system)

    def believable(half: Spelled, rivals: tuple[Spelled, ...]) -> bool:
        """A3/f9 mixes two systems; it does not mean the ISO class A3."""
        return half.rank is not Rank.RARE or not any(r.system == "ost" and r.rank is Rank.DIRECT for r in rivals)

    return {
        Reading(hole.system, hole.name, shaft.name): max(hole.rank, shaft.rank)
        for hole, shaft in product(holes, shafts)
        if (hole.feature, shaft.feature, hole.system) == ("hole", "shaft", shaft.system)
        and believable(hole, holes)
        and believable(shaft, shafts)
        and (Rank.LOOSE not in (hole.rank, shaft.rank) or hole.name[0] == "А" or shaft.name[0] == "В")
    }


def _collect(tables: Tables, text: str, system: str | None) -> tuple[dict[Reading, Rank], tuple[Stated | None, ...]]:
    marked, groups = take_stated(text)
    if len(groups) <= 1 and (singles := _singles(tables, _bare(marked), system)):
        return singles, tuple(groups)
    for top, bottom in _splits(marked):
        if max(top.count("§"), bottom.count("§")) > 1:
            continue
        if pairs := _pairs(tables, _bare(top), _bare(bottom), system):
            stated = (groups[0] if "§" in top else None, groups[-1] if "§" in bottom else None)
            return pairs, stated if groups else ()
    return {}, ()


def _only(named: set[str], contradiction: dict[str, Message]) -> str | None:
    if len(named) > 1:
        both = joined((word for key, word in contradiction.items() if key in named), ", ")
        raise CalloutError(Message("conflict", "The callout and the options name both: {both}. Keep one.", both=both))
    return next(iter(named), None)


@lru_cache(maxsize=8192)
def read_classes(tables: Tables, text: str, hints: frozenset[str]) -> Readings:
    """`hints` are the systems and features that words and options name. A fit needs no feature and ignores it."""
    system = _only(SYSTEMS.keys() & hints, SYSTEMS)
    ranks, stated = _collect(tables, text, system)
    if not ranks:
        raise CalloutError(_why_unreadable(tables, text, system))
    best = min(ranks.values())
    if all(len(reading.halves) == 1 for reading in ranks) and (feature := _only(FEATURES.keys() & hints, FEATURES)):
        written = next(reading for reading, rank in ranks.items() if rank == best)
        ranks = {reading: rank for reading, rank in ranks.items() if reading.halves[0][0] == feature}
        if best not in ranks.values():
            raise CalloutError(
                Message(
                    "wrong_feature",
                    "Our tables have {name} only as a {has}, not as a {wanted}. Check the class, or leave out the "
                    "feature.",
                    name=written.classes,
                    has=FEATURES[written.halves[0][0]],
                    wanted=FEATURES[feature],
                )
            )
    likely = tuple(reading for reading, rank in ranks.items() if rank == best)
    return Readings(likely, tuple(reading for reading in ranks if reading not in likely), stated)


def _why_unreadable(tables: Tables, text: str, system: str | None) -> Message:
    if system and (others := _collect(tables, text, None)[0]):
        return Message(
            "wrong_system",
            "This is not a class of {wanted}, but it reads as {found}. Change the system, or leave it out.",
            wanted=SYSTEMS[system],
            found=SYSTEMS[min(others, key=others.__getitem__).system],
        )
    tokens = [_bare(token) for token in take_stated(text)[0].split("/")]
    if not any(tokens):
        return Message(
            "missing_class", "There is no class after the size. Add it, as in Ø50 А3, or use identify to find it."
        )
    unknown = [token for token in tokens if not spellings(tables, token)]
    if unknown or len(tokens) != 2:
        return Message(
            "unknown_class",
            "“{text}” is not a class in our tables. Write the size and then the class, as in Ø50 А3/Х3 or φ40 D/gc.",
            text=unknown[0] if unknown and unknown[0] else text,
        )
    if _pairs(tables, tokens[1], tokens[0], system):
        return Message("swapped_fit", "The shaft stands before the hole. A fit is written hole/shaft.")
    return Message(
        "bad_fit",
        "{text} is not a fit in our tables. A fit is a hole over a shaft, both of one system.",
        text="/".join(tokens),
    )


@lru_cache(maxsize=8192)
def designation(tables: Tables, reading: Reading) -> str:
    """The classes, followed by the fewest words that leave only this reading."""
    feature, system = reading.halves[0][0], reading.system
    for hints in ((), (feature,), (system,)):
        try:
            if read_classes(tables, reading.classes.replace("_", " "), frozenset(hints)).likely == (reading,):
                break
        except CalloutError:
            continue
    else:
        hints = (feature, system)  # type: ignore[assignment]
    return " ".join([reading.classes, *(SYSTEM_WORDS.get(hint, hint) for hint in hints)])
