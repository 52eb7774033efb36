"""The JSON API. openapi.py describes it."""

import json
from typing import Any

import orjson
from flask import Blueprint, Response, abort, request

import xref
from xref.completion import complete
from xref.conversion import answer, read_marks
from xref.errors import UsageError, XrefError, require_choice
from xref.marks.fit.explain import explained_dict
from xref.messages import LANGUAGES, Message

from . import query
from .openapi import description

routes = Blueprint("api", __name__, url_prefix="/api/v1")


def json_response(value: Any, status: int = 200) -> Response:
    try:
        body = orjson.dumps(value)
    except TypeError:  # half of a surrogate pair has no UTF-8 form, but json can escape it
        body = json.dumps(value).encode()
    return Response(body, status, content_type="application/json")


def error_response(error: XrefError, status: int) -> Response:
    return json_response({"status": "error", "error": error.to_dict(query.language())}, status)


def _language() -> str:
    if "lang" in request.args:
        require_choice("lang", request.args["lang"] or "en", LANGUAGES)
    return query.language()


def _converted(callouts: list[str], fields: dict[str, str]) -> list[dict[str, Any]]:
    options, lang = query.options(fields), _language()
    explain = fields.get("explain") or "false"
    require_choice("explain", explain, ("true", "false", "1", "0"))
    if explain in ("true", "1"):
        return [explained_dict(answer(callout, options), options, lang) for callout in callouts]
    return [answer(callout, options).to_dict(lang) for callout in callouts]


@routes.get("/convert")
def convert_one() -> Response:
    fields = request.args.to_dict()  # a MultiDict raises and catches an exception for each absent option
    (result,) = _converted([fields.get("q") or query.required("q")], fields)
    return json_response(result, 422 if result["error"] else 200)


@routes.post("/convert")
def convert_many() -> Response:
    request.max_content_length = query.MAX_LIST_BYTES
    body = request.get_data()
    if len(body) >= query.MAX_LIST_BYTES:  # a chunked body is cut at the limit, not refused
        abort(413)
    try:
        callouts = json.loads(body)
    except (ValueError, RecursionError):
        callouts = None
    if not isinstance(callouts, list) or not all(isinstance(callout, str) for callout in callouts):
        raise UsageError(Message("bad_body", "Send a JSON array of callouts, each a string."))
    if len(callouts) > query.MAX_LIST_LENGTH:
        message = Message("too_large", "Send at most {limit} callouts at a time.", limit=query.MAX_LIST_LENGTH)
        return error_response(UsageError(message), 413)
    return json_response(_converted(callouts, request.args.to_dict()))


@routes.get("/read")
def read() -> Response:
    return json_response(read_marks(query.required("q"), query.options(request.args)).to_dict(_language()))


@routes.get("/search")
def search() -> Response:
    hits = xref.search(query.required("q"), tables=query.options({}).tables)
    return json_response({"results": [hit.to_dict() for hit in hits]})


@routes.get("/suggest")
def suggest() -> Response:
    return json_response(
        {"suggestions": list(map(vars, complete(query.required("q"), query.options({}), _language())))}
    )


@routes.get("/identify")
def identify() -> Response:
    return json_response(query.identification().to_dict(_language()))


@routes.get("/check")
def check() -> Response:
    return json_response(query.inspection().to_dict(_language()))


@routes.get("/design")
def design() -> Response:
    return json_response(query.fit_design().to_dict(_language()))


@routes.get("/chain")
def chain() -> Response:
    return json_response(query.dimension_chain().to_dict(_language()))


@routes.get("/gauge")
def gauge() -> Response:
    return json_response(query.gauging().to_dict(_language()))


@routes.get("/openapi.json")
def openapi() -> Response:
    return json_response(description() | {"servers": [{"url": request.script_root or "/"}]})
