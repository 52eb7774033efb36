"""What a finish mark says, as values."""

from decimal import Decimal
from typing import NamedTuple


class Query(NamedTuple):
    numbers: tuple[Decimal, ...]  # classes, or µm where there is a parameter
    mappings: tuple[str, ...]
    triangles: int
    subrank: str
    parameter: str
    is_for_rest: bool
