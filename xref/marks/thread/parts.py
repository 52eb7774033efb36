"""The parts of a thread's designation, as places among its tokens."""


class Parts:
    """Which tokens say what. It is filled in as the thread is read."""

    def __init__(self, first: int, diameter: int, series: int | None) -> None:
        self.first = first  # the M, or a number before it that a fit would take for its size
        self.words: list[int] = []  # before it in its clause, nearest first
        self.diameter, self.series = diameter, series
        self.factors: list[int] = []  # each a pitch or a length
        self.classes: range | None = None
        self.old: list[range] = []  # the nut's first, if there are two
        self.old_word: int | None = None  # None in M16-2
        self.degree: int | None = None  # the letter of 1М8×1F
        self.engagement: int | None = None
        self.pitch: range | None = None  # named by a word, as in шаг 1,25
        self.left = False
        self.may_be_left = False  # a word for left stands near, but may describe something else
        self.unread: range | None = None
        self.is_multi_start = False
        self.is_called_fine = False
        self.feature: str | None = None
        self.is_named = False  # a word says that it is a thread

    @property
    def has_class(self) -> bool:
        return bool(self.classes or self.old)
