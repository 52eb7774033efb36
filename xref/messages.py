"""Wording in English, Russian and Chinese. English stands in the code; the others are in locale/*.po."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any, Protocol, Self

LANGUAGES = ("en", "ru", "zh")
# Messages name the command's options. A caller that has none, as the site, sets this while it works. It is given each
# English template that may name one, with the language, and returns the template to fill in.
option_wording: ContextVar[Callable[[str, str], str] | None] = ContextVar("option_wording", default=None)


class Translator(Protocol):
    def __call__(self, template: str, /, **values: object) -> str: ...


@cache
def catalogue_of(lang: str) -> dict[str, str]:
    if lang == "en" or lang not in LANGUAGES:
        return {}
    from babel.messages.pofile import read_po

    with (Path(__file__).parent / "locale" / f"{lang}.po").open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}


def translated(template: str, lang: str) -> str:
    """The catalogue's entry as it stands."""
    return catalogue_of(lang).get(template, template)


@cache
def translator(lang: str) -> Translator:
    """A function that translates an English template and fills in its {fields}."""
    catalogue = catalogue_of(lang)

    def translate(template: str, /, **values: object) -> str:
        reword = option_wording.get() if "-" in template else None
        text = reword(template, lang) if reword else catalogue.get(template, template)
        if not values:
            return text
        return text.format_map({k: v.text(lang) if isinstance(v, Message) else v for k, v in values.items()})

    return translate


class Message(str):
    """English text that also has a stable reason code, and can say itself in another language."""

    code: str
    template: str
    values: dict[str, Any]

    def __new__(cls, code: str, template: str, /, **values: object) -> Self:
        message = super().__new__(cls, template.format_map(values) if values else template)
        message.code, message.template, message.values = code, template, values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str, str], dict[str, Any]]:
        return (self.code, self.template), self.values

    def text(self, lang: str = "en") -> str:
        if lang == "en" and not ("-" in self and option_wording.get()):
            return str(self)
        return translator(lang)(self.template, **self.values)


def term(english: str) -> Message:
    """A word or phrase to be translated when it is shown."""
    return Message("term", english)


def joined(messages: Iterable[str], separator: str = "; ") -> Message:
    """Several messages as one, each still translatable."""
    values = {f"item{index}": message for index, message in enumerate(messages)}
    return Message("list", separator.join(f"{{{key}}}" for key in values), **values)
