"""Every class or fit that the written names can stand for, narrowed by words and options."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ...limits.legacy import Tables, split_name
from ...limits.zone import FEATURES, SYSTEMS
from ...messages import Message, joined
from ...reading.named import Named
from ...reading.spelling import Rank, Spelled, spellings
from .class_rules import Repair
from .match import family

SYSTEM_WORDS = {"ost": "OST", "gb159": "GB 159-59", "iso": "ISO"}
NO_SYSTEM = "none"  # of limits that are stated with no class


class Reading(NamedTuple):
    system: str
    hole: str | None
    shaft: str | None

    @staticmethod
    def single(system: str, feature: str, name: str) -> "Reading":
        return Reading(system, name, None) if feature == "hole" else Reading(system, None, name)

    @property
    def halves(self) -> list[tuple[str, str]]:
        """Feature and class name, hole first."""
        return [(feature, name) for feature, name in (("hole", self.hole), ("shaft", self.shaft)) if name is not None]

    @property
    def classes(self) -> str:
        return "/".join(name for _, name in self.halves)

    @property
    def feature(self) -> str | None:
        """None for a fit."""
        return "hole" if self.shaft is None else "shaft" if self.hole is None else None

    @property
    def has_basis(self) -> bool:
        return any(family(self.system, *half) == "basic" for half in self.halves)


class Written(NamedTuple):
    """One way to read the tokens, spelled out."""

    names: tuple[str, ...]  # a class, or the hole and the shaft; an empty name where there are only limits
    repair: Repair | None = None
    old_only: bool = False
    needs_rival: bool = False


class Choice(NamedTuple):
    reading: Reading
    way: int  # which of the written ways it comes from


@dataclass(frozen=True, slots=True, eq=False)
class Readings:
    likely: tuple[Choice, ...] = ()
    unlikely: tuple[Choice, ...] = ()  # outranked; only stated limits can revive one
    warnings: tuple[Message, ...] = ()
    problem: Message | None = None  # why there is none


def _singles(tables: Tables, name: str, system: str | None) -> dict[Reading, Rank]:
    if not name:
        return {Reading.single(NO_SYSTEM, feature, ""): Rank.DIRECT for feature in FEATURES}
    # A lone small letter is an ISO class that lost its grade, sooner than a transliteration.
    direct_only = len(name) == 1 and name.islower()
    return {
        Reading.single(spelled.system, spelled.feature, spelled.name): spelled.rank
        for spelled in spellings(tables, name, system)
        if spelled.rank is Rank.DIRECT or not direct_only
    }


def _pairs(tables: Tables, top: str, bottom: str, system: str | None) -> dict[Reading, Rank]:
    holes, shafts = spellings(tables, top, system), spellings(tables, bottom, system)

    def believable(half: Spelled, rivals: tuple[Spelled, ...]) -> bool:
        """A3/f9 mixes two systems; it does not mean the ISO class A3."""
        return half.rank is not Rank.RARE or not any(r.system == "ost" and r.rank is Rank.DIRECT for r in rivals)

    ranks = {
        Reading(hole.system, hole.name, shaft.name): max(hole.rank, shaft.rank)
        for hole, shaft in product(holes, shafts)
        if (hole.feature, shaft.feature, hole.system) == ("hole", "shaft", shaft.system)
        and believable(hole, holes)
        and believable(shaft, shafts)
        and (Rank.LOOSE not in (hole.rank, shaft.rank) or hole.name[0] == "А" or shaft.name[0] == "В")
    }
    # D6/d6 is a standard fit of GB 159-59, and in ISO has no basis.
    if any(reading.system != "iso" and reading.has_basis and rank is Rank.DIRECT for reading, rank in ranks.items()):
        ranks |= {reading: Rank.RARE for reading in ranks if reading.system == "iso" and not reading.has_basis}
    return ranks


def _ranks(tables: Tables, written: Written, system: str | None) -> dict[Reading, Rank]:
    if len(written.names) == 1:
        ranks = _singles(tables, written.names[0], system)
    else:
        ranks = _pairs(tables, written.names[0], written.names[1], system)
    return {
        reading: rank
        for reading, rank in ranks.items()
        if not (written.old_only and reading.system == "iso")
        and not (written.repair and rank is not Rank.DIRECT)
        and not (written.repair is Repair.LOST_BAR and not reading.has_basis)
    }


def _has_equal_grades(reading: Reading) -> bool:
    return bool(reading.hole and reading.shaft) and len({split_name(name)[1] for _, name in reading.halves}) == 1


def _choices(tables: Tables, ways: tuple[Written, ...], system: str | None) -> tuple[list[Choice], list[Choice]]:
    """Each way's best readings, and its others."""
    likely: dict[Reading, int] = {}
    unlikely: list[Choice] = []
    for way, written in enumerate(ways):
        ranks = _ranks(tables, written, system)
        best = min(ranks.values(), default=None)
        if written.repair is Repair.LOOSE_GRADE and any(map(_has_equal_grades, ranks)):
            likely.clear()  # А 3/С 3: the hole's grade shows that the loose digit is the shaft's
        for reading, rank in ranks.items():
            if rank is best:
                likely.setdefault(reading, way)
            else:
                unlikely.append(Choice(reading, way))
    if all(ways[way].needs_rival for way in likely.values()):
        return [], []
    # Most drawings are to the hole basis, so a class that may be either is more often a shaft's.
    order = list(dict.fromkeys((reading.system, reading.classes) for reading in likely))
    ranked = sorted(likely, key=lambda each: (order.index((each.system, each.classes)), bool(each.hole)))
    return [Choice(reading, likely[reading]) for reading in ranked], unlikely


