"""The examples in the README and the docs are run. In expected output, three dots stand for any text."""

import doctest
import re
import shlex
import shutil

import pytest
from helpers import ROOT, command, write

import xref
from xref.conversion import answer
from xref.options import make_options

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def text_of(name):
    return PAGES[name].read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [name for name in PAGES if re.search("```(console|pycon)", text_of(name))])
def test_examples(folder, name):
    shutil.copytree(ROOT / "examples", "examples", ignore=shutil.ignore_patterns("*_xref*"))
    for kind, file_name, block in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", text_of(name), re.DOTALL | re.MULTILINE):
        if file_name:
            write(file_name, block)
        elif kind == "pycon":
            example = doctest.DocTestParser().get_doctest(block, {}, name, name, 0)
            assert doctest.DocTestRunner().run(example).failed == 0
        else:
            for line, expected in re.findall(r"^\$ xref (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
                done = command(*shlex.split(line))
                pattern = ".*".join(re.escape(piece.strip("\n")) for piece in expected.split("..."))
                assert done.returncode < 2 and re.fullmatch(pattern, done.out.strip("\n"), re.DOTALL), (
                    done.out + done.err
                )


def test_the_notation_tables():
    forms, readings, errors = text_of("notation.md").split("\n## ")
    examples = re.findall(r"\| `([^`]+)` \| `([^`]+)` \|$", forms, re.MULTILINE)
    assert len(examples) > 10 and [xref.convert(text).callout for text, _ in examples] == [
        clean for _, clean in examples
    ]
    assert {xref.convert(text).status for text in re.findall(r"^\| `([^`]+)`", readings, re.MULTILINE)} == {"ambiguous"}
    refused = dict(re.findall(r"^\| `([^`]+)` \| `(\w+)`", errors, re.MULTILINE))
    assert refused and {text: answer(text, make_options()).error.code for text in refused} == refused


def test_every_public_name_exists_and_is_documented():
    for name in xref.__all__:
        assert getattr(xref, name) and re.search(rf"`{name}[`(]", text_of("library.md")), name


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", text_of(name)):
        path = PAGES[name].parent / target
        assert path.exists() and (
            not anchor or f"# {anchor.replace('-', ' ')}\n" in path.read_text(encoding="utf-8").lower()
        ), target
