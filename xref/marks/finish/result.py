"""What a finish mark comes to."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ...errors import CalloutError
from ...limits.zone import weakest
from ...messages import Message
from ...units import json_number, plain


def span(least: Decimal | int | None, greatest: Decimal | int) -> str:
    return plain(greatest) if least in (None, greatest) else f"{plain(least or 0)}–{plain(greatest)}"


@dataclass(frozen=True)
class Finish:
    """With `readings` the country is unknown, and the other fields are those of the first reading."""

    number: int | None  # the class; None for bare triangles
    mapping: str
    ra_um: Decimal | None  # the greatest allowed
    rz_um: Decimal | None
    written: str = ""  # a clean spelling
    subrank: str = ""
    classes: tuple[int, ...] = ()  # all that the mark stands for, coarsest first
    finest_ra_um: Decimal | None = None  # the limit of the finest class, in a range
    finest_rz_um: Decimal | None = None
    ra_evidence: str | None = None
    rz_evidence: str | None = None
    is_modern: bool = False  # the mark is Ra or Rz, and `number` is the class that its value lies in
    class_limit_um: Decimal | None = None  # what that class allows
    meeting_class: int | None = None  # the coarsest class that is no rougher than the value
    is_for_rest: bool = False  # for the surfaces that have no mark of their own
    warnings: tuple[Message, ...] = ()
    readings: tuple["Finish", ...] = ()
    error: CalloutError | None = None

    @property
    def status(self) -> str:
        return "error" if self.error else "ambiguous" if self.readings and not self.is_modern else "ok"

    @property
    def ra(self) -> str | None:
        return f"Ra {span(self.finest_ra_um, self.ra_um)}" if self.ra_um else None

    @property
    def rz(self) -> str | None:
        return f"Rz {span(self.finest_rz_um, self.rz_um)}" if self.rz_um else None

    @property
    def iso(self) -> str | None:
        return (self.ra or self.rz) if self.status == "ok" else None

    @property
    def evidence(self) -> str | None:
        if self.error:
            return None
        if self.is_modern:
            return "secondary"  # of its old class
        return weakest(*filter(None, (self.ra_evidence, self.rz_evidence)))

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        lengths = {name: getattr(self, name) for name in ("ra_um", "rz_um", "finest_ra_um", "finest_rz_um")}
        return {
            "class": self.number,
            "mapping": self.mapping,
            **{name: value and json_number(value) for name, value in lengths.items()},
            "subrank": self.subrank or None,
            "classes": list(self.classes),
            "meeting_class": self.meeting_class,
            "modern": self.is_modern,
            "rest": self.is_for_rest,
            "status": self.status,
            "iso": self.iso,
            "evidence": self.evidence,
            "ra_evidence": self.ra_evidence,
            "rz_evidence": self.rz_evidence,
            "warnings": [warning.text(lang) for warning in self.warnings],
            "readings": [reading.to_dict(lang) for reading in self.readings] or None,
            "error": self.error.to_dict(lang) if self.error else None,
        }
