"""What a kind of mark provides. The command, the site, batch and annotation know no more of any kind than this."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from types import MappingProxyType
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from ..limits.data import DataTable
from ..limits.zone import Zone
from ..messages import Message, term, translator
from ..options import Options
from ..present.blocks import Block, Picture
from ..reading.clues import Clue
from ..reading.place import Place
from ..reading.tokens import TokenLine, Tokens
from ..reading.vocabulary import CHINESE
from ..units import Microns

Fact = TypeVar("Fact")


@dataclass(frozen=True, slots=True)
class Phrase:
    """Tokens that have the shape of a mark. The search goes on from `end`."""

    start: int
    end: int
    clues: tuple[Clue, ...] = field(default=(), kw_only=True)  # that decided: whether it is a mark, then whose

    @property
    def is_believed(self) -> bool:
        return not (self.clues and self.clues[0].is_against)

    @property
    def holds_its_tokens(self) -> bool:
        """If not, the other kinds try the same tokens."""
        return self.is_believed


class Found(NamedTuple):
    """A phrase with its values, believed to be a mark."""

    kind: "AnyKind"
    start: int
    end: int
    query: Hashable  # all that its answer depends on, apart from the options
    weight: float = 1  # how strongly a cell like this says that its column holds marks
    is_misspelled: bool = False  # it names nothing that we know, so in a document it is listed and not marked


@dataclass(slots=True)
class Setting:
    """What a text is read in the light of."""

    options: Options
    text: str  # the whole document
    place: Place = Place.TYPED
    others: Callable[[], Iterable[Found]] | None = None  # the document's marks, each read on its own
    _facts: dict[Any, Any] = field(default_factory=dict)

    def fact(self, work_out: Callable[["Setting"], Fact]) -> Fact:
        """Something about the whole document, worked out once and only if it is needed."""
        if work_out not in self._facts:
            self._facts[work_out] = work_out(self)
        return self._facts[work_out]  # type: ignore[no-any-return]


def language_of(setting: Setting) -> str | None:
    """`chinese`, or `cyrillic` for a text of some length. A part's name alone tells nothing of its drawing."""
    sample = setting.text[:500_000]
    chinese = len(re.findall(f"[{CHINESE}]", sample))
    cyrillic = len(re.findall(r"[А-я][а-я]{4,}|[А-Я]{6,}|[А-я][а-я]{2,3}(?![.а-я])", sample))
    return "chinese" if chinese > cyrillic else "cyrillic" if cyrillic > 1 else None


class Answer(Protocol):
    @property
    def status(self) -> str: ...  # ok, ambiguous or error

    @property
    def iso(self) -> str | None: ...  # what to write on a new drawing

    @property
    def evidence(self) -> str | None: ...  # the weakest

    @property
    def warnings(self) -> Sequence[Message]: ...

    def to_dict(self, lang: str = "en") -> dict[str, Any]: ...


class Cells(NamedTuple):
    """What a row of a part list gains."""

    status: str
    iso: str | None = None
    system: str | None = None
    size_mm: Decimal | None = None
    hole_upper_um: Microns | None = None
    hole_lower_um: Microns | None = None
    shaft_upper_um: Microns | None = None
    shaft_lower_um: Microns | None = None
    iso_inside: str | None = None
    max_shift_um: Microns | None = None
    evidence: str | None = None
    note: str | None = None


@dataclass(frozen=True)
class KindOption:
    """An option that only one kind has. The command and the site offer each one that the kinds list."""

    name: str
    choices: Mapping[str, Message]
    label: Message
    default: Message  # what happens without it
    help: str


P = TypeVar("P", bound=Phrase)
Q = TypeVar("Q", bound=Hashable)
A = TypeVar("A", bound=Answer)


class SheetEntry(NamedTuple):
    """A row of the conversion sheet. Each cell is a few short lines."""

    sizes: Sequence[str] = ()  # the limit sizes or values, with their unit
    new: str | None = None  # what to write on the new drawing
    changes: Sequence[str] = ()
    evidence: Sequence[tuple[str, str]] = ()  # what has it, and the level
    warnings: Sequence[Message] = ()


class LimitedSize(NamedTuple):
    """A size of a mark that can be measured, or be a link of a chain."""

    size_mm: Decimal
    zone: Zone
    new: Zone | None = None  # after conversion
    remarks: tuple[Message, ...] = ()

    @property
    def middle_mm(self) -> Decimal:
        return self.size_mm + Decimal(self.zone.upper_um + self.zone.lower_um) / 2000


class Rival(NamedTuple):
    """One reading of an ambiguous mark."""

    answer: Any
    spelling: str | None  # reads back to this reading alone
    traits: frozenset[str]  # the features and system that `--prefer` may choose it by


