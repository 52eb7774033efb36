"""From an old requirement to the ISO 1101 characteristic and its value."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from ...errors import CalloutError
from ...limits.data import read_rows
from ...limits.zone import weakest
from ...messages import Message, joined, term
from ...units import plain
from ..facts import Facts, Value
from . import wording
from .binding import Query
from .terms import RUNOUTS

Row = dict[str, str]
_ROUND_ZONES = frozenset({"coaxiality", "position"})
_BY_DIAMETER = frozenset({"roundness", "runout"})
_MEASURES = {"diametral": "в диаметральном выражении", "radial": "в радиусном выражении"}


def _millimetres(figures: str) -> Message:
    return Message("term", "{figures} mm", figures=figures)


def _factor(row: Row, measure: str | None) -> str:
    """A value that is already in the terms of the ISO zone is kept."""
    return "1" if (row["factor"], measure) in (("2", "diametral"), ("0.5", "radial")) else row["factor"]


def _zone(row: Row, value_mm: Decimal, query: Query) -> str:
    length = f"/{plain(query.length_mm)}" if query.length_mm else ""
    return "Ø" * (row["iso_1101"] in _ROUND_ZONES) + plain(value_mm) + length


def _frame(row: Row, value_mm: Decimal, query: Query) -> str:
    datum = query.datum_letter if row["needs_datum"] != "no" else ""
    return f"{row['symbol']} {_zone(row, value_mm, query)} {datum}".rstrip()


def _key(row: Row) -> str:
    return row["iso_1101"].replace(" ", "_").replace("-", "")


def _tolerance(row: Row, value_mm: Decimal, query: Query, evidence: str) -> Value:
    numbers = {"tolerance_mm": value_mm} | ({"length_mm": query.length_mm} if query.length_mm else {})
    label, text = wording.CHARACTERISTICS[row["iso_1101"]], _millimetres(_zone(row, value_mm, query))
    return Value(_key(row), label, text, evidence, numbers, row["source"], is_main=True)


def _warnings(rows: Sequence[Row], query: Query) -> Iterator[Message]:
    if any(row["needs_datum"] != "no" for row in rows) and not query.datum_letter:
        yield wording.UNLETTERED_DATUM if query.datum else wording.NO_DATUM
    if query.has_more_figures:
        yield wording.MORE_FIGURES


def _facts(rows: Sequence[Row], query: Query, zones: Sequence[tuple[Row, Decimal]], evidence: str) -> Facts:
    # Where two old words come to one characteristic, only the smaller zone keeps both.
    least = {_key(row): (row, value) for row, value in sorted(zones, key=lambda zone: -zone[1])}
    zones = [least[key] for key in dict.fromkeys(_key(row) for row, _ in zones)]
    values = [_tolerance(row, value, query, evidence) for row, value in zones]
    if query.datum and any(row["needs_datum"] != "no" for row in rows):
        values.append(Value("datum", term("Datum"), query.datum, "stated"))
    return Facts(
        "form",
        wording.NAME,
        "; ".join(_frame(row, value, query) for row, value in zones) or None,
        evidence if zones else None,
        tuple(values),
        is_old=any(row["word"] not in RUNOUTS for row in rows),
        remarks=tuple(dict.fromkeys(wording.MATCHES[row["match"]] for row in rows if row["match"] != "same")),
        warnings=tuple(_warnings(rows, query)),
    )


def _by_value(rows: Sequence[Row], query: Query, value_mm: Decimal) -> Facts:
    factors = [_factor(row, query.measure) for row in rows]
    zones = [(row, value_mm * Decimal(factor)) for row, factor in zip(rows, factors, strict=True)]
    facts = _facts(rows, query, zones, weakest(*(row["evidence"] for row in rows)))
    old = Value("old_value", term("Old value"), _millimetres(plain(value_mm)), "stated", {"value_mm": value_mm})
    reasons = [wording.WHY[factor] for factor in dict.fromkeys(factors)]
    if len(reasons) > 1:
        reasons = [joined([row["word"], wording.WHY[by]], ": ") for row, by in zip(rows, factors, strict=True)]
    may_be_halved = not query.measure and any(row["factor"] == "0.5" and row["language"] == "ru" for row in rows)
    return replace(
        facts,
        values=(*facts.values, old),
        change=joined(reasons, " "),
        warnings=(*facts.warnings, *[wording.ALREADY_HALVED] * may_be_halved),
    )


def _degree_steps(row: Row, query: Query) -> list[Row]:
    steps = [step for step in read_rows("legacy", "form_degrees") if step["group"] == row["grade_group"]]
    if query.diameter_mm and row["grade_group"] in _BY_DIAMETER:
        steps = [step for step in steps if int(step["over_mm"]) < query.diameter_mm <= int(step["upto_mm"])]
    return [step for step in steps if step[str(query.degree)]]


def _by_degree(rows: Sequence[Row], query: Query, degree: str) -> Facts:
    """The old standard doubles or halves its table for the words that ISO halves or doubles, so the table holds."""
    tables = [(row, _degree_steps(row, query)) for row in rows]
    if not all(steps for _, steps in tables):
        return Facts("form", wording.NAME, error=CalloutError(wording.NO_DEGREE))
    evidence = weakest(*(each["evidence"] for row, steps in tables for each in (row, *steps)))
    if all(len(steps) == 1 for _, steps in tables):
        zones = [(row, Decimal(steps[0][degree]) / 1000) for row, steps in tables]
        return replace(_facts(rows, query, zones, evidence), change=wording.BY_DEGREE)
    values = {}
    for row, steps in tables:
        for step in steps:
            key, value_mm = f"{_key(row)}_to_{step['upto_mm']}", Decimal(step[degree]) / 1000
            sizes = _millimetres(f"{step['over_mm']}–{step['upto_mm']}")
            label = joined([wording.CHARACTERISTICS[row["iso_1101"]], sizes], ", ")
            numbers = {"over_mm": Decimal(step["over_mm"]), "upto_mm": Decimal(step["upto_mm"])}
            frame = _frame(row, value_mm, query)
            values[key] = Value(key, label, frame, evidence, numbers | {"tolerance_mm": value_mm}, step["source"])
    facts = _facts(rows, query, [], evidence)
    return replace(facts, values=(*values.values(), *facts.values), change=wording.BY_DEGREE)


def _either_measure(rows: Sequence[Row], query: Query, value_mm: Decimal) -> Iterator[Facts]:
    words = " и ".join(query.words).capitalize()
    length = f"/{plain(query.length_mm)}" if query.length_mm else ""
    datum = f" относительно {query.datum_letter}" if query.datum_letter else ""
    for measure, said in _MEASURES.items():
        facts = _by_value(rows, query._replace(measure=measure), value_mm)
        yield replace(facts, spelling=f"{words}{datum} не более {plain(value_mm)}{length} {said}")


def form_for(query: Query) -> Facts:
    by_word = {row["word"]: row for row in read_rows("legacy", "form_words")}
    rows = [by_word[word] for word in query.words]
    if query.has_second_value:
        return Facts("form", wording.NAME, error=CalloutError(wording.SEVERAL_VALUES))
    if query.value_mm is None:
        return _by_degree(rows, query, str(query.degree))
    if query.cites_1981 and not query.measure and any(row["factor"] != "1" and row["language"] == "ru" for row in rows):
        return Facts("form", wording.NAME, readings=tuple(_either_measure(rows, query, query.value_mm)))
    return _by_value(rows, query, query.value_mm)
