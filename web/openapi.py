"""The OpenAPI 3.1 description of the API. Tests hold real responses against it."""

from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from typing import Any

from xref.conversion import MAX_CALLOUT_LENGTH
from xref.limits.iso import SELECTIONS
from xref.limits.zone import EVIDENCE, EVIDENCE_MEANING, FEATURES, SYSTEMS
from xref.marks import kinds
from xref.marks.fit.result import BASES, KINDS
from xref.messages import LANGUAGES
from xref.options import EVIDENCE_FLOORS
from xref.workshop.gauge import GAUGES

from .query import MAX_LIST_BYTES, MAX_LIST_LENGTH

Schema = dict[str, Any]
_TEXT, _NUMBER, _FLAG = {"type": "string"}, {"type": "number"}, {"type": "boolean"}


def _one_of(choices: Iterable[str]) -> Schema:
    return {"type": "string", "enum": list(choices)}


def _ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _or_null(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"type": "null"}]}


def _list(schema: Schema) -> Schema:
    return {"type": "array", "items": schema}


def _numbers(names: str) -> Schema:
    return dict.fromkeys(names.split(), _NUMBER)


def _object(properties: Schema, about: str = "", optional: Iterable[str] = ()) -> Schema:
    schema = {
        "type": "object",
        "properties": properties,
        "required": [key for key in properties if key not in optional],
    }
    return schema | {"description": about} if about else schema


def _schemas() -> dict[str, Schema]:
    evidence, warnings, feature = (
        {"evidence": _ref("Evidence")},
        {"warnings": _list(_TEXT)},
        {"feature": _one_of(FEATURES)},
    )
    ignored = {"ignored": _list(_TEXT)}
    zone = {"class": _TEXT, **_numbers("upper_um lower_um"), **evidence}
    cell = {"system": _one_of(SYSTEMS), **feature, **zone, **_numbers("over_mm upto_mm"), "source": _TEXT}
    fit = {
        "fit": _TEXT,
        "kind": _one_of(KINDS),
        "basis": _one_of(BASES),
        **_numbers("min_clearance_um max_clearance_um"),
        **evidence,
    }
    part = {
        **zone,
        "class": _or_null(_TEXT),
        **_numbers("max_mm min_mm over_mm upto_mm"),
        "source": _TEXT,
        "nearest": _or_null(_ref("Match")),
        "inside": _or_null(_ref("Match")),
        "alternatives": _list(_ref("Match")),
        "customary": _list(_TEXT),
        "customary_source": _or_null(_TEXT),
    }
    result = {
        "input": _TEXT,
        "status": _one_of(("ok", "ambiguous", "error")),
        "system": _or_null(_one_of(SYSTEMS)),
        "size_mm": _or_null(_NUMBER),
        "callout": _or_null(_TEXT),
        "iso": _or_null(_TEXT),
        "hole": _or_null(_ref("Part")),
        "shaft": _or_null(_ref("Part")),
        "fit": _or_null(_object(fit | {"nearest": _or_null(_object(fit))})),
        **warnings,
        "warning_codes": _list(_TEXT),
        "readings": _or_null(_list(_ref("Result"))),
        "error": _or_null(_ref("Error")),
        **ignored,
        "explanation": _list(_TEXT),
    }
    name_hit = {
        "class": _TEXT,
        "system": _one_of(SYSTEMS),
        "features": _list(_one_of(FEATURES)),
        "grade": _TEXT,
        "query": _TEXT,
        "score": _NUMBER,
    }
    name_hit |= {key: _or_null(_TEXT) for key in ("kind", "name_en", "name_ru", "name_zh")}
    candidate = cell | {"size_mm": _NUMBER, "callout": _TEXT, "exact": _FLAG}
    candidate |= {key: _or_null(_NUMBER) for key in ("series", "upper_shift_um", "lower_shift_um")}
    measurement = {**feature, **_numbers("size_mm deviation_um margin_um"), "passes": _FLAG}
    measurement |= {"iso_class": _or_null(_TEXT), "passes_iso": _or_null(_FLAG), "iso_margin_um": _or_null(_NUMBER)}
    inspection = {
        "input": _TEXT,
        "status": _one_of(("ok", "ambiguous", "error")),
        "passes": _or_null(_FLAG),
        "measurements": _list(_object(measurement)),
        "mates": _list(_object({**feature, **_numbers("max_mm min_mm"), **evidence})),
        "clearances_um": _or_null(_list(_NUMBER)),
        **warnings,
        **ignored,
        "conversion": _ref("Result"),
        "readings": _or_null(_list(_ref("Inspection"))),
    }
    sizes = _object(_numbers("min_mm max_mm"))
    gauge = {
        "kind": _one_of(GAUGES),
        **feature,
        "iso_class": _TEXT,
        **dict.fromkeys(("go", "no_go"), sizes),
        **_numbers("worn_mm tolerance_um position_um upper_shift_um lower_shift_um"),
        **dict.fromkeys(("wrongly_passed", "wrongly_rejected"), _list(sizes)),
        **evidence,
        "table_evidence": _ref("Evidence"),
    }
    gauging = {
        "input": _TEXT,
        "status": _one_of(("ok", "ambiguous", "error")),
        "gauges": _list(_object(gauge)),
        **warnings,
        **ignored,
        "conversion": _ref("Result"),
        "readings": _or_null(_list(_ref("Gauging"))),
        "error": _or_null(_ref("Error")),
    }
    proposal = (
        fit
        | dict.fromkeys(("meets", "by_annex", "selected", "rare"), _FLAG)
        | _numbers("miss_um too_tight_um too_loose_um")
    )
    proposal |= dict.fromkeys(FEATURES, _object(cell))
    mark = {
        "kind": _one_of(kind.name for kind in kinds.KINDS),
        "text": _TEXT,
        **_numbers("start end"),
        "status": _one_of(("ok", "ambiguous", "error")),
        "iso": _or_null(_TEXT),
        "note": _TEXT,
        "result": {"type": "object", "description": "For a callout, a Result. Each other kind has its own keys."},
    }
    ok, given = {"status": _one_of(["ok"])}, _one_of(("deviations", "limit_sizes", "measurement"))
    return {
        "Evidence": _one_of(EVIDENCE)
        | {"description": "; ".join(f"{key}: {text}" for key, text in EVIDENCE_MEANING.items())},
        "Error": _object({"code": _TEXT, "message": _TEXT, "suggestions": _list(_TEXT)}),
        "Refusal": _object({"status": _one_of(["error"]), "error": _ref("Error")}),
        "Match": _object(zone | _numbers("upper_shift_um lower_shift_um"), "A class of the other system."),
        "Part": _object(part, "The hole or the shaft of a callout."),
        "Result": _object(result, "What xref convert --json prints. Interference is negative.", ["explanation"]),
        "Marks": _object({"input": _TEXT, "marks": _list(_object(mark)), **ignored}, "What xref read --json prints."),
        "Names": _object({"results": _list(_object(name_hit))}),
        "Suggestions": _object({"suggestions": _list(_object({"query": _TEXT, "label": _TEXT}))}),
        "Identification": _object(
            {
                "input": _TEXT,
                **ok,
                "given": given,
                **_numbers("max_mm min_mm"),
                "matches": _list(_object(candidate)),
                **ignored,
                **warnings,
            }
        ),
        "Inspection": _object(inspection),
        "Gauging": _object(gauging, "What xref gauge --json prints."),
        "Design": _object(
            {
                **ok,
                **_numbers("size_mm min_clearance_um max_clearance_um"),
                "basis": _one_of(FEATURES),
                "fits": _list(_object(proposal)),
                **warnings,
            }
        ),
    }


