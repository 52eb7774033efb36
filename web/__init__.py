"""The search site and its API. The WSGI entry point is `xref_web:create_app()`."""

from functools import partial
from io import BytesIO

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException

from xref.errors import CalloutError, XrefError, require_choice
from xref.messages import LANGUAGES, Message, option_wording
from xref.own_tables import TablesArgument, load_tables

from . import api, browse, drawing, search, sheet, uploads, workshop
from .pages import page, prepare_templates
from .query import MAX_DRAWING_BYTES, MAX_UPLOAD_BYTES, upload_limit
from .wording import site_template

_FORM_BYTES = 900_000  # beside a drawing, such as its corrections
_HEADERS = (
    (
        "Content-Security-Policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("X-Content-Type-Options", "nosniff"),
    ("Referrer-Policy", "same-origin"),
    ("Vary", "Accept-Language"),
)


def _secure(response: Response) -> Response:
    response.headers.extend(_HEADERS)
    return response


def _use_site_wording() -> None:
    option_wording.set(partial(site_template, for_api=request.path.startswith("/api/")))


def _drop_site_wording(error: BaseException | None) -> None:
    option_wording.set(None)


def _measure_chunked_body() -> None:
    """Werkzeug cuts a body of unknown length at the limit without a word. With its length known, it refuses it."""
    environ = request.environ
    if request.method == "POST":
        request.max_content_length = upload_limit() + _FORM_BYTES * (upload_limit() > MAX_UPLOAD_BYTES)
    if "HTTP_TRANSFER_ENCODING" in environ and environ.get("wsgi.input_terminated"):
        body = BytesIO()
        while body.tell() <= upload_limit() + _FORM_BYTES and (block := environ["wsgi.input"].read(1 << 16)):
            body.write(block)
        del environ["HTTP_TRANSFER_ENCODING"]
        environ |= {"CONTENT_LENGTH": str(body.tell()), "wsgi.input": BytesIO(body.getvalue())}


def _refusal(error: XrefError, status: int) -> Response:
    if request.path.startswith(("/api/", "/drawing/")):
        return api.error_response(error, status)
    return page("error.html", status, error=error)


def _our_error(error: XrefError) -> Response:
    return _refusal(error, 422 if isinstance(error, CalloutError) else 400)


def _http_error(error: HTTPException) -> Response:
    status = error.code or 500
    if status == 413:
        limit = (request.max_content_length or MAX_UPLOAD_BYTES) // 10**6
        message = Message(
            "too_large", "The request is over the limit of {limit} MB. Split it, or use the xref command.", limit=limit
        )
    elif status == 404:
        message = Message("not_found", "There is nothing at this address.")
    else:
        message = Message(error.name.lower().replace(" ", "_"), "The request failed: {reason}.", reason=error.name)
    response = _refusal(XrefError(message), status)
    response.headers.extend(header for header in error.get_headers() if header[0] == "Allow")
    return response


def create_app(tables: TablesArgument = None, default_lang: str = "en") -> Flask:
    """`tables`, or XREF_TABLES, is read once, here. `default_lang` is for a browser that asks for none of ours."""
    require_choice("default_lang", default_lang, LANGUAGES)
    app = Flask(__name__)
    app.config.update(
        TABLES=load_tables(tables),
        DEFAULT_LANG=default_lang,
        MAX_CONTENT_LENGTH=MAX_UPLOAD_BYTES,
        MAX_DRAWING_BYTES=MAX_DRAWING_BYTES,
        MAX_FORM_MEMORY_SIZE=MAX_UPLOAD_BYTES,
        SEND_FILE_MAX_AGE_DEFAULT=3600,
    )
    prepare_templates(app)
    for module in (search, drawing, sheet, browse, workshop, uploads, api):
        app.register_blueprint(module.routes)
    app.add_url_rule("/healthz", "healthz", lambda: api.json_response({"status": "ok"}))
    app.before_request(_use_site_wording)
    app.teardown_request(_drop_site_wording)
    app.before_request(_measure_chunked_body)
    app.after_request(_secure)
    app.register_error_handler(XrefError, _our_error)
    app.register_error_handler(HTTPException, _http_error)
    return app