def conflict_of(words: dict[str, Message], *named: str | None) -> Message | None:
    if len(set(named) - {None}) < 2:
        return None
    both = joined((word for key, word in words.items() if key in named), ", ")
    return Message("conflict", "The callout and the options name both: {both}. Keep one.", both=both)


def _of_feature(choices: list[Choice], feature: str) -> list[Choice]:
    """A fit needs no feature, and ignores it."""
    return [choice for choice in choices if choice.reading.feature in (None, feature)]


def _by_basis(likely: list[Choice], basis: str) -> list[Choice]:
    """With a hole basis, the class that names the fit is the shaft's."""
    if len({(choice.reading.system, choice.reading.classes) for choice in likely}) > 1:
        return likely
    return _of_feature(likely, "shaft" if basis == "hole" else "hole") or likely


@lru_cache(maxsize=8192)
def read_classes(
    tables: Tables,
    ways: tuple[Written, ...],
    named: Named = Named(),  # noqa: B008 - immutable
    system: str | None = None,
    feature: str | None = None,
    in_document: bool = False,
) -> Readings:
    """`system` and `feature` are the options. In a document a word outranks `feature`, which only settles doubts."""
    if named.system_is_firm and (conflict := conflict_of(SYSTEMS, named.system, system)):
        return Readings(problem=conflict)
    system = system or (named.system if named.system_is_firm else None)
    likely, unlikely = _choices(tables, ways, system)
    if not likely:
        return Readings(problem=_why_unreadable(tables, ways, system))
    warnings = _stray_class(tables, ways, likely)
    if wanted := named.feature or feature:
        first = likely[0].reading
        settles = len({choice.reading.feature for choice in likely} - {None}) > 1
        conflict = None if in_document or not first.feature else conflict_of(FEATURES, named.feature, feature)
        if conflict and (named.feature_is_firm or settles):
            return Readings(problem=conflict)
        insisted = None if in_document else feature or (named.feature if named.feature_is_firm else None)
        if insisted and not _of_feature(likely, insisted):
            return Readings(problem=wrong_feature(first, insisted))
        if kept := _of_feature(likely, insisted or wanted):
            likely, unlikely = kept, _of_feature(unlikely, insisted or wanted)
        if named.feature and not _of_feature(likely, named.feature):
            warnings += (_other_feature(first, named.feature),)
    elif named.basis:
        likely = _by_basis(likely, named.basis)
    likely = [choice for choice in likely if choice.reading.system == named.system] or likely
    if not system and not named.system and all(_is_lacking_gb159(choice.reading) for choice in likely):
        warnings += (_gb159_grade(likely[0].reading),)
    return Readings(tuple(likely), tuple(unlikely), warnings)


