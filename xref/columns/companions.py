"""What else a sheet says of a set's callouts: their limits, their units, and the names of their parts."""

import re
from dataclasses import replace

from ..reading.tokens import line_of
from .grades import grade_said
from .layout import GRADE_ROLES, LIMIT_ROLES, ColumnSet
from .size_units import heading_unit, size_unit
from .survey import Column

_SAYS_MINUS = re.compile(r"(?i)[(,]\s*[-−–]\s*(?:[),]|$)|минус|minus")
_LIKE_A_SEAT = re.compile(r"\d+ ?[A-Za-z]{1,2}")


def _limits(chosen: ColumnSet, columns: dict[int, Column], alone: bool) -> dict[str, int]:
    if chosen.inputs.keys() & set(LIMIT_ROLES):
        return {}
    free = [column for column in columns.values() if column.limit and column.index not in chosen.joined]
    is_after_length = False  # a length has deviations of its own
    for column in columns.values():
        is_length = "length" in column.meanings and column.index not in chosen.joined
        is_after_length = is_length or (is_after_length and bool(column.limit))
        free = [each for each in free if not (is_after_length and each is column)]
    following, last = [], max(chosen.joined) + 1  # the run of them next after the set, or one column on
    for column in free:
        if column.index in (last, last + 1):
            following.append(column)
            last = column.index
    found = {}
    for role in LIMIT_ROLES:
        likely = [column for column in free if column.limit == role]
        has_both_sides = len({column.limit_feature for column in likely}) > 1
        if not alone or (len(likely) > 1 and not has_both_sides):
            likely = [column for column in likely if column in following][: 1 + has_both_sides]
        sides = {column.limit_feature: column.index for column in likely}
        if len(likely) == 1:
            found[role] = likely[0].index
        elif len(likely) == 2 and sides.keys() == {"hole", "shaft"} and role in ("upper", "lower"):
            found |= {role: sides["hole"], f"shaft_{role}": sides["shaft"]}
    return found


def _is_doubtful(column: Column) -> bool:
    if column.meanings & {"classes", "hole", "shaft"} or not column.weights:
        return False
    return all(_LIKE_A_SEAT.fullmatch(text) for text in column.texts if column.weigh(text))


def _is_vague(column: Column) -> bool:
    """Under Класс alone, А and В may be grades of bolts, drills or insulation, and А3 is rebar."""
    if "grade" not in column.meanings or column.meanings & {"plain", "deviation", "hole", "shaft", "size"}:
        return False
    grade = "1?" if "accuracy" in column.meanings else r"\d?"
    return all(re.fullmatch(rf"[АВСЕНПABCEFH]{grade}", text) for text in column.texts)


def _names_diameters(heading: str) -> bool:
    return heading in ("D", "d") or any(
        "diameter" in each.meanings or each.symbol == "Ø" for each in line_of(heading).tokens
    )


def with_companions(chosen: ColumnSet, columns: dict[int, Column], alone: bool) -> ColumnSet:
    inputs = chosen.inputs | _limits(chosen, columns, alone)
    others = [column for column in columns.values() if column.index not in inputs.values()]
    counts_stock = any("quantity" in column.meanings for column in others)
    for column in others:
        if "unit" in column.meanings and ("size" in inputs or column.share(lambda text: size_unit(text, counts_stock))):
            inputs.setdefault("unit", column.index)
        elif alone and column.meanings.isdisjoint({"other_grade", "name"}) and column.share(grade_said):
            inputs.setdefault("remark", column.index)
    own = {role: columns[index] for role, index in inputs.items() if index in columns}
    measured = [role for role in ("size", "callout", *LIMIT_ROLES) if role in own]
    written = [column for column in own.values() if column.index in chosen.written]
    limits = next((own[role] for role in LIMIT_ROLES if role in own), None)
    names = [c.index for c in others if c.meanings & {"name", "mating", "feature"} == {"name"} and not chosen.in_names]
    return replace(
        chosen,
        inputs=inputs,
        units={role: unit for role in measured if (unit := heading_unit(own[role].label))},
        iso_grades=tuple(role for role in GRADE_ROLES if role in own and "iso_grade" in own[role].meanings),
        counts_stock=counts_stock,
        vague_heading=next((column.label for column in written if _is_vague(column)), None),
        doubtful=len(chosen.joined) == 1 and "callout" in own and _is_doubtful(own["callout"]),
        limits_of=limits.limit_feature if limits else None,
        negative=tuple(role for role in LIMIT_ROLES if role in own and _SAYS_MINUS.search(own[role].label)),
        has_lost_plus="limits" in chosen.inputs or bool(limits and "tolerance" not in limits.meanings),
        grade=grade_said(" ".join(column.label for column in written)),
        name_column=names[0] if names else None,
        is_headed_as_fits=any("plain" in column.meanings for column in written),
        holds_diameters=any(_names_diameters(own[role].label) for role in ("size", "callout") if role in own),
    )
