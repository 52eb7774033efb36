"""The columns that a list gains."""

from ..columns.layout import Layout
from ..marks.protocol import Cells

COLUMNS = {f"xref_{name}": "NUMERIC" if name.endswith(("_mm", "_um")) else "TEXT" for name in Cells._fields}


def set_prefix(number: int) -> str:
    return "xref_" if number == 1 else f"xref{number}_"


def set_columns(number: int) -> dict[str, str]:
    """A set's twelve names, with their SQL types."""
    return {name.replace("xref_", set_prefix(number)): kind for name, kind in COLUMNS.items()}


def stored_columns(number: int) -> list[str]:
    """Those, and the name of its state."""
    return [*set_columns(number), f"{set_prefix(number)}state"]


def added_columns(layout: Layout) -> dict[str, str]:
    """The states come after all the results."""
    results = {name: kind for each in layout.sets for name, kind in set_columns(each.number).items()}
    return results | {stored_columns(each.number)[-1]: "TEXT" for each in layout.sets}