def _parameter(name: str, schema: Schema, about: str, example: object = None, required: bool = False) -> Schema:
    parameter = {"name": name, "in": "query", "required": required, "description": about, "schema": schema}
    return parameter if example is None else parameter | {"example": example}


def _q(about: str, example: str) -> Schema:
    return _parameter("q", _TEXT | {"maxLength": MAX_CALLOUT_LENGTH}, about, example, required=True)


def _response(about: str, schema: Schema) -> Schema:
    return {"description": about, "content": {"application/json": {"schema": schema}}}


def _operation(
    name: str, summary: str, parameters: list[Schema], answer: Schema, unreadable: str | None = "Refusal"
) -> Schema:
    responses = {
        "200": _response("The answer.", answer),
        "400": _response("A parameter is wrong or missing.", _ref("Refusal")),
    }
    if unreadable:
        responses["422"] = _response("The input cannot be read, or the tables have no value for it.", _ref(unreadable))
    return {"operationId": name, "summary": summary, "parameters": parameters, "responses": responses}


def _paths() -> dict[str, Schema]:
    lang = _parameter("lang", _one_of(LANGUAGES), "The language of warnings and errors. Default: Accept-Language.")
    narrowing = [
        _parameter("system", _one_of(SYSTEMS), "Read only this system's classes."),
        _parameter("feature", _one_of(FEATURES), "Read a single class as a hole, or as a shaft."),
        lang,
    ]
    classes = _parameter("classes", _one_of(SELECTIONS) | {"default": "selected"}, "The ISO classes to choose from.")
    converting = [
        *narrowing,
        classes,
        _parameter("min_evidence", _one_of(EVIDENCE_FLOORS), "Make weaker evidence an error."),
        _parameter("explain", _FLAG, "Add the key explanation."),
    ]
    many = _operation(
        "convertMany", "Convert a list; each result has its own status", converting, _list(_ref("Result")), None
    )
    body = {"schema": _list(_TEXT) | {"maxItems": MAX_LIST_LENGTH}, "example": ["Ø50 А3/Х3", "φ40 d6"]}
    many["requestBody"] = {"required": True, "content": {"application/json": body}}
    many["responses"]["413"] = _response(f"Over {MAX_LIST_LENGTH} callouts or {MAX_LIST_BYTES} bytes.", _ref("Refusal"))
    measured = [
        _parameter("measured", _list(_TEXT), "Measured sizes in mm, for a single class.", ["40.027"]),
        *(_parameter(name, _list(_TEXT), f"Measured sizes of a fit's {name}, in mm.") for name in FEATURES),
    ]
    requirement = [
        _parameter("size", _NUMBER, "The nominal size in mm.", 40, required=True),
        _parameter("min", _NUMBER, "The least clearance or interference in µm.", 24, required=True),
        _parameter("max", _NUMBER, "The greatest, in µm.", 92, required=True),
        _parameter("kind", _one_of(("clearance", "interference")) | {"default": "clearance"}, "What min and max are."),
        _parameter("basis", _one_of(FEATURES) | {"default": "hole"}, "The part that stays H or h."),
        lang,
    ]
    links = [
        _parameter("plus", _list(_TEXT), "Links that add to the closing link.", ["120А5"]),
        _parameter("minus", _list(_TEXT), "Links that take from it.", ["40В4", "79,5-0,2"]),
        _parameter("min", _NUMBER, "The least closing size that is wanted, in mm.", 0.5),
        _parameter("max", _NUMBER, "The greatest, in mm.", 1.35),
        *(each for each in narrowing if each["name"] != "feature"),
        classes,
    ]
    text = _parameter("q", _TEXT, "A text.", "Втулка Ø25 А3, ∇6", required=True)
    of_kinds = [_parameter(name, _one_of(option.choices), option.help) for name, option in kinds.KIND_OPTIONS.items()]
    operations = {
        "convert": _operation(
            "convert", "Convert one callout", [_q("A callout.", "Ø50 А3/Х3"), *converting], _ref("Result"), "Result"
        ),
        "read": _operation("read", "Give every mark in a text", [text, *converting[:-1], *of_kinds], _ref("Marks")),
        "search": _operation("search", "Find classes by name", [_q("Words.", "shrink fit")], _ref("Names"), None),
        "suggest": _operation(
            "suggest", "Complete a query", [_q("What is typed so far.", "50 А3/"), lang], _ref("Suggestions"), None
        ),
        "identify": _operation(
            "identify",
            "Find a class from limits or a measurement",
            [_q("Numbers.", "25 -0.025 -0.085"), *narrowing],
            _ref("Identification"),
        ),
        "check": _operation(
            "check",
            "Check measurements",
            [_q("A callout.", "Ø40 А"), *measured, *narrowing, classes],
            _ref("Inspection"),
        ),
        "gauge": _operation(
            "gauge", "Size a plug or snap gauge", [_q("A callout.", "25 H8"), *narrowing, classes], _ref("Gauging")
        ),
        "chain": _operation("chain", "Work out a dimension chain", links, {"type": "object"}),
        "design": _operation("design", "Choose an ISO fit", requirement, _ref("Design")),
    }
    paths = {f"/api/v1/{name}": {"get": operation} for name, operation in operations.items()}
    paths["/api/v1/convert"]["post"] = many
    for path, name, summary in (
        ("/api/v1/openapi.json", "openapi", "This description"),
        ("/healthz", "health", "Whether the site is up"),
    ):
        paths[path] = {
            "get": {
                "operationId": name,
                "summary": summary,
                "responses": {"200": _response(summary, {"type": "object"})},
            }
        }
    return paths


@cache
def description() -> Schema:
    info = {
        "title": "fitxref",
        "version": version("fitxref"),
        "description": "ОСТ and GB 159-59 fits in ISO 286. Deviations are in µm and sizes in mm.",
    }
    return {"openapi": "3.1.0", "info": info, "paths": _paths(), "components": {"schemas": _schemas()}}
