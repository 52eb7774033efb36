"""The pages for identify, check, design and gauge."""

from collections.abc import Callable
from typing import TypeVar

from flask import Blueprint, Response, request

from xref.errors import XrefError
from xref.present.blocks import Block
from xref.workshop.chain_wording import chain_blocks
from xref.workshop.gauge_wording import gauging_blocks
from xref.workshop.wording import design_blocks, identification_blocks, inspection_blocks

from . import query
from .pages import page

routes = Blueprint("workshop", __name__)
Found = TypeVar("Found")


def _form_page(
    template: str, field: str, compute: Callable[[], Found], describe: Callable[[Found, str], list[Block]]
) -> Response:
    if not request.args.get(field, "").strip():
        return page(template)
    try:
        return page(template, blocks=describe(compute(), query.language()))
    except XrefError as error:
        return page(template, error=error)


@routes.get("/identify")
def identify() -> Response:
    return _form_page("identify.html", "q", query.identification, identification_blocks)


@routes.get("/check")
def check() -> Response:
    measured = any(request.args.get(name) is not None for name in ("measured", "hole", "shaft"))
    return _form_page("check.html", "q", query.inspection, inspection_blocks) if measured else page("check.html")


@routes.get("/design")
def design() -> Response:
    return _form_page("design.html", "size", query.fit_design, design_blocks)


@routes.get("/gauge")
def gauge() -> Response:
    return _form_page("gauge.html", "q", query.gauging, gauging_blocks)


@routes.get("/chain")
def chain() -> Response:
    return _form_page(
        "chain.html", "plus" if request.args.get("plus") else "minus", query.dimension_chain, chain_blocks
    )
