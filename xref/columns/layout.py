"""Where things stand in a sheet: its heading, and the columns behind each set of results."""

from dataclasses import dataclass, field

from ..formats.book import Row, column_letters, text_to_read

WRITTEN_ROLES = ("callout", "classes", "hole", "shaft")  # the columns in which a class is written
GRADE_ROLES = ("grade", "hole_grade", "shaft_grade")
# With four columns of deviations, `upper` and `lower` are the hole's. `limits` has both in one cell.
LIMIT_ROLES = ("upper", "lower", "shaft_upper", "shaft_lower", "limits", "greatest", "least")
JOINED_ROLES = ("size", *WRITTEN_ROLES, *GRADE_ROLES, *LIMIT_ROLES)


@dataclass(frozen=True)
class Columns:
    """The columns that the user named, each by its heading, its letter or its number."""

    callout: str | None = None
    size: str | None = None
    classes: str | None = None
    feature: str | None = None
    system: str | None = None
    grade: str | None = None
    hole: str | None = None
    shaft: str | None = None
    more: tuple[str, ...] = ()  # further callout columns
    limits: tuple[str, ...] = ()  # one column of deviations, or the upper and the lower
    ignored: tuple[str, ...] = ()

    @property
    def by_role(self) -> dict[str, str]:
        limits = zip(("upper", "lower") if self.limits[1:] else ("limits",), self.limits, strict=False)
        return {role: name for role, name in (*vars(self).items(), *limits) if name and isinstance(name, str)}

    @property
    def names(self) -> list[str]:
        return [*self.by_role.values(), *self.more, *self.ignored]


@dataclass
class ColumnSet:
    """The columns that give one set of results. With none, an earlier run's set is carried over as it stands."""

    inputs: dict[str, int]  # by the field names of Columns; `words` is a feature column that nobody named
    feature: str | None = None  # what the heading says
    in_names: bool = False  # the column holds names, some with a callout in them
    number: int = 1
    units: dict[str, str] = field(default_factory=dict)  # what the headings say, by role
    iso_grades: tuple[str, ...] = ()  # the roles whose heading says that the grades are ISO's
    counts_stock: bool = False  # metres in the unit column measure the quantity
    loose_grade: str | None = None  # a likely grade column that no set reads
    loose_limits: str | None = None  # likewise for limits; its cells are the input `loose`
    limits_of: str | None = None  # whose deviations `upper` and `lower` are, if their headings say
    negative: tuple[str, ...] = ()  # the roles whose heading holds their minus
    has_lost_plus: bool = False  # a bare number under `limits` is a deviation, and not a tolerance's width
    grade: str = ""  # what the heading says
    name_column: int | None = None  # the names of the parts
    is_headed_as_fits: bool = False
    holds_diameters: bool = False
    vague_heading: str | None = None  # one that may head classes of something else
    doubtful: bool = False  # its cells may as well be seats or rooms

    @property
    def written(self) -> set[int]:
        return {self.inputs[role] for role in WRITTEN_ROLES if role in self.inputs}

    @property
    def joined(self) -> list[int]:
        return [self.inputs[role] for role in JOINED_ROLES if role in self.inputs]


@dataclass
class Layout:
    heading_row: int | None
    headings: list[str]  # as long as the widest row seen
    ours: dict[str, int] = field(default_factory=dict)  # columns from an earlier run
    sets: list[ColumnSet] = field(default_factory=list)
    subheadings: list[str] = field(default_factory=list)  # the row under the heading, if it is a heading too
    labels: dict[int, str] = field(default_factory=dict)  # where a heading takes two rows, both together
    left_out: list[int] = field(default_factory=list)  # likely columns that no set reads
    grade: str = ""  # what a title says
    named: Columns = field(default_factory=Columns)

    @property
    def first_row(self) -> int:
        """Where the data starts."""
        return 0 if self.heading_row is None else self.heading_row + 1

    @property
    def width(self) -> int:
        return len(self.headings)

    @property
    def kept(self) -> list[int]:
        return [column for column in range(self.width) if column not in self.ours.values()]

    def widen(self, width: int) -> None:
        self.headings += [""] * (width - self.width)

    def label(self, column: int) -> str:
        return self.labels.get(column) or self.headings[column].strip()

    def describe(self, column: int) -> str:
        return self.headings[column].strip() or self.label(column) or column_letters(column)


def cell_at(row: Row, column: int) -> str:
    return text_to_read(row[column]).strip() if column < len(row) else ""
