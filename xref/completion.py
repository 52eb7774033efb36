"""What a search box holds: words that name a class, or a callout that is still being typed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from .conversion import answer, checked_line
from .errors import CalloutError
from .limits import iso
from .limits.names import letter_and_grade, names_of
from .limits.zone import FEATURES, SYSTEMS
from .marks.fit.name_search import NameHit, search
from .marks.fit.refusal import first_size
from .marks.fit.wording import callout_in, description, headline
from .options import Options
from .reading.sizes import sizes_mm
from .reading.spelling import ost_key, spellings
from .units import plain

MAX_COMPLETIONS = 8


@dataclass(frozen=True)
class Completion:
    query: str
    label: str


def _size_and_rest(text: str) -> tuple[str, str]:
    """The size as it is shown, with a space after it; empty if there is not just one."""
    line = checked_line(text)
    size = first_size(line)
    sizes = sizes_mm(size, line) if size else ()
    shown = f"{size.prefix}{plain(sizes[0])} " if size and len(sizes) == 1 else ""
    return shown, line.text(size.end if size else 0, len(line))


def named_classes(text: str, options: Options) -> tuple[str, list[NameHit]]:
    """The classes that words name, and any size before them: `40 ходовая` gives `40 `."""
    try:
        size, rest = _size_and_rest(text)
    except CalloutError:
        return "", []
    if size and (len(rest) > 3 or rest >= "\u4e00") and (hits := search(rest, tables=options.tables)):
        return size, hits
    return "", search(text, tables=options.tables)


def _continuations(rest: str, options: Options) -> Iterator[str]:
    """Classes and fits that start as `rest` does."""
    top, bar, bottom = (piece.strip() for piece in rest.partition("/"))
    modern = (("iso", feature, name) for feature in FEATURES for name in iso.class_names(feature, "selected"))
    known = [*options.tables.old_classes(), *modern]
    if bar:
        holes = {
            (spelling.system, letter_and_grade(spelling.system, spelling.name)[1])
            for spelling in spellings(options.tables, top)
            if spelling.feature == "hole"
        }
        known = [key for key in known if key[1] == "shaft" and any(key[0] == system for system, _ in holes)]
        known.sort(
            key=lambda key: ((key[0], letter_and_grade(key[0], key[2])[1]) not in holes, names_of(*key).kind == "basic")
        )
    typed = bottom if bar else top
    for system, _, name in known:
        if ost_key(name).startswith(ost_key(typed)) if system == "ost" else name.startswith(typed):
            yield f"{top}/{name}" if bar else name


def complete(text: str, options: Options, lang: str = "en") -> list[Completion]:
    try:
        size, rest = _size_and_rest(text)
    except CalloutError:
        return []
    found: dict[str, str] = {}
    if size and rest:
        typed = answer(text, options)
        near = typed.error.suggestions if typed.error else ()
        continued = (size + classes for classes in _continuations(rest, options))
        for result in chain([typed], (answer(callout, options) for callout in chain(continued, near))):
            for reading in result.readings or [result]:
                if reading.callout and not reading.error:
                    found.setdefault(
                        callout_in(reading, lang), f"{headline(reading, lang)} · {description(reading, lang)}"
                    )
            if len(found) >= MAX_COMPLETIONS:
                break
    if not found:
        size, hits = named_classes(text, options)
        for hit in hits:
            found[size + hit.query] = ", ".join(
                filter(
                    None, (SYSTEMS[hit.system].text(lang), hit.names.in_language(lang), hit.names.ru * (lang != "ru"))
                )
            )
    return [Completion(*pair) for pair in found.items()][:MAX_COMPLETIONS]
