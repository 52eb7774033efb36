"""The quick test for a thread, which runs at every token."""

from ...reading.tokens import Tokens

M_LETTERS = frozenset("MМmм")
_BETWEEN = frozenset({"count", "mm", "link", "grade", "accuracy", "thread", "hole"})
_REACH = 5  # tokens


def letter_at(tokens: Tokens, at: int) -> int | None:
    """The M that stands here, or after a number that a fit would take for its size: 4 отв. М8, Ø8,5 М10-6Н."""
    if tokens[at].letters in M_LETTERS:
        return at
    number = at + (tokens[at].symbol == "Ø")
    if tokens[number].number:
        for letter in range(number + 1, number + _REACH):
            token = tokens[letter]
            if token.letters in M_LETTERS:
                return letter
            if token.letters or (token.symbol not in ("-", ".") and _BETWEEN.isdisjoint(token.meanings)):
                break
    return None
