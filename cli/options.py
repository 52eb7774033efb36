"""Options that several commands share, and the choice between text and JSON."""

from collections.abc import Callable
from functools import partial
from typing import Any, Protocol, TypeVar

import click

from xref.limits.iso import SELECTIONS
from xref.limits.zone import FEATURES, SYSTEMS
from xref.marks.kinds import KIND_OPTIONS
from xref.messages import LANGUAGES, translator
from xref.options import EVIDENCE_FLOORS
from xref.own_tables import load_tables
from xref.present.blocks import Line, as_text, warning_lines

from .console import say, say_json

_SHOWN_TYPOS = 3
Command = TypeVar("Command", bound=Callable[..., Any])


class Report(Protocol):
    def to_dict(self, lang: str = ...) -> dict[str, Any]: ...


def _remember(ctx: click.Context, option: click.Parameter, value: Any) -> Any:
    """Errors are reported outside the command, in the same language and form."""
    ctx.meta[str(option.name)] = value
    return value


def _warn_of_typos(ctx: click.Context, option: click.Parameter, value: str | None) -> str | None:
    if not ctx.resilient_parsing and (own := load_tables(value)).own_cells:
        from xref.marks.fit.cell_checks import likely_typos, typo_warning

        lang, typos = ctx.meta.get("lang", "en"), likely_typos(own, (cell.key for cell in own.own_cells))
        lines = warning_lines(map(typo_warning, typos[:_SHOWN_TYPOS]), lang)
        if lines:
            advice = translator(lang)("Likely typos: {count}. See them all with: xref tables check", count=len(typos))
            say(as_text([*lines, Line(advice)]), err=True)
    return value


def _choice(name: str, choices: Any, help: str, **more: Any) -> Callable[[Command], Command]:
    return click.option(name, type=click.Choice(list(choices), case_sensitive=False), help=help, **more)


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


system: Any = _choice("--system", SYSTEMS, "Read only this system's classes.")
feature: Any = _choice("--feature", FEATURES, "Read a single class as a hole, or as a shaft.")
classes: Any = _choice(
    "--classes", SELECTIONS, "The ISO classes to choose from.", default="selected", show_default=True
)
min_evidence: Any = _choice(
    "--min-evidence", EVIDENCE_FLOORS, "Make weaker evidence an error. Your own cells count as printed."
)
_lang = partial(_choice, "--lang", LANGUAGES, "The language of results, errors and help (or set XREF_LANG).")
lang: Any = _lang(default="en", envvar="XREF_LANG", callback=_remember, is_eager=True)
lang_of_group: Any = _lang(expose_value=False, is_eager=True)
as_json = click.option("--json", "as_json", is_flag=True, callback=_remember, is_eager=True, help="Print JSON.")
_tables = partial(click.option, "--tables", metavar="FILE", help="Lay your own cells over ours (or set XREF_TABLES).")
tables, tables_to_audit = _tables(callback=_warn_of_typos), _tables()
encoding = click.option(
    "--encoding", metavar="NAME", help="The input's encoding, such as cp1251 or gb18030. Default: found from its text."
)
corrections = click.option(
    "--corrections", metavar="FILE", help="Take the marks from this file, as the drawing page saved them."
)
of_kinds = together(
    *(_choice(f"--{option.name.replace('_', '-')}", option.choices, option.help) for option in KIND_OPTIONS.values())
)
output_form = together(as_json, lang)
part_list = together(
    click.option(
        "--column",
        metavar="NAME",
        multiple=True,
        help="A callout column: its heading, letter or number. Repeat it for several.",
    ),
    click.option("--table", "--sheet", metavar="NAME", help="The sheet or database table."),
    click.option("--size-column", metavar="NAME", help="The column of sizes, if they stand apart."),
    click.option("--class-column", metavar="NAME", help="The column of classes or fits, if they stand apart."),
    click.option("--grade-column", metavar="NAME", help="The column of accuracy grades, if they stand apart."),
    click.option("--hole-column", metavar="NAME", help="The column of the holes' classes."),
    click.option("--shaft-column", metavar="NAME", help="The column of the shafts' classes."),
    click.option("--feature-column", metavar="NAME", help="A column that says hole or shaft."),
    click.option("--system-column", metavar="NAME", help="A column that says ost, gb159 or iso."),
    encoding,
)


def show(report: Report, text: Callable[[], str], as_json: bool, lang: str) -> None:
    if as_json:
        say_json(report.to_dict(lang))
    else:
        say(text())
