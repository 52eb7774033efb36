"""Help and usage errors in each language, and messages that name an option on the command but not on the site."""

import re
from io import BytesIO

import pytest
from click.testing import CliRunner
from helpers import command
from rich.cells import cell_len
from wording import ROOT, texts_in
from xref_cli import xref
from xref_web import create_app
from xref_web.wording import REWORDED, site_template

PATHS = ["", *xref.commands, *(f"tables {name}" for name in xref.commands["tables"].commands)]
ENGLISH = re.compile(
    r"(?<!-)\b(?:the|is|an?|or|of|for|and|not|Usage|Options?|Commands|default|Error|No|Did|Missing|integer|OPTIONS|FILE)\b"
)
OPTION = re.compile(r"(?<![\w}-])--?[a-z]")
# The site does not audit tables, write workbooks of cells or open database URLs.
COMMAND_ONLY = ("xref/verify/", "xref/formats/database/opening.py", "xref/formats/database/postgresql_store.py")


def run(line, lang=None):
    return CliRunner().invoke(xref, line.split(), prog_name="xref", env={"XREF_LANG": lang}, terminal_width=78)


@pytest.mark.parametrize("lang", ["ru", "zh"])
@pytest.mark.parametrize("path", PATHS)
def test_help_is_translated_fits_the_terminal_and_keeps_every_option(path, lang):
    english = run(f"{path} --help").output
    done = run(f"{path} --help", lang)
    assert done.exit_code == 0 and not ENGLISH.search(done.output)
    assert max(map(cell_len, done.output.splitlines())) <= 78
    assert set(re.findall(r"--[a-z-]+", done.output)) == set(re.findall(r"--[a-z-]+", english))
    assert run(f"{path} --help").output == english


@pytest.mark.parametrize(
    ("line", "usage"),
    [
        ("--lang ru --help", "xref [ПАРАМЕТРЫ] КОМАНДА"),
        ("-h --lang=RU", "xref [ПАРАМЕТРЫ] КОМАНДА"),
        ("--lang=ru batch --help", "xref batch [ПАРАМЕТРЫ] ФАЙЛ..."),
        ("batch --help --lang ru", "xref batch [ПАРАМЕТРЫ] ФАЙЛ..."),
        ("--lang ru tables --help", "xref tables [ПАРАМЕТРЫ] КОМАНДА"),
        ("tables --lang ru proof -h", "xref tables proof [ПАРАМЕТРЫ] [РЕЗУЛЬТАТ]"),
    ],
)
def test_lang_counts_wherever_it_stands_and_overrules_the_variable(line, usage):
    assert run(line, "zh").output.startswith(f"Использование: {usage}")


def test_an_early_lang_reaches_the_results():
    assert "отверстие" in run("--lang=ru convert 50H7").output.lower()


def test_chinese_meanings_start_in_one_column():
    lines = run("batch --help", "zh").output.splitlines()
    starts = [re.match(r"  -.*?\S  +(?=\S)", line) for line in lines]
    assert len({cell_len(start[0]) for start in starts if start}) == 1


@pytest.mark.parametrize("lang", ["ru", "zh"])
@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("batch", "xref batch"),
        ("bacth", "'batch'"),
        ("tables prof", "'prof'"),
        ("tables --lang {lang}", "xref tables"),
        ("batch x --strct", "--strict"),
        ("batch x --colum", "--column"),
        ("batch x --column", "--column"),
        ("batch x --strict=1", "--strict"),
        ("identify 25 --nothing", "--nothing"),
        ("50H7 --system din", "'din'"),
        ("serve --port x", "'x'"),
        ("serve --port 70000", "70000"),
        ("design 40 --clearance 1", "--clearance"),
        ("design 40 41", "41"),
        ("design 40 41 42", "41 42"),
    ],
)
def test_a_usage_error_is_translated(line, named, lang):
    done = run(line.format(lang=lang), lang)
    assert done.exit_code == 2 and named in done.stderr and not ENGLISH.search(done.stderr)


def test_an_english_run_loads_no_translation():
    imports = command("--help", PYTHONPROFILEIMPORTTIME="1").err
    assert "click" in imports and not re.search(r"xref_cli\.help|babel|rich", imports)


def test_no_text_that_the_site_can_show_names_an_option():
    paths = [path for folder in ("xref", "web") for path in (ROOT / folder).rglob("*")]
    shown = [path for path in paths if not path.relative_to(ROOT).as_posix().startswith(COMMAND_ONLY)]
    texts = {text for path in shown for text in texts_in(path) if text}
    worded = [site_template(text, lang) for text in texts for lang in ("en", "ru", "zh")]
    assert [text for text in worded if OPTION.search(text)] == []
    for start, ours in REWORDED.items():
        (theirs,) = (text for text in texts if text.startswith(start) and text != ours)
        assert set(re.findall(r"\{\w+\}", theirs)) == set(re.findall(r"\{\w+\}", ours))


@pytest.mark.parametrize(("lang", "label"), [("en", "“Size column”"), ("zh", "用“尺寸列”和")])
def test_a_page_names_its_own_field(lang, label):
    upload = {"file": (BytesIO(b"name;mass\nbolt;heavy\n"), "--column.csv")}
    page = create_app().test_client().post(f"/batch?lang={lang}", data=upload).text
    assert label in page and "--size-column" not in page and "--column.csv" in page


def test_the_api_names_no_option_and_the_command_still_does():
    query = {"q": "Ø50 Х3", "min_evidence": "printed"}
    message = create_app().test_client().get("/api/v1/convert", query_string=query).json["error"]["message"]
    assert "handbook" in message and not OPTION.search(message)
    assert "--tables" in CliRunner().invoke(xref, ["Ø50 Х3", "--min-evidence", "printed"]).output
