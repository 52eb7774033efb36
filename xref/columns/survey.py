"""What each column of a sheet seems to hold, by its heading and a sample of its cells."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ..conversion import MAX_CALLOUT_LENGTH
from ..formats.book import Row
from ..marks.protocol import Setting
from ..marks.reader import found_in
from ..options import Options, make_options
from ..reading.list_words import heading_meanings, is_ditto
from ..reading.tokens import line_of
from .grades import OLD_GRADE, grade_said, is_grade
from .headings import HAS_DIGIT, is_numbering, is_totals
from .joining import feature_named, is_blank, is_date
from .layout import Layout, cell_at
from .size_units import heading_unit

Weigher = Callable[[str], float]
LOOK_ALIKE, IN_A_NAME = 0.2, 0.3  # the weights of 40Х and of Втулка Ø25А3; a callout alone has 1
DIAMETER_SIGN = re.compile(r"[Øø⌀∅φΦϕфФ]\s?\d")
_FINISH_SIGN = re.compile("[∇▽▿]|чистот|光洁度")
_SECTION = re.compile(r"\d\s?[xх×*]\s?\d")  # of a tube or a cable
_STEEL = re.compile(r"(?:Ст\.? ?|Сталь )?\d{1,2}(?:[ХГЛ]\w*|[кпс][пс])?")
_DEVIATION = re.compile(r"[-+−–]?\s?\d+(?:[.,]\d+)?\s?(?:мм|mm|мкм|[µμu]m)?")
_SIGNED = re.compile(
    r"\(?(?:0[ /;]+)?[-+−–±]\s?\d+(?:[.,]\d+)?(?:[ /;…]*[-+−–]?\d+(?:[.,]\d+)?)?\s?(?:мм|mm|мкм|[µμu]m)?\)?"
)
_SMALL = re.compile(r"\D*0[.,]\d")
_SIGNED_OR_SMALL = re.compile(rf"{_SIGNED.pattern}|{_SMALL.pattern}.*")
_NUMBERS = re.compile(rf"{_SIGNED_OR_SMALL.pattern}|\d[-+−–\d.,/;… ]*")
_BARE_SIZE = re.compile(r"[Øø⌀∅φΦϕфФ]?\s?\d+(?:[.,]\d+)?\s?(?:мм|mm)?")


def weigher(options: Options) -> Weigher:
    """How much one cell says that its column holds callouts."""
    unnarrowed = Options(options.tables)

    @lru_cache(maxsize=4096)
    def weigh(text: str) -> float:
        if text.isdigit() or not HAS_DIGIT.search(text) or len(text) > MAX_CALLOUT_LENGTH:
            return 0
        line = line_of(text)
        marks = found_in(line, Setting(unnarrowed, text))
        weight = max((found.weight for found in marks), default=0)
        words = len(line) - sum(found.end - found.start for found in marks) - (len(marks) - 1)
        return min(weight, IN_A_NAME) if words > 0 else weight

    return weigh


@lru_cache(maxsize=4096)
def _kinds(text: str) -> set[str]:
    return {found.kind.name for found in found_in(line_of(text), Setting(make_options(), text))}


def _is_finish(text: str) -> bool:
    return len(text) <= MAX_CALLOUT_LENGTH and bool(_FINISH_SIGN.search(text)) and _kinds(text) == {"finish"}


def _is_thread(text: str) -> bool:
    return "thread" in _kinds(text)


@dataclass
class Column:
    index: int
    meanings: frozenset[str]  # of its heading
    texts: list[str]  # its filled cells
    weigh: Weigher
    label: str = ""
    extreme: str | None = None  # `greatest` or `least`, for one of a pair of limit sizes

    def share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(text)) for text in self.texts) / max(len(self.texts), 1)

    @property
    def is_headed_otherwise(self) -> bool:
        return bool(self.meanings & {"look_alike", "number"})

    @property
    def feature(self) -> str | None:
        said = self.meanings & {"hole", "shaft"}
        return next(iter(said)) if len(said) == 1 and "mating" not in self.meanings else None

    @cached_property
    def weights(self) -> list[float]:
        """Of the cells that count towards its being a callout column."""
        texts, hinted = self.texts, "callout" in self.meanings
        if "look_alike" in self.meanings:
            texts = [text for text in texts if not _SECTION.search(text.lower())]
        if self.is_headed_otherwise and not hinted:
            texts = list(filter(DIAMETER_SIGN.search, texts))
        sure = [text for text in texts if self.weigh(text) > LOOK_ALIKE]
        doubtful = [text for text in texts if 0 < self.weigh(text) <= LOOK_ALIKE and not _SECTION.search(text)]
        # Look-alikes count only beside real callouts, or where the heading says that they are.
        if (hinted or self.feature) and not self.is_headed_otherwise:
            return list(map(self.weigh, sure + doubtful))
        are_steels = doubtful and all(map(_STEEL.fullmatch, sure + doubtful))  # 20Х3 beside 40Х
        if (are_steels or 4 * len(sure) < len(doubtful)) and not any(map(DIAMETER_SIGN.search, sure)):
            return []
        return list(map(self.weigh, sure + doubtful)) if sure else []

    @cached_property
    def other_marks(self) -> int:
        """How many cells hold a finish class, or an old thread under a heading that names threads."""
        names_threads = any("thread" in token.meanings for token in line_of(self.label).tokens)
        if self.is_headed_otherwise and not names_threads:
            return 0
        return sum(
            _is_finish(text) or (names_threads and self.weigh(text) > LOOK_ALIKE and _is_thread(text))
            for text in self.texts
        )

    @property
    def is_mostly_callouts(self) -> bool:
        """Whether it deserves a set even beside a better column; remarks with a stray callout do not."""
        headed = "callout" in self.meanings or self.feature
        return bool(self.weights) and bool(headed or 3 * len(self.weights) >= len(self.texts))

    @property
    def holds_names(self) -> bool:
        return "callout" not in self.meanings and 2 * self.weights.count(IN_A_NAME) > len(self.weights)

    def _is_class(self, text: str) -> bool:
        return text[0].isalpha() and not self.weigh(text) and self.weigh(f"Ø25 {text}") > IN_A_NAME

    @cached_property
    def holds_classes(self) -> bool:
        is_headed = self.meanings & {"classes", "hole", "shaft", "accuracy"} or grade_said(self.label)
        if not is_headed or self.is_headed_otherwise:
            return False
        bare = self.share(self._is_class)
        return "other_grade" not in self.meanings and bare >= 0.25 and bare + self.share(self.weigh) >= 0.5

    @cached_property
    def holds_sizes(self) -> bool:
        if self.limit or not self.meanings & {"size", "length"} or self.is_headed_otherwise or self.holds_grades:
            return False
        return self.share(lambda text: _BARE_SIZE.fullmatch(text) or is_date(text)) >= 0.6

    @cached_property
    def limit(self) -> str | None:
        """Its role, for a column of deviations or of limit sizes."""
        if self.extreme or self.is_headed_otherwise:
            return self.extreme
        said = self.meanings & {"upper", "lower"}
        if "deviation" in self.meanings:
            said |= {side for word, side in (("greatest", "upper"), ("least", "lower")) if word in self.meanings}
            said |= {"upper" if letter in "VВ" else "lower" for letter in re.findall(r"[_ .]([VNВН])$", self.label)}
        if len(said) == 1 and ("size" not in self.meanings or self.share(_SIGNED.fullmatch) >= 0.3):
            return next(iter(said)) if not self.texts or self.share(_DEVIATION.fullmatch) >= 0.6 else None
        if "deviation" not in self.meanings or "other_grade" in self.meanings:
            return None
        # Under Допуск, a whole number may be a grade.
        is_any_number = "tolerance" not in self.meanings or heading_unit(self.label)
        return "limits" if self.share((_NUMBERS if is_any_number else _SIGNED_OR_SMALL).fullmatch) >= 0.6 else None

    @property
    def limit_feature(self) -> str | None:
        """ISO 286 writes a hole's deviations ES and EI, and a shaft's es and ei."""
        symbol = re.search(r"(?<![A-Za-z])(?:(E[SI])|e[si])(?![A-Za-z])", self.label)
        return self.feature or (symbol and ("hole" if symbol[1] else "shaft"))

    @property
    def looks_like_deviations(self) -> bool:
        """By its cells alone."""
        is_other = self.is_headed_otherwise or "other_grade" in self.meanings
        return not is_other and self.share(lambda text: _SIGNED.fullmatch(text) and _SMALL.search(text)) >= 0.6

    @property
    def looks_like_grades(self) -> bool:
        """By its cells alone. Rows are often numbered 1, 2, 3."""
        is_numbering = self.texts == [str(number + 1) for number in range(len(self.texts))]
        return not (self.meanings - {"callout"} or is_numbering) and self.share(OLD_GRADE.fullmatch) >= 0.9

    @property
    def is_headed_as_grades(self) -> bool:
        is_other = "other_grade" in self.meanings or self.is_headed_otherwise or self.limit
        return bool(self.meanings & {"grade", "accuracy"}) and not is_other

    @cached_property
    def holds_grades(self) -> bool:
        return self.is_headed_as_grades and self.share(is_grade) >= 0.6

    @cached_property
    def holds_features(self) -> bool:
        """A part named Вал may well have a hole, so a column of names says nothing."""
        if "feature" in self.meanings:
            return self.share(feature_named) >= (0.6 if "name" in self.meanings else 0.3)
        if "name" in self.meanings:
            return False
        return self.share(feature_named) >= 0.6 and {"hole", "shaft"} <= set(map(feature_named, self.texts))


def _extremes(columns: dict[int, Column], word: str, side: str) -> list[Column]:
    return [
        column
        for column in columns.values()
        if (word in column.meanings or {side, "size"} <= column.meanings)
        and not (column.is_headed_otherwise or "length" in column.meanings)
        and column.share(lambda text: _BARE_SIZE.fullmatch(text) and not re.match(r"0\b", text)) >= 0.8
    ]


def survey(layout: Layout, rows: list[Row], weigh: Weigher) -> dict[int, Column]:
    kept = layout.kept
    lines = [[cell_at(row, column) for column in kept] for row in rows if row]
    lines = [line for line in lines if not is_numbering(line) and not is_totals(line)]
    columns = {}
    for place, index in enumerate(kept):
        texts = [text for line in lines if (text := line[place]) and not is_blank(text) and not is_ditto(text)]
        columns[index] = Column(index, heading_meanings(layout.label(index)), texts, weigh, layout.label(index))
    extremes = {word: _extremes(columns, word, side) for word, side in (("greatest", "upper"), ("least", "lower"))}
    if all(extremes.values()):
        for word, found in extremes.items():
            for column in found:
                column.extreme = word
    return columns
