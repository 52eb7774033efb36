"""Pages to browse and print."""

from functools import lru_cache
from io import BytesIO

from flask import Blueprint, Response, abort, current_app, request, send_file

from xref.errors import require_choice
from xref.limits.legacy import Tables
from xref.limits.names import letter_and_grade, names_of, twins_of
from xref.limits.zone import FEATURES, SYSTEMS
from xref.marks.fit.catalogue import EVIDENCE_MARKS, class_grid, evidence_counts, wall_chart
from xref.marks.fit.class_table import table_of
from xref.marks.fit.readings import Reading
from xref.marks.fit.wording import class_table_blocks
from xref.options import make_options
from xref.verify.mark_tables import evidence_in, mark_tables
from xref.verify.pocket import pocket_page

from .pages import page
from .query import language, options

routes = Blueprint("browse", __name__)


@routes.get("/classes")
@routes.get("/classes/<system>")
def classes(system: str = "ost") -> Response:
    if system not in SYSTEMS:
        abort(404)
    tables = options({}).tables
    return page(
        "classes.html", system=system, grids={feature: class_grid(tables, system, feature) for feature in FEATURES}
    )


@routes.get("/classes/<system>/<name>")
def class_page(system: str, name: str) -> Response:
    chosen = options(request.args)
    found = {
        feature: table_of(Reading.single(system, feature, name), chosen)
        for feature in FEATURES
        if chosen.tables.zones(system, feature, name)
    }
    if not found:
        abort(404)
    twins = [twin for feature in found for twin in twins_of(system, feature, name)]
    return page(
        "class.html",
        system=system,
        name=name,
        grade=letter_and_grade(system, name)[1],
        names=names_of(system, next(iter(found)), name),
        twins=dict.fromkeys((twin_system, twin_name) for twin_system, _feature, twin_name in twins),
        sections=[(table.steps[0].result.parts[0], class_table_blocks(table, language())) for table in found.values()],
    )


@routes.get("/chart")
def chart() -> Response:
    system = request.args.get("system") or "ost"
    require_choice("system", system, ("ost", "gb159"))
    charts = {feature: wall_chart(options({}), system, feature) for feature in FEATURES}
    return page("chart.html", system=system, charts=charts, marks=EVIDENCE_MARKS)


@lru_cache(maxsize=1)
def _pocket_page(tables: Tables) -> bytes:
    return pocket_page(make_options(tables=tables)).encode()


@routes.get("/pocket.html")
def pocket() -> Response:
    return send_file(BytesIO(_pocket_page(current_app.config["TABLES"])), "text/html", True, "pocket.html")


@routes.get("/tools")
def tools() -> Response:
    return page("tool_list.html")


@routes.get("/guide")
def guide() -> Response:
    return page("guide.html")


@routes.get("/sources")
def sources() -> Response:
    return page(
        "sources.html",
        counts=evidence_counts(options({}).tables),
        tables={table: evidence_in(table) for table in mark_tables()},
    )
