"""What the words around a mark name: its side, its system and its basis."""

from typing import NamedTuple

from ..limits.zone import SYSTEMS
from .clues import Clue
from .context import Around, is_count
from .sizes import is_diameter_sign
from .whose import Words, whose
from .word_groups import Nouns, basis_at


class Named(NamedTuple):
    """A firm word must be obeyed; any other only settles a doubt."""

    feature: str | None = None
    feature_is_firm: bool = False
    system: str | None = None
    system_is_firm: bool = False
    basis: str | None = None


class Naming(NamedTuple):
    named: Named
    clues: tuple[Clue, ...]  # to its side
    with_words: range  # the mark, with the adjoining words that were read as part of it, such as вал or ISO


def _system(around: Around) -> tuple[str | None, bool]:
    """A system's name counts beside the mark, and the number of one of its standards anywhere in the sentence."""
    tokens = around.tokens
    beside, anywhere = set(), set()
    for at in (*around.before, *range(around.start, around.closing)):
        systems = tokens[at].meanings & SYSTEMS.keys()
        if not systems:
            continue
        between = tokens[at + 1 : around.start] if at < around.start else tokens[around.end : at]
        near = all(token.symbol or token.meanings & {"by", "hole", "shaft", "fit"} for token in between)
        has_own_mark = around.end <= at < around.closing - 1 and (tokens[at + 1].number or tokens[at + 1].letters)
        if near and not has_own_mark and "system_name" in tokens[at].meanings:
            beside |= systems
        elif "numbered" in tokens[at].meanings and not has_own_mark:
            anywhere |= systems
    named = beside or anywhere
    return (next(iter(named)), bool(beside)) if len(named) == 1 else (None, False)


def _outright_words(words: Words, side: str | None) -> list[int]:
    """Those that say hole or shaft beside the mark. Вал with a capital is a part's name, and that may have holes."""
    around, tokens = words.around, words.around.tokens
    before = [at for at in words.last.words if around.adjoins(at)]
    return [
        at
        for at in (*before, *words.after)
        if side in tokens[at].meanings and words.side_at(at) and not (side == "shaft" and tokens[at].capital)
    ]


def _with_words(around: Around, outright: list[int]) -> range:
    tokens = around.tokens

    def is_read(at: int) -> bool:
        if at in outright:
            return not is_count(tokens, at - 1)
        meanings = tokens[at].meanings
        return bool(meanings & {"system_name", "diameter"}) or ("fit" in meanings and "adjective" not in meanings)

    start, end = around.start, around.end
    while (word := start - 1 - (tokens[start - 1].symbol in (".", ":"))) in around.before and is_read(word):
        start = word
    while end < around.closing:
        if tokens[end].symbol == "(" and is_read(end + 1):
            closed = end + 2 + (tokens[end + 2].symbol == ".")
            if tokens[closed].symbol != ")":
                break
            end = closed + 1
        elif is_read(end) and not (tokens[end + 1].number or is_diameter_sign(tokens, end + 1)):
            end += 1 + (tokens[end + 1].symbol == "." and "abbreviation" in tokens[end].meanings)
        else:
            break
    return range(start, end)


def naming(around: Around, nouns: Nouns = Nouns(), in_row: str | None = None) -> Naming:  # noqa: B008 - immutable
    words = Words.of(around, nouns, in_row)
    clues, side = whose(words)
    outright = _outright_words(words, side)
    bases = {basis_at(around.tokens, at) for at in range(around.opening, around.closing)} - {None}
    system, system_is_firm = _system(around)
    basis = bases.pop() if len(bases) == 1 else None
    named = Named(side, bool(outright) and around.typed, system, system_is_firm and around.typed, basis)
    return Naming(named, clues, _with_words(around, outright) if around.typed else range(around.start, around.end))
