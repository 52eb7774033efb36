"""Every English text that needs a translation. Run this file to list what a catalogue lacks or no longer needs."""

import ast
from pathlib import Path

from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po
from xref_cli import xref
from xref_cli.help import translations

from xref.limits.data import sources

ROOT = Path(__file__).parent.parent
TEXT_ARGUMENT = {"_": 0, "term": 0, "translator(lang)": 0, "Message": 1}


def texts_in(path):
    if path.suffix == ".html":
        yield from (
            found[1] for found in extract_from_file("jinja2.ext:babel_extract", path, options={"silent": "false"})
        )
    elif path.suffix == ".py":
        # Babel's own extractor misses calls inside f-strings.
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = ast.unparse(call.func) if isinstance(call, ast.Call) else ""
            if (
                at := 0 if name.endswith((".decides", ".shows", ".rules_out")) else TEXT_ARGUMENT.get(name)
            ) is not None:
                yield getattr(call.args[at], "value", None) if isinstance(call.args[at], ast.Constant) else None


def help_texts():
    texts = []
    list(translations(xref, lambda text: texts.append(str(text)) or text))
    return texts


def english_texts():
    texts = [
        text
        for folder in ("xref", "cli", "web")
        for path in sorted((ROOT / folder).rglob("*"))
        for text in texts_in(path)
    ]
    return list(
        dict.fromkeys([*filter(None, texts + help_texts()), *(str(source.title) for source in sources().values())])
    )


def catalogue(lang):
    with (ROOT / "xref" / "locale" / f"{lang}.po").open("rb") as file:
        return {entry.id: entry.string for entry in read_po(file) if entry.id}


if __name__ == "__main__":
    for lang in ("ru", "zh"):
        known = catalogue(lang)
        for text in sorted(set(english_texts()) ^ set(known)):
            print(lang, "unused:" if text in known else "missing:", text)
