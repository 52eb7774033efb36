"""The sentence around a likely mark. Every rule looks a bounded way, so time is linear."""

from typing import NamedTuple

from ..limits.zone import SYSTEMS
from .place import Place
from .sizes import QUOTES, is_times
from .tokens import Gap, Token, Tokens
from .vocabulary import UNITS

_REACH = 30  # tokens
FEATURE_WORDS = frozenset({"hole", "shaft", "hole_name", "shaft_name", "pin", "plug", "snap", "inner", "outer"})
# These say that a number is a size. A weak one is enough only for a class with a grade.
CUES = FEATURE_WORDS | {"diameter", "size", "length", "fit", "gauge"}
WEAK_CUES = frozenset({"part", "housing", "machining"})
LOOK_ALIKE_WORDS = frozenset("steel quantity reference model paper motor bearing tube stock cable rebar thread".split())
LINKS = frozenset({"link", "diameter", "size", "fit", "mm", "system_name", "gauge", "gauge_side", "machining"})
_LINK_SYMBOLS = frozenset(":=-(.…") | QUOTES
NEUTRAL = (CUES | LINKS | {"count", "list", "standard", "basis", "hole_basis", "shaft_basis", "class"}).union(
    {"grade", "accuracy", *UNITS, *SYSTEMS}
)


def is_link(token: Token) -> bool:
    return bool(token.meanings & LINKS) or token.symbol in _LINK_SYMBOLS


def is_count(tokens: Tokens, at: int) -> bool:
    """count = number ["-"] count word"""
    word = tokens[at + 1 + (tokens[at + 1].symbol == "-")]
    return tokens[at].is_whole and "count" in word.meanings and word.gap < Gap.LINE


def parts_list(token: Token) -> bool:
    return token.symbol in (",", "、") or "list" in token.meanings


def meanings_in(tokens: Tokens) -> frozenset[str]:
    return frozenset().union(*[token.meanings for token in tokens])


class Around(NamedTuple):
    """The sentence around the tokens from `start` to `end`."""

    tokens: Tokens
    start: int
    end: int
    previous_end: int  # of the phrase before, or 0
    place: Place
    opening: int  # of the sentence
    closing: int
    meanings_before: frozenset[str]
    meanings: frozenset[str]  # of the whole sentence, apart from the mark

    @staticmethod
    def of(tokens: Tokens, start: int, end: int, previous_end: int, place: Place) -> "Around":
        def breaks(at: int) -> bool:
            token, before = tokens[at], tokens[at - 1]
            if token.gap is Gap.PARAGRAPH or before.symbol in (";", "!", "?", "。"):
                return True
            if token.gap is Gap.LINE:  # a line that ends in a word may only be wrapped
                is_typed_list = bool(previous_end) and not place.in_document
                return not before.script or (token.is_word and token.capital) or is_typed_list
            is_full_stop = before.symbol == "." and "abbreviation" not in tokens[at - 2].meanings
            return is_full_stop and not token.glued and token.capital and "diameter" not in token.meanings

        opening, closing = start, end
        while opening > max(start - _REACH, 0) and not breaks(opening):
            opening -= 1
        while closing < end + _REACH and not breaks(closing):
            closing += 1
        before, after = meanings_in(tokens[opening:start]), meanings_in(tokens[end:closing])
        return Around(tokens, start, end, previous_end, place, opening, closing, before, before | after)

    @property
    def typed(self) -> bool:
        return self.place is Place.TYPED

    @property
    def before(self) -> range:
        """Back to the start of the sentence, or to the phrase before."""
        return range(max(self.opening, self.previous_end), self.start)

    @property
    def inside(self) -> Tokens:
        return self.tokens[self.start : self.end]

    @property
    def others(self) -> Tokens:
        """The rest of the sentence."""
        return self.tokens[self.opening : self.start] + self.tokens[self.end : self.closing]

    def alone(self) -> bool:
        """Whether the sentence has no word that could give a number and a letter another meaning."""
        return all(token.meanings & NEUTRAL for token in self.others if token.script)

    def typed_by_itself(self) -> bool:
        return self.typed and self.alone() and not any(token.number or token.letters for token in self.others)

    def nearest(self, meanings: frozenset[str] | set[str]) -> int | None:
        """The last word before the mark with one of these meanings."""
        if meanings.isdisjoint(self.meanings_before):
            return None
        return next((at for at in reversed(self.before) if self.tokens[at].meanings & meanings), None)

    def adjoins(self, word: int) -> bool:
        between = self.tokens[word + 1 : self.start]
        return all(is_link(token) or "adjective" in token.meanings for token in between)

    def follows(self, meanings: frozenset[str] | set[str]) -> bool:
        """Whether only links and adjectives part the mark from a word with one of these meanings."""
        word = self.nearest(meanings)
        return word is not None and self.adjoins(word)

    def opens_dimension(self) -> bool:
        return self.place is Place.DIMENSION_LINE and self.adjoins(-1)

    def next_word(self) -> int | None:
        """The word that follows the mark, past any bracket, comma, length or count."""
        tokens, at = self.tokens, self.end
        at += 2 * (is_times(tokens, at) and bool(tokens[at + 1].number))
        at += tokens[at].symbol in ("(", "-", ",") or (tokens[at].script == "chinese" and "link" in tokens[at].meanings)
        at += is_count(tokens, at)
        return at if at < self.closing and tokens[at].is_word else None

    def next_meanings(self) -> frozenset[str]:
        word = self.next_word()
        return frozenset() if word is None else self.tokens[word].meanings

    def words_since_previous(self) -> int | None:
        """How many words part the mark from the one before it in a list. None if it continues no list."""
        if self.previous_end <= max(self.opening - 2, 0):
            return None
        between = [token for token in self.tokens[self.previous_end : self.start] if "list" not in token.meanings]
        if any(token.number or token.meanings & LOOK_ALIKE_WORDS or token.symbol in (".", "。") for token in between):
            return None
        return sum(bool(token.script) for token in between if not is_link(token))

    def is_next_in_row(self) -> bool:
        """Whether a comma or “and”, and nothing else, parts the mark from the one before."""
        between = [token for token in self.tokens[self.previous_end : self.start] if "mm" not in token.meanings]
        return self.previous_end > self.opening and bool(between) and all(map(parts_list, between))
