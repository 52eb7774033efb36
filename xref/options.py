"""The options that every way of reading shares."""

from functools import lru_cache
from typing import NamedTuple

from .errors import require_choice
from .limits import iso
from .limits.legacy import Tables
from .limits.zone import FEATURES, SYSTEMS
from .own_tables import TablesArgument, load_tables

EVIDENCE_FLOORS = ("uncertain", "recalled", "secondary", "printed")
OCR_MODES = ("auto", "always", "never")


class Options(NamedTuple):
    """Checked options, with the tables loaded."""

    tables: Tables
    system: str | None = None
    feature: str | None = None
    classes: str = "selected"
    min_evidence: str | None = None
    choices: tuple[tuple[str, str], ...] = ()  # the options of single kinds of mark, by name

    def choice(self, name: str) -> str | None:
        return dict(self.choices).get(name)


def make_options(
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
    min_evidence: str | None = None,
) -> Options:
    return _checked(load_tables(tables), system, feature, classes, min_evidence)


@lru_cache(maxsize=256)
def _checked(tables: Tables, system: str | None, feature: str | None, classes: str, floor: str | None) -> Options:
    require_choice("classes", classes, iso.SELECTIONS)
    for option, value, choices in (
        ("system", system, SYSTEMS),
        ("feature", feature, FEATURES),
        ("min_evidence", floor, EVIDENCE_FLOORS),
    ):
        if value is not None:
            require_choice(option, value, choices)
    return Options(tables, system, feature, classes, floor)
