"""The clues to whose a mark is: a hole's or a shaft's. The first that applies decides. See docs/reading.md."""

from dataclasses import replace
from typing import NamedTuple

from .clues import Clue, Clues
from .context import NEUTRAL, Around, is_count, is_link, meanings_in
from .sizes import is_diameter_sign
from .tokens import EDGE
from .word_groups import Group, Nouns, basis_at, clause_before, groups_before

WHOSE = Clues()
OPEN = "open"  # a clue gives "hole", "shaft" or this; or None, if it does not apply
_OTHER = {"hole": "shaft", "shaft": "hole"}


class Words(NamedTuple):
    around: Around
    nouns: Nouns
    groups: list[Group]  # before the mark
    after: list[int]  # words for a hole or a shaft, inside the mark or straight after it
    in_row: str | None  # the side of the mark before, where this one is next in its row

    @staticmethod
    def of(around: Around, nouns: Nouns, in_row: str | None = None) -> "Words":
        groups = groups_before(around, nouns)
        # In “шейку шлифовать до Ø30”, the last noun stands two groups back.
        while len(groups) > 1 and groups[-1].head is None and not _stops(around, groups[-1]):
            groups.pop()
        words = Words(around, nouns, groups, [], in_row)
        inside = [at for at in range(around.start, around.end) if words.side_at(at)]
        return words._replace(after=[*inside, *filter(None, [words.word_after()])])

    @property
    def last(self) -> Group:
        return self.groups[-1]

    def side_at(self, at: int | None) -> str | None:
        if at is None or basis_at(self.around.tokens, at):
            return None
        meanings = self.around.tokens[at].meanings
        if meanings & {"plug", "snap"} and self.around.meanings & {"gauge", "gauge_side"}:
            return "hole" if "plug" in meanings else "shaft"
        if "groove" in meanings and is_diameter_sign(self.around.tokens, self.around.start):
            return None  # its width is a hole's, but its bottom may be a shaft
        if "verb" in meanings or (self.nouns.is_for_seat and meanings & {"inner", "outer"}):
            return None
        is_hole, is_shaft = meanings & (self.nouns.hole | {"inner"}), meanings & (self.nouns.shaft | {"outer"})
        return "hole" if is_hole else "shaft" if is_shaft else None

    def earlier(self) -> str | None:
        """What the words before the last group say. None if they name nothing."""
        groups = self.groups[:-1]
        while groups and groups[-1].head is None:
            groups.pop()
        return self.side_of(groups) if groups else None

    def side_of(self, groups: list[Group]) -> str:
        return WHOSE.first(self._replace(groups=groups, after=[], in_row=None))[1] or OPEN

    def word_after(self) -> int | None:
        """In 孔Ø30X轴Ø30X, the second word belongs to the second callout."""
        around, tokens, at = self.around, self.around.tokens, self.around.next_word()
        if at is None or not self.side_at(at):
            return None
        after = at + 1 + (tokens[at + 1].symbol in (".", ":"))
        while after < around.closing and (is_link(tokens[after]) or self.side_at(after)):
            if is_diameter_sign(tokens, after):
                return None
            after += 1
        following, beyond = tokens[after] if after < around.closing else EDGE, tokens[after + 1]
        has_own_size = following.number and not is_count(tokens, after)  # паз 8
        if following.symbol == "Ø" or has_own_size or (following.letters and beyond.number and beyond.glued):
            return None
        if len({self.side_at(word) for word in range(at, after)} - {None}) > 1:
            return None
        if following.meanings & {"part", "plug"}:  # a bore plug
            return None
        runs_on = following.is_word and following.script != "chinese" and not following.meanings & NEUTRAL
        is_clause = tokens[at - 1].symbol == "," and (not around.typed or following.is_word)
        return None if is_clause or (runs_on and not is_count(tokens, at - 1)) else at


def _stops(around: Around, group: Group) -> bool:
    """Whether a group with no noun still parts the mark from the nouns before it, as “в” or “и” does."""
    says_how = any(around.tokens[at].meanings & {"steel", "basis", "fit", "size", "diameter"} for at in group.words)
    return "list" in group.opener or not (group.opener & {"verb", "link"} or says_how)


@WHOSE.decides("A word with it or after it names the side, unless the words before it differ.", "Ø30 Х (вал)")
def named_after(words: Words) -> str | None:
    sides = {words.side_at(at) for at in words.after}
    if not sides:
        return None
    return sides.pop() if len(sides | {words.side_of(words.groups)} - {OPEN}) == 1 else OPEN


