"""Things that are written like callouts: steels, tubes, cables, rebar, machine models, bearings and paper sizes."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from ..messages import Message, term
from .context import CUES, FEATURE_WORDS, LOOK_ALIKE_WORDS, WEAK_CUES, Around


class Needs(Enum):
    """What must name the thing, before its shape counts."""

    NOTHING = auto()
    NEAREST_WORD = auto()  # of all words before it that give a number a meaning
    ANY_WORD = auto()  # before it in the sentence


@dataclass(frozen=True, slots=True)
class LookAlike:
    word: str  # its key in _NAMES, and its meaning in the vocabulary
    needs: Needs
    shape: str  # of the size and classes, without any sign or spaces
    with_sign: bool = False  # it may have a diameter sign

    @property
    def name(self) -> Message:
        return _NAMES[self.word]

    def matches(self, written: str) -> bool:
        return re.fullmatch(self.shape, written) is not None


_NAMES = {
    "steel": term("a grade of steel or another material"),
    "quantity": term("a quantity with its unit"),
    "reference": term("a reference to a page or an item"),
    "model": term("the model of a machine or a product"),
    "paper": term("a paper size"),
    "motor": term("the frame size of a motor"),
    "bearing": term("the number of a bearing"),
    "tube": term("the diameter and wall of a tube"),
    "stock": term("the size of a section, or of stock"),
    "cable": term("the cores of a cable"),
    "rebar": term("a reinforcing bar"),
    "multiple": term("a multiple of a diameter, or 2D or 3D"),
    "thread": term("a thread"),
}
_SIZE = r"[\d.,]+"
_ANY = r"(?!.*\d/.*\d).*"  # but not a fit with its grades, which nothing else resembles
_STOCK = rf"{_SIZE}(?:[xхXХ]\d+|Д1|[АA](?:[5-8]|12))"
_STEELS = r"(?:15|20|[34][05]|38|50)[ХX]|(?:15|[2-4][05]|50|6[05]|70)Г|(?:09|1[04]|[34][05]|50)Г2|(?:15|[2-5][05])Л"
_STEELS += r"|(?:5[05]|60)[СC]2[АA]?"
STEEL = LookAlike("steel", Needs.NOTHING, _STEELS)
SECTION = LookAlike("stock", Needs.NOTHING, rf"{_SIZE}(?:[xх]\d+|[XХ](?:[6-9]|\d\d))", with_sign=True)
REBAR = LookAlike("rebar", Needs.NEAREST_WORD, rf"{_SIZE}(?:[АA][1-6]|[ВB][12])", with_sign=True)
_NAMED_LOOK_ALIKES = (
    REBAR,
    LookAlike("thread", Needs.NEAREST_WORD, _ANY, with_sign=True),
    LookAlike("tube", Needs.NEAREST_WORD, _STOCK, with_sign=True),
    LookAlike("stock", Needs.NEAREST_WORD, _STOCK, with_sign=True),
    LookAlike("steel", Needs.NEAREST_WORD, rf"{_SIZE}(?:Д1|[АA][5-8])", with_sign=True),
    LookAlike("cable", Needs.ANY_WORD, rf"{_SIZE}[xхXХ]\d+", with_sign=True),
    LookAlike("steel", Needs.NEAREST_WORD, r"[^/]*"),
    *(LookAlike(word, Needs.NEAREST_WORD, _ANY) for word in "quantity reference model paper cable".split()),
    LookAlike("stock", Needs.NEAREST_WORD, rf"{_SIZE}[^\d/]+"),
    LookAlike("rebar", Needs.ANY_WORD, r"\d+[Dd]"),
    LookAlike("bearing", Needs.NEAREST_WORD, r"\d{3,}[^/]*"),
    LookAlike("bearing", Needs.ANY_WORD, r"\d{3,}[СC][1-5]"),
    LookAlike("paper", Needs.ANY_WORD, r"\d[АA][0-4]"),
    LookAlike("motor", Needs.ANY_WORD, r"(?:5[06]|63|71|80|90|100|112|132|220|380)[АAВBСCLS][2468]?"),
    LookAlike("thread", Needs.ANY_WORD, r"[3-9][HНGhge]"),
)
_PLAIN_LOOK_ALIKES = (
    STEEL,
    SECTION,
    LookAlike("model", Needs.NOTHING, r"6[НМРТК]1[0-3]|[13]А10"),  # milling machines and lathes
    LookAlike("quantity", Needs.NOTHING, r"(?:127|220|380|660)В"),  # mains voltages
    LookAlike("multiple", Needs.NOTHING, r"[1-5][Dd]|[12][.,]5[Dd]"),
)
# Whole texts that never read as a callout, so that a refusal can say what they are.
_UNMISTAKABLE = (
    ("rebar", r"\d ?[АA][- ]?(?:[IVІ]{1,3}\b|[2-8]\d0[СC]?\b)|\d ?Вр-?[1I]"),
    ("steel", r"(?<![\w.,Ø])\d\d(?:[ХГНМСТФЮВ]\d{0,2}){2,}[АЛ]?\b|(?<![\w.,Ø])\d\dХ(?:1[1-9]|2\d)\b"),
    ("stock", r"\d ?[xхXХ×] ?[\d.,]+ ?[xхXХ×] ?\d|\d ?[xхXХ] ?\d+[.,]\d"),
    ("bearing", r"\d{3,5}[- ]?(?:2RS|ZZ|2Z)"),
    ("model", r"(?<![\w.,Ø])\d\d?[А-УХ-Я]\d{2,3}[А-Я]?\d?\b"),
)


def _governing_word(around: Around, signed: bool) -> frozenset[str]:
    """The meanings of the nearest word that gives a number a meaning, unless it has a number of its own."""
    tokens = around.tokens
    at = around.nearest(LOOK_ALIKE_WORDS | CUES | WEAK_CUES)
    if at is None or (signed and "for" in tokens[at - 1].meanings):
        return frozenset()
    if "genitive" in tokens[at].meanings and tokens[at - 1].meanings & {"bearing", "steel"}:  # подшипник вала 310А
        at -= 1
    if tokens[at].script == "latin" and tokens[at - 1].meanings & FEATURE_WORDS:  # a piston rod is no stock
        return tokens[at].meanings & LOOK_ALIKE_WORDS - {"stock"}
    meanings = tokens[at].meanings & LOOK_ALIKE_WORDS
    if tokens[at].letters and tokens[at + 1].symbol != ".":  # п. is a reference, and П a class
        return frozenset()
    if signed and not around.adjoins(at):
        meanings -= {"thread"}
    has_own_number = any(token.number for token in tokens[at + 1 : around.start])
    return meanings & {"rebar"} if has_own_number and around.typed else meanings


def look_alikes(around: Around, signed: bool) -> tuple[LookAlike, ...]:
    """Those that the words allow here. Their shapes are still to be compared."""
    tokens = around.tokens
    nearest, earlier = _governing_word(around, signed), around.meanings_before
    if around.nearest(CUES | WEAK_CUES) is None:
        after = frozenset().union(*(token.meanings for token in tokens[around.end : around.end + 3]))
        counted = signed and tokens[around.start].glued and tokens[around.start - 1].number
        spaced_at = tokens[around.end].symbol == "@"
        if after & {"rebar", "pitch"} or spaced_at or (counted and around.start != around.previous_end):
            nearest |= {"rebar"}
    after_volts = tokens[around.start - 1].letters in ("В", "V") and tokens[around.start - 1].gap
    if not signed and after_volts and tokens[around.start - 2].number and tokens[around.end - 1].letters in ("А", "A"):
        nearest |= {"quantity"}  # 220 В 10 А
    if not signed and "paper" in tokens[around.end].meanings:  # 20 A4 sheets
        nearest |= {"paper"}
    words = nearest | earlier
    likely = (thing for thing in _NAMED_LOOK_ALIKES if thing.word in words)
    named = [thing for thing in likely if thing.word in (earlier if thing.needs is Needs.ANY_WORD else nearest)]
    return tuple(thing for thing in (*named, *_PLAIN_LOOK_ALIKES) if thing.with_sign or not signed)


def unmistakable(text: str) -> Message | None:
    return next((_NAMES[word] for word, pattern in _UNMISTAKABLE if re.search(pattern, text)), None)


def not_a_callout(text: str, thing: Message) -> Message:
    return Message(
        "not_a_callout",
        "“{text}” looks like {thing}. If it is a callout, give it alone, with Ø before the size.",
        text=text,
        thing=thing,
    )
