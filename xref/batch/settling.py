"""Settling rows in bulk: by preference, or by a person's decisions."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, eq=False)
class Settling:
    prefer: tuple[str, ...] = ()
    decisions: Mapping[str, str] = field(default_factory=dict)


NO_SETTLING = Settling()
