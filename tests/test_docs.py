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

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]}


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


def notation_examples():
    """Each row that has an example, as a dict by its table's headings."""
    for table in re.findall(r"(?:^\|.*\n)+", text_of("notation.md"), re.MULTILINE):
        headings, _, *rows = (map(str.strip, line.strip("|").split("|")) for line in table.splitlines())
        headings = list(headings)
        yield from (dict(zip(headings, row, strict=True)) for row in rows)


def quoted(cell):
    return re.findall("`([^`]+)`", cell)


@pytest.mark.parametrize("row", list(notation_examples()), ids=lambda row: row["Example"])
def test_the_notation_tables(row):
    (text,) = quoted(row["Example"])
    expected = {name: quoted(cell) for name, cell in row.items() if name not in ("Example", "Kind", "Thing", "Why")}
    result = answer(text, make_options())
    results = [hit.result for hit in xref.annotate(text).hits] if "Marked in prose" in row else [result]
    found = {
        "Reads as": [result.callout if result.status == "ok" else result.status],
        "Ignored": list(result.ignored),
        "Limits": [f"{part.upper_um}/{part.lower_um} {part.evidence}" for part in result.parts],
        "Readings": [reading.callout or reading.error.code for reading in result.readings],
        "Code": [result.error and result.error.code],
        "Marked in prose": [each.iso for each in results],
        "Warning": [warning.code for each in results for warning in each.warnings],
    }
    assert expected and {name: found[name] for name in expected} == expected


def test_each_rule_of_the_grammar_names_its_function():
    source = ""
    for line in text_of("notation.md").split("```")[1].strip("\n").splitlines():
        name = line.split()[-1]
        if name.endswith(".py"):
            source = (ROOT / "xref" / name).read_text(encoding="utf-8")
        else:
            assert f"def {name}(" in source, line


def test_the_layout_names_real_paths():
    paths = re.findall(r"`((?:xref|cli|web)/[\w/.]*)`", text_of("architecture.md"))
    assert paths and [path for path in paths if not (ROOT / path).exists()] == []


def test_every_public_name_exists_and_is_documented():
    for name in xref.__all__:
        assert getattr(xref, name) and re.search(rf"`{name}[`(]", text_of("library.md")), name


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", text_of(name)):
        path = PAGES[name].parent / target
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], target


@pytest.mark.parametrize(("text", "side"), re.findall(r"`(.+)` \| (hole|shaft|ambiguous) \|", text_of("reading.md")))
def test_the_table_of_sides(text, side):
    mark = xref.read(text).marks[-1]
    assert (mark.result.parts[0].feature if mark.status == "ok" else mark.status) == side