@WHOSE.decides("It is the size of a part of a tool, and not of the hole that the tool makes.", "часть зенкера Ø12Х")
def part_of_a_tool(words: Words) -> str | None:
    tokens, head = words.around.tokens, words.last.head
    is_tool = head is not None and tokens[head].meanings >= {"boring", "hole_name", "genitive"}
    return OPEN if head and is_tool and "aspect" in tokens[head - 1].meanings else None


@WHOSE.decides("The operation or the tool makes only one side.", "Втулку вала развернуть до Ø30Х")
def operation(words: Words) -> str | None:
    tokens = words.around.tokens
    for at in reversed(clause_before(words.around)):
        token = tokens[at]
        is_active = token.script != "cyrillic" or token.meanings & {"verb", "instrument"}
        if "adverb" in token.meanings:
            break
        if "boring" in token.meanings and is_active:
            # In “просверлить вал Ø30Х”, the size may be that of the shaft to be drilled.
            head = words.last.head
            is_object = (
                head is not None and head > at and "verb" in words.last.opener and words.around.start == head + 1
            )
            return OPEN if is_object and words.side_at(head) == "shaft" else "hole"
        if "turning" in token.meanings and is_active:
            return OPEN if words.side_at(words.last.head) == "hole" else "shaft"
        # Another verb, or in English and Chinese any word that we do not know, may start another operation.
        if "verb" in token.meanings or (token.is_word and token.script != "cyrillic" and not token.meanings):
            break
    return None


@WHOSE.decides("An operation that makes only one side follows it.", "Ø30Х развернуть")
def operation_after(words: Words) -> str | None:
    around = words.around
    is_last = not any(token.script or token.number for token in around.tokens[around.end + 1 : around.closing])
    meanings = around.tokens[around.end].meanings if is_last and around.end < around.closing else frozenset()
    side = "hole" if "boring" in meanings else "shaft" if "turning" in meanings else None
    return OPEN if side and words.side_at(words.last.head) == _OTHER[side] else side


@WHOSE.decides("Only a hole has a depth, or goes right through.", "Ø10С4 глуб. 20")
def depth(words: Words) -> str | None:
    around, tokens = words.around, words.around.tokens
    after = around.end + (tokens[around.end].symbol == ",")
    if "through" in around.next_meanings() or (
        tokens[after].number and "depth" in tokens[after + 1].meanings and tokens[after + 1].script == "latin"
    ):
        return "hole"
    for at in (*range(around.start, around.end), *filter(None, [around.next_word()])):
        number = tokens[at + 1 + (tokens[at + 1].symbol in (".", "=", ":"))]
        if "depth" in tokens[at].meanings and number.number and "preposition" not in tokens[at - 1].meanings:
            return "hole"
    return None


@WHOSE.decides(
    "The bore or the ring that is named is the bearing's own, and not its seat.", "отверстие подшипника Ø35 Нп"
)
def bearings_own(words: Words) -> str | None:
    around, tokens = words.around, words.around.tokens
    if not words.nouns.is_for_seat or "bearing" not in around.meanings:
        return None
    for at in (*words.last.words, *words.after):
        near = meanings_in(tokens[max(at - 1, 0) : at + 4])
        is_side = "hole" in tokens[at].meanings or (tokens[at].script == "chinese" and "shaft" in tokens[at].meanings)
        if is_side and "bearing" in near and not near & {"for", "housing"}:
            return OPEN
    return None


@WHOSE.decides("It is called an inner or an outer size.", "наружный диаметр втулки Ø40С3")
def inner_or_outer(words: Words) -> str | None:
    tokens, sizes = words.around.tokens, {"diameter", "size", "thread"}
    at = words.around.nearest({"inner", "outer"})
    if (
        at is None
        or words.nouns.is_for_seat
        or at not in clause_before(words.around)
        or at < min(words.last.words, default=at)
    ):
        return None
    if "adverb" in tokens[at].meanings:  # in “внутри корпуса вал Ø30Х”, it only says where the shaft is
        return words.side_at(at) if words.around.adjoins(at) else OPEN
    before, after = tokens[at - 1], tokens[at + 1 + (tokens[at + 1].symbol == ".")]
    is_of_a_part = before.is_word and before.script == "cyrillic" and "abbreviation" not in tokens[at].meanings
    is_of_a_size = (before.meanings | tokens[at].meanings | after.meanings) & sizes  # not “наружное кольцо”
    return words.side_at(at) if is_of_a_size or (words.around.adjoins(at) and not is_of_a_part) else None


