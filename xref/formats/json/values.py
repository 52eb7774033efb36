"""JSON values as cells and back, with nested values and every digit kept."""

import json
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from ..book import unique_names

_encode = json.JSONEncoder(ensure_ascii=False).encode


class JsonText(str):
    """A nested value, or a number too long for a cell, as its JSON source. Other formats hold it as text."""


def _fraction(source: str) -> Decimal | JsonText:
    _, _, exponent = source.lower().partition("e")
    return Decimal(source) if len(exponent.lstrip("+-")) <= 2 else JsonText(source)


def _integer(source: str) -> int | JsonText:
    return int(source) if len(source) < 100 else JsonText(source)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A repeated key is numbered, so that neither value is lost."""
    members = dict(pairs)
    if len(members) == len(pairs):
        return members
    return dict(zip(unique_names(key for key, _ in pairs), (value for _, value in pairs), strict=True))


parse = json.JSONDecoder(parse_float=_fraction, parse_int=_integer, object_pairs_hook=_object, strict=False).decode


def json_text(value: Any) -> str:
    """A parsed value or a cell made from one, as JSON again."""
    if isinstance(value, JsonText | Decimal):
        return str(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_encode(key)}: {json_text(member)}" for key, member in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(json_text, value)) + "]"
    return _encode(value)


def cells_of(values: Iterable[Any]) -> list[Any]:
    return [JsonText(json_text(value)) if isinstance(value, dict | list) else value for value in values]
