"""What the words around a likely mark say about it. Every rule looks a bounded way, so time is linear."""

from typing import NamedTuple

from ..limits.zone import SYSTEMS
from .sizes import QUOTES, is_diameter_sign, is_times
from .tokens import EDGE, Gap, Token, Tokens
from .vocabulary import UNITS

_REACH = 30  # tokens
FEATURE_WORDS = frozenset({"hole", "shaft", "hole_name", "shaft_name", "plug", "snap", "inner", "outer"})
# These say that a number is a size. A weak one vouches only for a class with a grade.
CUES = FEATURE_WORDS | {"diameter", "size", "length", "fit", "gauge"}
WEAK_CUES = frozenset({"part", "machining"})
LOOK_ALIKE_WORDS = frozenset("steel quantity reference model paper motor bearing tube stock cable rebar thread".split())
_LINKS = frozenset({"link", "diameter", "size", "fit", "mm", "system_name", "gauge", "gauge_side", "machining"})
_LINK_SYMBOLS = frozenset(":=-(.…") | QUOTES
_NEUTRAL = (CUES | _LINKS | {"count", "list", "standard", "basis", "hole_basis", "shaft_basis", "class"}).union(
    {"grade", "accuracy", *UNITS, *SYSTEMS}
)
_NAMING = FEATURE_WORDS.union(SYSTEMS, {"hole_basis", "shaft_basis"})


class Named(NamedTuple):
    """What words say of a mark. A firm word must be obeyed; any other only settles a doubt."""

    feature: str | None = None
    feature_is_firm: bool = False
    system: str | None = None
    system_is_firm: bool = False
    basis: str | None = None


def _is_link(token: Token) -> bool:
    return bool(token.meanings & _LINKS) or token.symbol in _LINK_SYMBOLS


def is_count(tokens: Tokens, at: int) -> bool:
    """count = number ["-"] count word"""
    word = tokens[at + 1 + (tokens[at + 1].symbol == "-")]
    return tokens[at].is_whole and "count" in word.meanings and word.gap < Gap.LINE


def _basis_at(tokens: Tokens, at: int) -> str | None:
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


def _meanings_in(tokens: Tokens) -> frozenset[str]:
    return frozenset().union(*[token.meanings for token in tokens])


