"""Putting a row's cells together into one text to read."""

import re
from collections.abc import Callable
from operator import itemgetter
from typing import Any, NamedTuple

from ..errors import CalloutError
from ..formats.book import Row, text_to_read
from ..limits.zone import FEATURES, SYSTEMS
from ..messages import Message
from ..options import Options
from ..reading.tokens import choice_named, meanings_of, unknown_word
from .grades import grade_said, lacks_grade, with_grade
from .layout import GRADE_ROLES, LIMIT_ROLES, ColumnSet
from .limits import leading_sizes, with_limits
from .size_units import size_unit, with_unit
from .status import status_of

_MONTHS = "янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
# A date cell as text, and the forms in which Excel saves one to a CSV.
_DATE = re.compile(
    rf"(?i)\d{{4}}([-/])\d\d?\1\d\d?(?:[ T][\d:.]+)?|\d\d?([./])\d\d?\2\d{{4}}(?: [\d:]+)?"
    rf"|\d\d?[-. ](?:{_MONTHS})\.?(?:[-. ]\d+)?|(?:{_MONTHS})[-. ]\d\d|\d\d?月\d\d?日"
)
_FEATURE_WORDS = {"hole": "hole", "inner": "hole", "shaft": "shaft", "outer": "shaft"}


def is_blank(text: str) -> bool:
    return not text.strip().strip("-–—−－")


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def feature_named(cell: str) -> str | None:
    features = {_FEATURE_WORDS[meaning] for meaning in meanings_of(cell) if meaning in _FEATURE_WORDS}
    return features.pop() if len(features) == 1 else None


def _without_size(written: str, size: str) -> str:
    """A class cell may repeat the size that stands beside it, but not give another."""
    own = leading_sizes(written)
    if own and own != leading_sizes(size):
        raise CalloutError(
            Message(
                "bad_size", "The class cell “{text}” has a size of its own, which is not this row's.", text=written[:40]
            )
        )
    return written if own else f"{size} {written}"


def _turned_into_date(text: str) -> CalloutError:
    return CalloutError(
        Message(
            "date_size",
            "The size was turned into a date ({text}) by a spreadsheet. Format the cell as text and type it again.",
            text=text.removesuffix(" 00:00:00"),
        )
    )


class Question(NamedTuple):
    text: str
    options: Options
    error: CalloutError | None = None  # where the cells cannot be put together
    warnings: tuple[Message, ...] = ()


