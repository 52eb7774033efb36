"""The tables of everything other than fits, for the export and the Sources page."""

from collections import Counter

from ..limits.data import DataTable
from ..marks.kinds import KINDS
from ..workshop.gauge import GAUGE_TABLE


def mark_tables() -> list[DataTable]:
    return [*dict.fromkeys(table for kind in KINDS for table in kind.data), GAUGE_TABLE]


def evidence_in(table: DataTable) -> Counter[str]:
    return Counter(row["evidence"] for row in table.rows() if "evidence" in row)