class Around(NamedTuple):
    """The sentence around the tokens from `start` to `end`."""

    tokens: Tokens
    start: int
    end: int
    previous_end: int  # of the phrase before, or 0
    prose: bool
    opening: int  # of the sentence
    closing: int
    meanings_before: frozenset[str]
    meanings: frozenset[str]  # of the whole sentence, apart from the mark

    @staticmethod
    def of(tokens: Tokens, start: int, end: int, previous_end: int, prose: bool) -> "Around":
        def breaks(at: int) -> bool:
            token, before = tokens[at], tokens[at - 1]
            if token.gap is Gap.PARAGRAPH or before.symbol in (";", "!", "?", "。"):
                return True
            if token.gap is Gap.LINE:  # a line that ends in a word may only be wrapped
                return not before.script or (token.is_word and token.capital) or bool(previous_end and not prose)
            is_full_stop = before.symbol == "." and "abbreviation" not in tokens[at - 2].meanings
            return is_full_stop and not token.glued and token.capital and "diameter" not in token.meanings

        opening, closing = start, end
        while opening > max(start - _REACH, 0) and not breaks(opening):
            opening -= 1
        while closing < end + _REACH and not breaks(closing):
            closing += 1
        before, after = _meanings_in(tokens[opening:start]), _meanings_in(tokens[end:closing])
        return Around(tokens, start, end, previous_end, prose, opening, closing, before, before | after)

    @property
    def _before(self) -> range:
        """Back to the start of the sentence, or to the phrase before."""
        return range(max(self.opening, self.previous_end), self.start)

    def alone(self) -> bool:
        """Whether the sentence has no word that could give a number and a letter another meaning."""
        others = self.tokens[self.opening : self.start] + self.tokens[self.end : self.closing]
        return all(token.meanings & _NEUTRAL for token in others if token.script)

    def nearest(self, meanings: frozenset[str]) -> int | None:
        """The last word before the mark with one of these meanings."""
        if meanings.isdisjoint(self.meanings_before):
            return None
        return next((at for at in reversed(self._before) if self.tokens[at].meanings & meanings), None)

    def adjoins(self, word: int) -> bool:
        between = self.tokens[word + 1 : self.start]
        return all(_is_link(token) or "adjective" in token.meanings for token in between)

    def next_word(self) -> int | None:
        """The word that follows the mark, past any bracket, comma, length or count."""
        tokens, at = self.tokens, self.end
        at += 2 * (is_times(tokens, at) and bool(tokens[at + 1].number))
        at += tokens[at].symbol in ("(", "-", ",") or (tokens[at].script == "chinese" and "link" in tokens[at].meanings)
        at += is_count(tokens, at)
        return at if at < self.closing and tokens[at].is_word else None

    def words_since_previous(self) -> int | None:
        """How many words part the mark from the one before it in a list. None if it continues no list."""
        if self.previous_end <= max(self.opening - 2, 0):
            return None
        between = [token for token in self.tokens[self.previous_end : self.start] if "list" not in token.meanings]
        if any(token.number or token.meanings & LOOK_ALIKE_WORDS or token.symbol in (".", "。") for token in between):
            return None
        return sum(bool(token.script) for token in between if not _is_link(token))

    def _feature_at(self, at: int) -> str | None:
        meanings = self.tokens[at].meanings
        if not meanings & FEATURE_WORDS or _basis_at(self.tokens, at):
            return None
        if meanings & {"plug", "snap"} and not self.meanings & {"gauge", "gauge_side"}:
            return None
        return "hole" if meanings & {"hole", "hole_name", "plug", "inner"} else "shaft"

    def _names_this_part(self, at: int) -> bool:
        """Not in “bush for shaft”, “втулка вала” or “outer ring”."""
        word, before = self.tokens[at], self.tokens[at - 1] if at > self.opening else EDGE
        if "for" in before.meanings:
            return False
        if "preposition" in before.meanings and "with" not in before.meanings and at - 1 > self.opening:
            return False
        if word.meanings & {"inner", "outer"}:
            abbreviated = "abbreviation" in word.meanings or word.script == "latin"
            return abbreviated or not before.is_word or "diameter" in self.tokens[at + 1].meanings
        follows_part = word.script == "cyrillic" and "part" in before.meanings and "abbreviation" not in word.meanings
        if before.is_word and ("genitive" in word.meanings or follows_part):
            return bool(before.meanings & (CUES | {"machining", "adjective"}))
        return True

    def _reaches(self, at: int) -> bool:
        """In a name, the first noun still governs past a material, a standard or, in Russian, other words."""
        if self.adjoins(at):
            return True
        between = [token for token in self.tokens[at + 1 : self.start] if token.is_word and not _is_link(token)]
        if self.prose or any("preposition" in token.meanings for token in self.tokens[at + 1 : self.start]):
            return False
        if self.tokens[at].script == "cyrillic":
            return not any("part" in token.meanings and "genitive" not in token.meanings for token in between)
        return all(token.meanings & {"steel", "standard", "count"} for token in between)

    def _word_before(self) -> tuple[int | None, bool]:
        """The word that names the feature, and whether the words disagree."""
        if FEATURE_WORDS.isdisjoint(self.meanings_before):
            return None, False
        span = self._before
        if self.prose or self.previous_end:
            commas = [at for at in span if self.tokens[at].symbol in (",", "、")]
            span = range(commas[-1], span.stop) if commas else span
        words = [at for at in span if self._feature_at(at)]
        if not words:
            return None, False
        last = words[-1]
        # “Pin hole” and 销孔 are holes, but so is отверстие вала.
        is_compound = self.tokens[last].script != "cyrillic" and all(
            token.meanings & FEATURE_WORDS or (token.script == "chinese" and "list" not in token.meanings)
            for token in self.tokens[words[0] : last]
        )
        if len({self._feature_at(at) for at in words}) > 1 and not is_compound:
            return None, True
        return (last if self._names_this_part(last) and self._reaches(last) else None), False

    def _word_after(self) -> int | None:
        """In 孔Ø30X轴Ø30X, the second word belongs to the second callout."""
        at = self.next_word()
        if at is None or not self._feature_at(at):
            return None
        after = at + 1 + (self.tokens[at + 1].symbol in (".", ":"))
        while after < self.closing and (_is_link(self.tokens[after]) or self._feature_at(after)):
            if is_diameter_sign(self.tokens, after):
                return None
            after += 1
        following = self.tokens[after] if after < self.closing else EDGE
        beyond = self.tokens[after + 1]
        has_own_size = following.number and not is_count(self.tokens, after)  # паз 8
        if following.symbol == "Ø" or has_own_size or (following.letters and beyond.number and beyond.glued):
            return None
        if len({self._feature_at(word) for word in range(at, after)} - {None}) > 1 or "part" in following.meanings:
            return None
        runs_on = following.is_word and following.script != "chinese" and not following.meanings & _NEUTRAL
        is_clause = self.tokens[at - 1].symbol == "," and (self.prose or following.is_word)
        return None if is_clause or (runs_on and not is_count(self.tokens, at - 1)) else at

    def _system(self) -> tuple[str | None, bool]:
        """A system's name counts beside the mark, and the number of one of its standards anywhere in the sentence."""
        tokens = self.tokens
        beside, anywhere = set(), set()
        for at in (*self._before, *range(self.start, self.closing)):
            systems = tokens[at].meanings & SYSTEMS.keys()
            if not systems:
                continue
            between = tokens[at + 1 : self.start] if at < self.start else tokens[self.end : at]
            near = all(token.symbol or token.meanings & {"by", "hole", "shaft", "fit"} for token in between)
            has_own_mark = (
                at >= self.end and (tokens[at + 1].number or tokens[at + 1].letters) and at + 1 < self.closing
            )
            if near and not has_own_mark and "system_name" in tokens[at].meanings:
                beside |= systems
            elif "numbered" in tokens[at].meanings and not has_own_mark:
                anywhere |= systems
        named = beside or anywhere
        return (next(iter(named)), bool(beside)) if len(named) == 1 else (None, False)

    def _is_outright(self, at: int) -> bool:
        """Вал with a capital is a part's name, and that part may have holes."""
        word = self.tokens[at]
        return "hole" in word.meanings or ("shaft" in word.meanings and not word.capital)

    def named(self) -> Named:
        if _NAMING.isdisjoint(self.meanings | _meanings_in(self.tokens[self.start : self.end])):
            return Named()
        before, disagree = self._word_before()
        inside = [at for at in range(self.start, self.end) if self._feature_at(at)]
        words = [at for at in (before, *inside, self._word_after()) if at is not None]
        features = {self._feature_at(at) for at in words}
        feature = features.pop() if len(features) == 1 and not disagree else None
        firm = any(self._is_outright(at) and (at >= self.start or self.adjoins(at)) for at in words)
        bases = {_basis_at(self.tokens, at) for at in range(self.opening, self.closing)} - {None}
        system, system_is_firm = self._system()
        typed = not self.prose
        return Named(
            feature,
            bool(feature) and firm and typed,
            system,
            system_is_firm and typed,
            bases.pop() if len(bases) == 1 else None,
        )

    def with_its_words(self) -> range:
        """The mark with the adjoining words that were read as part of it, such as вал or ISO."""
        tokens = self.tokens

        def is_read(at: int, feature_word: int | None) -> bool:
            if at == feature_word:
                return self._is_outright(at) and not is_count(tokens, at - 1)
            return bool(tokens[at].meanings & {"system_name", "diameter"}) or tokens[at].meanings == {"fit"}

        start, end = self.start, self.end
        before, after = self._word_before()[0], self._word_after()
        while (word := start - 1 - (tokens[start - 1].symbol in (".", ":"))) in self._before and is_read(word, before):
            start = word
        while end < self.closing:
            if tokens[end].symbol == "(" and is_read(end + 1, after):
                closed = end + 2 + (tokens[end + 2].symbol == ".")
                if tokens[closed].symbol != ")":
                    break
                end = closed + 1
            elif is_read(end, after) and not (tokens[end + 1].number or is_diameter_sign(tokens, end + 1)):
                end += 1 + (tokens[end + 1].symbol == "." and "abbreviation" in tokens[end].meanings)
            else:
                break
        return range(start, end)
