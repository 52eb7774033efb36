"""The one search box: a callout, several marks, a bare class, or words."""

from flask import Blueprint, Response, request

from xref.completion import named_classes
from xref.conversion import MAX_CALLOUT_LENGTH, answer, fit_query, read_marks
from xref.errors import CalloutError
from xref.marks.fit.class_table import class_tables
from xref.marks.fit.explain import explanation
from xref.marks.fit.wording import class_table_blocks, search_blocks

from .pages import page
from .query import MAX_SEARCH_LENGTH, language, options

routes = Blueprint("search", __name__)


@routes.get("/")
def home() -> Response:
    fields = request.args.to_dict()
    text, chosen = fields.get("q", ""), options(fields)
    if not text.strip():
        return page("home.html", q="")
    result = answer(text, chosen)
    error = result.error
    if (error or result.ignored) and len(text) <= MAX_SEARCH_LENGTH:
        marks = read_marks(text, chosen)
        if not marks.is_for_convert:
            return page("marks.html", q=text, blocks=marks.blocks(language()))
    if result.readings:
        return page("readings.html", q=text, result=result)
    if error is None:
        why = explanation(result, chosen, language()) if fields.get("explain") else None
        return page("result.html", q=text, result=result, explanation=why)
    if error.code == "too_long":
        return page("not_found.html", 414, q=text[:MAX_CALLOUT_LENGTH], error=error)
    if error.code == "missing_size":
        try:
            found = class_tables(fit_query(text, chosen), chosen)
        except CalloutError as gap:
            return page("not_found.html", q=text, error=gap)
        return page("tables.html", q=text, tables=[(table, class_table_blocks(table, language())) for table in found])
    size, hits = named_classes(text, chosen) if error.code in ("unknown_class", "bad_fit") else ("", [])
    if hits:
        return page("names.html", q=text, blocks=search_blocks(hits, language(), size))
    return page("not_found.html", q=text, error=error)
