"""Write forms.txt: every case and number of the nouns that the vocabulary marks with +."""

from collections import defaultdict

from pymorphy3 import MorphAnalyzer

from xref.reading.vocabulary import WORDS_FOLDER, folded, listed_words, word_files

_HEADING = """\
# Written by training/word_forms.py with pymorphy3, from the dictionaries of OpenCorpora and of LanguageTool.
# /g may be a genitive, /gG is nothing else, and /i is an instrumental.
"""


def _forms(noun: str, analyser: MorphAnalyzer) -> list[str]:
    parses = [
        parse
        for parse in analyser.parse(noun)
        if parse.tag.POS == "NOUN" and folded(parse.normal_form) == noun
        if not any(name in str(parse.tag) for name in ("Name", "Surn", "Geox", "Fixd"))
    ]
    things = [parse for parse in parses if "inan" in str(parse.tag)]
    cases = defaultdict(set)
    for form in (form for parse in things or parses for form in parse.lexeme):
        if form.tag.case != "voct" and not any(mark in str(form.tag) for mark in ("Abbr", "Erro", "gen2")):
            cases[folded(form.word)].add(form.tag.case)
    if not cases:
        raise SystemExit(f"“{noun}” is not the first form of a noun.")

    def letters(own: set[str]) -> str:
        return "g" * ("gent" in own) + "G" * (own == {"gent"}) + "i" * (own == {"ablt"})

    return [f"{form}/{letters(own)}".rstrip("/") for form, own in sorted(cases.items())]


def forms_text() -> str:
    lines = []
    for name, lists in word_files().items():
        nouns = sorted({word for word, *_ in listed_words(lists) if word.endswith("+")})
        if nouns:
            analyser = MorphAnalyzer(lang=name.removesuffix(".toml"))
            lines += [" ".join([name, noun, *_forms(noun[:-1], analyser)]) for noun in nouns]
    return _HEADING + "\n".join(lines) + "\n"


if __name__ == "__main__":
    (WORDS_FOLDER / "forms.txt").write_text(forms_text(), encoding="utf-8", newline="\n")
