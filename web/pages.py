"""Rendering a page, with what every template needs."""

from collections.abc import Hashable
from functools import lru_cache, partial
from typing import Any, NamedTuple
from urllib.parse import urlencode

from flask import Flask, Response, current_app, request, url_for
from markupsafe import Markup
from werkzeug.datastructures import ImmutableDict

from xref.limits.data import sources
from xref.limits.zone import EVIDENCE, EVIDENCE_MEANING, FEATURES, SYSTEMS
from xref.marks.fit import wording
from xref.marks.fit.result import BASES, KINDS
from xref.marks.kinds import KIND_OPTIONS
from xref.messages import Message, translator
from xref.present.blocks import Link, Picture, Table, ignored_text
from xref.present.diagram import diagram
from xref.present.typography import typeset_html
from xref.units import plain

from .query import MAX_ROWS, MAX_SEARCH_LENGTH, OPTION_NAMES, language, upload_limit

_LANGUAGE_NAMES = {"en": "English", "ru": "Русский", "zh": "中文"}
_DONE = "<!--typeset-->"  # around a cached fragment, so that it is not gone over for each request


class _Audience(NamedTuple):
    """All that the text and the links of a page take from the request."""

    lang: str
    kept_language: str | None  # chosen in the address, so links must carry it on
    script_root: str


def _link(audience: _Audience, endpoint: str, **parameters: str) -> str:
    """`url_for`, keeping a chosen language. A value may come from a user's file, so it is cut and made valid UTF-8."""
    values: dict[str, Any] = {
        name: value[:MAX_SEARCH_LENGTH].encode(errors="replace").decode() for name, value in parameters.items()
    }
    return url_for(endpoint, **values, lang=audience.kept_language)


def _render(audience: _Audience, template: str, **values: Any) -> str:
    return current_app.jinja_env.get_template(template).render(
        _=translator(audience.lang),
        t=lambda text: text.text(audience.lang) if isinstance(text, Message) else text,
        lang=audience.lang,
        kept_language=audience.kept_language,
        link=partial(_link, audience),
        fixed=partial(_fragment, audience),
        **values,
    )


def _typeset(html: str, lang: str) -> str:
    pieces = html.split(_DONE)
    pieces[::2] = [typeset_html(piece, lang) for piece in pieces[::2]]
    return "".join(pieces)


@lru_cache(maxsize=1024)
def _fragment(audience: _Audience, template: str, **values: Hashable) -> Markup:
    """A part of a page that many requests share. Without this cache, the result page misses its benchmark."""
    return Markup(_DONE + _typeset(_render(audience, template, **values), audience.lang) + _DONE)


def prepare_templates(app: Flask) -> None:
    environment = app.jinja_env
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.globals.update(
        BASES=BASES,
        EVIDENCE=EVIDENCE,
        EVIDENCE_MEANING=EVIDENCE_MEANING,
        FEATURES=FEATURES,
        KIND_OPTIONS=KIND_OPTIONS.values(),
        KINDS=KINDS,
        LANGUAGE_NAMES=_LANGUAGE_NAMES,
        MAX_ROWS=MAX_ROWS,
        MAX_SEARCH_LENGTH=MAX_SEARCH_LENGTH,
        SOURCES=sources(),
        SYSTEMS=SYSTEMS,
        diagram=lambda picture, lang: Markup(diagram(picture, lang)),
        ignored_text=ignored_text,
        plain=plain,
        words=wording,
    )
    for name, kind in (("link", Link), ("table", Table), ("picture", Picture)):
        environment.tests[name] = lambda value, kind=kind: isinstance(value, kind)


def page(template: str, status: int = 200, **values: Any) -> Response:
    fields = {name[:30]: value[:MAX_SEARCH_LENGTH] for name, value in request.args.items()}
    lang = language()
    audience = _Audience(lang, lang if fields.pop("lang", None) else None, request.script_root)
    html = _render(
        audience,
        template,
        endpoint=request.endpoint,
        UPLOAD_MB=upload_limit() // 10**6,
        switch="?" + urlencode({**fields, "lang": ""}, errors="replace"),
        chosen=ImmutableDict({name: fields[name] for name in OPTION_NAMES if fields.get(name)}),
        given=request.form if status != 413 and request.method == "POST" else fields,
        **values,
    )
    return Response(_typeset(html, lang).encode(errors="replace"), status, content_type="text/html; charset=utf-8")
