"""The pocket page: one HTML file that looks up answers which the engine has computed."""

import json
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..conversion import read_marks
from ..limits.names import letter_and_grade
from ..limits.zone import EVIDENCE, EVIDENCE_MEANING, FEATURES, OPENING_SIZES, SYSTEMS
from ..marks.finish.kind import FINISH
from ..marks.fit.answer import result_of
from ..marks.fit.readings import Reading
from ..marks.fit.result import Result
from ..marks.kinds import with_choices
from ..messages import LANGUAGES, Message, term, translated
from ..options import Options
from ..units import json_number

_PAGE = Path(__file__).with_name("pocket.html")
_BASIC = {"ost": ("А", "В"), "gb159": ("D", "d")}
_FINISH_CLASSES = range(1, 15)
_WORDS = {
    "title": term("Old fits in ISO 286"),
    "size": term("Size, mm"),
    "system": term("System"),
    "class": term("Class or fit"),
    "fit": term("fit"),
    "old": term("old"),
    "mm": term("{range} mm"),
    "change": term("Change: {change}"),
    "moves": term("The limits move by {shifts} µm."),
    "clearance": term("{range} µm clearance"),
    "interference": term("{range} µm interference"),
    "transition": term("up to {clearance} µm clearance, up to {interference} µm interference"),
    "safe": term("Safe choice: {choice}"),
    "exact": term("no class here; use the exact limits"),
    "gap": term("Our tables have no value for this class at this size."),
    "noSize": term("Type the size in mm, as in 50 or 12.5."),
    "finish": term("Surface finish"),
    **FEATURES,
    **SYSTEMS,
    **EVIDENCE,
    **{f"{level} means": meaning for level, meaning in EVIDENCE_MEANING.items()},
}


def readings_in(options: Options) -> Iterator[Reading]:
    """Every old class, and its standard fit: that with the basic part of its own grade."""
    keys = list(options.tables.old_classes())
    yield from (Reading.single(*key) for key in keys)
    parts = {key: letter_and_grade(key[0], key[2]) for key in keys}
    for (system, feature, name), (letter, grade) in parts.items():
        other = "shaft" if feature == "hole" else "hole"
        basic = dict(zip(FEATURES, _BASIC[system], strict=True))
        for (_, _, mate), said in ((key, said) for key, said in parts.items() if key[:2] == (system, other)):
            # Both basic parts make a fit only where no sliding class stands for it.
            if said == (basic[other], grade) and (letter != basic[feature] or (system, feature) == ("gb159", "shaft")):
                yield Reading(system, *((name, mate) if feature == "hole" else (mate, name)))


def _texts(message: Message) -> list[str]:
    return [message.text(lang) for lang in LANGUAGES]


def _answer(result: Result, warnings: dict[tuple[str, ...], int]) -> list[Any] | None:
    """Each part as drawn and as replaced, the safe choice, and the warnings' numbers."""
    if result.error:
        return None
    parts = [
        [
            *map(json_number, (part.upper_um, part.lower_um)),
            part.evidence,
            *([new.name, json_number(new.upper_um), json_number(new.lower_um)] if (new := part.nearest) else []),
        ]
        for part in result.parts
    ]
    said = (tuple(_texts(each)) for each in result.warnings if each.code != "no_material")
    safe = result.inside_classes if result.inside_classes != result.nearest_classes else None
    return [parts, safe, [warnings.setdefault(texts, len(warnings)) for texts in said]]


def _steps(reading: Reading, options: Options, warnings: dict[tuple[str, ...], int]) -> list[list[Any]]:
    """Each has its two ends and its answer. The first ones are single sizes that belong to the step above them."""
    tables = options.tables

    def step(over_mm: Decimal, upto_mm: Decimal) -> list[Any]:
        answer = _answer(result_of("", reading, (over_mm + upto_mm) / 2, options), warnings)
        return [json_number(over_mm), json_number(upto_mm), answer]

    steps: list[list[Any]] = []
    for zone in tables.zones(reading.system, *reading.halves[0]):
        for new in (step(*ends) for ends in tables.subdivide(zone.over_mm, zone.upto_mm)):
            if steps and steps[-1][1:] == [new[0], new[2]]:
                steps[-1][1] = new[1]
            else:
                steps.append(new)
    return [*(step(size, size) for size in OPENING_SIZES), *steps] if any(each[2] for each in steps) else []


def _finishes(options: Options, lang: str) -> list[list[str]]:
    (option,) = FINISH.options
    rows = [["", *(name.text(lang) for name in option.choices.values())]]
    for number in _FINISH_CLASSES:
        marks = (read_marks(f"∇{number}", with_choices(options, finish=name)).marks[0] for name in option.choices)
        cells = (f"{mark.iso} ({EVIDENCE[mark.answer.evidence or 'recalled'].text(lang)})" for mark in marks)
        rows.append([f"∇{number}", *cells])
    return rows


def pocket_page(options: Options) -> str:
    warnings: dict[tuple[str, ...], int] = {}
    entries = [
        {"system": reading.system, "halves": reading.halves, "steps": steps}
        for reading in dict.fromkeys(readings_in(options))
        if (steps := _steps(reading, options, warnings))
    ]
    templates = {key: [translated(str(word), lang) for lang in LANGUAGES] for key, word in _WORDS.items()}
    finishes = [_finishes(options, lang) for lang in LANGUAGES]
    data = {
        "languages": list(LANGUAGES),
        "words": templates,
        "entries": entries,
        "warnings": list(warnings),
        "finishes": finishes,
    }
    # A user's own class may have any name.
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    return _PAGE.read_text(encoding="utf-8").replace("ANSWERS", text, 1)