def _is_lacking_gb159(reading: Reading) -> bool:
    return reading.system == "iso" and all(name.upper() in ("D11", "D12") for _, name in reading.halves)


def _gb159_grade(reading: Reading) -> Message:
    return Message(
        "gb159_grade",
        "{name} is read as ISO. GB 159-59 has this grade too, with other limits that we lack: "
        "check the drawing's date.",
        name=reading.classes,
    )


def _stray_class(tables: Tables, ways: tuple[Written, ...], likely: list[Choice]) -> tuple[Message, ...]:
    """Two classes side by side that make no fit."""
    last = ways[-1]
    if last.repair is not Repair.LOST_BAR or any(choice.way == len(ways) - 1 for choice in likely):
        return ()
    name = last.names[-1]
    if name.isalpha() or name[0] in "xх" or not any(s.rank is Rank.DIRECT for s in spellings(tables, name)):
        return ()
    return (Message("unread_class", "“{text}” may be a class too, but makes no fit with the first.", text=name),)


def wrong_feature(reading: Reading, wanted: str) -> Message:
    return Message(
        "wrong_feature",
        "Our tables have {name} only as a {has}, not as a {wanted}. Check the class, or leave out the feature.",
        name=reading.classes,
        has=FEATURES[str(reading.feature)],
        wanted=FEATURES[wanted],
    )


def _other_feature(reading: Reading, named: str) -> Message:
    return Message(
        "other_feature",
        "The words suggest a {named}, but {name} is a {has}.",
        named=FEATURES[named],
        name=reading.classes,
        has=FEATURES[str(reading.feature)],
    )


def unknown_class(text: str) -> Message:
    return Message(
        "unknown_class",
        "“{text}” is not a class in our tables. Write the size and then the class, as in Ø50 А3/Х3 or φ40 D/gc.",
        text=text,
    )


def _why_unreadable(tables: Tables, ways: tuple[Written, ...], system: str | None) -> Message:
    if system and (others := _choices(tables, ways, None)[0]):
        return Message(
            "wrong_system",
            "This is not a class of {wanted}, but it reads as {found}. Change the system, or leave it out.",
            wanted=SYSTEMS[system],
            found=SYSTEMS[others[0].reading.system],
        )
    names = ways[-1].names if ways[0].needs_rival else ways[0].names
    unknown = [name for name in names if not spellings(tables, name)]
    if unknown or len(names) != 2:
        return unknown_class((unknown or names)[0])
    if _pairs(tables, names[1], names[0], system):
        return Message("swapped_fit", "The shaft stands before the hole. A fit is written hole/shaft.")
    return Message(
        "bad_fit",
        "{text} is not a fit in our tables. A fit is a hole over a shaft, both of one system.",
        text="/".join(names),
    )


def readings_of(tables: Tables, classes: str, system: str | None = None, feature: str | None = None) -> list[Reading]:
    """The likely readings of a clean spelling, such as А3/Пр1_3."""
    written = Written(tuple(classes.replace("_", "").split("/", 1)))
    return [choice.reading for choice in read_classes(tables, (written,), Named(), system, feature).likely]


def designation(tables: Tables, reading: Reading) -> str:
    """The classes, followed by the fewest words that leave only this reading."""
    feature, system = reading.halves[0][0], reading.system
    if system == NO_SYSTEM:
        return feature
    for by_system, by_feature in ((None, None), (None, feature), (system, None)):
        if readings_of(tables, reading.classes, by_system, by_feature) == [reading]:
            break
    else:
        by_system, by_feature = system, feature
    return " ".join(filter(None, (reading.classes, by_feature, by_system and SYSTEM_WORDS[by_system])))
