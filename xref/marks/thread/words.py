"""What the words around a thread say: that it is one, left hand, several starts."""

from ...reading.tokens import Gap, Token, Tokens
from .lead import M_LETTERS
from .parts import Parts

THREAD_WORDS = frozenset({"thread", "bolt", "nut"})
OWN_WORDS = THREAD_WORDS | {"outer", "inner", "hole"}
REACH = 10  # tokens


def near(token: Token) -> bool:
    return token.gap <= Gap.RAISED


def past_stop(tokens: Tokens, word: int) -> int:
    """The end of a word, with its full stop if it is cut short."""
    is_short = tokens[word].meanings & {"abbreviation", "thread.short"}
    return word + 1 + bool(is_short and tokens[word + 1].symbol == "." and tokens[word + 1].glued)


def left_end(tokens: Tokens, at: int) -> int | None:
    token, following = tokens[at], tokens[at + 1]
    if token.letters.upper() in ("LH", "LН"):
        return at + 1
    is_longer_word = token.script == "chinese" and following.glued and following.is_word and not following.meanings
    if "thread.left" not in token.meanings or is_longer_word:  # 左端 is the left end
        return None
    hand = at + 1 + (following.symbol == "-")
    return hand + 1 if "thread.hand" in tokens[hand].meanings else past_stop(tokens, at)


def says_starts(tokens: Tokens, end: int) -> bool:
    """двухзаходная, 2 захода or 双线, soon after the designation."""
    for at in range(end, end + 6):
        if not near(tokens[at]) or tokens[at].symbol in (";", "Ø") or tokens[at].letters in M_LETTERS:
            break
        is_counted = any(token.number == "9" for token in tokens[end : at + 2])
        if "thread.multi" in tokens[at].meanings or ("thread.starts" in tokens[at].meanings and is_counted):
            return True
    return False


def says_left(tokens: Tokens, end: int) -> bool:
    """A word for left later in the clause, unless it stands straight before the next thread."""
    for at in range(end, end + REACH):
        if tokens[at].gap >= Gap.LINE or tokens[at].symbol in (";", "。") or starts_thread(tokens, at):
            break
        if (stop := left_end(tokens, at)) and not starts_thread(tokens, stop):
            return True
    return False


def starts_thread(tokens: Tokens, at: int) -> bool:
    at += "thread" in tokens[at].meanings
    return tokens[at].letters in M_LETTERS and near(tokens[at]) and bool(tokens[at + 1].number)


def words_before(tokens: Tokens, start: int, limit: int) -> list[int]:
    """The words of the same clause, nearest first."""
    words = []
    for at in range(start - 1, max(limit, start - REACH) - 1, -1):
        token = tokens[at]
        is_full_stop = token.symbol == "." and not tokens[at - 1].meanings & {"abbreviation", "thread.short"}
        if tokens[at + 1].gap >= Gap.LINE or token.symbol in (";", ",", "。", "、") or is_full_stop:
            break
        if token.script:
            words.append(at)
    return words


def read_words(tokens: Tokens, words: list[int], parts: Parts) -> None:
    own: list[int] = []
    for at in words:  # the words that describe this thread stand together before it
        meanings = tokens[at].meanings
        parts.is_named |= bool(meanings & THREAD_WORDS)
        parts.is_multi_start |= "thread.multi" in meanings
        if "for" in meanings or not (
            meanings & OWN_WORDS or meanings & {"adjective", "thread.left", "thread.hand", "with", "link"}
        ):
            break
        own.append(at)
    has_hand = any("thread.hand" in tokens[at].meanings for at in own)
    for at in words:
        if "thread.left" in tokens[at].meanings:  # in “крышка левая М16” it may be the part that is left
            is_of_thread = parts.is_named or has_hand or at == words[-1] or tokens[at].script == "chinese"
            parts.left |= at in own and is_of_thread
            parts.may_be_left = True
