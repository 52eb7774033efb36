"""Rendering a page, with what every template needs."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any
from urllib.parse import quote

from flask import Flask, Response, current_app, request
from jinja2 import Environment
from markupsafe import Markup

from xref.annotation.finish import MAPPINGS
from xref.limits.data import sources
from xref.limits.zone import EVIDENCE, EVIDENCE_MEANING, FEATURES, SYSTEMS
from xref.marks.fit import wording
from xref.marks.fit.result import BASES, KINDS
from xref.messages import Message, translator
from xref.present.blocks import Link, Picture, Table
from xref.present.diagram import diagram
from xref.units import plain

from .query import MAX_ROWS, MAX_UPLOAD_BYTES, OPTION_NAMES, language

_LANGUAGE_NAMES = {"en": "English", "ru": "Русский", "zh": "中文"}


@lru_cache(maxsize=4096)
def _quoted(text: str) -> str:
    return quote(text, errors="replace")


@dataclass(frozen=True)
class Links:
    """Addresses that keep a chosen language. Not url_for, which costs more than the conversion."""

    root: str
    kept_language: str | None

    def __call__(self, path: str, **parameters: str) -> str:
        fields = [f"{name}={_quoted(value[:300])}" for name, value in parameters.items()]
        fields += [f"lang={self.kept_language}"] if self.kept_language else []
        return self.root + _quoted(path) + (f"?{'&'.join(fields)}" if fields else "")


@dataclass(frozen=True)
class _Setting:
    """All that pages share when they differ only in their query."""

    environment: Environment
    lang: str
    link: Links
    chosen: tuple[tuple[str, str], ...]

    @cached_property
    def values(self) -> dict[str, Any]:
        return {
            "_": translator(self.lang),
            "t": lambda text: text.text(self.lang) if isinstance(text, Message) else text,
            "lang": self.lang,
            "link": self.link,
            "chosen": dict(self.chosen),
            "fixed": partial(_fragment, self),
        }


_setting = lru_cache(maxsize=64)(_Setting)


@lru_cache(maxsize=1024)
def _fragment(setting: _Setting, template: str, argument: Hashable = None) -> Markup:
    """A part of a page that depends on nothing but the setting and its argument, so it is rendered once."""
    values = setting.values
    return Markup(setting.environment.get_template(template).render(values, given=values["chosen"], argument=argument))


def prepare_templates(app: Flask) -> None:
    environment = app.jinja_env
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.globals.update(
        BASES=BASES,
        EVIDENCE=EVIDENCE,
        EVIDENCE_MEANING=EVIDENCE_MEANING,
        FEATURES=FEATURES,
        FINISH_MAPPINGS=MAPPINGS,
        KINDS=KINDS,
        LANGUAGE_NAMES=_LANGUAGE_NAMES,
        MAX_ROWS=MAX_ROWS,
        SOURCES=sources(),
        SYSTEMS=SYSTEMS,
        UPLOAD_MB=MAX_UPLOAD_BYTES // 10**6,
        diagram=lambda picture, lang: Markup(diagram(picture, lang)),
        plain=plain,
        words=wording,
    )
    for name, kind in (("link", Link), ("table", Table), ("picture", Picture)):
        environment.tests[name] = lambda value, kind=kind: isinstance(value, kind)


def page(template: str, status: int = 200, **values: Any) -> Response:
    environment = current_app.jinja_env
    fields = {name: value[:300] for name, value in request.args.items()}
    lang = language()
    link = Links(request.script_root, lang if fields.pop("lang", None) else None)
    setting = _setting(
        environment, lang, link, tuple((name, fields[name]) for name in OPTION_NAMES if fields.get(name))
    )
    html = environment.get_template(template).render(
        setting.values,
        path=request.path if status != 404 else "",
        switch="?" + "".join(f"{_quoted(name[:30])}={_quoted(value)}&" for name, value in fields.items()) + "lang=",
        given=request.form if status != 413 and request.method == "POST" else fields,
        **values,
    )
    return Response(html.encode(errors="replace"), status, content_type="text/html; charset=utf-8")
