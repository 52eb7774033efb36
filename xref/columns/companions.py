"""What else a sheet says of a set's callouts: their deviations, their units, and the names of their parts."""

import re
from dataclasses import replace

from .joining import names_look_alike
from .layout import GRADE_ROLES, LIMIT_ROLES, ColumnSet
from .size_units import heading_unit, size_unit
from .survey import Column

_LIKE_A_SEAT = re.compile(r"\d+ ?[A-Za-z]{1,2}")


def _limits(chosen: ColumnSet, columns: dict[int, Column], alone: bool) -> dict[str, int]:
    after = max(chosen.joined)
    found = {}
    for role in LIMIT_ROLES:
        likely = [c.index for c in columns.values() if c.limit == role and c.index not in chosen.joined]
        if not alone or len(likely) > 1:
            likely = [index for index in likely if after < index <= after + 2]
        if len(likely) == 1:
            found[role] = likely[0]
    return found


def _is_doubtful(column: Column) -> bool:
    if column.meanings & {"classes", "hole", "shaft"} or not column.weights:
        return False
    return all(_LIKE_A_SEAT.fullmatch(text) for text in column.texts if column.weigh(text))


def with_companions(chosen: ColumnSet, columns: dict[int, Column], alone: bool) -> ColumnSet:
    inputs = chosen.inputs | _limits(chosen, columns, alone)
    others = [column for column in columns.values() if column.index not in inputs.values()]
    counts_stock = any("quantity" in column.meanings for column in others)
    # A lone callout column stays on the quick path unless the sample shows that another column matters.
    is_joined = "size" in inputs
    for column in others:
        if "unit" in column.meanings and (is_joined or column.share(lambda text: size_unit(text, counts_stock))):
            inputs.setdefault("unit", column.index)
        elif "name" in column.meanings and ((is_joined and "name" not in inputs) or column.share(names_look_alike)):
            inputs["name"] = column.index
    own = {role: columns[index] for role, index in inputs.items() if index in columns}
    measured = [role for role in ("size", "callout", *LIMIT_ROLES) if role in own]
    return replace(
        chosen,
        inputs=inputs,
        units={role: unit for role in measured if (unit := heading_unit(own[role].label))},
        iso_grades=tuple(role for role in GRADE_ROLES if role in own and "iso_grade" in own[role].meanings),
        counts_stock=counts_stock,
        doubtful=len(chosen.joined) == 1 and "callout" in own and _is_doubtful(own["callout"]),
    )
