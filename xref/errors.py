"""The errors that the library raises on purpose."""

from collections.abc import Collection, Iterable
from typing import Any

from .messages import Message


class XrefError(Exception):
    """Base of all our errors. `code` is stable; `suggestions` are inputs that would work."""

    def __init__(self, message: Message, suggestions: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.message = message
        self.code = message.code
        self.suggestions = tuple(suggestions)

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {"code": self.code, "message": self.message.text(lang), "suggestions": list(self.suggestions)}


class CalloutError(XrefError):
    """A callout or measurement cannot be read, or the tables have no value for it."""


class UsageError(XrefError):
    """An option is wrong or missing."""


class FileError(XrefError):
    """A file cannot be read or written."""


def require_choice(option: str, value: object, choices: Collection[str]) -> None:
    if value not in choices:
        raise UsageError(
            Message("bad_option", "{option} must be one of: {choices}.", option=option, choices=", ".join(choices))
        )