class Kind(ABC, Generic[P, Q, A]):
    """A mark is read in three steps: its shape (`find`), its values (`bind`), and what they come to (`answer`)."""

    name: str
    options: tuple[KindOption, ...] = ()
    is_size = True  # a mark that is not, such as a finish, only qualifies a size that it stands beside
    data: tuple[DataTable, ...] = ()
    words: Mapping[str, str] = MappingProxyType({})  # the keys of its table in words/*.toml, and what each means
    not_a_fit: Message | None = None  # what `convert` says of it
    hit_key = "result"  # where an annotation's hit carries the answer

    @abstractmethod
    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> P | None:
        """The phrase that starts here. It may depend on nothing but its arguments."""

    @abstractmethod
    def bind(self, phrase: P, line: TokenLine, setting: Setting, follows_mark: bool) -> Found | None:
        """None if it is no mark after all. `follows_mark` says whether the phrase before it was one."""

    @abstractmethod
    def answer(self, query: Q, text: str, options: Options) -> A: ...

    @abstractmethod
    def note(self, answer: A, lang: str) -> str:
        """The answer on one line, with the evidence for each value."""

    @abstractmethod
    def blocks(self, answer: A, lang: str) -> list[Block]:
        """The answer in full."""

    @abstractmethod
    def summary(self, answers: Sequence[A], lang: str) -> list[str]:
        """What a document had of this kind."""

    def why_not(self, phrase: P, line: TokenLine) -> Message:
        """Why `bind` took a phrase for no mark, where its clues were for it."""
        return term("Its values make no such mark.")

    def refusal(self, query: Q) -> Message | None:
        """What `convert` says of this mark, where that depends on the mark."""
        return self.not_a_fit

    def entry(self, answer: A, lang: str) -> SheetEntry:
        """For an answer that is ok."""
        return SheetEntry(new=answer.iso, changes=[self.note(answer, lang)])

    def rivals(self, answer: A) -> list[Rival]:
        return []

    def limited_sizes(self, answer: A) -> list[LimitedSize]:
        return []

    def needing_no_choice(self, answer: A) -> A:
        """One reading in place of several that would all give the same row on a sheet."""
        return answer

    def suggestions(self, answer: A) -> Sequence[str]:
        """What may have been meant by a mark that is an error."""
        return ()

    def is_old(self, answer: A) -> bool:
        """Whether a document's reader needs a note on it."""
        return True

    def is_toleranced(self, answer: A) -> bool:
        """If not, as a thread with no class, it has nothing for a row of a part list."""
        return True

    def is_vague(self, answer: A) -> bool:
        """Whether it lacks something, such as a size, that a row of a part list must have."""
        return False

    def pictures(self, answer: A) -> list[Picture]:
        return [block for block in self.blocks(answer, "en") if isinstance(block, Picture)]

    def cells(self, answer: A, lang: str) -> Cells:
        return Cells(answer.status, answer.iso, evidence=answer.evidence, note=self.note(answer, lang))

    def stated_cells(self, answer: A) -> tuple[Zone, ...]:
        """The cells of our old tables that the mark can confirm or dispute, with the limits that it states."""
        return ()

    def as_tabled(self, answer: A) -> A:
        """The answer with our table's evidence, for stated limits that were read in the light of that table."""
        return answer

    def with_warning(self, answer: A, warning: Message) -> A:
        return replace(answer, warnings=(*answer.warnings, warning))  # type: ignore[type-var]

    def alert(self, answer: A) -> str | None:
        """A change so great that a part list's summary names it."""
        return None


AnyKind = Kind[Any, Any, Any]
CellKey = tuple[str, str, str, Decimal]


def cell_key(cell: Zone) -> CellKey:
    """Which cell it is, whatever its limits."""
    return *cell.key, cell.over_mm


def stated_cells_lines(count: int, lang: str) -> list[str]:
    """How a file's summary ends."""
    if not count:
        return []
    return [
        translator(lang)("Cells of our tables that the stated limits could confirm or dispute: {count}", count=count)
    ]


@dataclass(frozen=True, slots=True)
class Mark:
    """A mark with its place in a text."""

    start: int
    end: int
    text: str
    mark_kind: AnyKind
    answer: Answer

    @property
    def kind(self) -> str:
        return self.mark_kind.name

    @property
    def rules(self) -> AnyKind:
        """The name that released programs know `mark_kind` by."""
        return self.mark_kind

    @property
    def status(self) -> str:
        return self.answer.status

    @property
    def iso(self) -> str | None:
        return self.answer.iso

    @property
    def result(self) -> Any:
        return self.answer

    def note(self, lang: str = "en") -> str:
        return self.mark_kind.note(self.answer, lang)

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "kind": self.kind,
            "text": self.text,
            "start": self.start,
            "end": self.end,
            "status": self.status,
            "iso": self.iso,
            "note": self.note(lang),
            "result": self.answer.to_dict(lang),
        }
