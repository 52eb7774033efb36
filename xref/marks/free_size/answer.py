"""A stated ± limit, and the classes of ISO 2768-1 that lie inside it."""

from collections.abc import Iterator
from decimal import Decimal

from ...limits.data import read_rows
from ...limits.zone import STRENGTH, weakest
from ...messages import Message, term
from ...units import plain
from ..facts import Facts, Value

_KEEP = term("Keep the figure. A class of ISO 2768-1 may replace it only at the sizes where it lies inside.")
_NO_CLASS = term("Keep the figure. No class of ISO 2768-1 lies inside it at any size.")
_MORE = Message(
    "more_figures", "The sentence has more figures, which were not read. They may limit or change this one."
)
_TOO_WEAK = Message("weak_evidence", "Our table of ISO 2768-1 is weaker than the evidence that you asked for.")


def _classes_inside(half_mm: Decimal) -> Iterator[Value]:
    """A class only widens with size, so it lies inside over one stretch."""
    rows = [row for row in read_rows("modern", "general_iso2768_1") if row["kind"] == "linear"]
    for name in dict.fromkeys(row["class"] for row in rows):
        inside = [row for row in rows if row["class"] == name and Decimal(row["plus_minus"]) <= half_mm]
        if inside:
            over, upto = inside[0]["over_mm"], inside[-1]["upto_mm"]
            yield Value(
                f"iso2768_{name}",
                Message("term", "ISO 2768-{name} lies inside at", name=name),
                Message("term", "{figures} mm", figures=f"{over}–{upto}"),
                weakest(*(row["evidence"] for row in inside)),
                {"over_mm": Decimal(over), "upto_mm": Decimal(upto)},
                inside[-1]["source"],
                is_main=name in "fm",
            )


def free_size_for(half_mm: Decimal, has_more_figures: bool, floor: str | None) -> Facts:
    written = f"±{plain(half_mm)}"
    text = Message("term", "{figures} mm", figures=written)
    stated = Value("tolerance", term("Tolerance"), text, "stated", {"plus_minus_mm": half_mm})
    classes = list(_classes_inside(half_mm))
    shown = [each for each in classes if not floor or STRENGTH[each.evidence] >= STRENGTH[floor]]
    return Facts(
        "free_size",
        term("Free sizes in figures"),
        written,
        "stated",
        (stated, *shown),
        _KEEP if classes else _NO_CLASS,
        warnings=(*[_MORE] * has_more_figures, *[_TOO_WEAK] * (shown != classes)),
    )