@WHOSE.decides("It shares the side of the mark before it in a row.", "шейки Ø20Х, Ø22Х")
def next_in_row(words: Words) -> str | None:
    has_own_purpose = words.around.next_meanings() & {"for", "onto"}  # Ø10Х3 под штифт
    return None if has_own_purpose else words.in_row


@WHOSE.decides("The part that is named is only its mate, or its datum.", "Сопрягаемая с валом поверхность Ø40Х")
def mate_is_named(words: Words) -> str | None:
    earlier = words.around.tokens[words.around.before.start : min(words.last.words, default=0)]
    return OPEN if "preposition" in words.last.opener and "mating" in meanings_in(earlier) else None


@WHOSE.decides("A thread for a nut is a bolt's, and one for a bolt is a nut's.", "Резьба под гайку М30×1,5 кл.2")
def thread_for_a_mate(words: Words) -> str | None:
    if "for" not in words.last.opener or words.earlier() or words.last.head is None:
        return None
    tokens = words.around.tokens
    is_thread = any("thread" in tokens[at].meanings for at in words.groups[-2].words)
    return _OTHER.get(words.side_at(words.last.head) or "") if is_thread and "nut" in words.nouns.hole else None


@WHOSE.decides("In “X for Y” and “X of Y”, X decides.", "Отверстие под вал Ø40С3")
def first_of_two(words: Words) -> str | None:
    if "for" in words.last.opener:
        return words.earlier() or OPEN
    return words.earlier() if "of" in words.last.opener else None


@WHOSE.decides("It is a hole or a slot in another part.", "отверстие в корпусе Ø100П")
def hole_in_a_part(words: Words) -> str | None:
    if not words.last.opener & {"inside", "onto"} or words.earlier() != "hole":
        return None
    # In “паз на шейке Ø40Н”, the diameter is not the slot's.
    around = words.around
    is_width = not is_diameter_sign(around.tokens, around.start)
    return "hole" if is_width or around.meanings_before & {"hole", "socket"} else OPEN


@WHOSE.decides("Two things are named, and the mark may be either's.", "болт с гайкой М10 кл.2")
def two_things(words: Words) -> str | None:
    side, tokens = words.side_at(words.last.head), words.around.tokens
    if side == "shaft" and any("hole" in tokens[at].meanings for at in words.last.words if at > (words.last.head or 0)):
        return OPEN  # ось отверстия
    if "with" in words.last.opener and words.last.head and "hole" in tokens[words.last.head].meanings:
        return None  # вал с отверстием
    joined = words.groups[-2].head if words.last.opener & {"with", "list"} else None
    is_part = joined is not None and "list" in words.last.opener and words.nouns.names(tokens[joined])
    return OPEN if side and words.side_at(joined) != side and (is_part or words.side_at(joined)) else None


@WHOSE.decides("The word for a hole or a shaft only says where something else is.", "шкив на вал Ø30Н")
def only_a_place(words: Words) -> str | None:
    opener, side = words.last.opener, words.side_at(words.last.head)
    if not side or "preposition" not in opener or "with" in opener:
        return None
    is_seat = "onto" in opener or ("inside" in opener and side == "hole")  # посадка на вал
    is_seat &= "diameter" not in meanings_in(tuple(words.around.tokens[at] for at in words.groups[-2].words))
    return None if is_seat and words.groups[-2].head is None else OPEN


@WHOSE.decides("The noun that heads its phrase names a hole or a shaft.", "Овальность шеек Ø65Д")
def head_noun(words: Words) -> str | None:
    return words.side_at(words.last.head)


@WHOSE.decides("The noun that heads its phrase is not known to be only a hole or only a shaft.", "Втулка пальца Ø25Д")
def other_head_noun(words: Words) -> str | None:
    return None if words.last.head is None else OPEN


@WHOSE.decides("No word says hole or shaft, so only the mark itself can.", "Ø25Д")
def no_word(words: Words) -> str | None:
    return OPEN


def whose(words: Words) -> tuple[tuple[Clue, ...], str | None]:
    clues, side = WHOSE.first(words)
    if clues[0].test in (head_noun, other_head_noun):
        clues = (replace(clues[0], word=words.last.head),)
    return clues, None if side == OPEN else side
