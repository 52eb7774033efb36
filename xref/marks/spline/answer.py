"""From a spline's mark to its row, and the limits of its fields."""

from decimal import Decimal

from ...errors import CalloutError
from ...limits.zone import weakest
from ...messages import Message, joined, term
from ...options import Options
from ...units import plain
from ..facts import Facts, Value
from ..toleranced import Toleranced, in_mm
from .fields import ELEMENTS, Limits, field_limits
from .query import Classes, Spline, row_of

_NAME = term("Straight-sided spline")
_SERIES = {"light": term("light series"), "medium": term("medium series"), "heavy": term("heavy series")}
_CENTRING = {
    "d": term("It is centred on the minor diameter."),
    "D": term("It is centred on the major diameter."),
    "b": term("It is centred on the flanks."),
}
_CENTRED = {"d": "minor", "D": "major", "b": "width", "": "minor"}
_ROW_LENGTHS = {
    "width": term("tooth width"),
    "root_min": term("least root diameter of the shaft"),
    "symmetry": term("symmetry tolerance"),
}
_NOT_A_SPLINE = Message(
    "bad_size", "These are not the sizes of a straight-sided spline. Write teeth × minor × major diameter."
)
_NO_ROW = Message("no_row", "ГОСТ 1139-80 has no spline of these sizes. Check them, and keep them as drawn.")
_OLD_CHINESE = Message(
    "no_gb1144_74", "We hold no table of GB 1144-74. Any standard size here is that of ГОСТ 1139-80."
)
_OLD_LIMITS = term(
    "An old field also has an overall limit for the full-form gauge, which we do not hold. "
    "Parts designed before 1980 may still be made to ГОСТ 1139-58."
)


def _row_values(row: dict[str, str], evidence: str, is_main: bool) -> list[Value]:
    sizes = "×".join(row[column] for column in ("teeth", "minor_mm", "major_mm", "width_mm"))
    numbers = {column: Decimal(row[column]) for column in ("teeth", "minor_mm", "major_mm", "width_mm")}
    text = joined((sizes, _SERIES[row["series"]]), ", ")
    source = row["source"].split()[0]
    return [
        Value("size", term("standard size"), text, evidence, numbers, source, is_main),
        *(
            Value(key, label, in_mm(row[f"{key}_mm"]), evidence, {"size_mm": Decimal(row[f"{key}_mm"])}, source)
            for key, label in _ROW_LENGTHS.items()
        ),
    ]


def _field_values(field: Limits, is_main: bool) -> list[Value]:
    values = []
    for part in field.parts:
        value = part.value(is_main)
        # That an old field is an ОСТ class of this diameter is recalled, however well its limits are known.
        values.append(value._replace(evidence=weakest(value.evidence, "recalled")) if field.is_old else value)
        if part.new:
            label = Message("term", "{part}, new", part=part.label)
            new = Toleranced(f"{part.key}_new", label, part.size_mm, part.new).value()
            values.append(new._replace(evidence=values[-1].evidence))
    return values


def _change(known: list[Limits]) -> Message | None:
    changes = [
        Message(
            "term",
            "At {size} mm, {old} becomes {new}.",
            size=plain(field.parts[0].size_mm),
            old="/".join(part.zone.name for part in field.parts),
            new="/".join(part.new.name for part in field.parts if part.new),
        )
        for field in known
        if all(part.new for part in field.parts)
    ]
    return joined(changes, " ") if changes else None


def _designation(query: Spline, known: list[Limits]) -> str:
    fields = {field.element: "/".join(part.zone.name for part in field.parts) for field in known}
    sizes = (plain(size) + fields.get(element, "") for element, size in zip(ELEMENTS, query.sizes, strict=False))
    return f"{query.centring}-" * bool(query.centring) + "×".join([str(query.teeth), *sizes])


def _warnings(query: Spline, row: dict[str, str] | None, missing: list[Classes]) -> list[Message]:
    warnings = [] if row else [_NO_ROW]
    warnings += [_OLD_CHINESE] if query.is_old_chinese else []
    if row and query.sizes[2:] and query.sizes[2] != Decimal(row["width_mm"]):
        warnings.append(
            Message(
                "other_width",
                "ГОСТ 1139-80 gives this spline a width of {width} mm. The drawn width is used: check it.",
                width=row["width_mm"],
            )
        )
    if missing:
        warnings.append(
            Message(
                "missing_fields",
                "We have no limits and no replacement for {fields}. Take them from the standard that the drawing uses.",
                fields=", ".join("/".join(field)[:20] for field in missing),
            )
        )
    return warnings


def spline_facts(query: Spline, options: Options) -> Facts:
    if not (all(query.sizes) and query.sizes[0] < query.sizes[1] < 2 * query.sizes[0]):
        return Facts("spline", _NAME, is_old=False, error=CalloutError(_NOT_A_SPLINE))
    row, (known, missing) = row_of(query), field_limits(query, options)
    has_old_field = bool(query.flanks) or any(field.is_old for field in known)
    is_old = has_old_field or query.is_old_chinese or query.names_old_standard
    main = [field for field in known if field.element in (_CENTRED[query.centring], "width")] or known
    values = [value for field in known for value in _field_values(field, field in main)]
    if row:  # that the old series have today's sizes is recalled
        values[:0] = _row_values(row, "recalled" if is_old else row["evidence"], is_old or not known)
    return Facts(
        "spline",
        _NAME,
        None if is_old or missing else _designation(query, known),
        values=tuple(values),
        change=_change(known),
        remarks=(*filter(None, [_CENTRING.get(query.centring)]), *[_OLD_LIMITS] * has_old_field),
        warnings=(*_warnings(query, row, missing), *(text for field in known for text in field.warnings)),
        is_old=is_old or bool(missing),
        limited=tuple(part.limited for field in known for part in field.parts),
    )
