"""The words before a mark, cut into groups at each preposition and verb, with the noun that heads each group."""

from typing import NamedTuple

from .context import LINKS, Around
from .tokens import Token, Tokens

_OPENERS = frozenset({"preposition", "for", "of", "list", "verb"})
# A surface, an end or the runout of a part lies on the same side as the part, so these words head nothing.
_PASSED_OVER = LINKS | {"aspect", "length", "count", "numerals", "steel", "standard", "thread", "basis", "inner"}
_PASSED_OVER |= {"outer", "grade", "accuracy", "fits"}


class Nouns(NamedTuple):
    """The meanings that a kind of mark takes for a hole and for a shaft."""

    hole: frozenset[str] = frozenset({"hole", "hole_name", "boring"})
    shaft: frozenset[str] = frozenset({"shaft", "shaft_name", "pin", "turning", "bolt"})
    is_for_seat: bool = False  # then the bearing is not the part that is meant

    def names(self, token: Token) -> bool:
        is_adjective = "adjective" in token.meanings and "machining" in token.meanings
        known = self.hole | self.shaft | {"part", "housing", "nut", "plug", "snap", "pin"}
        return bool(token.meanings & known) and not is_adjective


class Group(NamedTuple):
    opener: frozenset[str]  # the meanings of the preposition, verb or “and” before it
    words: tuple[int, ...] = ()
    head: int | None = None


def basis_at(tokens: Tokens, at: int) -> str | None:
    """система отверстия, hole basis, 基孔制"""
    meanings = tokens[at].meanings
    for feature in ("hole", "shaft"):
        if f"{feature}_basis" in meanings:
            return feature
        if feature in meanings:
            before = tokens[at - 1 - (tokens[at - 1].symbol == ".")]
            after = tokens[at + 1 + (tokens[at + 1].symbol == "-")]
            if "basis" in (before if tokens[at].script == "cyrillic" else after).meanings:
                return feature
    return None


def _stands_as_noun(adjective: Token, noun: Token) -> bool:
    """Направляющая штока: it cannot agree with the noun after it."""
    genitive = "only_genitive" if "plural_adjective" in adjective.meanings else "genitive"
    return "subject_adjective" in adjective.meanings and genitive in noun.meanings


def _becomes_head(tokens: Tokens, at: int, head: int | None, nouns: Nouns) -> bool:
    """In English and Chinese the last noun heads a group. In Russian it is the last that is not in the genitive."""
    token, before = tokens[at], tokens[at - 1]
    starts_anew = head is None or token.script != "cyrillic" or before.symbol not in ("", ".")
    if head is not None and head < at - 2 and token.script == "cyrillic" and before.symbol == "-" and before.glued:
        return False  # отверстие вала-шестерни
    if nouns.names(token):
        if starts_anew or "genitive" not in token.meanings or (before.number and "count" in token.meanings):
            return not basis_at(tokens, at)
        # No part is named after a hole, so a word that we do not know cannot take it over.
        return "hole" in token.meanings and not nouns.names(tokens[head or 0]) and not basis_at(tokens, at)
    if token.letters or token.meanings & _PASSED_OVER or (nouns.is_for_seat and "bearing" in token.meanings):
        return False
    return starts_anew and ("adjective" not in token.meanings or _stands_as_noun(token, tokens[at + 1]))


def clause_before(around: Around) -> range:
    """A part's name reaches past commas to its first mark. Other words reach no further than their clause."""
    span = around.before
    commas = [at for at in span if around.tokens[at].symbol in (",", "、")]
    return range(commas[-1], span.stop) if commas and (around.previous_end or not around.typed) else span


def groups_before(around: Around, nouns: Nouns) -> list[Group]:
    tokens, groups = around.tokens, [Group(frozenset())]
    for at in clause_before(around):
        token, (opener, words, head) = tokens[at], groups[-1]
        is_in_code = token.letters and ((token.glued and at) or tokens[at + 1].glued)  # 1К62
        is_for_bearing = nouns.is_for_seat and "bearing" in tokens[at + 1].meanings  # шейка под подшипник
        if token.meanings & _OPENERS and not is_in_code:
            if is_for_bearing:
                continue
            groups.append(Group(token.meanings))
        elif "preposition" in opener and basis_at(tokens, at):  # “в системе отверстия” is whole in itself
            groups[-1] = Group(frozenset())
        elif token.script:
            groups[-1] = Group(opener, (*words, at), at if _becomes_head(tokens, at, head, nouns) else head)
    return groups
