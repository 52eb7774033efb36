"""A clue is a small test with one sentence and one example. In a list of clues, the first that applies decides."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from ..messages import Message, term

Test = TypeVar("Test", bound=Callable[..., object])


@dataclass(frozen=True, slots=True, eq=False)
class Clue:
    test: Callable[..., object]
    sentence: Message
    example: str  # a text that this clue decides
    is_against: bool  # it says that the text is no mark
    word: int | None = None  # the token that it went by, where that is not plain

    @property
    def name(self) -> str:
        """As `--explain` prints it. It is the path of the file under xref/, and the function."""
        return f"{self.test.__module__.removeprefix('xref.').replace('.', '/')}.py: {self.test.__name__}"


class Clues(list[Clue]):
    def decides(self, sentence: str, example: str, is_against: bool = False) -> Callable[[Test], Test]:
        def add(test: Test) -> Test:
            self.append(Clue(test, term(sentence), example, is_against))
            return test

        return add

    def shows(self, sentence: str, example: str) -> Callable[[Test], Test]:
        return self.decides(sentence, example)

    def rules_out(self, sentence: str, example: str) -> Callable[[Test], Test]:
        return self.decides(sentence, example, is_against=True)

    def first(self, *facts: object) -> tuple[tuple[Clue, ...], Any]:
        """The clue that applies, if one does, and what its test gave."""
        for clue in self:
            if said := clue.test(*facts):
                return (clue,), said
        return (), None

    def deciding(self, *facts: object) -> tuple[Clue, ...]:
        return self.first(*facts)[0]
