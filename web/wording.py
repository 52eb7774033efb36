"""The library's messages name the command's options. On the site they name its fields, or are worded afresh."""

import re

from xref.marks.kinds import KIND_OPTIONS
from xref.messages import term, translated, translator

# The forms' labels, by the name of the field, which is also the API's parameter.
_LABELS = {
    "system": term("System"),
    "feature": term("Feature"),
    "classes": term("ISO classes"),
    "min_evidence": term("Least evidence"),
    "encoding": term("Encoding"),
    "pages": term("Pages"),
    "table": term("Sheet or table"),
    "column": term("Callout column"),
    "size_column": term("Size column"),
    "class_column": term("Class column"),
    **{name: option.label for name, option in KIND_OPTIONS.items()},
}
# Where the site has no such field. A message is known by how it starts.
REWORDED = {
    "We hold no limits for {name};": term(
        "We hold no limits for {name}; look them up in a handbook. ГОСТ 3325-85 replaces {mark} with {printed}."
    ),
    "Read as {system}. A drawing to the 1957 ministry standard": term(
        "Read as {system}. A drawing to the 1957 ministry standard has ОСТ grades, one step coarser: choose OST in "
        "--system."
    ),
    "The commas in {name} may part columns": term(
        "The commas in {name} may part columns or decimals. Add a heading row, or save the list as XLSX."
    ),
    "The database has a table {name} that xref did not make.": term(
        "The database has a table {name} that xref did not make. Rename it."
    ),
    "The table {name} has columns that would be lost:": term(
        "The table {name} has columns that would be lost: {columns}. Rename it."
    ),
    "Several sheets or tables of {name} hold callouts:": term(
        "Several sheets or tables of {name} hold callouts: {tables}. Name one in --table."
    ),
    "Callouts to review in {name}:": term(
        "Callouts to review in {name}: {count}. Fill in its column read_as, then send it with your list."
    ),
    "The column {column} may hold grades,": term(
        "The column {column} may hold grades, and was not read. If it does, head it Accuracy grade."
    ),
    "The column {column} may hold limits,": term(
        "The column {column} may hold limits, and was not read. If it does, head it Deviations."
    ),
    "Rows settled by --prefer:": term("Rows settled by your preference: {count}"),
    "Pages skipped, as they have no text that can be read:": term(
        "Pages skipped, as they have no text that can be read: {pages}. "
        "They need OCR, which is off or not installed here."
    ),
    "This PDF forbids notes,": term("This PDF forbids notes, so no copy was written. Its marks are listed here."),
    "{name} has more pages to read than the limit": term(
        "{name} has more pages to read than the limit of {limit}. Choose some in --pages, as in 1-{limit}."
    ),
}
# Chinese puts spaces round a Latin word, but not round a quotation.
_OPTION = re.compile(r"(?:(?<=[\u4e00-\u9fff]) )?--([a-z]+(?:-[a-z]+)*)(?: (?=[\u4e00-\u9fff]))?")


def site_template(english: str, lang: str, for_api: bool = False) -> str:
    """A template in the site's words and the reader's language, with its {fields} still to be filled."""
    ours = next((text for start, text in REWORDED.items() if english.startswith(start)), english)

    def field(option: re.Match[str]) -> str:
        name = option[1].replace("-", "_")
        if name not in _LABELS:
            return option[0]
        return translator(lang)("“{label}”", label=name if for_api else _LABELS[name])

    return _OPTION.sub(field, translated(ours, lang))
