"""The conversion sheet."""

from flask import Blueprint, Response, request, send_file
from markupsafe import Markup

from xref.conversion import read_marks
from xref.errors import XrefError
from xref.sheet.page import STYLE, sheet_section

from .pages import page
from .query import language, options

routes = Blueprint("sheet", __name__)


@routes.route("/sheet", methods=["GET", "POST"])
def sheet() -> Response:
    fields = request.form if request.method == "POST" else request.args
    text = fields.get("q", "")
    if not text.strip():
        return page("sheet.html", text="")
    try:
        found = read_marks(text, options(fields))
    except XrefError as error:
        return page("sheet.html", 400, text=text, error=error)
    return page("sheet.html", text=text, sheet=Markup(sheet_section(found, fields.get("title", ""), language())))


@routes.get("/sheet.css")
def style() -> Response:
    return send_file(STYLE)
