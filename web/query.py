"""What a request asks for: its language and its options."""

import re
from collections.abc import Mapping

from flask import current_app, request

import xref
from xref.errors import UsageError, require_choice
from xref.marks.kinds import KIND_OPTIONS, with_choices
from xref.messages import LANGUAGES, Message
from xref.options import Options, make_options
from xref.workshop.chain import Chain
from xref.workshop.check import Inspection
from xref.workshop.design import Design
from xref.workshop.gauge import Gauging
from xref.workshop.identify import Identification

MAX_UPLOAD_BYTES, MAX_ROWS = 5_000_000, 100_000
MAX_DRAWING_BYTES = 30_000_000
MAX_LIST_BYTES, MAX_LIST_LENGTH = 1_000_000, 1000
MAX_SEARCH_LENGTH = 800  # in Chinese, the longest that fits in an address
_SHARED_OPTIONS = ("system", "feature", "classes", "min_evidence")
OPTION_NAMES = (*_SHARED_OPTIONS, *KIND_OPTIONS)


def upload_limit() -> int:
    is_drawing = request.blueprint == "drawing" or request.endpoint == "uploads.annotate_text"
    return MAX_DRAWING_BYTES if is_drawing else MAX_UPLOAD_BYTES


def language() -> str:
    """The switch travels in the address, so the site needs no cookie."""
    accepted = (tag.lower()[:2] for tag, quality in request.accept_languages if quality)
    wanted = (request.args.get("lang"), *accepted)
    return next((tag for tag in wanted if tag in LANGUAGES), None) or str(current_app.config["DEFAULT_LANG"])


def options(fields: Mapping[str, str]) -> Options:
    system, feature, classes, min_evidence = map(fields.get, _SHARED_OPTIONS)
    chosen = make_options(
        system or None, feature or None, classes or "selected", current_app.config["TABLES"], min_evidence or None
    )
    choices = {name: fields[name] for name in KIND_OPTIONS if fields.get(name)}
    return with_choices(chosen, **choices) if choices else chosen


def required(name: str) -> str:
    value = request.args.get(name)
    if value is None:
        raise UsageError(Message("missing_parameter", "The parameter {name} is missing.", name=name))
    return value


def _numbers(name: str) -> list[str]:
    """A repeated parameter, or several numbers in one. A comma before a digit is a decimal one."""
    text = re.sub(r"(?i)mm|мм|毫米", " ", " ".join(request.args.getlist(name)))
    return [number for number in re.split(r"[\s;；，、]+|,(?!\d)|(?<=\d),(?=\d+\.)", text) if number]


def identification() -> Identification:
    system, feature = request.args.get("system") or None, request.args.get("feature") or None
    return xref.identify(required("q"), system=system, feature=feature, tables=current_app.config["TABLES"])


def inspection() -> Inspection:
    return xref.check(
        required("q"),
        _numbers("measured"),
        hole=_numbers("hole"),
        shaft=_numbers("shaft"),
        system=request.args.get("system") or None,
        feature=request.args.get("feature") or None,
        classes=request.args.get("classes") or "selected",
        tables=current_app.config["TABLES"],
    )


def gauging() -> Gauging:
    return xref.gauge(
        required("q"),
        system=request.args.get("system") or None,
        feature=request.args.get("feature") or None,
        classes=request.args.get("classes") or "selected",
        tables=current_app.config["TABLES"],
    )


def dimension_chain() -> Chain:
    """A link to a parameter, or to a line of one."""
    plus, minus = (
        [line for text in request.args.getlist(name) for line in text.splitlines() if line.strip()]
        for name in ("plus", "minus")
    )
    want = [request.args.get(name, "") for name in ("min", "max")]
    return xref.chain(
        plus,
        minus,
        want=want if any(want) else None,
        system=request.args.get("system") or None,
        classes=request.args.get("classes") or "selected",
        tables=current_app.config["TABLES"],
    )


def fit_design() -> Design:
    kind = request.args.get("kind") or "clearance"
    require_choice("kind", kind, ("clearance", "interference"))
    requirement = {kind: (required("min"), required("max"))}
    return xref.design(required("size"), basis=request.args.get("basis") or "hole", **requirement)