class RowReader:
    """Turns the cells that a set names into a text to read."""

    def __init__(self, chosen: ColumnSet, options: Options) -> None:
        self.roles, self._feature, self._options = list(chosen.inputs), chosen.feature, options
        self.chosen = chosen
        self._size_unit = size_unit(chosen.units.get("size") or chosen.units.get("callout", ""))
        self._is_plain = self.roles == ["callout"] and not (self._size_unit or chosen.loose_grade or chosen.grade)
        self.key: Callable[[Row], Any] = itemgetter(*chosen.inputs.values())

    def values(self, key: Any) -> tuple[Any, ...]:
        return key if len(self.roles) > 1 else (key,)

    def question(self, key: Any, section_grade: str = "") -> Question | None:
        """None where the row has no callout."""
        if section_grade or not self._is_plain:
            texts = zip(self.roles, map(text_to_read, self.values(key)), strict=True)
            cells = {role: "" if is_blank(text) else text.strip() for role, text in texts}
            return self._joined(cells, section_grade or self.chosen.grade)
        text = text_to_read(key)
        if is_blank(text):
            return None
        if is_date(text):
            return Question(text, self._options, _turned_into_date(text))
        return Question(text, self._hinted(text, self._options, self._feature))

    def _joined(self, cells: dict[str, str], said_grade: str) -> Question | None:
        pair = {feature: cells[feature] for feature in FEATURES if cells.get(feature)}
        size, written = cells.get("size", ""), "/".join(pair.values()) or cells.get("classes", "")
        if not written:
            written = cells.get("callout", "")
        elif "size" not in cells:
            size = cells.get("callout", "")
        if not written and not (size and any(map(cells.get, LIMIT_ROLES))):
            return None
        warnings = self._grade_warnings(cells, f"{size} {written}")
        remarked = grade_said(cells.get("remark", ""))
        if (
            (said_grade := remarked or said_grade)
            and lacks_grade(f"{size} {written}")
            and not any(map(cells.get, GRADE_ROLES))
        ):
            cells = {role: cell for role, cell in cells.items() if role not in GRADE_ROLES} | {"grade": said_grade}
            warnings = (
                Message("said_grade", "The grade {grade} is taken from a remark in this row.", grade=remarked)
                if remarked
                else Message("said_grade", "The grade {grade} is taken from a heading above.", grade=said_grade),
            )
        text, options = f"{size} {written}".strip(), self._options
        if len(pair) == 1:
            options = options._replace(feature=next(iter(pair)))
        try:
            if is_date(size or written):
                raise _turned_into_date(size or written)
            if "hole_grade" in cells or "shaft_grade" in cells:
                written = "/".join(self._graded_side(side, cells) for side in pair)
            text = _without_size(written, size).strip() if size else written
            for role, choices in (("feature", FEATURES), ("system", SYSTEMS)):
                if word := cells.get(role):
                    named: Any = choice_named(word, choices) or (feature_named(word) if role == "feature" else None)
                    if named is None:
                        raise CalloutError(unknown_word(word, choices))
                    options = options._replace(**{role: named})  # the row's own word outranks the option
            if cells.get("grade"):
                text = with_grade(text, cells["grade"], options, self._is_iso("grade", cells))
            if lacks_grade(f"{size} {'/'.join(pair.values()) or written}") and any(
                self._is_iso(role, cells) for role in GRADE_ROLES
            ):
                options = options._replace(system="iso")
        except CalloutError as error:
            return Question(text, self._options, error)
        if unit := size_unit(cells.get("unit", ""), self.chosen.counts_stock) or self._size_unit:
            text = with_unit(text, unit)
        text, whose, unread = with_limits(text, cells, self.chosen, options)
        warnings += unread
        if heading := self.chosen.vague_heading:
            warnings += (
                Message("vague_heading", "The column “{column}” may hold classes that are no fits.", column=heading),
            )
        if not (pair or cells.get("feature")):
            said = feature_named(cells.get("words", ""))
            if said and status_of(text, options._replace(feature=said)) == "error":
                warnings += (
                    Message(
                        "feature_word",
                        "The row says “{word}”, which does not go with this class.",
                        word=cells["words"][:40],
                    ),
                )
            options = self._hinted(text, options, said or whose or self._feature)
        return Question(text, options, None, warnings)

    def _is_iso(self, role: str, cells: dict[str, str]) -> bool:
        cell = cells.get(role, "")
        return bool(cell) and (role in self.chosen.iso_grades or cell.upper().startswith("IT"))

    def _graded_side(self, side: str, cells: dict[str, str]) -> str:
        role = f"{side}_grade"
        if not cells.get(role):
            return cells[side]
        size = cells.get("size") or "25"  # the spelling of a class is the same at any size
        text = with_grade(
            f"{size} {cells[side]}", cells[role], self._options._replace(feature=side), self._is_iso(role, cells)
        )
        # Words would speak for both sides, so the grade goes after its own letter; class 2 is not written.
        return text.removeprefix(f"{size} ").removesuffix(" кл. 2").replace(" кл. ", "")

    def _grade_warnings(self, cells: dict[str, str], text: str) -> tuple[Message, ...]:
        sides = {f"{side}_grade": cells[side] for side in FEATURES if cells.get(side)}
        graded = sides if sides.keys() & cells.keys() else {"grade": text}
        ungraded = [role for role, written in graded.items() if not cells.get(role) and lacks_grade(written)]
        if ungraded and any(role in cells for role in GRADE_ROLES):
            return (Message("blank_grade", "The grade cell is blank or struck out, so the class is read without it."),)
        if ungraded and (column := self.chosen.loose_grade):
            return (
                Message(
                    "loose_grade",
                    "The class has no grade, and the column “{column}” was not read. Check the grade.",
                    column=column,
                ),
            )
        return ()

    @staticmethod
    def _hinted(text: str, options: Options, feature: str | None) -> Options:
        """A heading or a column that nobody named only settles a doubt; it never makes a callout an error."""
        if feature is None or (options.feature is None and status_of(text, options) != "ambiguous"):
            return options
        hinted = options._replace(feature=feature)
        return options if status_of(text, hinted) == "error" else hinted
