"""The roughness of a finish class."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ...limits.data import read_rows
from ...messages import Message, term
from ...units import json_number, plain

MAPPINGS = {
    "gost": term("ГОСТ 2789-59"),
    "china-usual": term("usual Chinese mapping"),
    "china-strict": term("strict Chinese mapping"),
}


@dataclass(frozen=True)
class Finish:
    number: int
    mapping: str
    ra_um: Decimal | None
    rz_um: Decimal | None

    status = "ok"
    evidence = None
    warnings = ()

    @property
    def iso(self) -> str | None:
        return f"Ra {plain(self.ra_um)}" if self.ra_um else None

    @property
    def note(self) -> Message:
        values = ", ".join(
            f"{name} {plain(value)}" for name, value in (("Ra", self.ra_um), ("Rz", self.rz_um)) if value
        )
        if not values:
            return Message("finish", "no value in the {mapping}", mapping=MAPPINGS[self.mapping])
        return Message(
            "finish",
            "{values} µm at most ({mapping}, from a secondary source)",
            values=values,
            mapping=MAPPINGS[self.mapping],
        )

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        values = {"ra_um": self.ra_um and json_number(self.ra_um), "rz_um": self.rz_um and json_number(self.rz_um)}
        return {"class": self.number, "mapping": self.mapping, **values}


def finish_of(number: int, mapping: str) -> Finish:
    row = next(row for row in read_rows("legacy", "surface_finish") if int(row["class"]) == number)
    if mapping == "gost":
        return Finish(number, mapping, Decimal(row["gost_2789_59_ra_max_um"]), Decimal(row["gost_2789_59_rz_max_um"]))
    ra = row[f"{mapping.replace('-', '_')}_ra_um"]
    return Finish(number, mapping, Decimal(ra) if ra else None, None)
