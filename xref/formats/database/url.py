"""Telling a database's URL from a file's name, and keeping its password out of what we show."""

import os
import re
from urllib.parse import unquote, unquote_plus

_URL = re.compile(r"\s*[A-Za-z][\w+:-]+://")
# A mistyped URL must not be taken for a file, whose name an error would repeat.
_MISTYPED_URL = re.compile(
    r"(?is)\s*(?:(?:postgres|mysql|mariadb|mssql|oracle)[\w+]*(?::|//)|[\w+]{2,}:?/*[^/\\:]+:[^\\]*@|.*\b(?:password|pwd)=)"
)
_SECRET_SETTING = re.compile(r"(?is)(?:pass\w*|pwd|secret|token)\s*=\s*(.*)")


def is_database_url(source: str) -> bool:
    return bool(_URL.match(source) or (_MISTYPED_URL.match(source) and not os.path.exists(source)))


def _secrets(url: str) -> set[str]:
    """Whatever may be a password or part of one, however a parser cuts the URL."""
    found = set()
    address = url.partition("://")[2] or url
    if "@" in address:
        found.add(address.rpartition("@")[0].partition(":")[2])
    else:  # with the host forgotten, the password stands where a port would
        found.add(address.partition("/")[0].partition(":")[2])
    for text in (url, unquote_plus(url)):
        if setting := _SECRET_SETTING.search(text):
            # After a stray & the rest of a password is read as the name of another setting.
            value, *later = re.split("[&;]", setting[1])
            found |= {value, *(piece.partition("=")[0] for piece in later), *_secrets("&".join(later))}
    return {form for secret in found for form in (secret, unquote(secret), unquote_plus(secret)) if form.strip()}


def without_password(text: str, url: str) -> str:
    for secret in sorted(_secrets(url), key=len, reverse=True):
        text = text.replace(secret, "***")
    return text
